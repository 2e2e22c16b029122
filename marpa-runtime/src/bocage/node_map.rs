//! A hash table from a label and two sets to an index.

use alloc::vec::Vec;

use super::{Label, LabelKind};
use crate::chart::{Chart, Item, SetId};
use crate::tables::{DottedId, Tables};
use crate::util::{Budget, Limit};

/// What identifies an or-node while it is being built.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct NodeKey {
    pub label: Label,
    pub origin: SetId,
    pub end: SetId,
}

impl NodeKey {
    /// The dotted rules in the chart that make this node, each with the item that holds it.
    #[inline(always)]
    pub fn ways<'a>(
        self,
        chart: &'a Chart,
        tables: &'a Tables<'_>,
    ) -> impl Iterator<Item = (DottedId, &'a Item)> {
        let label = self.label.kind();
        chart.dotted_rules(tables, self.origin, self.end).filter(move |&(dotted, _)| match label {
            LabelKind::Symbol(symbol) => tables.dotted.get(dotted).completes == symbol,
            LabelKind::Prefix(prefix) => dotted == prefix,
        })
    }
    /// How many sets it spans.
    #[inline(always)]
    pub fn length(self) -> usize {
        (self.end.0 - self.origin.0) as usize
    }
}

#[derive(Clone, Copy)]
struct Entry {
    key: NodeKey,
    value: u32,
    next: u32,
}

/// The value of a key that is not in the table.
pub(super) const VACANT: u32 = u32::MAX;

const SHORT_SPAN: usize = 8;
const BUCKETS_PER_ENTRY: usize = 3;
const ENTRIES_PER_SET: usize = 3;

/// A hash table with separate chaining. A well-mixed hash would miss the processor's cache on every
/// lookup, so this one puts the keys that are looked up together in neighbouring buckets.
#[derive(Default)]
pub(super) struct NodeMap {
    heads: Vec<u32>,
    entries: Vec<Entry>,
}

impl NodeMap {
    pub fn clear(&mut self) {
        self.heads.clear();
        self.entries.clear();
    }

    /// The causes of one node share its end, and its predecessors share its origin. Each such family
    /// is a run of buckets. Short spans, which most are, lie in the order of the chart.
    #[inline(always)]
    fn bucket(&self, chart: &Chart, key: NodeKey) -> usize {
        let shared = match key.label.kind() {
            LabelKind::Symbol(_) => key.end,
            LabelKind::Prefix(_) => key.origin,
        };
        let length = key.length();
        let run = if length < SHORT_SPAN && shared >= chart.top() {
            chart.items_before(shared).wrapping_mul(BUCKETS_PER_ENTRY)
                + (key.label.bits() % 64) as usize
        } else {
            let family = u64::from(key.label.bits()) << 32 | u64::from(shared.0);
            (family.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 32) as usize
        };
        run.wrapping_add(length) & self.heads.len().wrapping_sub(1)
    }

    #[inline(always)]
    pub fn get(&self, chart: &Chart, key: NodeKey) -> u32 {
        let mut next = self.heads.get(self.bucket(chart, key)).copied().unwrap_or(VACANT);
        while let Some(entry) = self.entries.get(next as usize) {
            if entry.key == key {
                return entry.value;
            }
            next = entry.next;
        }
        VACANT
    }

    /// Maps `key` to `value`. An earlier value of the same key is no longer found.
    #[inline]
    pub fn insert(
        &mut self,
        chart: &Chart,
        key: NodeKey,
        value: u32,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        if BUCKETS_PER_ENTRY * self.entries.len() >= self.heads.len() {
            self.grow(chart, budget)?;
        }
        let index = budget.push(&mut self.entries, Entry { key, value, next: VACANT })?;
        self.link(chart, index);
        Ok(())
    }

    #[inline]
    fn link(&mut self, chart: &Chart, index: u32) {
        let bucket = self.bucket(chart, self.entries[index as usize].key);
        self.entries[index as usize].next = core::mem::replace(&mut self.heads[bucket], index);
    }

    fn grow(&mut self, chart: &Chart, budget: &mut Budget) -> Result<(), Limit> {
        // Where sets are large, a tree needs few of their items.
        let sets = (chart.last().0 - chart.top().0) as usize + 1;
        let expected = chart.items_before(chart.last()).min(ENTRIES_PER_SET * sets);
        let buckets = (2 * self.heads.len()).max(BUCKETS_PER_ENTRY * expected + 32);
        self.heads.clear();
        budget.extend_to(&mut self.heads, buckets.next_power_of_two(), VACANT)?;
        (0..self.entries.len() as u32).for_each(|index| self.link(chart, index));
        Ok(())
    }
}
