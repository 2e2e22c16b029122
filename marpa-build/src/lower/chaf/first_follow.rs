//! x

use marpa_runtime::__private::SymbolId;

use super::Chaf;
use crate::util::graph;
use crate::util::{BitSet, IdVec};

impl Chaf {
    /// For each symbol, the classes of token that can start it and those that can follow it.
    /// `first` starts with the classes that each token is in, and no others.
    pub fn first_and_follow(
        &self,
        mut first: IdVec<SymbolId, BitSet>,
        class_count: usize,
    ) -> [IdVec<SymbolId, BitSet>; 2] {
        let mut follow = first.map(|_| BitSet::new(class_count));
        graph::union_reachable(&mut first, &self.edges_to(|rule| rule.rhs().next()));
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
        graph::union_reachable(&mut follow, &ends);
        [first, follow]
    }
}
