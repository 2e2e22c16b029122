//! A hash table from a label and two sets to an index.

use alloc::vec::Vec;
use core::mem;

use super::Label;
use crate::chart::SetId;
use crate::limits::{Budget, Limit};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Key {
    pub label: Label,
    pub origin: SetId,
    pub end: SetId,
}

#[derive(Clone, Copy)]
struct Slot {
    key: Key,
    value: u32,
}

/// The value of a key that is not in the table.
pub(super) const VACANT: u32 = u32::MAX;
const EMPTY: Slot =
    Slot { key: Key { label: Label(0), origin: SetId(0), end: SetId(0) }, value: VACANT };
const FEWEST_SLOTS: usize = 32;

/// Open addressing. The keys are small integers that the parser made, so a multiplication mixes
/// them well enough.
#[derive(Default)]
pub(super) struct NodeMap {
    slots: Vec<Slot>,
    /// The previous table, kept so that growing again is not paid for twice.
    spare: Vec<Slot>,
    used: usize,
}

impl NodeMap {
    pub fn clear(&mut self) {
        self.slots.clear();
        self.used = 0;
    }

    #[inline(always)]
    fn place(&self, key: Key) -> usize {
        let sets: u64 = u64::from(key.origin.0) << 32 | u64::from(key.end.0);
        let label: u64 = u64::from(key.label.0).wrapping_mul(0xD6E8_FEB8_6659_FD93);
        let mixed: u128 = u128::from(sets.wrapping_add(label)) * 0x9E37_79B9_7F4A_7C15;
        let mask: usize = self.slots.len() - 1;
        let mut place: usize = ((mixed >> 64) as u64 ^ mixed as u64) as usize & mask;
        while self.slots[place].key != key && self.slots[place].value != VACANT {
            place = (place + 1) & mask;
        }
        place
    }

    #[inline(always)]
    pub fn get(&self, key: Key) -> u32 {
        if self.used == 0 { VACANT } else { self.slots[self.place(key)].value }
    }

    /// Gives the value that `key` had.
    pub fn insert(&mut self, key: Key, value: u32, budget: &mut Budget) -> Result<u32, Limit> {
        if 2 * self.used >= self.slots.len() {
            self.grow(budget)?;
        }
        let place: usize = self.place(key);
        let old: u32 = mem::replace(&mut self.slots[place], Slot { key, value }).value;
        self.used += usize::from(old == VACANT);
        Ok(old)
    }

    fn grow(&mut self, budget: &mut Budget) -> Result<(), Limit> {
        self.spare.clear();
        budget.extend_to(&mut self.spare, (2 * self.slots.len()).max(FEWEST_SLOTS), EMPTY)?;
        mem::swap(&mut self.slots, &mut self.spare);
        for slot in self.spare.iter().filter(|slot| slot.value != VACANT) {
            let place: usize = self.place(slot.key);
            self.slots[place] = *slot;
        }
        Ok(())
    }
}
