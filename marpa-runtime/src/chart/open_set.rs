//! The set under construction: adding items without duplicates, and filing their sources.

use alloc::vec::Vec;

use super::{Chart, Item, ItemKey, SMALL_SET, SetId, Source};
use crate::tables::{ClassId, Tables};
use crate::util::{Budget, Limit};

/// Numbers pairs of an origin and a key in the order of their arrival, without hashing.
#[derive(Default)]
pub(super) struct OriginMap {
    /// For each origin its newest entry. Never cleared: an entry of another origin means none.
    newest: Vec<u32>,
    entries: Vec<OriginEntry>,
}

#[derive(Clone, Copy)]
struct OriginEntry {
    origin: SetId,
    key: u32,
    older: u32,
}

impl OriginMap {
    const NONE: u32 = u32::MAX;

    #[inline]
    fn reset(&mut self, last: SetId, budget: &mut Budget) -> Result<(), Limit> {
        self.entries.clear();
        // Growing by one set at a time would cost a call for each.
        budget.extend_to(&mut self.newest, (usize::from(last) + 1).next_multiple_of(32), Self::NONE)
    }

    /// The number of the pair, if it has one.
    #[inline(always)]
    fn find(&self, origin: SetId, key: u32) -> Option<usize> {
        let mut index = self.newest[usize::from(origin)] as usize;
        while let Some(entry) = self.entries.get(index)
            && entry.origin == origin
        {
            if entry.key == key {
                return Some(index);
            }
            index = entry.older as usize;
        }
        None
    }

    /// Returns the number of the pair if it has one. If not, it gives the pair the next number.
    #[inline(always)]
    pub fn find_or_insert(
        &mut self,
        origin: SetId,
        key: u32,
        budget: &mut Budget,
    ) -> Result<Option<usize>, Limit> {
        if let Some(number) = self.find(origin, key) {
            return Ok(Some(number));
        }
        let newest = &mut self.newest[usize::from(origin)];
        let is_current = self.entries.get(*newest as usize).is_some_and(|it| it.origin == origin);
        let older = if is_current { *newest } else { Self::NONE };
        *newest = budget.push(&mut self.entries, OriginEntry { origin, key, older })?;
        Ok(None)
    }
}

/// What the chart knows about the set that it is adding.
#[derive(Default)]
pub(super) struct OpenSet {
    /// The row that tells which states may precede the next token.
    next: ClassId,
    items: OriginMap,
    /// The symbols that have been completed, by origin, so that none is completed twice.
    pub completions: OriginMap,
    /// Further sources, each with its item's place in the set.
    more_sources: Vec<(u32, Source)>,
    /// Scratch space: for each item, where its next source goes.
    cursors: Vec<u32>,
}

impl OpenSet {
    #[inline(always)]
    pub fn reset(&mut self, set: SetId, next: ClassId, budget: &mut Budget) -> Result<(), Limit> {
        self.next = next;
        self.more_sources.clear();
        self.items.reset(set, budget)?;
        self.completions.reset(set, budget)
    }
}

impl Chart {
    /// Adds an item to the open set, or a source to the item if it is there already.
    #[inline(always)]
    pub(super) fn add(
        &mut self,
        tables: &Tables<'_>,
        key: ItemKey,
        source: Source,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        if !tables.may_precede(key.state, self.open.next) {
            return Ok(());
        }
        let first = self.items.len() - self.open.items.entries.len();
        match self.open.items.find_or_insert(key.origin, key.state.0, budget)? {
            None => {
                budget.push(&mut self.items, Item { key, source, more: Item::ONE_SOURCE })?;
            }
            Some(place) => {
                self.items[first + place].more = Item::UNLISTED;
                if self.keeps_sources {
                    budget.push(&mut self.open.more_sources, (place as u32, source))?;
                }
            }
        }
        Ok(())
    }

    /// Adds all of `keys`. An ambiguous parse spends most of its time here, on items that it has already.
    #[inline(never)]
    pub(super) fn add_many(
        &mut self,
        tables: &Tables<'_>,
        mut keys: &[ItemKey],
        source: Source,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        loop {
            if !self.keeps_sources {
                let known = &self.open.items;
                let first = self.items.len() - known.entries.len();
                let items = &mut self.items[first..];
                while let [key, rest @ ..] = keys
                    && let Some(place) = known.find(key.origin, key.state.0)
                {
                    (items[place].more, keys) = (Item::UNLISTED, rest);
                }
            }
            let Some(&key) = keys.split_off_first() else { return Ok(()) };
            self.add(tables, key, source, budget)?;
        }
    }

    /// Puts the finished set in the form that later lookups need.
    #[inline]
    pub(super) fn seal(&mut self, first: usize, budget: &mut Budget) -> Result<(), Limit> {
        if !self.open.more_sources.is_empty() {
            self.file_more_sources(first, budget)?;
        }
        let items = &mut self.items[first..];
        self.items_added += items.len() as u64;
        if self.keeps_sources && items.len() > SMALL_SET {
            items.sort_unstable_by_key(|item| item.key);
        }
        Ok(())
    }

    /// A counting sort, after which each item's further sources are one run.
    fn file_more_sources(&mut self, first: usize, budget: &mut Budget) -> Result<(), Limit> {
        let OpenSet { more_sources, cursors, .. } = &mut self.open;
        let items = &mut self.items[first..];
        cursors.clear();
        budget.extend_to(cursors, items.len(), 0)?;
        more_sources.iter().for_each(|&(place, _)| cursors[place as usize] += 1);
        for (item, cursor) in items.iter_mut().zip(cursors.iter_mut()) {
            if *cursor > 0 {
                item.more = self.more_sources.len() as u32;
                let end = self.more_sources.len() + 1 + *cursor as usize;
                budget.extend_to(&mut self.more_sources, end, Source(*cursor))?;
                *cursor = item.more + 1;
            }
        }
        for &(place, source) in more_sources.iter() {
            let cursor = &mut cursors[place as usize];
            self.more_sources[*cursor as usize] = source;
            *cursor += 1;
        }
        Ok(())
    }
}
