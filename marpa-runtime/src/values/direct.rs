//! What a grammar's *direct code* works on: its LR states, written as Rust and not as tables.
//!
//! The code takes only the plain shifts and reductions, and tokens that one look settles. At
//! anything else it stops, and the LR loop goes on from the same frames.

use super::Values;

use crate::stack::{DirectRun, Frame, Stop, Top};
use crate::tables::{ClassId, LrStateId};
use crate::util::{Offset, Slice, Span};

/// A token as direct code reads it: its class, its start and its end.
pub type Token = (u32, usize, usize);

/// A parse in direct code. Its methods are all inlined, so its fields live in registers.
pub struct Direct<'a, 'i, V: Values<'i, A, P>, A, P> {
    values: &'a mut V,
    actions: &'a mut A,
    input: &'i V::Text,
    frames: &'a mut [Frame],
    depth: usize,
    end: usize,
    next: Token,
    run: DirectRun,
    failure: Option<(V::Error, Span)>,
}

impl<'a, 'i, V: Values<'i, A, P>, A, P> Direct<'a, 'i, V, A, P> {
    /// Runs the direct code of `V` from where `run` stands, until it stops.
    #[inline(never)]
    pub(super) fn run(
        values: &'a mut V,
        actions: &'a mut A,
        input: &'i V::Text,
        frames: &'a mut [Frame],
        run: &mut DirectRun,
    ) -> Result<Stop, (V::Error, Span)> {
        let DirectRun { state, depth, end, .. } = *run;
        let (end, next) = (end as usize, Token::default());
        let mut parse =
            Self { values, actions, input, frames, depth, end, next, run: *run, failure: None };
        let Err(stop) = V::run_directly(&mut parse, state.0.into());
        let (depth, end, next) = (parse.depth, parse.end as Offset, ClassId(parse.class()));
        *run = DirectRun { depth, end, next, ..parse.run };
        parse.failure.map_or(Ok(stop), Err)
    }

    /// The input, and the end of the last token.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn place(&self) -> (&'i [u8], usize) {
        (self.input.content().as_bytes(), self.end)
    }

    /// Takes `next` as the token after `state`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn read(&mut self, state: u16, next: Token) {
        self.next = next;
        self.note_state(state);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn note_state(&mut self, state: u16) {
        (self.run.state, self.run.depth_at_token) = (LrStateId(state), self.depth);
    }

    /// The class of the next token.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn class(&self) -> u32 {
        self.next.0
    }

    /// The state below the top frame.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn below(&self) -> u16 {
        self.frames[self.depth - 1].below.0
    }

    /// Shifts the next token in `state`, or stops if the frames have to grow first.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn shift(&mut self, state: u16) -> Result<(), Stop> {
        let Some(frame) = self.frames.get_mut(self.depth) else {
            core::hint::cold_path();
            self.note_state(state);
            return Err(Stop::BeforeToken);
        };
        let (_, start, end) = self.next;
        *frame = Frame::new(LrStateId(state), start as Offset, self.end as Offset);
        (self.depth, self.end) = (self.depth + 1, end);
        self.run.tokens += 1;
        Ok(())
    }

    /// Reduces `rule`, which has `length` symbols, or stops if its action fails.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn reduce(&mut self, rule: u32, length: usize) -> Result<(), Stop> {
        let first = self.depth - length;
        let mut top = Top::new(&self.frames[first..self.depth], self.end as Offset);
        if let Err(error) = self.values.reduce(self.actions, self.input, rule, &mut top) {
            self.failure = Some((error, top.popped().span()));
            return Err(Stop::BeforeToken);
        }
        self.depth = first + 1;
        Ok(())
    }
}
