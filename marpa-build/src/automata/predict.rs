//! The two steps of an LR(0) construction: moving the dot over a symbol, and predicting rules.
//!
//! If a dot stands before a nonterminal, all the rules of that nonterminal are predicted, and in
//! turn those of each nonterminal that one of them starts with. Many states predict the same rules,
//! so each such set is computed once.

use std::collections::{BTreeMap, HashMap};

use marpa_runtime::__private::{DottedId, SymbolId};

use crate::lower::chaf::{Chaf, Start};
use crate::util::{Id, IdVec, id};

id! {
    /// A set of predicted rules.
    PredictionId
}

/// For each symbol, the dotted rules that result from moving a dot over it.
pub type Moves = BTreeMap<SymbolId, Vec<DottedId>>;

pub struct Prediction {
    /// The nonterminals whose rules are predicted, sorted.
    pub symbols: Vec<SymbolId>,
    /// Where the first symbols of the predicted rules lead.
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

/// The one move of a start state: over the symbol of its entry point.
pub fn moves_of_start(chaf: &Chaf, start: &Start) -> Moves {
    start.rule.iter().map(|&rule| (start.entry, vec![chaf.first_dotted[rule]])).collect()
}

pub struct Predictor<'a> {
    chaf: &'a Chaf,
    pub predictions: IdVec<PredictionId, Prediction>,
    /// Each prediction under two keys: the nonterminals that were asked for, and all those that it
    /// predicts.
    known: HashMap<Vec<SymbolId>, PredictionId>,
    /// Scratch space for [`close`](Self::close), indexed by symbol. It is all false between calls.
    is_seen: Vec<bool>,
    /// How many rules have been visited.
    pub steps: usize,
}

impl<'a> Predictor<'a> {
    pub fn new(chaf: &'a Chaf) -> Self {
        let is_seen = vec![false; chaf.bnf.symbols.len()];
        Self { chaf, predictions: IdVec::default(), known: HashMap::new(), is_seen, steps: 0 }
    }

    /// The rules that a kernel with these moves predicts, or `None` if it awaits only tokens.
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

    /// Predicts the rules of `symbols`, and of every nonterminal that one of those starts with.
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
