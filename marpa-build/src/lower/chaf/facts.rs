//! Cycles, right recursion, and which tokens can start and follow a symbol.

use marpa_runtime::__private::{RuleId, SymbolId};

use super::Chaf;
use super::rule::Rule;
use crate::util::graph::{self, CycleId, Edges};
use crate::util::{Bits, IdVec};

pub struct Facts {
    /// For each symbol that can derive itself and nothing else, its cycle.
    unit_cycles: IdVec<SymbolId, Option<CycleId>>,
    /// For each symbol that can end in itself, its cycle.
    right_cycles: IdVec<SymbolId, Option<CycleId>>,
}

impl Facts {
    pub fn new(chaf: &Chaf) -> Self {
        let only = |rule: &Rule| rule.rhs().next().filter(|_| rule.rhs().nth(1).is_none());
        Self {
            unit_cycles: graph::cycles(&edges(chaf, only)),
            right_cycles: graph::cycles(&edges(chaf, |rule| rule.rhs().next_back())),
        }
    }

    pub fn has_cycles(&self) -> bool {
        self.unit_cycles.values().any(Option::is_some)
    }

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

/// An edge from the left-hand side of each rule to the symbol that `pick` gives.
fn edges(chaf: &Chaf, pick: impl Fn(&Rule) -> Option<SymbolId>) -> Edges<SymbolId> {
    let mut edges = chaf.bnf.symbols.map(|_| Vec::new());
    chaf.rules.values().for_each(|rule| edges[rule.lhs].extend(pick(rule)));
    edges
}

impl Chaf {
    /// For each symbol, the classes of token that can start it and those that can follow it.
    /// `first` starts with the classes that each token is in, and no others.
    pub fn first_and_follow(
        &self,
        mut first: IdVec<SymbolId, Bits>,
        class_count: usize,
    ) -> [IdVec<SymbolId, Bits>; 2] {
        let mut follow = first.map(|_| Bits::new(class_count));
        graph::gather(&mut first, &edges(self, |rule| rule.rhs().next()));
        let mut ends = follow.map(|_| Vec::new());
        for dotted in self.dotted.values() {
            match dotted.after {
                Some(after) => {
                    follow[dotted.before].insert_all(&first[after]);
                }
                None => ends[dotted.before].push(self.rules[dotted.rule].lhs),
            }
        }
        for &start in &self.bnf.starts {
            follow[self.bnf.productions[start].lhs].insert_all(&first[self.bnf.end_of_input()]);
        }
        graph::gather(&mut follow, &ends);
        [first, follow]
    }
}
