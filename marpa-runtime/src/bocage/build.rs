//! From the chart to the bocage, top down, so that only what the roots reach is built.
//!
//! One dotted rule sits in several QDFA states, so the chart can hold one derivation several times.
//! Or-nodes are therefore keyed by label and span, and and-nodes by dotted rule and split.

use alloc::collections::VecDeque;
use alloc::vec::Vec;
use core::cmp::Reverse;
use core::mem;

use super::families::{Families, Rows};
use super::node_map::{Key, NodeMap, VACANT};
use super::{
    AndNode, Bocage, Cause, CauseKind, Label, LabelKind, LeafId, NodeId, PredecessorKind, Sets,
};
use crate::chart::{Chart, Completion, Ground, LexemeId, Link, SetId, Source, SourceKind};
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
    families: Families,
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
        bocage.first_built = NodeId(bocage.nodes.len() as u32);
        bocage.sets.clear();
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
        self.unfolded.clear();
        self.unfolded_steps.clear();
        self.roots.causes.clear();
        self.roots.has_choice = false;
        for &Link { symbol, origin, end, lexeme } in links {
            if self.has_root_inside_chain {
                self.unfold_set(site, end, budget)?;
            }
            let cause: Cause = match lexeme {
                Some(lexeme) => self.leaf(lexeme),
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
        let id: NodeId = bocage.add_built(label, extent, Sets { origin, end }, 0..0, budget)?;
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
        let tables: &Tables<'_> = site.ground.tables;
        let (label, Sets { origin, end }) = (bocage.node(node).label, bocage.sets(node));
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
        bocage.set_and_range(node, bocage.ands.len()..bocage.ands.len() + self.candidates.len());
        let candidates: Vec<Candidate> = mem::take(&mut self.candidates);
        let key = Key { label, origin, end };
        for splits in candidates.chunk_by(|a, b| a.dotted == b.dotted) {
            if splits.len() > MANY_READINGS
                && Families::suit(tables, key, splits[0].dotted, splits.len())
            {
                self.add_dense_ands(bocage, site, key, splits, budget)?;
                continue;
            }
            for &candidate in splits {
                let and: AndNode = self.and_node(bocage, site, key, candidate, budget)?;
                bocage.ands.push(and);
            }
        }
        self.candidates = candidates;
        Ok(())
    }

    #[inline(always)]
    fn and_node(
        &mut self,
        bocage: &mut Bocage,
        site: Site<'_>,
        Key { origin, end, .. }: Key,
        Candidate { dotted, source }: Candidate,
        budget: &mut Budget,
    ) -> Result<AndNode, Limit> {
        let Dotted { symbol, is_first, .. } = site.ground.tables.dotted.get(dotted);
        let (split, cause): (SetId, Cause) = match source.kind() {
            SourceKind::Token(lexeme) => (site.chart.lexeme(lexeme).origin, self.leaf(lexeme)),
            _ => {
                let origin: SetId = split_of(source, end);
                (origin, self.cause(bocage, site, Completion { symbol, origin }, end, budget)?)
            }
        };
        if is_first {
            return Ok(AndNode { predecessor: PredecessorKind::First(dotted).pack(), cause });
        }
        let label: Label = LabelKind::Prefix(DottedId(dotted.0 - 1)).pack();
        let before: NodeId = self.node(bocage, site, Key { label, origin, end: split }, budget)?;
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
        let rows: Rows =
            self.families.rows(site.chart, site.ground.tables, key, splits[0].dotted, budget)?;
        for &candidate in splits {
            let split: SetId = split_of(candidate.source, key.end);
            let and: AndNode = match self.families.get(rows, split) {
                Some(known) => known,
                None => {
                    let and: AndNode = self.and_node(bocage, site, key, candidate, budget)?;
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
            let Candidate { dotted, source } = self.candidates[index];
            if source != Source::completion(origin) {
                continue;
            }
            let Dotted { rule, symbol, is_first, .. } = tables.dotted.get(dotted);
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
                self.add_candidate(site, Candidate { dotted, source: item.source }, end, budget)?;
                let more: &[Source] = site.chart.more_sources(item);
                let candidates = more.iter().map(|&source| Candidate { dotted, source });
                if more.iter().fold(true, |all, source| all & source.is_plain()) {
                    budget.reserve(&mut self.candidates, more.len())?;
                    self.candidates.extend(candidates);
                    continue;
                }
                for candidate in candidates {
                    self.add_candidate(site, candidate, end, budget)?;
                }
            }
        }
        Ok(())
    }

    #[inline]
    fn add_candidate(
        &mut self,
        site: Site<'_>,
        mut candidate: Candidate,
        end: SetId,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        match candidate.source.kind() {
            SourceKind::Leo(bottom) => {
                return self.unfold(site, site.chart.leo_bottom(bottom), end, budget);
            }
            SourceKind::Frozen => {
                candidate.source = Source::completion(split_of(candidate.source, end))
            }
            SourceKind::Completion(_) | SourceKind::Token(_) => {}
        }
        budget.push(&mut self.candidates, candidate).map(drop)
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
