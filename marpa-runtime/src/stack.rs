//! The parse stack, and the events that turn a tree into a value.

use alloc::vec::Vec;
use core::convert::Infallible;
use core::mem;

use crate::error::{Error, ErrorKind};
use crate::limits::{Budget, Limit};
use crate::span::{Extent, Offset, Span};
use crate::tables::{LrStateId, Reduction, RuleId, Tables};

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
    /// Whether the chart has run on top of it.
    pub is_charted: bool,
}

impl Frame {
    const UNUSED: Self = Self::new(LrStateId(0), 0, 0);

    #[inline(always)]
    pub const fn new(below: LrStateId, start: Offset, previous_end: Offset) -> Self {
        Self { below, start, previous_end, is_charted: false }
    }
}

/// A parse that nests no deeper than this allocates no frames.
const SHALLOW: usize = 16;

pub(crate) struct Stack {
    shallow: [Frame; SHALLOW],
    /// Once it is not empty, it takes the place of `shallow`.
    deep: Vec<Frame>,
    /// How many frames are in use.
    pub depth: usize,
    /// The end of the last token.
    pub end: Offset,
}

impl Stack {
    #[inline]
    pub fn new(end: Offset) -> Self {
        Self { shallow: const { [Frame::UNUSED; SHALLOW] }, deep: Vec::new(), depth: 0, end }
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

    #[inline]
    pub fn live(&self) -> &[Frame] {
        &self.frames()[..self.depth]
    }

    /// Notes that the chart is to run, and tells how many frames have stayed since it last did.
    pub fn mark_charted(&mut self) -> usize {
        let depth = self.depth;
        let newest_first = self.frames_mut()[..depth].iter_mut().rev();
        depth
            - newest_first
                .map(|frame| mem::replace(&mut frame.is_charted, true))
                .take_while(|was| !was)
                .count()
    }

    /// Makes room for more frames.
    #[cold]
    pub fn grow(&mut self, budget: &mut Budget) -> Result<(), Limit> {
        if self.deep.is_empty() {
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
        self.frames_mut()[depth] = frame;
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
        let length = tables.reductions.get(rule).length;
        semantics.reduce(rule, self.reduce(length as usize), budget)
    }

    /// Replaces the top `length` frames by one, and gives them.
    #[inline]
    pub fn reduce(&mut self, length: usize) -> Children<'_> {
        let first = self.depth - length;
        self.depth = first + length.min(1);
        Children { frames: &self.frames()[first..first + length], end: self.end }
    }
}

/// Where the children of a rule lie, not counting those that matched nothing.
#[derive(Clone, Copy)]
#[doc(hidden)]
pub struct Children<'a> {
    pub(crate) frames: &'a [Frame],
    pub(crate) end: Offset,
}

impl Children<'_> {
    /// The end of the token before child `index`, which may be one past the last.
    #[inline(always)]
    pub(crate) fn end_before(self, index: usize) -> Offset {
        if index < self.frames.len() { self.frames[index].previous_end } else { self.end }
    }

    #[inline(always)]
    pub(crate) fn start(self) -> Offset {
        if self.frames.is_empty() { self.end } else { self.frames[0].start }
    }

    #[inline(always)]
    pub fn span(self) -> Span {
        Span::between(self.start(), self.end)
    }

    #[inline(always)]
    pub fn text(self, input: &str) -> &str {
        self.span().text_in(input)
    }

    #[inline(always)]
    pub fn child_text(self, index: usize, input: &str) -> &str {
        Span::between(self.frames[index].start, self.end_before(index + 1)).text_in(input)
    }

    /// The span of something empty that stands before child `index`.
    #[inline(always)]
    pub fn gap(self, index: usize) -> Span {
        let at = self.end_before(index);
        Span::between(at, at)
    }
}

/// The top of the stack, from which one reduction pops its children.
///
/// Generated code pops inside the arm of its rule, with constants. The next state then does not wait
/// for a lookup of the rule.
#[doc(hidden)]
pub struct Top<'a> {
    frames: &'a [Frame],
    end: Offset,
    /// After the pop, the first child and the column of the rule's left-hand side.
    pub(crate) first: usize,
    pub(crate) column: u32,
}

impl<'a> Top<'a> {
    #[inline(always)]
    pub(crate) fn new(frames: &'a [Frame], end: Offset) -> Self {
        Self { frames, end, first: 0, column: 0 }
    }

    #[inline(always)]
    pub fn pop(&mut self, length: u32, column: u32) -> Children<'a> {
        (self.first, self.column) = (self.frames.len() - length as usize, column);
        self.popped()
    }

    #[inline(always)]
    pub fn pop_rule(&mut self, tables: &Tables<'_>, rule: u32) -> Children<'a> {
        let Reduction { length, column } = tables.reductions.get(RuleId(rule));
        self.pop(length, column)
    }

    #[inline(always)]
    pub(crate) fn popped(&self) -> Children<'a> {
        Children { frames: &self.frames[self.first..], end: self.end }
    }
}

/// Why a reduction failed.
pub(crate) enum Failure<E> {
    Action(E, Span),
    Limit(Limit),
}

impl<E> Failure<E> {
    /// A limit has no span of its own, and is placed at `reached`.
    pub fn into_error<L>(self, reached: Offset, text: Option<&str>) -> Error<E, L> {
        match self {
            Self::Action(error, span) => Error::new(ErrorKind::Action(error), span, text),
            Self::Limit(limit) => {
                Error::new(ErrorKind::Limit(limit), Span::between(reached, reached), text)
            }
        }
    }
}

impl Failure<Infallible> {
    pub fn into_limit(self) -> Limit {
        let Self::Limit(limit) = self;
        limit
    }
}

impl<E> From<Limit> for Failure<E> {
    fn from(limit: Limit) -> Self {
        Self::Limit(limit)
    }
}

/// Receives one tree, children first and left to right, whose tokens carry a `P`.
pub(crate) trait Semantics<P> {
    type Error;

    /// The tables, where they are a constant, so that the hot loop compiles against their shape.
    const TABLES: Option<&'static Tables<'static>> = None;
    /// Whether it needs the unit reductions that change no value.
    const SEES_EVERY_RULE: bool;
    /// Whether two readings inside a `#[text]` rule are an ambiguity.
    const SEES_INSIDE_TEXT: bool;

    fn shift(&mut self, payload: P, extent: Extent, budget: &mut Budget) -> Result<(), Limit>;

    fn reduce(
        &mut self,
        rule: RuleId,
        children: Children<'_>,
        budget: &mut Budget,
    ) -> Result<(), Failure<Self::Error>>;

    /// Pops the children of `rule`, and reduces them.
    #[inline(always)]
    fn reduce_top(
        &mut self,
        tables: &Tables<'_>,
        rule: RuleId,
        top: &mut Top<'_>,
        budget: &mut Budget,
    ) -> Result<(), Failure<Self::Error>> {
        self.reduce(rule, top.pop_rule(tables, rule.0), budget)
    }
}
