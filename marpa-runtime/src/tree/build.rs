//! Building a tree from reductions.

use alloc::vec::Vec;
use core::convert::Infallible;

use super::{Next, Thread, Tree, TreeNode, TreeNodeId};
use crate::engine::Sink;
use crate::stack::{Failure, Semantics, Top};
use crate::tables::{RuleId, SymbolId, Tables};
use crate::util::{Budget, Extent, Limit};
use crate::values::taken;

/// Siblings that are already linked: the one node of a rule, or all that a group or a repetition
/// adds to its parent.
#[derive(Clone, Copy)]
struct Run {
    first: TreeNodeId,
    last: TreeNodeId,
}

/// The sink of `tree`.
pub(crate) struct TreeBuilder<'i> {
    tree: Tree<'i>,
    /// One for each nonterminal on the stack.
    runs: Vec<Run>,
}

impl<'i> TreeBuilder<'i> {
    pub fn new(tables: &'i Tables<'i>, text: Option<&'i str>) -> Self {
        let tree = Tree {
            tables,
            text,
            nodes: Vec::new(),
            root: TreeNodeId::default(),
            log_weight: 0.0,
            is_repaired: false,
        };
        Self { tree, runs: Vec::new() }
    }

    pub fn finish(mut self) -> Tree<'i> {
        Tree { root: taken(self.runs.pop()).first, ..self.tree }
    }

    #[inline]
    fn add_node(
        &mut self,
        symbol: SymbolId,
        extent: Extent,
        children: Option<Run>,
        budget: &mut Budget,
    ) -> Result<Run, Limit> {
        let id = TreeNodeId(self.tree.nodes.len() as u32);
        let back = Thread::to(Next::Parent(id));
        let mut node = TreeNode { symbol, extent, inside: back, after: back };
        if let Some(Run { first, last }) = children {
            node.inside = Thread::to(Next::Child(first));
            self.tree.nodes[usize::from(last)].after = back;
        }
        budget.push(&mut self.tree.nodes, node)?;
        Ok(Run { first: id, last: id })
    }

    #[inline]
    fn join(&mut self, left: Run, right: Option<Run>) -> Option<Run> {
        let Some(right) = right else { return Some(left) };
        self.tree.nodes[usize::from(left.last)].after = Thread::to(Next::Child(right.first));
        Some(Run { first: left.first, last: right.last })
    }
}

impl<P> Sink<P> for TreeBuilder<'_> {}

impl<P> Semantics<P> for TreeBuilder<'_> {
    type Error = Infallible;
    const SEES_EVERY_RULE: bool = true;
    const SEES_INSIDE_TEXT: bool = true;

    #[inline(always)]
    fn shift(&mut self, _: P, _: Extent, _: &mut Budget) -> Result<(), Limit> {
        Ok(())
    }

    #[inline]
    fn reduce(
        &mut self,
        tables: &Tables<'_>,
        rule: RuleId,
        top: &mut Top<'_>,
        budget: &mut Budget,
    ) -> Result<(), Failure<Infallible>> {
        let children = top.pop_rule(tables, rule.0);
        let rule = tables.rules.get(rule);
        if rule.is_level_change {
            return Ok(());
        }
        self.tree.log_weight += rule.log_weight;
        let mut run: Option<Run> = None;
        let mut unvisited = children.frames.len();
        for part in tables.list(rule.parts).iter().rev() {
            let end = children.end_before(unvisited);
            if part.is_empty {
                for symbol in tables.list(tables.symbols.get(part.symbol).empty_nodes).iter().rev()
                {
                    let node = self.add_node(symbol, Extent { start: end, end }, None, budget)?;
                    run = self.join(node, run);
                }
                continue;
            }
            unvisited -= 1;
            let left = if tables.is_token(part.symbol) {
                let extent = Extent { start: children.frames[unvisited].start, end };
                self.add_node(part.symbol, extent, None, budget)?
            } else {
                taken(self.runs.pop())
            };
            run = self.join(left, run);
        }
        if tables.symbols.get(rule.lhs).is_shown {
            let extent = Extent { start: children.start(), end: children.end };
            run = Some(self.add_node(rule.lhs, extent, run, budget)?);
        }
        budget.push(&mut self.runs, taken(run))?;
        Ok(())
    }
}
