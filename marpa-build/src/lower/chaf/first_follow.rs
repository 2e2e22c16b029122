//! The FIRST and FOLLOW sets, over classes of tokens. The chart uses them to leave out the items
//! that cannot go on with the next token.

use marpa_runtime::__private::{BYTE_ORDER_MARK, SymbolId};

use super::Chaf;
use crate::resolve::{Grammar, Matcher};
use crate::util::graph;
use crate::util::{BitSet, IdVec};

impl Chaf {
    /// For each symbol, whether it can start with a literal that starts with the byte-order mark.
    pub fn may_begin_with_mark(&self, grammar: &Grammar) -> IdVec<SymbolId, bool> {
        let marks = self.bnf.terminals.iter().filter(|(_, terminal)| {
            let matcher = &grammar.tokens[terminal.token].matcher;
            matches!(matcher, Matcher::Literal { text, .. } if text.starts_with(BYTE_ORDER_MARK))
        });
        let users = graph::reversed(&self.edges_to(|rule| rule.rhs().next()));
        graph::reachable(&users, marks.map(|(id, _)| id))
    }

    /// For each symbol, the classes of token that can start it, and those that can follow it.
    ///
    /// On entry, `first` holds the classes that each token is in, and is empty for other symbols.
    pub fn first_and_follow(
        &self,
        mut first: IdVec<SymbolId, BitSet>,
        class_count: usize,
    ) -> [IdVec<SymbolId, BitSet>; 2] {
        let mut follow = first.map(|_| BitSet::new(class_count));
        graph::union_reachable(&mut first, &self.edges_to(|rule| rule.rhs().next()));
        // An edge leads from the last symbol of each rule to its left-hand side, whose followers it
        // inherits.
        let mut ends = follow.map(|_| Vec::new());
        for dotted in self.dotted.values() {
            match dotted.after {
                Some(after) => {
                    follow[dotted.before].insert_all(&first[after]);
                }
                None => ends[dotted.before].push(self.rules[dotted.rule].lhs),
            }
        }
        for rule in self.starts.iter().filter_map(|start| start.rule) {
            follow[self.rules[rule].lhs].insert_all(&first[self.bnf.end_of_input()]);
        }
        graph::union_reachable(&mut follow, &ends);
        [first, follow]
    }
}
