//! `marpa abnf` prints the rules that a start rule needs as one plain ABNF file.

use std::io::{self, IsTerminal, Write};

use crate::console::Console;
use crate::failure::Failure;
use crate::grammar::GrammarFiles;
use crate::terminal::replace_all_controls;

const EXAMPLES: &str = "\
Examples:
  marpa abnf rfc3986.txt > uri.abnf
  marpa abnf rfc7231.txt --with rfc7230.txt --start Accept";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    #[command(flatten)]
    files: GrammarFiles,
    /// Print only this rule and those that it needs [default: every entry point]
    #[arg(long, value_name = "RULE")]
    start: Option<String>,
}

pub fn run(arguments: &Arguments, console: &mut Console) -> Result<(), Failure> {
    let (rules, warnings) = arguments.files.read()?.to_abnf(arguments.start.as_deref())?;
    warnings.iter().for_each(|warning| console.warn(warning));
    if !io::stdout().is_terminal() {
        return Ok(console.out.write_all(rules.as_bytes())?);
    }
    for line in rules.lines() {
        writeln!(console.out, "{}", replace_all_controls(&line.replace('\t', " ")))?;
    }
    Ok(())
}
