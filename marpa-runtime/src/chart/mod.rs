//! The Earley recognizer, which follows every reading at once.
//!
//! The chart has one *Earley set* for each place between tokens. An *item* in a set says that part
//! of a rule has matched, from the set that is its *origin* up to here. For `s = s s | "a"` on
//! `aa`:
//!
//! ```text
//! set 1   s = "a" •  from 0     scanned
//!         s = s • s  from 0     completed: s matched from 0
//! set 2   s = "a" •  from 1     scanned
//!         s = s s •  from 0     completed: s matched from 1, and an item of set 1 awaited it
//!         s = s • s  from 1
//!         s = s • s  from 0
//! ```
//!
//! An item here holds a state of the QDFA, which stands for several such dotted rules. That is from
//! Aycock and Horspool, "Practical Earley Parsing" (2002), as Kegler's Marpa uses it. We depart
//! from it in three ways:
//!
//! - Predictions are not stored, since a kernel state implies them.
//! - An item that cannot go on with the next token is never added.
//! - The sets before the first may be the frames of the LR stack.
//!
//! [`Chart::add_set`] is the one way to add a set, and [`Reader`] calls it for a lexer's tokens.

mod complete;
mod expected;
mod item;
mod leo;
mod look_back;
mod open_set;
mod preferred_prefix;
mod reader;
mod token_queue;
mod viable_prefix;

use alloc::vec::Vec;
use core::ops::Range;

pub(crate) use expected::Rejection;
pub use item::{Completion, Item, ItemKey, Lexeme, SetId, SourceKind};
pub(crate) use item::{LeoBottomId, LexemeId, ScannedToken, Source};
use leo::LeoMemo;
pub(crate) use look_back::Passed;
use open_set::OpenSet;
pub(crate) use preferred_prefix::{Wanted, find_preferred_prefix};
pub(crate) use reader::{Keep, Reader, ReaderMark};
pub(crate) use token_queue::TokenQueue;
pub(crate) use viable_prefix::{PrefixSymbol, ViablePrefix};

use crate::stack::Frame;
use crate::tables::{ClassId, DottedId, LrStateId, StateId, SymbolId, Tables};
use crate::util::{Budget, Extent, Limit, Offset};

/// The tables, and the LR frames that serve as the Earley sets before the chart's first.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub tables: &'a Tables<'a>,
    pub(crate) frames: &'a [Frame],
}

impl<'a> Context<'a> {
    pub fn without_stack(tables: &'a Tables<'a>) -> Self {
        Self { tables, frames: &[] }
    }
}

/// Where one set's rows start in the chart's vectors, and where the set lies in the input.
#[derive(Clone, Copy, Debug)]
struct Set {
    first_item: u32,
    first_more_source: u32,
    first_leo_bottom: u32,
    /// The end of the token that led here.
    previous_end: Offset,
    /// The start of the token that leads on.
    next_start: Offset,
    /// The newest of its entries in `Chart::indexes`.
    newest_index: Option<u32>,
}

/// Sets with more items than this are sorted by origin, and indexed by awaited symbol.
const SMALL_SET: usize = 12;

#[derive(Default)]
pub struct Chart {
    /// Whether it lists every source of an item. Only trees and scouts need more than the first.
    pub keeps_sources: bool,
    /// The chart's first set. It stands for the top of the stack, and the sets before it are
    /// frames.
    top: SetId,
    /// The lowest set whose items it has looked at. What it holds depends on no frame below that.
    pub lowest_read: SetId,
    /// The symbol of the top frame.
    top_symbol: Option<SymbolId>,
    sets: Vec<Set>,
    items: Vec<Item>,
    /// For each item with several sources, a count and then that many sources.
    more_sources: Vec<Source>,
    leo_bottoms: Vec<Completion>,
    pub lexemes: Vec<Lexeme>,
    /// For large sets, what each symbol makes of them. Each index is a range of `indexed`.
    indexes: Vec<complete::Index>,
    indexed: Vec<ItemKey>,
    leo: LeoMemo,
    open: OpenSet,
    /// Scratch space: the items that one symbol advances.
    advanced: Vec<ItemKey>,
    /// How many items it has added over all stretches.
    pub items_added: u64,
}

/// What the first set of a chart holds.
#[derive(Clone, Copy)]
pub(crate) enum Seed {
    /// The start state of an entry point.
    Start(StateId),
    /// The items of the LR state on top of the stack.
    TopOfStack(LrStateId),
}

/// Where the items of a new set come from, before any completion.
#[derive(Clone, Copy)]
pub(crate) enum SetContents<'a> {
    Seed(Seed),
    /// These tokens end at the set.
    Scan(&'a [ScannedToken]),
}

impl Chart {
    /// Adds an Earley set. This is the only way to add one.
    ///
    /// `previous_end` is the end of the token before the set. The set holds only the items that may
    /// precede a token of the class `next`, which are all of them for the unknown class.
    pub(crate) fn add_set(
        &mut self,
        context: Context<'_>,
        contents: SetContents<'_>,
        previous_end: Offset,
        next: ClassId,
        budget: &mut Budget,
    ) -> Result<SetId, Limit> {
        debug_assert_eq!(
            context.frames.len(),
            usize::from(self.top),
            "each earlier set is a frame"
        );
        debug_assert_eq!(matches!(contents, SetContents::Seed(_)), self.sets.is_empty());
        self.open(previous_end, next, budget)?;
        match contents {
            SetContents::Seed(seed) => self.seed(context, seed, budget)?,
            SetContents::Scan(tokens) => {
                for &token in tokens {
                    self.scan(context, token, budget)?;
                }
            }
        }
        self.close(context, budget)?;
        Ok(self.last())
    }

    /// Empties the chart, to start again above `top` frames. Of those, the first `unchanged` have
    /// stayed as they were since the chart last ran.
    pub(crate) fn reset(&mut self, top: usize, unchanged: usize, keeps_sources: bool) {
        self.leo.forget_from(SetId(unchanged.min(top) as u32).min(self.top));
        self.top = SetId(top as u32);
        (self.lowest_read, self.keeps_sources) = (self.top, keeps_sources);
        self.sets.clear();
        self.items.clear();
        self.more_sources.clear();
        self.leo_bottoms.clear();
        self.lexemes.clear();
        self.indexes.clear();
        self.indexed.clear();
    }

    pub(crate) fn top(&self) -> SetId {
        self.top
    }

    /// Whether `symbol` from `origin` to `end` is a frame of the stack.
    #[inline]
    pub(crate) fn is_frame(&self, symbol: SymbolId, origin: SetId, end: SetId) -> bool {
        end < self.top
            || (end == self.top && origin.0 + 1 == end.0 && self.top_symbol == Some(symbol))
    }

    /// The newest set.
    pub fn last(&self) -> SetId {
        SetId(self.top.0 + self.sets.len() as u32 - 1)
    }

    #[inline]
    fn slot(&self, set: SetId) -> usize {
        debug_assert!(set >= self.top, "a frame has no stored items");
        (set.0 - self.top.0) as usize
    }

    #[inline]
    fn item_range(&self, set: SetId) -> Range<usize> {
        let slot = self.slot(set);
        let end = self.sets.get(slot + 1).map_or(self.items.len(), |next| next.first_item as usize);
        self.sets[slot].first_item as usize..end
    }

    /// How many items the sets before `set` hold.
    #[inline]
    pub(crate) fn items_before(&self, set: SetId) -> usize {
        self.sets[self.slot(set)].first_item as usize
    }

    #[inline]
    pub fn items(&self, set: SetId) -> &[Item] {
        &self.items[self.item_range(set)]
    }

    #[inline]
    pub fn items_from(&self, origin: SetId, set: SetId) -> impl Iterator<Item = &Item> {
        let mut items = self.items(set);
        if items.len() > SMALL_SET {
            items = &items[items.partition_point(|item| item.key.origin < origin)..];
            items = &items[..items.iter().take_while(|item| item.key.origin == origin).count()];
        }
        items.iter().filter(move |item| item.key.origin == origin)
    }

    /// Each dotted rule of each item from `origin` to `set`, with that item. The same dotted rule
    /// comes several times if it is in several of their states.
    #[inline(always)]
    pub(crate) fn dotted_rules<'a>(
        &'a self,
        tables: &'a Tables<'_>,
        origin: SetId,
        set: SetId,
    ) -> impl Iterator<Item = (DottedId, &'a Item)> {
        self.items_from(origin, set).flat_map(|item| {
            let rules = tables.list(tables.state_details.get(item.key.state).dotted);
            rules.iter().map(move |dotted| (dotted, item))
        })
    }

    /// The sources of `item` after its first.
    #[inline]
    pub(crate) fn more_sources(&self, item: &Item) -> &[Source] {
        match self.more_sources.get(item.more as usize) {
            Some(count) => &self.more_sources[item.more as usize + 1..][..count.0 as usize],
            None => &[],
        }
    }

    pub fn sources(&self, item: &Item) -> impl Iterator<Item = Source> {
        core::iter::once(item.source).chain(self.more_sources(item).iter().copied())
    }

    pub fn leo_bottom(&self, bottom: LeoBottomId) -> Completion {
        self.leo_bottoms[usize::from(bottom)]
    }

    pub fn lexeme(&self, lexeme: LexemeId) -> Lexeme {
        self.lexemes[usize::from(lexeme)]
    }

    /// The end of the token before `set`, and the start of the one after it.
    #[inline]
    pub fn gap(&self, context: Context<'_>, set: SetId) -> (Offset, Offset) {
        match context.frames.get(usize::from(set)) {
            Some(frame) => (frame.previous_end, frame.start),
            None => (self.sets[self.slot(set)].previous_end, self.sets[self.slot(set)].next_start),
        }
    }

    /// The lexeme of `tokens` that ends last.
    #[inline]
    pub(crate) fn longest_lexeme(&self, tokens: &[ScannedToken]) -> Option<Lexeme> {
        tokens.iter().map(|token| self.lexeme(token.lexeme)).max_by_key(|lexeme| lexeme.end)
    }

    /// Records the text of a token that starts at the set `origin`.
    #[inline]
    pub(crate) fn add_lexeme(
        &mut self,
        origin: SetId,
        Extent { start, end }: Extent,
        budget: &mut Budget,
    ) -> Result<LexemeId, Limit> {
        // Recovery tries tokens at earlier sets too, which must keep their real next token. And a
        // token of indentation does not know where the next one starts.
        let is_first = self.lexemes.last().is_none_or(|last| last.origin != origin);
        if origin == self.last() && (is_first || start < end) {
            let slot = self.slot(origin);
            self.sets[slot].next_start = start;
        }
        budget.push(&mut self.lexemes, Lexeme { origin, start, end }).map(LexemeId)
    }

    /// Starts a set, which will hold only items that may precede a token of class `next`.
    #[inline]
    fn open(
        &mut self,
        previous_end: Offset,
        next: ClassId,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        let set = Set {
            first_item: self.items.len() as u32,
            first_more_source: self.more_sources.len() as u32,
            first_leo_bottom: self.leo_bottoms.len() as u32,
            previous_end,
            next_start: previous_end,
            newest_index: None,
        };
        budget.push(&mut self.sets, set)?;
        let this = self.last();
        self.open.reset(this, next, budget)
    }

    /// Fills the first set.
    fn seed(&mut self, context: Context<'_>, seed: Seed, budget: &mut Budget) -> Result<(), Limit> {
        let top = self.top;
        self.top_symbol = match seed {
            Seed::TopOfStack(state) if top.0 > 0 => Some(context.tables.symbol_before(state)),
            _ => None,
        };
        let mut add = |key| self.add(context.tables, key, Source::STACK, budget);
        match seed {
            Seed::Start(state) => add(ItemKey { state, origin: top }),
            Seed::TopOfStack(state) => {
                items_of_lr_state(context.tables, state, top).try_for_each(add)
            }
        }
    }

    /// Drops the sets after the first `count`.
    pub(crate) fn truncate(&mut self, count: usize) {
        if let Some(&first_dropped) = self.sets.get(count) {
            self.items.truncate(first_dropped.first_item as usize);
            self.more_sources.truncate(first_dropped.first_more_source as usize);
            self.leo_bottoms.truncate(first_dropped.first_leo_bottom as usize);
            self.leo.forget_from(SetId(self.top.0 + count as u32));
            self.sets.truncate(count);
        }
    }

    pub(crate) fn drop_last_set(&mut self) {
        self.truncate(self.sets.len() - 1);
    }
}

/// The items of the LR state `state`, if it is the Earley set `set`.
#[inline]
fn items_of_lr_state<'t>(
    tables: &Tables<'t>,
    state: LrStateId,
    set: SetId,
) -> impl Iterator<Item = ItemKey> + use<'t> {
    let items = tables.list(tables.lr_states.get(state).items).iter();
    items.map(move |item| ItemKey { state: item.state, origin: SetId(set.0 - item.depth) })
}
