//! Building a tree from reductions: a whole one, or the parts that were asked for.
//!
//! Only the frames that have nodes below them are listed. With just `host` and `port` kept,
//! `authority = host ":" port` joins the runs of its first and third frame, and makes no node of its
//! own or for its token.

use alloc::vec::Vec;
use core::convert::Infallible;

use super::{Next, Thread, Tree, TreeNode, TreeNodeId};
use crate::engine::{Keeps, Sink};
use crate::stack::{Failure, Interest, Semantics, Top, Units};
use crate::tables::{RuleId, SymbolId, Tables, TreeForm, TreeShape, WrittenRuleId};
use crate::util::{BitSet, Budget, Content, Extent, Kept, Limit};
use crate::values::taken;

/// Siblings that are already linked: the one node of a rule, or all that a group or a repetition
/// adds to its parent.
#[derive(Clone, Copy)]
pub(super) struct Run {
    pub first: TreeNodeId,
    last: TreeNodeId,
}

/// The sink of `tree`, which keeps every rule and token.
pub(crate) type TreeBuilder<'i> = Builder<'i, true>;
/// The sink of `parts`.
pub(crate) type PartsBuilder<'i> = Builder<'i, false>;

pub(crate) struct Builder<'i, const IS_WHOLE: bool> {
    tree: Tree<'i>,
    /// The frames that have nodes, lowest first, each with those nodes.
    runs: Kept<Vec<(u32, Run)>>,
    /// For parts, the numbers of the written rules that get nodes.
    kept: BitSet,
    /// For parts, the last rule that a whole tree would have a node for. At the end it is the root.
    last: (SymbolId, Extent),
}

impl<'i> TreeBuilder<'i> {
    pub fn new(tables: &'i Tables<'i>, text: Option<Content<'i>>) -> Self {
        Self::of(Tree::empty(tables, text), BitSet::default())
    }

    /// The same builder, with the buffers of earlier trees if it `keeps_memory`.
    #[inline]
    pub fn keeping(mut self, keeps_memory: bool) -> Self {
        (self.tree.nodes, self.runs) = (Kept::new(keeps_memory), Kept::new(keeps_memory));
        self
    }
}

impl<'i> PartsBuilder<'i> {
    pub fn new(tables: &'i Tables<'i>, text: Option<Content<'i>>, kept: BitSet) -> Self {
        Self::of(Tree { has_only_parts: true, ..Tree::empty(tables, text) }, kept)
    }
}

impl<'i, const IS_WHOLE: bool> Builder<'i, IS_WHOLE> {
    fn of(tree: Tree<'i>, kept: BitSet) -> Self {
        Self { tree, runs: Kept::default(), kept, last: (SymbolId(0), Extent { start: 0, end: 0 }) }
    }

    pub fn finish(mut self) -> Tree<'i> {
        let (run, (symbol, extent)) = (self.take_run(0), self.last);
        if self.keeps(symbol, extent) {
            return Tree { root: taken(run).first, ..self.tree };
        }
        let root = self.tree.new_node(symbol, extent, run);
        self.tree.root = TreeNodeId(self.tree.nodes.len() as u32);
        self.tree.nodes.push(root);
        self.tree
    }

    /// Notes that a rule ends, and tells whether it gets a node.
    #[inline(always)]
    fn keeps(&mut self, symbol: SymbolId, extent: Extent) -> bool {
        IS_WHOLE || {
            self.last = (symbol, extent);
            self.kept.contains(self.tree.tables.symbols.get(symbol).written)
        }
    }

    /// Removes the run of `frame`, if it has one. No frame above it may have one.
    #[inline(always)]
    fn take_run(&mut self, frame: usize) -> Option<Run> {
        self.runs.pop_if(|(own, _)| *own == frame as u32).map(|(_, run)| run)
    }

    /// Joins the runs of the frames from `first` on, as the run of that frame.
    #[inline(always)]
    fn join_runs(&mut self, first: usize) {
        while let [.., (frame, left), (_, right)] = &mut self.runs[..]
            && *frame >= first as u32
        {
            *left = self.tree.join(*left, Some(*right));
            self.runs.pop();
        }
        if let Some((frame, _)) = self.runs.last_mut() {
            *frame = (first as u32).min(*frame);
        }
    }

    /// Replaces the run of the top `frame` by the one that `add_parent` makes of it.
    #[inline(always)]
    fn wrap_run(
        &mut self,
        frame: usize,
        budget: &mut Budget,
        add_parent: impl FnOnce(&mut Tree<'i>, Option<Run>, &mut Budget) -> Result<Run, Limit>,
    ) -> Result<(), Limit> {
        let own = self.runs.last_mut().filter(|(own, _)| *own == frame as u32).map(|(_, run)| run);
        let parent = add_parent(&mut self.tree, own.as_deref().copied(), budget)?;
        match own {
            Some(run) => *run = parent,
            None => _ = budget.push(&mut self.runs, (frame as u32, parent))?,
        }
        Ok(())
    }

    /// Ends the rule `symbol`, whose children `top` has popped and whose runs have been joined.
    #[inline(always)]
    fn close(&mut self, symbol: SymbolId, top: &Top<'_>, budget: &mut Budget) -> Result<(), Limit> {
        let extent = extent_of(top);
        if !self.keeps(symbol, extent) {
            return Ok(());
        }
        self.wrap_run(top.first, budget, |tree, run, budget| {
            tree.add_node(symbol, extent, run, budget)
        })
    }

    /// Replaces the runs of the children of `rule` by one, with nodes for its tokens and empty parts.
    fn join_parts(
        &mut self,
        tables: &Tables<'_>,
        rule: RuleId,
        top: &Top<'_>,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        let (rule, children) = (tables.rules.get(rule), top.popped());
        self.tree.log_weight += rule.log_weight;
        let (mut run, mut unvisited) = (None, children.frames.len());
        for part in tables.list(rule.parts).iter().rev() {
            let end = children.end_before(unvisited);
            if part.is_empty {
                let extent = Extent { start: end, end };
                for symbol in tables.list(tables.symbols.get(part.symbol).empty_nodes).iter().rev()
                {
                    if self.keeps(symbol, extent) {
                        let node = self.tree.add_node(symbol, extent, None, budget)?;
                        run = Some(self.tree.join(node, run));
                    }
                }
                continue;
            }
            unvisited -= 1;
            let left = if IS_WHOLE && tables.is_token(part.symbol) && !tables.is_layout(part.symbol)
            {
                let extent = Extent { start: children.frames[unvisited].start, end };
                Some(self.tree.add_node(part.symbol, extent, None, budget)?)
            } else {
                self.take_run(top.first + unvisited)
            };
            run = left.map_or(run, |left| Some(self.tree.join(left, run)));
        }
        run.map_or(Ok(()), |run| budget.push(&mut self.runs, (top.first as u32, run)).map(drop))
    }
}

#[inline(always)]
fn extent_of(top: &Top<'_>) -> Extent {
    let children = top.popped();
    Extent { start: children.start(), end: children.end }
}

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
    fn new_node(&mut self, symbol: SymbolId, extent: Extent, children: Option<Run>) -> TreeNode {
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
    pub(super) fn join(&mut self, left: Run, right: Option<Run>) -> Run {
        let Some(right) = right else { return left };
        self.nodes[usize::from(left.last)].after = Thread::to(Next::Child(right.first));
        Run { first: left.first, last: right.last }
    }
}

impl<P, const IS_WHOLE: bool> Sink<P> for Builder<'_, IS_WHOLE> {
    const KEEPS: Keeps = if IS_WHOLE { Keeps::OneTree } else { Keeps::Parts };
}

impl<P, const IS_WHOLE: bool> Semantics<P> for Builder<'_, IS_WHOLE> {
    type Error = Infallible;
    const UNITS: Units = Units::Wrapped;
    const SEES_INSIDE_TEXT: bool = true;

    #[inline(always)]
    fn interest(&self) -> Option<Interest> {
        let rules = self.kept.members().map(|rule| Interest::of(WrittenRuleId(rule as u32)));
        (!IS_WHOLE).then(|| rules.collect())
    }

    #[inline(always)]
    fn merge_frames(&mut self, first: usize) {
        self.join_runs(first);
    }

    #[inline(always)]
    fn wrap(
        &mut self,
        symbols: &[SymbolId],
        top: &Top<'_>,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        if !IS_WHOLE {
            return symbols.iter().try_for_each(|&symbol| self.close(symbol, top, budget));
        }
        self.wrap_run(top.first, budget, |tree, run, budget| {
            tree.add_chain(symbols, extent_of(top), run, budget)
        })
    }

    #[inline(always)]
    fn reduce(
        &mut self,
        tables: &Tables<'_>,
        rule: RuleId,
        top: &mut Top<'_>,
        budget: &mut Budget,
    ) -> Result<(), Failure<Infallible>> {
        top.pop_rule(tables, rule.0);
        let TreeShape { form, symbol, shown } = tables.tree_shapes.get(rule);
        match form {
            TreeForm::OneToken if IS_WHOLE => {
                let extent = extent_of(top);
                let mut run = self.tree.add_node(symbol, extent, None, budget)?;
                if !tables.is_token(shown) {
                    run = self.tree.add_node(shown, extent, Some(run), budget)?;
                }
                budget.push(&mut self.runs, (top.first as u32, run))?;
                return Ok(());
            }
            TreeForm::OneToken | TreeForm::OneRule => {}
            TreeForm::TwoRules if IS_WHOLE => {
                let (_, right) = taken(self.runs.pop());
                let (_, left) = taken(self.runs.last_mut());
                *left = self.tree.join(*left, Some(right));
            }
            TreeForm::TwoRules => self.join_runs(top.first),
            TreeForm::Other => self.join_parts(tables, rule, top, budget)?,
        }
        if !tables.is_token(shown) {
            self.close(shown, top, budget)?;
        }
        Ok(())
    }
}
