//! The lexer's way through a text whose gaps differ: where it stands, and which reading it follows.

use alloc::vec::Vec;

use super::gaps::{Candidate, Gaps, Plan, Source};
use super::layout::{Due, Layout};
use super::{Lookahead, Match, PatternSet};
use crate::tables::{EntryId, LrStateId, Tables};
use crate::util::{Budget, Content, Limit, Limits, Offset};

/// Finds the reading of a text that wins.
pub(crate) type Planner =
    for<'a> fn(&'a Tables<'a>, EntryId, Limits, Content<'a>) -> Result<Plan, Limit>;

/// What the lexer must know of the parse, if gaps differ or it takes the byte-order mark.
#[derive(Clone, Copy, Default)]
pub struct Setting {
    pub(crate) entry: EntryId,
    /// It is called at the first gap on which readings disagree.
    pub(crate) planner: Option<(Planner, Limits)>,
    /// Whether the text may go on, so that its end closes no line and no block.
    pub(crate) is_open: bool,
    /// Whether a leading byte-order mark is part of the input.
    pub(crate) takes_mark: bool,
}

/// [`Lexer::guess_in_mode`](super::Lexer::guess_in_mode) and [`Lexer::choose`](super::Lexer::choose)
/// where gaps differ.
#[allow(clippy::type_complexity, reason = "each is the signature of one method")]
pub(crate) struct GapCode {
    pub(super) guess: fn(
        &mut Reading,
        Source<'_>,
        Offset,
        LrStateId,
        &mut Budget,
    ) -> Result<Option<Lookahead>, Limit>,
    pub(super) choose: fn(
        &mut Reading,
        Source<'_>,
        Offset,
        &mut PatternSet,
        &mut Vec<Match>,
        &mut Budget,
    ) -> Result<Offset, Limit>,
}

impl GapCode {
    pub const ALL: Self = Self { guess: Reading::guess, choose: Reading::choose };
}

#[derive(Default)]
pub(crate) struct Reading {
    pub(super) gaps: Gaps,
    pub layout: Layout,
    /// The layout once the parser has taken the tokens that were chosen last.
    after_chosen: Layout,
    /// Without one, the reading that skips less is followed.
    pub plan: Option<Plan>,
    /// Whether readings have disagreed with no plan to settle it.
    pub lacks_plan: bool,
    /// Whether the input ends at once, whatever is left of the last gap.
    pub is_over: bool,
}

impl Reading {
    fn guess(
        &mut self,
        source: Source<'_>,
        at: Offset,
        state: LrStateId,
        budget: &mut Budget,
    ) -> Result<Option<Lookahead>, Limit> {
        let state = source.tables.lr_states.get(state);
        let guess = self.gaps.guess(source, at, state, self.layout, budget)?;
        Ok(guess.map(|(next, layout)| {
            self.after_chosen = layout;
            next
        }))
    }

    fn choose(
        &mut self,
        source: Source<'_>,
        at: Offset,
        wanted: &mut PatternSet,
        matches: &mut Vec<Match>,
        budget: &mut Budget,
    ) -> Result<Offset, Limit> {
        let tables = source.tables;
        self.gaps.modes.fail(at);
        if self.is_over {
            let (end, token) = (source.text.len() as Offset, tables.shape.end_token());
            matches.clear();
            return budget.push(matches, Match { end, token }).map(|_| end);
        }
        let layout = tables.shape.has_indentation.then_some(self.layout);
        let furthest = self.gaps.search(source, at, layout, wanted, budget)?;
        if source.setting.is_open && self.obstacle().is_some_and(Due::is_for_end) {
            self.gaps.candidates.clear();
        }
        let candidates = &self.gaps.candidates;
        let differ = candidates.iter().any(|it| it.extent.start != candidates[0].extent.start);
        // Overlapping tokens can disagree from two different places.
        if differ || tables.shape.overlaps && tables.may_disagree() {
            self.follow_plan(source, at)?;
        }
        matches.clear();
        let Some(&Candidate { extent, layout, .. }) = self.gaps.candidates.first() else {
            return Ok(if self.obstacle().is_some_and(Due::is_line_end) { at } else { furthest });
        };
        self.after_chosen = layout;
        for candidate in
            self.gaps.candidates.iter().take_while(|it| it.extent.start == extent.start)
        {
            budget.push(matches, Match { end: candidate.extent.end, token: candidate.token })?;
        }
        Ok(extent.start)
    }

    #[cold]
    fn follow_plan(&mut self, source: Source<'_>, at: Offset) -> Result<(), Limit> {
        let Source { tables, text, setting, .. } = source;
        if let (None, Some((planner, limits))) = (&self.plan, setting.planner) {
            self.plan = Some(planner(tables, setting.entry, limits, text)?);
        }
        self.lacks_plan |= self.plan.is_none();
        let Some(plan) = self.plan.as_ref().filter(|plan| at < plan.horizon) else { return Ok(()) };
        let is_planned = |it: &Candidate| plan.allows(at, it.extent);
        if tables.shape.overlaps || self.gaps.candidates.iter().any(is_planned) {
            self.gaps.candidates.retain(is_planned);
        }
        Ok(())
    }

    /// Moves past the tokens that were chosen last.
    #[inline]
    pub(super) fn pass(&mut self) {
        self.layout = self.after_chosen;
    }

    /// The token of indentation that came in the last gap, if one did.
    pub fn obstacle(&self) -> Option<Due> {
        self.gaps.obstacle
    }
}
