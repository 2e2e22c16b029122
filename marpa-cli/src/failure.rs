//! What can go wrong, and the exit code that says so.

use std::io;

use marpa_build::internal::render_input_error;
use marpa_runtime::{ErrorKind, Limit, RepairedError};

use crate::console::is_coloured;
use crate::input::Input;

/// Each excerpt costs a pass over the input, so later errors get one line each.
const MOST_EXCERPTS: usize = 100;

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
        Self::Message(
            status,
            format!("{heading}: {}", message.replace(char::is_control, "\u{fffd}")),
        )
    }

    /// The syntax errors that recovery got past, each with its repair.
    pub fn repaired(input: &Input, errors: &[RepairedError]) -> Self {
        let render = |(index, repaired): (usize, &RepairedError)| {
            if index >= MOST_EXCERPTS {
                return format!("{}:{repaired}", input.name);
            }
            let title: String = format!("{}; {}", repaired.error().kind(), repaired.repair());
            let range = repaired.error().span().into();
            render_input_error(&input.name, &input.text, range, &title, is_coloured())
        };
        let messages: Vec<String> = errors.iter().enumerate().map(render).collect();
        Self::Message(Status::Rejected, messages.join("\n\n"))
    }

    /// A failed parse, shown at its place in `input`.
    pub fn in_input(input: &Input, error: &marpa_runtime::Error) -> Self {
        let status: Status = match error.kind() {
            ErrorKind::Ambiguity(_) => Status::Ambiguous,
            ErrorKind::Limit(_) => Status::PastLimit,
            _ => Status::Rejected,
        };
        let (range, title) = (error.span().into(), error.kind().to_string());
        let message: String =
            render_input_error(&input.name, &input.text, range, &title, is_coloured());
        Self::Message(status, message)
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
