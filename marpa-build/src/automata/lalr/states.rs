//! The states of the LALR(1) automaton, which are those of LR(0).
//!
//! At a conflict the chart takes over, and reads the stack's frames as its earlier Earley sets. So
//! each state also records the Earley set that it stands for: a list of QDFA kernels, each with the
//! number of frames back to its origin. For `e = e "+" e | "n";`, the state after `e "+" e` has:
//!
//! ```text
//! e → e "+" e ·      which began 3 frames back
//! e → e · "+" e      which began 1 frame back
//! ```

use std::collections::HashMap;

use marpa_runtime::__private::{
    DottedId, LrItem, LrStateId, PackedAction, RuleId, StateId, SymbolId,
};

use crate::automata::predict::{Predictor, moves_of_kernel, moves_of_start};
use crate::automata::qdfa::Qdfa;
use crate::limits;
use crate::lower::chaf::{Chaf, Start};
use crate::util::{BitSet, Id, IdVec, lookup};

/// The LALR(1) automaton. Its first states are the start states, one for each entry point.
pub struct Lalr {
    pub states: IdVec<LrStateId, LrState>,
}

#[derive(Default)]
pub struct LrState {
    /// The dotted rules, without predictions. A start state lists none.
    pub kernel: Vec<DottedId>,
    /// The Earley set that the state stands for: the same dotted rules, as kernels of the QDFA.
    pub items: Vec<LrItem>,
    /// The shifts and then the gotos, sorted by symbol.
    pub transitions: Vec<(SymbolId, LrStateId)>,
    /// Each finished rule but the start rule, with the tokens that may follow it.
    pub reductions: Vec<(RuleId, BitSet)>,
    /// Whether the input may end in this state.
    pub accepts: bool,
}

impl Lalr {
    /// Whether a table with an action for each state and class of token keeps to its limit.
    pub fn fits(&self, class_count: usize) -> bool {
        self.states.len() * class_count <= limits::LR_CELLS && class_count <= usize::from(u16::MAX)
    }

    /// The state that `symbol` leads to from `state`, which must have such a transition.
    pub fn goto(&self, state: LrStateId, symbol: SymbolId) -> LrStateId {
        lookup(&self.states[state].transitions, symbol).expect("a predicted rule can be followed")
    }

    /// Builds the LR(0) states with empty lookahead sets, or returns `None` if they pass a limit.
    pub(super) fn without_lookaheads(chaf: &Chaf, qdfa: &Qdfa) -> Option<Self> {
        let start = |(index, start): (usize, &Start)| LrState {
            items: vec![LrItem { state: StateId::new(index), depth: 0 }],
            accepts: start.empty_rule.is_some(),
            ..LrState::default()
        };
        let mut states: IdVec<LrStateId, LrState> =
            chaf.whole_starts().iter().enumerate().map(start).collect();
        let mut known = HashMap::new();
        let mut predictor = Predictor::new(chaf);
        let (mut next, mut items) = (0, 0);
        while next < states.len() {
            let id = LrStateId::new(next);
            let mut moves = match chaf.whole_starts().get(next) {
                Some(start) => moves_of_start(chaf, start),
                None => moves_of_kernel(chaf, &states[id].kernel),
            };
            let predicted = predictor
                .predict(&moves)
                .map(|prediction| &predictor.predictions[prediction].moves);
            for (&symbol, dotted) in predicted.into_iter().flatten() {
                moves.entry(symbol).or_default().extend(dotted);
            }
            for (symbol, mut kernel) in moves {
                items += kernel.len();
                if states.len() >= PackedAction::CAPACITY || items > limits::AUTOMATON_ITEMS {
                    return None;
                }
                kernel.sort_unstable();
                let successor = *known.entry(kernel).or_insert_with_key(|kernel| {
                    states.push(LrState::new(
                        chaf,
                        kernel.clone(),
                        step_items(qdfa, &states[id].items, symbol),
                    ))
                });
                states[id].transitions.push((symbol, successor));
            }
            debug_assert!(
                states[id].transitions.is_sorted(),
                "transitions are found by binary search"
            );
            next += 1;
        }
        Some(Self { states })
    }
}

impl LrState {
    fn new(chaf: &Chaf, kernel: Vec<DottedId>, items: Vec<LrItem>) -> Self {
        let finished = kernel
            .iter()
            .map(|&dotted| chaf.dotted[dotted])
            .filter(|dotted| dotted.after.is_none());
        let (starts, rules): (Vec<_>, Vec<_>) =
            finished.map(|dotted| dotted.rule).partition(|&rule| chaf.is_start(rule));
        let reductions: Vec<_> =
            rules.into_iter().map(|rule| (rule, BitSet::new(chaf.bnf.token_count()))).collect();
        Self { kernel, items, transitions: Vec::new(), reductions, accepts: !starts.is_empty() }
    }

    /// The transitions on tokens.
    pub fn shifts(&self, chaf: &Chaf) -> &[(SymbolId, LrStateId)] {
        // Tokens have the lowest numbers.
        &self.transitions[..self.transitions.partition_point(|it| chaf.bnf.is_token(it.0))]
    }

    /// The transitions on nonterminals.
    pub fn gotos(&self, chaf: &Chaf) -> &[(SymbolId, LrStateId)] {
        &self.transitions[self.shifts(chaf).len()..]
    }

    /// The tokens that the state shifts, and the end of input if it accepts.
    pub fn taken_tokens(&self, chaf: &Chaf) -> BitSet {
        let shifted = self.shifts(chaf).iter().map(|&(token, _)| token);
        let taken = shifted.chain(self.accepts.then(|| chaf.bnf.end_of_input()));
        BitSet::of(chaf.bnf.token_count(), taken.map(Id::index))
    }
}

/// The Earley set that follows `items` after reading `symbol`.
fn step_items(qdfa: &Qdfa, items: &[LrItem], symbol: SymbolId) -> Vec<LrItem> {
    let mut stepped = Vec::new();
    for item in items {
        let [own, predicted] = qdfa.step(item.state, symbol);
        stepped.extend(own.map(|state| (item.depth + 1, state)));
        stepped.extend(predicted.map(|state| (1, state)));
    }
    stepped.sort_unstable();
    stepped.dedup();
    stepped.into_iter().map(|(depth, state)| LrItem { state, depth }).collect()
}
