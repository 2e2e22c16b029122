//! `marpa parse` printing the tree of each standard's input.

use std::{fs, process, slice};

use super::corpus::Standard;
use crate::Fallible;
use crate::release::command::Commands;
use crate::release::export;
use crate::release::table::{self, Comparison};
use crate::targets::Targets;

pub fn run(standards: &[Standard], comparison: &Comparison, targets: &mut Targets) -> Fallible<()> {
    let commands = Commands::build(comparison)?;
    let input = export::target_folder()?.join(format!("command-input-{}", process::id()));
    table::print_heading("Standards' grammars: the command printing the tree");
    for standard in standards {
        let title = format!("{}, the command printing the tree", standard.title);
        if comparison.selects(&title) {
            fs::write(&input, &standard.text)?;
            let entries =
                commands.printing(&standard.grammar, standard.start, slice::from_ref(&input), &[]);
            let times = table::run_row(&title, slice::from_ref(&standard.text), entries);
            fs::remove_file(&input)?;
            targets.no_slower_than_release(&title, &times?);
        }
    }
    println!();
    Ok(())
}
