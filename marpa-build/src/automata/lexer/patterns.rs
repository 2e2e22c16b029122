//! Everything that the lexer matches, under the numbers that the runtime uses.

use marpa_runtime::__private::{PatternId, SkipSetId, SymbolId};
use regex_syntax::hir::Hir;

use super::automaton::Automaton;
use super::letters::Letters;
use crate::limits;
use crate::lower::bnf::Bnf;
use crate::resolve::{Grammar, Matcher, TokenId};
use crate::source::{Diagnostic, Place, RustCode};
use crate::util::{Id, IdVec};

/// The patterns are numbered with the terminals first, then the end of input, and then the skips.
#[derive(Default)]
pub struct Patterns {
    pub automata: IdVec<PatternId, Automaton>,
    pub places: IdVec<PatternId, Option<Place>>,
    /// For each pattern, its position in `extensions` counted from 1, or 0 if it has no
    /// `#[extend]`.
    pub extension_numbers: IdVec<PatternId, u32>,
    /// The paths given to `#[extend]`.
    pub extensions: Vec<RustCode>,
    /// The alphabet of the automata, unless it is that of UTF-8.
    pub letters: Option<Letters>,
    reads_bytes: bool,
}

impl Patterns {
    pub fn new(
        grammar: &Grammar,
        bnf: &Bnf,
        is_used: &IdVec<SymbolId, bool>,
    ) -> Result<Self, Diagnostic> {
        let lexed = grammar
            .tokens
            .ids()
            .filter(|token| bnf.terminals[SymbolId::new(token.index())].is_lexed);
        let all = lexed.filter_map(|token| grammar.tokens[token].matcher.pattern());
        let all: Vec<_> = all.chain(grammar.skips.values().map(|it| it.pattern.clone())).collect();
        let letters = if grammar.reads_bytes { None } else { Letters::new(&all) };
        let mut patterns = Self { letters, reads_bytes: grammar.reads_bytes, ..Self::default() };
        let is_hidden = only_with_other_skips(grammar, bnf, is_used);
        let mut automata = grammar.tokens.map(|_| None);
        for (id, terminal) in bnf.terminals.iter() {
            let token = &grammar.tokens[terminal.token];
            let automaton = match terminal.is_lexed && !is_hidden[id] {
                true => automata[terminal.token]
                    .get_or_insert_with(|| patterns.of_matcher(&token.matcher))
                    .clone(),
                false => Some(Automaton::default()),
            };
            patterns.add(
                automaton.ok_or_else(|| too_large(token.place))?,
                Some(token.place),
                &token.extend,
            );
        }
        patterns.add(Automaton::default(), None, &None);
        for (id, skip) in grammar.skips.iter() {
            let automaton = match bnf.gaps.may_hold(id) {
                true => patterns.of_pattern(&skip.pattern).ok_or_else(|| too_large(skip.place))?,
                false => Automaton::default(),
            };
            patterns.add(automaton, Some(skip.place), &skip.extend);
        }
        Ok(patterns)
    }

    fn of_matcher(&self, matcher: &Matcher) -> Option<Automaton> {
        match matcher {
            Matcher::Literal { text, any_case: false }
                if text.is_ascii() || self.letters.is_none() =>
            {
                Some(Automaton::of_literal(text))
            }
            other => other.pattern().map_or(Some(Automaton::default()), |it| self.of_pattern(&it)),
        }
    }

    fn of_pattern(&self, pattern: &Hir) -> Option<Automaton> {
        match &self.letters {
            Some(letters) => Automaton::over_any_bytes(&letters.translate(pattern)),
            None if self.reads_bytes => Automaton::over_any_bytes(pattern),
            None => Automaton::of_pattern(pattern),
        }
    }

    fn add(&mut self, automaton: Automaton, place: Option<Place>, extend: &Option<RustCode>) {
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

/// The plain terminals of the patterns that only rules with other skips use, such as the text of a
/// string. Messages and recovery look for any plain terminal, and must not find these outside.
fn only_with_other_skips(
    grammar: &Grammar,
    bnf: &Bnf,
    is_used: &IdVec<SymbolId, bool>,
) -> IdVec<SymbolId, bool> {
    let plain = |token: TokenId| SymbolId::new(token.index());
    let mut is_hidden = bnf.terminals.map(|_| false);
    for terminal in bnf.terminals.values().skip(grammar.tokens.len()) {
        let token = &grammar.tokens[terminal.token];
        is_hidden[plain(terminal.token)] = matches!(token.matcher, Matcher::Pattern(_));
    }
    let used =
        bnf.terminals.iter().filter(|&(id, it)| is_used[id] && it.gap.skips == SkipSetId::DEFAULT);
    let looked_at = bnf.gaps.lookaheads.iter().flat_map(|it| &it.tokens).copied();
    used.map(|(_, it)| it.token).chain(looked_at).for_each(|token| is_hidden[plain(token)] = false);
    is_hidden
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
