//! Shortest paths through the LALR(1) automaton, measured in tokens: from the start to a state, and
//! from a stack to the end of input.
//!
//! The search from a conflict uses them to estimate lengths, and to complete an ambiguous fragment
//! to a whole input. Both are found by Dijkstra's algorithm.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use marpa_runtime::__private::{DottedId, LrStateId, SymbolId};

use crate::analysis::shortest::{INFINITE, Length, Shortest};
use crate::automata::Lalr;
use crate::lower::chaf::Chaf;
use crate::util::{Id, IdVec};

pub struct Paths<'a> {
    chaf: &'a Chaf,
    lalr: &'a Lalr,
    pub predecessors: IdVec<LrStateId, Vec<LrStateId>>,
    /// The fewest tokens that lead to each state.
    pub distance: IdVec<LrStateId, Length>,
    /// The state before each state on a shortest path to it.
    nearest_predecessor: IdVec<LrStateId, Option<LrStateId>>,
    /// For each dotted rule, the fewest tokens that the symbols after its dot derive.
    rest: IdVec<DottedId, Length>,
}

/// A stack after some reductions: how many of its original states are left, and the state above
/// them.
type Reduced = (usize, LrStateId);

/// How such a stack was reached: the stack before it, and the dotted rule that was finished there.
type Step = Option<(Reduced, DottedId)>;

impl<'a> Paths<'a> {
    pub fn new(chaf: &'a Chaf, lalr: &'a Lalr, shortest: &Shortest) -> Self {
        let mut paths = Self {
            chaf,
            lalr,
            predecessors: lalr.states.map(|_| Vec::new()),
            distance: lalr.states.map(|_| INFINITE),
            nearest_predecessor: lalr.states.map(|_| None),
            rest: chaf.dotted.map(|_| 0),
        };
        for (id, dotted) in chaf.dotted.iter().rev() {
            if let Some(after) = dotted.after {
                let later = paths.rest[DottedId::new(id.index() + 1)];
                paths.rest[id] = later.saturating_add(shortest.of_symbol[after]);
            }
        }
        let starts = (0..chaf.whole_starts().len()).map(LrStateId::new);
        let mut pending: BinaryHeap<_> = starts.map(|start| Reverse((0, start, None))).collect();
        while let Some(Reverse((distance, state, from))) = pending.pop() {
            if distance >= paths.distance[state] {
                continue;
            }
            (paths.distance[state], paths.nearest_predecessor[state]) = (distance, from);
            for &(symbol, target) in &lalr.states[state].transitions {
                paths.predecessors[target].push(state);
                let further = distance.saturating_add(shortest.of_symbol[symbol]);
                pending.push(Reverse((further, target, Some(state))));
            }
        }
        paths
    }

    /// The symbol over which a state is entered. The start state has none.
    pub fn symbol_into(&self, state: LrStateId) -> Option<SymbolId> {
        self.lalr.states[state].kernel.first().map(|&dotted| self.chaf.dotted[dotted].before)
    }

    /// The states of a shortest way to `state`, from the start and without `state` itself.
    pub fn below(&self, state: LrStateId) -> Vec<LrStateId> {
        let back = |&state: &LrStateId| self.nearest_predecessor[state];
        let mut states: Vec<_> = std::iter::successors(back(&state), back).collect();
        states.reverse();
        states
    }

    /// Finds the cheapest way to finish every rule that is begun in `stack`. Returns its number of
    /// tokens, and the symbols that derive them. If the stack lacks its bottom, only the part that
    /// is there is finished.
    pub fn completion(&self, stack: &[LrStateId]) -> Option<(Length, Vec<SymbolId>)> {
        let top = (stack.len() - 1, *stack.last()?);
        let mut steps: BTreeMap<Reduced, Step> = BTreeMap::new();
        // An entry whose stack is `None` has finished. It sorts before other entries of the same
        // length.
        let mut pending = BinaryHeap::from([Reverse((0, Some(top), None))]);
        while let Some(Reverse((length, reduced, step))) = pending.pop() {
            let Some(reduced @ (height, state)) = reduced else {
                let taken = std::iter::successors(step, |(from, _)| steps[from]);
                let taken: Vec<_> = taken.map(|(_, dotted)| dotted).collect();
                let symbols = taken.into_iter().rev().flat_map(|dotted| self.after(dotted));
                return (length < INFINITE).then(|| (length, symbols.collect()));
            };
            if steps.contains_key(&reduced) {
                continue;
            }
            steps.insert(reduced, step);
            for &dotted in &self.lalr.states[state].kernel {
                let rule = self.chaf.dotted[dotted].rule;
                let popped = dotted.index() - self.chaf.first_dotted[rule].index() + 1;
                let base = height.checked_sub(popped).filter(|_| !self.chaf.is_start(rule));
                let lhs = self.chaf.rules[rule].lhs;
                let next = base.map(|base| (base + 1, self.lalr.goto(stack[base], lhs)));
                let length = length.saturating_add(self.rest[dotted]);
                pending.push(Reverse((length, next, Some((reduced, dotted)))));
            }
        }
        None
    }

    /// The symbols after the dot.
    fn after(&self, dotted: DottedId) -> impl Iterator<Item = SymbolId> {
        (dotted.index()..).map_while(|index| self.chaf.dotted[DottedId::new(index)].after)
    }
}
