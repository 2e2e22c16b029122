//! The ways in which the chart splits one or-node, each once.

use alloc::vec::Vec;
use core::cmp::Reverse;

use super::node_map::{Key, NodeMap, VACANT};
use super::{LabelKind, Site};
use crate::chart::{Completion, SetId, Source, SourceKind};
use crate::limits::{Budget, Limit};
use crate::tables::{Dotted, DottedId, SymbolId};

/// An and-node to be: a dotted rule, and how the symbol before the dot was matched.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Candidate {
    pub dotted: DottedId,
    pub source: Source,
}

impl Candidate {
    /// Where its nonterminal or its frame starts.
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
    /// Those of the node in hand.
    pub found: Vec<Candidate>,
    /// For a symbol inside a Leo chain, the head of its list in `unfolded_steps`.
    unfolded: NodeMap,
    unfolded_steps: Vec<(Candidate, u32)>,
    /// Precedence levels whose readings join those of the node in hand.
    levels: Vec<SymbolId>,
    ranks_cyclic_rules: bool,
}

impl Candidates {
    pub fn reset(&mut self, ranks_cyclic_rules: bool) {
        self.unfolded.clear();
        self.unfolded_steps.clear();
        self.ranks_cyclic_rules = ranks_cyclic_rules;
    }

    /// Fills `found`, in the order of the dotted rules.
    #[inline]
    pub fn find(&mut self, site: Site<'_>, key: Key, budget: &mut Budget) -> Result<(), Limit> {
        let Key { label, origin, end } = key;
        self.found.clear();
        match label.kind() {
            LabelKind::Prefix(dotted) if end < site.chart.top() => {
                self.found.push(Candidate { dotted, source: Source::FROZEN });
            }
            LabelKind::Prefix(dotted) => {
                self.collect(site, origin, end, budget, |it| it == dotted)?
            }
            LabelKind::Symbol(symbol) => self.collect_symbol(site, symbol, origin, end, budget)?,
        }
        // The later split comes first, so trees lean to the left unless something says otherwise.
        self.found.sort_unstable_by_key(|it| (it.dotted, Reverse(it.source)));
        self.found.dedup();
        budget.spend(self.found.len() as u64)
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
        let tables = site.ground.tables;
        self.levels.push(symbol);
        while let Some(level) = self.levels.pop() {
            let first = self.found.len();
            let completes = |dotted| tables.dotted.get(dotted).completes == level;
            self.collect(site, origin, end, budget, completes)?;
            let key = Key { label: LabelKind::Symbol(level).pack(), origin, end };
            let mut next = self.unfolded.get(site.chart, key);
            while let Some(&(candidate, older)) = self.unfolded_steps.get(next as usize) {
                budget.push(&mut self.found, candidate)?;
                next = older;
            }
            self.take_level_changes(site, first, origin, end);
        }
        if tables.shape.has_ranks
            && (self.ranks_cyclic_rules || !tables.symbols.get(symbol).is_cyclic)
        {
            let rank = |it: &Candidate| tables.rules.get(tables.dotted.get(it.dotted).rule).rank;
            let highest = self.found.iter().map(rank).max();
            self.found.retain(|candidate| Some(rank(candidate)) == highest);
        }
        Ok(())
    }

    /// Moves the level changes among the candidates from `first` on to `levels`.
    fn take_level_changes(&mut self, site: Site<'_>, first: usize, origin: SetId, end: SetId) {
        let tables = site.ground.tables;
        for index in (first..self.found.len()).rev() {
            let Candidate { dotted, source } = self.found[index];
            if source != Source::completion(origin) {
                continue;
            }
            let Dotted { rule, symbol, is_first, .. } = tables.dotted.get(dotted);
            if is_first
                && tables.rules.get(rule).is_level_change
                && !site.chart.is_frozen(symbol, origin, end)
            {
                self.found.swap_remove(index);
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
        let tables = site.ground.tables;
        for item in site.chart.items_from(origin, end) {
            let rules = tables.list(tables.state_details.get(item.core.state).dotted);
            for dotted in rules.iter().filter(|&dotted| wanted(dotted)) {
                self.add_candidate(site, Candidate { dotted, source: item.source }, end, budget)?;
                let more = site.chart.more_sources(item);
                let candidates = more.iter().map(|&source| Candidate { dotted, source });
                // Unlike `all`, this has no branch, and so takes several at once.
                if more.iter().fold(true, |all, source| all & source.is_plain()) {
                    budget.extend(&mut self.found, candidates)?;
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
            SourceKind::Frozen => candidate.source = Source::completion(candidate.split(end)),
            SourceKind::Completion(_) | SourceKind::Token(_) => {}
        }
        budget.push(&mut self.found, candidate).map(drop)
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
            let older = self.unfolded.get(site.chart, key);
            self.unfolded.insert(site.chart, key, self.unfolded_steps.len() as u32, budget)?;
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
        site: Site<'_>,
        set: SetId,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        for source in site.chart.items(set).iter().flat_map(|item| site.chart.sources(item)) {
            if let SourceKind::Leo(bottom) = source.kind() {
                self.unfold(site, site.chart.leo_bottom(bottom), set, budget)?;
            }
        }
        Ok(())
    }
}
