//! Finding cycles and right recursion.
//!
//! A symbol is in a cycle if it can derive just itself, as with `a → b` and `b → a`. Such a grammar
//! runs on the chart alone. A rule is right-recursive if its last symbol can end in the rule's own
//! left-hand side, as in `list → "x" list`. The chart uses Leo's optimization only for those rules.

use marpa_runtime::__private::{RuleId, SymbolId};

use super::Chaf;
use super::rule::Rule;
use crate::util::IdVec;
use crate::util::graph::{self, CycleId};

pub struct Recursion {
    /// For each symbol that can derive itself and nothing else, its cycle.
    unit_cycles: IdVec<SymbolId, Option<CycleId>>,
    /// For each symbol that can derive a sequence that ends in that same symbol, its cycle.
    right_cycles: IdVec<SymbolId, Option<CycleId>>,
}

impl Recursion {
    pub fn new(chaf: &Chaf) -> Self {
        let only = |rule: &Rule| rule.rhs().next().filter(|_| rule.rhs().nth(1).is_none());
        Self {
            unit_cycles: graph::cycles(&chaf.edges_to(only)),
            right_cycles: graph::cycles(&chaf.edges_to(|rule| rule.rhs().next_back())),
        }
    }

    pub fn has_cycles(&self) -> bool {
        self.unit_cycles.values().any(Option::is_some)
    }

    /// Whether `symbol` can derive just itself.
    pub fn is_cyclic(&self, symbol: SymbolId) -> bool {
        self.unit_cycles[symbol].is_some()
    }

    pub fn is_right_recursive(&self, chaf: &Chaf, rule: RuleId) -> bool {
        let rule = &chaf.rules[rule];
        let cycle = self.right_cycles[rule.lhs];
        cycle.is_some()
            && rule.rhs().next_back().is_some_and(|last| self.right_cycles[last] == cycle)
    }
}
