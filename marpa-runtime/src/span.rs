//! Places in the input.

use core::ops::Range;

use crate::limits::Limit;

/// A range of bytes in the input.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    /// The offset of the first byte.
    pub start: usize,
    /// The offset just past the last byte.
    pub end: usize,
}

impl From<Span> for Range<usize> {
    fn from(span: Span) -> Self {
        span.start..span.end
    }
}

impl From<Range<usize>> for Span {
    fn from(range: Range<usize>) -> Self {
        Self { start: range.start, end: range.end }
    }
}

/// A byte offset as the parser stores it. Longer input is refused.
pub(crate) type Offset = u32;

/// Refuses text whose offsets would not fit.
#[inline]
pub(crate) fn check_length(text: &str) -> Result<(), Limit> {
    if text.len() < Offset::MAX as usize { Ok(()) } else { Err(Limit::InputLength) }
}

/// A [`Span`] as the parser stores it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Extent {
    pub start: Offset,
    pub end: Offset,
}

impl Extent {
    pub fn span(self) -> Span {
        Span::between(self.start, self.end)
    }
}

impl Span {
    #[inline]
    pub(crate) fn between(start: Offset, end: Offset) -> Self {
        Self { start: start as usize, end: end as usize }
    }

    /// Empty where the span does not fit `text`, which only offsets from a caller can cause.
    #[inline]
    pub(crate) fn text_in(self, text: &str) -> &str {
        text.get(self.start..self.end).unwrap_or("")
    }
}

/// It may lead a text, and counts in offsets but not in columns.
pub const BYTE_ORDER_MARK: char = '\u{feff}';

/// The line and the column of `offset`, from 1 and in characters.
pub fn line_and_column(text: &str, offset: usize) -> (usize, usize) {
    let before = &text[..text.floor_char_boundary(offset)];
    let before = before.strip_prefix(BYTE_ORDER_MARK).unwrap_or(before);
    let line_start = before.rfind('\n').map_or(0, |newline| newline + 1);
    let newlines = before.bytes().filter(|&byte| byte == b'\n').count();
    (newlines + 1, before[line_start..].chars().count() + 1)
}
