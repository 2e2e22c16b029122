//! The record of what a folder of outputs holds, which outlasts one run of a build script.
//!
//! Cargo must watch all of `src/` to see a new grammar, so the script runs after every edit there.
//! The ledger lets it leave unchanged grammars alone, and remove the outputs of those that are gone.
//! Its first line identifies the program. Each other has a fingerprint, an output and its grammar.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::path::{Component, Path, PathBuf};
use std::{env, fs, io};

use super::{absolute, failure};
use crate::source::Error;

const FILE_NAME: &str = ".marpa-outputs";

pub struct Ledger {
    folder: PathBuf,
    program: String,
    /// The outputs by their paths below the folder.
    entries: BTreeMap<PathBuf, Entry>,
}

struct Entry {
    grammar: PathBuf,
    /// A hash of all that the output was made from. Without one it is always made again.
    fingerprint: Option<u64>,
}

impl Ledger {
    /// Reads the ledger of `folder`, and removes each output whose grammar is gone. If the folder
    /// `is_private` to this build script, it also removes all that an earlier script wrote.
    pub fn open(folder: &Path, is_private: bool) -> Result<Self, Error> {
        let text = fs::read_to_string(folder.join(FILE_NAME)).unwrap_or_default();
        let mut lines = text.lines();
        let program = program_identity();
        let is_same_program = lines.next().is_some_and(|line| Some(line) == program.as_deref());
        let mut entries = BTreeMap::new();
        for (name, mut entry) in lines.filter_map(parse_line) {
            if !entry.grammar.exists() || (is_private && program.is_some() && !is_same_program) {
                remove(&folder.join(name))?;
                continue;
            }
            entry.fingerprint = entry.fingerprint.filter(|_| is_same_program);
            entries.insert(name, entry);
        }
        Ok(Self { folder: folder.to_owned(), program: program.unwrap_or_default(), entries })
    }

    /// Whether the output `name` is there, and was made from what has this fingerprint.
    pub fn is_current(&self, name: &Path, fingerprint: Option<u64>) -> bool {
        self.entries.get(name).is_some_and(|entry| entry.fingerprint == fingerprint)
            && self.folder.join(name).exists()
    }

    /// Writes the output `name`, and records it.
    pub fn write(
        &mut self,
        name: &Path,
        grammar: &Path,
        fingerprint: Option<u64>,
        rust: &str,
    ) -> Result<(), Error> {
        // If the script is stopped in the middle, the old fingerprint must not vouch for the file.
        let entry = |fingerprint| Entry { grammar: absolute(grammar), fingerprint };
        self.entries.insert(name.to_owned(), entry(None));
        self.save()?;
        write_if_changed(&self.folder.join(name), rust)?;
        self.entries.insert(name.to_owned(), entry(fingerprint));
        Ok(())
    }

    pub fn save(&self) -> Result<(), Error> {
        let mut text = format!("{}\n", self.program);
        for (name, Entry { grammar, fingerprint }) in &self.entries {
            // An output whose path does not fit on a line is left out, and so is made each time.
            if let (Some(name), Some(grammar)) = (as_field(name), as_field(grammar)) {
                let fingerprint = fingerprint.map(|it| it.to_string()).unwrap_or_default();
                writeln!(text, "{fingerprint}\t{name}\t{grammar}")
                    .expect("a string takes any text");
            }
        }
        write_if_changed(&self.folder.join(FILE_NAME), &text)
    }
}

fn as_field(path: &Path) -> Option<&str> {
    path.to_str().filter(|text| !text.contains(char::is_control))
}

fn parse_line(line: &str) -> Option<(PathBuf, Entry)> {
    let (fingerprint, rest) = line.split_once('\t')?;
    let (name, grammar) = rest.split_once('\t')?;
    let entry = Entry { grammar: grammar.into(), fingerprint: fingerprint.parse().ok() };
    // A damaged line must never lead to the removal of a file elsewhere.
    let is_inside = Path::new(name).components().all(|it| matches!(it, Component::Normal(_)));
    (is_inside && name.ends_with(".rs")).then(|| (name.into(), entry))
}

/// A text that changes when the running program is built again, as it is with a new compiler.
fn program_identity() -> Option<String> {
    let file = env::current_exe().and_then(fs::metadata).ok()?;
    Some(format!("{} {} {:?}", env!("CARGO_PKG_VERSION"), file.len(), file.modified().ok()?))
}

fn remove(path: &Path) -> Result<(), Error> {
    match fs::remove_file(path) {
        Err(cause) if cause.kind() != io::ErrorKind::NotFound => {
            Err(failure("remove", path, &cause))
        }
        _ => Ok(()),
    }
}

/// Writes a file unless it already holds `text`. A newer date would make Cargo rebuild the crate.
fn write_if_changed(path: &Path, text: &str) -> Result<(), Error> {
    if fs::read(path).is_ok_and(|old| old == text.as_bytes()) {
        return Ok(());
    }
    let folder = path.parent().map_or(Ok(()), fs::create_dir_all);
    folder.and_then(|()| fs::write(path, text)).map_err(|cause| failure("write", path, &cause))
}
