//! Standard output, standard error and the exit code.

use std::io::{self, BufWriter, StdoutLock, Write};
use std::process::ExitCode;

use marpa_build::Warning;

use crate::failure::{Failure, Status};
use crate::output::CHUNK;
use crate::terminal::{is_coloured, replace_unescaped_controls};

pub struct Console {
    pub out: BufWriter<StdoutLock<'static>>,
    /// The highest status of the failures so far, which becomes the exit code.
    worst: Status,
    /// Whether a message was printed, so that the next one needs a blank line before it.
    has_messages: bool,
}

impl Console {
    pub fn new() -> Self {
        Self {
            out: BufWriter::with_capacity(CHUNK, io::stdout().lock()),
            worst: Status::Done,
            has_messages: false,
        }
    }

    /// Prints `failure`, and counts it toward the exit code.
    pub fn report(&mut self, failure: Failure) {
        match failure {
            Failure::Message(status, message) => {
                self.worst = self.worst.max(status);
                self.say(&message);
            }
            // A reader such as `head` closes the pipe when it has enough, which is not an error.
            Failure::Output(cause) if cause.kind() == io::ErrorKind::BrokenPipe => {}
            Failure::Output(cause) => {
                let message = format!("cannot write the output: {cause}");
                self.report(Failure::plain(Status::BadRequest, &message));
            }
        }
    }

    pub fn warn(&mut self, warning: &Warning) {
        self.say(&if is_coloured() { warning.coloured().to_owned() } else { warning.to_string() });
    }

    /// Prints `message` on standard error, after the output so far.
    pub fn say(&mut self, message: &str) {
        let gap = if std::mem::replace(&mut self.has_messages, true) { "\n" } else { "" };
        // Both errors are ignored. A failed flush is reported at the next write, and there is nowhere
        // to report that standard error failed.
        let _ = self.out.flush();
        let _ = io::stderr()
            .write_all(format!("{gap}{}\n", replace_unescaped_controls(message)).as_bytes());
    }

    pub fn exit_code(&self) -> ExitCode {
        ExitCode::from(self.worst as u8)
    }
}
