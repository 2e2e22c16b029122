//! The Earley recognizer over QDFA states.
//!
//! After Aycock and Horspool, "Practical Earley Parsing" (2002), as Kegler's Marpa uses it. We
//! depart from it in three ways: predictions are not stored, since a kernel implies them; an item
//! that cannot go on with the next token is never added; and the sets below the first may be the
//! frames of the LR stack, which we call frozen.

mod complete;
mod derivation;
mod expected;
mod leo;
mod open_set;
mod prefix;

use alloc::vec::Vec;
use core::ops::Range;

pub(crate) use derivation::{Derivation, Event};
use leo::LeoMemo;
use open_set::OpenSet;
pub(crate) use prefix::{Link, Prefix};

use crate::limits::{Budget, Limit};
use crate::span::{Extent, Offset};
use crate::stack::Frame;
use crate::tables::{ClassId, LrStateId, StateId, SymbolId, Tables, ids};

ids! {
    /// An Earley set. The frozen ones have the numbers of their frames.
    SetId(u32);
    /// The extent of one or more tokens that the chart read.
    LexemeId(u32);
}

/// What the chart stands on.
#[derive(Clone, Copy)]
pub(crate) struct Ground<'a> {
    pub tables: &'a Tables<'a>,
    pub frozen: &'a [Frame],
}

/// A QDFA kernel state and its origin.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Core {
    pub origin: SetId,
    pub state: StateId,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Item {
    pub core: Core,
    pub source: Source,
    /// Where its further sources stand in `Chart::more_sources`, after their count.
    more: u32,
}

impl Item {
    const ONE_SOURCE: u32 = u32::MAX;
    /// There are further sources, but the chart does not keep them.
    const UNLISTED: u32 = u32::MAX - 1;
}

/// One way in which an item's last symbol was matched. The state tells the symbol, and the symbol
/// and the split tell the predecessors, so four bytes are enough.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Source(u32);

#[derive(Clone, Copy, Debug)]
pub(crate) enum SourceKind {
    /// A nonterminal that starts at this set.
    Completion(SetId),
    Token(LexemeId),
    /// The top of a chain of completions; an index into `Chart::leo_bottoms`.
    Leo(u32),
    /// The top frame of the stack, or nothing in a start item.
    Frozen,
}

impl Source {
    const TAG_SHIFT: u32 = 30;
    pub const FROZEN: Self = Self(3 << Self::TAG_SHIFT);

    pub fn completion(split: SetId) -> Self {
        Self(split.0)
    }

    fn token(lexeme: LexemeId) -> Self {
        Self(1 << Self::TAG_SHIFT | lexeme.0)
    }

    fn leo(bottom: u32) -> Self {
        Self(2 << Self::TAG_SHIFT | bottom)
    }

    /// Whether it is a completion or a token.
    #[inline]
    pub fn is_plain(self) -> bool {
        self < Self::leo(0)
    }

    #[inline]
    pub fn kind(self) -> SourceKind {
        let index = self.0 & ((1 << Self::TAG_SHIFT) - 1);
        match self.0 >> Self::TAG_SHIFT {
            0 => SourceKind::Completion(SetId(index)),
            1 => SourceKind::Token(LexemeId(index)),
            2 => SourceKind::Leo(index),
            _ => SourceKind::Frozen,
        }
    }
}

/// A nonterminal that ends at some set, and where it starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Completion {
    pub origin: SetId,
    pub symbol: SymbolId,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Lexeme {
    pub origin: SetId,
    pub start: Offset,
    pub end: Offset,
}

impl Lexeme {
    #[inline]
    pub fn extent(self) -> Extent {
        Extent { start: self.start, end: self.end }
    }
}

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
pub(crate) struct Chart {
    keeps_sources: bool,
    /// The first set that is not frozen.
    top: SetId,
    /// The symbol of the top frame.
    top_symbol: Option<SymbolId>,
    sets: Vec<Set>,
    items: Vec<Item>,
    more_sources: Vec<Source>,
    leo_bottoms: Vec<Completion>,
    pub lexemes: Vec<Lexeme>,
    indexes: Vec<complete::Index>,
    indexed: Vec<Core>,
    leo: LeoMemo,
    open: OpenSet,
    /// Scratch space: the items that one symbol advances.
    advanced: Vec<Core>,
    /// How many items there have been.
    pub items_added: u64,
}

/// What the first set of a chart holds.
#[derive(Clone, Copy)]
pub(crate) enum Seed {
    Start(StateId),
    TopOfStack(LrStateId),
}

impl Chart {
    /// Empties the chart, to start again above `top` frames. Of those, the first `unchanged` have
    /// stayed as they were since the chart last ran.
    pub fn reset(&mut self, top: usize, unchanged: usize, keeps_sources: bool) {
        self.leo.forget_from(SetId(unchanged.min(top) as u32).min(self.top));
        self.top = SetId(top as u32);
        self.keeps_sources = keeps_sources;
        self.sets.clear();
        self.items.clear();
        self.more_sources.clear();
        self.leo_bottoms.clear();
        self.lexemes.clear();
        self.indexes.clear();
        self.indexed.clear();
    }

    pub fn top(&self) -> SetId {
        self.top
    }

    /// Whether `symbol` from `origin` to `end` is a frame of the stack.
    #[inline]
    pub fn is_frozen(&self, symbol: SymbolId, origin: SetId, end: SetId) -> bool {
        end < self.top
            || (end == self.top && origin.0 + 1 == end.0 && self.top_symbol == Some(symbol))
    }

    /// The newest set.
    pub fn last(&self) -> SetId {
        SetId(self.top.0 + self.sets.len() as u32 - 1)
    }

    #[inline]
    fn slot(&self, set: SetId) -> usize {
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
    pub fn items_before(&self, set: SetId) -> usize {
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
            items = &items[items.partition_point(|item| item.core.origin < origin)..];
            items = &items[..items.iter().take_while(|item| item.core.origin == origin).count()];
        }
        items.iter().filter(move |item| item.core.origin == origin)
    }

    /// The sources of `item` after its first.
    #[inline]
    pub fn more_sources(&self, item: &Item) -> &[Source] {
        match self.more_sources.get(item.more as usize) {
            Some(count) => &self.more_sources[item.more as usize + 1..][..count.0 as usize],
            None => &[],
        }
    }

    pub fn sources(&self, item: &Item) -> impl Iterator<Item = Source> {
        core::iter::once(item.source).chain(self.more_sources(item).iter().copied())
    }

    pub fn leo_bottom(&self, index: u32) -> Completion {
        self.leo_bottoms[index as usize]
    }

    pub fn lexeme(&self, lexeme: LexemeId) -> Lexeme {
        self.lexemes[usize::from(lexeme)]
    }

    /// The end of the token before `set`, and the start of the one after it.
    #[inline]
    pub fn gap(&self, ground: Ground<'_>, set: SetId) -> (Offset, Offset) {
        match ground.frozen.get(usize::from(set)) {
            Some(frame) => (frame.previous_end, frame.start),
            None => (self.sets[self.slot(set)].previous_end, self.sets[self.slot(set)].next_start),
        }
    }

    /// Records a token that starts at the newest set.
    pub fn add_lexeme(
        &mut self,
        start: Offset,
        end: Offset,
        budget: &mut Budget,
    ) -> Result<LexemeId, Limit> {
        let origin = self.last();
        self.set_next_start(start);
        budget.push(&mut self.lexemes, Lexeme { origin, start, end }).map(LexemeId)
    }

    pub fn set_next_start(&mut self, start: Offset) {
        if let Some(set) = self.sets.last_mut() {
            set.next_start = start;
        }
    }

    /// Starts a set, which will hold only items that may precede a token of class `next`.
    pub fn open(
        &mut self,
        tables: &Tables<'_>,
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
        self.open.reset(this, tables.lookahead_row(next), budget)
    }

    /// Fills the first set.
    pub fn seed(
        &mut self,
        ground: Ground<'_>,
        seed: Seed,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        let top = self.top;
        self.top_symbol = match seed {
            Seed::TopOfStack(state) if top.0 > 0 => frozen_items(ground.tables, state, top)
                .next()
                .map(|core| ground.tables.state_details.get(core.state).symbol),
            _ => None,
        };
        let mut add = |core| self.add(ground.tables, core, Source::FROZEN, budget);
        match seed {
            Seed::Start(state) => add(Core { state, origin: top }),
            Seed::TopOfStack(state) => frozen_items(ground.tables, state, top).try_for_each(add),
        }
    }

    /// Drops the sets after the first `count`.
    pub fn truncate(&mut self, count: usize) {
        if let Some(&first_dropped) = self.sets.get(count) {
            self.items.truncate(first_dropped.first_item as usize);
            self.more_sources.truncate(first_dropped.first_more_source as usize);
            self.leo_bottoms.truncate(first_dropped.first_leo_bottom as usize);
            self.leo.forget_from(SetId(self.top.0 + count as u32));
            self.sets.truncate(count);
        }
    }

    pub fn drop_last_set(&mut self) {
        self.truncate(self.sets.len() - 1);
    }
}

/// The LR state `state` as the Earley set `set`.
#[inline]
fn frozen_items<'t>(
    tables: &Tables<'t>,
    state: LrStateId,
    set: SetId,
) -> impl Iterator<Item = Core> + use<'t> {
    let items = tables.list(tables.lr_states.get(state).items).iter();
    items.map(move |item| Core { state: item.state, origin: SetId(set.0 - item.depth) })
}
