//! Putting each node's preferred and-node first: the heaviest, and among those the greediest.
//!
//! [`Standing`](crate::tables::Standing) has the order. With `s = x y; x = "a" | "a" "a"; y = "a" | "a" "a";` on `aaa`, the children of
//! the two readings end at the sets [1, 3] and [2, 3], and the second list is the greater.
//!
//! Nodes are visited children first, so a predecessor has already chosen its own split when two
//! readings of its parent are compared.

use alloc::vec::Vec;
use core::cmp::Ordering;

use super::{AndNode, Bocage, Cause, NodeId};
use crate::chart::SetId;
use crate::tables::Tables;
use crate::util::{Budget, Extent, Limit};

/// Logarithms of weights are added as whole multiples of this. Such sums are exact, so it makes no
/// difference which parts of a tree the stack has taken and so left out of them.
const UNIT: f64 = 1.0 / (1_u64 << 52) as f64;

/// Logarithms that differ by less than this for each byte are equal, as those of 0.1 × 0.1 and 0.01 are.
const ROUNDING: f64 = 1e-12;

pub(super) struct Chooser<'a> {
    tables: &'a Tables<'a>,
    /// The first node of this stretch. Earlier nodes belong to frames of the stack, which every
    /// reading has.
    first: NodeId,
    /// The logarithm of the weight of each node's best tree, in units.
    best: Vec<i128>,
    /// Scratch space: the and-nodes of one node, each with its weight.
    scored: Vec<(i128, AndNode)>,
    /// For two readings, the ends of their children from right to left.
    ends: [Vec<SetId>; 2],
}

pub(crate) type PutPreferredFirst =
    fn(&mut Bocage, &Tables<'_>, &[Cause], &mut Budget) -> Result<(), Limit>;

pub(crate) fn put_preferred_first(
    bocage: &mut Bocage,
    tables: &Tables<'_>,
    roots: &[Cause],
    budget: &mut Budget,
) -> Result<(), Limit> {
    let first = bocage.first_built;
    let mut weighed = 0;
    if tables.shape.has_weights {
        weighed = bocage.nodes.len() - usize::from(first);
        budget.extend_to(&mut bocage.weight_deficits, bocage.ands.len(), 0.0)?;
    }
    budget.lend(|budget| {
        let best = budget.filled(weighed, 0)?;
        let mut chooser =
            Chooser { tables, first, best, scored: Vec::new(), ends: Default::default() };
        for node in bocage.post_order_through(roots, first, |node| bocage.ands(node), budget)? {
            if tables.shape.has_weights {
                chooser.sort_by_weight(bocage, node);
            }
            if tables.shape.takes_first {
                chooser.put_greediest_first(bocage, node, budget)?;
            }
        }
        Ok(())
    })
}

impl Bocage {
    fn rounding(&self, node: NodeId) -> f64 {
        let Extent { start, end } = self.node(node).extent;
        ROUNDING * (1.0 + f64::from(end.saturating_sub(start)))
    }

    /// Drops the and-nodes of `node` for which `keep` is false, and puts the preferred one of the
    /// rest first. At least one must stay.
    pub(super) fn narrow(
        &mut self,
        tables: &Tables<'_>,
        node: NodeId,
        keep: &[bool],
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        let range = self.and_range(node);
        let mut end = range.start;
        let mut least = None;
        for (index, _) in range.clone().zip(keep).filter(|(_, keep)| **keep) {
            self.ands[end] = self.ands[index];
            if let Some(&deficit) = self.weight_deficits.get(index) {
                let rest = deficit - *least.get_or_insert(deficit);
                self.weight_deficits[end] = if rest > self.rounding(node) { rest } else { 0.0 };
            }
            end += 1;
        }
        self.set_and_range(node, range.start..end);
        if !tables.shape.takes_first {
            return Ok(());
        }
        Chooser::without_weights(tables, self).put_greediest_first(self, node, budget)
    }
}

impl<'a> Chooser<'a> {
    pub fn without_weights(tables: &'a Tables<'a>, bocage: &Bocage) -> Self {
        let (first, best, scored) = (bocage.first_built, Vec::new(), Vec::new());
        Self { tables, first, best, scored, ends: Default::default() }
    }

    /// The child that must have chosen before `and` is compared: its predecessor, or the earlier
    /// turns of its repetition.
    pub fn compared_child(&self, bocage: &Bocage, and: AndNode) -> Option<NodeId> {
        let continues_list = || self.tables.rules.get(bocage.rule(self.tables, and)).continues_list;
        and.predecessor_node().or_else(|| and.cause.node().filter(|_| continues_list()))
    }

    fn sort_by_weight(&mut self, bocage: &mut Bocage, node: NodeId) {
        let best = |child: NodeId| self.best.get(child.0.wrapping_sub(self.first.0) as usize);
        self.scored.clear();
        self.scored.extend(bocage.ands(node).iter().map(|&and| {
            let below: i128 = and.children().into_iter().flatten().filter_map(best).sum();
            (below + (bocage.log_weight(self.tables, node, and) / UNIT) as i128, and)
        }));
        let heaviest = self.scored.iter().map(|scored| scored.0).max().unwrap_or(0);
        self.best[(node.0 - self.first.0) as usize] = heaviest;
        let rounding = bocage.rounding(node);
        let deficit = |score| {
            Some((heaviest - score) as f64 * UNIT).filter(|&it| it > rounding).unwrap_or(0.0)
        };
        self.scored.sort_by(|a, b| deficit(a.0).total_cmp(&deficit(b.0)));
        for (index, &(score, and)) in bocage.and_range(node).zip(&self.scored) {
            (bocage.weight_deficits[index], bocage.ands[index]) = (deficit(score), and);
        }
    }

    pub fn put_greediest_first(
        &mut self,
        bocage: &mut Bocage,
        node: NodeId,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        let ands = bocage.heaviest_ands(node);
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
            if let Some(list) = next.cause.node().filter(|&list| is_list && list >= self.first) {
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
