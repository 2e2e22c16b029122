//! The whole of an input: text, or bytes under `#![input(bytes)]`.

use alloc::borrow::Cow;
use alloc::string::String;

use super::{BYTE_ORDER_MARK, Span};

/// An input, or a part of one. In bytes, every byte counts as a character.
#[derive(Clone, Copy, Debug)]
pub enum Content<'i> {
    /// UTF-8.
    Text(&'i str),
    /// Any bytes.
    Bytes(&'i [u8]),
}

impl Default for Content<'_> {
    fn default() -> Self {
        Self::Text("")
    }
}

impl<'i> Content<'i> {
    /// Its bytes, whichever it is.
    #[inline(always)]
    pub fn as_bytes(self) -> &'i [u8] {
        match self {
            Self::Text(text) => text.as_bytes(),
            Self::Bytes(bytes) => bytes,
        }
    }

    /// Its text, which is empty for bytes that are no UTF-8.
    #[inline]
    pub fn as_str(self) -> &'i str {
        match self {
            Self::Text(text) => text,
            Self::Bytes(bytes) => core::str::from_utf8(bytes).unwrap_or(""),
        }
    }

    /// The text to print for it, in which the byte NN is U+00NN.
    #[inline]
    pub fn shown(self) -> Cow<'i, str> {
        match self {
            Self::Bytes(bytes) if !bytes.is_ascii() => {
                bytes.iter().copied().map(char::from).collect()
            }
            _ => Cow::Borrowed(self.as_str()),
        }
    }

    /// How many bytes it has.
    #[inline(always)]
    pub fn len(self) -> usize {
        self.as_bytes().len()
    }

    /// Whether it has no bytes.
    #[inline(always)]
    pub fn is_empty(self) -> bool {
        self.len() == 0
    }

    /// The part in `span`. It is empty if the span does not fit.
    #[inline]
    pub fn part(self, span: impl Into<Span>) -> Self {
        match self {
            Self::Text(text) => Self::Text(text.part(span.into())),
            Self::Bytes(bytes) => Self::Bytes(bytes.part(span.into())),
        }
    }

    /// Whether a character starts at `at`, or the input ends there.
    #[inline(always)]
    pub(crate) fn is_char_boundary(self, at: usize) -> bool {
        match self {
            Self::Text(text) => text.is_char_boundary(at),
            Self::Bytes(bytes) => at <= bytes.len(),
        }
    }

    pub(crate) fn floor_char_boundary(self, at: usize) -> usize {
        (0..=at.min(self.len())).rev().find(|&at| self.is_char_boundary(at)).unwrap_or(0)
    }

    pub(crate) fn ceil_char_boundary(self, at: usize) -> usize {
        (at..self.len()).find(|&at| self.is_char_boundary(at)).unwrap_or(self.len())
    }

    pub(crate) fn char_count(self) -> usize {
        match self {
            Self::Text(text) => text.chars().count(),
            Self::Bytes(bytes) => bytes.len(),
        }
    }

    /// The length of the byte-order mark that a text starts with, or 0.
    #[inline]
    pub(crate) fn mark_length(self) -> usize {
        match self {
            Self::Text(text) if text.starts_with(BYTE_ORDER_MARK) => BYTE_ORDER_MARK.len_utf8(),
            _ => 0,
        }
    }
}

/// What a parser reads: `str`, or `[u8]`.
pub trait Slice {
    /// Itself, without its type.
    fn content(&self) -> Content<'_>;

    /// The way back from [`content`](Self::content).
    fn of(content: Content<'_>) -> &Self;

    /// The part in `span`. It is empty if the span does not fit, which only a caller's offsets can
    /// cause.
    fn part(&self, span: Span) -> &Self;
}

impl Slice for str {
    #[inline(always)]
    fn content(&self) -> Content<'_> {
        Content::Text(self)
    }

    #[inline(always)]
    fn of(content: Content<'_>) -> &Self {
        content.as_str()
    }

    #[inline]
    fn part(&self, span: Span) -> &Self {
        self.get(span.start..span.end).unwrap_or_else(|| {
            core::hint::cold_path();
            ""
        })
    }
}

impl Slice for [u8] {
    #[inline(always)]
    fn content(&self) -> Content<'_> {
        Content::Bytes(self)
    }

    #[inline(always)]
    fn of(content: Content<'_>) -> &Self {
        content.as_bytes()
    }

    #[inline]
    fn part(&self, span: Span) -> &Self {
        self.get(span.start..span.end).unwrap_or(&[])
    }
}

impl<'i, T: Slice + ?Sized> From<&'i T> for Content<'i> {
    #[inline(always)]
    fn from(slice: &'i T) -> Self {
        slice.content()
    }
}

impl<'i> From<&'i String> for Content<'i> {
    #[inline]
    fn from(text: &'i String) -> Self {
        Self::Text(text)
    }
}
