//! The marks that recovery leaves in a tree.

use super::{Node, Tree};
use crate::util::{Extent, Offset, Span};

impl Node<'_, '_> {
    /// Whether it is a token that recovery made up. Its span and its text are empty.
    #[inline]
    pub fn is_inserted(self) -> bool {
        let Extent { start, end } = self.row().extent;
        self.tree.is_repaired && self.is_token() && start == end
    }

    /// Whether it is text that recovery left out. It counts as a token, with the name `!`.
    #[inline]
    pub fn is_skipped(self) -> bool {
        self.row().symbol == self.tree.tables.shape.end_token()
    }
}

impl Tree<'_> {
    /// Adds a node for each of the `skipped` spans, which are in order, to the lowest rule around it.
    pub(crate) fn mark_repairs(&mut self, skipped: impl Iterator<Item = Span>) {
        self.is_repaired = true;
        // No other node has the symbol of the end of input.
        let symbol = self.tables.shape.end_token();
        let extent = |span: Span| Extent { start: span.start as Offset, end: span.end as Offset };
        self.insert_leaves(skipped.map(|span| (symbol, extent(span))));
    }
}
