//! What stands before a set, for the notes on a syntax error.
//!
//! The walk follows one viable prefix from right to left, first through the chart and then through
//! the frames. After `[a, (b), [c, d]`, the item that takes `]` gives the whole list as one symbol
//! and then the first `[`, however long the list is.

use super::complete::step;
use super::{Chart, Context, Item, ItemKey, SetId, SourceKind};
use crate::tables::{RuleId, SymbolId, Tables};
use crate::util::Extent;

/// How many steps of a Leo chain are looked at, so that many errors in one list stay cheap.
const CHAIN_STEPS: usize = 64;

/// A symbol of a viable prefix.
#[derive(Clone, Copy)]
pub(crate) struct Passed {
    pub symbol: SymbolId,
    /// The set at which it starts.
    pub origin: SetId,
    pub extent: Extent,
}

impl Chart {
    /// The symbols of a viable prefix that leads to `item` of the newest set, from right to left.
    pub(crate) fn symbols_before(
        &self,
        context: Context<'_>,
        item: Item,
    ) -> impl Iterator<Item = Passed> {
        let (tables, mut end) = (context.tables, self.last());
        // The item whose symbol was given last. Most callers stop before they need its predecessor.
        let mut later: Option<ItemKey> = None;
        let mut first = Some(item);
        core::iter::from_fn(move || {
            let item = first.take().or_else(|| self.predecessor(tables, later.take()?, end));
            let origin = item.and_then(|item| match item.source.kind() {
                SourceKind::Completion(origin) => Some(origin),
                SourceKind::Token(lexeme) => Some(self.lexeme(lexeme).origin),
                SourceKind::Leo(_) | SourceKind::Stack => None,
            });
            let (symbol, origin) = match item.zip(origin) {
                Some((item, origin)) => {
                    later = (origin >= self.top).then_some(item.key);
                    (tables.state_details.get(item.key.state).symbol, origin)
                }
                None => (self.frame_before(context, end)?, SetId(end.0 - 1)),
            };
            let extent =
                Extent { start: self.gap(context, origin).1, end: self.gap(context, end).0 };
            end = origin;
            Some(Passed { symbol, origin, extent })
        })
    }

    /// The set at which a token starts that leads to `set`.
    pub(crate) fn token_origin(&self, set: SetId) -> Option<SetId> {
        self.items(set).iter().find_map(|item| match item.source.kind() {
            SourceKind::Token(lexeme) => Some(self.lexeme(lexeme).origin),
            _ => None,
        })
    }

    /// An item of `set` that leads to `later`.
    fn predecessor(&self, tables: &Tables<'_>, later: ItemKey, set: SetId) -> Option<Item> {
        let symbol = tables.state_details.get(later.state).symbol;
        self.items(set).iter().copied().find(|item| {
            let mut leads_on = false;
            step(tables, item.key, set, symbol, |key| leads_on |= key == later);
            leads_on
        })
    }

    /// The symbol of the frame that ends at `set`, if one does.
    fn frame_before(&self, context: Context<'_>, set: SetId) -> Option<SymbolId> {
        match context.frames.get(usize::from(set)) {
            Some(above) => (set.0 > 0).then(|| context.tables.symbol_before(above.below)),
            None => self.top_symbol.filter(|_| set == self.top),
        }
    }

    /// Whether a rule that `is_sought` ends at `set`.
    pub(crate) fn finishes(
        &self,
        context: Context<'_>,
        set: SetId,
        is_sought: impl Fn(RuleId) -> bool,
    ) -> bool {
        let tables = context.tables;
        let is_finished = |dotted| {
            let dotted = tables.dotted.get(dotted);
            !tables.is_token(dotted.completes) && is_sought(dotted.rule)
        };
        self.items(set).iter().any(|item| {
            tables.list(tables.state_details.get(item.key.state).dotted).iter().any(is_finished)
                || matches!(item.source.kind(), SourceKind::Leo(bottom) if self
                    .unfold(context, self.leo_bottom(bottom))
                    .take(CHAIN_STEPS)
                    .any(|step| is_finished(step.dotted)))
        })
    }
}
