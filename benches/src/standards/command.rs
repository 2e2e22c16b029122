//! `marpa parse` printing the tree of each standard's input.

use std::{fs, process, slice};

use super::corpus::Standard;
use super::speedups::Speedups;
use crate::Fallible;
use crate::release::command::Commands;
use crate::release::export;
use crate::release::table::{self, Comparison};
use crate::targets::Targets;

pub fn run(standards: &[Standard], comparison: &Comparison, targets: &mut Targets) -> Fallible<()> {
    let commands = Commands::build(comparison)?;
    let input = export::target_folder()?.join(format!("command-input-{}", process::id()));
    let mut speedups = Speedups::new("the command printing the tree", None, Some(4.0));
    table::print_heading("Standards' grammars: the command printing the tree");
    for standard in standards {
        let title = speedups.title(standard);
        if comparison.selects(&title) {
            fs::write(&input, &standard.text)?;
            let entries =
                commands.printing(&standard.grammar, standard.start, slice::from_ref(&input), &[]);
            let times = table::run_row(&title, slice::from_ref(&standard.text), entries);
            fs::remove_file(&input)?;
            speedups.add(standard, &times?, targets);
        }
    }
    speedups.add_mean(targets);
    println!();
    Ok(())
}
