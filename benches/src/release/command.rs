//! The `marpa` command of each version, timed from the start of its process to the end.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

use super::export;
use super::table::{Comparison, Entrant, Entry};
use crate::Fallible;

/// The name and the program of each version.
pub struct Commands(Vec<(&'static str, PathBuf)>);

impl Commands {
    pub fn build(comparison: &Comparison) -> Fallible<Self> {
        let versions = comparison.versions.iter();
        let built = versions.map(|it| Ok((it.name, export::build_command(&it.root)?)));
        built.collect::<Fallible<_>>().map(Self)
    }

    /// Enters each as `marpa parse`, printing the trees of `inputs`.
    pub fn printing(
        &self,
        grammar: &Path,
        start: &str,
        inputs: &[PathBuf],
        flags: &[&str],
    ) -> Vec<Entry<'static>> {
        let entry = |(name, program): &(&'static str, PathBuf)| {
            let mut command = Command::new(program);
            command.arg("parse").arg(grammar).args(inputs).args(["--start", start]).args(flags);
            (*name, enter(command))
        };
        self.0.iter().map(entry).collect()
    }
}

fn enter(mut command: Command) -> Fallible<Entrant<'static>> {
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
