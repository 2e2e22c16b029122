//! The shortest sequence of tokens that each symbol derives.
//!
//! This is the algorithm of Knuth, "A Generalization of Dijkstra's Algorithm" (1977). Symbols are
//! settled in order of length, starting with the tokens. A rule becomes a candidate for its
//! left-hand side once all of its symbols are settled. With `e = e "+" e | "n";`, the second rule
//! settles `e` at 1, and the first then offers 3, too late to matter.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use marpa_runtime::__private::{RuleId, SymbolId};

use crate::lower::chaf::{Chaf, Rule};
use crate::util::IdVec;

/// A number of tokens. Sums saturate at [`INFINITE`].
pub type Length = u32;

/// The length of what derives no text, or only text too long to count.
pub const INFINITE: Length = Length::MAX;

pub struct Shortest {
    /// The fewest tokens that each symbol derives, not counting the empty input.
    pub of_symbol: IdVec<SymbolId, Length>,
    /// The rule that gives each nonterminal that length. Expanding by these rules always ends, even
    /// in a grammar with cycles.
    pub best_rule: IdVec<SymbolId, Option<RuleId>>,
}

impl Shortest {
    /// Finds the lengths, using only the tokens that pass `has_text`.
    pub fn new(chaf: &Chaf, has_text: impl Fn(SymbolId) -> bool) -> Self {
        let symbols = &chaf.bnf.symbols;
        let mut shortest =
            Self { of_symbol: symbols.map(|_| INFINITE), best_rule: symbols.map(|_| None) };
        let mut users = symbols.map(|_| Vec::new());
        for (id, rule) in chaf.rules.iter() {
            rule.rhs().for_each(|symbol| users[symbol].push(id));
        }
        let mut missing = chaf.rules.map(|rule| rule.rhs().count());
        let tokens = chaf.bnf.terminals.ids().filter(|&token| has_text(token));
        let mut pending: BinaryHeap<Reverse<(Length, SymbolId, Option<RuleId>)>> =
            tokens.map(|token| Reverse((1, token, None))).collect();
        while let Some(Reverse((length, symbol, rule))) = pending.pop() {
            if length >= shortest.of_symbol[symbol] {
                continue;
            }
            (shortest.of_symbol[symbol], shortest.best_rule[symbol]) = (length, rule);
            for &user in &users[symbol] {
                missing[user] -= 1;
                if missing[user] == 0 {
                    let rule = &chaf.rules[user];
                    pending.push(Reverse((shortest.of_all(rule.rhs()), rule.lhs, Some(user))));
                }
            }
        }
        shortest
    }

    /// The fewest tokens that `symbols` derive in sequence.
    pub fn of_all(&self, symbols: impl IntoIterator<Item = SymbolId>) -> Length {
        symbols.into_iter().map(|symbol| self.of_symbol[symbol]).fold(0, Length::saturating_add)
    }

    /// How many more tokens `rule` needs than the shortest rule of its left-hand side.
    pub fn extra(&self, rule: &Rule) -> Length {
        self.of_all(rule.rhs()) - self.of_symbol[rule.lhs]
    }

    /// The shortest sequence of tokens that `symbols` derive. The caller must make sure that it is
    /// short enough to build.
    pub fn tokens(&self, chaf: &Chaf, mut symbols: Vec<SymbolId>) -> Vec<SymbolId> {
        let mut tokens = Vec::new();
        symbols.reverse();
        while let Some(symbol) = symbols.pop() {
            match self.best_rule[symbol] {
                Some(rule) => symbols.extend(chaf.rules[rule].rhs().rev()),
                None => tokens.push(symbol),
            }
        }
        tokens
    }
}
