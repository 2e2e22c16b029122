//! `marpa lsp` is a language server on standard input and output.
//!
//! One thread owns all state and writes every message. It takes events from one queue: the client's
//! messages, which `transport` reads, and the results of the workers. It answers a request itself
//! from a `view`, which needs only the syntax and so takes time in proportion to the text. All that
//! compiles a grammar may take long, and runs on a `worker`, with a copy of the `documents`.
//!
//! A file is always read as part of its *roots*: the grammars that include it, or else the file
//! itself. `includes` knows those.

mod checks;
mod completion;
mod diagnostics;
mod documents;
mod highlighting;
mod hover;
mod includes;
mod lines;
mod navigation;
mod protocol;
mod rename;
mod search;
mod server;
mod symbols;
mod transport;
mod uri;
mod view;
mod worker;
mod workspace;

use std::sync::mpsc;
use std::{io, thread};

use self::server::{Event, Server};
use crate::console::Console;
use crate::failure::{Failure, Status};

const EXIT_CODES: &str = "\
An editor starts this command. It exits with 0 if the editor asked it to shut down, and else with 1.";

#[derive(clap::Args)]
#[command(after_help = EXIT_CODES)]
pub struct Arguments {
    /// Changes nothing; some editors pass it to every server
    #[arg(long)]
    stdio: bool,
}

pub fn run(_: &Arguments, console: &mut Console) -> Result<(), Failure> {
    let (events, queue) = mpsc::channel();
    let mut server = Server::new(&events);
    thread::spawn(move || {
        let mut input = io::stdin().lock();
        while let Some(incoming) = transport::read(&mut input) {
            if events.send(Event::Incoming(incoming)).is_err() {
                return;
            }
        }
        let _ = events.send(Event::EndOfInput);
    });
    match server.serve(&queue, &mut console.out)? {
        true => Ok(()),
        false => {
            Err(Failure::plain(Status::Rejected, "the editor left without asking to shut down"))
        }
    }
}
