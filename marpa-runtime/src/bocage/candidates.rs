//! Finding the and-nodes of one or-node in the chart, each once.
//!
//! The sources of the items that hold the node's dotted rules say where its last child starts. Two
//! kinds of node need more: those that a Leo chain left out of the chart, and those of a rule with
//! precedence levels, whose readings on all levels compete as one rule's.

use alloc::vec::Vec;
use core::cmp::Reverse;

use super::node_map::{NodeKey, NodeMap, VACANT};
use super::{ChartView, LabelKind};
use crate::chart::{Completion, SetId, Source, SourceKind};
use crate::tables::{Dotted, DottedId, SymbolId};
use crate::util::{Budget, Limit};

/// A future and-node: a dotted rule, and how the symbol before the dot was matched.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Candidate {
    pub dotted: DottedId,
    pub source: Source,
}

impl Candidate {
    /// The set at which its last symbol starts, if that is a nonterminal or a frame.
    #[inline(always)]
    pub fn split(self, end: SetId) -> SetId {
        match self.source.kind() {
            SourceKind::Completion(split) => split,
            _ => SetId(end.0 - 1),
        }
    }
}

#[derive(Default)]
pub(super) struct Candidates {
    /// The candidates of the or-node that is being expanded.
    pub found: Vec<Candidate>,
    /// For a node that a Leo chain left out of the chart, the newest of its `unfolded_steps`.
    unfolded: NodeMap,
    /// Linked lists of candidates, each with the index of the next.
    unfolded_steps: Vec<(Candidate, u32)>,
    /// The precedence levels whose candidates are still to be collected for this node.
    levels: Vec<SymbolId>,
}

impl Candidates {
    pub fn reset(&mut self) {
        self.unfolded.clear();
        self.unfolded_steps.clear();
    }

    /// Fills `found`, in the order of the dotted rules.
    #[inline]
    pub fn find(
        &mut self,
        view: ChartView<'_>,
        key: NodeKey,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        let NodeKey { label, origin, end } = key;
        self.found.clear();
        match label.kind() {
            LabelKind::Prefix(dotted) if end < view.chart.top() => {
                self.found.push(Candidate { dotted, source: Source::STACK });
            }
            LabelKind::Prefix(_) => self.collect(view, key, budget)?,
            LabelKind::Symbol(symbol) => self.collect_symbol(view, symbol, origin, end, budget)?,
        }
        // The later split comes first, so trees lean to the left unless something says otherwise.
        self.found.sort_unstable_by_key(|it| (it.dotted, Reverse(it.source)));
        self.found.dedup();
        budget.spend(self.found.len() as u64)
    }

    /// Finds the readings of a symbol: those of its tighter precedence levels too, and of them all
    /// only those of the highest rank. A cyclic symbol may need a lower rank, so it keeps all for now.
    fn collect_symbol(
        &mut self,
        view: ChartView<'_>,
        symbol: SymbolId,
        origin: SetId,
        end: SetId,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        let tables = view.context.tables;
        self.levels.push(symbol);
        while let Some(level) = self.levels.pop() {
            let first = self.found.len();
            let key = NodeKey { label: LabelKind::Symbol(level).pack(), origin, end };
            self.collect(view, key, budget)?;
            let mut next = self.unfolded.get(view.chart, key);
            while let Some(&(candidate, older)) = self.unfolded_steps.get(next as usize) {
                budget.push(&mut self.found, candidate)?;
                next = older;
            }
            self.take_level_changes(view, first, origin, end);
        }
        if tables.shape.has_ranks && !tables.symbols.get(symbol).is_cyclic {
            let rule = |it: &Candidate| tables.rules.get(tables.dotted.get(it.dotted).rule);
            let rank = |it: &Candidate| rule(it).standing.by_rank();
            let highest = self.found.iter().map(rank).min();
            self.found.retain(|candidate| Some(rank(candidate)) == highest);
        }
        Ok(())
    }

    /// Moves the level changes among the candidates from `first` on to `levels`. One that leads to a
    /// frame stays. It has no rival, since a rule that can hold itself over one span gets no stack.
    fn take_level_changes(&mut self, view: ChartView<'_>, first: usize, origin: SetId, end: SetId) {
        let tables = view.context.tables;
        for index in (first..self.found.len()).rev() {
            let Candidate { dotted, source } = self.found[index];
            if source != Source::completion(origin) {
                continue;
            }
            let Dotted { rule, symbol, is_first, .. } = tables.dotted.get(dotted);
            if is_first
                && tables.rules.get(rule).is_level_change
                && !view.chart.is_frame(symbol, origin, end)
            {
                self.found.swap_remove(index);
                if !self.levels.contains(&symbol) {
                    self.levels.push(symbol);
                }
            }
        }
    }

    /// Adds a candidate for each source of each dotted rule that makes the node `key`.
    #[inline]
    fn collect(
        &mut self,
        view: ChartView<'_>,
        key: NodeKey,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        key.ways(view.chart, view.context.tables).try_for_each(|(dotted, item)| {
            self.add_candidate(view, Candidate { dotted, source: item.source }, key.end, budget)?;
            let more = view.chart.more_sources(item);
            let mut candidates = more.iter().map(|&source| Candidate { dotted, source });
            // Unlike `all`, this fold has no branch, so the compiler tests several sources at once.
            if more.iter().fold(true, |all, source| all & source.is_plain()) {
                return budget.extend(&mut self.found, candidates);
            }
            candidates
                .try_for_each(|candidate| self.add_candidate(view, candidate, key.end, budget))
        })
    }

    #[inline]
    fn add_candidate(
        &mut self,
        view: ChartView<'_>,
        mut candidate: Candidate,
        end: SetId,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        match candidate.source.kind() {
            SourceKind::Leo(bottom) => {
                return self.unfold(view, view.chart.leo_bottom(bottom), end, budget);
            }
            SourceKind::Stack => candidate.source = Source::completion(candidate.split(end)),
            SourceKind::Completion(_) | SourceKind::Token(_) => {}
        }
        budget.push(&mut self.found, candidate).map(drop)
    }

    /// Notes each step of a Leo chain for the node that will need it. Only the step above can reach
    /// that node, so the note is always in time.
    fn unfold(
        &mut self,
        view: ChartView<'_>,
        bottom: Completion,
        end: SetId,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        for step in view.chart.unfold(view.context, bottom) {
            let Completion { symbol, origin } = step.completion;
            let key = NodeKey { label: LabelKind::Symbol(symbol).pack(), origin, end };
            let candidate =
                Candidate { dotted: step.dotted, source: Source::completion(step.split) };
            let older = self.unfolded.get(view.chart, key);
            self.unfolded.insert(view.chart, key, self.unfolded_steps.len() as u32, budget)?;
            budget.push(&mut self.unfolded_steps, (candidate, older))?;
            budget.spend(1)?;
            if older != VACANT {
                break;
            }
        }
        Ok(())
    }

    /// Unfolds every chain of `set`, for a root that may lie inside one.
    pub fn unfold_set(
        &mut self,
        view: ChartView<'_>,
        set: SetId,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        for source in view.chart.items(set).iter().flat_map(|item| view.chart.sources(item)) {
            if let SourceKind::Leo(bottom) = source.kind() {
                self.unfold(view, view.chart.leo_bottom(bottom), set, budget)?;
            }
        }
        Ok(())
    }
}
