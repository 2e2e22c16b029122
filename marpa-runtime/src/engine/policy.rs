//! When a parse tries the automaton, and how much the automaton may spend.
//!
//! A transition that is new costs more than a set of the chart, and one that is known costs next to
//! nothing. So the automaton wins if it meets the same states again and again, which cannot be told
//! ahead. A parse therefore makes at most three attempts. Each has bounds in proportion to the
//! input, and if the automaton gives up, the chart goes on where it had paused.

use super::sink::Keeps;
use crate::automaton::Bounds;
use crate::tables::Shape;
use crate::util::Offset;

/// What it costs the chart to open and close a set, in steps, beside the items that it adds.
const STEPS_FOR_ANY_SET: u64 = 16;

/// Why the automaton is tried.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Attempt {
    /// The grammar mostly reads single characters, so known states are faster even than the stack.
    AtStart,
    /// The grammar reads single characters, so it is likely to be much faster than the chart.
    ForSpeed,
    /// The chart's sets keep growing, so its time is more than linear.
    ForGrowth,
}

/// The numbers that decide when the automaton runs. Tests make them tiny.
#[derive(Clone, Copy, Debug)]
pub struct Policy {
    /// The attempt for speed is made once the chart has taken this many steps for each byte so far.
    pub steps_per_byte: u64,
    /// A set that takes more steps than this is a large one.
    pub large_set: u64,
    /// The attempt for growth is made once the large sets have taken this many steps, less what the
    /// small ones saved.
    pub growth: u64,
    /// The steps that may be spent on new states over all parses, unless it is for growth: this many
    /// at first.
    pub first_credit: u64,
    /// The attempt at the start adds one for so many bytes. It competes with the stack, which may
    /// need no chart at all.
    pub bytes_per_credit_at_start: u64,
    /// The attempt for speed adds this many for each byte of input to a verdict.
    pub credit_per_byte: u64,
    /// The same for a tree. Its states repeat less, and its walk may give up after they are paid for.
    pub tree_credit_per_byte: u64,
    /// That credit halves for every so many steps that have been spent without finishing a parse.
    pub tree_patience: u64,
    /// Any one attempt may spend `first_credit` steps, and this many for each byte. The attempt for
    /// growth gets a sixth of that for a verdict, which needs far less than a tree.
    pub work_per_byte: u64,
    /// The bytes that new states may take.
    pub memory: u64,
    /// The attempt for growth may take this many more for each byte of input.
    pub memory_per_byte: u64,
    /// States that take more bytes than this are not kept for the next parse.
    pub kept_memory: u64,
    /// A stretch that is still open after this many tokens has the automaton read ahead.
    pub tokens_before_scouting: usize,
    /// Whether known stretches are recalled. The benchmark turns this off, to measure what it buys.
    pub recalls: bool,
    /// Whether a stretch ends at its preferred prefix.
    pub cuts_early: bool,
    /// Whether direct code runs, in a grammar that has it.
    pub runs_direct_code: bool,
}

impl Policy {
    /// The policy of every parser outside the tests.
    pub const DEFAULT: Self = Self {
        steps_per_byte: 1,
        large_set: 200,
        growth: 150_000,
        first_credit: 200_000,
        bytes_per_credit_at_start: 8,
        credit_per_byte: 128,
        tree_credit_per_byte: 20,
        tree_patience: 500_000,
        work_per_byte: 2_000,
        memory: 64 << 20,
        memory_per_byte: 4 << 10,
        kept_memory: 16 << 20,
        tokens_before_scouting: 64,
        recalls: true,
        cuts_early: true,
        runs_direct_code: true,
    };

    pub(super) fn bounds(&self, attempt: Attempt, keeps: Keeps, bytes: usize) -> Bounds {
        let (bytes, is_for_growth) = (bytes as u64, attempt == Attempt::ForGrowth);
        let credit = match (attempt, keeps) {
            (Attempt::AtStart, _) => bytes / self.bytes_per_credit_at_start,
            (_, Keeps::Verdict) => bytes * self.credit_per_byte,
            _ => bytes * self.tree_credit_per_byte,
        };
        let share = if is_for_growth && keeps == Keeps::Verdict { 6 } else { 1 };
        Bounds {
            first_credit: self.first_credit,
            credit,
            patience: if keeps == Keeps::Verdict { u64::MAX } else { self.tree_patience },
            may_overdraw: is_for_growth,
            work: (self.first_credit + self.work_per_byte * bytes) / share,
            memory: self.memory + if is_for_growth { self.memory_per_byte * bytes } else { 0 },
        }
    }
}

/// Watches the chart's work, and says when the next attempt is due.
pub(super) struct Trigger {
    pub policy: &'static Policy,
    /// The attempts that have not been made yet.
    pub may_try_at_start: bool,
    may_try_for_speed: bool,
    may_try_for_growth: bool,
    /// The steps that the chart has taken, and those of them that count as growth.
    steps: u64,
    growth: u64,
    /// The offset at which the run began, and the length of the input.
    origin: Offset,
    bytes: u64,
}

impl Trigger {
    pub const NEVER: Self = Self {
        policy: &Policy::DEFAULT,
        may_try_at_start: false,
        may_try_for_speed: false,
        may_try_for_growth: false,
        steps: 0,
        growth: 0,
        origin: 0,
        bytes: 0,
    };

    #[inline]
    pub fn new(policy: &'static Policy, shape: &Shape, origin: Offset, bytes: usize) -> Self {
        Self {
            policy,
            may_try_at_start: shape.machines.starts_on_automaton,
            may_try_for_speed: shape.machines.favours_automaton,
            may_try_for_growth: true,
            origin,
            bytes: bytes as u64,
            ..Self::NEVER
        }
    }

    /// Notes that the chart took `steps` for the set at `offset`, and returns the attempt that is
    /// due.
    #[inline]
    pub fn attempt_after(&mut self, steps: u64, offset: Offset) -> Option<Attempt> {
        let Policy { steps_per_byte, large_set, growth, .. } = *self.policy;
        self.steps += steps + STEPS_FOR_ANY_SET;
        // One huge set, as at the end of a long right recursion, is not growth.
        self.growth = (self.growth + steps.min(growth / 16 + 1)).saturating_sub(large_set);
        // A few costly tokens at the start say little about a long input.
        if self.steps > steps_per_byte * u64::from(offset - self.origin).max(self.bytes / 32)
            && core::mem::take(&mut self.may_try_for_speed)
        {
            return Some(Attempt::ForSpeed);
        }
        (self.growth > growth && core::mem::take(&mut self.may_try_for_growth))
            .then_some(Attempt::ForGrowth)
    }

    /// Whether recall is to wait. It would hide the chart's work, and so keep the automaton from a
    /// grammar where that is faster.
    #[inline]
    pub fn awaits_automaton(&self) -> bool {
        self.may_try_at_start && self.may_try_for_speed
    }
}
