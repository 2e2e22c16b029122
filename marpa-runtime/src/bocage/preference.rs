//! Putting each node's preferred and-node first: the heaviest, and among those the greediest.
//!
//! [`Standing`](crate::tables::Standing) has the order. With `s = x y; x = "a" | "a" "a"; y = "a" | "a" "a";` on `aaa`, the children of
//! the two readings end at the sets [1, 3] and [2, 3], and the second list is the greater.
//!
//! Nodes are visited children first, so a predecessor has already chosen its own split when two
//! readings of its parent are compared.

use alloc::vec::Vec;
use core::cmp::Ordering;
use core::mem;

use super::{AndNode, Bocage, Cause, NodeId};
use crate::chart::SetId;
use crate::tables::Tables;
use crate::util::{Budget, Extent, Limit};

/// The logarithm of a weight, in whole units. Sums of those are exact, so it makes no difference which
/// parts of a tree the stack has taken, and so left out of the sums.
pub(crate) type Weight = i128;
const UNITS_IN_ONE: f64 = (1_u64 << 48) as f64;

/// Weights that differ by this little for each byte are equal, as 0.1 × 0.1 and 0.01 must be.
const ROUNDING: Weight = 256;

pub(crate) type PutPreferredFirst =
    fn(&mut Bocage, &Tables<'_>, &[Cause], &mut Budget) -> Result<(), Limit>;

pub(crate) fn put_preferred_first(
    bocage: &mut Bocage,
    tables: &Tables<'_>,
    roots: &[Cause],
    budget: &mut Budget,
) -> Result<(), Limit> {
    if tables.shape.has_weights {
        budget.extend_to(&mut bocage.best_weights, bocage.nodes.len(), 0)?;
    }
    // Earlier nodes belong to frames of the stack, which every reading has.
    let (first, mut chooser) = (bocage.first_built, Chooser::new(tables));
    budget.lend(|budget| {
        for node in bocage.post_order_through(roots, first, |node| bocage.ands(node), budget)? {
            if tables.shape.has_weights {
                bocage.sort_by_weight(tables, node);
            }
            if tables.shape.takes_first {
                chooser.put_greediest_first(bocage, node, budget)?;
            }
        }
        Ok(())
    })
}

impl Bocage {
    /// The weight of the best tree through `and` of `node`.
    fn weight(&self, tables: &Tables<'_>, node: NodeId, and: AndNode) -> Weight {
        let best = |child: NodeId| self.best_weights.get(usize::from(child));
        let below: Weight = and.children().into_iter().flatten().filter_map(best).sum();
        below + Weight::from((self.log_weight(tables, node, and) * UNITS_IN_ONE) as i64)
    }

    /// How much lighter than `best` that is, or 0 if it is only by rounding.
    fn deficit(&self, tables: &Tables<'_>, node: NodeId, and: AndNode, best: Weight) -> Weight {
        let Extent { start, end } = self.node(node).extent;
        let deficit = best - self.weight(tables, node, and);
        if deficit > ROUNDING * (1 + Weight::from(end.saturating_sub(start))) { deficit } else { 0 }
    }

    /// How much lighter the best tree through the and-node `choice` is than the best of `node`.
    pub(crate) fn weight_deficit(
        &self,
        tables: &Tables<'_>,
        node: NodeId,
        choice: usize,
    ) -> Weight {
        let ands = self.ands(node);
        self.deficit(tables, node, ands[choice], self.weight(tables, node, ands[0]))
    }

    /// The and-nodes that weights do not rule out.
    pub(crate) fn heaviest_ands(&self, tables: &Tables<'_>, node: NodeId) -> &[AndNode] {
        let ands = self.ands(node);
        let rivals = if tables.shape.has_weights { ands.len() } else { 0 };
        let lighter = (1..rivals).find(|&choice| self.weight_deficit(tables, node, choice) > 0);
        &ands[..lighter.unwrap_or(ands.len())]
    }

    fn sort_by_weight(&mut self, tables: &Tables<'_>, node: NodeId) {
        let (range, mut all) = (self.and_range(node), mem::take(&mut self.ands));
        let ands = &mut all[range];
        let best = ands.iter().map(|&and| self.weight(tables, node, and)).max().unwrap_or(0);
        ands.sort_by_cached_key(|&and| self.deficit(tables, node, and, best));
        (self.ands, self.best_weights[usize::from(node)]) = (all, best);
    }
}

/// Chooses as `#![ambiguity(first)]` does.
pub(super) struct Chooser<'a> {
    tables: &'a Tables<'a>,
    /// Scratch space: for two readings, the ends of their children from right to left.
    ends: [Vec<SetId>; 2],
}

impl<'a> Chooser<'a> {
    pub fn new(tables: &'a Tables<'a>) -> Self {
        Self { tables, ends: Default::default() }
    }

    /// The child that must have chosen before `and` is compared: its predecessor, or the earlier
    /// turns of its repetition.
    pub fn compared_child(&self, bocage: &Bocage, and: AndNode) -> Option<NodeId> {
        let continues_list = || self.tables.rules.get(bocage.rule(self.tables, and)).continues_list;
        and.predecessor_node().or_else(|| and.cause.node().filter(|_| continues_list()))
    }

    pub fn put_greediest_first(
        &mut self,
        bocage: &mut Bocage,
        node: NodeId,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        let ands = bocage.heaviest_ands(self.tables, node);
        let mut winner = 0;
        for rival in 1..ands.len() {
            if self.compare(bocage, node, [ands[rival], ands[winner]], budget)?.is_gt() {
                winner = rival;
            }
        }
        let start = bocage.and_range(node).start;
        bocage.ands[start..=start + winner].rotate_right(1);
        Ok(())
    }

    /// Compares two and-nodes of `node`. The greater has the better standing, or else the first
    /// child that ends later.
    fn compare(
        &mut self,
        bocage: &Bocage,
        node: NodeId,
        ands: [AndNode; 2],
        budget: &mut Budget,
    ) -> Result<Ordering, Limit> {
        let [left, right] = ands.map(|and| bocage.standing(self.tables, and));
        if left != right {
            return Ok(right.cmp(&left));
        }
        self.ends.iter_mut().for_each(Vec::clear);
        let mut lists = [0, 1].map(|side| self.note_ends(bocage, node, ands[side], side));
        // A repetition grows to the left, so its turns are unrolled until both share the rest.
        while lists[0] != lists[1] {
            let end = |side: usize| lists[side].map(|list| bocage.sets(list).end);
            let side = usize::from(end(1) > end(0));
            lists[side] = lists[side]
                .and_then(|list| self.note_ends(bocage, list, bocage.ands(list)[0], side));
            budget.spend(4)?;
        }
        Ok(self.ends[0].iter().rev().cmp(self.ends[1].iter().rev()))
    }

    /// Notes where the children of `and` end, but gives back the first if it is the earlier turns
    /// of the same repetition.
    fn note_ends(
        &mut self,
        bocage: &Bocage,
        node: NodeId,
        and: AndNode,
        side: usize,
    ) -> Option<NodeId> {
        let rule = self.tables.rules.get(bocage.rule(self.tables, and));
        let mut past_dot = rule.first_dotted.0 + rule.length - 1 - bocage.dotted(and)?.0;
        let mut end = bocage.sets(node).end;
        let mut next = and;
        for (index, part) in self.tables.list(rule.parts).iter().enumerate().rev() {
            if past_dot > 0 {
                past_dot -= u32::from(!part.is_empty);
                continue;
            }
            let is_list = index == 0 && rule.continues_list && !part.is_empty;
            if let Some(list) =
                next.cause.node().filter(|&list| is_list && list >= bocage.first_built)
            {
                return Some(list);
            }
            self.ends[side].push(end);
            match next.predecessor_node() {
                _ if part.is_empty => {}
                Some(before) => (end, next) = (bocage.sets(before).end, bocage.ands(before)[0]),
                None => end = bocage.sets(node).origin,
            }
        }
        None
    }
}
