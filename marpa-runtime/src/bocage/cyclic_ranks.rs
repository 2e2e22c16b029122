//! Ranks in rules that can contain themselves over one span.
//!
//! Under `a = #[rank(2)] a | #[rank(1)] p | q` the highest rank leaves `a` nothing but itself, and so
//! no tree. Such a node is *trapped*: its readings lead only to nodes that lead back to it. A trapped
//! node admits its next rank too, here `p`, until none is trapped. A node that merely leads into a
//! trap keeps its highest rank, and so does every other node.

use alloc::collections::BTreeSet;
use alloc::vec::Vec;

use super::{Bocage, NodeId};
use crate::tables::{Standing, Tables};
use crate::util::{Budget, Limit};

/// The nodes of cyclic rules, each with the lowest rank that it admits.
struct Floors<'a> {
    bocage: &'a Bocage,
    tables: &'a Tables<'a>,
    /// One for each node. A lower rank is a greater standing.
    floors: Vec<Standing>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Prospect {
    HasTree,
    Trapped,
    /// It leads into a trap of which it is no part.
    Waiting,
}

impl Bocage {
    /// Drops the outranked readings of the `cyclic` nodes, which have all their readings.
    pub(super) fn rank_cyclic_rules(
        &mut self,
        tables: &Tables<'_>,
        cyclic: &[NodeId],
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        let floors = budget.filled(self.nodes.len(), Standing::default())?;
        let floors = Floors { bocage: self, tables, floors }.settle(cyclic, budget)?;
        for &node in cyclic {
            let floor = floors[usize::from(node)];
            self.retain_ands(node, |bocage, and| bocage.standing(tables, and).by_rank() <= floor);
        }
        Ok(())
    }
}

impl Floors<'_> {
    fn settle(mut self, cyclic: &[NodeId], budget: &mut Budget) -> Result<Vec<Standing>, Limit> {
        let mut unsettled: Vec<(NodeId, Prospect)> = Vec::new();
        for &node in cyclic {
            self.floors[usize::from(node)] = self.ranks(node).min().unwrap_or_default();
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

    fn ranks(&self, node: NodeId) -> impl Iterator<Item = Standing> {
        self.bocage.ands(node).iter().map(|&and| self.bocage.standing(self.tables, and).by_rank())
    }

    /// The highest rank of `node` that it does not admit.
    fn next_rank(&self, node: NodeId) -> Option<Standing> {
        self.ranks(node).filter(|&rank| rank > self.floors[usize::from(node)]).min()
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
                if bocage.standing(tables, and).by_rank() > self.floors[usize::from(node)] {
                    continue;
                }
                let Some(mut child) = bocage.only_cyclic_child(tables, and) else {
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
