//! The marks that recovery leaves in a tree.

use super::{Next, Node, Thread, Tree, TreeNode, TreeNodeId};
use crate::util::{Extent, Offset, Span};

/// A gap in a list of children.
#[derive(Clone, Copy)]
enum Slot {
    FirstOf(TreeNodeId),
    After(TreeNodeId),
}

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
        let mut slot = Slot::FirstOf(self.root);
        for span in skipped {
            let extent = Extent { start: span.start as Offset, end: span.end as Offset };
            loop {
                slot = match self.link(slot).next() {
                    Next::Parent(parent) if parent != self.root => Slot::After(parent),
                    Next::Child(child)
                        if self.nodes[usize::from(child)].extent.start < extent.end =>
                    {
                        Slot::FirstOf(child)
                    }
                    _ => break,
                };
            }
            slot = Slot::After(self.add_skipped(slot, extent));
        }
    }

    fn link(&mut self, slot: Slot) -> &mut Thread {
        match slot {
            Slot::FirstOf(parent) => &mut self.nodes[usize::from(parent)].inside,
            Slot::After(sibling) => &mut self.nodes[usize::from(sibling)].after,
        }
    }

    fn add_skipped(&mut self, slot: Slot, extent: Extent) -> TreeNodeId {
        let id = TreeNodeId(self.nodes.len() as u32);
        let after = core::mem::replace(self.link(slot), Thread::to(Next::Child(id)));
        // No other node has the symbol of the end of input.
        let symbol = self.tables.shape.end_token();
        self.nodes.push(TreeNode { symbol, extent, inside: Thread::to(Next::Parent(id)), after });
        let whole = &mut self.nodes[usize::from(self.root)].extent;
        *whole = Extent { start: whole.start.min(extent.start), end: whole.end.max(extent.end) };
        id
    }
}
