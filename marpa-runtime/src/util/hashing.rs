//! Two small hash tables, since `alloc` has none. Both grow through the [`Budget`].

use alloc::vec::Vec;

use super::{Budget, Limit};

/// Mixes `word` into `hash`. The upper half of the result is the better one.
#[inline(always)]
pub(crate) fn mix(hash: u64, word: u64) -> u64 {
    (hash.rotate_left(29) ^ word).wrapping_mul(0x9E37_79B9_7F4A_7C15)
}

/// A map from a pair of indices to a small value, with open addressing. The second index is never
/// `u32::MAX`.
pub(crate) struct PairMap<V = u32> {
    /// The length is 0 or a power of two, and at most half are in use.
    slots: Vec<(u64, V)>,
    length: usize,
}

impl<V> Default for PairMap<V> {
    fn default() -> Self {
        Self { slots: Vec::new(), length: 0 }
    }
}

impl<V: Copy> PairMap<V> {
    const VACANT: u64 = u64::MAX;

    #[inline(always)]
    fn word(key: (u32, u32)) -> u64 {
        u64::from(key.0) << 32 | u64::from(key.1)
    }

    /// The index of the slot that holds `key`, or else of the vacant one that would.
    #[inline(always)]
    fn place(slots: &[(u64, V)], key: u64) -> Result<usize, usize> {
        let mask = slots.len().wrapping_sub(1);
        // Only the top bits of the product depend on every bit of the key.
        let mut place = (mix(0, key) >> (mask as u64).leading_zeros()) as usize;
        loop {
            match slots.get(place) {
                Some(slot) if slot.0 == key => return Ok(place),
                Some(slot) if slot.0 != Self::VACANT => place = (place + 1) & mask,
                _ => return Err(place),
            }
        }
    }

    pub fn len(&self) -> usize {
        self.length
    }

    #[inline(always)]
    pub fn get(&self, key: (u32, u32)) -> Option<V> {
        Self::place(&self.slots, Self::word(key)).ok().map(|place| self.slots[place].1)
    }

    pub fn insert(&mut self, key: (u32, u32), value: V, budget: &mut Budget) -> Result<(), Limit> {
        if 2 * self.length >= self.slots.len() {
            let mut slots = budget.filled((4 * self.slots.len()).max(64), (Self::VACANT, value))?;
            for slot in self.slots.iter().filter(|slot| slot.0 != Self::VACANT) {
                let (Ok(place) | Err(place)) = Self::place(&slots, slot.0);
                slots[place] = *slot;
            }
            self.slots = slots;
        }
        let found = Self::place(&self.slots, Self::word(key));
        self.length += usize::from(found.is_err());
        let (Ok(place) | Err(place)) = found;
        self.slots[place] = (Self::word(key), value);
        Ok(())
    }
}

/// A value that an [`Interner`] can hash.
pub(crate) trait Word: Copy + Eq {
    fn bits(self) -> u64;
}

/// Gives each distinct list a number, from 0 in the order of their first appearance.
pub(crate) struct Interner<T> {
    /// All lists, one after the other, and where each ends.
    words: Vec<T>,
    ends: Vec<u32>,
    /// For a hash, the number of each list that has it: the first under 0, the next under 1.
    numbers: PairMap,
}

impl<T> Default for Interner<T> {
    fn default() -> Self {
        Self { words: Vec::new(), ends: Vec::new(), numbers: PairMap::default() }
    }
}

impl<T: Word> Interner<T> {
    fn hash(list: &[T]) -> u32 {
        let mut hash = list.len() as u64;
        for word in list {
            hash = mix(hash, word.bits());
        }
        (hash >> 32) as u32
    }

    #[inline]
    pub fn get(&self, number: u32) -> &[T] {
        let (ends, number) = (self.ends.as_slice(), number as usize);
        let start = if number == 0 { 0 } else { ends[number - 1] };
        &self.words[start as usize..ends[number] as usize]
    }

    pub fn intern(&mut self, list: &[T], budget: &mut Budget) -> Result<u32, Limit> {
        let mut key = (Self::hash(list), 0);
        while let Some(number) = self.numbers.get(key) {
            if self.get(number) == list {
                return Ok(number);
            }
            key.1 += 1;
        }
        budget.reserve(&mut self.words, list.len())?;
        self.words.extend_from_slice(list);
        let number = budget.push(&mut self.ends, self.words.len() as u32)?;
        self.numbers.insert(key, number, budget)?;
        Ok(number)
    }
}

impl Word for u64 {
    #[inline(always)]
    fn bits(self) -> u64 {
        self
    }
}
