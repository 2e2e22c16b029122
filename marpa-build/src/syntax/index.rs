//! The index of a grammar's names, which an editor navigates by. It needs only the syntax, so a
//! grammar with mistakes has one too.

use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};

use super::abnf::Export;
use super::load::{Companions, Loaded, beside, load_with_markup};
use super::markup::{Declaration, Mark, Markup, Referent, Role};
use super::notation;
use super::tree::GrammarOption;
use crate::source::{Origins, Source, SourceId, Sources, canonical, from_text};
use crate::util::{Id, IdVec};

/// The files of one grammar, and what each name in them means.
pub struct Index {
    /// The top file comes first.
    pub files: IdVec<SourceId, IndexedFile>,
    /// They are in the order of their places.
    pub marks: Vec<Mark>,
    /// They are in the order of their places.
    pub declarations: Vec<Declaration>,
    /// Each name that the notation may use: `name`, `file::` and `file::name`.
    pub names: BTreeMap<String, Referent>,
    /// Whether some part could not be read. Any name may then be used there.
    pub is_incomplete: bool,
    /// The number of mistakes in the syntax.
    pub mistake_count: usize,
}

/// One file of an [`Index`].
pub struct IndexedFile {
    /// Its canonical path.
    pub path: PathBuf,
    /// Its contents, without a byte-order mark.
    pub text: String,
    /// Whether its rules are in ABNF.
    pub is_abnf: bool,
    /// Whether it is a whole text, such as an RFC.
    pub is_document: bool,
}

impl Index {
    /// Reads the grammar at `path`. Returns `None` if that file itself cannot be read.
    pub fn new(path: &Path, origins: Origins<'_>) -> Option<Self> {
        let mut sources = Sources::default();
        let top = sources.add(origins.read(path, path, None).ok()?);
        let (companions, mut markup) =
            (Companions { origins, ..Companions::default() }, Markup::default());
        let loaded = load_with_markup(sources, top, &companions, Path::new(""), Some(&mut markup));
        let reads_bytes = loaded.files.iter().any(|file| file.reads_bytes());
        let files = loaded.sources.files().enumerate().map(|(number, file)| {
            let id = SourceId::new(number);
            let is_abnf = loaded.abnf.sources.contains(&id);
            if !is_abnf {
                notation::mark(id, &file.text, reads_bytes, &mut markup);
            }
            IndexedFile {
                path: file.path.as_deref().map(canonical).unwrap_or_default(),
                text: file.text.clone(),
                is_abnf,
                is_document: markup.documents.contains(&id),
            }
        });
        let files = files.collect();
        let Markup { mut marks, mut declarations, .. } = markup;
        marks.sort_by_key(|mark| mark.place);
        declarations.sort_by_key(|declaration| declaration.place);
        let mut index = Self {
            files,
            marks,
            declarations,
            names: BTreeMap::new(),
            is_incomplete: loaded.is_incomplete,
            mistake_count: loaded.diagnostics.len(),
        };
        index.resolve_locally(&loaded);
        index.collect_names(&loaded);
        index.resolve_globally(&loaded);
        Some(index)
    }

    /// Settles the names whose meaning depends on their declaration: a rule's parameters, and the
    /// body of a token, which with an outside lexer is Rust.
    fn resolve_locally(&mut self, loaded: &Loaded) {
        let mut options = loaded.files.iter().flat_map(|file| &file.options);
        let has_outside_lexer = options.any(|(it, _)| matches!(it, GrammarOption::OutsideLexer(_)));
        for Declaration { place, .. } in &self.declarations {
            let first = self.marks.partition_point(|it| {
                (it.place.source, it.place.start) < (place.source, place.start)
            });
            let is_inside =
                |it: &&mut Mark| it.place.source == place.source && it.place.end <= place.end;
            let (mut parameters, mut is_rust) = (HashMap::new(), false);
            for mark in self.marks[first..].iter_mut().take_while(is_inside) {
                is_rust |= has_outside_lexer && mark.role == Role::Token;
                let Some(Referent::Unresolved(name)) = &mark.referent else { continue };
                let parameter = match mark.role {
                    Role::Parameter => Some(*parameters.entry(name.clone()).or_insert(mark.place)),
                    Role::Use if is_rust => {
                        (mark.role, mark.referent) = (Role::Other, None);
                        continue;
                    }
                    Role::Use => parameters.get(name).copied(),
                    _ => None,
                };
                if let Some(place) = parameter {
                    mark.referent = Some(Referent::Defined(place));
                }
            }
        }
    }

    /// The first definition of a name wins, and the notation wins over ABNF.
    fn collect_names(&mut self, loaded: &Loaded) {
        for mark in self.marks.iter().filter(|it| !self.files[it.place.source].is_abnf) {
            if let (true, Some(Referent::Unresolved(name))) = (mark.role.defines(), &mark.referent)
            {
                self.names.entry(name.clone()).or_insert(Referent::Defined(mark.place));
            }
        }
        let places: HashMap<_, _> =
            loaded.abnf.rules.iter().map(|(rule, notes)| (notes.id, &rule.name)).collect();
        for (name, export) in &loaded.abnf.exports {
            let referent = match export {
                Export::Rule(id) => {
                    // A core rule has the place of its first use, which may be in another core rule.
                    let name = places[id];
                    let at = self.marks.binary_search_by_key(&name.place, |mark| mark.place).ok();
                    let head = at.map(|at| &self.marks[at]).filter(|it| it.role != Role::Use);
                    head.and_then(|it| it.referent.clone())
                        .or(super::abnf::core_referent(&name.text))
                }
                Export::Ambiguous(places) => Some(Referent::Ambiguous(*places)),
                Export::Notation(name) => self.names.get(name).cloned(),
            };
            if let Some(referent) = referent {
                self.names.entry(name.clone()).or_insert(referent);
            }
        }
    }

    fn resolve_globally(&mut self, loaded: &Loaded) {
        let by_path: HashMap<_, _> =
            self.files.iter().rev().map(|(id, it)| (&it.path, id)).collect();
        for mark in &mut self.marks {
            let Some(Referent::Unresolved(written)) = &mark.referent else { continue };
            let file = || {
                let including = loaded.sources.file(mark.place.source)?.path.as_deref()?;
                by_path.get(&canonical(&beside(including, written))).copied().map(Referent::File)
            };
            let found =
                if mark.role == Role::Path { file() } else { self.names.get(written).cloned() };
            if found.is_some() {
                mark.referent = found;
            }
        }
    }
}

/// The canonical paths of the files that `text`, which is in the notation and belongs at `path`,
/// includes or names as patches.
pub fn included_files(path: &Path, text: &str) -> Vec<PathBuf> {
    let Ok(file) = from_text(String::new(), text) else { return Vec::new() };
    let file = notation::parse(SourceId::new(0), &Source::File(file), false, &mut Vec::new());
    let written = file.includes.iter().flat_map(|it| it.patches.iter().chain([&it.path]));
    written.map(|it| canonical(&beside(path, &it.value))).collect()
}
