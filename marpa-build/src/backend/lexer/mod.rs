//! The lexer's DFA, and the classes of tokens that tie.

mod first_steps;
mod keywords;
mod pattern;
mod product;
mod texts;

use std::collections::HashMap;

use marpa_runtime::__private::{
    Accept, ClassId, DFA_HEADER, DfaState, PatternId, RunEnds, SKIP_OUTCOME, SymbolId,
};
use proc_macro2::TokenStream;

pub use texts::{Distances, Word};

use super::bits::Bits;
use super::bnf::Bnf;
use super::graph::{self, Edges};
use super::limits;
use super::writer::Writer;
use crate::checked::{Grammar, Matcher};
use crate::diagnostic::{Diagnostic, Place};
use crate::ids::{Id, IdVec};
use keywords::Keywords;
use pattern::Automaton;
use product::{Product, START};

pub struct Lexer {
    /// Each token alone, then the unknown class, which is empty, then the ties.
    pub classes: IdVec<ClassId, Vec<SymbolId>>,
    /// For each class, the patterns that may match where it is the longest, and so win if the
    /// parser cannot take it.
    pub hidden_by: IdVec<ClassId, Bits>,
    pub pattern_count: usize,
    pub skips: Bits,
    /// The paths given to `#[extend]`.
    pub extensions: Vec<TokenStream>,
    product: Product,
    /// The next three have a row for each state.
    accepts: Vec<Vec<Accept>>,
    outcomes: Vec<u32>,
    successors: Edges,
}

/// The patterns are the terminals, the end of input and the skips.
#[derive(Default)]
struct Patterns {
    automata: IdVec<PatternId, Automaton>,
    places: IdVec<PatternId, Option<Place>>,
    extension_numbers: IdVec<PatternId, u32>,
    extensions: Vec<TokenStream>,
}

impl Patterns {
    fn new(grammar: &Grammar, bnf: &Bnf) -> Result<Self, Diagnostic> {
        let mut patterns = Self::default();
        for terminal in bnf.terminals.values() {
            let token = &grammar.tokens[terminal.token];
            let automaton: Option<Automaton> = match &token.matcher {
                Matcher::Literal { text, any_case } => Automaton::of_literal(text, *any_case),
                Matcher::Pattern(pattern) => Automaton::of_pattern(pattern),
                Matcher::Outside { .. } | Matcher::ErrorMarker => Some(Automaton::default()),
            };
            patterns.add(
                automaton.ok_or_else(|| too_large(token.place))?,
                Some(token.place),
                &token.extend,
            );
        }
        patterns.add(Automaton::default(), None, &None);
        for skip in &grammar.skips {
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

fn too_large(place: Place) -> Diagnostic {
    let (mebibytes, states) = (limits::PATTERN_BYTES >> 20, limits::LEXER_STATES);
    let message = format!(
        "the lexer passes its limit of {mebibytes} MiB for one pattern or {states} states in all"
    );
    Diagnostic::limit(place, message).help("use smaller counts, or write this pattern as a rule")
}

impl Lexer {
    pub fn new(grammar: &Grammar, bnf: &Bnf) -> Result<Self, Diagnostic> {
        let patterns = Patterns::new(grammar, bnf)?;
        let product = Product::new(&patterns.automata).map_err(|largest| {
            too_large(patterns.places[largest].unwrap_or(bnf.productions[bnf.starts[0]].place))
        })?;
        let keywords = Keywords::new(grammar, bnf, &product.matches);
        let pattern_count: usize = patterns.automata.len();
        let singles = (0..bnf.token_count()).map(|token| vec![SymbolId::new(token)]);
        let mut lexer = Self {
            classes: singles.chain([Vec::new()]).collect(),
            hidden_by: IdVec::default(),
            pattern_count,
            skips: Bits::of(pattern_count, bnf.token_count()..pattern_count),
            extensions: patterns.extensions,
            accepts: product
                .matches
                .iter()
                .map(|tied| keywords.accepts(tied, &patterns.extension_numbers))
                .collect(),
            outcomes: Vec::new(),
            successors: product.targets.iter().map(|row| distinct_live(row)).collect(),
            product,
        };
        lexer.find_outcomes(bnf);
        lexer.find_hidden(&keywords);
        Ok(lexer)
    }

    /// What the quick scan concludes when the DFA dies after each state.
    fn find_outcomes(&mut self, bnf: &Bnf) {
        let unknown = bnf.token_count() as u32;
        let extended = (0..self.accepts.len())
            .filter(|&state| self.accepts[state].iter().any(|it| it.extension > 0));
        let is_past_opening: Vec<bool> = graph::reachable(&self.successors, extended);
        let has_unbroken: bool = bnf.terminals.values().any(|terminal| terminal.is_unbroken);
        let mut known: HashMap<Vec<SymbolId>, ClassId> =
            self.classes.iter().map(|(id, it)| (it.clone(), id)).collect();
        for (accepts, is_past_opening) in self.accepts.iter().zip(is_past_opening) {
            let matched =
                accepts.iter().filter(|it| !it.is_reserved).map(|it| SymbolId(it.pattern.0));
            let (mut tokens, skips): (Vec<SymbolId>, Vec<SymbolId>) =
                matched.partition(|&it| bnf.is_token(it));
            tokens.dedup();
            self.outcomes.push(match tokens.is_empty() && !skips.is_empty() {
                _ if is_past_opening => unknown,
                true if has_unbroken => unknown,
                true => SKIP_OUTCOME,
                false => {
                    known
                        .entry(tokens)
                        .or_insert_with_key(|tokens| self.classes.push(tokens.clone()))
                        .0
                }
            });
        }
    }

    fn accepted(&self, state: usize, keep: impl Fn(&&Accept) -> bool) -> Bits {
        Bits::of(
            self.pattern_count,
            self.accepts[state].iter().filter(keep).map(|it| it.pattern.index()),
        )
    }

    fn find_hidden(&mut self, keywords: &Keywords<'_>) {
        let states = 0..self.accepts.len();
        let mut families: HashMap<PatternId, Bits> = HashMap::new();
        // A longer match cancels a pattern's shorter one, and a longer word cancels its keywords.
        let cancelled_in = |state: usize| {
            let mut cancelled: Bits = self.accepted(state, |_| true);
            for &Accept { pattern, .. } in &self.accepts[state] {
                let family =
                    || Bits::of(self.pattern_count, keywords.of_word(pattern).map(Id::index));
                cancelled.insert_all(families.entry(pattern).or_insert_with(family));
            }
            cancelled
        };
        let cancelled: Vec<Bits> = states.clone().map(cancelled_in).collect();
        let mut standing: Vec<Bits> =
            states.clone().map(|state| self.accepted(state, |it| !it.is_reserved)).collect();
        // A skip's empty match is ignored.
        let mut pending: Vec<usize> = states.clone().skip(START + 1).rev().collect();
        while let Some(state) = pending.pop() {
            for &next in &self.successors[state] {
                let mut surviving: Bits = standing[state].clone();
                surviving.remove_all(&cancelled[next]);
                if standing[next].insert_all(&surviving) {
                    pending.push(next);
                }
            }
        }
        self.hidden_by = self.classes.map(|_| Bits::new(self.pattern_count));
        for state in states.filter(|&state| self.outcomes[state] != SKIP_OUTCOME) {
            let class = ClassId(self.outcomes[state]);
            standing[state].remove_all(&Bits::of(
                self.pattern_count,
                self.classes[class].iter().map(|it| it.index()),
            ));
            self.hidden_by[class].insert_all(&standing[state]);
        }
    }

    /// For each token, the classes that it is in.
    pub fn classes_of_tokens(&self, bnf: &Bnf) -> Vec<Bits> {
        let mut classes_of: Vec<Bits> = vec![Bits::new(self.classes.len()); bnf.token_count()];
        for (class, tokens) in self.classes.iter() {
            tokens.iter().for_each(|token| classes_of[token.index()].insert(class.index()));
        }
        classes_of
    }

    pub fn write(&self, bnf: &Bnf, overlaps: bool, writer: &mut Writer) {
        let mut reach: Vec<Bits> =
            (0..self.accepts.len()).map(|state| self.accepted(state, |_| true)).collect();
        graph::gather(&mut reach, &self.successors);
        let width: usize = DFA_HEADER + self.product.targets[0].len();
        for (state, row) in self.product.targets.iter().enumerate() {
            let index: usize = if state == 0 { START * width } else { state };
            writer.sections.dfa.extend([self.outcomes[state], index as u32]);
            writer.sections.dfa.extend(row.iter().map(|target| (target * width) as u32));
            let (accepts, reach) =
                (writer.list(self.accepts[state].iter().copied()), writer.bits(&reach[state]));
            writer.sections.dfa_states.push(DfaState { accepts, reach });
        }
        writer.sections.dfa.extend([0; 256]);
        writer.sections.byte_columns = self.product.columns.map(|column| column as u8).to_vec();
        writer.sections.first_steps = match overlaps {
            true => first_steps::never_guessing(&self.outcomes),
            false => first_steps::first_steps(&self.product, &self.outcomes, width),
        };
        let run_ends = |first: u8| first_steps::run_ends(&self.product, first);
        writer.sections.run_ends = (0..=u8::MAX)
            .map(|first| run_ends(first).unwrap_or(RunEnds { one: 0, other: 0 }))
            .collect();
        writer.sections.classes =
            self.classes.values().map(|tokens| writer.list(tokens.iter().copied())).collect();
        let unbroken = bnf
            .terminals
            .iter()
            .filter(|(_, terminal)| terminal.is_unbroken)
            .map(|(id, _)| id.index());
        writer.sections.unbroken_tokens = Bits::of(self.pattern_count, unbroken).words().to_vec();
    }
}

fn distinct_live(targets: &[usize]) -> Vec<usize> {
    let mut live: Vec<usize> = targets.iter().copied().filter(|&target| target != 0).collect();
    live.dedup();
    live.sort_unstable();
    live.dedup();
    live
}
