//! What is known to match from a state and a place onwards.
//!
//! A token that runs far and then fails makes lexing quadratic. With the tokens `"a"` and `r"a*b"`,
//! on `aaa…a`, the scan from each offset would read to the end in search of a `b`. So the first
//! scan records the state in which it passed each checkpoint, and a later scan that reaches a
//! checkpoint in the same state stops there. It takes over the matches that the first scan found
//! from there on, which for such a dead end are none.
//!
//! After Reps, "Maximal-munch" tokenization in linear time (1998), which records every offset.

use alloc::vec::Vec;
use core::ops::Range;

use super::PatternSet;
use crate::tables::{Accept, DfaStateId, ids};
use crate::util::{Budget, Limit};

ids! {
    /// An index into `Checkpoints::visits`.
    VisitId(u32);
    /// An index into `Checkpoints::scans`.
    ScanId(u32);
}

/// A pattern that has matched, and the end of its match.
pub(super) type Seen = (Accept, usize);

/// `scan` passed one checkpoint in `state`.
#[derive(Clone, Copy)]
struct Visit {
    state: DfaStateId,
    scan: ScanId,
    /// The visit that was recorded before it at the same checkpoint.
    older: Option<VisitId>,
}

struct Scan {
    watched: PatternSet,
    /// The longest match of each of those patterns, as a range of `Checkpoints::matches`.
    matches: Range<usize>,
    state_at_end: Option<DfaStateId>,
}

/// Checkpoints are numbered from the start of the text.
#[derive(Default)]
pub(super) struct Checkpoints {
    /// For each checkpoint from `first` on, its newest visit.
    newest: Vec<Option<VisitId>>,
    first: usize,
    visits: Vec<Visit>,
    scans: Vec<Scan>,
    matches: Vec<Seen>,
    /// The checkpoints that the current scan is to record, each with its state.
    passed: Vec<(usize, DfaStateId)>,
}

impl Checkpoints {
    /// The matches of a scan that passed `checkpoint` in `state`, and watched all of `watched`.
    /// With them comes its state at the end of the text, if it got there.
    pub fn earlier_scan(
        &self,
        checkpoint: usize,
        state: DfaStateId,
        watched: &PatternSet,
    ) -> Option<(&[Seen], Option<DfaStateId>)> {
        let get = |id: Option<VisitId>| id.map(|id| self.visits[usize::from(id)]);
        let newest = get(self.newest.get(checkpoint.wrapping_sub(self.first)).copied().flatten());
        core::iter::successors(newest, |visit| get(visit.older))
            .filter(|visit| visit.state == state)
            .map(|visit| &self.scans[usize::from(visit.scan)])
            .find(|scan| watched.is_subset(&scan.watched))
            .map(|scan| (&self.matches[scan.matches.clone()], scan.state_at_end))
    }

    pub fn pass(
        &mut self,
        checkpoint: usize,
        state: DfaStateId,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        budget.push(&mut self.passed, (checkpoint, state)).map(drop)
    }

    /// Leaves the checkpoints that the current scan has passed so far unrecorded.
    pub fn forget_passed(&mut self) {
        self.passed.clear();
    }

    /// Records a scan that has ended. It started at the checkpoint `start` or just after it.
    pub fn record(
        &mut self,
        start: usize,
        watched: &PatternSet,
        (matches, state_at_end): (&[Seen], Option<DfaStateId>),
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        if self.passed.is_empty() {
            return Ok(());
        }
        // Once the scans have moved past all that is known, or back before it, it is of no more use.
        if start.wrapping_sub(self.first) >= self.newest.len() {
            self.first = start;
            self.newest.clear();
            self.visits.clear();
            self.scans.clear();
            self.matches.clear();
        }
        let range = self.matches.len()..self.matches.len() + matches.len();
        budget.extend(&mut self.matches, matches.iter().copied())?;
        let scan = Scan { watched: watched.clone(), matches: range, state_at_end };
        let scan = ScanId(budget.push(&mut self.scans, scan)?);
        for (checkpoint, state) in self.passed.drain(..) {
            let slot = checkpoint - self.first;
            budget.extend_to(&mut self.newest, slot + 1, None)?;
            let visit = Visit { state, scan, older: self.newest[slot] };
            self.newest[slot] = Some(VisitId(budget.push(&mut self.visits, visit)?));
        }
        Ok(())
    }
}
