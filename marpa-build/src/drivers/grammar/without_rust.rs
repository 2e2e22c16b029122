//! Reporting the parts of a grammar that need Rust code, which neither the `marpa` command nor
//! a parser made at run time can call.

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
        let warnings: Vec<_> = extended_places(&self.resolved).map(extension).collect();
        Ok(Warning::all(&self.sources, &warnings))
    }

    /// Fails if the grammar has an outside lexer or an `#[extend]`.
    pub(super) fn refuse_rust(&self) -> Result<(), Error> {
        let grammar = &self.resolved;
        let (place, what) = match extended_places(grammar).next() {
            Some(place) => (place, "`#[extend]`"),
            None if grammar.outside_token.is_some() => (outside_place(grammar), "an outside lexer"),
            None => return Ok(()),
        };
        let message =
            format!("{what} needs Rust code, which a parser made at run time cannot call");
        let help = "compile the grammar with the macro or in build.rs";
        Err(self.error(&[Diagnostic::error(place, message).help(help)]))
    }
}

/// The places of the tokens and skips that have `#[extend]`.
fn extended_places(grammar: &resolve::Grammar) -> impl Iterator<Item = Place> {
    let tokens = grammar.tokens.values().map(|token| (&token.extend, token.place));
    let skips = grammar.skips.values().map(|skip| (&skip.extend, skip.place));
    tokens.chain(skips).filter(|(extend, _)| extend.is_some()).map(|(_, place)| place)
}

/// The place of the first token of an outside lexer.
fn outside_place(grammar: &resolve::Grammar) -> Place {
    let token = grammar.tokens.values().find(|it| matches!(it.matcher, Matcher::Outside { .. }));
    token.map_or(grammar.rules[grammar.entries[0]].place, |token| token.place)
}

fn outside_lexer(grammar: &resolve::Grammar) -> Diagnostic {
    let message = "the grammar takes its tokens from an outside lexer, \
                         and the `marpa` command cannot call Rust";
    Diagnostic::error(outside_place(grammar), message)
        .help("parse from Rust; `marpa compile` and `marpa show symbols|rules|qdfa` still work")
}

fn extension(place: Place) -> Diagnostic {
    Diagnostic::warning(place, "the `marpa` command cannot call Rust, so `#[extend]` is ignored")
        .help("here the pattern matches only the opening")
}
