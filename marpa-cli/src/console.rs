//! Standard output, standard error and the exit code.

use std::env;
use std::io::{self, BufWriter, IsTerminal, StdoutLock, Write};
use std::process::ExitCode;

use marpa_build::Warning;

use crate::failure::{Failure, Status};

/// Whether messages on standard error have colour.
pub fn is_coloured() -> bool {
    io::stderr().is_terminal()
        && env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
        && env::var_os("TERM").is_none_or(|name| name != "dumb")
}

/// Replaces the control characters that quoting and the message renderer let through. Some
/// terminals obey those from U+0080 to U+009F.
pub fn harmless(text: &str) -> String {
    text.replace(|character: char| matches!(character, '\u{7f}'..='\u{9f}'), "\u{fffd}")
}

pub struct Console {
    pub out: BufWriter<StdoutLock<'static>>,
    worst: Status,
    has_messages: bool,
}

impl Console {
    pub fn new() -> Self {
        Self { out: BufWriter::new(io::stdout().lock()), worst: Status::Done, has_messages: false }
    }

    /// Prints `failure`, and counts it toward the exit code.
    pub fn report(&mut self, failure: Failure) {
        match failure {
            Failure::Message(status, message) => {
                self.worst = self.worst.max(status);
                self.say(&message);
            }
            // The reader has all that it wanted, as `head` does.
            Failure::Output(cause) if cause.kind() == io::ErrorKind::BrokenPipe => {}
            Failure::Output(cause) => {
                let message: String = format!("cannot write the output: {cause}");
                self.report(Failure::plain(Status::BadRequest, &message));
            }
        }
    }

    pub fn warn(&mut self, warning: &Warning) {
        self.say(&if is_coloured() { warning.coloured().to_owned() } else { warning.to_string() });
    }

    /// Prints `message` on standard error, after the output so far.
    pub fn say(&mut self, message: &str) {
        let gap: &str = if std::mem::replace(&mut self.has_messages, true) { "\n" } else { "" };
        // A failed flush fails again at the next write, and a failed message has nowhere to go.
        let _ = self.out.flush();
        let _ = io::stderr().write_all(format!("{gap}{}\n", harmless(message)).as_bytes());
    }

    pub fn exit_code(&self) -> ExitCode {
        ExitCode::from(self.worst as u8)
    }
}
