//! What a set of dotted rules predicts, and what it becomes over each symbol.

use std::collections::{BTreeMap, HashMap};

use marpa_runtime::__private::{DottedId, SymbolId};

use crate::lower::chaf::{Chaf, Start};
use crate::util::{Id, IdVec, id};

id! {
    /// A set of predicted rules.
    PredictionId
}

/// For each symbol, the dotted rules that have just passed it.
pub type Moves = BTreeMap<SymbolId, Vec<DottedId>>;

pub struct Prediction {
    /// The nonterminals whose rules are predicted, sorted.
    pub symbols: Vec<SymbolId>,
    pub moves: Moves,
}

pub fn moves_of_kernel(chaf: &Chaf, kernel: &[DottedId]) -> Moves {
    let mut moves = Moves::new();
    for &dotted in kernel {
        if let Some(symbol) = chaf.dotted[dotted].after {
            moves.entry(symbol).or_default().push(DottedId(dotted.0 + 1));
        }
    }
    moves
}

pub fn moves_of_start(chaf: &Chaf, start: &Start) -> Moves {
    start.rule.iter().map(|&rule| (start.entry, vec![chaf.first_dotted[rule]])).collect()
}

pub struct Predictor<'a> {
    chaf: &'a Chaf,
    pub predictions: IdVec<PredictionId, Prediction>,
    /// Keyed both by the symbols awaited and by all that those lead to.
    known: HashMap<Vec<SymbolId>, PredictionId>,
    is_seen: Vec<bool>,
    /// How many rules have been visited.
    pub steps: usize,
}

impl<'a> Predictor<'a> {
    pub fn new(chaf: &'a Chaf) -> Self {
        let is_seen = vec![false; chaf.bnf.symbols.len()];
        Self { chaf, predictions: IdVec::default(), known: HashMap::new(), is_seen, steps: 0 }
    }

    /// What a kernel with these moves predicts.
    pub fn predict(&mut self, moves: &Moves) -> Option<PredictionId> {
        let awaited: Vec<_> =
            moves.keys().copied().filter(|&it| !self.chaf.bnf.is_token(it)).collect();
        if awaited.is_empty() {
            return None;
        }
        if let Some(&known) = self.known.get(&awaited) {
            return Some(known);
        }
        let prediction = self.close(awaited.clone());
        let id = *self
            .known
            .entry(prediction.symbols.clone())
            .or_insert_with(|| self.predictions.push(prediction));
        self.known.insert(awaited, id);
        Some(id)
    }

    fn close(&mut self, mut symbols: Vec<SymbolId>) -> Prediction {
        symbols.iter().for_each(|symbol| self.is_seen[symbol.index()] = true);
        let mut moves = Moves::new();
        let mut next = 0;
        while let Some(&symbol) = symbols.get(next) {
            for &rule in &self.chaf.rules_of[symbol] {
                let dotted = self.chaf.first_dotted[rule];
                let first = self.chaf.dotted[dotted].before;
                moves.entry(first).or_default().push(dotted);
                if !self.chaf.bnf.is_token(first)
                    && !std::mem::replace(&mut self.is_seen[first.index()], true)
                {
                    symbols.push(first);
                }
                self.steps += 1;
            }
            next += 1;
        }
        symbols.iter().for_each(|symbol| self.is_seen[symbol.index()] = false);
        symbols.sort_unstable();
        moves.values_mut().for_each(|kernel| kernel.sort_unstable());
        Prediction { symbols, moves }
    }
}
