//! Building a tree that has only some of the rules.
//!
//! Most frames of the stack have no kept node below them, so only those that do are listed. With
//! `host` and `port` kept, `authority = host ":" port` joins the runs of its first and third frame,
//! and makes no node of its own. Tokens make none either.

use alloc::vec::Vec;
use core::convert::Infallible;

use super::build::Run;
use super::{Tree, TreeNodeId};
use crate::engine::{Keeps, Sink};
use crate::stack::{Failure, Interest, Semantics, Top, Units};
use crate::tables::{RuleId, SymbolId, Tables, TreeForm, TreeShape, WrittenRuleId};
use crate::util::{BitSet, Budget, Content, Extent, Limit};
use crate::values::taken;

/// The sink of `parts`.
pub(crate) struct PartsBuilder<'i> {
    tree: Tree<'i>,
    /// The numbers of the written rules that get nodes.
    kept: BitSet,
    /// The frames that have kept nodes, lowest first, each with those nodes.
    runs: Vec<(usize, Run)>,
    /// The last rule that a whole tree would have a node for. At the end it is the root.
    last: (SymbolId, Extent),
}

impl<'i> PartsBuilder<'i> {
    pub fn new(tables: &'i Tables<'i>, text: Option<Content<'i>>, kept: BitSet) -> Self {
        let tree = Tree { has_only_parts: true, ..Tree::empty(tables, text) };
        Self { tree, kept, runs: Vec::new(), last: (SymbolId(0), Extent { start: 0, end: 0 }) }
    }

    pub fn finish(mut self) -> Tree<'i> {
        let (run, (symbol, extent)) = (self.take_runs(0, None), self.last);
        if self.keeps(symbol) {
            return Tree { root: taken(run).first, ..self.tree };
        }
        let root = self.tree.new_node(symbol, extent, run);
        self.tree.root = TreeNodeId(self.tree.nodes.len() as u32);
        self.tree.nodes.push(root);
        self.tree
    }

    #[inline(always)]
    fn keeps(&self, symbol: SymbolId) -> bool {
        self.kept.contains(self.tree.tables.symbols.get(symbol).written)
    }

    /// Removes the runs of the frames from `first` on, and joins them before `run`.
    #[inline(always)]
    fn take_runs(&mut self, first: usize, mut run: Option<Run>) -> Option<Run> {
        while let Some((_, left)) = self.runs.pop_if(|(frame, _)| *frame >= first) {
            run = self.tree.join(left, run);
        }
        run
    }

    /// The run for a rule over `extent`: a node of its own if it is kept, or else its `children`.
    #[inline(always)]
    fn close(
        &mut self,
        symbol: SymbolId,
        extent: Extent,
        children: Option<Run>,
        budget: &mut Budget,
    ) -> Result<Option<Run>, Limit> {
        self.last = (symbol, extent);
        if !self.keeps(symbol) {
            return Ok(children);
        }
        self.tree.add_node(symbol, extent, children, budget).map(Some)
    }

    /// The run from the first empty part of `rule` to its end, if that has any node.
    fn run_of_empty_parts(
        &mut self,
        tables: &Tables<'_>,
        rule: RuleId,
        top: &Top<'_>,
        budget: &mut Budget,
    ) -> Result<Option<Run>, Limit> {
        let (rule, children) = (tables.rules.get(rule), top.popped());
        self.tree.log_weight += rule.log_weight;
        let (mut run, mut unvisited) = (None, children.frames.len());
        for part in tables.list(rule.parts).iter().rev() {
            if !part.is_empty {
                unvisited -= 1;
                continue;
            }
            let end = children.end_before(unvisited);
            run = self.take_runs(top.first + unvisited, run);
            for symbol in tables.list(tables.symbols.get(part.symbol).empty_nodes).iter().rev() {
                let node = self.close(symbol, Extent { start: end, end }, None, budget)?;
                run = node.map_or(run, |node| self.tree.join(node, run));
            }
        }
        Ok(run)
    }
}

impl<P> Sink<P> for PartsBuilder<'_> {
    const KEEPS: Keeps = Keeps::Parts;
}

impl<P> Semantics<P> for PartsBuilder<'_> {
    type Error = Infallible;
    const UNITS: Units = Units::Wrapped;
    const SEES_INSIDE_TEXT: bool = true;

    fn interest(&self) -> Option<Interest> {
        Some(self.kept.members().map(|rule| Interest::of(WrittenRuleId(rule as u32))).collect())
    }

    #[inline(always)]
    fn merge_frames(&mut self, first: usize) {
        if let Some(run) = self.take_runs(first, None) {
            // It has just made room.
            self.runs.push((first, run));
        }
    }

    fn wrap(
        &mut self,
        symbols: &[SymbolId],
        top: &Top<'_>,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        let (mut run, children) = (self.take_runs(top.first, None), top.popped());
        for &symbol in symbols {
            run = self.close(
                symbol,
                Extent { start: children.start(), end: children.end },
                run,
                budget,
            )?;
        }
        budget.extend(&mut self.runs, run.map(|run| (top.first, run)))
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
        let TreeShape { form, shown, .. } = tables.tree_shapes.get(rule);
        let later = match form {
            TreeForm::Other => self.run_of_empty_parts(tables, rule, top, budget)?,
            _ => None,
        };
        let mut run = self.take_runs(top.first, later);
        if !tables.is_token(shown) {
            let extent = Extent { start: children.start(), end: children.end };
            run = self.close(shown, extent, run, budget)?;
        }
        if let Some(run) = run {
            budget.push(&mut self.runs, (top.first, run))?;
        }
        Ok(())
    }
}
