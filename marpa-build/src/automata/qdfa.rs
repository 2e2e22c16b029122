//! The automaton whose states are the items of the Earley chart.
//!
//! A plain Earley parser has one item for each dotted rule. Aycock and Horspool, "Practical Earley
//! Parsing" (2002), group the dotted rules into LR(0) states, so that one item does the work of
//! many. All the rules of an item share one origin, though, and predicted rules start later than
//! the rules that predict them. So each LR(0) state is split in two: its *kernel*, and the
//! *predictions* that the kernel implies. Kegler calls the result a quasi-deterministic finite
//! automaton (QDFA).
//!
//! For `e = e "+" e | "n";`, `marpa show qdfa` gives six kernels and one state of predictions:
//!
//! ```text
//! S0  e' → · e          on e go to S3, predicts S6
//! S1  e → "n" ·
//! S2  e → e · "+" e     on "+" go to S4
//! S3  e' → e ·
//! S4  e → e "+" · e     on e go to S5, predicts S6
//! S5  e → e "+" e ·
//! S6  e → · e "+" e     on e go to S2
//!     e → · "n"         on "n" go to S1
//! ```
//!
//! No CHAF rule is empty, so unlike the paper's automaton this one never moves a dot over a
//! nullable symbol.

use std::collections::HashMap;

use marpa_runtime::__private::{DottedId, StateId, SymbolId};

use super::predict::{Moves, PredictionId, Predictor, moves_of_kernel, moves_of_start};
use crate::limits;
use crate::lower::chaf::Chaf;
use crate::source::{Budget, Diagnostic};
use crate::util::{Id, IdVec, lookup};

/// The kernel that each symbol leads to, sorted by symbol.
type Transitions = Vec<(SymbolId, StateId)>;

/// The split LR(0) automaton. Its first kernels are the start states, one for each entry point.
#[derive(Default)]
pub struct Qdfa {
    pub kernels: IdVec<StateId, Kernel>,
    pub predictions: IdVec<PredictionId, PredictedState>,
}

#[derive(Default)]
pub struct Kernel {
    /// The dotted rules. A start state lists none, because its one rule has the dot at the front.
    pub dotted: Vec<DottedId>,
    pub transitions: Transitions,
    pub prediction: Option<PredictionId>,
}

pub struct PredictedState {
    /// The nonterminals whose rules are predicted.
    pub symbols: Vec<SymbolId>,
    pub transitions: Transitions,
}

impl Qdfa {
    pub fn new(chaf: &Chaf) -> Result<Self, Diagnostic> {
        let mut qdfa = Self {
            kernels: chaf.starts.iter().map(|_| Kernel::default()).collect(),
            ..Self::default()
        };
        let mut known = HashMap::new();
        let mut predictor = Predictor::new(chaf);
        let mut states = Budget::new(limits::QDFA_STATES, "states in its QDFA");
        let mut items = Budget::new(limits::AUTOMATON_ITEMS, "dotted rules in its QDFA");
        let mut next = 0;
        while next < qdfa.kernels.len() {
            let id = StateId::new(next);
            let dotted = &qdfa.kernels[id].dotted;
            let (moves, place) = match chaf.starts.get(next) {
                Some(start) => (moves_of_start(chaf, start), start.place),
                None => (moves_of_kernel(chaf, dotted), chaf.place(chaf.dotted[dotted[0]].rule)),
            };
            let prediction = predictor.predict(&moves);
            states.spend(1, place)?;
            items.spend(dotted.len() + std::mem::take(&mut predictor.steps), place)?;
            if let Some(new) = prediction.filter(|id| id.index() == qdfa.predictions.len()) {
                let new = &predictor.predictions[new];
                let transitions = qdfa.intern(&new.moves, &mut known);
                qdfa.predictions.push(PredictedState { symbols: new.symbols.clone(), transitions });
            }
            qdfa.kernels[id].transitions = qdfa.intern(&moves, &mut known);
            qdfa.kernels[id].prediction = prediction;
            next += 1;
        }
        Ok(qdfa)
    }

    /// Turns `moves` into transitions, and adds a kernel for each target that is new.
    fn intern(
        &mut self,
        moves: &Moves,
        known: &mut HashMap<Vec<DottedId>, StateId>,
    ) -> Transitions {
        let mut state = |dotted: &Vec<DottedId>| {
            let new = || self.kernels.push(Kernel { dotted: dotted.clone(), ..Kernel::default() });
            *known.entry(dotted.clone()).or_insert_with(new)
        };
        moves.iter().map(|(&symbol, dotted)| (symbol, state(dotted))).collect()
    }

    /// The transitions of the state that `kernel` predicts.
    pub fn predicted_transitions(&self, kernel: StateId) -> &[(SymbolId, StateId)] {
        self.kernels[kernel].prediction.map_or(&[], |id| &self.predictions[id].transitions)
    }

    /// The kernels that `symbol` leads to: first from `kernel` itself, and then from its
    /// predictions.
    pub fn step(&self, kernel: StateId, symbol: SymbolId) -> [Option<StateId>; 2] {
        [
            lookup(&self.kernels[kernel].transitions, symbol),
            lookup(self.predicted_transitions(kernel), symbol),
        ]
    }
}
