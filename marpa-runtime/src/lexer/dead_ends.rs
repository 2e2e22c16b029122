//! The patterns that are known not to match from a state and a place onwards.
//!
//! Without this, a token that runs far and then fails makes lexing quadratic. After Reps,
//! "Maximal-munch" tokenization in linear time (1998), but we record only at milestones.

use alloc::vec::Vec;

use super::PatternSet;
use crate::limits::{Budget, Limit};
use crate::tables::{DfaStateId, ids};

/// The distance between the places where a scan compares notes with earlier ones.
pub(super) const MILESTONE: usize = 128;

ids! {
    /// A dead end.
    DeadEndId(u32);
    /// The patterns that one scan watched.
    WatchedId(u32);
}

#[derive(Clone, Copy)]
struct DeadEnd {
    state: DfaStateId,
    hopeless: WatchedId,
    /// The one before it at the same milestone.
    older: Option<DeadEndId>,
}

#[derive(Default)]
pub(super) struct DeadEnds {
    /// For each milestone from `first_milestone` on, its newest dead end.
    newest: Vec<Option<DeadEndId>>,
    first_milestone: usize,
    dead_ends: Vec<DeadEnd>,
    watched: Vec<PatternSet>,
    /// The milestones that the scan in hand has passed since its last match, each with its state.
    passed: Vec<(usize, DfaStateId)>,
}

impl DeadEnds {
    /// Whether none of `watched` can match from `state` at the milestone `at`.
    pub fn rules_out(&self, at: usize, state: DfaStateId, watched: &PatternSet) -> bool {
        let get = |id: Option<DeadEndId>| id.map(|id| self.dead_ends[usize::from(id)]);
        let slot = (at / MILESTONE).wrapping_sub(self.first_milestone);
        let newest = get(self.newest.get(slot).copied().flatten());
        core::iter::successors(newest, |known| get(known.older)).any(|known| {
            known.state == state && watched.is_subset(&self.watched[usize::from(known.hopeless)])
        })
    }

    pub fn pass(&mut self, at: usize, state: DfaStateId, budget: &mut Budget) -> Result<(), Limit> {
        budget.push(&mut self.passed, (at / MILESTONE, state)).map(drop)
    }

    /// The milestones passed so far were no dead ends.
    pub fn note_match(&mut self) {
        self.passed.clear();
    }

    /// Ends the scan for `watched` from `start`.
    pub fn record(
        &mut self,
        start: usize,
        watched: &PatternSet,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        if self.passed.is_empty() {
            return Ok(());
        }
        // Once the scans have moved past all that is known, or back before it, it is of no more use.
        if (start / MILESTONE).wrapping_sub(self.first_milestone) >= self.newest.len() {
            self.first_milestone = start / MILESTONE;
            self.newest.clear();
            self.dead_ends.clear();
            self.watched.clear();
        }
        let hopeless = WatchedId(budget.push(&mut self.watched, watched.clone())?);
        for (milestone, state) in self.passed.drain(..) {
            let slot = milestone - self.first_milestone;
            budget.extend_to(&mut self.newest, slot + 1, None)?;
            let dead_end = DeadEnd { state, hopeless, older: self.newest[slot] };
            self.newest[slot] = Some(DeadEndId(budget.push(&mut self.dead_ends, dead_end)?));
        }
        Ok(())
    }
}
