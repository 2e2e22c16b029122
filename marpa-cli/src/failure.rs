//! What can go wrong, and the exit code that says so.

use std::io;

use marpa_runtime::Limit;

use crate::terminal::{is_coloured, replace_all_controls};

/// The exit codes. After several failures, the command exits with the highest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Done = 0,
    Rejected = 1,
    BadRequest = 2,
    Ambiguous = 3,
    LimitPassed = 4,
}

pub enum Failure {
    /// A message that is ready for standard error.
    Message(Status, String),
    /// A write to standard output failed, so the command stops.
    Output(io::Error),
}

impl Failure {
    /// Makes a failure whose message points to no place in a file.
    pub fn plain(status: Status, message: &str) -> Self {
        let heading = if is_coloured() { "\x1b[1;91merror\x1b[0m" } else { "error" };
        Self::Message(status, format!("{heading}: {}", replace_all_controls(message)))
    }
}

impl From<marpa_build::Error> for Failure {
    fn from(error: marpa_build::Error) -> Self {
        let status = if error.is_limit() { Status::LimitPassed } else { Status::BadRequest };
        let message = if is_coloured() { error.coloured().to_owned() } else { error.to_string() };
        Self::Message(status, message)
    }
}

impl From<Limit> for Failure {
    fn from(limit: Limit) -> Self {
        Self::plain(Status::LimitPassed, &limit.to_string())
    }
}

/// Only writes to standard output may use this. A failed read needs a message that names its file.
impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}
