//! The LR driver, where most parses spend all their time.

use super::{Engine, Halt};
use crate::lexer::{Input, Lexer, Lookahead, Match, class_of};
use crate::span::{Extent, Offset};
use crate::stack::{Frame, Semantics, Top};
use crate::tables::{ClassId, LrStateId, PackedAction, Reduction, Tables};

/// Tokens are accounted for in batches, to keep the budget out of the loop.
const BATCH: u64 = 1024;
const FEWEST_FRAMES: usize = 16;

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
        let pause: Pause = loop {
            let mut next: Lookahead = input.guess(tables, end);
            let mut action: PackedAction = tables.action(state, next.class);
            if !action.is_plain() {
                let Some(confirmed) = self.confirm(input, state, depth, end, next) else {
                    break Pause::Chart(None);
                };
                (next, action) = (confirmed, tables.action(state, confirmed.class));
            }
            let before_reductions: (LrStateId, usize) = (state, depth);
            let skipping =
                if S::SEES_EVERY_RULE { tables.shape.unknown_class() } else { next.class };
            while let Some(rule) = action.reduction() {
                let frames: &[Frame] = &self.stack.frames[..depth];
                let mut top = Top::new(frames, end);
                if let Err(failure) = semantics.reduce_top(tables, rule, &mut top, &mut self.budget)
                {
                    self.stack.end = end;
                    return Err(Halt::failed(failure, top.popped()));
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
            if depth >= self.stack.frames.len() || tokens == BATCH {
                self.stack.end = end;
                self.budget.read_tokens(core::mem::take(&mut tokens))?;
                let length: usize = (depth + 1).next_multiple_of(FEWEST_FRAMES);
                self.budget.extend_to(&mut self.stack.frames, length, Frame::default())?;
            }
            self.stack.frames[depth] = Frame { below: state, start: next.start, previous_end: end };
            self.unchanged = if depth < self.unchanged { depth } else { self.unchanged };
            (state, depth, end, tokens) = (target, depth + 1, next.end, tokens + 1);
            semantics.shift(input.take(), Extent { start: next.start, end }, &mut self.budget)?;
        };
        (self.state, self.stack.depth, self.stack.end) = (state, depth, end);
        self.budget.read_tokens(tokens)?;
        Ok(pause)
    }

    /// Takes a second look where `guess` has no plain action. Gives the token that the stack can
    /// take, or nothing if the chart must decide.
    #[inline(never)]
    fn confirm(
        &mut self,
        lexer: &mut dyn Lexer,
        state: LrStateId,
        depth: usize,
        at: Offset,
        guess: Lookahead,
    ) -> Option<Lookahead> {
        let tables: &Tables<'_> = self.tables;
        let action: PackedAction = tables.action(state, guess.class);
        if action.is_conflict() || action.is_accept() {
            return action.is_accept().then_some(guess);
        }
        let mut next: Lookahead = guess;
        if action.reduction().is_none() {
            let stretch = self.stretch.get_or_insert_default();
            stretch.wanted.load(tables.list(tables.lr_states.get(state).wanted));
            let start: Offset = lexer.choose(tables, at, &mut stretch.wanted, &mut stretch.matches);
            let &[Match { token, end }] = stretch.matches.as_slice() else { return None };
            next = Lookahead { class: class_of(token), start, end };
        }
        self.is_taken(state, depth, next.class).then_some(next)
    }

    /// Tries the reductions before a token on the states alone, and tells if it is then taken.
    fn is_taken(&self, mut state: LrStateId, mut depth: usize, class: ClassId) -> bool {
        loop {
            let action: PackedAction = self.tables.action(state, class);
            let Some(rule) = action.reduction() else {
                return action.shift().is_some() || action.is_accept();
            };
            let Reduction { length, column } = self.tables.reductions.get(rule);
            depth -= length as usize - 1;
            state = self.tables.goto(self.stack.frames[depth - 1].below, column, class);
        }
    }
}
