//! Reads and parses a grammar with all that it includes, each file once.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use crate::abnf::{self, Role};
use crate::diagnostic::{Diagnostic, Place, Severity, SourceId};
use crate::encoding::{self, BYTE_ORDER_MARK};
use crate::source::{Source, SourceFile, Sources};
use crate::syntax::{File, Rule, Text, Token};
use crate::{limits, notation};

/// The syntax trees of one grammar.
pub struct Loaded {
    pub sources: Sources,
    pub top: SourceId,
    /// That of `top` comes first.
    pub files: Vec<File>,
    /// Some part could not be read, so any name or option may be defined there.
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

/// Why a grammar's text was not taken. The caller knows the place, if there is one.
pub struct Unreadable {
    pub severity: Severity,
    pub message: String,
}

impl From<String> for Unreadable {
    fn from(message: String) -> Self {
        Self { severity: Severity::Error, message }
    }
}

/// Reads the grammar file at `path`, which messages will call `name`.
pub fn read_file(path: &Path, name: &Path, named_at: Option<Place>) -> Result<Source, Unreadable> {
    let name = name.display().to_string();
    // One byte too many proves a file too large, even one that has no end.
    let bytes = encoding::read_bytes(path, limits::FILE_BYTES as u64 + 1)?;
    admit_size(&name, bytes.len())?;
    let text = encoding::decode_text(&path.display().to_string(), bytes)?;
    if let Some(advice) = encoding::unmarked_utf16(&text) {
        return Err(format!("{}:1:1: {advice}", path.display()).into());
    }
    Ok(Source::File(SourceFile {
        path: Some(path.to_owned()),
        named_at,
        ..from_text(name, &text)?
    }))
}

pub fn from_text(name: String, text: &str) -> Result<SourceFile, Unreadable> {
    admit_size(&name, text.len())?;
    let text = text.strip_prefix(BYTE_ORDER_MARK).unwrap_or(text).to_owned();
    Ok(SourceFile { name, path: None, text, named_at: None })
}

fn admit_size(name: &str, bytes: usize) -> Result<(), Unreadable> {
    if bytes <= limits::FILE_BYTES {
        return Ok(());
    }
    let limit = limits::FILE_BYTES >> 20;
    let message = format!("`{name}` passes the limit of {limit} MiB for a grammar");
    Err(Unreadable { severity: Severity::Limit, message })
}

/// The one name of a file, or the path itself if it leads to none.
pub fn canonical(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}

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
    /// Canonical paths, so that a diamond or a cycle of includes adds nothing twice.
    seen: HashSet<PathBuf>,
}

impl Loader<'_> {
    fn add(&mut self, source: SourceId, depth: usize) {
        let mut file: File = self.parse(source);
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
            let mut mistakes: Vec<Diagnostic> = Vec::new();
            (notation::parse(id, source, &mut mistakes), mistakes)
        };
        let as_abnf = |text| {
            let mut mistakes: Vec<Diagnostic> = Vec::new();
            (abnf::parse(id, text, role, &mut mistakes), mistakes)
        };
        let (file, mistakes) = match source {
            Source::File(file) if has_extension(file, "abnf") => as_abnf(&file.text),
            // Text cut from an RFC is often saved as `.txt`, but so may the notation be.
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

fn beside(file: &Path, relative: &str) -> PathBuf {
    file.parent().unwrap_or(Path::new("")).join(relative)
}

fn has_extension(file: &SourceFile, wanted: &str) -> bool {
    Path::new(&file.name).extension().is_some_and(|found| found.eq_ignore_ascii_case(wanted))
}
