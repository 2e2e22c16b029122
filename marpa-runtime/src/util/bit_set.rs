//! A set of small numbers, with one bit for each. The compiler uses it too.
//!
//! The loops are written with indices because a procedural macro usually runs unoptimised, and
//! there iterator adapters would make them ten times slower.

use alloc::vec;
use alloc::vec::Vec;

/// The bits of a set, in a [`BitSet`] or in the tables. Number `n` is bit `n % 32` of word `n /
/// 32`.
pub trait Bits: Copy {
    /// How many words there are.
    fn word_count(self) -> usize;

    /// The word at `index`.
    fn word(self, index: usize) -> u32;

    /// Whether `member` is in the set.
    #[inline(always)]
    fn has(self, member: usize) -> bool {
        self.word(member / 32) >> (member % 32) & 1 != 0
    }
}

impl Bits for &BitSet {
    #[inline(always)]
    fn word_count(self) -> usize {
        self.0.len()
    }

    #[inline(always)]
    fn word(self, index: usize) -> u32 {
        self.0.as_slice()[index]
    }
}

/// A set that can change. Any other set that it is combined with must have no more room than it.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct BitSet(Vec<u32>);

impl BitSet {
    /// An empty set with room for the numbers below `capacity`.
    pub fn new(capacity: usize) -> Self {
        Self(vec![0; capacity.div_ceil(32)])
    }

    /// The set of `members`, with room for the numbers below `capacity`.
    pub fn of(capacity: usize, members: impl IntoIterator<Item = usize>) -> Self {
        let mut bits = Self::new(capacity);
        members.into_iter().for_each(|member| bits.insert(member));
        bits
    }

    /// Makes it the empty set, with room for the numbers below `capacity`.
    pub(crate) fn clear(&mut self, capacity: usize) {
        self.0.clear();
        self.0.resize(capacity.div_ceil(32), 0);
    }

    pub(crate) fn copy_from(&mut self, other: impl Bits) {
        self.0.clear();
        self.0.extend((0..other.word_count()).map(|index| other.word(index)));
    }

    /// Adds `member`.
    pub fn insert(&mut self, member: impl Into<usize>) {
        let member = member.into();
        self.0[member / 32] |= 1 << (member % 32);
    }

    pub(crate) fn remove(&mut self, member: impl Into<usize>) {
        let member: usize = member.into();
        self.0[member / 32] &= !(1 << (member % 32));
    }

    /// Whether `member` is in the set.
    pub fn contains(&self, member: impl Into<usize>) -> bool {
        self.has(member.into())
    }

    /// Adds the members of `other`, and tells whether any was new.
    pub fn insert_all(&mut self, other: impl Bits) -> bool {
        let (words, count) = (self.0.as_mut_slice(), other.word_count());
        let (mut index, mut new) = (0, 0);
        while index < count {
            let theirs = other.word(index);
            new |= theirs & !words[index];
            words[index] |= theirs;
            index += 1;
        }
        new != 0
    }

    /// Removes the members of `other`.
    pub fn remove_all(&mut self, other: impl Bits) {
        let (words, count) = (self.0.as_mut_slice(), other.word_count());
        let mut index = 0;
        while index < count {
            words[index] &= !other.word(index);
            index += 1;
        }
    }

    /// Removes all but the members of `other`, which has the same room.
    pub(crate) fn keep_only(&mut self, other: impl Bits) {
        self.0.iter_mut().enumerate().for_each(|(index, word)| *word &= other.word(index));
    }

    /// Whether it shares a member with `other`.
    #[inline]
    pub fn meets(&self, other: impl Bits) -> bool {
        self.0.iter().zip(0..other.word_count()).any(|(word, index)| word & other.word(index) != 0)
    }

    /// Whether all its members are in `other`, which has the same room.
    #[inline]
    pub(crate) fn is_subset(&self, other: impl Bits) -> bool {
        self.0.iter().zip(0..other.word_count()).all(|(word, index)| word & !other.word(index) == 0)
    }

    /// The members in rising order.
    pub fn members(&self) -> impl Iterator<Item = usize> {
        let words = &self.0;
        let (mut next, mut rest) = (0, 0_u32);
        core::iter::from_fn(move || {
            while rest == 0 {
                if next == words.len() {
                    return None;
                }
                (next, rest) = (next + 1, words[next]);
            }
            let member = (next - 1) * 32 + rest.trailing_zeros() as usize;
            rest &= rest - 1;
            Some(member)
        })
    }

    /// The words, as the tables store them.
    pub fn words(&self) -> &[u32] {
        &self.0
    }
}
