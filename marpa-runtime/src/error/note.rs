//! A note on a syntax error.

use alloc::string::String;
use core::fmt;

use crate::util::Span;

/// A likely cause of a syntax error, such as a string that is never closed.
///
/// ```
/// # #[marpa_derive::grammar]
/// # mod list { rules! { skip r"\s+"; pub list = "[" r"[0-9]+"* % "," "]"; } }
/// # fn main() {
/// let error = list::ListParser::new().check("[1,\n 2").unwrap_err();
/// assert_eq!(error.notes()[0].to_string(), "the `[` at 1:1 is still open");
/// assert_eq!(error.notes()[0].span(), (0..1).into());
/// # }
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Note {
    pub(super) kind: NoteKind,
    /// The token, bracket, operator or keyword that it speaks of.
    pub(super) subject: String,
    pub(super) span: Span,
    /// The line and the column of the span. They are 0 without a text.
    pub(super) place: (usize, usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum NoteKind {
    BrokenToken,
    /// A line end broke the token. An excerpt cannot show that character.
    BrokenByLineEnd,
    OpenBracket,
    ChainedOperator,
    MisspeltKeyword,
}

impl Note {
    pub(super) fn new(kind: NoteKind, subject: &str, span: Span) -> Self {
        Self { kind, subject: subject.into(), span, place: (0, 0) }
    }

    /// The bytes that it points to: the character that broke a token, the bracket that is open,
    /// the second operator, or the misspelt word.
    pub fn span(&self) -> Span {
        self.span
    }
}

impl fmt::Display for Note {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { kind, subject, span, .. } = self;
        let place = fmt::from_fn(|out| match self.place {
            (0, _) => write!(out, "byte {}", span.start),
            (line, column) => write!(out, "{line}:{column}"),
        });
        match kind {
            NoteKind::BrokenToken if span.start == span.end => {
                write!(out, "{subject} began, but the input ends inside it at {place}")
            }
            NoteKind::BrokenToken => {
                write!(out, "{subject} began, but cannot go on with the character at {place}")
            }
            NoteKind::BrokenByLineEnd => {
                write!(out, "{subject} began, but the line ends inside it at {place}")
            }
            NoteKind::OpenBracket => write!(out, "the `{subject}` at {place} is still open"),
            NoteKind::ChainedOperator => {
                write!(out, "the operator {subject} at {place} does not chain")
            }
            NoteKind::MisspeltKeyword => write!(out, "did you mean `{subject}`?"),
        }
    }
}
