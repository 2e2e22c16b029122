//! Finding that a stretch can end: every parse that is still alive has the same stack.
//!
//! A *viable prefix* is a sequence of symbols that an LR parser could have on its stack. The chart
//! does not store these, but walking back over the sources of its items spells them out. Take `s =
//! "(" pair ")"; pair = a "," "x" | b "," "y";` after `(n,`, with `y` next:
//!
//! ```text
//! set 3   pair = b "," • "y"    the only item that takes y; its source is the token ","
//! set 2   pair = b • "," "y"    the only item that leads to it; its source is b from set 1
//! set 1   a frame of the stack, so the walk ends with the symbols  b ","
//! ```
//!
//! If the needed items of some set disagree on their last symbol or on where it starts, two parses
//! have different stacks, and the stretch must go on.

use alloc::vec::Vec;
use core::mem;

use super::complete::step;
use super::{Chart, Context, Item, LexemeId, Reader, SetId, Source, SourceKind};
use crate::tables::{SymbolId, Tables};
use crate::util::{Budget, Limit};

/// One symbol of a viable prefix, and the sets that it lies between.
#[derive(Clone, Copy, Debug)]
pub(crate) struct PrefixSymbol {
    pub symbol: SymbolId,
    pub origin: SetId,
    pub end: SetId,
    /// Present if the symbol is a token.
    pub lexeme: Option<LexemeId>,
}

/// The symbols that take the place of a stretch on the stack.
#[derive(Default)]
pub(crate) struct ViablePrefix {
    /// The symbols from left to right. The first starts at a frame, or at the top of the stack.
    pub symbols: Vec<PrefixSymbol>,
    /// How many items the last search looked at.
    pub cost: usize,
    /// Scratch space: the items of one set that some parse needs.
    needed: Vec<Item>,
    /// Scratch space: the needed items of the set after that one.
    successors: Vec<Item>,
    /// Scratch space: the next tokens, each once, at however many lengths it matches.
    tokens: Vec<SymbolId>,
}

impl ViablePrefix {
    /// Walks back from the items of the newest set that take one of the next tokens, and tells
    /// whether they agree all the way down to the stack.
    pub fn find(
        &mut self,
        Reader { chart, next, .. }: &Reader,
        context: Context<'_>,
        budget: &mut Budget,
    ) -> Result<bool, Limit> {
        let tables = context.tables;
        let mut end = chart.last();
        self.tokens.clear();
        for next in next {
            if !self.tokens.contains(&next.token) {
                self.tokens.push(next.token);
            }
        }
        let is_live = |item: &&Item| self.tokens.iter().any(|&it| item.key.takes(tables, it));
        self.symbols.clear();
        self.needed.clear();
        budget.reserve(&mut self.needed, chart.items(end).len())?;
        self.needed.extend(chart.items(end).iter().filter(is_live));
        self.cost = 0;
        loop {
            let Some((symbol, source)) = self.shared_source(tables) else { return Ok(false) };
            let (origin, lexeme) = match source.kind() {
                SourceKind::Completion(origin) => (origin, None),
                SourceKind::Token(lexeme) => (chart.lexeme(lexeme).origin, Some(lexeme)),
                SourceKind::Stack => break,
                SourceKind::Leo(_) => unreachable!("the top of a Leo chain awaits nothing"),
            };
            budget.push(&mut self.symbols, PrefixSymbol { symbol, origin, end, lexeme })?;
            if origin < chart.top() {
                break;
            }
            self.step_back(chart, tables, symbol, origin, budget)?;
            end = origin;
        }
        self.symbols.reverse();
        Ok(true)
    }

    /// The symbol and the source of the needed items, if they all have that one and no other.
    fn shared_source(&self, tables: &Tables<'_>) -> Option<(SymbolId, Source)> {
        let last_step =
            |item: &Item| (tables.state_details.get(item.key.state).symbol, item.source);
        let shared = last_step(self.needed.first()?);
        let agrees = |item: &Item| item.has_one_source() && last_step(item) == shared;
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
        self.successors.sort_unstable_by_key(|item| item.key);
        self.needed.clear();
        let is_needed = |key| self.successors.binary_search_by_key(&key, |item| item.key).is_ok();
        for item in chart.items(set) {
            let mut leads_on = false;
            step(tables, item.key, set, symbol, |key| leads_on |= is_needed(key));
            if leads_on {
                budget.push(&mut self.needed, *item)?;
            }
        }
        self.cost += chart.items(set).len();
        Ok(())
    }
}
