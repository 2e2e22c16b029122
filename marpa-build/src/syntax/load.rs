//! Reads and parses a grammar with all that it includes, each file once.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use super::abnf::{self, Role};
use super::notation;
use super::tree::{File, Rule, Text, Token};
use crate::limits;
use crate::source::{Diagnostic, Source, SourceFile, SourceId, Sources, canonical, read_file};

/// The syntax trees of one grammar.
pub struct Loaded {
    pub sources: Sources,
    /// The source that the user named, which includes the others.
    pub top: SourceId,
    /// One syntax tree for each source. The first is that of `top`.
    pub files: Vec<File>,
    /// Whether some part could not be read. Any name or option may then be defined there.
    pub is_incomplete: bool,
    pub diagnostics: Vec<Diagnostic>,
}

impl Loaded {
    pub fn rules(&self) -> impl Iterator<Item = &Rule> {
        self.files.iter().flat_map(|file| &file.rules)
    }

    pub fn tokens(&self) -> impl Iterator<Item = &Token> {
        self.files.iter().flat_map(|file| &file.tokens)
    }
}

/// A source's syntax tree, and the mistakes in it.
type Reading = (File, Vec<Diagnostic>);

/// Loads the source `top`. If that is no file, its includes are relative to `folder`.
pub fn load(sources: Sources, top: SourceId, folder: &Path) -> Loaded {
    let top_path = sources.file(top).and_then(|file| file.path.as_deref().map(canonical));
    let loaded =
        Loaded { sources, top, files: Vec::new(), is_incomplete: false, diagnostics: Vec::new() };
    let mut loader = Loader { loaded, folder, seen: top_path.into_iter().collect() };
    loader.add(top, 1);
    loader.loaded
}

struct Loader<'f> {
    loaded: Loaded,
    folder: &'f Path,
    /// The canonical paths of the files read so far, so that a file that is included twice is read
    /// once.
    seen: HashSet<PathBuf>,
}

impl Loader<'_> {
    /// Parses `source`, which is the file number `depth` in its chain of includes, and then its
    /// includes.
    fn add(&mut self, source: SourceId, depth: usize) {
        let mut file = self.parse(source);
        let includes = std::mem::take(&mut file.includes);
        self.loaded.is_incomplete |= file.is_incomplete;
        self.loaded.files.push(file);
        for include in includes {
            if let Err(diagnostic) = self.include(&include, depth) {
                self.loaded.diagnostics.push(diagnostic);
                self.loaded.is_incomplete = true;
            }
        }
    }

    fn parse(&mut self, id: SourceId) -> File {
        let source = self.loaded.sources.get(id);
        let role = if id == self.loaded.top { Role::Top } else { Role::Included };
        let as_notation = || {
            let mut mistakes = Vec::new();
            (notation::parse(id, source, &mut mistakes), mistakes)
        };
        let as_abnf = |text| {
            let mut mistakes = Vec::new();
            (abnf::parse(id, text, role, &mut mistakes), mistakes)
        };
        let (file, mistakes) = match source {
            Source::File(file) if has_extension(file, "abnf") => as_abnf(&file.text),
            // A `.txt` file may be ABNF cut from an RFC, or the notation. Try both, and keep the
            // reading with fewer mistakes.
            Source::File(file) if has_extension(file, "txt") => {
                let mistakes = |reading: &Reading| reading.1.len();
                std::cmp::min_by_key(as_notation(), as_abnf(&file.text), mistakes)
            }
            _ => as_notation(),
        };
        self.loaded.diagnostics.extend(mistakes);
        file
    }

    fn include(&mut self, include: &Text, depth: usize) -> Result<(), Diagnostic> {
        let (path, name) = match self.loaded.sources.file(include.place.source) {
            Some(SourceFile { path: Some(path), name, .. }) => {
                (beside(path, &include.value), beside(Path::new(name), &include.value))
            }
            _ => (self.folder.join(&include.value), PathBuf::from(&include.value)),
        };
        if !self.seen.insert(canonical(&path)) {
            return Ok(());
        }
        if depth == limits::INCLUDE_DEPTH {
            let message = format!("includes pass the limit of {depth} files, one inside another");
            return Err(Diagnostic::limit(include.place, message));
        }
        let source = read_file(&path, &name, Some(include.place))
            .map_err(|cause| Diagnostic::new(cause.severity, include.place, cause.message))?;
        let source = self.loaded.sources.add(source);
        self.add(source, depth + 1);
        Ok(())
    }
}

/// The path that `relative` names when it is written in `file`.
fn beside(file: &Path, relative: &str) -> PathBuf {
    file.parent().unwrap_or(Path::new("")).join(relative)
}

fn has_extension(file: &SourceFile, wanted: &str) -> bool {
    Path::new(&file.name).extension().is_some_and(|found| found.eq_ignore_ascii_case(wanted))
}
