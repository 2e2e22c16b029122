//! The grammar that a command works on.

use std::path::PathBuf;

use marpa_build::internal::Compiled;
use marpa_build::{Grammar, Sentences};

use crate::console::Console;
use crate::failure::Failure;

#[derive(clap::Args)]
pub struct GrammarArguments {
    /// A .marpa or .abnf file
    #[arg(value_name = "GRAMMAR")]
    grammar: PathBuf,
    /// The rule to start from [default: the first entry point]
    #[arg(long, value_name = "RULE")]
    start: Option<String>,
}

impl GrammarArguments {
    /// Compiles the grammar for display, so it may have parts that only Rust code can supply.
    pub fn compile(&self) -> Result<Compiled, Failure> {
        Ok(Grammar::from_file(&self.grammar)?.compile_with(self.start.as_deref(), 0)?)
    }

    pub fn sentences(&self, seed: u64) -> Result<Sentences, Failure> {
        Ok(Grammar::from_file(&self.grammar)?.sentences(self.start.as_deref(), seed)?)
    }

    /// Compiles the grammar for parsing, and prints its warnings. A grammar that needs Rust code
    /// to read its input is refused.
    pub fn compile_for_text(&self, console: &mut Console) -> Result<Compiled, Failure> {
        let grammar = Grammar::from_file(&self.grammar)?;
        grammar.check_without_rust()?.iter().for_each(|warning| console.warn(warning));
        // One run of the command builds the states that its input needs sooner than it would all others.
        Ok(grammar.compile_with(self.start.as_deref(), 0)?)
    }
}
