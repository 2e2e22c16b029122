//! Runs our parser in a process of its own, so that two versions of it can take turns, and so that
//! a run that does not end can be stopped.
//!
//! A worker is this same program, started with [`FLAG`] and the name of a [`Work`]. It answers each
//! request on its standard input with one line, which is `ok` and numbers, or `failed` and a reason.
//!
//! | Request | Numbers in the answer |
//! |---|---|
//! | `load N`, then N texts, each after a line with its length | none |
//! | `time` | the nanoseconds of one run over all the texts |
//! | `inspect` | a hash of the results of one run, and its peak heap in bytes |

pub mod serve;

use std::io::{self, BufRead, BufReader, BufWriter, Write};
use std::path::Path;
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use crate::Fallible;

pub const FLAG: &str = "--worker";

/// What a worker does with each text.
#[derive(Clone, Copy)]
pub enum Work<'a> {
    /// Runs a parser that the macro generated. [`serve::run`] lists the names.
    Generated(&'a str),
    /// Calls a method of the Lua example's parser.
    Lua { method: &'a str },
    /// Compiles a grammar file as the `marpa` command does, untimed, and calls one of its methods.
    Loaded { method: &'a str, grammar: &'a Path, start: &'a str },
}

/// The outcome of an untimed run.
#[derive(Clone, Copy)]
pub struct Inspection {
    pub hash: u64,
    pub peak_bytes: usize,
}

/// A running worker. Dropping it ends the process.
pub struct Worker {
    child: Child,
    requests: BufWriter<ChildStdin>,
    answers: Receiver<io::Result<String>>,
    time_limit: Duration,
}

impl Worker {
    /// Starts `program`. A request that takes longer than `time_limit` fails.
    pub fn start(program: &Path, work: Work<'_>, time_limit: Duration) -> Fallible<Self> {
        let mut command = Command::new(program);
        match work {
            Work::Generated(name) => command.args([FLAG, name]),
            Work::Lua { method } => command.args([FLAG, method, "lua"]),
            Work::Loaded { method, grammar, start } => {
                command.args([FLAG, method]).arg(grammar).arg(start)
            }
        };
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
        let requests = BufWriter::new(child.stdin.take().expect("the input is piped"));
        let output = BufReader::new(child.stdout.take().expect("the output is piped"));
        // A pipe cannot be read with a timeout, but a channel can.
        let (sender, answers) = mpsc::channel();
        thread::spawn(move || output.lines().try_for_each(|line| sender.send(line)));
        Ok(Self { child, requests, answers, time_limit })
    }

    /// Replaces the texts that each run reads.
    pub fn load(&mut self, texts: &[impl AsRef<str>]) -> Fallible<()> {
        writeln!(self.requests, "load {}", texts.len())?;
        for text in texts.iter().map(AsRef::as_ref) {
            write!(self.requests, "{}\n{text}", text.len())?;
        }
        self.answer().map(|[]| ())
    }

    pub fn time(&mut self) -> Fallible<Duration> {
        writeln!(self.requests, "time")?;
        self.answer().map(|[nanoseconds]| Duration::from_nanos(nanoseconds))
    }

    pub fn inspect(&mut self) -> Fallible<Inspection> {
        writeln!(self.requests, "inspect")?;
        self.answer().map(|[hash, bytes]| Inspection { hash, peak_bytes: bytes as usize })
    }

    fn answer<const N: usize>(&mut self) -> Fallible<[u64; N]> {
        self.requests.flush()?;
        let line = self.answers.recv_timeout(self.time_limit).map_err(|error| match error {
            RecvTimeoutError::Timeout => format!("stopped after {:?}", self.time_limit),
            RecvTimeoutError::Disconnected => "the worker crashed".to_owned(),
        })??;
        if let Some(reason) = line.strip_prefix("failed ") {
            return Err(reason.into());
        }
        let numbers = line.split(' ').skip(1).map(str::parse).collect::<Result<Vec<_>, _>>()?;
        Ok(numbers.try_into().map_err(|_| format!("the worker answered `{line}`"))?)
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        // These fail only if the process has ended already.
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
