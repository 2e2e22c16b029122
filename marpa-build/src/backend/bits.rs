//! Sets of small numbers.

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Bits(Vec<u32>);

impl Bits {
    /// An empty set with room for the numbers below `capacity`.
    pub fn new(capacity: usize) -> Self {
        Self(vec![0; capacity.div_ceil(32)])
    }

    pub fn of(capacity: usize, members: impl IntoIterator<Item = usize>) -> Self {
        let mut bits = Self::new(capacity);
        members.into_iter().for_each(|member| bits.insert(member));
        bits
    }

    pub fn insert(&mut self, member: usize) {
        self.0[member / 32] |= 1 << (member % 32);
    }

    /// Tells whether the set grew.
    pub fn insert_all(&mut self, other: &Self) -> bool {
        let (mine, theirs): (&mut [u32], &[u32]) = (&mut self.0, &other.0);
        let (mut index, mut new): (usize, u32) = (0, 0);
        // Macros run unoptimised, where iterators would make this ten times slower.
        while index < theirs.len() {
            new |= theirs[index] & !mine[index];
            mine[index] |= theirs[index];
            index += 1;
        }
        new != 0
    }

    pub fn remove_all(&mut self, other: &Self) {
        self.0.iter_mut().zip(&other.0).for_each(|(word, other)| *word &= !other);
    }

    pub fn meets(&self, other: &Self) -> bool {
        self.0.iter().zip(&other.0).any(|(word, other)| word & other != 0)
    }

    pub fn members(&self) -> impl Iterator<Item = usize> {
        self.0.iter().enumerate().flat_map(|(index, &word)| {
            let rests = std::iter::successors(Some(word), |rest| Some(rest & rest.wrapping_sub(1)));
            rests
                .take_while(|&rest| rest != 0)
                .map(move |rest| index * 32 + rest.trailing_zeros() as usize)
        })
    }

    pub fn words(&self) -> &[u32] {
        &self.0
    }
}
