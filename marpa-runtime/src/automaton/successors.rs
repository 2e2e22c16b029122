//! Working out the state that follows another over one token.
//!
//! These are Earley's three operations, on goals in place of items. [`Successors::predict`] goes
//! down from the goals of a state to those that await the token, and makes a future for each symbol
//! on the way. [`Successors::scan`] moves those goals past the token, and completes what that ends.
//!
//! The compiler runs this code too, unoptimised inside the macro. That is why it has plain loops.

use alloc::vec::Vec;
use core::mem;

use crate::tables::{Goal, GoalSetId, SymbolId, Tables};
use crate::util::{Budget, Interner, Limit, Word};

/// What a future records.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Futures {
    /// Only the goals that go on after the symbol. A rule that ends with the symbol leaves no
    /// trace, which is Leo's optimisation. That gives the fewest states, and is enough for a
    /// verdict.
    #[default]
    Continuations,
    /// The goals that await the symbol. Every open rule can then be found again, as a tree needs.
    Parents,
}

/// What comes next in the input.
#[derive(Clone, Copy)]
pub enum Next<'a> {
    /// Any token. The compiler predicts once for all of them.
    AnyToken,
    /// These tokens, which match the same text.
    Tokens(&'a [SymbolId]),
    /// A symbol that the LR stack has already parsed.
    Frame(SymbolId),
}

/// One goal that a step moved past its symbol.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Move {
    pub goal: Goal,
    /// The future with which the symbol was completed, or `None` if it was read from the input.
    pub child: Option<GoalSetId>,
}

/// Every set of goals that has been met, and the buffers for making more.
#[derive(Default)]
pub struct Successors {
    futures: Futures,
    /// A set has a higher number than every future in it.
    sets: Interner<Goal>,
    /// The moves of the last scan, if futures are [`Futures::Parents`].
    pub(super) moves: Vec<Move>,
    /// How many goals have been handled.
    pub work: u64,
    /// Scratch space for `predict`: the goals still to be handled, and those of one component.
    pending: Vec<Goal>,
    parents: Vec<Goal>,
    /// Scratch space for `scan`: the new goals, the completions to run, and those that have run.
    goals: Vec<Goal>,
    completions: Vec<Completion>,
    completed: Vec<SymbolId>,
    awaiting: Vec<Goal>,
}

/// A future in the upper half, and in the lower a symbol that has been completed with it.
type Completion = u64;

impl Successors {
    /// It starts with no set.
    pub fn new(futures: Futures) -> Self {
        Self { futures, ..Self::default() }
    }

    /// The goals of `set`, in rising order.
    pub fn goals(&self, set: GoalSetId) -> &[Goal] {
        self.sets.get(set.0)
    }

    /// Fills `ready` with the goals that await `next`, among those of `state` and their
    /// predictions.
    pub fn predict(
        &mut self,
        tables: &Tables<'_>,
        state: GoalSetId,
        next: Next<'_>,
        ready: &mut Vec<Goal>,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        let (mut pending, mut parents) =
            (mem::take(&mut self.pending), mem::take(&mut self.parents));
        ready.clear();
        parents.clear();
        parents.extend_from_slice(self.goals(state));
        for &goal in &parents {
            self.file(tables, goal, next, &mut pending, ready);
        }
        // The highest position comes first, so all parents of a component are known at its turn.
        while let Some(goal) = pending.pop() {
            let symbol = tables.position_symbols.get(goal.position());
            let prediction = tables.predictions.get(symbol);
            parents.clear();
            parents.push(goal);
            while let Some(&other) = pending.last()
                && let other_symbol = tables.position_symbols.get(other.position())
                && (other_symbol.0 == symbol.0
                    || tables.predictions.get(other_symbol).component.0 == prediction.component.0)
            {
                parents.push(other);
                pending.pop();
            }
            let future = self.future(tables, symbol, &mut parents, budget)?;
            let positions = tables.list(prediction.positions);
            for index in 0..positions.len() {
                let predicted = Goal::new(positions.get(index), future);
                self.file(tables, predicted, next, &mut pending, ready);
            }
            if let Next::Frame(frame) = next
                && tables.predictions.get(frame).component == prediction.component
            {
                let recursions = tables.list(tables.continuations.get(frame).left_recursions);
                ready.extend(recursions.iter().map(|position| Goal::new(position, future)));
            }
        }
        (self.pending, self.parents) = (pending, parents);
        Ok(())
    }

    /// Adds `goal` to `ready` if it awaits `next`, and to `pending` if its symbol can begin with
    /// that.
    #[inline(always)]
    fn file(
        &mut self,
        tables: &Tables<'_>,
        goal: Goal,
        next: Next<'_>,
        pending: &mut Vec<Goal>,
        ready: &mut Vec<Goal>,
    ) {
        self.work += 1;
        let symbol = tables.position_symbols.get(goal.position());
        let is_token = tables.is_token(symbol);
        let (is_ready, is_pending) = match next {
            Next::AnyToken => (is_token, !is_token),
            Next::Frame(frame) => (symbol == frame, !is_token),
            Next::Tokens(tokens) if is_token => (tokens.contains(&symbol), false),
            Next::Tokens(tokens) => (false, tables.can_begin_with(symbol, tokens)),
        };
        if is_ready {
            ready.push(goal);
        }
        if is_pending {
            insert_sorted(pending, goal);
        }
    }

    /// The future of `symbol`, which `parents` await. They are in falling order.
    fn future(
        &mut self,
        tables: &Tables<'_>,
        symbol: SymbolId,
        parents: &mut [Goal],
        budget: &mut Budget,
    ) -> Result<GoalSetId, Limit> {
        if !self.holds_continuations(tables.continuations.get(symbol).is_alone) {
            parents.reverse();
            return self.sets.intern(parents, budget).map(GoalSetId);
        }
        // Most symbols are the last of their only parent, and simply take over its future.
        if let &mut [only] = parents
            && let position = tables.positions.get(only.position())
            && position.next.is_empty()
            && let parent = tables.continuations.get(position.lhs)
            && parent.is_alone
            && parent.left_recursions.is_empty()
        {
            return Ok(only.future());
        }
        self.scan(tables, parents, budget)
    }

    /// The symbols of a larger component share one future, which must tell their parents apart.
    #[inline(always)]
    fn holds_continuations(&self, is_alone: bool) -> bool {
        is_alone && matches!(self.futures, Futures::Continuations)
    }

    /// The set of the goals that go on once the symbols of `ready` have matched.
    pub fn scan(
        &mut self,
        tables: &Tables<'_>,
        ready: &[Goal],
        budget: &mut Budget,
    ) -> Result<GoalSetId, Limit> {
        self.goals.clear();
        self.moves.clear();
        for &goal in ready {
            self.advance(tables, goal, None);
        }
        // A future holds only lower ones, so the highest is never completed again after its turn.
        let mut current = GoalSetId::NONE;
        while let Some(completion) = self.completions.pop() {
            let (future, symbol) =
                (GoalSetId((completion >> 32) as u32), SymbolId(completion as u32));
            if future.0 != current.0 {
                current = future;
                self.completed.clear();
            }
            if !self.completed.contains(&symbol) {
                self.completed.push(symbol);
                self.complete(tables, symbol, future);
            }
        }
        self.work += self.goals.len() as u64;
        self.sets.intern(&self.goals, budget).map(GoalSetId)
    }

    fn complete(&mut self, tables: &Tables<'_>, symbol: SymbolId, future: GoalSetId) {
        let continuation = tables.continuations.get(symbol);
        let mut awaiting = mem::take(&mut self.awaiting);
        awaiting.clear();
        awaiting.extend_from_slice(self.goals(future));
        self.work += awaiting.len() as u64;
        let goes_on = self.holds_continuations(continuation.is_alone);
        for &goal in &awaiting {
            if goes_on {
                insert_sorted(&mut self.goals, goal);
            } else if tables.position_symbols.get(goal.position()) == symbol {
                self.advance(tables, goal, Some(future));
            }
        }
        self.awaiting = awaiting;
        // A left recursion is predicted wherever its symbol is, so the future need not list it.
        let recursions = tables.list(continuation.left_recursions);
        for index in 0..recursions.len() {
            self.advance(tables, Goal::new(recursions.get(index), future), Some(future));
        }
    }

    /// Moves `goal` past its symbol.
    #[inline]
    fn advance(&mut self, tables: &Tables<'_>, goal: Goal, child: Option<GoalSetId>) {
        self.work += 1;
        if matches!(self.futures, Futures::Parents) {
            self.moves.push(Move { goal, child });
        }
        let position = tables.positions.get(goal.position());
        let next = tables.list(position.next);
        for index in 0..next.len() {
            let goal = Goal::new(next.get(index), goal.future());
            insert_sorted(&mut self.goals, goal);
        }
        if position.is_last {
            let completion = (goal.future().0 as u64) << 32 | position.lhs.0 as u64;
            insert_sorted(&mut self.completions, completion);
        }
    }
}

/// Adds `value` to a list in rising order, unless it is there.
#[inline]
fn insert_sorted<T: Word>(list: &mut Vec<T>, value: T) {
    let (sorted, key) = (list.as_slice(), value.bits());
    let (mut low, mut high) = (0, sorted.len());
    while low < high {
        let middle = (low + high) / 2;
        let other = sorted[middle].bits();
        if other == key {
            return;
        }
        if other < key { low = middle + 1 } else { high = middle }
    }
    if low == sorted.len() { list.push(value) } else { list.insert(low, value) }
}
