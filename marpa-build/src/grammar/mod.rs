//! A checked grammar together with its sources, and all that a caller can ask of it.

mod ambiguity;
mod outline;
mod sentences;
mod without_rust;

use std::path::{Path, PathBuf};

use proc_macro2::TokenStream;

pub use sentences::Sentences;

use crate::backend::{self, Compiled};
use crate::check::{check, derives_nothing, productive_rules};
use crate::checked::{self, Rule, RuleId};
use crate::diagnostic::{Diagnostic, SourceId};
use crate::error::{Error, Warning};
use crate::ids::IdVec;
use crate::load;
use crate::load::Loaded;
use crate::source::{Source, SourceFile, Sources};
use crate::spelling::nearest;

/// A grammar that has been read and found free of mistakes.
///
/// ```
/// let grammar = marpa_build::Grammar::from_text(r#"list = "x"+ % ","; spare = "y";"#)?;
/// assert!(grammar.warnings()[0].to_string().contains("rule `spare` is never used"));
/// # Ok::<(), marpa_build::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Grammar {
    pub(crate) checked: checked::Grammar,
    pub(crate) sources: Sources,
    pub(crate) warnings: Vec<Diagnostic>,
}

impl Grammar {
    /// Reads a grammar file, in the notation or in ABNF, and the files that it includes.
    pub fn from_file(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path: &Path = path.as_ref();
        Self::from_source(load::read_file(path, path, None).map_err(Error::unreadable)?)
    }

    /// Reads a grammar in the notation. Its includes are relative to the current folder.
    pub fn from_text(text: &str) -> Result<Self, Error> {
        let file: SourceFile =
            load::from_text("<grammar>".to_owned(), text).map_err(Error::unreadable)?;
        Self::from_source(Source::File(file))
    }

    fn from_source(source: Source) -> Result<Self, Error> {
        let mut sources = Sources::default();
        let top: SourceId = sources.add(source);
        let loaded: Loaded = load::load(sources, top, Path::new(""));
        match check(&loaded) {
            Ok((checked, warnings)) => Ok(Self { checked, sources: loaded.sources, warnings }),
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
        let Some(name) = name else { return Ok(self.checked.entries[0]) };
        let name: &str = name.strip_prefix("r#").unwrap_or(name);
        let (id, rule): (RuleId, &Rule) = self.rule_named(name)?;
        if !rule.arguments.is_empty() {
            let message: String =
                format!("`{name}` has parameters, so a parse cannot start from it");
            return Err(self.error(&[Diagnostic::error(rule.place, message)]));
        }
        let is_productive: IdVec<RuleId, bool> = productive_rules(&self.checked);
        if !is_productive[id] {
            return Err(self.error(&[derives_nothing(&self.checked, rule, &is_productive)]));
        }
        Ok(id)
    }

    /// ABNF's names ignore case, and may be written with `_` for `-`.
    fn rule_named(&self, name: &str) -> Result<(RuleId, &Rule), Error> {
        let rules: &IdVec<RuleId, Rule> = &self.checked.rules;
        let in_any_case = |rule: &Rule| {
            rule.is_unbroken
                && rule.name.replace('-', "_").eq_ignore_ascii_case(&name.replace('-', "_"))
        };
        let exact: Option<(RuleId, &Rule)> =
            rules.iter().find(|(_, rule): &(RuleId, &Rule)| rule.name == name);
        exact
            .or_else(|| rules.iter().find(|(_, rule): &(RuleId, &Rule)| in_any_case(rule)))
            .ok_or_else(|| {
                let advice: String =
                    match nearest(name, rules.values().map(|rule: &Rule| rule.name.as_str())) {
                        Some(near) => format!("; did you mean `{near}`?"),
                        None => String::new(),
                    };
                Error::plain(format!("the grammar has no rule named `{name}`{advice}"))
            })
    }

    /// The tables for parsing from the rule `start`, or from the first entry point.
    #[doc(hidden)]
    pub fn compile(&self, start: Option<&str>) -> Result<Compiled, Error> {
        let entry: RuleId = self.start_rule(start)?;
        backend::compile(&self.checked, &[entry]).map_err(|limit: Diagnostic| self.error(&[limit]))
    }

    /// The Rust source of the grammar's parsers, for inclusion in a module.
    #[doc(hidden)]
    pub fn to_rust(&self) -> Result<String, Error> {
        let items: TokenStream =
            self.emit().map_err(|mistakes: Vec<Diagnostic>| self.error(&mistakes))?;
        let version: &str = env!("CARGO_PKG_VERSION");
        Ok(format!("// @generated by marpa-build {version}. Edit the grammar instead.\n{items}\n"))
    }

    /// The items that go inside the user's module.
    pub(crate) fn emit(&self) -> Result<TokenStream, Vec<Diagnostic>> {
        backend::emit(&self.checked, &|place| self.sources.span(place))
    }

    /// Renders diagnostics about this grammar.
    pub(crate) fn error(&self, diagnostics: &[Diagnostic]) -> Error {
        Error::new(&self.sources, diagnostics)
    }
}
