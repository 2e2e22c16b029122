//! The marks that recovery leaves in a tree.

use alloc::vec::Vec;

use super::{Node, Tree, TreeNode, TreeNodeId};
use crate::span::{Extent, Offset, Span};
use crate::tables::SymbolId;

/// A gap in a list of children.
#[derive(Clone, Copy)]
enum Slot {
    FirstOf(TreeNodeId),
    After(TreeNodeId),
}

impl Node<'_, '_> {
    /// Whether it is a token that recovery made up. Its span and its text are empty.
    pub fn is_inserted(self) -> bool {
        let Extent { start, end } = self.row().extent;
        self.tree.is_repaired && self.is_token() && start == end
    }

    /// Whether it is text that recovery left out. It counts as a token, with the name `!`.
    pub fn is_skipped(self) -> bool {
        self.row().symbol == self.tree.tables.shape.end_token()
    }
}

impl Tree<'_> {
    /// Adds a node for each of the `skipped` spans, which are in order, to the lowest rule around it.
    pub(crate) fn mark_repairs(&mut self, skipped: impl Iterator<Item = Span>) {
        self.is_repaired = true;
        // The slots still to visit, with the root's at the bottom.
        let mut path: Vec<Slot> = Vec::new();
        let mut slot = Slot::FirstOf(self.root);
        for span in skipped {
            let extent = Extent { start: span.start as Offset, end: span.end as Offset };
            loop {
                let next: TreeNodeId = *self.link(slot);
                if next == TreeNodeId::NONE {
                    let Some(above) = path.pop() else { break };
                    slot = above;
                } else if self.nodes[usize::from(next)].extent.start < extent.end {
                    path.push(Slot::After(next));
                    slot = Slot::FirstOf(next);
                } else {
                    break;
                }
            }
            slot = Slot::After(self.add_skipped(slot, extent));
        }
    }

    fn link(&mut self, slot: Slot) -> &mut TreeNodeId {
        match slot {
            Slot::FirstOf(parent) => &mut self.nodes[usize::from(parent)].first_child,
            Slot::After(sibling) => &mut self.nodes[usize::from(sibling)].next_sibling,
        }
    }

    fn add_skipped(&mut self, slot: Slot, extent: Extent) -> TreeNodeId {
        let id = TreeNodeId(self.nodes.len() as u32);
        let next_sibling: TreeNodeId = core::mem::replace(self.link(slot), id);
        // No other node has the symbol of the end of input.
        let symbol: SymbolId = self.tables.shape.end_token();
        self.nodes.push(TreeNode { symbol, extent, first_child: TreeNodeId::NONE, next_sibling });
        let whole: &mut Extent = &mut self.nodes[usize::from(self.root)].extent;
        *whole = Extent { start: whole.start.min(extent.start), end: whole.end.max(extent.end) };
        id
    }
}
