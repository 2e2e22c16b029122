//! The lexer: one DFA for all tokens and skips, and what the parser needs to know about it.
//!
//! `patterns` and `automaton` build a DFA for each token and skip, `product` combines them, and
//! `keywords` decides what each state accepts. `letters` keeps large classes small. `samples` runs the
//! result backwards, for the
//! analyses.
//!
//! Tokens that match the same text *tie*, and each set of them is a *class*. With `"if"` and
//! `r"[a-z]+"`, the text `if` has the class of both tokens, and `iffy` that of the pattern alone.
//!
//! At run time a *quick scan* takes the longest match among all tokens. If the parser cannot use
//! it, an *exact scan* considers only the tokens that the parser wants. So a long match can *hide*
//! a shorter one that would win then: `">>"` hides `">"`. This module finds those cases for the LR
//! tables.

mod automaton;
mod keywords;
mod letters;
mod modes;
mod patterns;
mod product;

mod samples;

use std::collections::{BTreeSet, HashMap, VecDeque};

use marpa_runtime::__private::{Accept, ClassId, Facts, PatternId, SkipSetId, SymbolId};

pub use automaton::{Automaton, is_lazy};
pub use product::{DEAD, LexerStateId, START};
pub use samples::{Distances, Sample};

use crate::lower::bnf::Bnf;
use crate::lower::chaf::Chaf;
use crate::resolve::{Grammar, LexerMode, SkipId};
use crate::source::{Diagnostic, RustCode};
use crate::util::graph::{self, Edges};
use crate::util::{BitSet, Id, IdVec};
use keywords::Keywords;
use letters::Letters;
use patterns::{Patterns, too_large};
use product::{Product, start_of_mode};

pub struct Lexer {
    /// The tokens of each class. First comes a class for each token alone, then the empty
    /// [`unknown_class`], and then the ties.
    pub classes: IdVec<ClassId, Vec<SymbolId>>,
    /// For each class, the other patterns that may also have matched when it is the longest match.
    /// One of them may win if the parser cannot take the class.
    pub hidden_by: IdVec<ClassId, Vec<PatternId>>,
    pub pattern_count: usize,
    /// The patterns that are skips.
    pub skips: BitSet,
    /// The paths given to `#[extend]`.
    pub extensions: Vec<RustCode>,
    pub product: Product,
    /// The alphabet of the product, unless it is that of UTF-8.
    pub letters: Option<Letters>,
    /// Whether the input is any bytes, and not UTF-8.
    pub reads_bytes: bool,
    /// For each state, the patterns that match there.
    pub accepts: IdVec<LexerStateId, Vec<Accept>>,
    pub outcomes: IdVec<LexerStateId, Outcome>,
    /// The start of each mode. It is empty unless gaps differ.
    pub modes: IdVec<SkipSetId, LexerStateId>,
    /// The outcomes of a scan that started in a mode, if there are modes.
    pub outcomes_in_mode: IdVec<LexerStateId, Outcome>,
    /// For each state, the live states that one byte leads to.
    pub successors: Edges<LexerStateId>,
}

/// What the quick scan has found if the DFA can go no further than a given state.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Outcome {
    Skip,
    Class(ClassId),
}

/// The class that means that the quick scan cannot tell, and the exact scan must decide.
pub fn unknown_class(bnf: &Bnf) -> ClassId {
    ClassId::new(bnf.token_count())
}

impl Lexer {
    pub fn new(grammar: &Grammar, chaf: &Chaf) -> Result<Self, Diagnostic> {
        let (bnf, is_used) = (&chaf.bnf, chaf.used_symbols());
        let patterns = Patterns::new(grammar, bnf, &is_used)?;
        let mut product = Product::new(&patterns.automata, &[]).map_err(|largest| {
            too_large(patterns.places[largest].unwrap_or(bnf.productions[bnf.starts[0]].place))
        })?;
        let keywords = Keywords::new(grammar, bnf, &product.matches);
        let pattern_count = patterns.automata.len();
        let mut modes = IdVec::default();
        if bnf.gaps.differ(grammar) && grammar.lexer == LexerMode::Longest {
            let watched = modes::patterns_of_modes(bnf, &keywords, pattern_count);
            // Modes only save time, so a lexer that has no room for them does without.
            if let Ok(larger) = Product::new(&patterns.automata, &Vec::from_iter(watched.values()))
            {
                product = larger;
                modes = (0..watched.len()).map(start_of_mode).collect();
            }
        }
        let singles = (0..bnf.token_count()).map(|token| vec![SymbolId::new(token)]);
        let mut lexer = Self {
            classes: singles.chain([Vec::new()]).collect(),
            hidden_by: IdVec::default(),
            pattern_count,
            skips: BitSet::of(pattern_count, bnf.token_count()..pattern_count),
            extensions: patterns.extensions,
            letters: patterns.letters,
            reads_bytes: grammar.reads_bytes,
            accepts: product
                .matches
                .map(|tied| keywords.accepts(tied, &patterns.extension_numbers)),
            outcomes: IdVec::default(),
            modes,
            outcomes_in_mode: IdVec::default(),
            successors: product.successors(),
            product,
        };
        lexer.find_outcomes(grammar, bnf, &is_used);
        lexer.find_hidden(bnf, &keywords);
        Ok(lexer)
    }

    /// For each symbol, the classes that it is in. Only a token is in any.
    pub fn classes_of_symbols(&self, bnf: &Bnf) -> IdVec<SymbolId, BitSet> {
        let mut classes_of = bnf.symbols.map(|_| BitSet::new(self.classes.len()));
        for (class, tokens) in self.classes.iter() {
            tokens.iter().for_each(|&token| classes_of[token].insert(class.index()));
        }
        classes_of
    }

    /// For each state, the set of patterns that it accepts, counting only the entries that pass
    /// `keep`.
    pub fn accepted(&self, keep: impl Fn(&Accept) -> bool) -> IdVec<LexerStateId, BitSet> {
        self.accepts.map(|accepts| {
            let kept = accepts.iter().filter(|it| keep(it));
            BitSet::of(self.pattern_count, kept.map(|it| it.pattern.index()))
        })
    }

    /// Each token and skip that match one text, where the skip can then go on and the token cannot.
    pub fn passed_by_skips(&self, bnf: &Bnf) -> BTreeSet<(SymbolId, SkipId)> {
        let matched = self.accepted(|_| true);
        let mut pairs = BTreeSet::new();
        for skip in self.skips.members() {
            let ends = || self.accepts.ids().filter(|&it| it > START && matched[it].contains(skip));
            let tied: BTreeSet<_> = ends().flat_map(|state| self.tokens_in(bnf, state)).collect();
            for token in tied {
                let shared = ends().filter(|&state| matched[state].contains(token.index()));
                let is_later = graph::reachable(&self.successors, shared);
                if ends().any(|state| is_later[state] && !matched[state].contains(token.index())) {
                    pairs.insert((token, SkipId::new(skip - bnf.token_count())));
                }
            }
        }
        pairs
    }

    /// The tokens that match in `state`, except a `#[keywords]` token whose text is reserved there.
    fn tokens_in(&self, bnf: &Bnf, state: LexerStateId) -> Vec<SymbolId> {
        let matched = self.accepts[state].iter().filter(|it| !it.is_reserved);
        let mut tokens: Vec<_> =
            matched.map(|it| SymbolId(it.pattern.0)).filter(|&it| bnf.is_token(it)).collect();
        tokens.dedup();
        tokens
    }

    /// Whether a skip matches in `state`.
    fn ends_skip(&self, state: LexerStateId) -> bool {
        self.accepts[state].iter().any(|it| self.skips.contains(it.pattern.index()))
    }

    /// Whether a pattern with `#[extend]` matches in `state`. Such a pattern matches only the
    /// opening of its token, and the user's function finds the end.
    fn ends_opening(&self, state: LexerStateId) -> bool {
        self.accepts[state].iter().any(|it| it.extension > 0)
    }

    /// Fills in both kinds of outcome, and adds a class for each new set of tokens that tie.
    fn find_outcomes(&mut self, grammar: &Grammar, bnf: &Bnf, is_used: &IdVec<SymbolId, bool>) {
        let unknown = Outcome::Class(unknown_class(bnf));
        let openings = self.accepts.ids().filter(|&state| self.ends_opening(state));
        let is_past_opening = graph::reachable(&self.successors, openings);
        let skips = self.accepts.ids().filter(|&it| it > START && self.ends_skip(it));
        let is_past_skip = graph::reachable(&self.successors, skips);
        // Where the skips depend on the rule, a scan in no mode cannot tell whether one is allowed.
        let skips_vary = bnf.gaps.skip_sets.len() > 1;
        let mut is_taken = grammar.tokens.map(|_| false);
        for (id, terminal) in bnf.terminals.iter() {
            is_taken[terminal.token] |= is_used[id];
        }
        let has_condition = |&token: &SymbolId| bnf.terminals[token].gap.facts != Facts::NONE;
        let mut known: HashMap<Vec<SymbolId>, ClassId> =
            self.classes.iter().map(|(id, it)| (it.clone(), id)).collect();
        for state in self.accepts.ids() {
            let (mut tokens, ends_skip) = (self.tokens_in(bnf, state), self.ends_skip(state));
            // A token that no reachable rule takes must not spoil the guess of another, or of a skip.
            let may_be_wanted = |token: &SymbolId| is_taken[bnf.terminals[*token].token];
            if ends_skip || tokens.iter().any(may_be_wanted) {
                tokens.retain(may_be_wanted);
            }
            let mut outcome_unless = |is_unsure: bool| {
                if is_unsure || is_past_opening[state] {
                    unknown
                } else if tokens.is_empty() && ends_skip {
                    Outcome::Skip
                } else {
                    let new = |tokens: &Vec<SymbolId>| self.classes.push(tokens.clone());
                    Outcome::Class(*known.entry(tokens.clone()).or_insert_with_key(new))
                }
            };
            let is_unsure = skips_vary && is_past_skip[state] || tokens.iter().any(has_condition);
            self.outcomes.push(outcome_unless(is_unsure));
            if self.modes.len() > 0 {
                // A token that hides a skip leaves open where the gap ends, and so its indentation.
                let hides_skip = is_past_skip[state] && !tokens.is_empty();
                self.outcomes_in_mode
                    .push(outcome_unless(hides_skip && grammar.indentation.is_some()));
            }
        }
    }

    /// For each state, the patterns that match the text so far or a prefix of it, and whose match
    /// could still be chosen.
    fn surviving_matches(&self, keywords: &Keywords<'_>) -> IdVec<LexerStateId, BitSet> {
        // A longer match cancels a pattern's shorter one, and a longer word cancels its keywords.
        let keywords_of = keywords.by_word(self.pattern_count);
        let mut cancelled = self.accepted(|_| true);
        for (state, accepts) in self.accepts.iter() {
            for keywords in accepts.iter().filter_map(|it| keywords_of.get(&it.pattern)) {
                cancelled[state].insert_all(keywords);
            }
        }
        let mut surviving = self.accepted(|it| !it.is_reserved);
        // The start state is left out, because a skip's empty match is ignored.
        let mut is_pending: IdVec<LexerStateId, bool> =
            self.accepts.ids().map(|it| it > START).collect();
        // Every keyword leads to the states in the middle of a multi-byte character. A queue,
        // unlike a stack, visits those only after many keywords have reached them.
        let mut pending: VecDeque<_> = self.accepts.ids().filter(|&it| is_pending[it]).collect();
        while let Some(state) = pending.pop_front() {
            is_pending[state] = false;
            for &next in &self.successors[state] {
                let mut carried = surviving[state].clone();
                carried.remove_all(&cancelled[next]);
                if surviving[next].insert_all(&carried)
                    && !std::mem::replace(&mut is_pending[next], true)
                {
                    pending.push_back(next);
                }
            }
        }
        surviving
    }

    /// Fills in `hidden_by`.
    fn find_hidden(&mut self, bnf: &Bnf, keywords: &Keywords<'_>) {
        let mut surviving_in = self.classes.map(|_| BitSet::new(self.pattern_count));
        for (state, surviving) in self.surviving_matches(keywords).iter() {
            if let Outcome::Class(class) = self.outcomes[state] {
                surviving_in[class].insert_all(surviving);
            }
            if self.modes.len() > 0
                && let Outcome::Class(class) = self.outcomes_in_mode[state]
            {
                surviving_in[class].insert_all(surviving);
                // Conditions may leave just one of the tied tokens.
                let tied = self.classes[class].iter().map(|it| it.index());
                let mut shorter = surviving.clone();
                shorter.remove_all(&BitSet::of(self.pattern_count, tied.clone()));
                for token in tied.filter(|_| bnf.gaps.has_conditions) {
                    surviving_in[ClassId::new(token)].insert_all(&shorter);
                }
            }
        }
        for (class, tokens) in self.classes.iter() {
            let hidden = &mut surviving_in[class];
            hidden
                .remove_all(&BitSet::of(self.pattern_count, tokens.iter().copied().map(Id::index)));
            self.hidden_by.push(hidden.members().map(PatternId::new).collect());
        }
    }
}
