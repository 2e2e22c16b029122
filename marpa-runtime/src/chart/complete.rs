//! Scanning and completion: both move the items of an earlier set over one symbol.

use alloc::vec::Vec;
use core::mem;
use core::ops::Range;

use super::{
    Chart, Completion, Context, ItemKey, SMALL_SET, ScannedToken, SetId, Source, items_of_lr_state,
};
use crate::tables::{SymbolId, Tables};
use crate::util::{Budget, Limit};

/// Nearly every symbol advances no more items than this, which are then listed off the heap.
const FEW_ITEMS: usize = 8;

/// A range of `Chart::indexed`: the items that `symbol` makes from one large set.
#[derive(Clone, Copy)]
pub(super) struct Index {
    symbol: SymbolId,
    start: u32,
    end: u32,
    /// The set's index for another symbol.
    older: Option<u32>,
}

/// Calls `found` with what the item `core` of `set` and its predictions become over `symbol`.
#[inline(always)]
pub(super) fn step(
    tables: &Tables<'_>,
    key: ItemKey,
    set: SetId,
    symbol: SymbolId,
    mut found: impl FnMut(ItemKey),
) {
    let rows = tables.states.get(key.state);
    let (row, predicted_row) = (rows.row, tables.predicted_row(rows, symbol));
    if let Some(state) = tables.transition(row, symbol) {
        found(ItemKey { state, origin: key.origin });
    }
    if let Some(state) = tables.transition(predicted_row, symbol) {
        found(ItemKey { state, origin: set });
    }
}

impl Chart {
    /// Calls `found` with what each item of `set` becomes over `symbol`, perhaps more than once.
    #[inline(always)]
    pub(crate) fn step_all(
        &self,
        context: Context<'_>,
        set: SetId,
        symbol: SymbolId,
        mut found: impl FnMut(ItemKey),
    ) {
        let Context { tables, frames } = context;
        if let Some(frame) = frames.get(usize::from(set)) {
            for key in items_of_lr_state(tables, frame.below, set) {
                step(tables, key, set, symbol, &mut found);
            }
        } else {
            for item in self.items(set) {
                step(tables, item.key, set, symbol, &mut found);
            }
        }
    }

    /// Adds to the open set what `token` makes of the set where `lexeme` starts.
    #[inline]
    pub(super) fn scan(
        &mut self,
        context: Context<'_>,
        ScannedToken { lexeme, token }: ScannedToken,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        let origin = self.lexeme(lexeme).origin;
        self.advance(context, Completion { origin, symbol: token }, Source::token(lexeme), budget)
    }

    /// Runs every completion in the open set.
    #[inline]
    pub(super) fn close(&mut self, context: Context<'_>, budget: &mut Budget) -> Result<(), Limit> {
        let first = self.item_range(self.last()).start;
        let mut next = first;
        while let Some(item) = self.items.get(next) {
            let ItemKey { state, origin } = item.key;
            for symbol in context.tables.list(context.tables.states.get(state).completes).iter() {
                debug_assert!(origin < self.last(), "no CHAF rule is empty");
                if self.open.completions.find_or_insert(origin, symbol.0, budget)?.is_none() {
                    let source = Source::completion(origin);
                    self.advance(context, Completion { origin, symbol }, source, budget)?;
                }
            }
            next += 1;
        }
        self.seal(first, budget)
    }

    /// Adds to the open set what the items of `over.origin` become over `over.symbol`.
    #[inline(always)]
    fn advance(
        &mut self,
        context: Context<'_>,
        over: Completion,
        source: Source,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        self.lowest_read = self.lowest_read.min(over.origin);
        if !self.is_large(over.origin) {
            let (mut advanced, mut count) = ([ItemKey::default(); FEW_ITEMS], 0);
            self.step_all(context, over.origin, over.symbol, |key| {
                if !advanced[..count.min(FEW_ITEMS)].contains(&key) {
                    advanced[count % FEW_ITEMS] = key;
                    count += 1;
                }
            });
            if let Some(advanced) = advanced.get(..count) {
                return self.add_all(context, advanced, over, source, budget);
            }
        }
        self.advance_many(context, over, source, budget)
    }

    /// The same where that may be more than a few items.
    #[inline(never)]
    fn advance_many(
        &mut self,
        context: Context<'_>,
        over: Completion,
        source: Source,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        let is_large = self.is_large(over.origin);
        // A token is scanned from a set only once, unless it is taken at every length.
        let may_recur =
            !context.tables.is_token(over.symbol) || context.tables.shape.takes_every_length;
        if is_large && may_recur {
            let range = self.index(context, over, budget)?;
            if let [only] = self.indexed[range.clone()] {
                // It may start a Leo chain, which needs the indexes in their place.
                return self.add_all(context, &[only], over, source, budget);
            }
            budget.spend(range.len() as u64 + 1)?;
            let indexed = mem::take(&mut self.indexed);
            let added = self.add_many(context.tables, &indexed[range], source, budget);
            self.indexed = indexed;
            return added;
        }
        let mut advanced = mem::take(&mut self.advanced);
        self.collect(context, over, is_large, &mut advanced);
        let added = self.add_all(context, &advanced, over, source, budget);
        self.advanced = advanced;
        added
    }

    #[inline(always)]
    pub(super) fn is_large(&self, set: SetId) -> bool {
        set >= self.top && self.items(set).len() > SMALL_SET
    }

    /// Fills `advanced` with the distinct items that `over` makes.
    #[inline(always)]
    fn collect(
        &self,
        context: Context<'_>,
        over: Completion,
        is_large: bool,
        advanced: &mut Vec<ItemKey>,
    ) {
        advanced.clear();
        self.step_all(context, over.origin, over.symbol, |key| {
            if is_large || !advanced.contains(&key) {
                advanced.push(key);
            }
        });
        if is_large {
            // Latest origin first, which leaves each item's sources in the bocage's order.
            advanced.sort_unstable_by(|a, b| b.cmp(a));
            advanced.dedup();
        }
    }

    #[inline(always)]
    fn add_all(
        &mut self,
        context: Context<'_>,
        advanced: &[ItemKey],
        over: Completion,
        source: Source,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        let tables = context.tables;
        budget.spend(advanced.len() as u64 + 1)?;
        if let &[only] = advanced
            && tables.states.get(only.state).is_leo
            && !tables.is_token(over.symbol)
        {
            return self.add_top_of_chain(context, over, only, budget);
        }
        for &key in advanced {
            self.add(tables, key, source, budget)?;
        }
        Ok(())
    }

    /// Where in `indexed` the items stand that `over` makes, if they have been worked out.
    #[inline]
    pub(super) fn known_index(&self, over: Completion) -> Option<Range<usize>> {
        let get = |at: Option<u32>| at.map(|at| self.indexes[at as usize]);
        let newest = get(self.sets[self.slot(over.origin)].newest_index);
        let mut indexes = core::iter::successors(newest, |index| get(index.older));
        let index = indexes.find(|index| index.symbol == over.symbol)?;
        Some(index.start as usize..index.end as usize)
    }

    /// Where in `indexed` the items stand that `over` makes. They are worked out at most once.
    pub(super) fn index(
        &mut self,
        context: Context<'_>,
        over: Completion,
        budget: &mut Budget,
    ) -> Result<Range<usize>, Limit> {
        if let Some(known) = self.known_index(over) {
            return Ok(known);
        }
        let slot = self.slot(over.origin);
        let newest = self.sets[slot].newest_index;
        budget.spend(self.items(over.origin).len() as u64)?;
        let mut advanced = mem::take(&mut self.advanced);
        self.collect(context, over, true, &mut advanced);
        let start = self.indexed.len() as u32;
        budget.extend(&mut self.indexed, advanced.iter().copied())?;
        self.advanced = advanced;
        let end = self.indexed.len() as u32;
        let index = Index { symbol: over.symbol, start, end, older: newest };
        self.sets[slot].newest_index = Some(budget.push(&mut self.indexes, index)?);
        Ok(start as usize..end as usize)
    }
}
