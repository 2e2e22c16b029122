//! What the automaton may spend on new states before it gives up.

use crate::util::{Budget, Limit, Limits};

/// An automaton that keeps giving up still earns a little, since later input may suit it.
const MOST_HALVINGS: u64 = 4;

/// Why the automaton gave up. It has had no effect, so the chart can do the same job.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum GaveUp {
    /// Too many of its steps were new, or it passed the parse's limit on work.
    OutOfWork,
    OutOfMemory,
    /// It met an ambiguity that only the chart can settle or explain.
    Ambiguous,
}

impl From<Limit> for GaveUp {
    fn from(limit: Limit) -> Self {
        if limit == Limit::Work { Self::OutOfWork } else { Self::OutOfMemory }
    }
}

/// The bounds of one run.
#[derive(Clone, Copy)]
pub(crate) struct Bounds {
    /// The steps that a new automaton has in its account, and that this run adds.
    pub first_credit: u64,
    pub credit: u64,
    /// The run adds half as much for every so many steps that were spent since one last finished.
    pub patience: u64,
    /// Whether it may go on when the account is empty.
    pub may_overdraw: bool,
    /// The most steps that this run may take in any case.
    pub work: u64,
    /// The most bytes that the automaton may take.
    pub memory: u64,
}

/// What one automaton has spent, over all its runs. Each run earns credit in proportion to its
/// input, so a grammar whose states never repeat wastes only a bounded share of the time, however
/// the input is divided among calls.
#[derive(Default)]
pub(super) struct Account {
    earned: u64,
    spent: u64,
    /// The steps of the runs that have given up since one last finished.
    wasted: u64,
    bytes: u64,
    /// Whether memory ran out, which may have left a table half written.
    is_spoiled: bool,
}

/// What one run may still spend.
pub(super) struct Allowance {
    pub budget: Budget,
    /// The account is empty when the budget has only this much work left.
    floor: u64,
}

impl Allowance {
    /// Asks whether one more transition, or step of a walk, may be worked out.
    pub fn permit(&self) -> Result<(), GaveUp> {
        if self.budget.work_left() > self.floor { Ok(()) } else { Err(GaveUp::OutOfWork) }
    }
}

impl Account {
    /// Does `run` within `bounds`, and within what is left of the parse's own `budget`.
    #[inline]
    pub fn spend<T>(
        &mut self,
        bounds: Bounds,
        budget: Budget,
        run: impl FnOnce(&mut Allowance) -> Result<T, GaveUp>,
    ) -> Result<T, GaveUp> {
        let halvings = (self.wasted / bounds.patience).min(MOST_HALVINGS);
        self.earned = self.earned.saturating_add(bounds.credit >> halvings);
        let balance = self.earned.saturating_add(bounds.first_credit).saturating_sub(self.spent);
        let memory = bounds.memory.saturating_sub(self.bytes);
        let before = budget.within(Limits::new().work(bounds.work).memory(memory));
        let floor =
            if bounds.may_overdraw { 0 } else { before.work_left().saturating_sub(balance) };
        let mut allowance = Allowance { budget: before, floor };
        let result = run(&mut allowance);
        let steps = before.work_left() - allowance.budget.work_left();
        self.spent += steps;
        self.wasted = if result.is_ok() { 0 } else { self.wasted + steps };
        self.bytes += before.memory_left() - allowance.budget.memory_left();
        self.is_spoiled |= matches!(result, Err(GaveUp::OutOfMemory));
        result
    }

    pub fn is_worth_keeping(&self, most_bytes: u64) -> bool {
        !self.is_spoiled && self.bytes <= most_bytes
    }
}
