//! Counting the trees of a bocage, children first.
//!
//! Heavy ambiguity comes from text that repeats a shape, so many nodes add up the same products.
//! They share one number, which is worked out once.

use alloc::vec::Vec;
use core::ops::Range;

use super::sum::Sum;
use crate::bocage::{AndNode, Bocage, Cause, NodeId};
use crate::limits::{Budget, Limit};
use crate::tables::ids;

ids! {
    /// A count that one or more nodes have.
    NumberId(u32);
    /// A node's place in the order of counting.
    Turn(u32);
}

/// It also ends each chain of the hash table.
const ONE: NumberId = NumberId(0);
/// Fewer digits than this are never worth sifting.
const FEW_DIGITS: usize = 1 << 14;
const NODES_A_BUCKET: usize = 4;

#[derive(Clone)]
struct Number {
    /// A range of `Tally::digits`. It is empty once the number has been sifted out.
    digits: Range<u32>,
    needed_until: Turn,
    /// The node that it was worked out for.
    node: NodeId,
    next_in_bucket: NumberId,
}

struct Tally<'a> {
    bocage: &'a Bocage,
    of_node: Vec<NumberId>,
    numbers: Vec<Number>,
    /// The numbers by a hash of their terms.
    buckets: Vec<NumberId>,
    digits: Vec<u64>,
    /// The numbers that have digits, in the order of those.
    stored: Vec<NumberId>,
    sum: Sum,
}

/// The digits of the number of trees of the last of `roots`.
pub(super) fn count_trees(
    bocage: &Bocage,
    roots: &[Cause],
    budget: &mut Budget,
) -> Result<Vec<u64>, Limit> {
    let order: Vec<NodeId> = bocage.post_order(roots, budget)?;
    let last_uses: Vec<Turn> = last_uses(bocage, &order, budget)?;
    let mut tally = Tally::new(bocage, budget)?;
    let mut sift_at: usize = FEW_DIGITS;
    for (turn, &node) in (0..).map(Turn).zip(&order) {
        if tally.digits.len() > sift_at {
            tally.sift(turn);
            sift_at = FEW_DIGITS + 2 * tally.digits.len();
        }
        let number: NumberId = tally.count(node, budget)?;
        tally.of_node[usize::from(node)] = number;
        let needed_until: &mut Turn = &mut tally.numbers[usize::from(number)].needed_until;
        *needed_until = last_uses[usize::from(node)].max(*needed_until);
    }
    Ok(tally.digits_of(tally.number_of(order.last().copied())).to_vec())
}

/// For each node, the turn of its last parent.
fn last_uses(bocage: &Bocage, order: &[NodeId], budget: &mut Budget) -> Result<Vec<Turn>, Limit> {
    let mut last_uses: Vec<Turn> = budget.filled(bocage.nodes.len(), Turn(0))?;
    for (turn, &node) in (0..).map(Turn).zip(order) {
        for child in bocage.ands(node).iter().flat_map(|and| and.children()).flatten() {
            last_uses[usize::from(child)] = turn;
        }
    }
    Ok(last_uses)
}

impl<'a> Tally<'a> {
    fn new(bocage: &'a Bocage, budget: &mut Budget) -> Result<Self, Limit> {
        let nodes: usize = bocage.nodes.len();
        let one = Number {
            digits: 0..1,
            needed_until: Turn(u32::MAX),
            node: NodeId::default(),
            next_in_bucket: ONE,
        };
        Ok(Self {
            bocage,
            of_node: budget.filled(nodes, ONE)?,
            numbers: budget.filled(1, one)?,
            buckets: budget.filled((nodes / NODES_A_BUCKET).next_power_of_two(), ONE)?,
            digits: budget.filled(1, 1)?,
            stored: budget.filled(1, ONE)?,
            sum: Sum::default(),
        })
    }

    #[inline(always)]
    fn number_of(&self, node: Option<NodeId>) -> NumberId {
        node.map_or(ONE, |node| self.of_node[usize::from(node)])
    }

    #[inline(always)]
    fn digits_of(&self, number: NumberId) -> &[u64] {
        let Range { start, end } = self.numbers[usize::from(number)].digits;
        &self.digits[start as usize..end as usize]
    }

    /// The pairs of factors whose products add up to the count of `node`.
    #[inline(always)]
    fn terms(&self, node: NodeId) -> impl ExactSizeIterator<Item = [NumberId; 2]> {
        self.bocage.ands(node).iter().map(|&and| self.factors(and))
    }

    #[inline(always)]
    fn factors(&self, and: AndNode) -> [NumberId; 2] {
        [self.number_of(and.predecessor_node()), self.number_of(and.cause.node())]
    }

    fn count(&mut self, node: NodeId, budget: &mut Budget) -> Result<NumberId, Limit> {
        if let &[only] = self.bocage.ands(node)
            && let [ONE, other] | [other, ONE] = self.factors(only)
        {
            return Ok(other);
        }
        let bucket: usize = self.bucket(node);
        let mut known: NumberId = self.buckets[bucket];
        while known != ONE {
            let number: &Number = &self.numbers[usize::from(known)];
            if !number.digits.is_empty() && self.terms(number.node).eq(self.terms(node)) {
                return Ok(known);
            }
            budget.spend(1)?;
            known = number.next_in_bucket;
        }
        let digits: Range<u32> = self.add_up(node, budget)?;
        let next_in_bucket: NumberId = self.buckets[bucket];
        let number = Number { digits, needed_until: Turn(0), node, next_in_bucket };
        let new = NumberId(budget.push(&mut self.numbers, number)?);
        budget.push(&mut self.stored, new)?;
        self.buckets[bucket] = new;
        Ok(new)
    }

    fn bucket(&self, node: NodeId) -> usize {
        let mix = |hash: u64, [left, right]: [NumberId; 2]| -> u64 {
            let term: u64 = u64::from(left.0) << 32 | u64::from(right.0);
            (hash.rotate_left(29) ^ term).wrapping_mul(0x9E37_79B9_7F4A_7C15)
        };
        (self.terms(node).fold(1, mix) >> 32) as usize & (self.buckets.len() - 1)
    }

    /// Works out the count of `node`, and tells where its digits are.
    fn add_up(&mut self, node: NodeId, budget: &mut Budget) -> Result<Range<u32>, Limit> {
        let mut sum: Sum = core::mem::take(&mut self.sum);
        sum.clear();
        for [left, right] in self.terms(node) {
            sum.add_product(self.digits_of(left), self.digits_of(right), budget)?;
        }
        let start = self.digits.len() as u32;
        budget.extend_from_slice(&mut self.digits, sum.finish())?;
        self.sum = sum;
        Ok(start..self.digits.len() as u32)
    }

    /// Keeps only the digits that are needed from `turn` on. A long list of ambiguous items would
    /// otherwise take memory in the square of its length.
    fn sift(&mut self, turn: Turn) {
        let mut kept: u32 = 0;
        self.stored.retain(|&id| {
            let number: &mut Number = &mut self.numbers[usize::from(id)];
            let Range { start, end } = number.digits;
            let length: u32 = if number.needed_until < turn { 0 } else { end - start };
            self.digits.copy_within(start as usize..(start + length) as usize, kept as usize);
            number.digits = kept..kept + length;
            kept += length;
            length > 0
        });
        self.digits.truncate(kept as usize);
    }
}
