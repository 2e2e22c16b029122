//! Building the automata of a grammar, and packing them into the tables that `marpa-runtime` reads.
//!
//! The runtime defines the format, as `Sections`. Each module here fills some of its sections
//! through a `Writer`: `rules` those of the grammar itself, `qdfa` those of the chart, `lr` those
//! of the stack, and `lexer` those of the DFA. They are then joined into one byte string.

mod lexer;
mod lr;
mod qdfa;
mod rules;
mod sparse;
mod unit_rules;
mod writer;

use marpa_runtime::__private::{Shape, Tables};

use self::writer::Writer;
use crate::automata::lexer::Lexer;
use crate::automata::{Lalr, Qdfa};
use crate::lower::bnf::{self, Bnf};
use crate::lower::chaf::{Chaf, Recursion};
use crate::resolve::{Grammar, LexerMode, RuleId};
use crate::source::Diagnostic;

/// A grammar's tables, together with the rules and automata that they were made from.
pub struct Compiled {
    pub(crate) chaf: Chaf,
    pub(crate) lexer: Lexer,
    pub(crate) qdfa: Qdfa,
    /// The counts and flags that the runtime needs beside the tables.
    pub(crate) shape: Shape,
    /// All the sections, one after another.
    pub(crate) bytes: Vec<u8>,
    /// The length of each section.
    pub(crate) lengths: Vec<usize>,
    /// The text that the names in the tables are ranges of.
    pub(crate) names: String,
}

/// Compiles a grammar for parsing without generated code. Its actions are ignored.
pub fn compile(grammar: &Grammar, entries: &[RuleId]) -> Result<Compiled, Diagnostic> {
    Compiled::new(grammar, bnf::lower(grammar, entries, false)?)
}

impl Compiled {
    /// Runs every pass from the CHAF rewrite to the packing of the tables.
    pub(crate) fn new(grammar: &Grammar, bnf: Bnf) -> Result<Self, Diagnostic> {
        let chaf = Chaf::new(grammar, bnf)?;
        let recursion = Recursion::new(&chaf);
        let lexer = Lexer::new(grammar, &chaf.bnf)?;
        let qdfa = Qdfa::new(&chaf)?;
        let overlaps = grammar.lexer != LexerMode::Longest;
        let lalr = if recursion.has_cycles() { None } else { Lalr::new(&chaf, &qdfa) };

        let mut writer = Writer::default();
        rules::write_symbols(grammar, &chaf, &recursion, &mut writer)?;
        rules::write_rules(&chaf, &mut writer);
        qdfa::write_qdfa(&chaf, &recursion, &qdfa, &mut writer);
        qdfa::write_lookaheads(&chaf, &qdfa, &lexer, &mut writer);
        lexer.write(&chaf.bnf, overlaps, &mut writer);
        let has_stack =
            lalr.is_some_and(|lalr| lr::write_lr_tables(&chaf, &lalr, &lexer, &mut writer));
        let productions = &chaf.bnf.productions;
        let shape = Shape {
            tokens: chaf.bnf.token_count() as u32,
            patterns: lexer.pattern_count as u32,
            classes: lexer.classes.len() as u32,
            overlaps,
            takes_every_length: grammar.lexer == LexerMode::All,
            takes_first: grammar.takes_first,
            has_weights: productions.values().any(|it| it.log_weight != 0.0),
            has_ranks: productions.values().any(|it| it.rank != 0),
            has_cycles: recursion.has_cycles(),
            has_stack,
            has_characters: grammar.rules.values().any(|rule| rule.is_abnf),
        };
        let (bytes, lengths) = writer.sections.pack();
        Ok(Self { chaf, lexer, qdfa, shape, bytes, lengths, names: writer.names })
    }

    /// The tables for the runtime, without any `#[extend]` function.
    pub fn tables(&self) -> Tables<'_> {
        Tables::new(self.shape, &self.bytes, &self.lengths, &self.names, &[])
    }
}
