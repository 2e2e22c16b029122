//! `marpa show` prints the tables of a grammar, or the inner steps of a parse.

mod bocage;
mod chart;
mod dot;
mod links;
mod names;
mod or_nodes;
mod qdfa;
mod values;

use std::io::Write;
use std::path::PathBuf;

use marpa_runtime::__private::Parser;
use marpa_runtime::inspect;
use marpa_runtime::{Count, Forest};

use crate::console::Console;
use crate::failure::Failure;
use crate::grammar::GrammarArguments;
use crate::input::{Encoding, Input, InputSource};
use crate::limits::LimitArguments;
use names::Names;

pub const EXAMPLES: &str = "\
Examples:
  marpa show rules calc.marpa
  marpa show qdfa calc.marpa --format dot | dot -Tsvg > qdfa.svg
  marpa show chart calc.marpa --text '2+2'
  marpa show bocage calc.marpa sum.txt --format dot | dot -Tpng > bocage.png";

#[derive(clap::Subcommand)]
pub enum View {
    /// The symbols, and which of them can be empty
    Symbols(GrammarArguments),
    /// The rules as written, and as the parser uses them
    Rules(GrammarArguments),
    /// The states of the automaton, their dotted rules and their transitions
    Qdfa {
        #[command(flatten)]
        grammar: GrammarArguments,
        /// How to print it
        #[arg(long, value_enum, default_value_t = Format::Text)]
        format: Format,
    },
    /// The Earley sets of an input, even of one that is rejected
    Chart(ParseArguments),
    /// Every parse of an input, as or-nodes and and-nodes
    Bocage(ParseArguments),
    /// Each step of the evaluation stack for an input
    Values(ParseArguments),
}

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Format {
    /// Plain text
    Text,
    /// A graph for Graphviz
    Dot,
}

#[derive(clap::Args)]
pub struct ParseArguments {
    #[command(flatten)]
    grammar: GrammarArguments,
    /// The file to parse [default: standard input]
    file: Option<PathBuf>,
    /// Parse this text instead
    #[arg(long, conflicts_with = "file", allow_hyphen_values = true)]
    text: Option<String>,
    /// How to print it
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    #[command(flatten)]
    limits: LimitArguments,
}

/// One input, with the parser, the names and the format that its views need.
struct ParseContext<'a> {
    parser: Parser<'a>,
    input: &'a Input,
    names: Names<'a>,
    format: Format,
}

pub fn run(view: &View, console: &mut Console) -> Result<(), Failure> {
    match view {
        View::Symbols(grammar) => write!(console.out, "{}", grammar.compile()?.show_symbols())?,
        View::Rules(grammar) => write!(console.out, "{}", grammar.compile()?.show_rules())?,
        View::Qdfa { grammar, format } => match format {
            Format::Text => qdfa::write_text(&grammar.compile()?, &mut console.out)?,
            Format::Dot => qdfa::write_dot(&grammar.compile()?, &mut console.out)?,
        },
        View::Chart(arguments) => show_parse(arguments, console, show_chart)?,
        View::Bocage(arguments) => show_parse(arguments, console, show_bocage)?,
        View::Values(arguments) => show_parse(arguments, console, show_values)?,
    }
    Ok(())
}

fn show_parse(
    arguments: &ParseArguments,
    console: &mut Console,
    show: fn(&ParseContext<'_>, &mut Console) -> Result<(), Failure>,
) -> Result<(), Failure> {
    let (compiled, grammar) = arguments.grammar.compile_for_text(console)?;
    let encoding = Encoding::of(&grammar);
    let tables = compiled.tables();
    // The views number positions by Earley set, and only the chart builds those.
    let parser = Parser::new(&tables, 0).with_limits(arguments.limits.limits()).chart_only();
    for source in InputSource::all(arguments.text.as_deref(), arguments.file.as_slice()) {
        let input = source.read(encoding)?;
        let names = Names { compiled: &compiled, tables: &tables, text: input.content() };
        show(&ParseContext { parser, input: &input, names, format: arguments.format }, console)?;
    }
    Ok(())
}

impl ParseContext<'_> {
    fn forest(&self) -> Result<Forest<'_>, Failure> {
        self.parser.forest(self.input.content()).map_err(|error| self.input.failure(&error))
    }

    fn count(&self, forest: &Forest<'_>) -> Result<Count, Failure> {
        forest.try_count().map_err(|error| self.input.failure(&error))
    }
}

fn show_chart(context: &ParseContext<'_>, console: &mut Console) -> Result<(), Failure> {
    let sets = inspect::full_chart(context.parser, context.input.content())?;
    match context.format {
        Format::Text => chart::write_text(&sets, context.names, &mut console.out)?,
        Format::Dot => chart::write_dot(&sets, context.names, &mut console.out)?,
    }
    context.parser.check(context.input.content()).map_err(|error| context.input.failure(&error))
}

fn show_bocage(context: &ParseContext<'_>, console: &mut Console) -> Result<(), Failure> {
    let forest = context.forest()?;
    match context.format {
        Format::Text => {
            bocage::write_text(&forest, &context.count(&forest)?, context.names, &mut console.out)?
        }
        Format::Dot => bocage::write_dot(&forest, context.names, &mut console.out)?,
    }
    Ok(())
}

fn show_values(context: &ParseContext<'_>, console: &mut Console) -> Result<(), Failure> {
    let forest = context.forest()?;
    let count = context.count(&forest)?;
    if count != 1 {
        console.say(&format!(
            "note: the number of parses is {count}; these are the steps of the first"
        ));
    }
    let steps = values::steps(&forest, context.names.tables)?;
    match context.format {
        Format::Text => values::write_text(&steps, context.names, &mut console.out)?,
        Format::Dot => values::write_dot(&steps, context.names, &mut console.out)?,
    }
    Ok(())
}
