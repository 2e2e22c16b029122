//! The frames that one reduction pops, which tell an action where its children lie in the input.

use super::Frame;
use crate::tables::{Reduction, RuleId, Tables};
use crate::util::{Extent, Offset, Slice, Span};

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
        Extent { start: self.start(), end: self.end }.span()
    }

    #[inline(always)]
    pub fn text<T: Slice + ?Sized>(self, input: &T) -> &T {
        input.part(self.span())
    }

    #[inline(always)]
    pub fn child_text<T: Slice + ?Sized>(self, index: usize, input: &T) -> &T {
        input.part(Span::between(self.frames[index].start, self.end_before(index + 1)))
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
        debug_assert!(length as usize <= self.frames.len(), "each child of a rule has a frame");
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
