//! `marpa check` proves a grammar unambiguous, or searches for an input with two readings.

use std::io::Write;
use std::time::Duration;

use marpa_build::Search;

use crate::console::Console;
use crate::failure::{Failure, Status};
use crate::grammar::GrammarFiles;
use crate::terminal::replace_unescaped_controls;

const EXAMPLES: &str = "\
Examples:
  marpa check calc.marpa
  marpa check lua.marpa --start exp --seconds 60";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    #[command(flatten)]
    files: GrammarFiles,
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
    let search = arguments.max_tokens.map_or(search, |tokens| search.max_tokens(tokens));
    let search = arguments.seconds.map_or(search, |it| search.max_time(Duration::from_secs(it)));
    let grammar = arguments.files.read()?;
    let report = grammar.check_with(arguments.start.as_deref(), search)?;
    report.warnings.iter().for_each(|warning| console.warn(warning));
    let printed = console.out.write_all(replace_unescaped_controls(&report.to_string()).as_bytes());
    // The verdict is reported before any write error, so that a closed pipe cannot hide it.
    if report.is_ambiguous() {
        console.report(Failure::plain(Status::Ambiguous, "the grammar is ambiguous"));
    }
    Ok(printed?)
}
