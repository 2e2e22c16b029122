//! The public [`Grammar`]: a resolved grammar together with its sources, and all that a caller can
//! ask of it.

mod abnf;
mod ambiguity;
mod editor;
mod parser;
mod sentences;
mod without_rust;

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use quote::quote;

pub use parser::{Input, Parser};
pub use sentences::Sentences;

use crate::analysis::{self, Definition, DefinitionId};
use crate::emit::{self, RuntimeName};
use crate::resolve::{self, Rule, RuleId, derives_nothing, productive_rules};
use crate::source::{self, Diagnostic, Error, Files, Origins, Source, SourceId, Sources, Warning};
use crate::syntax::{self, Companions};
use crate::tables::{self, Compiled};
use crate::util::{IdVec, nearest};

/// A grammar that has been read and found free of mistakes.
///
/// ```
/// let grammar = marpa_build::Grammar::from_text(r#"list = "x"+ % ","; spare = "y";"#)?;
/// assert!(grammar.warnings()[0].to_string().contains("rule `spare` is never used"));
/// # Ok::<(), marpa_build::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Grammar {
    pub(crate) resolved: resolve::Grammar,
    pub(crate) sources: Files,
    pub(crate) warnings: Vec<Diagnostic>,
}

impl Grammar {
    /// Reads a grammar file and the files that it includes. It may be in the notation, in ABNF, or
    /// the whole text of an RFC.
    pub fn from_file(path: impl AsRef<Path>) -> Result<Self, Error> {
        let loaded = load_files(path.as_ref(), &[], &[], false, Origins::default())?;
        let is_document = loaded.abnf.is_document;
        let grammar = Self::resolve(loaded)?;
        // A file of rules puts its start rule first, which a whole text need not do.
        if !is_document && !grammar.resolved.abnf_notes.is_empty() {
            grammar.start_rule(None)?;
        }
        Ok(grammar)
    }

    /// Reads a grammar, the files that lend it rules, and its patches. Any of an ABNF file's rules
    /// may turn out to be no entry point, the first included.
    #[doc(hidden)]
    pub fn from_files(
        path: &Path,
        lenders: &[PathBuf],
        patches: &[PathBuf],
        reads_bytes: bool,
        origins: Origins<'_>,
    ) -> Result<Self, Error> {
        Self::resolve(load_files(path, lenders, patches, reads_bytes, origins)?)
    }

    /// Reads a grammar in the notation. Its includes are relative to the current folder.
    pub fn from_text(text: &str) -> Result<Self, Error> {
        let file = source::from_text("<grammar>".to_owned(), text).map_err(Error::unreadable)?;
        let mut sources = Sources::default();
        let top = sources.add(Source::File(file));
        Self::resolve(syntax::load(sources, top, &Companions::default(), Path::new("")))
    }

    fn resolve(loaded: syntax::Loaded) -> Result<Self, Error> {
        let outcome = resolve_and_check(&loaded);
        let sources = loaded.sources.into_files();
        match outcome {
            Ok((resolved, warnings)) => Ok(Self { resolved, sources, warnings }),
            Err(mistakes) => Err(Error::new(&sources, &mistakes)),
        }
    }

    /// What is allowed but probably not meant: unused rules and tokens, rules that derive nothing.
    pub fn warnings(&self) -> Vec<Warning> {
        Warning::all(&self.sources, &self.warnings)
    }

    /// Whether the input is bytes, as `#![input(bytes)]` says.
    pub fn reads_bytes(&self) -> bool {
        self.resolved.reads_bytes
    }

    /// Whether it reads text, but has ABNF whose numbers could all be bytes.
    #[doc(hidden)]
    pub fn may_be_over_bytes(&self) -> bool {
        self.resolved.may_be_over_bytes
    }

    /// The files that the grammar was read from, the top one first.
    #[doc(hidden)]
    pub fn files(&self) -> Vec<PathBuf> {
        self.sources.paths()
    }

    /// The names of the rules that a parse may be asked to start from. The default comes first.
    #[doc(hidden)]
    pub fn start_names(&self) -> Vec<&str> {
        let resolve::Grammar { rules, default_start, .. } = &self.resolved;
        let plain = rules.values().filter(|rule| rule.arguments.is_empty());
        let names = [&rules[*default_start]].into_iter().chain(plain).map(|it| it.name.as_str());
        let mut seen = HashSet::new();
        names.filter(|&name| seen.insert(name)).collect()
    }

    /// The rule called `name`, or the first entry point, if a parse can start from it.
    pub(crate) fn start_rule(&self, name: Option<&str>) -> Result<RuleId, Error> {
        let id = name.map_or(Ok(self.resolved.default_start), |name| self.rule_named(name))?;
        let rule = &self.resolved.rules[id];
        let name = &rule.name;
        if !rule.arguments.is_empty() {
            let message = format!("`{name}` has parameters, so a parse cannot start from it");
            return Err(self.error(&[Diagnostic::error(rule.place, message)]));
        }
        let mistakes = resolve::mistakes_reached(&self.resolved, &[id]);
        if !mistakes.is_empty() {
            return Err(self.error(&mistakes));
        }
        let is_productive = productive_rules(&self.resolved);
        if !is_productive[id] {
            return Err(self.error(&[derives_nothing(&self.resolved, rule, &is_productive)]));
        }
        if !self.resolved.entries.contains(&id) {
            analysis::require_deterministic(&self.resolved, &[id]).map_err(|it| self.error(&it))?;
        }
        Ok(id)
    }

    /// Finds the rule called `name`, in the top file if it can. For an ABNF rule, case is ignored
    /// and `_` may stand for `-`.
    fn rule_named(&self, name: &str) -> Result<RuleId, Error> {
        let name = name.strip_prefix("r#").unwrap_or(name);
        let rules = &self.resolved.rules;
        let in_any_case = |rule: &Rule| {
            rule.is_abnf
                && rule.name.replace('-', "_").eq_ignore_ascii_case(&name.replace('-', "_"))
        };
        let found = rules.iter().filter(|(_, rule)| rule.name == name || in_any_case(rule));
        let best =
            found.min_by_key(|&(id, rule)| (self.resolved.is_borrowed(id), rule.name != name));
        best.map(|(id, _)| id).ok_or_else(|| {
            let advice = match nearest(name, rules.values().map(|rule| rule.name.as_str())) {
                Some(near) => format!("; did you mean `{near}`?"),
                None => String::new(),
            };
            Error::plain(format!("the grammar has no rule named `{name}`{advice}"))
        })
    }

    /// The tables for parsing from the rule `start`, or from the first entry point.
    #[doc(hidden)]
    pub fn compile(&self, start: Option<&str>) -> Result<Compiled, Error> {
        self.compile_with(start, crate::limits::BUILT_STEPS)
    }

    /// The same, with about `built_steps` spent on states of the automaton. Only `check` uses those.
    #[doc(hidden)]
    pub fn compile_with(&self, start: Option<&str>, built_steps: u64) -> Result<Compiled, Error> {
        let entry = self.start_rule(start)?;
        tables::compile(&self.resolved, &[entry], built_steps).map_err(|limit| self.error(&[limit]))
    }

    /// The tables in the packed form, however small the grammar is. It is for tests.
    #[doc(hidden)]
    pub fn compile_packed(&self, start: Option<&str>) -> Result<Compiled, Error> {
        crate::lower::bnf::lower(&self.resolved, &[self.start_rule(start)?], false)
            .and_then(|bnf| Compiled::with_dense_cells(&self.resolved, bnf, 0, 0))
            .map_err(|limit| self.error(&[limit]))
    }

    /// The rules in the order written, and then the named tokens.
    #[doc(hidden)]
    pub fn outline(&self) -> IdVec<DefinitionId, Definition> {
        analysis::outline(&self.resolved)
    }

    /// The Rust source of the grammar's parsers, for inclusion in a module.
    #[doc(hidden)]
    pub fn to_rust(&self) -> Result<String, Error> {
        self.to_rust_for(&RuntimeName::default())
    }

    pub(crate) fn to_rust_for(&self, runtime: &RuntimeName) -> Result<String, Error> {
        let items = emit::emit(&self.resolved, None).map_err(|mistakes| self.error(&mistakes))?;
        let version_check = emit::version_check();
        let items = runtime.apply(quote!(#version_check ::marpa_runtime::__generated! { #items }));
        let version = env!("CARGO_PKG_VERSION");
        Ok(format!("// @generated by marpa-build {version}. Edit the grammar instead.\n{items}\n"))
    }

    /// Renders diagnostics about this grammar.
    pub(crate) fn error(&self, diagnostics: &[Diagnostic]) -> Error {
        Error::new(&self.sources, diagnostics)
    }
}

/// Resolves a grammar and holds it to its `#![deterministic]`. Returns it with its warnings.
pub(super) fn resolve_and_check(
    loaded: &syntax::Loaded,
) -> Result<(resolve::Grammar, Vec<Diagnostic>), Vec<Diagnostic>> {
    let (grammar, warnings) = resolve::resolve(loaded)?;
    analysis::require_deterministic(&grammar, &grammar.entries)?;
    Ok((grammar, warnings))
}

fn load_files(
    top: &Path,
    lenders: &[PathBuf],
    patches: &[PathBuf],
    reads_bytes: bool,
    origins: Origins<'_>,
) -> Result<syntax::Loaded, Error> {
    let mut sources = Sources::default();
    let mut read = |path: &Path| -> Result<SourceId, Error> {
        Ok(sources.add(origins.read(path, path, None).map_err(Error::unreadable)?))
    };
    let top = read(top)?;
    let companions = Companions {
        reads_bytes,
        origins,
        lenders: lenders.iter().map(|path| read(path)).collect::<Result<_, _>>()?,
        patches: patches.iter().map(|path| read(path)).collect::<Result<_, _>>()?,
    };
    Ok(syntax::load(sources, top, &companions, Path::new("")))
}
