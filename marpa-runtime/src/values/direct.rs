//! What a grammar's *direct code* works on: its LR states, written as Rust and not as tables.
//!
//! The code takes only the plain shifts and reductions, and tokens that one look settles. At
//! anything else it stops, and the LR loop goes on from the same frames.

use super::Values;
use crate::lexer::Lookahead;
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
        let mut parse = Self { values, actions, input, frames, run: *run, failure: None };
        let Err(stop) = V::run_directly(&mut parse, run.state.0.into());
        *run = parse.run;
        parse.failure.map_or(Ok(stop), Err)
    }

    /// Reads the token after `state` with `reader`, which takes the input and an offset.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn read(&mut self, state: u16, reader: impl Fn(&[u8], usize) -> Token) {
        let (class, start, end) = reader(self.input.content().as_bytes(), self.run.end as usize);
        self.run.next =
            Lookahead { class: ClassId(class), start: start as Offset, end: end as Offset };
        self.stop_before(state);
    }

    /// Stops in `state`, before the next token.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn stop_before(&mut self, state: u16) -> Stop {
        (self.run.state, self.run.depth_at_token) = (LrStateId(state), self.run.depth);
        Stop::BeforeToken
    }

    /// The class of the next token.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn class(&self) -> u32 {
        self.run.next.class.0
    }

    /// The state below the top frame.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn below(&self) -> u16 {
        self.frames[self.run.depth - 1].below.0
    }

    /// Shifts the next token in `state`, or stops if the frames have to grow first.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn shift(&mut self, state: u16) -> Result<(), Stop> {
        let Some(frame) = self.frames.get_mut(self.run.depth) else {
            return Err(self.stop_before(state));
        };
        let run = &mut self.run;
        *frame = Frame::new(LrStateId(state), run.next.start, run.end);
        (run.depth, run.end, run.tokens) = (run.depth + 1, run.next.end, run.tokens + 1);
        Ok(())
    }

    /// Reduces `rule`, which has `length` symbols, or stops if its action fails.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn reduce(&mut self, rule: u32, length: usize) -> Result<(), Stop> {
        let first = self.run.depth - length;
        let mut top = Top::new(&self.frames[..self.run.depth][first..], self.run.end);
        if let Err(error) = self.values.reduce(self.actions, self.input, rule, &mut top) {
            self.failure = Some((error, top.popped().span()));
            return Err(Stop::BeforeToken);
        }
        self.run.depth = first + 1;
        Ok(())
    }
}
