//! Reporting the parts of a grammar that need Rust code, which the `marpa` command cannot run.

use super::Grammar;
use crate::resolve::{self, Matcher};
use crate::source::{Diagnostic, Error, Place, Warning};

impl Grammar {
    /// Fails if the grammar has an outside lexer, and so cannot read text without Rust. Warns of
    /// each `#[extend]`, which is ignored without Rust.
    #[doc(hidden)]
    pub fn check_without_rust(&self) -> Result<Vec<Warning>, Error> {
        if self.resolved.outside_token.is_some() {
            return Err(self.error(&[outside_lexer(&self.resolved)]));
        }
        let tokens = self.resolved.tokens.values().map(|token| (&token.extend, token.place));
        let skips = self.resolved.skips.values().map(|skip| (&skip.extend, skip.place));
        let warnings: Vec<_> = tokens
            .chain(skips)
            .filter(|(extend, _)| extend.is_some())
            .map(|(_, place)| extension(place))
            .collect();
        Ok(Warning::all(&self.sources, &warnings))
    }
}

fn outside_lexer(grammar: &resolve::Grammar) -> Diagnostic {
    let token = grammar.tokens.values().find(|it| matches!(it.matcher, Matcher::Outside { .. }));
    let place = token.map_or(grammar.rules[grammar.entries[0]].place, |token| token.place);
    let message = "the grammar takes its tokens from an outside lexer, \
                         and the `marpa` command cannot call Rust";
    Diagnostic::error(place, message)
        .help("parse from Rust; `marpa compile` and `marpa show symbols|rules|qdfa` still work")
}

fn extension(place: Place) -> Diagnostic {
    Diagnostic::warning(place, "the `marpa` command cannot call Rust, so `#[extend]` is ignored")
        .help("here the pattern matches only the opening")
}
