//! Ranks in rules that can contain themselves over one span.
//!
//! Under `a = #[rank(2)] a | #[rank(1)] p | q` the highest rank leaves `a` nothing but itself, and so
//! no tree. Such a node is *trapped*: its readings lead only to nodes that lead back to it. A trapped
//! node admits its next rank too, here `p`, until none is trapped. A node that merely leads into a
//! trap keeps its highest rank, and so does every other node.

use alloc::collections::BTreeSet;
use alloc::vec::Vec;
use core::ops::Range;

use super::{AndNode, Bocage, NodeId};
use crate::tables::Tables;
use crate::util::{Budget, Limit};

/// The nodes of cyclic rules, each with the lowest rank that it admits.
struct Floors<'a> {
    bocage: &'a Bocage,
    tables: &'a Tables<'a>,
    /// One for each node. Other nodes admit every rank.
    floors: Vec<i32>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Prospect {
    HasTree,
    Trapped,
    /// It leads into a trap of which it is no part.
    Waiting,
}

impl Bocage {
    /// Drops the outranked readings of the cyclic rules among `nodes`, which have all their readings.
    pub(super) fn rank_cyclic_rules(
        &mut self,
        tables: &Tables<'_>,
        nodes: Range<usize>,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        let mut cyclic: Vec<NodeId> = Vec::new();
        for node in nodes.map(|index| NodeId(index as u32)) {
            if self.is_cyclic(tables, node) {
                budget.push(&mut cyclic, node)?;
            }
        }
        let floors = budget.filled(self.nodes.len(), i32::MIN)?;
        let floors = Floors { bocage: self, tables, floors }.settle(&cyclic, budget)?;
        for node in cyclic {
            let floor = floors[usize::from(node)];
            self.retain_ands(node, |bocage, and| bocage.rank(tables, and) >= floor);
        }
        Ok(())
    }

    fn is_cyclic(&self, tables: &Tables<'_>, node: NodeId) -> bool {
        self.symbol(node).is_some_and(|symbol| tables.symbols.get(symbol).is_cyclic)
    }

    fn rank(&self, tables: &Tables<'_>, and: AndNode) -> i32 {
        tables.rules.get(self.rule(tables, and)).rank
    }
}

impl Floors<'_> {
    fn settle(mut self, cyclic: &[NodeId], budget: &mut Budget) -> Result<Vec<i32>, Limit> {
        let mut unsettled: Vec<(NodeId, Prospect)> = Vec::new();
        for &node in cyclic {
            self.floors[usize::from(node)] = self.ranks(node).max().unwrap_or(i32::MIN);
            budget.push(&mut unsettled, (node, Prospect::Waiting))?;
        }
        loop {
            // All are judged before any changes, so that their order does not matter.
            unsettled.retain(|&(node, prospect)| {
                prospect != Prospect::HasTree && self.next_rank(node).is_some()
            });
            for (node, prospect) in &mut unsettled {
                *prospect = self.prospect(*node, budget)?;
            }
            let mut has_changed = false;
            for &(node, prospect) in &unsettled {
                if prospect == Prospect::Trapped
                    && let Some(rank) = self.next_rank(node)
                {
                    (self.floors[usize::from(node)], has_changed) = (rank, true);
                }
            }
            if !has_changed {
                return Ok(self.floors);
            }
        }
    }

    fn ranks(&self, node: NodeId) -> impl Iterator<Item = i32> {
        self.bocage.ands(node).iter().map(|&and| self.bocage.rank(self.tables, and))
    }

    /// The highest rank of `node` that it does not admit.
    fn next_rank(&self, node: NodeId) -> Option<i32> {
        self.ranks(node).filter(|&rank| rank < self.floors[usize::from(node)]).max()
    }

    /// Follows the admitted readings from `start` for as long as they are one cyclic rule over the
    /// same span. Any other reading has a tree, once the traps below it are opened.
    fn prospect(&self, start: NodeId, budget: &mut Budget) -> Result<Prospect, Limit> {
        let Self { bocage, tables, .. } = *self;
        let own_rule = bocage.cyclic_rule(tables, start);
        let mut reached: BTreeSet<NodeId> = BTreeSet::from([start]);
        let mut children_and_parents: BTreeSet<(NodeId, NodeId)> = BTreeSet::new();
        let mut pending: Vec<NodeId> = Vec::from([start]);
        while let Some(node) = pending.pop() {
            budget.spend(bocage.ands(node).len() as u64)?;
            for &and in bocage.ands(node) {
                if bocage.rank(tables, and) < self.floors[usize::from(node)] {
                    continue;
                }
                let only_child = and.cause.node().filter(|_| and.predecessor_node().is_none());
                let Some(mut child) = only_child.filter(|&it| bocage.is_cyclic(tables, it)) else {
                    return Ok(Prospect::HasTree);
                };
                // Another precedence level of the same rule counts as the rule containing itself.
                if own_rule.is_some() && bocage.cyclic_rule(tables, child) == own_rule {
                    child = start;
                }
                children_and_parents.insert((child, node));
                pending.extend(reached.insert(child).then_some(child));
            }
        }
        // Going back from the start removes the nodes that lead to it.
        pending.extend(reached.take(&start));
        while let Some(child) = pending.pop() {
            let links = children_and_parents.range((child, NodeId(0))..=(child, NodeId(u32::MAX)));
            pending.extend(links.filter_map(|(_, parent)| reached.take(parent)));
        }
        Ok(if reached.is_empty() { Prospect::Trapped } else { Prospect::Waiting })
    }
}
