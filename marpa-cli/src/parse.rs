//! `marpa parse` parses each input and prints its trees, their number, or only its errors.

use std::io::Write;
use std::path::PathBuf;

use marpa_build::Parser;

use crate::console::Console;
use crate::failure::{Failure, Status};
use crate::grammar::GrammarArguments;
use crate::input::{Encoding, Input, InputSource};
use crate::limits::LimitArguments;
use crate::profile::Profile;
use crate::tree_format::{TreeFormat, TreePrinter};

const EXAMPLES: &str = "\
Examples:
  marpa parse calc.marpa --text '2 + 2 * 3'
  marpa parse uri.abnf --start host --format json < host.txt
  marpa parse rfc3986.txt --start URI --keep host,port --text http://a.b:80/
  marpa parse json.abnf --quiet *.json
  marpa parse c.marpa --quiet --profile *.c
  marpa parse english.marpa story.txt --all --limit 3 --format sexp";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    #[command(flatten)]
    grammar: GrammarArguments,
    /// The files to parse [default: standard input, also written -]
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Parse this text instead
    #[arg(long, conflicts_with = "files", allow_hyphen_values = true)]
    text: Option<String>,
    /// How to print a tree
    #[arg(long, value_enum, default_value_t = TreeFormat::Tree)]
    format: TreeFormat,
    /// Print only the root and these rules
    #[arg(long, value_name = "RULE,…", value_delimiter = ',', group = "mode")]
    keep: Vec<String>,
    /// Print every tree, the preferred one first
    #[arg(long, group = "mode")]
    all: bool,
    /// With --all, stop after N trees
    #[arg(long, value_name = "N", requires = "all", conflicts_with_all = ["keep", "count", "quiet", "recover"])]
    limit: Option<usize>,
    /// Print the number of parses
    #[arg(long, group = "mode")]
    count: bool,
    /// Only check that the input is in the language
    #[arg(long, group = "mode")]
    quiet: bool,
    /// Report every syntax error with a repair, and still print a tree
    #[arg(long, group = "mode")]
    recover: bool,
    /// Parse only the longest start of the input that is in the language
    #[arg(long, conflicts_with = "recover")]
    prefix: bool,
    /// Also print what was skipped, such as spaces and comments
    #[arg(long)]
    trivia: bool,
    /// Also print, on standard error, where the parse left the LR stack and what that cost
    #[arg(long)]
    profile: bool,
    #[command(flatten)]
    limits: LimitArguments,
}

/// What the flags ask the command to do with each input.
#[derive(Clone, Copy)]
enum Mode {
    OneTree,
    Parts,
    AllTrees { limit: usize },
    Count,
    Check,
    Recovery,
}

impl Arguments {
    fn kept_rules(&self) -> Vec<&str> {
        self.keep.iter().map(|name| name.trim()).collect()
    }

    fn mode(&self) -> Mode {
        match self {
            Self { all: true, limit, .. } => Mode::AllTrees { limit: limit.unwrap_or(usize::MAX) },
            Self { count: true, .. } => Mode::Count,
            Self { quiet: true, .. } => Mode::Check,
            Self { recover: true, .. } => Mode::Recovery,
            Self { keep, .. } if !keep.is_empty() => Mode::Parts,
            _ => Mode::OneTree,
        }
    }
}

pub fn run(arguments: &Arguments, console: &mut Console) -> Result<(), Failure> {
    let (compiled, grammar) = arguments.grammar.compile_for_text(console)?;
    let parser = Parser::new(compiled).with_limits(arguments.limits.limits());
    let parser = if arguments.trivia { parser.with_trivia() } else { parser };
    let unknown = parser.runtime().find_rules(&arguments.kept_rules());
    unknown.map_err(|rule| Failure::plain(Status::BadRequest, &rule.to_string()))?;
    let mut printer = TreePrinter::new(arguments.format, parser.tables());
    let mut profile = arguments.profile.then(|| Profile::new(grammar.stack_exits(&parser)));
    for source in InputSource::all(arguments.text.as_deref(), &arguments.files) {
        let out = &mut console.out;
        match source.read(Encoding::of(&grammar)).and_then(|input| {
            parse(&parser, &input, arguments, &mut printer, profile.as_mut(), out)
        }) {
            Ok(()) => {}
            Err(failure @ Failure::Message(..)) => console.report(failure),
            Err(failure @ Failure::Output(_)) => return Err(failure),
        }
    }
    if let Some(profile) = profile.filter(Profile::has_inputs) {
        console.say(&profile.to_string());
    }
    Ok(())
}

fn parse(
    parser: &Parser,
    input: &Input,
    arguments: &Arguments,
    printer: &mut TreePrinter,
    profile: Option<&mut Profile<'_>>,
    out: &mut impl Write,
) -> Result<(), Failure> {
    let failed = |error| input.failure(&error);
    let format = arguments.format;
    let heading = (arguments.files.len() > 1).then_some(input.name.as_str());
    // After a prefix, the parser must remember what followed it, which only the runtime's can.
    let (parser, text) = match arguments.prefix {
        true => parser.runtime().for_prefix(input.content()).map_err(failed)?,
        false => (parser.runtime(), input.content()),
    };
    if let Some(profile) = profile {
        profile.add(parser, &input.name, text);
    }
    match arguments.mode() {
        Mode::OneTree => {
            let tree = parser.tree(text).map_err(failed)?;
            format.write_heading(heading, out)?;
            printer.write(&tree, 0, out)?;
        }
        Mode::Parts => {
            let tree = parser.parts(text, &arguments.kept_rules()).map_err(failed)?;
            format.write_heading(heading, out)?;
            printer.write(&tree, 0, out)?;
        }
        Mode::AllTrees { limit } => {
            let forest = parser.forest(text).map_err(failed)?;
            format.write_heading(heading, out)?;
            for (index, reading) in forest.readings().take(limit).enumerate() {
                printer.write(&reading.try_tree().map_err(failed)?, index, out)?;
            }
        }
        Mode::Count => {
            let forest = parser.forest(text).map_err(failed)?;
            writeln!(out, "{}", forest.try_count().map_err(failed)?)?;
        }
        Mode::Check => parser.check(text).map_err(failed)?,
        Mode::Recovery => {
            let recovered = parser.recover(text).map_err(failed)?;
            format.write_heading(heading, out)?;
            printer.write(&recovered.value, 0, out)?;
            if !recovered.errors.is_empty() {
                return Err(input.repairs(&recovered.errors));
            }
        }
    }
    Ok(())
}
