//! From the chart to the bocage, top down, so that only what the roots reach is built.
//!
//! One dotted rule sits in several QDFA states, so the chart can hold one derivation several times.
//! Or-nodes are therefore keyed by label and span, and and-nodes by dotted rule and split.

use alloc::collections::VecDeque;
use alloc::vec::Vec;
use core::mem;

use super::candidates::{Candidate, Candidates};
use super::child_cache::ChildCache;
use super::node_map::{NodeKey, NodeMap, VACANT};
use super::preference::Chooser;
use super::{
    AndNode, Bocage, Cause, CauseKind, LabelKind, LeafId, NodeId, PredecessorKind, SetRange,
};
use crate::chart::{Chart, Completion, Context, LexemeId, PrefixSymbol, SetId, SourceKind};
use crate::tables::{Dotted, DottedId};
use crate::util::{Budget, Extent, Limit};

/// Past this many, a node takes the paths that suit heavy ambiguity.
const MANY_READINGS: usize = 8;

/// A finished chart, and what lies below it.
#[derive(Clone, Copy)]
pub(crate) struct ChartView<'a> {
    pub chart: &'a Chart,
    pub context: Context<'a>,
    /// The node of each frame of the stack. It is empty if the frames' actions have already run.
    pub frame_nodes: &'a [Cause],
}

/// The top nodes of a bocage.
#[derive(Clone, Default)]
pub(crate) struct Roots {
    /// One for each symbol of the viable prefix. No cycle is reachable from them.
    pub causes: Vec<Cause>,
    /// The root before its cycles were cut, if it had any.
    pub cyclic: Option<Cause>,
    /// Whether some or-node has several and-nodes.
    pub is_ambiguous: bool,
}

/// What [`Builder::build_first`] has yet to do with a node.
enum Task {
    /// It is in the tree, so its preferred children are too.
    Descend(NodeId),
    /// It needs its and-nodes, in their order.
    Expand(NodeId),
    /// All that its and-nodes are compared by is ready.
    Choose(NodeId),
}

/// Builds bocages, and keeps its buffers from one to the next.
#[derive(Default)]
pub(crate) struct Builder {
    pub roots: Roots,
    nodes: NodeMap,
    child_cache: ChildCache,
    /// Nodes without and-nodes yet. Depth first stays in one part of the chart for longer.
    unexpanded: Vec<NodeId>,
    /// The unexpanded children of nodes with many readings. Taking these breadth first puts the
    /// causes that share an end next to each other in memory, and likewise the predecessors that
    /// share an origin.
    waiting: VecDeque<NodeId>,
    candidates: Candidates,
    /// The leaf of the chart's first lexeme.
    first_leaf: u32,
    /// Whether a root may lie inside a Leo chain, as one that a caller picks can.
    has_root_inside_chain: bool,
}

impl Builder {
    pub fn for_any_root() -> Self {
        Self { has_root_inside_chain: true, ..Self::default() }
    }

    /// Adds every reading of `symbols` to `bocage`, each node's preferred one first.
    pub fn build(
        &mut self,
        bocage: &mut Bocage,
        view: ChartView<'_>,
        symbols: &[PrefixSymbol],
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        let tables = view.context.tables;
        self.add_roots(bocage, view, symbols, budget)?;
        self.expand_all(bocage, view, budget)?;
        if let Some(cut_cycles) = tables.linked.cut_cycles {
            cut_cycles(bocage, tables, &mut self.roots, budget)?;
        }
        if self.roots.is_ambiguous
            && (tables.shape.has_weights || tables.shape.takes_first)
            && let Some(put_preferred_first) = tables.linked.put_preferred_first
        {
            put_preferred_first(bocage, tables, &self.roots.causes, budget)?;
        }
        Ok(())
    }

    /// Adds only what it takes to find the reading that `first` prefers, in a grammar without weights
    /// or cycles. That choice never looks inside a child, so the children that lose stay unexpanded.
    pub fn build_first(
        &mut self,
        bocage: &mut Bocage,
        view: ChartView<'_>,
        symbols: &[PrefixSymbol],
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        let tables = view.context.tables;
        self.add_roots(bocage, view, symbols, budget)?;
        let mut chooser = Chooser::new(tables);
        let mut tasks: Vec<_> = self.unexpanded.drain(..).map(Task::Descend).collect();
        while let Some(task) = tasks.pop() {
            match task {
                Task::Descend(node) if bocage.ands(node).is_empty() => {
                    budget.extend(&mut tasks, [Task::Descend(node), Task::Expand(node)])?;
                }
                Task::Descend(node) => {
                    for child in bocage.ands(node)[0].children().into_iter().flatten() {
                        budget.push(&mut tasks, Task::Descend(child))?;
                    }
                }
                Task::Expand(node) if bocage.ands(node).is_empty() => {
                    self.expand(bocage, view, node, budget)?;
                    self.unexpanded.clear();
                    budget.push(&mut tasks, Task::Choose(node))?;
                    for &and in bocage.ands(node) {
                        let compared = chooser.compared_child(bocage, and);
                        budget.extend(&mut tasks, compared.map(Task::Expand))?;
                    }
                }
                Task::Expand(_) => {}
                Task::Choose(node) => chooser.put_greediest_first(bocage, node, budget)?,
            }
        }
        Ok(())
    }

    fn add_roots(
        &mut self,
        bocage: &mut Bocage,
        view: ChartView<'_>,
        symbols: &[PrefixSymbol],
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        bocage.first_built = NodeId(bocage.nodes.len() as u32);
        bocage.sets.clear();
        self.first_leaf = bocage.leaves.len() as u32;
        budget.extend(&mut bocage.leaves, view.chart.lexemes.iter().map(|it| it.extent()))?;
        self.candidates.reset();
        self.nodes.clear();
        self.child_cache.clear();
        self.unexpanded.clear();
        self.waiting.clear();
        self.roots.causes.clear();
        (self.roots.cyclic, self.roots.is_ambiguous) = (None, false);
        for &PrefixSymbol { symbol, origin, end, lexeme } in symbols {
            if self.has_root_inside_chain {
                self.candidates.unfold_set(view, end, budget)?;
            }
            let cause = match lexeme {
                Some(lexeme) => self.leaf(lexeme),
                None => self.cause(bocage, view, Completion { symbol, origin }, end, budget)?,
            };
            budget.push(&mut self.roots.causes, cause)?;
        }
        Ok(())
    }

    fn expand_all(
        &mut self,
        bocage: &mut Bocage,
        view: ChartView<'_>,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        while let Some(node) = self.unexpanded.pop().or_else(|| self.waiting.pop_front()) {
            let known = self.unexpanded.len();
            self.expand(bocage, view, node, budget)?;
            if self.candidates.found.len() > MANY_READINGS {
                let more = self.unexpanded.len() - known;
                self.waiting.try_reserve(more).map_err(|_| Limit::Allocation)?;
                self.waiting.extend(self.unexpanded.drain(known..));
            }
        }
        Ok(())
    }

    /// The node of a symbol from `origin` to `end`, which may be a frame of the stack.
    #[inline(always)]
    fn cause(
        &mut self,
        bocage: &mut Bocage,
        view: ChartView<'_>,
        Completion { symbol, origin }: Completion,
        end: SetId,
        budget: &mut Budget,
    ) -> Result<Cause, Limit> {
        if view.chart.is_frame(symbol, origin, end) {
            let settled = CauseKind::Frame(origin).pack();
            return Ok(view.frame_nodes.get(usize::from(origin)).copied().unwrap_or(settled));
        }
        let key = NodeKey { label: LabelKind::Symbol(symbol).pack(), origin, end };
        Ok(CauseKind::Node(self.node(bocage, view, key, budget)?).pack())
    }

    #[inline(always)]
    fn node(
        &mut self,
        bocage: &mut Bocage,
        view: ChartView<'_>,
        key: NodeKey,
        budget: &mut Budget,
    ) -> Result<NodeId, Limit> {
        match self.nodes.get(view.chart, key) {
            VACANT => self.new_node(bocage, view, key, budget),
            known => Ok(NodeId(known)),
        }
    }

    fn new_node(
        &mut self,
        bocage: &mut Bocage,
        ChartView { chart, context, .. }: ChartView<'_>,
        key: NodeKey,
        budget: &mut Budget,
    ) -> Result<NodeId, Limit> {
        let NodeKey { label, origin, end } = key;
        let extent = Extent { start: chart.gap(context, origin).1, end: chart.gap(context, end).0 };
        let id = bocage.add_built(label, extent, SetRange { origin, end }, 0..0, budget)?;
        self.nodes.insert(chart, key, id.0, budget)?;
        budget.push(&mut self.unexpanded, id)?;
        Ok(id)
    }

    /// Gives `node` its and-nodes.
    fn expand(
        &mut self,
        bocage: &mut Bocage,
        view: ChartView<'_>,
        node: NodeId,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        let tables = view.context.tables;
        let (label, SetRange { origin, end }) = (bocage.node(node).label, bocage.sets(node));
        let key = NodeKey { label, origin, end };
        self.candidates.find(view, key, budget)?;
        let candidates = mem::take(&mut self.candidates.found);
        debug_assert!(!candidates.is_empty(), "the chart holds every node that a root reaches");
        budget.reserve(&mut bocage.ands, candidates.len())?;
        self.roots.is_ambiguous |= candidates.len() > 1;
        bocage.set_and_range(node, bocage.ands.len()..bocage.ands.len() + candidates.len());
        for splits in candidates.chunk_by(|a, b| a.dotted == b.dotted) {
            if splits.len() > MANY_READINGS
                && ChildCache::suit(tables, key, splits[0].dotted, splits.len())
            {
                self.add_dense_ands(bocage, view, key, splits, budget)?;
                continue;
            }
            for &candidate in splits {
                let and = self.and_node(bocage, view, key, candidate, budget)?;
                bocage.ands.push(and);
            }
        }
        self.candidates.found = candidates;
        Ok(())
    }

    #[inline(always)]
    fn and_node(
        &mut self,
        bocage: &mut Bocage,
        view: ChartView<'_>,
        NodeKey { origin, end, .. }: NodeKey,
        Candidate { dotted, source }: Candidate,
        budget: &mut Budget,
    ) -> Result<AndNode, Limit> {
        let Dotted { symbol, is_first, .. } = view.context.tables.dotted.get(dotted);
        let split = view.chart.split(source, end);
        let cause = match source.kind() {
            SourceKind::Token(lexeme) => self.leaf(lexeme),
            _ => self.cause(bocage, view, Completion { symbol, origin: split }, end, budget)?,
        };
        if is_first {
            return Ok(AndNode { predecessor: PredecessorKind::First(dotted).pack(), cause });
        }
        let label = LabelKind::Prefix(DottedId(dotted.0 - 1)).pack();
        let before = self.node(bocage, view, NodeKey { label, origin, end: split }, budget)?;
        Ok(AndNode { predecessor: PredecessorKind::Node(before).pack(), cause })
    }

    /// Adds the and-nodes of one dotted rule that splits the span of `key` at most of its sets.
    fn add_dense_ands(
        &mut self,
        bocage: &mut Bocage,
        view: ChartView<'_>,
        key: NodeKey,
        splits: &[Candidate],
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        let rows = self.child_cache.rows(view, key, splits[0].dotted, budget)?;
        for &candidate in splits {
            let split = view.chart.split(candidate.source, key.end);
            let and = match self.child_cache.get(rows, split) {
                Some(known) => known,
                None => {
                    let and = self.and_node(bocage, view, key, candidate, budget)?;
                    self.child_cache.set(rows, split, and);
                    and
                }
            };
            bocage.ands.push(and);
        }
        Ok(())
    }

    #[inline(always)]
    fn leaf(&self, lexeme: LexemeId) -> Cause {
        CauseKind::Leaf(LeafId(self.first_leaf + lexeme.0)).pack()
    }
}
