//! Cycles, right recursion, and which tokens can start and follow a symbol.

use marpa_runtime::__private::{RuleId, SymbolId};

use super::{Chaf, Rule};
use crate::backend::bits::Bits;
use crate::backend::graph::{self, Edges};
use crate::ids::Id;

pub struct Facts {
    /// For each symbol that can derive itself and nothing else, the number of its cycle.
    unit_cycles: Vec<Option<usize>>,
    right_cycles: Vec<Option<usize>>,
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
        self.unit_cycles.iter().any(Option::is_some)
    }

    pub fn is_cyclic(&self, symbol: SymbolId) -> bool {
        self.unit_cycles[symbol.index()].is_some()
    }

    pub fn is_right_recursive(&self, chaf: &Chaf, rule: RuleId) -> bool {
        let rule: &Rule = &chaf.rules[rule];
        let cycle: Option<usize> = self.right_cycles[rule.lhs.index()];
        cycle.is_some()
            && rule.rhs().next_back().is_some_and(|last| self.right_cycles[last.index()] == cycle)
    }
}

/// An edge from the left-hand side of each rule to the symbol that `pick` gives.
fn edges(chaf: &Chaf, pick: impl Fn(&Rule) -> Option<SymbolId>) -> Edges {
    let mut edges: Edges = vec![Vec::new(); chaf.bnf.symbols.len()];
    chaf.rules.values().for_each(|rule| edges[rule.lhs.index()].extend(pick(rule).map(Id::index)));
    edges
}

impl Chaf {
    /// For each symbol, the classes of token that can start it and those that can follow it.
    /// `classes_of` has the classes that each token is in.
    pub fn first_and_follow(
        &self,
        classes_of: &[Bits],
        class_count: usize,
    ) -> (Vec<Bits>, Vec<Bits>) {
        let mut follow: Vec<Bits> = vec![Bits::new(class_count); self.bnf.symbols.len()];
        let mut first: Vec<Bits> = [classes_of, &follow[classes_of.len()..]].concat();
        graph::gather(&mut first, &edges(self, |rule| rule.rhs().next()));
        let mut ends: Edges = vec![Vec::new(); follow.len()];
        for dotted in self.dotted.values() {
            match dotted.after {
                Some(after) => {
                    follow[dotted.before.index()].insert_all(&first[after.index()]);
                }
                None => ends[dotted.before.index()].push(self.rules[dotted.rule].lhs.index()),
            }
        }
        for &start in &self.bnf.starts {
            follow[self.bnf.productions[start].lhs.index()]
                .insert_all(&first[self.bnf.end_of_input().index()]);
        }
        graph::gather(&mut follow, &ends);
        (first, follow)
    }
}
