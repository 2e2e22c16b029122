//! Standard output, standard error and the exit code.

use std::io::{self, BufWriter, StdoutLock, Write};
use std::process::ExitCode;

use marpa_build::Warning;

use crate::failure::{Failure, Status};
use crate::terminal::{harmless, is_coloured};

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
