//! Counting parses exactly. It takes only sums of products, which are short enough to write here.

use alloc::vec;
use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

use super::Graph;
use crate::bocage::{AndNode, Bocage, NodeId};

/// The number of parses in a [`Forest`](crate::Forest). It displays as the number, or `infinite`.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Count {
    /// In base 2⁶⁴, lowest first. `None` is infinite.
    digits: Option<Vec<u64>>,
}

impl Count {
    /// Whether a rule can contain itself over one span, any number of times.
    pub fn is_infinite(&self) -> bool {
        self.digits.is_none()
    }

    /// The number, unless it is infinite or too large.
    pub fn to_u128(&self) -> Option<u128> {
        match *self.digits.as_deref()? {
            [low] => Some(low.into()),
            [low, high] => Some(u128::from(high) << 64 | u128::from(low)),
            _ => None,
        }
    }
}

impl PartialEq<u64> for Count {
    fn eq(&self, number: &u64) -> bool {
        self.to_u128() == Some(u128::from(*number))
    }
}

impl fmt::Display for Count {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        const GROUP: u128 = 10_000_000_000_000_000_000;
        let Some(mut digits) = self.digits.clone() else { return out.write_str("infinite") };
        let mut groups: Vec<u64> = Vec::new();
        while !digits.is_empty() {
            let mut remainder: u128 = 0;
            for digit in digits.iter_mut().rev() {
                let dividend: u128 = remainder << 64 | u128::from(*digit);
                (*digit, remainder) = ((dividend / GROUP) as u64, dividend % GROUP);
            }
            groups.push(remainder as u64);
            digits.pop_if(|highest| *highest == 0);
        }
        write!(out, "{}", groups.pop().unwrap_or(0))?;
        groups.iter().rev().try_for_each(|group| write!(out, "{group:019}"))
    }
}

impl fmt::Debug for Count {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}

/// The count of each node, as a range of one vector of digits.
struct Counts {
    digits: Vec<u64>,
    ranges: Vec<Range<u32>>,
}

const ONE: Range<u32> = 0..1;
/// Fewer digits than this are never worth sifting.
const FEW_DIGITS: usize = 1 << 20;

impl Counts {
    #[inline(always)]
    fn range(&self, node: Option<NodeId>) -> Range<u32> {
        node.map_or(ONE, |node| self.ranges[usize::from(node)].clone())
    }

    #[inline(always)]
    fn of(&self, node: Option<NodeId>) -> &[u64] {
        let range: Range<u32> = self.range(node);
        &self.digits[range.start as usize..range.end as usize]
    }

    /// Brings the factors of `ands` into the cache. These reads overlap, which they cannot do
    /// between multiplications.
    fn fetch(&self, ands: &[AndNode]) {
        let ends = |node: Option<NodeId>| {
            let Range { start, end } = self.range(node);
            self.digits[start as usize] ^ self.digits[end as usize - 1]
        };
        let read =
            |all: u64, and: &AndNode| all ^ ends(and.predecessor_node()) ^ ends(and.cause.node());
        core::hint::black_box(ands.iter().fold(0, read));
    }

    fn store(&mut self, digits: &[u64]) -> Range<u32> {
        let start = self.digits.len() as u32;
        self.digits.extend_from_slice(digits);
        start..self.digits.len() as u32
    }

    /// Keeps only the counts that `parents` need. A long list of ambiguous items would otherwise
    /// take memory in the square of its length.
    fn sift(&mut self, bocage: &Bocage, parents: &[NodeId]) {
        let mut kept = Self { digits: vec![1], ranges: vec![ONE; self.ranges.len()] };
        let ands = parents.iter().flat_map(|&parent| bocage.ands(parent));
        for child in ands.flat_map(|and| and.children()).flatten() {
            if self.range(Some(child)) != ONE && kept.range(Some(child)) == ONE {
                kept.ranges[usize::from(child)] = kept.store(self.of(Some(child)));
            }
        }
        *self = kept;
    }
}

/// A sum of products. The carry out of each row is put aside until the end, because whether it
/// ripples on is a branch that no processor can predict.
#[derive(Default)]
struct Sum {
    digits: Vec<u64>,
    carries: Vec<u128>,
}

impl Sum {
    fn clear(&mut self) {
        self.digits.clear();
        self.carries.clear();
    }

    #[inline(always)]
    fn add_product(&mut self, a: &[u64], b: &[u64]) {
        // The spare digit has room for the carries of fewer than 2⁶⁴ products.
        if self.digits.len() <= a.len() + b.len() {
            self.digits.resize(a.len() + b.len() + 1, 0);
            self.carries.resize(a.len() + b.len() + 1, 0);
        }
        let (short, long) = if a.len() < b.len() { (a, b) } else { (b, a) };
        for (shift, &factor) in short.iter().enumerate() {
            let mut carry: u64 = 0;
            for (digit, &other) in self.digits[shift..shift + long.len()].iter_mut().zip(long) {
                (*digit, carry) = factor.carrying_mul_add(other, *digit, carry);
            }
            self.carries[shift + long.len()] += u128::from(carry);
        }
    }

    fn finish(&mut self) -> &[u64] {
        let mut pending: u128 = 0;
        for (digit, carry) in self.digits.iter_mut().zip(&self.carries) {
            pending += u128::from(*digit) + carry;
            (*digit, pending) = (pending as u64, pending >> 64);
        }
        while self.digits.pop_if(|highest| *highest == 0).is_some() {}
        &self.digits
    }
}

pub(super) fn count(Graph { bocage, roots, .. }: &Graph<'_>) -> Count {
    if roots.cyclic.is_some() || !roots.has_choice {
        return Count { digits: roots.cyclic.is_none().then(|| vec![1]) };
    }
    let order: Vec<NodeId> = bocage.post_order(&roots.causes);
    let mut counts = Counts { digits: vec![1], ranges: vec![ONE; bocage.nodes.len()] };
    let least_to_sift: usize = FEW_DIGITS.max(bocage.and_count());
    let mut sift_at: usize = least_to_sift;
    let mut sum = Sum::default();
    for (done, &node) in order.iter().enumerate() {
        if counts.digits.len() > sift_at {
            counts.sift(bocage, &order[done..]);
            sift_at = least_to_sift + 2 * counts.digits.len();
        }
        if let [only] = bocage.ands(node)
            && let [ONE, other] | [other, ONE] = only.children().map(|child| counts.range(child))
        {
            counts.ranges[usize::from(node)] = other;
            continue;
        }
        sum.clear();
        counts.fetch(bocage.ands(node));
        for and in bocage.ands(node) {
            sum.add_product(counts.of(and.predecessor_node()), counts.of(and.cause.node()));
        }
        counts.ranges[usize::from(node)] = counts.store(sum.finish());
    }
    Count { digits: Some(counts.of(order.last().copied()).to_vec()) }
}
