//! `marpa parse` printing a tree, timed from the start of the process to its end.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::path::Path;
use std::process::{self, Command, Stdio};
use std::time::Instant;
use std::{fs, slice};

use super::corpus::Standard;
use super::speedups::Speedups;
use crate::Fallible;
use crate::release::export;
use crate::release::table::{self, Comparison, Entrant};
use crate::targets::Targets;

pub fn run(standards: &[Standard], comparison: &Comparison, targets: &mut Targets) -> Fallible<()> {
    let mut programs = Vec::new();
    for version in &comparison.versions {
        programs.push((version.name, export::build_command(&version.root)?));
    }
    let input = export::target_folder()?.join(format!("command-input-{}", process::id()));
    let mut speedups = Speedups::new("the command printing the tree", None, Some(4.0));
    table::print_heading("Standards' grammars: the command printing the tree");
    for standard in standards {
        let title = speedups.title(standard);
        if comparison.selects(&title) {
            fs::write(&input, &standard.text)?;
            let entries = programs.iter().map(|(name, it)| (*name, enter(it, standard, &input)));
            let times = table::run_row(&title, slice::from_ref(&standard.text), entries.collect());
            fs::remove_file(&input)?;
            speedups.add(standard, &times?, targets);
        }
    }
    speedups.add_mean(targets);
    println!();
    Ok(())
}

fn enter(program: &Path, standard: &Standard, input: &Path) -> Fallible<Entrant<'static>> {
    let mut command = Command::new(program);
    command.arg("parse").arg(&standard.grammar).arg(input).args(["--start", standard.start]);
    let output = command.output()?;
    if !output.status.success() {
        return Err(output.status.to_string().into());
    }
    let hash = BuildHasherDefault::<DefaultHasher>::new().hash_one(output.stdout);
    command.stdout(Stdio::null()).stderr(Stdio::null());
    let turn = Box::new(move || {
        let start = Instant::now();
        let status = command.status()?;
        if status.success() { Ok(start.elapsed()) } else { Err(status.to_string().into()) }
    });
    Ok(Entrant { hash: Some(hash), peak_bytes: None, turn })
}
