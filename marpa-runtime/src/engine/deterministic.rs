//! The LR driver, where most parses spend all their time.

use alloc::boxed::Box;

use super::{Engine, Halt, Stretch};
use crate::chart::Ground;
use crate::lexer::{Input, Lexer, Lookahead, Match, class_of};
use crate::span::{Extent, Offset};
use crate::stack::{Frame, Semantics, Top};
use crate::tables::{ClassId, LrStateId, PackedAction, Reduction, Tables};

/// Tokens are accounted for in batches, to keep the budget out of the loop.
const BATCH: u64 = 1024;

pub(super) enum Pause {
    Accepted,
    /// The chart must take over. Holds the state and the depth from before this token's reductions,
    /// if there were any.
    Chart(Option<(LrStateId, usize)>),
}

impl Engine<'_> {
    #[inline(never)]
    pub(super) fn run_stack<'i, I: Input<'i>, S: Semantics<I::Payload>>(
        &mut self,
        input: &mut I,
        semantics: &mut S,
    ) -> Result<Pause, Halt<S::Error>> {
        let tables: &Tables<'_> = match S::TABLES {
            Some(constant) => constant,
            None => self.tables,
        };
        let mut state: LrStateId = self.state;
        let mut depth: usize = self.stack.depth;
        let mut end: Offset = self.stack.end;
        let mut tokens: u64 = 0;
        let mut frames: &mut [Frame] = self.stack.frames_mut();
        let pause: Pause = loop {
            let mut next: Lookahead = input.guess(tables, end);
            let mut action: PackedAction = tables.action(state, next.class);
            if !action.is_plain() {
                if action.is_accept() {
                    break Pause::Accepted;
                }
                let below = Ground { tables, frozen: &frames[..depth] };
                let Some(confirmed) = confirm(below, state, &mut self.stretch, input, end, next) else {
                    break Pause::Chart(None);
                };
                (next, action) = (confirmed, tables.action(state, confirmed.class));
            }
            let before_reductions: (LrStateId, usize) = (state, depth);
            let skipping =
                if S::SEES_EVERY_RULE { tables.shape.unknown_class() } else { next.class };
            while let Some(rule) = action.reduction() {
                let mut top = Top::new(&frames[..depth], end);
                if let Err(failure) = semantics.reduce_top(tables, rule, &mut top, &mut self.budget)
                {
                    self.stack.end = end;
                    return Err(failure.into());
                }
                state = tables.goto(frames[top.first].below, top.column, skipping);
                action = tables.action(state, next.class);
                depth = top.first + 1;
            }
            let Some(target) = action.shift() else {
                break if action.is_accept() {
                    Pause::Accepted
                } else {
                    Pause::Chart(Some(before_reductions))
                };
            };
            if depth >= frames.len() || tokens == BATCH {
                let is_full: bool = depth >= frames.len();
                self.stack.end = end;
                self.budget.read_tokens(core::mem::take(&mut tokens))?;
                if is_full {
                    self.stack.grow(&mut self.budget)?;
                }
                frames = self.stack.frames_mut();
            }
            frames[depth] = Frame { below: state, start: next.start, previous_end: end };
            self.unchanged = if depth < self.unchanged { depth } else { self.unchanged };
            (state, depth, end, tokens) = (target, depth + 1, next.end, tokens + 1);
            semantics.shift(input.take(), Extent { start: next.start, end }, &mut self.budget)?;
        };
        (self.state, self.stack.depth, self.stack.end) = (state, depth, end);
        self.budget.read_tokens(tokens)?;
        Ok(pause)
    }
}

/// Takes a second look where `guess` has no plain action in `state`. Gives the token that the stack
/// can take, or nothing if the chart must decide.
#[inline(never)]
fn confirm(
    below: Ground<'_>,
    state: LrStateId,
    stretch: &mut Option<Box<Stretch>>,
    lexer: &mut dyn Lexer,
    at: Offset,
    guess: Lookahead,
) -> Option<Lookahead> {
    let tables: &Tables<'_> = below.tables;
    let action: PackedAction = tables.action(state, guess.class);
    if action.is_conflict() {
        return None;
    }
    let mut next: Lookahead = guess;
    if action.reduction().is_none() {
        let Stretch { wanted, matches, .. } = &mut **stretch.get_or_insert_default();
        wanted.load(tables.list(tables.lr_states.get(state).wanted));
        let start: Offset = lexer.choose(tables, at, wanted, matches);
        let &[Match { token, end }] = matches.as_slice() else { return None };
        next = Lookahead { class: class_of(token), start, end };
    }
    is_taken(below, state, next.class).then_some(next)
}

/// Tries the reductions before a token on the states alone, and tells if it is then taken.
fn is_taken(Ground { tables, frozen }: Ground<'_>, mut state: LrStateId, class: ClassId) -> bool {
    let mut depth: usize = frozen.len();
    loop {
        let action: PackedAction = tables.action(state, class);
        let Some(rule) = action.reduction() else {
            return action.shift().is_some() || action.is_accept();
        };
        let Reduction { length, column } = tables.reductions.get(rule);
        depth -= length as usize - 1;
        state = tables.goto(frozen[depth - 1].below, column, class);
    }
}
