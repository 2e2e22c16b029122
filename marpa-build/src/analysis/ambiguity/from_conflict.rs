//! The search outward from a conflict.
//!
//! Two copies of the LR parser each take one of the conflict's moves, and then read the same words.
//! If their stacks become equal again, what they have read has two derivations. The stacks start as
//! the conflict's state alone, and grow downward only when a reduction needs it, so it does not
//! matter how deep in the grammar the conflict lies. Short inputs are tried first.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap, HashSet};

use marpa_runtime::__private::{LrStateId, SymbolId};

use super::conflicts::{Conflict, Move, Row};
use super::paths::Paths;
use super::tester::Judge;
use crate::analysis::shortest::{ENDLESS, Length, Shortest};
use crate::analysis::vocabulary::{Vocabulary, WordId};
use crate::automata::Lalr;
use crate::lower::chaf::Chaf;
use crate::util::IdVec;

/// No longer input is tried.
const LONGEST_INPUT: Length = 1000;
/// The forks that each conflict may make in the first round. Each round has four times as many.
const FIRST_ROUND: usize = 500;
/// These bound the memory of one search, and the time that a small grammar takes.
const MOST_FORKS: usize = 600_000;
const FORKS_FOR_EACH_STATE: usize = 2000;

/// What one parser has yet to do with the word ahead.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Duty {
    Done,
    AnyMove,
    Only(Move),
}

/// The two parsers. Their stacks have the same bottom state.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Fork {
    stacks: [Vec<LrStateId>; 2],
    duties: [Duty; 2],
    /// `None` at the end of input.
    ahead: Option<WordId>,
}

/// What a fork has read.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Input {
    /// The stack at the conflict, from the top down.
    before: Vec<LrStateId>,
    after: Vec<WordId>,
    /// The tokens above the bottom state.
    length: Length,
}

pub struct Outward<'a> {
    chaf: &'a Chaf,
    lalr: &'a Lalr,
    rows: &'a IdVec<LrStateId, Row>,
    vocabulary: &'a Vocabulary,
    shortest: Shortest,
    paths: Paths<'a>,
    /// The rest is that of one conflict's search. Of equal estimates, the most advanced goes first.
    pending: BinaryHeap<Reverse<(Length, Length, Fork, Input)>>,
    seen: HashSet<Fork>,
    completions: HashMap<Vec<LrStateId>, Length>,
}

impl<'a> Outward<'a> {
    pub fn new(
        chaf: &'a Chaf,
        lalr: &'a Lalr,
        rows: &'a IdVec<LrStateId, Row>,
        vocabulary: &'a Vocabulary,
    ) -> Self {
        let shortest = Shortest::new(chaf, |token| vocabulary.word_of[token].is_some());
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

    /// Gives the conflicts turns, so that a harmless one cannot starve the others.
    pub fn search(&mut self, conflicts: &[Conflict], judge: &mut Judge<'_>) {
        let most = MOST_FORKS.min(FORKS_FOR_EACH_STATE * self.lalr.states.len());
        let mut open: Vec<&Conflict> = conflicts.iter().collect();
        open.sort_by_key(|conflict| self.paths.distance[conflict.state]);
        let mut allowance = FIRST_ROUND;
        while !open.is_empty() && allowance <= most && judge.has_time() {
            // One more round after a find, for a shorter input.
            let is_last = judge.witness_length().is_some();
            open.retain(|conflict| judge.has_time() && self.explore(conflict, allowance, judge));
            allowance = if is_last { usize::MAX } else { allowance * 4 };
        }
    }

    /// Tells whether a larger `allowance` could find more.
    fn explore(&mut self, conflict: &Conflict, allowance: usize, judge: &mut Judge<'_>) -> bool {
        self.pending.clear();
        self.seen.clear();
        self.completions.clear();
        for ahead in self.lookaheads() {
            let tokens: Vec<SymbolId> = self.tokens_of(ahead).collect();
            if conflict.tokens.iter().any(|pair| pair.iter().all(|it| tokens.contains(it))) {
                let stacks = [vec![conflict.state], vec![conflict.state]];
                let input = Input { before: vec![conflict.state], after: Vec::new(), length: 0 };
                self.read(Fork { stacks, duties: conflict.moves.map(Duty::Only), ahead }, input);
            }
        }
        while let Some(Reverse((estimate, _, fork, input))) = self.pending.pop() {
            if estimate >= judge.witness_length().unwrap_or(LONGEST_INPUT) {
                return false;
            }
            if self.seen.len() + self.pending.len() > allowance || !judge.has_time() {
                return true;
            }
            if !self.seen.insert(fork.clone()) {
                continue;
            }
            match fork.duties.iter().position(|&duty| duty != Duty::Done) {
                Some(side) => self.advance(&fork, &input, side),
                None if fork.stacks[0] == fork.stacks[1] => self.submit(&fork, &input, judge),
                None if fork.ahead.is_none() => {}
                None => self.read_every_word(&fork, &input),
            }
        }
        false
    }

    fn lookaheads(&self) -> impl Iterator<Item = Option<WordId>> + use<> {
        self.vocabulary.words.ids().map(Some).chain([None])
    }

    fn tokens_of(&self, ahead: Option<WordId>) -> impl Iterator<Item = SymbolId> + use<'a> {
        let vocabulary = self.vocabulary;
        let tokens = ahead.into_iter().flat_map(move |word| &vocabulary.words[word].tokens);
        tokens.copied().chain(ahead.is_none().then_some(self.chaf.bnf.end_of_input()))
    }

    fn moves(&self, stack: &[LrStateId], ahead: Option<WordId>) -> Vec<Move> {
        let row = &self.rows[stack[stack.len() - 1]];
        self.tokens_of(ahead).filter_map(|token| row.get(&token)).flatten().copied().collect()
    }

    fn read_every_word(&mut self, fork: &Fork, input: &Input) {
        for ahead in self.lookaheads() {
            if fork.stacks.iter().all(|stack| !self.moves(stack, ahead).is_empty()) {
                let stacks = fork.stacks.clone();
                self.read(Fork { stacks, duties: [Duty::AnyMove; 2], ahead }, input.clone());
            }
        }
    }

    fn read(&mut self, fork: Fork, mut input: Input) {
        input.after.extend(fork.ahead);
        input.length += Length::from(fork.ahead.is_some());
        self.add(fork, input);
    }

    fn advance(&mut self, fork: &Fork, input: &Input, side: usize) {
        let moves = match fork.duties[side] {
            Duty::Only(only) => vec![only],
            _ => self.moves(&fork.stacks[side], fork.ahead),
        };
        for chosen in moves {
            let mut next = fork.clone();
            let stack = &mut next.stacks[side];
            next.duties[side] = Duty::Done;
            match chosen {
                Move::Accept => {}
                Move::Shift(target) => stack.push(target),
                Move::Reduce(rule) => {
                    let rule = &self.chaf.rules[rule];
                    let Some(base) = stack.len().checked_sub(rule.rhs().count() + 1) else {
                        next.duties[side] = Duty::Only(chosen);
                        self.deepen(&next, input);
                        continue;
                    };
                    stack.truncate(base + 1);
                    stack.push(self.lalr.goto(stack[base], rule.lhs));
                    if self.moves(stack, fork.ahead).is_empty() {
                        continue;
                    }
                    next.duties[side] = Duty::AnyMove;
                }
            }
            self.add(next, input.clone());
        }
    }

    /// Puts each state that can be there under both stacks.
    fn deepen(&mut self, fork: &Fork, input: &Input) {
        let bottom = fork.stacks[0][0];
        let added = self.shortest.of_all(self.paths.symbol_into(bottom));
        for below in self.paths.predecessors[bottom].clone() {
            let (mut fork, mut input) = (fork.clone(), input.clone());
            fork.stacks.iter_mut().for_each(|stack| stack.insert(0, below));
            input.before.push(below);
            input.length = input.length.saturating_add(added);
            self.add(fork, input);
        }
    }

    fn add(&mut self, fork: Fork, input: Input) {
        let mut rest = 0;
        for (stack, duty) in fork.stacks.iter().zip(fork.duties) {
            let completion = self.completions.get(stack).copied().unwrap_or_else(|| {
                let length = self.paths.completion(stack).map_or(ENDLESS, |it| it.0);
                self.completions.insert(stack.clone(), length);
                length
            });
            // The word ahead has been counted already.
            rest = rest.max(completion.saturating_sub(Length::from(duty != Duty::Done)));
        }
        let before = self.paths.distance[fork.stacks[0][0]];
        let estimate = before.saturating_add(input.length).saturating_add(rest);
        if estimate < LONGEST_INPUT {
            self.pending.push(Reverse((estimate, rest, fork, input)));
        }
    }

    /// Makes a whole input around what has two derivations. Ranks or the lexer may yet settle it.
    fn submit(&self, fork: &Fork, input: &Input, judge: &mut Judge<'_>) {
        let below = self.paths.below(fork.stacks[0][0]);
        let whole = [below.as_slice(), &fork.stacks[0]].concat();
        let Some((0..LONGEST_INPUT, ending)) = self.paths.completion(&whole) else { return };
        let states = below.iter().chain(input.before.iter().rev());
        let opening: Vec<SymbolId> = states.filter_map(|&it| self.paths.symbol_into(it)).collect();
        let [opening, ending] = [opening, ending].map(|symbols| {
            let tokens = self.shortest.tokens(self.chaf, symbols).into_iter();
            tokens.filter_map(|token| self.vocabulary.word_of[token]).collect::<Vec<WordId>>()
        });
        let words = opening.iter().chain(&input.after).chain(&ending);
        let texts: Vec<&str> = words.map(|&it| self.vocabulary.words[it].text.as_str()).collect();
        for separator in &self.vocabulary.separators {
            judge.try_text(&texts.join(separator), texts.len() as Length);
        }
    }
}
