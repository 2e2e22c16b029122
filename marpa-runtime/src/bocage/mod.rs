//! The bocage: every parse, in one shared graph.
//!
//! An input can have exponentially many trees, but they share their parts. An *or-node* is a
//! symbol, or the start of a rule, over a span. Each of its *and-nodes* is one way to split it into
//! a last child, the *cause*, and what comes before that, the *predecessor*. For `s = s s | "a"` on
//! `aaa`:
//!
//! ```text
//! or-node  s over 0..3
//!   and-node   predecessor: s = s • s over 0..2    cause: s over 2..3      (aa)a
//!   and-node   predecessor: s = s • s over 0..1    cause: s over 1..3      a(aa)
//! ```
//!
//! A tree is one choice of and-node at each or-node. The names are Kegler's, from Marpa. The graph
//! is the binarised shared packed parse forest of Scott, "SPPF-style parsing from Earley
//! recognisers" (2008).
//!
//! `build` makes the graph from the chart, and `from_stack` from the LR stack's reductions.
//! `cyclic_ranks`, `cycles` and `preference` then prepare it, and `replay` turns one tree into
//! events. `only_tree` does without the graph where the chart holds just one tree.
//! `guards` takes the place of `replay` where the actions help to choose the tree.

mod ambiguity;
mod build;
mod candidates;
mod child_cache;
mod cycles;
mod cyclic_ranks;
mod from_stack;
mod guards;
mod node_map;
mod only_tree;
mod order;
mod packed;
mod preference;
mod replay;

use alloc::vec::Vec;
use core::ops::Range;

pub(crate) use build::{Builder, ChartView, Roots};
pub(crate) use cycles::{CutCycles, cut_cycles};
pub(crate) use guards::GuardedReplay;
pub(crate) use only_tree::OnlyTree;
pub use packed::{Cause, CauseKind, Label, LabelKind, Predecessor, PredecessorKind};
pub(crate) use preference::{PutPreferredFirst, Weight, put_preferred_first};
pub use replay::Event;
pub(crate) use replay::Replay;

use crate::chart::SetId;
use crate::tables::{DottedId, RuleId, Standing, SymbolId, Tables, ids};
use crate::util::{Budget, Extent, Limit, Reusable};

ids! {
    /// An or-node.
    NodeId(u32);
    /// A token's extent, and the index of its payload.
    LeafId(u32);
    /// An index into `Bocage::runs`.
    RunId(u32);
}

/// One way to split an or-node.
#[derive(Clone, Copy, Debug)]
pub struct AndNode {
    pub predecessor: Predecessor,
    pub cause: Cause,
}

impl AndNode {
    #[inline(always)]
    pub fn predecessor_node(self) -> Option<NodeId> {
        match self.predecessor.kind() {
            PredecessorKind::Node(node) => Some(node),
            _ => None,
        }
    }

    #[inline(always)]
    pub fn children(self) -> [Option<NodeId>; 2] {
        [self.predecessor_node(), self.cause.node()]
    }

    /// The last child, and then the node of what comes before that.
    pub fn parts(self) -> impl Iterator<Item = Cause> {
        let predecessor = self.predecessor_node().map(|node| CauseKind::Node(node).pack());
        [self.cause].into_iter().chain(predecessor)
    }
}

/// A symbol, or the start of a rule, over one span.
#[derive(Clone, Copy, Debug)]
pub struct OrNode {
    pub label: Label,
    ands: Ands,
    pub extent: Extent,
}

#[derive(Clone, Copy, Debug)]
enum Ands {
    /// A node from the stack has one and-node, stored in place. Most nodes of a large forest are
    /// these.
    One(AndNode),
    /// A node from the chart has a run of `Bocage::ands`.
    Run(RunId),
}

/// The sets that a node lies between.
#[derive(Clone, Copy, Debug, Default)]
pub struct SetRange {
    pub origin: SetId,
    pub end: SetId,
}

#[derive(Clone, Default)]
pub struct Bocage {
    pub nodes: Vec<OrNode>,
    /// The first node of the newest stretch.
    first_built: NodeId,
    /// The sets of each node from `first_built` on.
    sets: Vec<SetRange>,
    /// The and-nodes of one or-node are a run, and the preferred one leads it.
    ands: Vec<AndNode>,
    runs: Vec<Range<u32>>,
    /// The extent of each token.
    pub leaves: Vec<Extent>,
    /// For each node, the weight of its best tree. Missing ones are 0.
    best_weights: Vec<Weight>,
}

impl Reusable for Bocage {
    fn reset(&mut self) {
        self.clear();
        self.sets.clear();
        self.first_built = NodeId(0);
    }
}

impl Bocage {
    pub(crate) fn clear(&mut self) {
        self.nodes.clear();
        self.ands.clear();
        self.runs.clear();
        self.leaves.clear();
        self.best_weights.clear();
    }

    #[inline(always)]
    pub fn node(&self, node: NodeId) -> &OrNode {
        &self.nodes[node.0 as usize]
    }

    /// The sets that `node` lies between. Only the nodes of the newest stretch record them.
    #[inline(always)]
    pub fn sets(&self, node: NodeId) -> SetRange {
        let index = node.0.wrapping_sub(self.first_built.0);
        self.sets.get(index as usize).copied().unwrap_or_default()
    }

    /// Adds a node of the newest stretch.
    #[inline(always)]
    fn add_built(
        &mut self,
        label: Label,
        extent: Extent,
        sets: SetRange,
        ands: Range<usize>,
        budget: &mut Budget,
    ) -> Result<NodeId, Limit> {
        let run = RunId(budget.push(&mut self.runs, ands.start as u32..ands.end as u32)?);
        budget.push(&mut self.sets, sets)?;
        budget.push(&mut self.nodes, OrNode { label, ands: Ands::Run(run), extent }).map(NodeId)
    }

    /// Where the and-nodes of a node from the chart stand.
    #[inline(always)]
    fn and_range(&self, node: NodeId) -> Range<usize> {
        let Ands::Run(run) = self.node(node).ands else { return 0..0 };
        let Range { start, end } = self.runs[usize::from(run)];
        start as usize..end as usize
    }

    #[inline(always)]
    fn set_and_range(&mut self, node: NodeId, ands: Range<usize>) {
        if let Ands::Run(run) = self.node(node).ands {
            self.runs[usize::from(run)] = ands.start as u32..ands.end as u32;
        }
    }

    /// Keeps those and-nodes of a node from the chart that `keeps` allows, in their order.
    fn retain_ands(&mut self, node: NodeId, mut keeps: impl FnMut(&Self, AndNode) -> bool) {
        let range = self.and_range(node);
        let mut end = range.start;
        for index in range.clone() {
            let and = self.ands[index];
            if keeps(self, and) {
                self.ands[end] = and;
                end += 1;
            }
        }
        self.set_and_range(node, range.start..end);
    }

    #[inline(always)]
    pub fn ands(&self, node: NodeId) -> &[AndNode] {
        match &self.node(node).ands {
            Ands::One(only) => core::slice::from_ref(only),
            Ands::Run(_) => &self.ands[self.and_range(node)],
        }
    }

    /// The dot after the cause.
    pub fn dotted(&self, and: AndNode) -> Option<DottedId> {
        match and.predecessor.kind() {
            PredecessorKind::First(dotted) => Some(dotted),
            PredecessorKind::Node(node) => match self.node(node).label.kind() {
                LabelKind::Prefix(dotted) => Some(DottedId(dotted.0 + 1)),
                LabelKind::Symbol(_) => unreachable!("a predecessor is a prefix"),
            },
            PredecessorKind::Empty(_) => None,
        }
    }

    pub fn rule(&self, tables: &Tables<'_>, and: AndNode) -> RuleId {
        match (and.predecessor.kind(), self.dotted(and)) {
            (PredecessorKind::Empty(rule), _) => rule,
            (_, dotted) => tables.dotted.get(dotted.unwrap_or_default()).rule,
        }
    }

    pub(crate) fn standing(&self, tables: &Tables<'_>, and: AndNode) -> Standing {
        tables.rules.get(self.rule(tables, and)).standing
    }

    /// The symbol of `node`, unless it is the start of a rule.
    pub(crate) fn symbol(&self, node: NodeId) -> Option<SymbolId> {
        match self.node(node).label.kind() {
            LabelKind::Symbol(symbol) => Some(symbol),
            LabelKind::Prefix(_) => None,
        }
    }

    pub(crate) fn is_shown(&self, tables: &Tables<'_>, node: NodeId) -> bool {
        self.symbol(node).is_some_and(|symbol| tables.symbols.get(symbol).is_shown)
    }

    /// What `and` of `node` adds to the weight of a tree, as a logarithm.
    pub(crate) fn log_weight(&self, tables: &Tables<'_>, node: NodeId, and: AndNode) -> f64 {
        match self.symbol(node) {
            Some(_) if tables.shape.has_weights => {
                tables.rules.get(self.rule(tables, and)).log_weight
            }
            _ => 0.0,
        }
    }

    pub fn extent(&self, cause: Cause) -> Option<Extent> {
        match cause.kind() {
            CauseKind::Node(node) => Some(self.node(node).extent),
            CauseKind::Leaf(leaf) => Some(self.leaves[usize::from(leaf)]),
            CauseKind::Frame(_) => None,
        }
    }

    /// Follows one reading of `node` from right to left, gives each child to `child`, and tells its
    /// rule. `choose` picks the and-node wherever there are several.
    #[inline]
    pub(crate) fn split(
        &self,
        tables: &Tables<'_>,
        mut node: NodeId,
        choose: &mut impl FnMut(NodeId) -> usize,
        mut child: impl FnMut(Cause),
    ) -> RuleId {
        loop {
            let and = match self.ands(node) {
                &[only] => only,
                several => several[choose(node)],
            };
            match and.predecessor.kind() {
                PredecessorKind::Empty(rule) => return rule,
                PredecessorKind::First(dotted) => {
                    child(and.cause);
                    return tables.dotted.get(dotted).rule;
                }
                PredecessorKind::Node(predecessor) => {
                    child(and.cause);
                    node = predecessor;
                }
            }
        }
    }
}
