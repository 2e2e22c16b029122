//! The parse stack.
//!
//! The LR loop pushes a frame for each token, and replaces the frames of a rule's children by one
//! for the rule. Trees from the chart are replayed on the same stack, so an action finds the
//! extents of its children in one way, whichever machine parsed them.

mod children;
mod direct_run;
mod interest;
mod semantics;
mod steps;

use alloc::vec::Vec;
use core::mem;

pub use children::{Children, Top};
pub(crate) use direct_run::DirectRun;
pub use direct_run::Stop;
pub(crate) use interest::Interest;
pub(crate) use semantics::{Failure, Semantics, Units};
pub(crate) use steps::{ChainId, Chains, KnownSteps, Step, action_of};

use crate::tables::{LrStateId, RuleId, Tables};
use crate::util::{Budget, Extent, Kept, Limit, Offset};

/// One symbol on the stack.
///
/// It holds the state below it, not its own, so a reduction writes nothing: the first child's frame
/// is already right for the parent. Undoing reductions then takes only the old depth and state.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Frame {
    pub below: LrStateId,
    /// The start of the symbol's first token.
    pub start: Offset,
    /// The end of the token before that.
    pub previous_end: Offset,
    /// Whether it was already on the stack when the last stretch began. Leo's memo for it then
    /// still holds.
    pub was_seen_by_chart: bool,
    /// Whether the second look has made notes on the frames below since this one was pushed.
    pub guards_notes: bool,
}

impl Frame {
    const UNUSED: Self = Self::new(LrStateId(0), 0, 0);

    #[inline(always)]
    pub const fn new(below: LrStateId, start: Offset, previous_end: Offset) -> Self {
        Self { below, start, previous_end, was_seen_by_chart: false, guards_notes: false }
    }
}

/// Tells the top `frames` that hold only tokens of indentation where the next token starts. They
/// reach beyond the `end` of the text so far, to where the default skips would lead.
#[inline(always)]
pub(crate) fn settle_starts(frames: &mut [Frame], end: Offset, start: Offset) {
    frames.iter_mut().rev().take_while(|it| it.start > end).for_each(|it| it.start = start);
}

/// A parse that nests no deeper than this allocates no frames.
const SHALLOW: usize = 16;

pub(crate) struct Stack {
    /// The frames of a parse that has not nested deeply.
    shallow: [Frame; SHALLOW],
    /// The frames once they have outgrown `shallow`. It is empty until then.
    deep: Kept<Vec<Frame>>,
    /// How many frames are in use.
    pub depth: usize,
    /// The end of the last token.
    pub end: Offset,
    /// The least that [`mark_seen_by_chart`](Self::mark_seen_by_chart) has told since this was set.
    pub never_changed: usize,
}

impl Stack {
    #[inline]
    pub fn new(end: Offset) -> Self {
        Self {
            shallow: const { [Frame::UNUSED; SHALLOW] },
            deep: Kept::default(),
            depth: 0,
            end,
            never_changed: 0,
        }
    }

    /// The frames in use, and the room above them.
    #[inline]
    pub fn frames(&self) -> &[Frame] {
        if self.deep.is_empty() { &self.shallow } else { &self.deep }
    }

    #[inline]
    pub fn frames_mut(&mut self) -> &mut [Frame] {
        if self.deep.is_empty() { &mut self.shallow } else { &mut self.deep }
    }

    /// The frames in use.
    #[inline]
    pub fn live(&self) -> &[Frame] {
        &self.frames()[..self.depth]
    }

    /// Notes that the chart is to run, and tells how many frames have stayed since it last did.
    pub fn mark_seen_by_chart(&mut self) -> usize {
        let depth = self.depth;
        let newest_first = self.frames_mut()[..depth].iter_mut().rev();
        let were_seen = newest_first.map(|frame| mem::replace(&mut frame.was_seen_by_chart, true));
        let unchanged = depth - were_seen.take_while(|was| !was).count();
        self.never_changed = self.never_changed.min(unchanged);
        unchanged
    }

    /// Makes room for more frames.
    #[cold]
    pub fn grow(&mut self, budget: &mut Budget) -> Result<(), Limit> {
        if self.deep.is_empty() {
            self.deep = budget.buffers();
            budget.extend(&mut self.deep, self.shallow)?;
        }
        let length = self.deep.len() + SHALLOW;
        budget.extend_to(&mut self.deep, length, Frame::UNUSED)
    }

    #[inline]
    pub fn push(&mut self, frame: Frame, budget: &mut Budget) -> Result<(), Limit> {
        let depth = self.depth;
        if depth == self.frames().len() {
            self.grow(budget)?;
        }
        let frames = self.frames_mut();
        settle_starts(&mut frames[..depth], frame.previous_end, frame.start);
        frames[depth] = frame;
        self.depth += 1;
        Ok(())
    }

    /// Sends `semantics` a token that the chart read.
    #[inline]
    pub fn replay_shift<P, S: Semantics<P>>(
        &mut self,
        payload: P,
        extent: Extent,
        semantics: &mut S,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        let frame = Frame { start: extent.start, previous_end: self.end, ..Frame::UNUSED };
        self.push(frame, budget)?;
        self.end = extent.end;
        semantics.shift(payload, extent, budget)
    }

    /// Sends `semantics` a rule that the chart completed.
    #[inline]
    pub fn replay_reduce<P, S: Semantics<P>>(
        &mut self,
        tables: &Tables<'_>,
        rule: RuleId,
        semantics: &mut S,
        budget: &mut Budget,
    ) -> Result<(), Failure<S::Error>> {
        let mut top = Top::new(self.live(), self.end);
        semantics.reduce(tables, rule, &mut top, budget)?;
        // The first child's frame becomes the parent's. Only the empty input has no child.
        self.depth = self.depth.min(top.first + 1);
        Ok(())
    }
}
