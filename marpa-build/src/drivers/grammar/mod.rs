//! The public [`Grammar`]: a resolved grammar together with its sources, and all that a caller can
//! ask of it.

mod ambiguity;

mod sentences;
mod without_rust;

use std::path::{Path, PathBuf};

use proc_macro2::TokenStream;

pub use sentences::Sentences;

use crate::analysis::{self, Definition, DefinitionId};
use crate::emit;
use crate::resolve::{self, Rule, RuleId, derives_nothing, productive_rules};
use crate::source::{self, Diagnostic, Error, Source, Sources, Warning};
use crate::syntax;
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
    pub(crate) sources: Sources,
    pub(crate) warnings: Vec<Diagnostic>,
}

impl Grammar {
    /// Reads a grammar file, in the notation or in ABNF, and the files that it includes.
    pub fn from_file(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        Self::from_source(source::read_file(path, path, None).map_err(Error::unreadable)?)
    }

    /// Reads a grammar in the notation. Its includes are relative to the current folder.
    pub fn from_text(text: &str) -> Result<Self, Error> {
        let file = source::from_text("<grammar>".to_owned(), text).map_err(Error::unreadable)?;
        Self::from_source(Source::File(file))
    }

    fn from_source(source: Source) -> Result<Self, Error> {
        let mut sources = Sources::default();
        let top = sources.add(source);
        let loaded = syntax::load(sources, top, Path::new(""));
        match resolve::resolve(&loaded) {
            Ok((resolved, warnings)) => Ok(Self { resolved, sources: loaded.sources, warnings }),
            Err(mistakes) => Err(Error::new(&loaded.sources, &mistakes)),
        }
    }

    /// What is allowed but probably not meant: unused rules and tokens, rules that derive nothing.
    pub fn warnings(&self) -> Vec<Warning> {
        Warning::all(&self.sources, &self.warnings)
    }

    /// The files that the grammar was read from, the top one first.
    #[doc(hidden)]
    pub fn files(&self) -> Vec<PathBuf> {
        self.sources.paths()
    }

    /// The rule called `name`, or the first entry point, if a parse can start from it.
    pub(crate) fn start_rule(&self, name: Option<&str>) -> Result<RuleId, Error> {
        let Some(name) = name else { return Ok(self.resolved.entries[0]) };
        let name = name.strip_prefix("r#").unwrap_or(name);
        let (id, rule) = self.rule_named(name)?;
        if !rule.arguments.is_empty() {
            let message = format!("`{name}` has parameters, so a parse cannot start from it");
            return Err(self.error(&[Diagnostic::error(rule.place, message)]));
        }
        let is_productive = productive_rules(&self.resolved);
        if !is_productive[id] {
            return Err(self.error(&[derives_nothing(&self.resolved, rule, &is_productive)]));
        }
        Ok(id)
    }

    /// Finds the rule called `name`. For an ABNF rule, case is ignored and `_` may stand for `-`.
    fn rule_named(&self, name: &str) -> Result<(RuleId, &Rule), Error> {
        let rules = &self.resolved.rules;
        let in_any_case = |rule: &Rule| {
            rule.is_abnf
                && rule.name.replace('-', "_").eq_ignore_ascii_case(&name.replace('-', "_"))
        };
        let exact = rules.iter().find(|(_, rule)| rule.name == name);
        exact.or_else(|| rules.iter().find(|(_, rule)| in_any_case(rule))).ok_or_else(|| {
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

    /// The rules in the order written, and then the named tokens.
    #[doc(hidden)]
    pub fn outline(&self) -> IdVec<DefinitionId, Definition> {
        analysis::outline(&self.resolved)
    }

    /// The Rust source of the grammar's parsers, for inclusion in a module.
    #[doc(hidden)]
    pub fn to_rust(&self) -> Result<String, Error> {
        let items = self.emit().map_err(|mistakes| self.error(&mistakes))?;
        let version = env!("CARGO_PKG_VERSION");
        Ok(format!("// @generated by marpa-build {version}. Edit the grammar instead.\n{items}\n"))
    }

    /// The items that go inside the user's module.
    pub(crate) fn emit(&self) -> Result<TokenStream, Vec<Diagnostic>> {
        emit::emit(&self.resolved, &|place| self.sources.span(place))
    }

    /// Renders diagnostics about this grammar.
    pub(crate) fn error(&self, diagnostics: &[Diagnostic]) -> Error {
        Error::new(&self.sources, diagnostics)
    }
}
