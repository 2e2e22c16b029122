//! Searching for an ambiguous input, starting from a conflict of the LR automaton.
//!
//! Two copies of the LR parser each take one of the conflict's moves, and then read the same
//! tokens. If their stacks become equal again, what they have read has two derivations. For
//! `e = e "+" e | "n";`, with the conflict after `e + e` and before `+`:
//!
//! ```text
//!                the parser that reduces    the parser that shifts
//! at the start   e + e                      e + e
//! reads +        e +                        e + e +
//! reads n        e + n                      e + e + n
//! reads the end  e                          e
//! ```
//!
//! The stacks start as the conflict's state alone, and grow downward only when a reduction needs
//! it. So it does not matter how deep in the grammar the conflict lies. The search is best first,
//! by an estimate of the length of the whole input. Isradisaikul and Myers search in a similar way,
//! in "Finding Counterexamples from Parsing Conflicts" (2015).

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap, HashSet};

use marpa_runtime::__private::{LrStateId, SymbolId};

use super::conflicts::{Conflict, Move, Row};
use super::paths::Paths;
use super::tester::Tester;
use crate::analysis::shortest::{INFINITE, Length, Shortest};
use crate::analysis::vocabulary::{SampleId, Vocabulary};
use crate::automata::Lalr;
use crate::lower::chaf::Chaf;
use crate::util::IdVec;

/// The search tries only inputs of fewer tokens than this.
const LONGEST_INPUT: Length = 1000;
/// How many pairs of parsers each conflict may explore in the first round. Each later round allows
/// four times as many.
const FIRST_ROUND: usize = 500;
/// The most pairs of parsers in any round, which bounds the memory.
const MOST_PAIRS: usize = 600_000;
/// The same bound for each state of the automaton, so that a small grammar finishes quickly.
const PAIRS_FOR_EACH_STATE: usize = 2000;

/// What one parser still has to do about the lookahead.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum NextMove {
    /// It has shifted the lookahead, or has accepted.
    Done,
    /// It may make any move that its state has.
    AnyMove,
    /// It must make this move.
    Only(Move),
}

/// A node of the search: the two parsers, whose stacks have the same bottom state.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct ParserPair {
    stacks: [Vec<LrStateId>; 2],
    next_moves: [NextMove; 2],
    /// The lookahead, or `None` at the end of input.
    ahead: Option<SampleId>,
}

/// The part of an input that a pair of parsers has covered.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Input {
    /// The stack at the conflict, from the top down.
    before: Vec<LrStateId>,
    /// What has been read since the conflict.
    after: Vec<SampleId>,
    /// The number of tokens that `before` and `after` stand for.
    length: Length,
}

pub struct ConflictSearch<'a> {
    chaf: &'a Chaf,
    lalr: &'a Lalr,
    rows: &'a IdVec<LrStateId, Row>,
    vocabulary: &'a Vocabulary,
    shortest: Shortest,
    paths: Paths<'a>,
    /// The pairs still to explore for the current conflict. They are ordered by the estimated
    /// length of the whole input, and then by that of its missing end.
    pending: BinaryHeap<Reverse<(Length, Length, ParserPair, Input)>>,
    /// The pairs already explored for the current conflict.
    seen: HashSet<ParserPair>,
    /// A cache of the fewest tokens that finish each stack.
    completions: HashMap<Vec<LrStateId>, Length>,
}

impl<'a> ConflictSearch<'a> {
    pub fn new(
        chaf: &'a Chaf,
        lalr: &'a Lalr,
        rows: &'a IdVec<LrStateId, Row>,
        vocabulary: &'a Vocabulary,
    ) -> Self {
        let shortest = Shortest::new(chaf, |token| vocabulary.is_available[token]);
        let paths = Paths::new(chaf, lalr, &shortest);
        Self {
            chaf,
            lalr,
            rows,
            vocabulary,
            shortest,
            paths,
            pending: BinaryHeap::new(),
            seen: HashSet::new(),
            completions: HashMap::new(),
        }
    }

    /// Explores all conflicts in rounds with a growing budget, so that one that leads to no
    /// ambiguity cannot use up the time of the others.
    pub fn search(&mut self, conflicts: &[Conflict], tester: &mut Tester<'_>) {
        let most = MOST_PAIRS.min(PAIRS_FOR_EACH_STATE * self.lalr.states.len());
        let mut open: Vec<_> = conflicts.iter().collect();
        open.sort_by_key(|conflict| self.paths.distance[conflict.state]);
        let mut budget = FIRST_ROUND;
        while !open.is_empty() && budget <= most && tester.has_time() {
            // After a witness is found there is one more round, which may find a shorter one.
            let is_last = tester.witness_length().is_some();
            open.retain(|conflict| tester.has_time() && self.explore(conflict, budget, tester));
            budget = if is_last { usize::MAX } else { budget * 4 };
        }
    }

    /// Searches from one conflict, through at most `budget` pairs. Tells whether a larger budget
    /// could find more.
    fn explore(&mut self, conflict: &Conflict, budget: usize, tester: &mut Tester<'_>) -> bool {
        self.pending.clear();
        self.seen.clear();
        self.completions.clear();
        for ahead in self.lookaheads() {
            let tokens: Vec<_> = self.tokens_of(ahead).collect();
            if conflict.tokens.iter().any(|pair| pair.iter().all(|it| tokens.contains(it))) {
                let stacks = [vec![conflict.state], vec![conflict.state]];
                let input = Input { before: vec![conflict.state], after: Vec::new(), length: 0 };
                self.read(
                    ParserPair { stacks, next_moves: conflict.moves.map(NextMove::Only), ahead },
                    input,
                );
            }
        }
        while let Some(Reverse((estimate, _, pair, input))) = self.pending.pop() {
            if estimate >= tester.witness_length().unwrap_or(LONGEST_INPUT) {
                return false;
            }
            if self.seen.len() + self.pending.len() > budget || !tester.has_time() {
                return true;
            }
            if !self.seen.insert(pair.clone()) {
                continue;
            }
            match pair.next_moves.iter().position(|&next_move| next_move != NextMove::Done) {
                Some(side) => self.advance(&pair, &input, side),
                None if pair.stacks[0] == pair.stacks[1] => self.submit(&pair, &input, tester),
                None if pair.ahead.is_none() => {}
                None => self.read_every_sample(&pair, &input),
            }
        }
        false
    }

    fn lookaheads(&self) -> impl Iterator<Item = Option<SampleId>> + use<> {
        self.vocabulary.samples.ids().map(Some).chain([None])
    }

    fn tokens_of(&self, ahead: Option<SampleId>) -> impl Iterator<Item = SymbolId> + use<'a> {
        let vocabulary = self.vocabulary;
        let tokens = ahead.into_iter().flat_map(move |sample| &vocabulary.samples[sample].tokens);
        tokens.copied().chain(ahead.is_none().then_some(self.chaf.bnf.end_of_input()))
    }

    fn moves(&self, stack: &[LrStateId], ahead: Option<SampleId>) -> Vec<Move> {
        let row = &self.rows[stack[stack.len() - 1]];
        self.tokens_of(ahead).filter_map(|token| row.get(&token)).flatten().copied().collect()
    }

    /// Continues the pair with each lookahead for which both parsers have a move.
    fn read_every_sample(&mut self, pair: &ParserPair, input: &Input) {
        for ahead in self.lookaheads() {
            if pair.stacks.iter().all(|stack| !self.moves(stack, ahead).is_empty()) {
                let stacks = pair.stacks.clone();
                self.read(
                    ParserPair { stacks, next_moves: [NextMove::AnyMove; 2], ahead },
                    input.clone(),
                );
            }
        }
    }

    /// Adds the pair's new lookahead to the input, and queues the pair.
    fn read(&mut self, pair: ParserPair, mut input: Input) {
        input.after.extend(pair.ahead);
        input.length += Length::from(pair.ahead.is_some());
        self.add(pair, input);
    }

    /// Queues a pair for each move that the parser on `side` may make.
    fn advance(&mut self, pair: &ParserPair, input: &Input, side: usize) {
        let moves = match pair.next_moves[side] {
            NextMove::Only(only) => vec![only],
            _ => self.moves(&pair.stacks[side], pair.ahead),
        };
        for chosen in moves {
            let mut next = pair.clone();
            let stack = &mut next.stacks[side];
            next.next_moves[side] = NextMove::Done;
            match chosen {
                Move::Accept => {}
                Move::Shift(target) => stack.push(target),
                Move::Reduce(rule) => {
                    let rule = &self.chaf.rules[rule];
                    let Some(base) = stack.len().checked_sub(rule.rhs().count() + 1) else {
                        next.next_moves[side] = NextMove::Only(chosen);
                        self.grow_downward(&next, input);
                        continue;
                    };
                    stack.truncate(base + 1);
                    stack.push(self.lalr.goto(stack[base], rule.lhs));
                    if self.moves(stack, pair.ahead).is_empty() {
                        continue;
                    }
                    next.next_moves[side] = NextMove::AnyMove;
                }
            }
            self.add(next, input.clone());
        }
    }

    /// Queues a pair for each state that can lie under the common bottom of the two stacks.
    fn grow_downward(&mut self, pair: &ParserPair, input: &Input) {
        let bottom = pair.stacks[0][0];
        let added = self.shortest.of_all(self.paths.symbol_into(bottom));
        for below in self.paths.predecessors[bottom].clone() {
            let (mut pair, mut input) = (pair.clone(), input.clone());
            pair.stacks.iter_mut().for_each(|stack| stack.insert(0, below));
            input.before.push(below);
            input.length = input.length.saturating_add(added);
            self.add(pair, input);
        }
    }

    /// Queues a pair, with an estimate of the length of the shortest input that it can lead to.
    fn add(&mut self, pair: ParserPair, input: Input) {
        let mut rest = 0;
        for (stack, next_move) in pair.stacks.iter().zip(pair.next_moves) {
            let completion = self.completions.get(stack).copied().unwrap_or_else(|| {
                let length = self.paths.completion(stack).map_or(INFINITE, |it| it.0);
                self.completions.insert(stack.clone(), length);
                length
            });
            // A lookahead that is still to be shifted has been counted in `input.length` already.
            rest = rest.max(completion.saturating_sub(Length::from(next_move != NextMove::Done)));
        }
        let before = self.paths.distance[pair.stacks[0][0]];
        let estimate = before.saturating_add(input.length).saturating_add(rest);
        if estimate < LONGEST_INPUT {
            self.pending.push(Reverse((estimate, rest, pair, input)));
        }
    }

    /// Builds a whole input around the part that has two derivations, and tests it. It may still
    /// prove unambiguous, because ranks or the lexer can rule out a derivation.
    fn submit(&self, pair: &ParserPair, input: &Input, tester: &mut Tester<'_>) {
        let below = self.paths.below(pair.stacks[0][0]);
        let whole = [below.as_slice(), &pair.stacks[0]].concat();
        let Some((0..LONGEST_INPUT, ending)) = self.paths.completion(&whole) else { return };
        let states = below.iter().chain(input.before.iter().rev());
        let opening: Vec<_> = states.filter_map(|&it| self.paths.symbol_into(it)).collect();
        let [opening, ending] = [opening, ending].map(|symbols| {
            let tokens = self.shortest.tokens(self.chaf, symbols).into_iter();
            tokens.filter_map(|token| self.vocabulary.sample_of[token]).collect::<Vec<SampleId>>()
        });
        let samples = opening.iter().chain(&input.after).chain(&ending);
        let texts: Vec<_> = samples.map(|&it| self.vocabulary.samples[it].text.as_str()).collect();
        for separator in &self.vocabulary.separators {
            tester.try_text(&texts.join(separator), texts.len() as Length);
        }
    }
}
