//! From the chart to the bocage, top down, so that only what the roots reach is built.
//!
//! One dotted rule sits in several QDFA states, so the chart can hold one derivation several times.
//! Or-nodes are therefore keyed by label and span, and and-nodes by dotted rule and split.

use alloc::collections::VecDeque;
use alloc::vec::Vec;
use core::cmp::Reverse;

use super::node_map::{Key, NodeMap, VACANT};
use super::{
    AndNode, Bocage, Cause, CauseKind, LabelKind, LeafId, NodeId, OrNode, PredecessorKind,
};
use crate::chart::{Chart, Completion, Ground, Link, SetId, Source, SourceKind};
use crate::limits::{Budget, Limit};
use crate::span::Extent;
use crate::tables::{Dotted, DottedId, SymbolId, Tables};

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

/// An and-node to be: a dotted rule, and how the symbol before the dot was matched.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Candidate {
    dotted: DottedId,
    source: Source,
}

#[derive(Default)]
pub(crate) struct Builder {
    pub roots: Roots,
    nodes: NodeMap,
    /// Nodes without and-nodes yet. Depth first stays in one part of the chart for longer.
    unexpanded: Vec<NodeId>,
    /// The children of nodes with many readings wait their turn. Breadth first makes the causes that
    /// share an end neighbours in memory, and so the predecessors that share an origin.
    waiting: VecDeque<NodeId>,
    /// For a symbol inside a Leo chain, the head of its list in `unfolded_steps`.
    unfolded: NodeMap,
    unfolded_steps: Vec<(Candidate, u32)>,
    candidates: Vec<Candidate>,
    /// Precedence levels whose readings join those of the node in hand.
    levels: Vec<SymbolId>,
    first_leaf: u32,
    ranks_cyclic_rules: bool,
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
        let tables: &Tables<'_> = site.ground.tables;
        let first_node = NodeId(bocage.nodes.len() as u32);
        self.first_leaf = bocage.leaves.len() as u32;
        budget.reserve(&mut bocage.leaves, site.chart.lexemes.len())?;
        bocage.leaves.extend(site.chart.lexemes.iter().map(|lexeme| lexeme.extent()));
        self.roots.cyclic = None;
        // Ranks can leave nothing but a cycle. Then cyclic rules do without them.
        for ranks_cyclic_rules in [true, false] {
            self.ranks_cyclic_rules = ranks_cyclic_rules;
            self.build_graph(bocage, site, links, budget)?;
            if !tables.shape.has_cycles || bocage.unroll(tables, &mut self.roots, budget)? {
                break;
            }
        }
        if self.roots.has_choice && (tables.shape.has_weights || tables.shape.takes_first) {
            bocage.arrange(tables, &self.roots.causes, first_node, budget)?;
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
        self.unexpanded.clear();
        self.waiting.clear();
        self.unfolded.clear();
        self.unfolded_steps.clear();
        self.roots.causes.clear();
        self.roots.has_choice = false;
        for &Link { symbol, origin, end, lexeme } in links {
            if self.has_root_inside_chain {
                self.unfold_set(site, end, budget)?;
            }
            let cause: Cause = match lexeme {
                Some(lexeme) => CauseKind::Leaf(LeafId(self.first_leaf + lexeme.0)).pack(),
                None => self.cause(bocage, site, Completion { symbol, origin }, end, budget)?,
            };
            budget.push(&mut self.roots.causes, cause)?;
        }
        while let Some(node) = self.unexpanded.pop().or_else(|| self.waiting.pop_front()) {
            let known: usize = self.unexpanded.len();
            self.expand(bocage, site, node, budget)?;
            if self.candidates.len() > MANY_READINGS {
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
            let settled: Cause = CauseKind::Settled(origin).pack();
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
        let node = OrNode { label, first_and: 0, and_count: 0, origin, end, extent };
        let id: u32 = budget.push(&mut bocage.nodes, node)?;
        self.nodes.insert(chart, key, id, budget)?;
        budget.push(&mut self.unexpanded, NodeId(id))?;
        Ok(NodeId(id))
    }

    /// Gives `node` its and-nodes.
    fn expand(
        &mut self,
        bocage: &mut Bocage,
        site: Site<'_>,
        node: NodeId,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        let tables: &Tables<'_> = site.ground.tables;
        let OrNode { label, origin, end, .. } = *bocage.node(node);
        self.candidates.clear();
        match label.kind() {
            LabelKind::Prefix(dotted) if end < site.chart.top() => {
                self.candidates.push(Candidate { dotted, source: Source::FROZEN });
            }
            LabelKind::Prefix(dotted) => {
                self.collect(site, origin, end, budget, |it| it == dotted)?
            }
            LabelKind::Symbol(symbol) => self.collect_symbol(site, symbol, origin, end, budget)?,
        }
        // The later split comes first, so trees lean to the left unless something says otherwise.
        self.candidates.sort_unstable_by_key(|it| (it.dotted, Reverse(it.source)));
        self.candidates.dedup();
        budget.spend(self.candidates.len() as u64)?;
        budget.reserve(&mut bocage.ands, self.candidates.len())?;
        self.roots.has_choice |= self.candidates.len() > 1;
        let entry: &mut OrNode = &mut bocage.nodes[usize::from(node)];
        (entry.first_and, entry.and_count) =
            (bocage.ands.len() as u32, self.candidates.len() as u32);
        for index in 0..self.candidates.len() {
            let Candidate { dotted, source } = self.candidates[index];
            let Dotted { symbol, is_first, .. } = tables.dotted.get(dotted);
            let (split, cause) = match source.kind() {
                SourceKind::Token(lexeme) => {
                    let leaf = LeafId(self.first_leaf + lexeme.0);
                    (site.chart.lexeme(lexeme).origin, CauseKind::Leaf(leaf).pack())
                }
                _ => {
                    let origin: SetId = split_of(source, end);
                    (origin, self.cause(bocage, site, Completion { symbol, origin }, end, budget)?)
                }
            };
            let predecessor: PredecessorKind = if is_first {
                PredecessorKind::First(dotted)
            } else {
                let label = LabelKind::Prefix(DottedId(dotted.0 - 1)).pack();
                PredecessorKind::Node(self.node(
                    bocage,
                    site,
                    Key { label, origin, end: split },
                    budget,
                )?)
            };
            bocage.ands.push(AndNode { predecessor: predecessor.pack(), cause });
        }
        Ok(())
    }

    /// Finds the readings of a symbol: those of its tighter precedence levels too, and of them all
    /// only those of the highest rank.
    fn collect_symbol(
        &mut self,
        site: Site<'_>,
        symbol: SymbolId,
        origin: SetId,
        end: SetId,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        let tables: &Tables<'_> = site.ground.tables;
        self.levels.push(symbol);
        while let Some(level) = self.levels.pop() {
            let first: usize = self.candidates.len();
            let completes = |dotted: DottedId| tables.dotted.get(dotted).completes == level;
            self.collect(site, origin, end, budget, completes)?;
            let key = Key { label: LabelKind::Symbol(level).pack(), origin, end };
            let mut next: u32 = self.unfolded.get(site.chart, key);
            while let Some(&(candidate, older)) = self.unfolded_steps.get(next as usize) {
                budget.push(&mut self.candidates, candidate)?;
                next = older;
            }
            self.take_level_changes(site, first, origin, end);
        }
        if tables.shape.has_ranks
            && (self.ranks_cyclic_rules || !tables.symbols.get(symbol).is_cyclic)
        {
            let rank = |it: &Candidate| tables.rules.get(tables.dotted.get(it.dotted).rule).rank;
            let highest: Option<i32> = self.candidates.iter().map(rank).max();
            self.candidates.retain(|candidate| Some(rank(candidate)) == highest);
        }
        Ok(())
    }

    /// Moves the level changes among the candidates from `first` on to `levels`.
    fn take_level_changes(&mut self, site: Site<'_>, first: usize, origin: SetId, end: SetId) {
        let tables: &Tables<'_> = site.ground.tables;
        for index in (first..self.candidates.len()).rev() {
            let Dotted { rule, symbol, is_first, .. } =
                tables.dotted.get(self.candidates[index].dotted);
            if is_first
                && tables.rules.get(rule).is_level_change
                && !site.chart.is_frozen(symbol, origin, end)
            {
                self.candidates.swap_remove(index);
                if !self.levels.contains(&symbol) {
                    self.levels.push(symbol);
                }
            }
        }
    }

    /// Adds a candidate for each source of each `wanted` dotted rule from `origin` to `end`.
    #[inline]
    fn collect(
        &mut self,
        site: Site<'_>,
        origin: SetId,
        end: SetId,
        budget: &mut Budget,
        wanted: impl Fn(DottedId) -> bool,
    ) -> Result<(), Limit> {
        let tables: &Tables<'_> = site.ground.tables;
        for item in site.chart.items_from(origin, end) {
            let rules = tables.list(tables.state_details.get(item.core.state).dotted);
            for dotted in rules.iter().filter(|&dotted| wanted(dotted)) {
                for source in site.chart.sources(item) {
                    let source: Source = match source.kind() {
                        SourceKind::Leo(bottom) => {
                            self.unfold(site, site.chart.leo_bottom(bottom), end, budget)?;
                            continue;
                        }
                        SourceKind::Frozen => Source::completion(split_of(source, end)),
                        _ => source,
                    };
                    budget.push(&mut self.candidates, Candidate { dotted, source })?;
                }
            }
        }
        Ok(())
    }

    /// Notes each step of a Leo chain for the node that will need it. Only the step above can reach
    /// that node, so the note is always in time.
    fn unfold(
        &mut self,
        site: Site<'_>,
        bottom: Completion,
        end: SetId,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        for step in site.chart.unfold(site.ground, bottom) {
            let Completion { symbol, origin } = step.completion;
            let key = Key { label: LabelKind::Symbol(symbol).pack(), origin, end };
            let candidate =
                Candidate { dotted: step.dotted, source: Source::completion(step.split) };
            let older: u32 = self.unfolded.get(site.chart, key);
            self.unfolded.insert(site.chart, key, self.unfolded_steps.len() as u32, budget)?;
            budget.push(&mut self.unfolded_steps, (candidate, older))?;
            budget.spend(1)?;
            if older != VACANT {
                break;
            }
        }
        Ok(())
    }

    fn unfold_set(&mut self, site: Site<'_>, set: SetId, budget: &mut Budget) -> Result<(), Limit> {
        for source in site.chart.items(set).iter().flat_map(|item| site.chart.sources(item)) {
            if let SourceKind::Leo(bottom) = source.kind() {
                self.unfold(site, site.chart.leo_bottom(bottom), set, budget)?;
            }
        }
        Ok(())
    }
}

/// Where the nonterminal or the frame of `source` starts.
#[inline(always)]
fn split_of(source: Source, end: SetId) -> SetId {
    match source.kind() {
        SourceKind::Completion(split) => split,
        _ => SetId(end.0 - 1),
    }
}
