//! Errors in the shape that code written for LALRPOP expects.

use alloc::string::String;

use lalrpop_util::ParseError;

use super::{Error, ErrorKind};
use crate::util::Span;

// `From` is taken: `ParseError` has it for every user error.
impl<E, L> Error<E, L> {
    /// Turns a syntax error into its counterpart, with what was found as the token. Every other kind
    /// is kept whole in `User`, since LALRPOP has no variant for an ambiguity or a limit.
    pub fn into_lalrpop(self) -> ParseError<usize, String, Self> {
        let ErrorKind::Syntax(syntax) = self.kind() else {
            return ParseError::User { error: self };
        };
        let Span { start, end } = self.span();
        match (syntax.found.clone(), syntax.expected.clone()) {
            (None, expected) => ParseError::UnrecognizedEof { location: start, expected },
            (Some(found), expected) if expected.is_empty() => {
                ParseError::ExtraToken { token: (start, found, end) }
            }
            (Some(found), expected) => {
                ParseError::UnrecognizedToken { token: (start, found, end), expected }
            }
        }
    }
}
