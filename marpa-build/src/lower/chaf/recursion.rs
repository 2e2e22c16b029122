//! Finding cycles and right recursion.
//!
//! A symbol is in a cycle if it can derive just itself, as with `a → b` and `b → a`. Such a grammar
//! runs on the chart alone. A rule is right-recursive if its last symbol can end in the rule's own
//! left-hand side, as in `list → "x" list`. The chart uses Leo's optimization only for those rules.
//!
//! With precedence, a rule can hold itself without a cycle. In `e = "x" || #[nonassoc] e "!"?` the
//! input `x` is `(e "x")` by a level change, and `(e (e "x"))` by the second alternative. Both have
//! the tighter `e`, so the stack would reduce it and forget which alternative it was. The choice
//! between the two readings needs that, so such a grammar runs on the chart alone too.

use marpa_runtime::__private::{RuleId, SymbolId};

use super::Chaf;
use super::rule::Rule;
use crate::lower::bnf::Role;
use crate::util::IdVec;
use crate::util::graph::{self, CycleId};

pub struct Recursion {
    /// For each symbol that can derive itself and nothing else, its cycle.
    unit_cycles: IdVec<SymbolId, Option<CycleId>>,
    /// For each symbol that can derive a sequence that ends in that same symbol, its cycle.
    right_cycles: IdVec<SymbolId, Option<CycleId>>,
    /// Whether some rule can hold itself over one span, be that on another precedence level.
    pub has_rule_in_itself: bool,
}

impl Recursion {
    pub fn new(chaf: &Chaf) -> Self {
        Self {
            unit_cycles: graph::cycles(&chaf.edges_to(only_symbol)),
            right_cycles: graph::cycles(&chaf.edges_to(|rule| rule.rhs().next_back())),
            has_rule_in_itself: has_rule_in_itself(chaf),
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

fn only_symbol(rule: &Rule) -> Option<SymbolId> {
    rule.rhs().next().filter(|_| rule.rhs().nth(1).is_none())
}

fn has_rule_in_itself(chaf: &Chaf) -> bool {
    let units = chaf.rules.iter().filter_map(|(id, rule)| Some((id, rule.lhs, only_symbol(rule)?)));
    let (level_changes, others): (Vec<_>, Vec<_>) =
        units.partition(|&(id, ..)| chaf.production(id).role == Role::LevelChange);
    // With edges in both directions, the levels of a rule count as one symbol.
    let mut edges = chaf.edges_to(only_symbol);
    level_changes.into_iter().for_each(|(_, looser, tighter)| edges[tighter].push(looser));
    let cycles = graph::cycles(&edges);
    others
        .into_iter()
        .any(|(_, outer, inner)| cycles[outer].is_some() && cycles[outer] == cycles[inner])
}
