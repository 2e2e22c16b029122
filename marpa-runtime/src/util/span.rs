//! Places in the input.

use alloc::vec::Vec;
use core::ops::Range;

use crate::util::{Content, Limit};

/// A range of bytes in the input.
///
/// ```
/// use std::ops::Range;
///
/// let span = marpa_runtime::Span { start: 4, end: 7 };
/// assert_eq!(&"let abc"[Range::from(span)], "abc");
/// ```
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
pub(crate) fn check_length(text: Content<'_>) -> Result<(), Limit> {
    if text.len() < Offset::MAX as usize { Ok(()) } else { Err(Limit::InputLength) }
}

/// A [`Span`] as the parser stores it.
#[derive(Clone, Copy, Debug, Default)]
#[doc(hidden)]
pub struct Extent {
    pub start: Offset,
    pub end: Offset,
}

impl Extent {
    #[inline]
    pub fn span(self) -> Span {
        // A token of indentation starts after its end.
        Span::between(self.start.min(self.end), self.end)
    }
}

impl Span {
    #[inline]
    pub(crate) fn between(start: Offset, end: Offset) -> Self {
        Self { start: start as usize, end: end as usize }
    }
}

/// A text may start with this character. It counts in offsets but not in columns.
pub const BYTE_ORDER_MARK: char = '\u{feff}';

/// The line and the column of `offset`, from 1 and in characters. Lines end in LF, CRLF or CR.
pub fn line_and_column<'i>(text: impl Into<Content<'i>>, offset: usize) -> (usize, usize) {
    let text = text.into();
    Locator::default().locate(text, text.floor_char_boundary(offset))
}

/// Finds the lines and columns of rising offsets, with one pass over the text in all.
#[derive(Clone, Copy, Default)]
struct Locator {
    /// The offset that was located last.
    offset: usize,
    /// How many lines end before it, and how many characters its own line has before it.
    newlines: usize,
    characters: usize,
}

impl Locator {
    fn locate(&mut self, text: Content<'_>, offset: usize) -> (usize, usize) {
        let (bytes, mut start) = (text.as_bytes(), self.offset.max(text.mark_length()).min(offset));
        // The line ends after a CR only if no LF follows, which may lie at `offset` itself.
        let ends_line = |&at: &usize| match bytes[at] {
            b'\r' => bytes.get(at + 1) != Some(&b'\n'),
            byte => byte == b'\n',
        };
        if let Some(last) = (start..offset).rfind(ends_line) {
            self.newlines += 1 + count_line_ends(&bytes[start..=last]);
            (start, self.characters) = (last + 1, 0);
        }
        self.characters += text.part(start..offset).char_count();
        self.offset = offset;
        (self.newlines + 1, self.characters + 1)
    }
}

/// How many lines end before the last of `bytes`. With no branch and a narrow sum, the compiler tests
/// many bytes at once.
fn count_line_ends(bytes: &[u8]) -> usize {
    let ends_line =
        |(&byte, &next): (&u8, &u8)| u8::from((byte == b'\n') | (byte == b'\r') & (next != b'\n'));
    let in_chunk =
        |(own, next): (&[u8], &[u8])| own.iter().zip(next).map(ends_line).fold(0, u8::wrapping_add);
    bytes.chunks(128).zip(bytes[1..].chunks(128)).map(in_chunk).map(usize::from).sum()
}

/// Finds lines and columns in any order, with one pass over the text and a short one for each.
#[derive(Default)]
pub(crate) struct LineIndex {
    /// A locator for the start of each block of the text.
    blocks: Vec<Locator>,
}

impl LineIndex {
    const BLOCK: usize = 2048;

    pub fn locate(&mut self, text: Content<'_>, offset: usize) -> (usize, usize) {
        while self.blocks.len() <= offset / Self::BLOCK {
            let mut locator = self.blocks.last().copied().unwrap_or_default();
            locator.locate(text, text.floor_char_boundary(self.blocks.len() * Self::BLOCK));
            self.blocks.push(locator);
        }
        let mut locator = self.blocks[offset / Self::BLOCK];
        locator.locate(text, text.floor_char_boundary(offset))
    }
}
