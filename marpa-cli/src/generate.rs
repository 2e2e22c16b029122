//! `marpa generate` prints random sentences of a grammar.

use std::io::Write;

use marpa_build::Sentences;
use marpa_runtime::__private::Quoted;

use crate::console::Console;
use crate::failure::{Failure, Status};
use crate::grammar::{GrammarArguments, NO_SENTENCE};
use crate::input::Encoding;

const EXAMPLES: &str = "\
Examples:
  marpa generate calc.marpa
  marpa generate uri.abnf --start host --count 1000 --seed 7 --format json";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    #[command(flatten)]
    grammar: GrammarArguments,
    /// How many sentences to print
    #[arg(long, value_name = "N", default_value_t = 10)]
    count: usize,
    /// The same seed gives the same sentences
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,
    /// The most tokens in a sentence, unless an alternative needs more
    #[arg(long, value_name = "N", default_value_t = Sentences::MAX_TOKENS)]
    max_tokens: u32,
    /// How to print a sentence
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// As it is, with a newline after it
    Text,
    /// One JSON string a line
    Json,
}

pub fn run(arguments: &Arguments, console: &mut Console) -> Result<(), Failure> {
    let (sentences, encoding) = arguments.grammar.sentences(arguments.seed)?;
    let mut sentences = sentences.max_tokens(arguments.max_tokens);
    for _ in 0..arguments.count {
        let sentence =
            sentences.next().ok_or_else(|| Failure::plain(Status::BadRequest, NO_SENTENCE))?;
        match arguments.format {
            Format::Text if encoding == Encoding::Bytes => {
                let bytes = sentence.chars().map(|byte| byte as u8).chain([b'\n']);
                console.out.write_all(&Vec::from_iter(bytes))?;
            }
            Format::Text => writeln!(console.out, "{sentence}")?,
            Format::Json => writeln!(console.out, "{}", Quoted(&sentence))?,
        }
    }
    Ok(())
}
