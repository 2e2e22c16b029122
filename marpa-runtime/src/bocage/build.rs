//! From the chart to the bocage, top down, so that only what the roots reach is built.
//!
//! One dotted rule sits in several QDFA states, so the chart can hold one derivation several times.
//! Or-nodes are therefore keyed by label and span, and and-nodes by dotted rule and split.

use alloc::collections::VecDeque;
use alloc::vec::Vec;
use core::mem;

use super::candidates::{Candidate, Candidates};
use super::families::Families;
use super::node_map::{Key, NodeMap, VACANT};
use super::{AndNode, Bocage, Cause, CauseKind, LabelKind, LeafId, NodeId, PredecessorKind, Sets};
use crate::chart::{Chart, Completion, Ground, LexemeId, Link, SetId, SourceKind};
use crate::limits::{Budget, Limit};
use crate::span::Extent;
use crate::tables::{Dotted, DottedId};

/// Past this many, a node takes the paths that suit heavy ambiguity.
const MANY_READINGS: usize = 8;

/// A chart to build from.
#[derive(Clone, Copy)]
pub(crate) struct Site<'a> {
    pub chart: &'a Chart,
    pub ground: Ground<'a>,
    /// What stands for each frozen frame. Frames past its end count as settled.
    pub frozen: &'a [Cause],
}

/// What one build gave.
#[derive(Clone, Default)]
pub(crate) struct Roots {
    /// One for each link. No cycle is reachable from them.
    pub causes: Vec<Cause>,
    /// The root before its cycles were cut, if it had any.
    pub cyclic: Option<Cause>,
    /// Whether some or-node has several and-nodes.
    pub has_choice: bool,
}

#[derive(Default)]
pub(crate) struct Builder {
    pub roots: Roots,
    nodes: NodeMap,
    families: Families,
    /// Nodes without and-nodes yet. Depth first stays in one part of the chart for longer.
    unexpanded: Vec<NodeId>,
    /// The children of nodes with many readings wait their turn. Breadth first makes the causes that
    /// share an end neighbours in memory, and so the predecessors that share an origin.
    waiting: VecDeque<NodeId>,
    candidates: Candidates,
    first_leaf: u32,
    /// Whether a root may lie inside a Leo chain, as one that a caller picks can.
    has_root_inside_chain: bool,
}

impl Builder {
    pub fn for_any_root() -> Self {
        Self { has_root_inside_chain: true, ..Self::default() }
    }

    /// Adds every reading of `links` to `bocage`, each node's preferred one first.
    pub fn build(
        &mut self,
        bocage: &mut Bocage,
        site: Site<'_>,
        links: &[Link],
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        let tables = site.ground.tables;
        bocage.first_built = NodeId(bocage.nodes.len() as u32);
        bocage.sets.clear();
        self.first_leaf = bocage.leaves.len() as u32;
        budget
            .extend(&mut bocage.leaves, site.chart.lexemes.iter().map(|lexeme| lexeme.extent()))?;
        self.roots.cyclic = None;
        // Ranks can leave nothing but a cycle. Then cyclic rules do without them.
        for ranks_cyclic_rules in [true, false] {
            self.candidates.reset(ranks_cyclic_rules);
            self.build_graph(bocage, site, links, budget)?;
            if !tables.shape.has_cycles || bocage.unroll(tables, &mut self.roots, budget)? {
                break;
            }
        }
        if self.roots.has_choice && (tables.shape.has_weights || tables.shape.takes_first) {
            bocage.arrange(tables, &self.roots.causes, budget)?;
        }
        Ok(())
    }

    fn build_graph(
        &mut self,
        bocage: &mut Bocage,
        site: Site<'_>,
        links: &[Link],
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        self.nodes.clear();
        self.families.clear();
        self.unexpanded.clear();
        self.waiting.clear();
        self.roots.causes.clear();
        self.roots.has_choice = false;
        for &Link { symbol, origin, end, lexeme } in links {
            if self.has_root_inside_chain {
                self.candidates.unfold_set(site, end, budget)?;
            }
            let cause = match lexeme {
                Some(lexeme) => self.leaf(lexeme),
                None => self.cause(bocage, site, Completion { symbol, origin }, end, budget)?,
            };
            budget.push(&mut self.roots.causes, cause)?;
        }
        while let Some(node) = self.unexpanded.pop().or_else(|| self.waiting.pop_front()) {
            let known = self.unexpanded.len();
            self.expand(bocage, site, node, budget)?;
            if self.candidates.found.len() > MANY_READINGS {
                self.waiting
                    .try_reserve(self.unexpanded.len() - known)
                    .map_err(|_| Limit::Allocation)?;
                self.waiting.extend(self.unexpanded.drain(known..));
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn cause(
        &mut self,
        bocage: &mut Bocage,
        site: Site<'_>,
        Completion { symbol, origin }: Completion,
        end: SetId,
        budget: &mut Budget,
    ) -> Result<Cause, Limit> {
        if site.chart.is_frozen(symbol, origin, end) {
            let settled = CauseKind::Settled(origin).pack();
            return Ok(site.frozen.get(usize::from(origin)).copied().unwrap_or(settled));
        }
        let key = Key { label: LabelKind::Symbol(symbol).pack(), origin, end };
        Ok(CauseKind::Node(self.node(bocage, site, key, budget)?).pack())
    }

    #[inline(always)]
    fn node(
        &mut self,
        bocage: &mut Bocage,
        site: Site<'_>,
        key: Key,
        budget: &mut Budget,
    ) -> Result<NodeId, Limit> {
        match self.nodes.get(site.chart, key) {
            VACANT => self.new_node(bocage, site, key, budget),
            known => Ok(NodeId(known)),
        }
    }

    fn new_node(
        &mut self,
        bocage: &mut Bocage,
        Site { chart, ground, .. }: Site<'_>,
        key: Key,
        budget: &mut Budget,
    ) -> Result<NodeId, Limit> {
        let Key { label, origin, end } = key;
        let extent = Extent { start: chart.gap(ground, origin).1, end: chart.gap(ground, end).0 };
        let id = bocage.add_built(label, extent, Sets { origin, end }, 0..0, budget)?;
        self.nodes.insert(chart, key, id.0, budget)?;
        budget.push(&mut self.unexpanded, id)?;
        Ok(id)
    }

    /// Gives `node` its and-nodes.
    fn expand(
        &mut self,
        bocage: &mut Bocage,
        site: Site<'_>,
        node: NodeId,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        let tables = site.ground.tables;
        let (label, Sets { origin, end }) = (bocage.node(node).label, bocage.sets(node));
        let key = Key { label, origin, end };
        self.candidates.find(site, key, budget)?;
        let candidates = mem::take(&mut self.candidates.found);
        budget.reserve(&mut bocage.ands, candidates.len())?;
        self.roots.has_choice |= candidates.len() > 1;
        bocage.set_and_range(node, bocage.ands.len()..bocage.ands.len() + candidates.len());
        for splits in candidates.chunk_by(|a, b| a.dotted == b.dotted) {
            if splits.len() > MANY_READINGS
                && Families::suit(tables, key, splits[0].dotted, splits.len())
            {
                self.add_dense_ands(bocage, site, key, splits, budget)?;
                continue;
            }
            for &candidate in splits {
                let and = self.and_node(bocage, site, key, candidate, budget)?;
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
        site: Site<'_>,
        Key { origin, end, .. }: Key,
        candidate @ Candidate { dotted, source }: Candidate,
        budget: &mut Budget,
    ) -> Result<AndNode, Limit> {
        let Dotted { symbol, is_first, .. } = site.ground.tables.dotted.get(dotted);
        let (split, cause) = match source.kind() {
            SourceKind::Token(lexeme) => (site.chart.lexeme(lexeme).origin, self.leaf(lexeme)),
            _ => {
                let origin = candidate.split(end);
                (origin, self.cause(bocage, site, Completion { symbol, origin }, end, budget)?)
            }
        };
        if is_first {
            return Ok(AndNode { predecessor: PredecessorKind::First(dotted).pack(), cause });
        }
        let label = LabelKind::Prefix(DottedId(dotted.0 - 1)).pack();
        let before = self.node(bocage, site, Key { label, origin, end: split }, budget)?;
        Ok(AndNode { predecessor: PredecessorKind::Node(before).pack(), cause })
    }

    /// Adds the and-nodes of one dotted rule that splits the span of `key` at most of its sets.
    fn add_dense_ands(
        &mut self,
        bocage: &mut Bocage,
        site: Site<'_>,
        key: Key,
        splits: &[Candidate],
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        let rows =
            self.families.rows(site.chart, site.ground.tables, key, splits[0].dotted, budget)?;
        for &candidate in splits {
            let split = candidate.split(key.end);
            let and = match self.families.get(rows, split) {
                Some(known) => known,
                None => {
                    let and = self.and_node(bocage, site, key, candidate, budget)?;
                    self.families.set(rows, split, and);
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
