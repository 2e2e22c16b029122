//! A set of small numbers, with one bit for each.
//!
//! The loops are written with indices because a procedural macro usually runs unoptimised, and
//! there iterator adapters would make them ten times slower.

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

    pub fn insert(&mut self, member: usize) {
        self.0[member / 32] |= 1 << (member % 32);
    }

    /// As [`insert`](Self::insert), but it first makes room for `member` if there is none.
    pub fn insert_growing(&mut self, member: usize) {
        self.0.resize(self.0.len().max(member / 32 + 1), 0);
        self.insert(member);
    }

    /// The membership of the 64 numbers from `first` on, with that of `first` in the lowest bit.
    pub fn window(&self, first: usize) -> u64 {
        let (words, index) = (self.0.as_slice(), first / 32);
        let word = |at: usize| if at < words.len() { words[at] as u128 } else { 0 };
        ((word(index + 2) << 64 | word(index + 1) << 32 | word(index)) >> (first % 32)) as u64
    }

    pub fn contains(&self, member: usize) -> bool {
        self.0[member / 32] & (1 << (member % 32)) != 0
    }

    /// Adds the members of `other`, which may have less room, and tells whether any was new.
    pub fn insert_all(&mut self, other: &Self) -> bool {
        let (mine, theirs) = (self.0.as_mut_slice(), other.0.as_slice());
        let (mut index, mut new) = (0, 0_u32);
        while index < theirs.len() {
            new |= theirs[index] & !mine[index];
            mine[index] |= theirs[index];
            index += 1;
        }
        new != 0
    }

    pub fn remove_all(&mut self, other: &Self) {
        let (mine, theirs) = (self.0.as_mut_slice(), other.0.as_slice());
        let mut index = 0;
        while index < theirs.len() {
            mine[index] &= !theirs[index];
            index += 1;
        }
    }

    /// The members in rising order.
    pub fn members(&self) -> impl Iterator<Item = usize> {
        let words = &self.0;
        let (mut next, mut rest) = (0, 0_u32);
        std::iter::from_fn(move || {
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

    /// The bits as the runtime's tables store them: number `n` is bit `n % 32` of word `n / 32`.
    pub fn words(&self) -> &[u32] {
        &self.0
    }
}
