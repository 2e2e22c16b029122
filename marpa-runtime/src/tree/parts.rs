//! Building a tree that has only some of the rules.
//!
//! Each nonterminal on the stack has a run of the kept nodes below it, which is mostly empty. With
//! `host` and `port` kept, `authority = host ":" port` joins two runs of one node each, and makes no
//! node of its own. Tokens make none either.

use alloc::vec::Vec;
use core::convert::Infallible;

use super::build::Run;
use super::{Tree, TreeNodeId};
use crate::engine::Sink;
use crate::stack::{Children, Failure, Semantics, Top};
use crate::tables::{RuleId, SymbolId, Tables, TreeForm, TreeShape};
use crate::util::{BitSet, Budget, Content, Extent, Limit};
use crate::values::taken;

/// The sink of `parts`.
pub(crate) struct PartsBuilder<'i> {
    tree: Tree<'i>,
    /// The numbers of the written rules that get nodes.
    kept: BitSet,
    /// One for each nonterminal on the stack.
    runs: Vec<Option<Run>>,
    /// The last rule that a whole tree would have a node for. At the end it is the root.
    last: (SymbolId, Extent),
}

impl<'i> PartsBuilder<'i> {
    pub fn new(tables: &'i Tables<'i>, text: Option<Content<'i>>, kept: BitSet) -> Self {
        let tree = Tree { has_only_parts: true, ..Tree::empty(tables, text) };
        Self { tree, kept, runs: Vec::new(), last: (SymbolId(0), Extent { start: 0, end: 0 }) }
    }

    pub fn finish(mut self) -> Tree<'i> {
        let (run, (symbol, extent)) = (taken(self.runs.pop()), self.last);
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

    #[inline(always)]
    fn join(&mut self, left: Option<Run>, right: Option<Run>) -> Option<Run> {
        left.map_or(right, |left| self.tree.join(left, right))
    }

    /// Takes the runs of the children of `rule` off the stack, and joins them with its empty parts.
    fn join_parts(
        &mut self,
        tables: &Tables<'_>,
        rule: RuleId,
        children: Children<'_>,
        budget: &mut Budget,
    ) -> Result<Option<Run>, Limit> {
        let rule = tables.rules.get(rule);
        self.tree.log_weight += rule.log_weight;
        let (mut run, mut unvisited) = (None, children.frames.len());
        for part in tables.list(rule.parts).iter().rev() {
            if part.is_empty {
                let end = children.end_before(unvisited);
                for symbol in tables.list(tables.symbols.get(part.symbol).empty_nodes).iter().rev()
                {
                    let node = self.close(symbol, Extent { start: end, end }, None, budget)?;
                    run = self.join(node, run);
                }
                continue;
            }
            unvisited -= 1;
            if !tables.is_token(part.symbol) {
                let left = taken(self.runs.pop());
                run = self.join(left, run);
            }
        }
        Ok(run)
    }
}

impl<P> Sink<P> for PartsBuilder<'_> {}

impl<P> Semantics<P> for PartsBuilder<'_> {
    type Error = Infallible;
    const SEES_EVERY_RULE: bool = true;
    const SEES_INSIDE_TEXT: bool = true;

    #[inline(always)]
    fn shift(&mut self, _: P, _: Extent, _: &mut Budget) -> Result<(), Limit> {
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
        let TreeShape { form, shown, .. } = tables.tree_shapes.get(rule);
        let extent = Extent { start: children.start(), end: children.end };
        match form {
            TreeForm::OneRule => {}
            TreeForm::OneToken => {
                budget.push(&mut self.runs, None)?;
            }
            TreeForm::TwoRules => {
                if let right @ Some(_) = taken(self.runs.pop()) {
                    let top = self.runs.len() - 1;
                    self.runs[top] = self.join(self.runs[top], right);
                }
            }
            TreeForm::Other => {
                let run = self.join_parts(tables, rule, children, budget)?;
                budget.push(&mut self.runs, run)?;
            }
        }
        if !tables.is_token(shown) {
            let top = self.runs.len() - 1;
            self.runs[top] = self.close(shown, extent, self.runs[top], budget)?;
        }
        Ok(())
    }
}
