//! The split LR(0) automaton of Aycock and Horspool ("Practical Earley Parsing", section 7), which
//! Kegler calls a QDFA. A state is either a kernel or the predictions that a kernel implies.

use std::collections::HashMap;

use marpa_runtime::__private::{DottedId, StateId, SymbolId};

use super::predict::{Moves, PredictionId, Predictor, moves_of_kernel, moves_of_start};
use crate::limits;
use crate::lower::chaf::Chaf;
use crate::source::{Budget, Diagnostic};
use crate::util::{Id, IdVec, lookup};

/// Sorted by symbol.
type Transitions = Vec<(SymbolId, StateId)>;

/// The first kernels are the start states, one for each entry point.
#[derive(Default)]
pub struct Qdfa {
    pub kernels: IdVec<StateId, Kernel>,
    pub predictions: IdVec<PredictionId, PredictedState>,
}

#[derive(Default)]
pub struct Kernel {
    /// Empty in a start state, whose one rule has its dot at the front.
    pub dotted: Vec<DottedId>,
    pub transitions: Transitions,
    pub prediction: Option<PredictionId>,
}

pub struct PredictedState {
    /// It has every rule of these symbols.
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

    pub fn predicted_transitions(&self, kernel: StateId) -> &[(SymbolId, StateId)] {
        self.kernels[kernel].prediction.map_or(&[], |id| &self.predictions[id].transitions)
    }

    /// What `kernel` itself, and what its predictions, become over `symbol`.
    pub fn step(&self, kernel: StateId, symbol: SymbolId) -> [Option<StateId>; 2] {
        [
            lookup(&self.kernels[kernel].transitions, symbol),
            lookup(self.predicted_transitions(kernel), symbol),
        ]
    }
}
