//! Counting the trees of a bocage, children first.
//!
//! The count of an or-node is the sum over its and-nodes of the predecessor's count times the
//! cause's. For `s = s s | "a"` on `aaa`, the root has two and-nodes, and counts 1 × 1 + 1 × 1 = 2.

use alloc::vec::Vec;
use core::ops::Range;

use super::sum::Sum;
use crate::bocage::{AndNode, Bocage, Cause, NodeId};
use crate::tables::ids;
use crate::util::{Budget, Limit};

ids! {
    /// A stored count. A node that only passes on the count of one child has the same one.
    NumberId(u32);
    /// A node's place in the order of counting.
    Turn(u32);
}

const ONE: NumberId = NumberId(0);
/// Fewer digits than this are never worth compacting.
const FEW_DIGITS: usize = 1 << 14;

#[derive(Clone)]
struct Number {
    /// A range of `Tally::digits`. It is empty once the number is no longer needed.
    digits: Range<u32>,
    needed_until: Turn,
}

struct Tally<'a> {
    bocage: &'a Bocage,
    roots: &'a [Cause],
    turn: Turn,
    /// For each node, its count.
    counts: Vec<NumberId>,
    /// For each node, the turn of its last parent. Empty until the first compaction.
    last_uses: Vec<Turn>,
    /// How many digits bring on the next compaction.
    compact_at: usize,
    numbers: Vec<Number>,
    digits: Vec<u64>,
    /// The numbers that still have digits, in the order of those digits.
    stored: Vec<NumberId>,
    sum: Sum,
}

/// The digits of the number of trees of the last of `roots`.
pub(super) fn count_trees(
    bocage: &Bocage,
    roots: &[Cause],
    budget: &mut Budget,
) -> Result<Vec<u64>, Limit> {
    let mut tally = Tally::new(bocage, roots, budget)?;
    let visit = |node, budget: &mut Budget| tally.take_turn(node, budget);
    bocage.visit_in_post_order(roots, NodeId(0), |node| bocage.ands(node), budget, visit)?;
    Ok(tally.digits_of(tally.count_of(roots.last().and_then(|root| root.node()))).to_vec())
}

impl<'a> Tally<'a> {
    fn new(bocage: &'a Bocage, roots: &'a [Cause], budget: &mut Budget) -> Result<Self, Limit> {
        Ok(Self {
            bocage,
            roots,
            turn: Turn(0),
            counts: budget.filled(bocage.nodes.len(), ONE)?,
            last_uses: Vec::new(),
            compact_at: FEW_DIGITS,
            numbers: budget.filled(1, Number { digits: 0..1, needed_until: Turn(u32::MAX) })?,
            digits: budget.filled(1, 1)?,
            stored: budget.filled(1, ONE)?,
            sum: Sum::default(),
        })
    }

    /// A token, or a missing predecessor, counts as one.
    #[inline(always)]
    fn count_of(&self, node: Option<NodeId>) -> NumberId {
        node.map_or(ONE, |node| self.counts[usize::from(node)])
    }

    #[inline(always)]
    fn digits_of(&self, number: NumberId) -> &[u64] {
        let Range { start, end } = self.numbers[usize::from(number)].digits;
        debug_assert!(start < end, "a count is kept until its last parent has been counted");
        &self.digits[start as usize..end as usize]
    }

    #[inline(always)]
    fn factors(&self, and: AndNode) -> [NumberId; 2] {
        [self.count_of(and.predecessor_node()), self.count_of(and.cause.node())]
    }

    fn take_turn(&mut self, node: NodeId, budget: &mut Budget) -> Result<(), Limit> {
        if self.digits.len() > self.compact_at {
            self.compact(budget)?;
        }
        self.counts[usize::from(node)] = self.count(node, budget)?;
        self.keep_until_last_use(node);
        self.turn.0 += 1;
        Ok(())
    }

    fn keep_until_last_use(&mut self, node: NodeId) {
        if let Some(&last_use) = self.last_uses.get(usize::from(node)) {
            let number = &mut self.numbers[usize::from(self.counts[usize::from(node)])];
            number.needed_until = number.needed_until.max(last_use);
        }
    }

    fn count(&mut self, node: NodeId, budget: &mut Budget) -> Result<NumberId, Limit> {
        let ands = self.bocage.ands(node);
        if let &[only] = ands
            && let [ONE, other] | [other, ONE] = self.factors(only)
        {
            return Ok(other);
        }
        let mut sum = core::mem::take(&mut self.sum);
        sum.clear();
        for &and in ands {
            let [left, right] = self.factors(and);
            sum.add_product(self.digits_of(left), self.digits_of(right), budget)?;
        }
        let start = self.digits.len() as u32;
        budget.extend(&mut self.digits, sum.finish().iter().copied())?;
        self.sum = sum;
        let number = Number { digits: start..self.digits.len() as u32, needed_until: Turn(0) };
        let number = NumberId(budget.push(&mut self.numbers, number)?);
        budget.push(&mut self.stored, number)?;
        Ok(number)
    }

    /// Keeps only the digits that are still needed. A long list of ambiguous items would otherwise
    /// take memory in the square of its length.
    fn compact(&mut self, budget: &mut Budget) -> Result<(), Limit> {
        if self.last_uses.is_empty() {
            self.find_last_uses(budget)?;
        }
        let mut kept = 0;
        self.stored.retain(|&id| {
            let number = &mut self.numbers[usize::from(id)];
            let Range { start, end } = number.digits;
            let length = if number.needed_until < self.turn { 0 } else { end - start };
            self.digits.copy_within(start as usize..(start + length) as usize, kept as usize);
            number.digits = kept..kept + length;
            kept += length;
            length > 0
        });
        self.digits.truncate(kept as usize);
        self.compact_at = FEW_DIGITS + 2 * self.digits.len();
        Ok(())
    }

    fn find_last_uses(&mut self, budget: &mut Budget) -> Result<(), Limit> {
        let order = self.bocage.post_order(self.roots, budget)?;
        self.last_uses = budget.filled(self.bocage.nodes.len(), Turn(0))?;
        for (turn, &node) in (0..).map(Turn).zip(&order) {
            for child in self.bocage.ands(node).iter().flat_map(|and| and.children()).flatten() {
                self.last_uses[usize::from(child)] = turn;
            }
        }
        let counted = &order[..usize::from(self.turn)];
        counted.iter().for_each(|&node| self.keep_until_last_use(node));
        Ok(())
    }
}
