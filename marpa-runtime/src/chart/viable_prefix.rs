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
//! have different stacks. At such a fork `find` gives up, `find_all` takes each side in turn, and
//! `preferred_prefix` takes the side that is sure to win.

use alloc::vec::Vec;
use core::mem;

use super::complete::step;
use super::{Chart, Item, LexemeId, Reader, SetId, Source, SourceKind};
use crate::tables::{SymbolId, Tables};
use crate::util::{Budget, Limit, sort, sort_by_key};

/// A search for all prefixes gives up once it has met this many, or looked at this many items.
const MOST_PREFIXES: usize = 64;
const MOST_ITEMS: usize = 1000;

/// One symbol of a viable prefix, and the sets that it lies between.
#[derive(Clone, Copy, Debug)]
pub(crate) struct PrefixSymbol {
    pub symbol: SymbolId,
    pub origin: SetId,
    pub end: SetId,
    /// Present if the symbol is a token.
    pub lexeme: Option<LexemeId>,
}

/// The symbol before the dots of an item, and one way in which it was matched.
pub(super) type LastMatch = (SymbolId, Source);

/// The symbols that take the place of a stretch on the stack.
#[derive(Default)]
pub(crate) struct ViablePrefix {
    /// The symbols from left to right. The first starts at a frame, or at the top of the stack.
    pub symbols: Vec<PrefixSymbol>,
    /// How many items the last search looked at.
    pub cost: usize,
    /// Scratch space: the items of one set that some parse needs.
    pub(super) needed: Vec<Item>,
    /// Scratch space: the needed items of the set after that one.
    successors: Vec<Item>,
    /// Scratch space: the next tokens, each once, at however many lengths it matches.
    pub(super) tokens: Vec<SymbolId>,
}

impl Chart {
    /// The set at which the symbol starts that `source` matched up to `end`.
    #[inline(always)]
    pub(crate) fn split(&self, source: Source, end: SetId) -> SetId {
        match source.kind() {
            SourceKind::Completion(split) => split,
            SourceKind::Token(lexeme) => self.lexeme(lexeme).origin,
            SourceKind::Stack => SetId(end.0 - 1),
            SourceKind::Leo(_) => unreachable!("the top of a Leo chain awaits nothing"),
        }
    }
}

impl ViablePrefix {
    /// Walks back from the items of the newest set that take one of the next tokens, and tells
    /// whether they agree all the way down to the stack.
    pub fn find(
        &mut self,
        reader: &Reader,
        tables: &Tables<'_>,
        budget: &mut Budget,
    ) -> Result<bool, Limit> {
        self.begin(reader, tables, budget)?;
        self.walk(&reader.chart, tables, budget, |this, _| this.shared_match(tables))
    }

    /// The viable prefixes of all parses, unless there are many.
    pub fn find_all(
        &mut self,
        reader: &Reader,
        tables: &Tables<'_>,
        budget: &mut Budget,
    ) -> Result<Option<Vec<Vec<PrefixSymbol>>>, Limit> {
        self.begin(reader, tables, budget)?;
        let (mut found, mut forks, mut resumed) = (Vec::new(), Vec::new(), None);
        while self.walk(&reader.chart, tables, budget, |this, _| {
            resumed.take().or_else(|| {
                let mut sides = this.all_matches(&reader.chart, tables)?;
                let is_few = found.len() + forks.len() + sides.len() <= MOST_PREFIXES;
                let side = sides.pop().filter(|_| is_few && this.cost <= MOST_ITEMS)?;
                let fork = |other| (Some(other), this.needed.clone(), this.symbols.clone());
                forks.extend(sides.into_iter().map(fork));
                Some(side)
            })
        })? {
            found.push(mem::take(&mut self.symbols));
            let Some(fork) = forks.pop() else { return Ok(Some(found)) };
            (resumed, self.needed, self.symbols) = fork;
        }
        Ok(None)
    }

    /// Walks on from the symbols so far, which are from right to left, and tells whether it has come
    /// down to the stack. At each set, `choose` picks the way back or gives up.
    #[inline(always)]
    pub(super) fn walk(
        &mut self,
        chart: &Chart,
        tables: &Tables<'_>,
        budget: &mut Budget,
        mut choose: impl FnMut(&mut Self, SetId) -> Option<LastMatch>,
    ) -> Result<bool, Limit> {
        let mut end = self.symbols.last().map_or(chart.last(), |it| it.origin);
        while end >= chart.top() {
            let Some((symbol, source)) = choose(self, end) else { return Ok(false) };
            let lexeme = match source.kind() {
                SourceKind::Stack => break,
                SourceKind::Token(lexeme) => Some(lexeme),
                _ => None,
            };
            let origin = chart.split(source, end);
            budget.push(&mut self.symbols, PrefixSymbol { symbol, origin, end, lexeme })?;
            if origin >= chart.top() {
                self.step_back(chart, tables, symbol, origin, budget)?;
            }
            end = origin;
        }
        self.symbols.reverse();
        Ok(true)
    }

    /// Makes the needed items those of the newest set that take one of the next tokens.
    #[inline]
    pub(super) fn begin(
        &mut self,
        Reader { chart, next, .. }: &Reader,
        tables: &Tables<'_>,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        self.tokens.clear();
        for next in next {
            if !self.tokens.contains(&next.token) {
                self.tokens.push(next.token);
            }
        }
        let items = chart.items(chart.last());
        let is_live = |item: &&Item| self.tokens.iter().any(|&it| item.key.takes(tables, it));
        self.needed.clear();
        budget.reserve(&mut self.needed, items.len())?;
        self.needed.extend(items.iter().filter(is_live));
        self.symbols.clear();
        self.cost = 0;
        Ok(())
    }

    /// The last match of the needed items, if they all have that one and no other.
    pub(super) fn shared_match(&self, tables: &Tables<'_>) -> Option<LastMatch> {
        let first = |item: &Item| (tables.state_details.get(item.key.state).symbol, item.source);
        let shared = first(self.needed.first()?);
        let agrees = |item: &Item| item.has_one_source() && first(item) == shared;
        self.needed.iter().all(agrees).then_some(shared)
    }

    /// The last matches of the needed items, each once, if the chart has kept them all.
    fn all_matches(&self, chart: &Chart, tables: &Tables<'_>) -> Option<Vec<LastMatch>> {
        let mut all = Vec::new();
        for item in &self.needed {
            let symbol = tables.state_details.get(item.key.state).symbol;
            all.extend(chart.sources(item).map(|source| (symbol, source)));
        }
        sort(&mut all);
        all.dedup();
        (!self.needed.iter().any(Item::has_unlisted_sources)).then_some(all)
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
        sort_by_key(&mut self.successors, |item| item.key);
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
