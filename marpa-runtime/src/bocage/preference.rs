//! Putting each node's preferred and-node first: the heaviest, and among those the greediest.
//!
//! Under `#![ambiguity(first)]` the earlier alternative wins, then the longer first child, and so
//! on to the right. With `s = x y; x = "a" | "a" "a"; y = "a" | "a" "a";` on `aaa`, the children of
//! the two readings end at the sets [1, 3] and [2, 3], and the second list is the greater.
//!
//! Nodes are visited children first, so a predecessor has already chosen its own split when two
//! readings of its parent are compared.

use alloc::vec::Vec;
use core::cmp::Ordering;

use super::{AndNode, Bocage, Cause, NodeId};
use crate::chart::SetId;
use crate::tables::Tables;
use crate::util::{Budget, Limit};

/// Logarithms of weights that differ by less than this share of their size are equal, since the
/// same product comes out differently in another order.
const ROUNDING: f64 = 1e-12;

pub(super) struct Chooser<'a> {
    tables: &'a Tables<'a>,
    /// The first node of this stretch. Earlier nodes belong to frames of the stack, which every
    /// reading has.
    first: NodeId,
    /// The logarithm of the weight of each node's best tree.
    best: Vec<f64>,
    /// Scratch space: the and-nodes of one node, each with its weight.
    scored: Vec<(f64, AndNode)>,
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
        let best = budget.filled(weighed, 0.0)?;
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
                self.weight_deficits[end] =
                    if rest <= ROUNDING * (1.0 + deficit) { 0.0 } else { rest };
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
            let below: f64 = and.children().into_iter().flatten().filter_map(best).sum();
            (below + bocage.log_weight(self.tables, node, and), and)
        }));
        let heaviest = self.scored.iter().map(|scored| scored.0).fold(f64::MIN, f64::max);
        self.best[(node.0 - self.first.0) as usize] = heaviest;
        for (score, _) in &mut self.scored {
            let weight_deficit = heaviest - *score;
            *score = if weight_deficit <= ROUNDING * (1.0 + heaviest.abs()) {
                0.0
            } else {
                weight_deficit
            };
        }
        self.scored.sort_by(|a, b| a.0.total_cmp(&b.0));
        for (index, &(weight_deficit, and)) in bocage.and_range(node).zip(&self.scored) {
            (bocage.weight_deficits[index], bocage.ands[index]) = (weight_deficit, and);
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

    /// Compares two and-nodes of `node`. The greater has the earlier alternative, or else the first
    /// child that ends later.
    fn compare(
        &mut self,
        bocage: &Bocage,
        node: NodeId,
        ands: [AndNode; 2],
        budget: &mut Budget,
    ) -> Result<Ordering, Limit> {
        let [left, right] =
            ands.map(|and| self.tables.rules.get(bocage.rule(self.tables, and)).order);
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
