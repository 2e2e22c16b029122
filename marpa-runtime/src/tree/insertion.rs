//! Adding leaves to a finished tree, for text that no token covers.

use super::{Next, Thread, Tree, TreeNode, TreeNodeId};
use crate::tables::SymbolId;
use crate::util::Extent;

/// A gap in a list of children.
#[derive(Clone, Copy)]
enum Slot {
    FirstOf(TreeNodeId),
    After(TreeNodeId),
}

impl Tree<'_> {
    /// Adds each of `leaves`, which are in order, to the lowest rule around it. It takes one walk
    /// over the tree in all.
    pub(super) fn insert_leaves(&mut self, leaves: impl Iterator<Item = (SymbolId, Extent)>) {
        let mut slot = Slot::FirstOf(self.root);
        for (symbol, extent) in leaves {
            loop {
                slot = match self.link(slot).next() {
                    Next::Parent(parent) if parent != self.root => Slot::After(parent),
                    Next::Child(child)
                        if self.nodes[usize::from(child)].extent.span().start
                            < extent.end as usize =>
                    {
                        Slot::FirstOf(child)
                    }
                    _ => break,
                };
            }
            slot = Slot::After(self.insert_leaf(slot, symbol, extent));
        }
    }

    fn link(&mut self, slot: Slot) -> &mut Thread {
        match slot {
            Slot::FirstOf(parent) => &mut self.nodes[usize::from(parent)].inside,
            Slot::After(sibling) => &mut self.nodes[usize::from(sibling)].after,
        }
    }

    fn insert_leaf(&mut self, slot: Slot, symbol: SymbolId, extent: Extent) -> TreeNodeId {
        let id = TreeNodeId(self.nodes.len() as u32);
        let after = core::mem::replace(self.link(slot), Thread::to(Next::Child(id)));
        self.nodes.push(TreeNode { symbol, extent, inside: Thread::to(Next::Parent(id)), after });
        let whole = &mut self.nodes[usize::from(self.root)].extent;
        *whole = Extent { start: whole.start.min(extent.start), end: whole.end.max(extent.end) };
        id
    }
}
