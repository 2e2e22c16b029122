//! The grammar that a command works on.

use std::path::PathBuf;

use marpa_build::internal::{Compiled, Origins};
use marpa_build::{Grammar, Sentences};

use crate::console::Console;
use crate::failure::Failure;
use crate::input::Encoding;

#[derive(clap::Args)]
pub struct GrammarFiles {
    /// A .marpa or .abnf file, or the .txt of an RFC
    #[arg(value_name = "GRAMMAR")]
    pub grammar: PathBuf,
    /// Borrow the rules that the grammar lacks from this file; may be repeated
    #[arg(long, value_name = "FILE")]
    with: Vec<PathBuf>,
    /// Replace or add the ABNF rules that this file defines; may be repeated
    #[arg(long, value_name = "FILE")]
    patch: Vec<PathBuf>,
    /// Read the input as bytes and not as text, as `#![input(bytes)]` does
    #[arg(long)]
    bytes: bool,
}

impl GrammarFiles {
    pub fn read(&self) -> Result<Grammar, Failure> {
        self.read_from(Origins::default())
    }

    pub fn read_from(&self, origins: Origins<'_>) -> Result<Grammar, Failure> {
        Ok(Grammar::from_files(&self.grammar, &self.with, &self.patch, self.bytes, origins)?)
    }
}

#[derive(clap::Args)]
pub struct GrammarArguments {
    #[command(flatten)]
    files: GrammarFiles,
    /// The rule to start from [default: the first entry point]
    #[arg(long, value_name = "RULE")]
    start: Option<String>,
}

impl GrammarArguments {
    /// Compiles the grammar for display, so it may have parts that only Rust code can supply.
    pub fn compile(&self) -> Result<Compiled, Failure> {
        Ok(self.files.read()?.compile_with(self.start.as_deref(), 0)?)
    }

    pub fn sentences(&self, seed: u64) -> Result<(Sentences, Encoding), Failure> {
        let grammar = self.files.read()?;
        Ok((grammar.sentences(self.start.as_deref(), seed)?, Encoding::of(&grammar)))
    }

    /// Compiles the grammar for parsing, and prints its warnings. A grammar that needs Rust code
    /// to read its input is refused.
    pub fn compile_for_text(&self, console: &mut Console) -> Result<(Compiled, Encoding), Failure> {
        let grammar = self.files.read()?;
        grammar.check_without_rust()?.iter().for_each(|warning| console.warn(warning));
        // One run of the command builds the states that its input needs sooner than it would all others.
        Ok((grammar.compile_with(self.start.as_deref(), 0)?, Encoding::of(&grammar)))
    }
}
