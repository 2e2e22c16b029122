//! Scanning and completion: both move the items of an earlier set over one symbol.

use alloc::vec::Vec;
use core::mem;
use core::ops::Range;

use super::{Chart, Completion, Core, Ground, LexemeId, SMALL_SET, SetId, Source, frozen_items};
use crate::limits::{Budget, Limit};
use crate::tables::{State, SymbolId, Tables};

/// The items that one symbol makes from one large set.
#[derive(Clone, Copy)]
pub(super) struct Index {
    symbol: SymbolId,
    start: u32,
    end: u32,
    older: Option<u32>,
}

/// Calls `found` with what the item `core` of `set` and its predictions become over `symbol`.
#[inline(always)]
pub(super) fn step(
    tables: &Tables<'_>,
    core: Core,
    set: SetId,
    symbol: SymbolId,
    mut found: impl FnMut(Core),
) {
    let State { row, predicted_row, .. } = tables.states.get(core.state);
    if let Some(state) = tables.transition(row, symbol) {
        found(Core { state, origin: core.origin });
    }
    if let Some(state) = tables.transition(predicted_row, symbol) {
        found(Core { state, origin: set });
    }
}

impl Chart {
    /// Calls `found` with what each item of `set` becomes over `symbol`, perhaps more than once.
    #[inline(always)]
    pub fn step_all(
        &self,
        ground: Ground<'_>,
        set: SetId,
        symbol: SymbolId,
        mut found: impl FnMut(Core),
    ) {
        let Ground { tables, frozen } = ground;
        if let Some(frame) = frozen.get(usize::from(set)) {
            for core in frozen_items(tables, frame.below, set) {
                step(tables, core, set, symbol, &mut found);
            }
        } else {
            for item in self.items(set) {
                step(tables, item.core, set, symbol, &mut found);
            }
        }
    }

    /// Adds to the open set what `token` makes of the set where `lexeme` starts.
    pub fn scan(
        &mut self,
        ground: Ground<'_>,
        token: SymbolId,
        lexeme: LexemeId,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        let origin = self.lexeme(lexeme).origin;
        self.advance(ground, Completion { origin, symbol: token }, Source::token(lexeme), budget)
    }

    /// Runs every completion in the open set.
    pub fn close(&mut self, ground: Ground<'_>, budget: &mut Budget) -> Result<(), Limit> {
        let first = self.item_range(self.last()).start;
        let mut next = first;
        while let Some(item) = self.items.get(next) {
            let Core { state, origin } = item.core;
            for symbol in ground.tables.list(ground.tables.states.get(state).completes).iter() {
                if self.open.completions.find_or_insert(origin, symbol.0, budget)?.is_none() {
                    let source = Source::completion(origin);
                    self.advance(ground, Completion { origin, symbol }, source, budget)?;
                }
            }
            next += 1;
        }
        self.seal(first, budget)
    }

    #[inline(always)]
    fn advance(
        &mut self,
        ground: Ground<'_>,
        over: Completion,
        source: Source,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        let is_large = over.origin >= self.top && self.items(over.origin).len() > SMALL_SET;
        if is_large && !ground.tables.is_token(over.symbol) {
            let range = self.index(ground, over, budget)?;
            let indexed = mem::take(&mut self.indexed);
            let added = self.add_all(ground, &indexed[range], over, source, budget);
            self.indexed = indexed;
            return added;
        }
        let mut advanced = mem::take(&mut self.advanced);
        self.collect(ground, over, is_large, &mut advanced);
        let added = self.add_all(ground, &advanced, over, source, budget);
        self.advanced = advanced;
        added
    }

    /// Fills `advanced` with the distinct items that `over` makes.
    #[inline(always)]
    fn collect(
        &self,
        ground: Ground<'_>,
        over: Completion,
        is_large: bool,
        advanced: &mut Vec<Core>,
    ) {
        advanced.clear();
        self.step_all(ground, over.origin, over.symbol, |core| {
            if is_large || !advanced.contains(&core) {
                advanced.push(core);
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
        ground: Ground<'_>,
        advanced: &[Core],
        over: Completion,
        source: Source,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        let tables = ground.tables;
        budget.spend(advanced.len() as u64 + 1)?;
        if let &[only] = advanced
            && tables.states.get(only.state).is_leo
            && !tables.is_token(over.symbol)
        {
            return self.add_top_of_chain(ground, over, only, budget);
        }
        for &core in advanced {
            self.add(tables, core, source, budget)?;
        }
        Ok(())
    }

    /// Where in `indexed` the items stand that `over` makes. They are worked out at most once.
    fn index(
        &mut self,
        ground: Ground<'_>,
        over: Completion,
        budget: &mut Budget,
    ) -> Result<Range<usize>, Limit> {
        let slot = self.slot(over.origin);
        let newest = self.sets[slot].newest_index;
        let mut next = newest;
        while let Some(index) = next.map(|at| self.indexes[at as usize]) {
            if index.symbol == over.symbol {
                return Ok(index.start as usize..index.end as usize);
            }
            next = index.older;
        }
        budget.spend(self.items(over.origin).len() as u64)?;
        let mut advanced = mem::take(&mut self.advanced);
        self.collect(ground, over, true, &mut advanced);
        let start = self.indexed.len() as u32;
        budget.extend(&mut self.indexed, advanced.iter().copied())?;
        self.advanced = advanced;
        let end = self.indexed.len() as u32;
        let index = Index { symbol: over.symbol, start, end, older: newest };
        self.sets[slot].newest_index = Some(budget.push(&mut self.indexes, index)?);
        Ok(start as usize..end as usize)
    }
}
