//! The patterns that are known not to match from a state and a place onwards.
//!
//! A token that runs far and then fails makes lexing quadratic. With the tokens `"a"` and `r"a*b"`,
//! on `aaa…a`, the scan from each offset would read to the end in search of a `b`. So the first
//! scan records the state in which it passed each checkpoint, and a later scan that reaches a
//! checkpoint in the same state stops there.
//!
//! After Reps, "Maximal-munch" tokenization in linear time (1998), which records every offset.

use alloc::vec::Vec;

use super::PatternSet;
use crate::tables::{DfaStateId, ids};
use crate::util::{Budget, Limit};

/// The distance in bytes between checkpoints.
pub(super) const CHECKPOINT: usize = 128;

ids! {
    /// An index into `DeadEnds::dead_ends`.
    DeadEndId(u32);
    /// The patterns that one scan watched.
    WatchedId(u32);
}

/// From `state` at one checkpoint, none of the patterns in `ruled_out` can match.
#[derive(Clone, Copy)]
struct DeadEnd {
    state: DfaStateId,
    ruled_out: WatchedId,
    /// The dead end that was recorded before it at the same checkpoint.
    older: Option<DeadEndId>,
}

#[derive(Default)]
pub(super) struct DeadEnds {
    /// For each checkpoint from `first_checkpoint` on, its newest dead end.
    newest: Vec<Option<DeadEndId>>,
    first_checkpoint: usize,
    dead_ends: Vec<DeadEnd>,
    watched: Vec<PatternSet>,
    /// The checkpoints that the current scan has passed since its last match, each with its state.
    passed: Vec<(usize, DfaStateId)>,
}

impl DeadEnds {
    /// Whether none of `watched` can match from `state` at the checkpoint `at`.
    pub fn rules_out(&self, at: usize, state: DfaStateId, watched: &PatternSet) -> bool {
        let get = |id: Option<DeadEndId>| id.map(|id| self.dead_ends[usize::from(id)]);
        let slot = (at / CHECKPOINT).wrapping_sub(self.first_checkpoint);
        let newest = get(self.newest.get(slot).copied().flatten());
        core::iter::successors(newest, |known| get(known.older)).any(|known| {
            known.state == state && watched.is_subset(&self.watched[usize::from(known.ruled_out)])
        })
    }

    pub fn pass(&mut self, at: usize, state: DfaStateId, budget: &mut Budget) -> Result<(), Limit> {
        budget.push(&mut self.passed, (at / CHECKPOINT, state)).map(drop)
    }

    /// Notes that a pattern has matched, so the checkpoints passed so far were not dead ends.
    pub fn note_match(&mut self) {
        self.passed.clear();
    }

    /// Records the dead ends of a scan from `start` that has ended.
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
        if (start / CHECKPOINT).wrapping_sub(self.first_checkpoint) >= self.newest.len() {
            self.first_checkpoint = start / CHECKPOINT;
            self.newest.clear();
            self.dead_ends.clear();
            self.watched.clear();
        }
        let ruled_out = WatchedId(budget.push(&mut self.watched, watched.clone())?);
        for (checkpoint, state) in self.passed.drain(..) {
            let slot = checkpoint - self.first_checkpoint;
            budget.extend_to(&mut self.newest, slot + 1, None)?;
            let dead_end = DeadEnd { state, ruled_out, older: self.newest[slot] };
            self.newest[slot] = Some(DeadEndId(budget.push(&mut self.dead_ends, dead_end)?));
        }
        Ok(())
    }
}
