//! Reads and parses a grammar with all that it includes, each file once.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use super::abnf::{self, Linked, Purpose, Unit, UnitId};
use super::markup::Markup;
use super::notation;
use super::tree::{File, GrammarOption, Include, Name, Rule, Text, Token, TokenName};
use crate::limits;
use crate::source::{Diagnostic, Origins, Place, Source, SourceFile, SourceId, Sources, canonical};
use crate::util::IdVec;

/// The syntax trees of one grammar.
pub struct Loaded {
    pub sources: Sources,
    /// The source that the user named, which includes the others.
    pub top: SourceId,
    /// The syntax trees of the sources in the notation, and that of `top` in any case.
    pub files: Vec<File>,
    pub abnf: Linked,
    /// Whether some part could not be read. Any name or option may then be defined there.
    pub is_incomplete: bool,
    pub diagnostics: Vec<Diagnostic>,
}

impl Loaded {
    /// The rules in the notation.
    pub fn rules(&self) -> impl Iterator<Item = &Rule> {
        self.files.iter().flat_map(|file| &file.rules)
    }

    pub fn tokens(&self) -> impl Iterator<Item = &Token> {
        self.files.iter().flat_map(|file| &file.tokens)
    }
}

/// The files that the command line names beside the grammar.
#[derive(Default)]
pub struct Companions<'o> {
    /// They lend their rules to the grammar.
    pub lenders: Vec<SourceId>,
    pub patches: Vec<SourceId>,
    /// Whether the command line says that the input is bytes.
    pub reads_bytes: bool,
    pub origins: Origins<'o>,
}

enum Reading {
    Notation(File, Vec<Diagnostic>),
    Abnf(Unit),
}

/// Loads the source `top`. If that is no file, its includes are relative to `folder`.
pub fn load(sources: Sources, top: SourceId, companions: &Companions<'_>, folder: &Path) -> Loaded {
    load_with_markup(sources, top, companions, folder, None)
}

/// As [`load`]. The marks of ABNF need the linker, so it adds those to `markup`.
pub(super) fn load_with_markup(
    sources: Sources,
    top: SourceId,
    companions: &Companions<'_>,
    folder: &Path,
    markup: Option<&mut Markup>,
) -> Loaded {
    let (files, abnf, diagnostics) = Default::default();
    let loaded = Loaded { sources, top, files, abnf, is_incomplete: false, diagnostics };
    let (seen, units, namespaces) = Default::default();
    let Companions { reads_bytes, origins, .. } = *companions;
    let mut loader = Loader { loaded, folder, origins, seen, units, namespaces, reads_bytes };
    loader.add(top, 1);
    if companions.reads_bytes {
        loader.loaded.files[0].options.push((GrammarOption::Bytes, Place::new(top, 0..0)));
    }
    let own_files = loader.loaded.files.len();
    for &lender in &companions.lenders {
        if loader.path_of(lender).is_none_or(|path| !loader.seen.contains_key(&path)) {
            loader.add(lender, 1);
        }
    }
    for lender in &mut loader.loaded.files[own_files..] {
        lender.rules.iter_mut().for_each(|rule| rule.is_public = false);
        lender.options.retain(|&(option, _)| option != GrammarOption::TakeFirst);
    }
    companions.patches.iter().for_each(|&patch| loader.add_patch(patch, None));

    let Loader { mut loaded, units, namespaces, .. } = loader;
    let names = loaded.files.iter().flat_map(defined_names).map(|name| name.text.as_str());
    loaded.abnf = abnf::link(units, &namespaces, names, markup, &mut loaded.diagnostics);
    loaded
}

/// The names of a file that an ABNF rule may use.
fn defined_names(file: &File) -> impl Iterator<Item = &Name> {
    let levels = file.rules.iter().flat_map(|rule| &rule.levels).filter_map(|it| it.name.as_ref());
    let tokens = file.tokens.iter().filter_map(|token| match &token.name {
        TokenName::Name(name) => Some(name),
        TokenName::Literal(_) => None,
    });
    file.rules.iter().map(|rule| &rule.name).chain(levels).chain(tokens).chain(&file.broken)
}

struct Loader<'f> {
    loaded: Loaded,
    folder: &'f Path,
    origins: Origins<'f>,
    /// Whether a file that has been read, or the command line, says that the input is bytes.
    reads_bytes: bool,
    /// The canonical paths of the files read so far, so that a file that is included twice is read
    /// once. An ABNF file has its unit.
    seen: HashMap<PathBuf, Option<UnitId>>,
    units: IdVec<UnitId, (Unit, Purpose)>,
    /// The name after each `as`, and its file.
    namespaces: Vec<(Name, UnitId)>,
}

impl Loader<'_> {
    fn path_of(&self, source: SourceId) -> Option<PathBuf> {
        self.loaded.sources.file(source)?.path.as_deref().map(canonical)
    }

    /// Parses `source`, which is the file number `depth` in its chain of includes, and then its
    /// includes. Returns its unit if it is ABNF.
    fn add(&mut self, source: SourceId, depth: usize) -> Option<UnitId> {
        let (mut file, unit) = match read(source, self.loaded.sources.get(source), self.reads_bytes)
        {
            Reading::Notation(file, mistakes) => {
                self.reads_bytes |= file.reads_bytes();
                self.loaded.diagnostics.extend(mistakes);
                (file, None)
            }
            Reading::Abnf(unit) => {
                let is_incomplete = unit.is_document && unit.is_empty();
                let mut file = File { is_incomplete, ..File::default() };
                let mut purpose = Purpose::Library;
                if source == self.loaded.top {
                    file.options.push((GrammarOption::TakeFirst, Place::new(source, 0..0)));
                    purpose = Purpose::Top;
                }
                (file, Some(self.units.push((unit, purpose))))
            }
        };
        self.seen.extend(self.path_of(source).map(|path| (path, unit)));
        let includes = std::mem::take(&mut file.includes);
        self.loaded.is_incomplete |= file.is_incomplete;
        self.loaded.files.push(file);
        for include in includes {
            if let Err(diagnostic) = self.include(include, depth) {
                self.loaded.diagnostics.push(diagnostic);
                self.loaded.is_incomplete = true;
            }
        }
        unit
    }

    fn add_patch(&mut self, source: SourceId, host: Option<UnitId>) {
        if let Some(file) = self.loaded.sources.file(source) {
            self.units.push((Unit::of_rules(source, &file.text), Purpose::Patch(host)));
        }
    }

    fn include(&mut self, include: Include, depth: usize) -> Result<(), Diagnostic> {
        let Include { path, namespace, patches } = include;
        let unit = match self.seen.get(&canonical(&self.locate(&path).0)) {
            Some(&unit) => unit,
            None if depth == limits::INCLUDE_DEPTH => {
                let message =
                    format!("includes pass the limit of {depth} files, one inside another");
                return Err(Diagnostic::limit(path.place, message));
            }
            None => self.read_file(&path).map(|source| self.add(source, depth + 1))?,
        };
        let only_abnf = |place, what| {
            Diagnostic::error(place, format!("{what} is only for a file in ABNF"))
                .help("files in the notation share their names, and are mended where they stand")
        };
        for patch in &patches {
            let host = unit.ok_or_else(|| only_abnf(patch.place, "`#[patch]`"))?;
            self.read_file(patch).map(|source| self.add_patch(source, Some(host)))?;
        }
        let Some(name) = namespace else { return Ok(()) };
        let unit = unit.ok_or_else(|| only_abnf(name.place, "`as`"))?;
        match self.namespaces.iter().find(|(other, _)| other.text == name.text) {
            Some((first, other)) if *other != unit => {
                let message = format!("two files are included as `{}`", name.text);
                return Err(
                    Diagnostic::error(name.place, message).related(first.place, "first here")
                );
            }
            Some(_) => {}
            None => self.namespaces.push((name, unit)),
        }
        Ok(())
    }

    /// The path of the file that `written` names, and what messages call it.
    fn locate(&self, written: &Text) -> (PathBuf, PathBuf) {
        match self.loaded.sources.file(written.place.source) {
            Some(SourceFile { path: Some(path), name, .. }) => {
                (beside(path, &written.value), beside(Path::new(name), &written.value))
            }
            _ => (self.folder.join(&written.value), PathBuf::from(&written.value)),
        }
    }

    fn read_file(&mut self, written: &Text) -> Result<SourceId, Diagnostic> {
        let (path, name) = self.locate(written);
        let source = self
            .origins
            .read(&path, &name, Some(written.place))
            .map_err(|cause| Diagnostic::new(cause.severity, written.place, cause.message))?;
        Ok(self.loaded.sources.add(source))
    }
}

/// Parses a source in the syntax that its name calls for. A `.txt` file may be the whole text of an
/// RFC, ABNF cut from one, or the notation.
fn read(id: SourceId, source: &Source, reads_bytes: bool) -> Reading {
    let text = match source {
        Source::File(file) if has_extension(file, "abnf") => {
            return Reading::Abnf(Unit::of_rules(id, &file.text));
        }
        Source::File(file) if has_extension(file, "txt") => Some(file.text.as_str()),
        _ => None,
    };
    if let Some(text) = text.filter(|text| abnf::opens_with_words(text)) {
        return Reading::Abnf(Unit::of_document(id, text));
    }
    let mut mistakes = Vec::new();
    let file = notation::parse(id, source, reads_bytes, &mut mistakes);
    let Some(text) = text.filter(|_| !mistakes.is_empty()) else {
        return Reading::Notation(file, mistakes);
    };
    let rules = Unit::of_rules(id, text);
    if rules.mistake_count() > 0 && mistakes.len() >= file.rules.len() && abnf::has_sentences(text)
    {
        Reading::Abnf(Unit::of_document(id, text))
    } else if rules.mistake_count() < mistakes.len() {
        Reading::Abnf(rules)
    } else {
        Reading::Notation(file, mistakes)
    }
}

/// The path that `relative` names when it is written in `file`.
pub(super) fn beside(file: &Path, relative: &str) -> PathBuf {
    file.parent().unwrap_or(Path::new("")).join(relative)
}

fn has_extension(file: &SourceFile, wanted: &str) -> bool {
    Path::new(&file.name).extension().is_some_and(|found| found.eq_ignore_ascii_case(wanted))
}
