//! What can go wrong, and the exit code that says so.

use std::io;

use marpa_runtime::Limit;

use crate::terminal::{is_coloured, printable};

/// The exit codes. Of several, the highest is returned.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Done = 0,
    Rejected = 1,
    BadRequest = 2,
    Ambiguous = 3,
    PastLimit = 4,
}

pub enum Failure {
    /// A message that is ready for standard error.
    Message(Status, String),
    /// Standard output takes no more, so no further work is of use.
    Output(io::Error),
}

impl Failure {
    /// A failure that has no place in a file.
    pub fn plain(status: Status, message: &str) -> Self {
        let heading: &str = if is_coloured() { "\x1b[1;91merror\x1b[0m" } else { "error" };
        Self::Message(status, format!("{heading}: {}", printable(message)))
    }
}

impl From<marpa_build::Error> for Failure {
    fn from(error: marpa_build::Error) -> Self {
        let status: Status = if error.is_limit() { Status::PastLimit } else { Status::BadRequest };
        let message: String =
            if is_coloured() { error.coloured().to_owned() } else { error.to_string() };
        Self::Message(status, message)
    }
}

impl From<Limit> for Failure {
    fn from(limit: Limit) -> Self {
        Self::plain(Status::PastLimit, &limit.to_string())
    }
}

/// For writes to standard output only. A failed read names its file.
impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}
