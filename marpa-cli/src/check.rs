//! `marpa check`.

use std::io::{self, Write};
use std::path::PathBuf;
use std::time::Duration;

use marpa_build::{Grammar, Report, Search, Warning};

use crate::console::Console;
use crate::failure::{Failure, Status};
use crate::terminal::harmless;

const EXAMPLES: &str = "\
Examples:
  marpa check calc.marpa
  marpa check lua.marpa --start exp --seconds 60";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// A .marpa or .abnf file
    grammar: PathBuf,
    /// The rule to check [default: every entry point]
    #[arg(long, value_name = "RULE")]
    start: Option<String>,
    /// Try every input of up to N tokens, as time allows [default: 8]
    #[arg(long, value_name = "N")]
    max_tokens: Option<u32>,
    /// Search each entry point for this long at most [default: 5]
    #[arg(long, value_name = "N")]
    seconds: Option<u64>,
}

pub fn run(arguments: &Arguments, console: &mut Console) -> Result<(), Failure> {
    let search = Search::new();
    let search: Search =
        arguments.max_tokens.map_or(search, |tokens: u32| search.max_tokens(tokens));
    let search: Search =
        arguments.seconds.map_or(search, |it: u64| search.max_time(Duration::from_secs(it)));
    let grammar: Grammar = Grammar::from_file(&arguments.grammar)?;
    let report: Report = grammar.check_with(arguments.start.as_deref(), search)?;
    report.warnings.iter().for_each(|warning: &Warning| console.warn(warning));
    let printed: io::Result<()> = console.out.write_all(harmless(&report.to_string()).as_bytes());
    // A closed pipe must not hide the exit code.
    if report.is_ambiguous() {
        console.report(Failure::plain(Status::Ambiguous, "the grammar is ambiguous"));
    }
    Ok(printed?)
}
