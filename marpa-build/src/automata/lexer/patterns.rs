//! Everything that the lexer matches, under the numbers that the runtime uses.

use marpa_runtime::__private::PatternId;
use proc_macro2::TokenStream;

use super::automaton::Automaton;
use crate::limits;
use crate::lower::bnf::Bnf;
use crate::resolve::{Grammar, Matcher};
use crate::source::{Diagnostic, Place};
use crate::util::IdVec;

/// The patterns are numbered with the terminals first, then the end of input, and then the skips.
#[derive(Default)]
pub struct Patterns {
    pub automata: IdVec<PatternId, Automaton>,
    pub places: IdVec<PatternId, Option<Place>>,
    /// For each pattern, its position in `extensions` counted from 1, or 0 if it has no
    /// `#[extend]`.
    pub extension_numbers: IdVec<PatternId, u32>,
    /// The paths given to `#[extend]`.
    pub extensions: Vec<TokenStream>,
}

impl Patterns {
    pub fn new(grammar: &Grammar, bnf: &Bnf) -> Result<Self, Diagnostic> {
        let mut patterns = Self::default();
        for terminal in bnf.terminals.values() {
            let token = &grammar.tokens[terminal.token];
            let automaton = match &token.matcher {
                _ if !terminal.is_lexed => Some(Automaton::default()),
                Matcher::Literal { text, any_case: false } => Some(Automaton::of_literal(text)),
                other => match other.pattern() {
                    Some(pattern) => Automaton::of_pattern(&pattern),
                    None => Some(Automaton::default()),
                },
            };
            patterns.add(
                automaton.ok_or_else(|| too_large(token.place))?,
                Some(token.place),
                &token.extend,
            );
        }
        patterns.add(Automaton::default(), None, &None);
        for skip in grammar.skips.values() {
            let automaton =
                Automaton::of_pattern(&skip.pattern).ok_or_else(|| too_large(skip.place))?;
            patterns.add(automaton, Some(skip.place), &skip.extend);
        }
        Ok(patterns)
    }

    fn add(&mut self, automaton: Automaton, place: Option<Place>, extend: &Option<TokenStream>) {
        self.automata.push(automaton);
        self.places.push(place);
        self.extensions.extend(extend.clone());
        self.extension_numbers.push(if extend.is_some() {
            self.extensions.len() as u32
        } else {
            0
        });
    }
}

/// The error for a lexer that passes one of its limits.
pub fn too_large(place: Place) -> Diagnostic {
    let (mebibytes, states) = (limits::PATTERN_BYTES >> 20, limits::LEXER_STATES);
    let threads = limits::LEXER_THREADS;
    let message = format!(
        "the lexer passes its limit of {mebibytes} MiB for one pattern, {states} states in all, \
         or {threads} patterns alive in them"
    );
    Diagnostic::limit(place, message).help("use smaller counts, or write this pattern as a rule")
}
