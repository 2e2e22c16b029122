//! The LR loop, where most parses spend all their time.
//!
//! For each token it reduces until it can shift, as any LALR(1) parser does. It differs in what it
//! does when the table has no plain action: it asks the lexer for a second look at the token, and
//! failing that it pauses for the chart.

use alloc::boxed::Box;

use super::Engine;
use super::halt::Halt;
use super::stretch::Stretch;
use crate::chart::Reader;
use crate::lexer::{Input, Lexer, Lookahead, Match, class_of};
use crate::stack::{Frame, Semantics, Top};
use crate::tables::{ClassId, LrCell, LrStateId, PackedAction, Reduction, Tables};
use crate::util::{Budget, Extent, Limit, Offset};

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
        let pause = loop {
            let mut next = input.guess(tables, end);
            let mut action = tables.action(state, next.class);
            if !action.is_plain() {
                if action.is_accept() {
                    break Pause::Accepted;
                }

                if action.is_reject() {
                    let Some(only) = only_wanted(
                        tables,
                        state,
                        &mut self.stretch,
                        input,
                        end,
                        &mut self.budget,
                    )?
                    else {
                        break Pause::Chart;
                    };
                    (next, action) = (only, tables.action(state, only.class));
                }
                if !is_taken(tables, &frames[..depth], action, next.class) {
                    break Pause::Chart;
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
                if S::SEES_EVERY_RULE {
                    state = tables.goto(below, top.column, tables.shape.unknown_class()).state;
                    action = tables.action(state, next.class);
                } else {
                    LrCell { state, action } = tables.goto(below, top.column, next.class);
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
            if depth >= frames.len() || tokens == BATCH {
                let is_full = depth >= frames.len();
                self.stack.end = end;
                self.budget.read_tokens(core::mem::take(&mut tokens))?;
                if is_full {
                    self.stack.grow(&mut self.budget)?;
                }
                frames = self.stack.frames_mut();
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

/// Scans exactly for the tokens that `state` wants, and gives the one that matches if it is alone.
#[inline(never)]
fn only_wanted(
    tables: &Tables<'_>,
    state: LrStateId,
    stretch: &mut Option<Box<Stretch>>,
    lexer: &mut dyn Lexer,
    at: Offset,
    budget: &mut Budget,
) -> Result<Option<Lookahead>, Limit> {
    let Reader { wanted, next: matches, .. } = &mut stretch.get_or_insert_default().reader;
    wanted.copy_from(tables.list(tables.lr_states.get(state).wanted));
    let start = lexer.choose(tables, at, wanted, matches, budget)?;
    let &[Match { token, end }] = matches.as_slice() else { return Ok(None) };
    Ok(Some(Lookahead { class: class_of(token), start, end }))
}

/// Whether the token is shifted after the reductions from `action` on. It tries them on the states
/// alone, so no action runs for a token that then has to be read again as a shorter one.
#[inline(never)]
fn is_taken(
    tables: &Tables<'_>,
    frames: &[Frame],
    mut action: PackedAction,
    class: ClassId,
) -> bool {
    let mut depth = frames.len();
    while let Some(rule) = action.reduction() {
        let Reduction { length, column } = tables.reductions.get(rule);
        depth -= length as usize - 1;
        action = tables.goto(frames[depth - 1].below, column, class).action;
    }
    action.shift().is_some() || action.is_accept()
}
