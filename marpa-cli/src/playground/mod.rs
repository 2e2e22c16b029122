//! `marpa playground` serves a page on which a grammar and an input are tried as they are typed.
//!
//! The page sends both texts with each question, so the server keeps nothing that an answer depends
//! on, and it writes no file. `server` takes the requests, and `workshop` reads and compiles the
//! grammar of each. The modules in `answers` answer one question each, and `page` holds the files
//! that the browser gets.

mod answers;
mod assets;
mod documents;
mod folder;
mod offsets;
mod problem;
mod question;
mod server;
mod workshop;

use std::io::Write;
use std::net::{Ipv4Addr, TcpListener};
use std::path::PathBuf;

use marpa_runtime::Limits;

use crate::console::Console;
use crate::failure::{Failure, Status};
use crate::grammar::ReadingOptions;
use crate::limits::LimitArguments;
use documents::NamedFiles;
use workshop::Workshop;

/// Someone is waiting for each parse, so the limits are lower than those of `marpa parse`.
const DEFAULT_LIMITS: Limits = Limits::new().work(100_000_000).memory(512 << 20);

const EXAMPLES: &str = "\
Examples:
  marpa playground
  marpa playground calc.marpa sample.txt --port 8000
  marpa playground rfc7231.txt --with rfc7230.txt --start Accept";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// A .marpa or .abnf file, or the .txt of an RFC [default: an example]
    #[arg(value_name = "GRAMMAR")]
    grammar: Option<PathBuf>,
    /// The input to begin with
    #[arg(value_name = "FILE")]
    file: Option<PathBuf>,
    /// The port on the loopback interface; 0 takes a free one
    #[arg(long, value_name = "N", default_value_t = 0)]
    port: u16,
    #[command(flatten)]
    options: ReadingOptions,
    /// The rule to start from [default: the first entry point]
    #[arg(long, value_name = "RULE", requires = "grammar")]
    start: Option<String>,
    #[command(flatten)]
    limits: LimitArguments,
}

pub fn run(arguments: Arguments, console: &mut Console) -> Result<(), Failure> {
    let Arguments { grammar, file, port, options, start, limits } = arguments;
    let refuse = |message: String| Failure::plain(Status::BadRequest, &message);
    if grammar.is_none() && options != ReadingOptions::default() {
        return Err(refuse("`--with`, `--patch` and `--bytes` need a GRAMMAR".to_owned()));
    }
    let named = grammar.map(|grammar| NamedFiles::new(grammar, file, options, start));
    let workshop =
        Workshop::new(named.transpose().map_err(refuse)?, limits.limits_or(DEFAULT_LIMITS));

    let cannot_listen = |cause| refuse(format!("cannot listen on port {port}: {cause}"));
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port)).map_err(cannot_listen)?;
    writeln!(console.out, "http://{}/", listener.local_addr().map_err(cannot_listen)?)?;
    console.out.flush()?;
    console.say("Open that address in a browser. Ctrl-C stops the playground.");
    server::serve(listener, workshop).map_err(cannot_listen)
}
