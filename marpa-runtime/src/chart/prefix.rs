//! Finding that a stretch is over: every parse that can go on has the same symbols on its stack.

use alloc::vec::Vec;
use core::mem;

use super::complete::step;
use super::{Chart, Ground, Item, LexemeId, SetId, Source, SourceKind};
use crate::limits::{Budget, Limit};
use crate::tables::{SymbolId, Tables};

/// One symbol that every parse contains.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Link {
    pub symbol: SymbolId,
    pub origin: SetId,
    pub end: SetId,
    /// Present if the symbol is a token.
    pub lexeme: Option<LexemeId>,
}

/// The symbols that take the place of a stretch on the stack.
#[derive(Default)]
pub(crate) struct Prefix {
    /// Left to right. The first starts at a frozen set, or at the top one.
    pub links: Vec<Link>,
    /// How many items the last search looked at.
    pub cost: usize,
    /// Scratch space: the items of one set that some parse needs.
    needed: Vec<Item>,
    successors: Vec<Item>,
}

impl Prefix {
    /// Walks back from the items of the newest set that take one of `tokens`, and tells whether
    /// they agree all the way down to the stack.
    pub fn find(
        &mut self,
        chart: &Chart,
        ground: Ground<'_>,
        tokens: &[SymbolId],
        budget: &mut Budget,
    ) -> Result<bool, Limit> {
        let tables = ground.tables;
        let mut end = chart.last();
        let is_live = |item: &&Item| tokens.iter().any(|&token| item.core.takes(tables, token));
        self.links.clear();
        self.needed.clear();
        budget.reserve(&mut self.needed, chart.items(end).len())?;
        self.needed.extend(chart.items(end).iter().filter(is_live));
        self.cost = 0;
        loop {
            let Some((symbol, source)) = self.shared_source(tables) else { return Ok(false) };
            let (origin, lexeme) = match source.kind() {
                SourceKind::Completion(origin) => (origin, None),
                SourceKind::Token(lexeme) => (chart.lexeme(lexeme).origin, Some(lexeme)),
                SourceKind::Frozen => break,
                SourceKind::Leo(_) => unreachable!("the top of a Leo chain awaits nothing"),
            };
            budget.push(&mut self.links, Link { symbol, origin, end, lexeme })?;
            if origin < chart.top() {
                break;
            }
            self.step_back(chart, tables, symbol, origin, budget)?;
            end = origin;
        }
        self.links.reverse();
        Ok(true)
    }

    /// The symbol and the source of the needed items, if they all have that one and no other.
    fn shared_source(&self, tables: &Tables<'_>) -> Option<(SymbolId, Source)> {
        let last_step =
            |item: &Item| (tables.state_details.get(item.core.state).symbol, item.source);
        let shared = last_step(self.needed.first()?);
        let agrees = |item: &Item| item.more == Item::ONE_SOURCE && last_step(item) == shared;
        self.needed.iter().all(agrees).then_some(shared)
    }

    /// Replaces the needed items by those of `set` that lead to them over `symbol`.
    fn step_back(
        &mut self,
        chart: &Chart,
        tables: &Tables<'_>,
        symbol: SymbolId,
        set: SetId,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        mem::swap(&mut self.needed, &mut self.successors);
        self.successors.sort_unstable_by_key(|item| item.core);
        self.needed.clear();
        let is_needed =
            |core| self.successors.binary_search_by_key(&core, |item| item.core).is_ok();
        for item in chart.items(set) {
            let mut leads_on = false;
            step(tables, item.core, set, symbol, |core| leads_on |= is_needed(core));
            if leads_on {
                budget.push(&mut self.needed, *item)?;
            }
        }
        self.cost += chart.items(set).len();
        Ok(())
    }
}
