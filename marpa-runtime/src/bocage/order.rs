//! The order for folds: children before parents.

use alloc::vec::Vec;

use super::{AndNode, Bocage, Cause, NodeId};
use crate::util::{Budget, Limit};

impl Bocage {
    /// The nodes that `roots` reach, each after its children unless they form a cycle.
    pub(crate) fn post_order(
        &self,
        roots: &[Cause],
        budget: &mut Budget,
    ) -> Result<Vec<NodeId>, Limit> {
        self.post_order_through(roots, NodeId(0), |node| self.ands(node), budget)
    }

    /// The same through the and-nodes that `follow` gives, without the nodes before `first`.
    pub(super) fn post_order_through<'a>(
        &'a self,
        roots: &[Cause],
        first: NodeId,
        follow: impl Fn(NodeId) -> &'a [AndNode],
        budget: &mut Budget,
    ) -> Result<Vec<NodeId>, Limit> {
        let mut order: Vec<NodeId> = Vec::new();
        let note = |node, budget: &mut Budget| budget.push(&mut order, node).map(drop);
        self.visit_in_post_order(roots, first, follow, budget, note)?;
        Ok(order)
    }

    /// Calls `visit` in that order, while each node's and-nodes are still in the cache.
    pub(crate) fn visit_in_post_order<'a>(
        &'a self,
        roots: &[Cause],
        first: NodeId,
        follow: impl Fn(NodeId) -> &'a [AndNode],
        budget: &mut Budget,
        mut visit: impl FnMut(NodeId, &mut Budget) -> Result<(), Limit>,
    ) -> Result<(), Limit> {
        let mut is_unseen = budget.filled(self.nodes.len() - usize::from(first), true)?;
        let mut discover = |node: &NodeId| {
            let flag = is_unseen.get_mut(node.0.wrapping_sub(first.0) as usize);
            // Most nodes have been seen, and then nothing is written.
            flag.is_some_and(|is_unseen| *is_unseen && core::mem::take(is_unseen))
        };
        let mut path: Vec<(NodeId, &[AndNode])> = Vec::new();
        for root in roots {
            path.extend(root.node().filter(&mut discover).map(|root| (root, follow(root))));
            while let Some((node, mut rest)) = path.pop() {
                let mut child: Option<NodeId> = None;
                while let Some((and, later)) = rest.split_first() {
                    child = and.predecessor_node().filter(&mut discover);
                    child = child.or_else(|| and.cause.node().filter(&mut discover));
                    if child.is_some() {
                        break;
                    }
                    rest = later;
                }
                match child {
                    Some(child) => {
                        budget.extend(&mut path, [(node, rest), (child, follow(child))])?
                    }
                    None => visit(node, budget)?,
                }
            }
        }
        Ok(())
    }
}
