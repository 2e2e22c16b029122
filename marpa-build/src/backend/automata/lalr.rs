//! The LALR(1) automaton, with lookaheads after DeRemer and Pennello, "Efficient Computation of
//! LALR(1) Look-Ahead Sets" (1982). No rule is empty, so their `reads` relation is not needed.

use std::collections::HashMap;

use marpa_runtime::__private::{
    DottedId, FrozenItem, LrStateId, PackedAction, RuleId, StateId, SymbolId,
};

use super::predict::{Moves, Predictor, moves_of_kernel, moves_of_start};
use super::{Qdfa, target};
use crate::backend::bits::Bits;
use crate::backend::chaf::Chaf;
use crate::backend::graph::{self, Edges};
use crate::backend::limits;
use crate::ids::{Id, IdVec};

/// The first states are the start states, one for each entry point.
pub struct Lalr {
    pub states: IdVec<LrStateId, LrState>,
}

#[derive(Default)]
pub struct LrState {
    pub kernel: Vec<DottedId>,
    /// The same as items of the QDFA.
    pub items: Vec<FrozenItem>,
    /// Sorted by symbol.
    pub transitions: Vec<(SymbolId, LrStateId)>,
    /// Each finished rule but the start rule, with the tokens that may follow it.
    pub reductions: Vec<(RuleId, Bits)>,
    pub accepts: bool,
}

impl Lalr {
    /// `None` past a limit.
    pub fn new(chaf: &Chaf, qdfa: &Qdfa) -> Option<Self> {
        if chaf.rules.len() > PackedAction::CAPACITY {
            return None;
        }
        let mut lalr: Self = Self::without_lookaheads(chaf, qdfa)?;
        lalr.add_lookaheads(chaf)?;
        Some(lalr)
    }

    pub fn goto(&self, state: LrStateId, symbol: SymbolId) -> LrStateId {
        target(&self.states[state].transitions, symbol).expect("a predicted rule can be followed")
    }

    fn without_lookaheads(chaf: &Chaf, qdfa: &Qdfa) -> Option<Self> {
        let start = |(index, start): (usize, &crate::backend::chaf::Start)| LrState {
            items: vec![FrozenItem { state: StateId::new(index), depth: 0 }],
            accepts: start.empty_rule.is_some(),
            ..LrState::default()
        };
        let mut states: IdVec<LrStateId, LrState> =
            chaf.starts.iter().enumerate().map(start).collect();
        let mut known: HashMap<Vec<DottedId>, LrStateId> = HashMap::new();
        let mut predictor = Predictor::new(chaf);
        let (mut next, mut items): (usize, usize) = (0, 0);
        while next < states.len() {
            let id = LrStateId::new(next);
            let mut moves: Moves = match chaf.starts.get(next) {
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
                let successor: LrStateId = *known.entry(kernel).or_insert_with_key(|kernel| {
                    states.push(LrState::new(
                        chaf,
                        kernel.clone(),
                        step_items(qdfa, &states[id].items, symbol),
                    ))
                });
                states[id].transitions.push((symbol, successor));
            }
            next += 1;
        }
        Some(Self { states })
    }

    fn add_lookaheads(&mut self, chaf: &Chaf) -> Option<()> {
        // The nodes are the states' reductions, and then the transitions on nonterminals. Each set
        // starts with the tokens that the transition's target takes.
        let mut sets: Vec<Bits> = Vec::new();
        let first_reduction: IdVec<LrStateId, usize> = self.states.map(|state| {
            sets.extend(state.reductions.iter().map(|(_, lookahead)| lookahead.clone()));
            sets.len() - state.reductions.len()
        });
        let taken: IdVec<LrStateId, Bits> = self.states.map(|state| state.taken_tokens(chaf));
        let nodes: IdVec<LrStateId, Vec<(SymbolId, usize)>> = self.states.map(|state| {
            let gotos = state.transitions.iter().filter(|(symbol, _)| !chaf.bnf.is_token(*symbol));
            let node = |&(symbol, target): &(SymbolId, LrStateId)| {
                sets.push(taken[target].clone());
                (symbol, sets.len() - 1)
            };
            gotos.map(node).collect()
        });
        let mut edges: Edges = vec![Vec::new(); sets.len()];
        let mut steps_left: usize = limits::LALR_STEPS;
        for (origin, gotos) in nodes.iter() {
            for &(lhs, node) in gotos {
                for &rule in &chaf.rules_of[lhs] {
                    let (mut state, mut dotted) = (origin, chaf.first_dotted[rule]);
                    while chaf.dotted[dotted].after.is_some() {
                        state = self.goto(state, chaf.dotted[dotted].before);
                        dotted.0 += 1;
                    }
                    steps_left = steps_left
                        .checked_sub((dotted.0 - chaf.first_dotted[rule].0) as usize + 1)?;
                    let last: SymbolId = chaf.dotted[dotted].before;
                    target(&nodes[state], last)
                        .into_iter()
                        .for_each(|inner| edges[inner].push(node));
                    let end: LrStateId = self.goto(state, last);
                    let place: usize =
                        self.states[end].reductions.partition_point(|(other, _)| *other < rule);
                    edges[first_reduction[end] + place].push(node);
                }
            }
        }
        graph::gather(&mut sets, &edges);
        let mut sets = sets.into_iter();
        for id in self.states.ids() {
            self.states[id]
                .reductions
                .iter_mut()
                .zip(&mut sets)
                .for_each(|((_, lookahead), set)| *lookahead = set);
        }
        Some(())
    }
}

impl LrState {
    fn new(chaf: &Chaf, kernel: Vec<DottedId>, items: Vec<FrozenItem>) -> Self {
        let finished = kernel
            .iter()
            .map(|&dotted| chaf.dotted[dotted])
            .filter(|dotted| dotted.after.is_none());
        let (starts, rules): (Vec<RuleId>, Vec<RuleId>) =
            finished.map(|dotted| dotted.rule).partition(|&rule| chaf.is_start(rule));
        let reductions =
            rules.into_iter().map(|rule| (rule, Bits::new(chaf.bnf.token_count()))).collect();
        Self { kernel, items, transitions: Vec::new(), reductions, accepts: !starts.is_empty() }
    }

    /// The tokens that it shifts, and the end of input if it accepts.
    fn taken_tokens(&self, chaf: &Chaf) -> Bits {
        let shifted =
            self.transitions.iter().map(|&(symbol, _)| symbol).filter(|&it| chaf.bnf.is_token(it));
        let taken = shifted.chain(self.accepts.then(|| chaf.bnf.end_of_input()));
        Bits::of(chaf.bnf.token_count(), taken.map(Id::index))
    }
}

/// The Earley set that `items` become over `symbol`.
fn step_items(qdfa: &Qdfa, items: &[FrozenItem], symbol: SymbolId) -> Vec<FrozenItem> {
    let mut stepped: Vec<(u32, StateId)> = Vec::new();
    for item in items {
        let [own, predicted] = qdfa.step(item.state, symbol);
        stepped.extend(own.map(|state| (item.depth + 1, state)));
        stepped.extend(predicted.map(|state| (1, state)));
    }
    stepped.sort_unstable();
    stepped.dedup();
    stepped.into_iter().map(|(depth, state)| FrozenItem { state, depth }).collect()
}
