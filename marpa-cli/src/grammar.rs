//! The grammar that a command works on.

use std::path::{Path, PathBuf};

use marpa_build::internal::{Compiled, Origins};
use marpa_build::{Error, Grammar, Sentences};

use crate::console::Console;
use crate::failure::Failure;
use crate::input::Encoding;

/// The message for a grammar whose sentences run out.
pub const NO_SENTENCE: &str =
    "found no sentence that lexes back: its tokens run together into others";

#[derive(clap::Args)]
pub struct GrammarFiles {
    /// A .marpa or .abnf file, or the .txt of an RFC
    #[arg(value_name = "GRAMMAR")]
    pub grammar: PathBuf,
    #[command(flatten)]
    options: ReadingOptions,
}

/// The flags that say how a grammar is read.
#[derive(clap::Args, Default, PartialEq)]
pub struct ReadingOptions {
    /// Borrow the rules that the grammar lacks from this file; may be repeated
    #[arg(long, value_name = "FILE")]
    with: Vec<PathBuf>,
    /// Replace or add the ABNF rules that this file defines; may be repeated
    #[arg(long, value_name = "FILE")]
    patch: Vec<PathBuf>,
    /// Read the input as bytes and not as text, as `#![input(bytes)]` does
    #[arg(long)]
    pub bytes: bool,
}

impl ReadingOptions {
    pub fn read(&self, grammar: &Path, origins: Origins<'_>) -> Result<Grammar, Error> {
        Grammar::from_files(grammar, &self.with, &self.patch, self.bytes, origins)
    }

    /// The files that the flags name.
    pub fn files(&self) -> impl Iterator<Item = &PathBuf> {
        self.with.iter().chain(&self.patch)
    }
}

impl GrammarFiles {
    pub fn read(&self) -> Result<Grammar, Failure> {
        Ok(self.options.read(&self.grammar, Origins::default())?)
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
    pub fn compile_for_text(&self, console: &mut Console) -> Result<(Compiled, Grammar), Failure> {
        let grammar = self.files.read()?;
        grammar.check_without_rust()?.iter().for_each(|warning| console.warn(warning));
        // One run of the command builds the states that its input needs sooner than it would all others.
        Ok((grammar.compile_with(self.start.as_deref(), 0)?, grammar))
    }
}
