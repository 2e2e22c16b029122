//! The `marpa` command: parse with any context-free grammar, with no Rust build.
//!
//! ```text
//! marpa parse calc.marpa --text '2 + 2 * 3'    # Print the tree of a text.
//! marpa parse json.abnf --quiet *.json         # Check files against an RFC's grammar.
//! marpa check calc.marpa                       # Look for ambiguity.
//! marpa generate calc.marpa --count 100        # Print random sentences.
//! marpa diagram calc.marpa -o calc.html        # Draw railroad diagrams.
//! marpa show chart calc.marpa --text '2+2'     # Print the Earley sets.
//! marpa abnf rfc3986.txt --start URI           # Take the rules out of an RFC.
//! marpa compile calc.marpa > calc.rs           # Print the generated Rust.
//! ```
//!
//! `marpa --help` lists the exit codes, and `marpa COMMAND --help` lists a command's flags.

// Each command is a module with its arguments and a `run` function. To add one, write that module,
// and give it a variant of `Command` and an arm in `main`.
//
// Imports run one way. The commands use `grammar`, `input`, `limits` and `tree_format`, which use
// `console`, `failure` and `terminal`. No command imports another.

mod abnf;
mod check;
mod compile;
mod console;
mod diagram;
mod diagram_page;
mod failure;
mod generate;
mod grammar;
mod input;
mod limits;
mod lsp;
mod output;
mod parse;
mod playground;
mod profile;
mod show;
mod terminal;
mod tree_format;

use std::io::Write;
use std::process::ExitCode;

use clap::{Parser, Subcommand};

use console::Console;

const AFTER_HELP: &str = "\
Examples:
  marpa parse calc.marpa --text '2 + 2 * 3'       Print the tree of a text
  marpa parse json.abnf --quiet *.json            Check many files
  marpa parse english.marpa story.txt --count     Count the parses
  marpa check calc.marpa                          Look for ambiguity
  marpa show chart calc.marpa --text '2+2'        Print the Earley sets
  marpa abnf rfc3986.txt --start URI              Take the rules out of an RFC
  marpa compile calc.marpa > calc.rs              Print the generated Rust

Exit codes:
  0  done
  1  the input is not in the language
  2  a bad grammar, file or command line
  3  ambiguous
  4  a limit was passed";

/// Parse with any context-free grammar, from a .marpa or .abnf file or the text of an RFC
#[derive(Parser)]
#[command(name = "marpa", version, after_help = AFTER_HELP)]
struct CommandLine {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Parse files, a text or standard input, and print the trees
    Parse(parse::Arguments),
    /// Prove a grammar unambiguous, or find an input with two readings
    Check(check::Arguments),
    /// Print random sentences of a grammar
    Generate(generate::Arguments),
    /// Draw a grammar as railroad diagrams, on one HTML page
    Diagram(diagram::Arguments),
    /// Print the inside of a grammar or of a parse
    #[command(subcommand, after_help = show::EXAMPLES)]
    Show(show::View),
    /// Print the rules of an RFC as one plain ABNF file
    Abnf(abnf::Arguments),
    /// Print the Rust that a grammar compiles to
    Compile(compile::Arguments),
    /// Run a language server for .marpa and .abnf files, on standard input and output
    Lsp(lsp::Arguments),
    /// Try a grammar in the browser, with answers as you type
    Playground(playground::Arguments),
}

fn main() -> ExitCode {
    let command = CommandLine::parse().command;
    let mut console = Console::new();
    let outcome = match command {
        Command::Parse(arguments) => parse::run(&arguments, &mut console),
        Command::Check(arguments) => check::run(&arguments, &mut console),
        Command::Generate(arguments) => generate::run(&arguments, &mut console),
        Command::Diagram(arguments) => diagram::run(&arguments),
        Command::Show(view) => show::run(&view, &mut console),
        Command::Abnf(arguments) => abnf::run(&arguments, &mut console),
        Command::Compile(arguments) => compile::run(&arguments, &mut console),
        Command::Lsp(arguments) => lsp::run(&arguments, &mut console),
        Command::Playground(arguments) => playground::run(arguments, &mut console),
    };
    if let Err(failure) = outcome.and_then(|()| Ok(console.out.flush()?)) {
        console.report(failure);
    }
    console.exit_code()
}
