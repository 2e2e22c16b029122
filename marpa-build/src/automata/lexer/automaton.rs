//! The DFA over bytes for one literal or pattern.
//!
//! `regex-automata` determinizes a pattern. Its DFA is copied into a simpler form, stripped of the
//! states that cannot lead to a match, and minimized.

use std::collections::{HashMap, HashSet};

use regex_automata::dfa::{Automaton as _, StartKind, dense};
use regex_automata::nfa::thompson::{self, WhichCaptures};
use regex_automata::util::primitives::StateID;
use regex_automata::util::start;
use regex_automata::{Anchored, MatchKind};
use regex_syntax::hir::{Hir, HirKind};
use regex_syntax::utf8::Utf8Sequences;

use crate::limits;
use crate::util::graph;
use crate::util::{Id, IdVec, id};

id! {
    /// A state of one pattern's automaton.
    PatternStateId
}

impl PatternStateId {
    pub const START: Self = Self(0);
}

/// The most rounds of minimization. An automaton that needs more is left as it is.
const MERGING_ROUNDS: usize = 12;

/// A DFA in which every edge leads to a state from which a match can be reached. An automaton with
/// no states matches nothing.
#[derive(Clone, Default)]
pub struct Automaton {
    pub states: IdVec<PatternStateId, State>,
}

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct State {
    pub accepts: bool,
    /// The edges, in the order of their bytes.
    pub edges: Vec<Edge>,
}

/// A transition on any byte from `first` to `last`, inclusive.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Edge {
    pub first: u8,
    pub last: u8,
    pub target: PatternStateId,
}

impl State {
    /// Appends an edge, or widens the last one if it is adjacent and has the same target.
    fn add_edge(&mut self, edge: Edge) {
        match self.edges.last_mut() {
            Some(before) if before.target == edge.target && before.last + 1 == edge.first => {
                before.last = edge.last
            }
            _ => self.edges.push(edge),
        }
    }

    fn step(&self, byte: u8) -> Option<PatternStateId> {
        self.edges
            .iter()
            .find(|edge| edge.first <= byte && byte <= edge.last)
            .map(|edge| edge.target)
    }

    /// A copy of the state with each target mapped by `new`. An edge whose target maps to `None` is
    /// dropped.
    fn retargeted(&self, mut new: impl FnMut(PatternStateId) -> Option<PatternStateId>) -> Self {
        let mut state = Self { accepts: self.accepts, edges: Vec::new() };
        for &edge in &self.edges {
            new(edge.target).into_iter().for_each(|target| state.add_edge(Edge { target, ..edge }));
        }
        state
    }
}

impl Automaton {
    pub fn of_literal(text: &str) -> Self {
        let step = |(index, byte)| State {
            accepts: false,
            edges: vec![Edge { first: byte, last: byte, target: PatternStateId::new(index + 1) }],
        };
        let end = State { accepts: true, edges: Vec::new() };
        Self { states: text.bytes().enumerate().map(step).chain([end]).collect() }
    }

    /// Builds the DFA of a pattern, or returns `None` if that passes [`limits::PATTERN_BYTES`].
    pub fn of_pattern(pattern: &Hir) -> Option<Self> {
        let mut automaton = Self::over_any_bytes(pattern)?;
        automaton.loop_over_whole_characters();
        Some(automaton)
    }

    /// The same for a pattern whose bytes need not be UTF-8.
    pub fn over_any_bytes(pattern: &Hir) -> Option<Self> {
        let limit = Some(limits::PATTERN_BYTES);
        let config =
            thompson::Config::new().which_captures(WhichCaptures::None).nfa_size_limit(limit);
        let nfa = thompson::Compiler::new().configure(config).build_from_hir(pattern).ok()?;
        let kind = if is_lazy(pattern) { MatchKind::LeftmostFirst } else { MatchKind::All };
        let config =
            dense::Config::new().start_kind(StartKind::Anchored).match_kind(kind).accelerate(false);
        let config =
            config.determinize_size_limit(limit).dfa_size_limit(Some(4 * limits::PATTERN_BYTES));
        let dfa = dense::Builder::new().configure(config).build_from_nfa(&nfa).ok()?;
        let start = dfa.start_state(&start::Config::new().anchored(Anchored::Yes)).ok()?;
        Some(Self::copy_of(&dfa, start).without_dead_ends().merged())
    }

    /// Whether the two automata accept the same texts.
    pub fn equals(&self, other: &Self) -> bool {
        let mut pending = vec![[PatternStateId::START; 2]];
        let mut seen = HashSet::new();
        while let Some([own, theirs]) = pending.pop() {
            let (own, theirs) = (&self.states[own], &other.states[theirs]);
            if own.accepts != theirs.accepts {
                return false;
            }
            for byte in 0..=u8::MAX {
                match (own.step(byte), theirs.step(byte)) {
                    (Some(a), Some(b)) => pending.extend(seen.insert([a, b]).then_some([a, b])),
                    (None, None) => {}
                    _ => return false,
                }
            }
        }
        true
    }

    /// Copies the states of `dfa` that `start` reaches.
    fn copy_of(dfa: &dense::DFA<Vec<u32>>, start: StateID) -> Self {
        let classes = dfa.byte_classes();
        let mut runs = Vec::new();
        for byte in 0..=u8::MAX {
            match runs.last_mut() {
                Some((first, last)) if classes.get(*first) == classes.get(byte) => *last = byte,
                _ => runs.push((byte, byte)),
            }
        }
        let mut found = IdVec::from_iter([start]);
        let mut known = HashMap::from([(start, PatternStateId::START)]);
        let mut states: IdVec<PatternStateId, State> = IdVec::default();
        while states.len() < found.len() {
            let id = found[PatternStateId::new(states.len())];
            // `regex-automata` reports a match one step late, so ask what the end of input would
            // give.
            let mut state =
                State { accepts: dfa.is_match_state(dfa.next_eoi_state(id)), edges: Vec::new() };
            for &(first, last) in &runs {
                let next = dfa.next_state(id, first);
                if !dfa.is_dead_state(next) {
                    let target = *known.entry(next).or_insert_with(|| found.push(next));
                    state.add_edge(Edge { first, last, target });
                }
            }
            states.push(state);
        }
        Self { states }
    }

    /// Drops the edges to states from which no match can be reached.
    fn without_dead_ends(self) -> Self {
        let targets = self.states.map(|state| state.edges.iter().map(|edge| edge.target).collect());
        let accepting = self.states.ids().filter(|&state| self.states[state].accepts);
        let is_live = graph::reachable(&graph::reversed(&targets), accepting);
        let live = |target| is_live[target].then_some(target);
        Self { states: self.states.map(|state| state.retargeted(live)) }
    }

    /// Merges equivalent states by Moore's algorithm. A loop such as `[a-z]+` then stays in one
    /// state, which the lexer runs fastest.
    fn merged(self) -> Self {
        let mut group_of = self.states.map(|_| PatternStateId::START);
        for _ in 0..MERGING_ROUNDS {
            let mut groups = HashMap::new();
            let mut states: IdVec<PatternStateId, State> = IdVec::default();
            let regrouped = self.states.map(|state| {
                let signature = state.retargeted(|target| Some(group_of[target]));
                *groups
                    .entry(signature)
                    .or_insert_with_key(|signature| states.push(signature.clone()))
            });
            if regrouped == group_of {
                return Self { states };
            }
            group_of = regrouped;
        }
        self
    }

    /// Where every non-ASCII character leads from a state back to itself, makes that state loop on
    /// each of their bytes. That is safe because the input is valid UTF-8.
    fn loop_over_whole_characters(&mut self) {
        for state in self.states.ids() {
            if self.returns_on_every_character(state) {
                let edges = &mut self.states[state].edges;
                edges.retain(|edge| edge.first.is_ascii());
                edges.push(Edge { first: 0x80, last: 0xFF, target: state });
            }
        }
    }

    fn returns_on_every_character(&self, start: PatternStateId) -> bool {
        Utf8Sequences::new('\u{80}', char::MAX).all(|sequence| {
            let mut states = vec![start];
            for range in sequence.as_slice() {
                let steps = states.iter().flat_map(|&state| {
                    (range.start..=range.end).map(move |byte| self.states[state].step(byte))
                });
                let Some(next) = steps.collect::<Option<Vec<PatternStateId>>>() else {
                    return false;
                };
                states = next;
                states.sort_unstable();
                states.dedup();
            }
            states == [start]
        })
    }
}

/// Whether the pattern has a lazy repetition, such as `.*?`.
pub fn is_lazy(pattern: &Hir) -> bool {
    matches!(pattern.kind(), HirKind::Repetition(repetition) if !repetition.greedy)
        || pattern.kind().subs().iter().any(is_lazy)
}
