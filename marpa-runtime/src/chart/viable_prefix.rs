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

use alloc::vec;
use alloc::vec::Vec;
use core::{iter, mem};

use super::complete::step;
use super::{Chart, Context, Item, LexemeId, Reader, SetId, Source, SourceKind};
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

impl PrefixSymbol {
    /// The symbol that `source` matched up to `end`, unless that is the top frame of the stack.
    #[inline]
    fn before(chart: &Chart, end: SetId, (symbol, source): (SymbolId, Source)) -> Option<Self> {
        let (origin, lexeme) = match source.kind() {
            SourceKind::Completion(origin) => (origin, None),
            SourceKind::Token(lexeme) => (chart.lexeme(lexeme).origin, Some(lexeme)),
            SourceKind::Stack => return None,
            SourceKind::Leo(_) => unreachable!("the top of a Leo chain awaits nothing"),
        };
        Some(Self { symbol, origin, end, lexeme })
    }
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
        reader: &Reader,
        context: Context<'_>,
        budget: &mut Budget,
    ) -> Result<bool, Limit> {
        let (tables, chart) = (context.tables, &reader.chart);
        let mut end = chart.last();
        self.begin(reader, tables, budget)?;
        self.symbols.clear();
        loop {
            let Some(step) = self.shared_source(tables) else { return Ok(false) };
            let Some(symbol) = PrefixSymbol::before(chart, end, step) else { break };
            budget.push(&mut self.symbols, symbol)?;
            if symbol.origin < chart.top() {
                break;
            }
            self.step_back(chart, tables, symbol.symbol, symbol.origin, budget)?;
            end = symbol.origin;
        }
        self.symbols.reverse();
        Ok(true)
    }

    /// Walks back in the same way, but follows every side of a disagreement. Returns the viable
    /// prefixes of all parses, unless there are many.
    pub fn find_all(
        &mut self,
        reader: &Reader,
        tables: &Tables<'_>,
        budget: &mut Budget,
    ) -> Result<Option<Vec<Vec<PrefixSymbol>>>, Limit> {
        let chart = &reader.chart;
        self.begin(reader, tables, budget)?;
        let last_steps = |&item: &Item| {
            let symbol = tables.state_details.get(item.key.state).symbol;
            [item.source]
                .into_iter()
                .chain(chart.more_sources(&item).iter().copied())
                .map(move |it| (symbol, it))
        };
        // Each pending walk has its needed items, and its symbols so far from right to left.
        let (mut found, mut pending) = (Vec::new(), vec![(self.needed.clone(), Vec::new())]);
        while let Some((needed, later)) = pending.pop() {
            if needed.iter().any(Item::has_unlisted_sources) {
                return Ok(None);
            }
            let end = later.last().map_or(chart.last(), |it: &PrefixSymbol| it.origin);
            let mut steps: Vec<_> = needed.iter().flat_map(last_steps).collect();
            sort(&mut steps);
            steps.dedup();
            if found.len() + pending.len() + steps.len() > MOST_PREFIXES || self.cost > MOST_ITEMS {
                return Ok(None);
            }
            // The last step takes the symbols themselves, so a walk that does not fork copies none.
            for (&step, mut symbols) in steps.iter().zip(iter::repeat_n(later, steps.len())) {
                let symbol = PrefixSymbol::before(chart, end, step);
                symbols.extend(symbol);
                let Some(symbol) = symbol.filter(|it| it.origin >= chart.top()) else {
                    symbols.reverse();
                    found.push(symbols);
                    continue;
                };
                self.needed.clear();
                self.needed
                    .extend(needed.iter().filter(|item| last_steps(item).any(|it| it == step)));
                self.step_back(chart, tables, symbol.symbol, symbol.origin, budget)?;
                pending.push((self.needed.clone(), symbols));
            }
        }
        Ok(Some(found))
    }

    /// Makes the needed items those of the newest set that take one of the next tokens.
    #[inline]
    fn begin(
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
        self.cost = 0;
        Ok(())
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
