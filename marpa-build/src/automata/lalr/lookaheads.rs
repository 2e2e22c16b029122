//! Finding the tokens that may follow each reduction, after DeRemer and Pennello, "Efficient
//! Computation of LALR(1) Look-Ahead Sets" (1982).
//!
//! The method works on gotos, the transitions on nonterminals. A goto can be followed by any token
//! that its target state shifts. Two relations then spread those tokens:
//!
//! - A goto on the last symbol of a rule *includes* the goto on the rule's left-hand side, from the
//!   state where the rule began. It can be followed by whatever follows that one.
//! - A reduction *looks back* to that same goto, and has its tokens as lookahead.
//!
//! With `s = a "x"; a = "y" b; b = "z";`, the goto on `a` is followed by `"x"`. The goto on `b`
//! includes it, and the reduction of `b → "z"` looks back to the goto on `b`. So its lookahead is
//! `"x"`.
//!
//! Both relations are edges of one graph here. No rule is empty, so the paper's *reads* relation is
//! not needed.

use marpa_runtime::__private::{LrStateId, RuleId, SymbolId};

use super::states::Lalr;
use crate::limits;
use crate::lower::chaf::{Chaf, Dotted};
use crate::util::graph;
use crate::util::{BitSet, IdVec, id, lookup};

id! {
    /// A node of the graph: one reduction or one goto of one state.
    NodeId
}

/// For each state, its nodes, sorted by the rule that is reduced or the symbol of the goto.
type Nodes<Key> = IdVec<LrStateId, Vec<(Key, NodeId)>>;

/// Fills in the lookaheads of every reduction. Returns `None` if that passes
/// [`limits::LALR_STEPS`].
pub fn add(lalr: &mut Lalr, chaf: &Chaf) -> Option<()> {
    let mut sets: IdVec<NodeId, BitSet> = IdVec::default();
    let reductions: Nodes<RuleId> = lalr.states.map(|state| {
        state.reductions.iter().map(|(rule, empty)| (*rule, sets.push(empty.clone()))).collect()
    });
    let taken = lalr.states.map(|state| state.taken_tokens(chaf));
    let gotos: Nodes<SymbolId> = lalr.states.map(|state| {
        state.gotos(chaf).iter().map(|&(lhs, to)| (lhs, sets.push(taken[to].clone()))).collect()
    });
    let mut edges = sets.map(|_| Vec::new());
    let mut steps_left = limits::LALR_STEPS;
    for (origin, nodes) in gotos.iter() {
        for &(lhs, node) in nodes {
            for &rule in &chaf.rules_of[lhs] {
                let (state, last) = before_last_symbol(lalr, chaf, origin, rule, &mut steps_left)?;
                // Add the edge for `includes`, if the last symbol is a nonterminal, and then the
                // one for `lookback`.
                if let Some(inner) = lookup(&gotos[state], last) {
                    edges[inner].push(node);
                }
                let reduction = lookup(&reductions[lalr.goto(state, last)], rule);
                edges[reduction.expect("a rule is reduced where it ends")].push(node);
            }
        }
    }
    graph::union_reachable(&mut sets, &edges);
    for (state, nodes) in reductions.iter() {
        for ((_, lookahead), &(_, node)) in lalr.states[state].reductions.iter_mut().zip(nodes) {
            std::mem::swap(lookahead, &mut sets[node]);
        }
    }
    Some(())
}

/// Follows `rule` from `state`, and gives the state that awaits its last symbol, and that symbol.
fn before_last_symbol(
    lalr: &Lalr,
    chaf: &Chaf,
    mut state: LrStateId,
    rule: RuleId,
    steps_left: &mut usize,
) -> Option<(LrStateId, SymbolId)> {
    debug_assert!(chaf.rules[rule].rhs().next().is_some(), "no CHAF rule is empty");
    let mut dotted = chaf.first_dotted[rule];
    loop {
        *steps_left = steps_left.checked_sub(1)?;
        let Dotted { before, after, .. } = chaf.dotted[dotted];
        if after.is_none() {
            return Some((state, before));
        }
        state = lalr.goto(state, before);
        dotted.0 += 1;
    }
}
