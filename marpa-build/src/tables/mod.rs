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

/// A grammar's tables, and the forms that they were made from.
pub struct Compiled {
    pub(crate) chaf: Chaf,
    pub(crate) lexer: Lexer,
    pub(crate) qdfa: Qdfa,
    pub(crate) shape: Shape,
    pub(crate) bytes: Vec<u8>,
    pub(crate) lengths: Vec<usize>,
    pub(crate) names: String,
}

/// Compiles for use without Rust: actions are ignored.
pub fn compile(grammar: &Grammar, entries: &[RuleId]) -> Result<Compiled, Diagnostic> {
    Compiled::new(grammar, bnf::lower(grammar, entries, false)?)
}

impl Compiled {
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
