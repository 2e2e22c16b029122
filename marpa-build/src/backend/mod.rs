//! From a checked grammar to tables, and to Rust.
//!
//! The passes, in order:
//!
//! 1. `bnf` leaves plain rules: no groups, repetitions or precedence.
//! 2. `chaf` leaves rules that are never empty, all reachable and all productive.
//! 3. `lexer` builds the DFA, and finds which tokens tie or hide one another.
//! 4. `automata` builds the QDFA and, unless the chart must run alone, the LALR automaton.
//! 5. `tables` packs them for the runtime.
//! 6. For Rust only, `types` infers the types of the values and `emit` writes the code.

pub mod analysis;
mod automata;
mod bits;
mod bnf;
mod chaf;
mod emit;
mod graph;
mod lexer;
mod limits;
mod random;
mod show;
mod sparse;
mod tables;
#[cfg(test)]
mod tests;
mod types;
mod writer;
mod written;

use marpa_runtime::__private::{self as runtime, Shape, Tables};

pub use emit::emit;

use crate::checked::{Grammar, LexerMode, RuleId};
use crate::diagnostic::Diagnostic;
use crate::ids::runtime_ids;
use automata::{Lalr, Qdfa};
use bnf::Bnf;
use chaf::{Chaf, Facts};
use lexer::Lexer;
use writer::Writer;

runtime_ids!(
    runtime::SymbolId,
    runtime::RuleId,
    runtime::DottedId,
    runtime::StateId,
    runtime::LrStateId,
    runtime::ClassId,
    runtime::PatternId
);

/// A grammar's tables, and the forms that they were made from.
pub struct Compiled {
    chaf: Chaf,
    lexer: Lexer,
    qdfa: Qdfa,
    shape: Shape,
    bytes: Vec<u8>,
    lengths: Vec<usize>,
    names: String,
}

/// Compiles for use without Rust: actions are ignored.
pub fn compile(grammar: &Grammar, entries: &[RuleId]) -> Result<Compiled, Diagnostic> {
    Compiled::new(grammar, bnf::lower(grammar, entries, false)?)
}

impl Compiled {
    fn new(grammar: &Grammar, bnf: Bnf) -> Result<Self, Diagnostic> {
        let chaf = Chaf::new(grammar, bnf)?;
        let facts = Facts::new(&chaf);
        let lexer = Lexer::new(grammar, &chaf.bnf)?;
        let qdfa = Qdfa::new(&chaf)?;
        let overlaps = grammar.lexer != LexerMode::Longest;
        let lalr = if facts.has_cycles() { None } else { Lalr::new(&chaf, &qdfa) };

        let mut writer = Writer::default();
        tables::write_symbols(grammar, &chaf, &facts, &mut writer)?;
        tables::write_rules(&chaf, &mut writer);
        tables::write_qdfa(&chaf, &facts, &qdfa, &mut writer);
        tables::write_lookaheads(&chaf, &qdfa, &lexer, &mut writer);
        lexer.write(&chaf.bnf, overlaps, &mut writer);
        let has_stack =
            lalr.is_some_and(|lalr| automata::write_lr_tables(&chaf, &lalr, &lexer, &mut writer));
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
            has_cycles: facts.has_cycles(),
            has_stack,
            has_characters: grammar.rules.values().any(|rule| rule.is_unbroken),
        };
        let (bytes, lengths) = writer.sections.pack();
        Ok(Self { chaf, lexer, qdfa, shape, bytes, lengths, names: writer.names })
    }

    /// The tables for the runtime, without any `#[extend]` function.
    pub fn tables(&self) -> Tables<'_> {
        Tables::new(self.shape, &self.bytes, &self.lengths, &self.names, &[])
    }
}
