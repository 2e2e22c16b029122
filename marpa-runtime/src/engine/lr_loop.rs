//! The LR loop, where most parses spend all their time.
//!
//! For each token it reduces until it can shift, as any LALR(1) parser does. It differs in what it
//! does when the table has no plain action: it asks the lexer for a second look at the token, and
//! failing that it pauses for the chart.
//!
//! A small grammar also has its states as direct code. The loop then takes only the tokens at which
//! that code stops.

use super::halt::Halt;
use super::second_look::Place;
use super::{Engine, Memo};
use crate::lexer::Input;
use crate::stack::{
    ChainId, DirectRun, Frame, Semantics, Step, Stop, Top, Units, action_of, settle_starts,
};
use crate::tables::LrCell;
use crate::util::Extent;

/// Tokens are accounted for in batches, to keep the budget out of the loop.
const BATCH: u64 = 1024;

/// Why the loop returned.
pub(super) enum Pause {
    Accepted,
    /// The chart must take over.
    Chart,
}

impl Engine<'_> {
    /// Runs until the input is accepted or the chart must take over.
    #[inline(never)]
    pub(super) fn run_stack<'i, I: Input<'i>, S: Semantics<I::Payload>>(
        &mut self,
        input: &mut I,
        semantics: &mut S,
    ) -> Result<Pause, Halt<S::Error>> {
        let tables = match S::TABLES {
            Some(constant) => constant,
            None => self.tables,
        };
        let mut state = self.state;
        let mut depth = self.stack.depth;
        let mut end = self.stack.end;
        let mut tokens: u64 = 0;
        let mut frames = self.stack.frames_mut();
        // The dense tables pass the chains that make no difference to a sink, and know no others.
        let is_tabled = tables.shape.machines.is_dense && S::UNITS != Units::Wrapped;
        let mut steps =
            (!is_tabled).then(|| &mut self.memo.get_or_insert_with(|| Memo::take(tables)).steps);
        let pause = loop {
            // Direct code counts its tokens only when it stops, so it must not be able to pass the limit.
            if S::IS_DIRECT
                && self.policy.is_some_and(|policy| policy.runs_direct_code)
                && input
                    .bytes_to_guess(end)
                    .is_some_and(|bytes| self.budget.allows_tokens(tokens + bytes))
            {
                let next = tables.shape.unknown_class();
                let mut run = DirectRun { state, depth_at_token: depth, depth, end, next, tokens };
                let stop = semantics.run_directly(frames, &mut run);
                self.statistics.direct_tokens += run.tokens - tokens;
                DirectRun { state, depth, end, tokens, .. } = run;
                let stop = match stop {
                    Ok(stop) => stop,
                    Err(failure) => {
                        self.stack.end = end;
                        return Err(failure.into());
                    }
                };
                if let Stop::AfterReduction(column) = stop {
                    let cell = tables.dense_goto(frames[depth - 1].below, column, run.next);
                    state = cell.state;
                    if cell.action.is_accept() {
                        break Pause::Accepted;
                    }
                    self.before_reductions = Some((run.state, run.depth_at_token));
                    break Pause::Chart;
                }
            }
            let mut next = input.guess(tables, self.position.moved_to(end));
            // Only the second look finds tokens that change more of the position than its offset.
            let mut after = None;
            let mut action = action_of(tables, steps.as_deref_mut(), state, next.class)?;
            if !action.is_plain() {
                if action.is_accept() {
                    break Pause::Accepted;
                }
                if action.is_conflict() && !tables.shape.has_modes {
                    break Pause::Chart;
                }

                let place = Place {
                    steps: steps.as_deref_mut(),
                    frames: &mut frames[..depth],
                    state,
                    position: self.position.moved_to(end),
                    has_broken_off: self.has_broken_off,
                };
                let Some((taken, position)) =
                    self.second_look.next_token(tables, place, next, input, &mut self.budget)?
                else {
                    break Pause::Chart;
                };
                (next, action) =
                    (taken, action_of(tables, steps.as_deref_mut(), state, taken.class)?);
                if I::IS_EDITED || tables.shape.has_indentation {
                    after = Some(position);
                }
            }

            let before_reductions = (state, depth);
            while let Some(rule) = action.reduction() {
                let mut top = Top::new(&frames[..depth], end);
                if let Err(failure) = semantics.reduce(tables, rule, &mut top, &mut self.budget) {
                    self.stack.end = end;
                    return Err(failure.into());
                }
                let below = frames[top.first].below;
                match steps.as_deref_mut() {
                    Some(steps) => {
                        let Step { cell, chain } =
                            steps.goto(tables, S::UNITS, below, top.column, next.class)?;
                        if S::UNITS == Units::Wrapped && chain != ChainId::EMPTY {
                            semantics.wrap(steps.chains.get(chain), &top, &mut self.budget)?;
                        }
                        LrCell { state, action } = cell;
                    }
                    None if S::UNITS == Units::Reduced => {
                        state = tables
                            .dense_goto(below, top.column, tables.shape.unknown_class())
                            .state;
                        action = tables.dense_cell(state.into(), next.class).action;
                    }
                    None => {
                        LrCell { state, action } = tables.dense_goto(below, top.column, next.class)
                    }
                }
                depth = top.first + 1;
            }
            let Some(target) = action.shift() else {
                if action.is_accept() {
                    break Pause::Accepted;
                }
                self.before_reductions = Some(before_reductions);
                break Pause::Chart;
            };
            if depth >= frames.len() || tokens >= BATCH {
                let is_full = depth >= frames.len();
                self.stack.end = end;
                self.budget.read_tokens(core::mem::take(&mut tokens))?;
                if is_full {
                    self.stack.grow(&mut self.budget)?;
                }
                frames = self.stack.frames_mut();
            }
            if let Some(after) = after {
                self.position = after;
                settle_starts(&mut frames[..depth], end, next.start);
            }
            frames[depth] = Frame::new(state, next.start, end);
            (state, depth, end, tokens) = (target, depth + 1, next.end, tokens + 1);
            semantics.shift(input.take(), Extent { start: next.start, end }, &mut self.budget)?;
        };
        (self.state, self.stack.depth, self.stack.end) = (state, depth, end);
        self.budget.read_tokens(tokens)?;
        Ok(pause)
    }
}
