//! Building a tree from reductions.

use alloc::vec::Vec;
use core::convert::Infallible;

use super::{Next, Thread, Tree, TreeNode, TreeNodeId};
use crate::engine::Sink;
use crate::stack::{Children, Failure, Semantics, Top, Units};
use crate::tables::{RuleId, SymbolId, Tables, TreeForm, TreeShape};
use crate::util::{Budget, Content, Extent, Kept, Limit};
use crate::values::taken;

/// Siblings that are already linked: the one node of a rule, or all that a group or a repetition
/// adds to its parent.
#[derive(Clone, Copy)]
pub(super) struct Run {
    pub first: TreeNodeId,
    last: TreeNodeId,
}

impl Run {
    /// The run of a symbol whose only tokens are those of indentation.
    const EMPTY: Self = Self { first: TreeNodeId(u32::MAX), last: TreeNodeId(u32::MAX) };

    #[inline(always)]
    fn if_any(self) -> Option<Self> {
        (self.first != Self::EMPTY.first).then_some(self)
    }
}

/// The sink of `tree`.
pub(crate) struct TreeBuilder<'i> {
    tree: Tree<'i>,
    /// One for each nonterminal on the stack.
    runs: Kept<Vec<Run>>,
}

impl<'i> TreeBuilder<'i> {
    pub fn new(tables: &'i Tables<'i>, text: Option<Content<'i>>) -> Self {
        Self { tree: Tree::empty(tables, text), runs: Kept::default() }
    }

    /// The same builder, with the buffers of earlier trees if it `keeps_memory`.
    #[inline]
    pub fn keeping(mut self, keeps_memory: bool) -> Self {
        (self.tree.nodes, self.runs) = (Kept::new(keeps_memory), Kept::new(keeps_memory));
        self
    }

    pub fn finish(mut self) -> Tree<'i> {
        Tree { root: taken(self.runs.pop()).first, ..self.tree }
    }

    /// Replaces the runs of the children of `rule` by one, with nodes for its tokens and empty parts.
    fn join_parts(
        &mut self,
        tables: &Tables<'_>,
        rule: RuleId,
        children: Children<'_>,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        let rule = tables.rules.get(rule);
        self.tree.log_weight += rule.log_weight;
        let mut run = None;
        let mut unvisited = children.frames.len();
        for part in tables.list(rule.parts).iter().rev() {
            let end = children.end_before(unvisited);
            if part.is_empty {
                for symbol in tables.list(tables.symbols.get(part.symbol).empty_nodes).iter().rev()
                {
                    let node =
                        self.tree.add_node(symbol, Extent { start: end, end }, None, budget)?;
                    run = self.tree.join(node, run);
                }
                continue;
            }
            unvisited -= 1;
            let left = if !tables.is_token(part.symbol) {
                taken(self.runs.pop()).if_any()
            } else if tables.is_layout(part.symbol) {
                None
            } else {
                let extent = Extent { start: children.frames[unvisited].start, end };
                Some(self.tree.add_node(part.symbol, extent, None, budget)?)
            };
            run = left.map_or(run, |left| self.tree.join(left, run));
        }
        budget.push(&mut self.runs, run.unwrap_or(Run::EMPTY)).map(drop)
    }
}

/// What the builders of whole trees and of parts share.
impl<'i> Tree<'i> {
    pub(super) fn empty(tables: &'i Tables<'i>, text: Option<Content<'i>>) -> Self {
        Self {
            tables,
            text,
            nodes: Kept::default(),
            root: TreeNodeId::default(),
            log_weight: 0.0,
            is_repaired: false,
            has_only_parts: false,
        }
    }

    /// A node that is linked with its children, and must be the next of `nodes`.
    #[inline(always)]
    pub(super) fn new_node(
        &mut self,
        symbol: SymbolId,
        extent: Extent,
        children: Option<Run>,
    ) -> TreeNode {
        let back = Thread::to(Next::Parent(TreeNodeId(self.nodes.len() as u32)));
        let mut node = TreeNode { symbol, extent, inside: back, after: back };
        if let Some(Run { first, last }) = children {
            node.inside = Thread::to(Next::Child(first));
            self.nodes[usize::from(last)].after = back;
        }
        node
    }

    #[inline(always)]
    pub(super) fn add_node(
        &mut self,
        symbol: SymbolId,
        extent: Extent,
        children: Option<Run>,
        budget: &mut Budget,
    ) -> Result<Run, Limit> {
        let (id, node) =
            (TreeNodeId(self.nodes.len() as u32), self.new_node(symbol, extent, children));
        budget.push(&mut self.nodes, node)?;
        Ok(Run { first: id, last: id })
    }

    /// Adds a node for each of `symbols`, each the only child of the next.
    #[inline(always)]
    fn add_chain(
        &mut self,
        symbols: &[SymbolId],
        extent: Extent,
        children: Option<Run>,
        budget: &mut Budget,
    ) -> Result<Run, Limit> {
        budget.reserve(&mut self.nodes, symbols.len())?;
        let first = self.nodes.len() as u32;
        let innermost = self.new_node(symbols[0], extent, children).inside;
        self.nodes.extend(symbols.iter().zip(first..).map(|(&symbol, id)| TreeNode {
            symbol,
            extent,
            inside: Thread::to(Next::Child(TreeNodeId(id.wrapping_sub(1)))),
            after: Thread::to(Next::Parent(TreeNodeId(id + 1))),
        }));
        self.nodes[first as usize].inside = innermost;
        let outermost = TreeNodeId(self.nodes.len() as u32 - 1);
        self.nodes[usize::from(outermost)].after = Thread::to(Next::Parent(outermost));
        Ok(Run { first: outermost, last: outermost })
    }

    #[inline]
    pub(super) fn join(&mut self, left: Run, right: Option<Run>) -> Option<Run> {
        let Some(right) = right else { return Some(left) };
        self.nodes[usize::from(left.last)].after = Thread::to(Next::Child(right.first));
        Some(Run { first: left.first, last: right.last })
    }
}

impl<P> Sink<P> for TreeBuilder<'_> {}

impl<P> Semantics<P> for TreeBuilder<'_> {
    type Error = Infallible;
    const UNITS: Units = Units::Wrapped;
    const SEES_INSIDE_TEXT: bool = true;

    #[inline(always)]
    fn wrap(
        &mut self,
        symbols: &[SymbolId],
        top: &Top<'_>,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        let (run, children) = (taken(self.runs.last_mut()), top.popped());
        let extent = Extent { start: children.start(), end: children.end };
        *run = self.tree.add_chain(symbols, extent, run.if_any(), budget)?;
        Ok(())
    }

    #[inline(always)]
    fn reduce(
        &mut self,
        tables: &Tables<'_>,
        rule: RuleId,
        top: &mut Top<'_>,
        budget: &mut Budget,
    ) -> Result<(), Failure<Infallible>> {
        let children = top.pop_rule(tables, rule.0);
        let TreeShape { form, symbol, shown } = tables.tree_shapes.get(rule);
        let extent = Extent { start: children.start(), end: children.end };
        match form {
            TreeForm::OneRule => {}
            TreeForm::OneToken => {
                let token = self.tree.add_node(symbol, extent, None, budget)?;
                budget.push(&mut self.runs, token)?;
            }
            TreeForm::TwoRules => {
                let right = taken(self.runs.pop());
                let left = taken(self.runs.last_mut());
                self.tree.nodes[usize::from(left.last)].after =
                    Thread::to(Next::Child(right.first));
                left.last = right.last;
            }
            TreeForm::Other => self.join_parts(tables, rule, children, budget)?,
        }
        if !tables.is_token(shown) {
            let top = self.runs.len() - 1;
            self.runs[top] = self.tree.add_node(shown, extent, self.runs[top].if_any(), budget)?;
        }
        Ok(())
    }
}
