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
/// The first terms of a sum nearly always tell it from the others.
const HASHED_TERMS: usize = 8;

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
    roots: &'a [Cause],
    turn: Turn,
    of_node: Vec<NumberId>,
    /// For each node, the turn of its last parent. Empty until the first sifting.
    last_uses: Vec<Turn>,
    /// How many digits bring on the next sifting.
    sift_at: usize,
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
    let mut tally = Tally::new(bocage, roots, budget)?;
    let visit = |node, budget: &mut Budget| tally.take_turn(node, budget);
    bocage.visit_in_post_order(roots, NodeId(0), |node| bocage.ands(node), budget, visit)?;
    Ok(tally.digits_of(tally.number_of(roots.last().and_then(|root| root.node()))).to_vec())
}

impl<'a> Tally<'a> {
    fn new(bocage: &'a Bocage, roots: &'a [Cause], budget: &mut Budget) -> Result<Self, Limit> {
        let nodes = bocage.nodes.len();
        let one = Number {
            digits: 0..1,
            needed_until: Turn(u32::MAX),
            node: NodeId::default(),
            next_in_bucket: ONE,
        };
        Ok(Self {
            bocage,
            roots,
            turn: Turn(0),
            of_node: budget.filled(nodes, ONE)?,
            last_uses: Vec::new(),
            sift_at: FEW_DIGITS,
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

    fn take_turn(&mut self, node: NodeId, budget: &mut Budget) -> Result<(), Limit> {
        if self.digits.len() > self.sift_at {
            self.sift(budget)?;
        }
        self.of_node[usize::from(node)] = self.count(node, budget)?;
        self.note_need(node);
        self.turn.0 += 1;
        Ok(())
    }

    fn note_need(&mut self, node: NodeId) {
        if let Some(&last_use) = self.last_uses.get(usize::from(node)) {
            let number = &mut self.numbers[usize::from(self.of_node[usize::from(node)])];
            number.needed_until = number.needed_until.max(last_use);
        }
    }

    fn count(&mut self, node: NodeId, budget: &mut Budget) -> Result<NumberId, Limit> {
        if let &[only] = self.bocage.ands(node)
            && let [ONE, other] | [other, ONE] = self.factors(only)
        {
            return Ok(other);
        }
        let bucket = self.bucket(node);
        if let Some(known) = self.find(bucket, node, budget)? {
            return Ok(known);
        }
        let digits = self.add_up(node, budget)?;
        let next_in_bucket = self.buckets[bucket];
        let number = Number { digits, needed_until: Turn(0), node, next_in_bucket };
        let new = NumberId(budget.push(&mut self.numbers, number)?);
        budget.push(&mut self.stored, new)?;
        self.buckets[bucket] = new;
        Ok(new)
    }

    /// The number in `bucket` that has the terms of `node`. Those that were sifted out leave the chain,
    /// or a sum that recurs all along the input would fill it.
    fn find(
        &mut self,
        bucket: usize,
        node: NodeId,
        budget: &mut Budget,
    ) -> Result<Option<NumberId>, Limit> {
        let (mut previous, mut known) = (None, self.buckets[bucket]);
        while known != ONE {
            let number = &self.numbers[usize::from(known)];
            let next = number.next_in_bucket;
            match previous {
                _ if !number.digits.is_empty() => {
                    if self.terms(number.node).eq(self.terms(node)) {
                        return Ok(Some(known));
                    }
                    previous = Some(known);
                }
                Some(previous) => self.numbers[usize::from(previous)].next_in_bucket = next,
                None => self.buckets[bucket] = next,
            }
            budget.spend(1)?;
            known = next;
        }
        Ok(None)
    }

    fn bucket(&self, node: NodeId) -> usize {
        let mix = |hash: u64, [left, right]: [NumberId; 2]| {
            let term = u64::from(left.0) << 32 | u64::from(right.0);
            (hash.rotate_left(29) ^ term).wrapping_mul(0x9E37_79B9_7F4A_7C15)
        };
        let length = self.terms(node).len() as u64;
        let hash = self.terms(node).take(HASHED_TERMS).fold(length, mix);
        (hash >> 32) as usize & (self.buckets.len() - 1)
    }

    /// Works out the count of `node`, and tells where its digits are.
    fn add_up(&mut self, node: NodeId, budget: &mut Budget) -> Result<Range<u32>, Limit> {
        let mut sum = core::mem::take(&mut self.sum);
        sum.clear();
        for [left, right] in self.terms(node) {
            sum.add_product(self.digits_of(left), self.digits_of(right), budget)?;
        }
        let start = self.digits.len() as u32;
        budget.extend(&mut self.digits, sum.finish().iter().copied())?;
        self.sum = sum;
        Ok(start..self.digits.len() as u32)
    }

    /// Keeps only the digits that are still needed. A long list of ambiguous items would otherwise
    /// take memory in the square of its length.
    fn sift(&mut self, budget: &mut Budget) -> Result<(), Limit> {
        if self.last_uses.is_empty() {
            self.find_last_uses(budget)?;
        }
        let mut kept: u32 = 0;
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
        self.sift_at = FEW_DIGITS + 2 * self.digits.len();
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
        order[..usize::from(self.turn)].iter().for_each(|&counted| self.note_need(counted));
        Ok(())
    }
}
