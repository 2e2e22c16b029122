//! Two small hash tables, since `alloc` has none. Both grow through the [`Budget`].

use alloc::vec::Vec;

use super::{Budget, Limit};

/// Mixes `word` into `hash`. The upper half of the result is the better one.
#[inline(always)]
pub(crate) fn mix(hash: u64, word: u64) -> u64 {
    (hash.rotate_left(29) ^ word).wrapping_mul(0x9E37_79B9_7F4A_7C15)
}

/// A map from a pair of indices to an index, with open addressing.
#[derive(Default)]
pub(crate) struct PairMap {
    /// The length is 0 or a power of two, and at most half are in use.
    slots: Vec<Slot>,
    length: usize,
}

#[derive(Clone, Copy)]
struct Slot {
    key: (u32, u32),
    value: u32,
}

impl PairMap {
    const VACANT: u32 = u32::MAX;

    /// The index of the slot that holds `key`, or else of the vacant one that would.
    #[inline(always)]
    fn place(slots: &[Slot], key: (u32, u32)) -> usize {
        let mask = slots.len() - 1;
        let mut place = (mix(0, (key.0 as u64) << 32 | key.1 as u64) >> 32) as usize & mask;
        while slots[place].value != Self::VACANT
            && (slots[place].key.0 != key.0 || slots[place].key.1 != key.1)
        {
            place = (place + 1) & mask;
        }
        place
    }

    #[inline(always)]
    pub fn get(&self, key: (u32, u32)) -> Option<u32> {
        if self.length == 0 {
            return None;
        }
        let slots = self.slots.as_slice();
        let value = slots[Self::place(slots, key)].value;
        if value == Self::VACANT { None } else { Some(value) }
    }

    pub fn insert(
        &mut self,
        key: (u32, u32),
        value: u32,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        if 2 * self.length >= self.slots.len() {
            let vacant = Slot { key, value: Self::VACANT };
            let mut slots = budget.filled((4 * self.slots.len()).max(64), vacant)?;
            for slot in self.slots.iter().filter(|slot| slot.value != Self::VACANT) {
                let place = Self::place(&slots, slot.key);
                slots[place] = *slot;
            }
            self.slots = slots;
        }
        let place = Self::place(&self.slots, key);
        self.length += usize::from(self.slots[place].value == Self::VACANT);
        self.slots[place] = Slot { key, value };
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
