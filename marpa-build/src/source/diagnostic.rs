//! Errors and warnings as the passes report them: a message, and a place in the grammar.

use std::ops::Range;

use crate::limits;
use crate::util::id;

id! {
    /// A grammar file, or the tokens of a macro.
    SourceId
}

/// A range of a source: bytes of a file, or tokens of a macro.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Place {
    /// The file or the macro.
    pub source: SourceId,
    /// The offset of the first byte or token.
    pub start: u32,
    /// The offset after the last.
    pub end: u32,
}

impl Place {
    /// The offsets fit in 32 bits because of [`crate::limits::FILE_BYTES`].
    pub fn new(source: SourceId, range: Range<usize>) -> Self {
        Self { source, start: range.start as u32, end: range.end as u32 }
    }

    /// The range from the start of this place to the end of `last`.
    pub fn to(self, last: Self) -> Self {
        Self { end: last.end.max(self.start), ..self }
    }

    /// The offsets, as indices.
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Warning,
    /// A mistake in the grammar.
    Error,
    /// The grammar passes one of the compiler's limits.
    Limit,
}

/// One message about one mistake.
#[derive(Clone, Debug, PartialEq)]
pub struct Diagnostic {
    pub severity: Severity,
    pub message: String,
    pub place: Place,
    /// Other places that take part in the mistake, each with a label such as "first defined here".
    pub related: Vec<(Place, String)>,
    /// Advice on how to mend the mistake.
    pub help: Option<String>,
}

impl Diagnostic {
    pub fn new(severity: Severity, place: Place, message: impl Into<String>) -> Self {
        Self { severity, message: message.into(), place, related: Vec::new(), help: None }
    }

    pub fn error(place: Place, message: impl Into<String>) -> Self {
        Self::new(Severity::Error, place, message)
    }

    pub fn warning(place: Place, message: impl Into<String>) -> Self {
        Self::new(Severity::Warning, place, message)
    }

    pub fn limit(place: Place, message: impl Into<String>) -> Self {
        Self::new(Severity::Limit, place, message)
    }

    pub fn related(mut self, place: Place, role: impl Into<String>) -> Self {
        self.related.push((place, role.into()));
        self
    }

    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.help = Some(help.into());
        self
    }

    /// The error for a term that passes [`limits::NESTING`].
    pub fn nested_too_deeply(place: Place) -> Self {
        Self::limit(place, format!("nesting passes the limit of {} levels", limits::NESTING))
            .help("move the inner part to a rule of its own")
    }

    /// The error for a count that passes [`limits::REPETITION_COUNT`].
    pub fn repeated_too_often(place: Place) -> Self {
        Self::limit(
            place,
            format!("this count passes the limit of {} turns", limits::REPETITION_COUNT),
        )
        .help("repeat without a bound, and check the length after parsing")
    }
}
