//! What a recognizer refuses.

use core::fmt;

use crate::util::Limit;

/// A call that a [`Recognizer`](crate::Recognizer) refused. It changed nothing.
///
/// ```
/// use marpa_runtime::RecognizerError;
/// # #[marpa_derive::grammar]
/// # mod greeting { rules! { pub greeting = "hi" "!"; } }
/// # fn main() {
///
/// // greeting = "hi" "!";
/// let mut recognizer = greeting::GreetingParser::new().recognizer();
/// let mark = recognizer.token("!").unwrap();
/// assert_eq!(recognizer.offer(mark, 1, (0..1).into()), Err(RecognizerError::Unexpected));
/// assert_eq!(recognizer.advance(), Err(RecognizerError::Exhausted));
/// # }
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RecognizerError {
    /// The token cannot start at this earleme.
    Unexpected,
    /// The same token was already offered here, with the same length and span.
    Duplicate,
    /// The token's length is zero, or reaches past the last earleme.
    BadLength,
    /// A token's span runs backwards, or does not fit the text.
    BadSpan,
    /// No offered token reaches the next earleme.
    Exhausted,
    /// The recognizer has since gone back to before the checkpoint.
    StaleCheckpoint,
    /// The chart does not hold that rule between those earlemes.
    NoParse,
    /// A limit was passed.
    Limit(Limit),
}

impl From<Limit> for RecognizerError {
    fn from(limit: Limit) -> Self {
        Self::Limit(limit)
    }
}

impl fmt::Display for RecognizerError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::Unexpected => "the token is not expected here",
            Self::Duplicate => "the token was already offered here",
            Self::BadLength => "a token is at least one earleme long, and ends within `usize`",
            Self::BadSpan => "a token's span runs backwards or does not fit the text",
            Self::Exhausted => "no token reaches the next earleme",
            Self::StaleCheckpoint => "the recognizer has gone back past this checkpoint",
            Self::NoParse => "the chart does not hold that rule between those earlemes",
            Self::Limit(limit) => return limit.fmt(out),
        })
    }
}

impl core::error::Error for RecognizerError {}
