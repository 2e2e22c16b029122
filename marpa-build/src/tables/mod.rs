//! Building the automata of a grammar, and packing them into the tables that `marpa-runtime` reads.
//!
//! The runtime defines the format, as `Sections`. Each module here fills some of its sections
//! through a `Writer`: `rules` those of the grammar itself, `qdfa` those of the chart, `lr` those
//! of the stack, `lexer` and `gaps` those of the lexer, and `positions` and `built_states` those of the
//! automaton over Earley sets. `messages` and `brackets` serve syntax errors. `machines` picks
//! the machines that get tables. The sections are then joined into one byte string.

mod action;
mod brackets;
mod built_states;
mod gaps;
mod lexer;
mod lr;
mod machines;
mod messages;
mod packed_lr;
mod positions;
mod qdfa;
mod remainders;
mod rules;
mod sparse;
mod unit_rules;
mod writer;

use marpa_runtime::__private::{Extensions, Pool, Shape, Tables};

use self::writer::Writer;
use crate::automata::lexer::Lexer;
use crate::automata::{Lalr, Positions, Qdfa};
use crate::limits;
use crate::lower::bnf::{self, Bnf};
use crate::lower::chaf::{Chaf, Recursion};
use crate::resolve::{Grammar, LexerMode, RuleId};
use crate::source::Diagnostic;

/// A grammar's tables, together with the rules and automata that they were made from.
pub struct Compiled {
    pub(crate) chaf: Chaf,
    pub(crate) lexer: Lexer,
    pub(crate) qdfa: Qdfa,
    /// The LR automaton, if the grammar gets direct code.
    pub(crate) lalr: Option<Lalr>,
    /// The counts and flags that the runtime needs beside the tables.
    pub(crate) shape: Shape,
    /// All the sections, one after another.
    pub(crate) bytes: Vec<u8>,
    /// The length of each section.
    pub(crate) lengths: Vec<usize>,
    /// The text that the names in the tables are ranges of.
    pub(crate) names: String,
    /// The states that parses with these tables have built.
    automata: Pool,
}

/// Compiles a grammar for parsing without generated code. Its actions are ignored.
pub fn compile(
    grammar: &Grammar,
    entries: &[RuleId],
    built_steps: u64,
) -> Result<Compiled, Diagnostic> {
    Compiled::new(grammar, bnf::lower(grammar, entries, false)?, built_steps)
}

impl Compiled {
    /// Runs every pass from the CHAF rewrite to the packing of the tables.
    /// It spends about `built_steps` on states of the automaton, if a verdict starts on that.
    pub(crate) fn new(grammar: &Grammar, bnf: Bnf, built_steps: u64) -> Result<Self, Diagnostic> {
        Self::with_dense_cells(grammar, bnf, built_steps, limits::DENSE_CELLS)
    }

    /// The same, with LR tables that are packed if they have more than `dense_cells` cells.
    pub(crate) fn with_dense_cells(
        grammar: &Grammar,
        bnf: Bnf,
        built_steps: u64,
        dense_cells: usize,
    ) -> Result<Self, Diagnostic> {
        let chaf = Chaf::new(grammar, bnf)?;
        let recursion = Recursion::new(&chaf);
        let lexer = Lexer::new(grammar, &chaf)?;
        let qdfa = Qdfa::new(&chaf)?;
        let overlaps = grammar.lexer != LexerMode::Longest;
        let lalr = if recursion.has_rule_in_itself { None } else { Lalr::new(&chaf, &qdfa) };

        let mut writer = Writer::default();
        rules::write_symbols(grammar, &chaf, &recursion, &mut writer)?;
        rules::write_named_rules(grammar, &mut writer);
        rules::write_rules(grammar, &chaf, &mut writer);
        messages::write_messages(grammar, &chaf, &mut writer);
        qdfa::write_qdfa(&chaf, &recursion, &qdfa, &mut writer);
        qdfa::write_lookaheads(&chaf, &qdfa, &lexer, &mut writer);
        let (has_conditions, has_indentation) =
            (chaf.bnf.gaps.has_conditions, grammar.indentation.is_some());
        let has_gaps = chaf.bnf.gaps.differ(grammar);
        lexer.write(&chaf.bnf, overlaps || has_indentation, &mut writer);
        if has_gaps {
            gaps::write_gaps(grammar, &chaf.bnf, &lexer, &mut writer);
        }
        let lr_tables = (lalr.as_ref())
            .and_then(|lalr| lr::write_lr_tables(&chaf, lalr, &lexer, dense_cells, &mut writer));
        let machines = machines::pick(grammar, &chaf, &recursion, &lexer, lr_tables);
        let lalr = lalr.filter(|_| machines.has_direct_code);
        let productions = &chaf.bnf.productions;
        let shape = Shape {
            tokens: chaf.bnf.token_count() as u32,
            patterns: lexer.pattern_count as u32,
            classes: lexer.classes.len() as u32,
            reads_bytes: grammar.reads_bytes,
            overlaps,
            takes_every_length: grammar.lexer == LexerMode::All,
            takes_first: grammar.takes_first,
            has_weights: productions.values().any(|it| it.log_weight != 0.0),
            has_ranks: productions.values().any(|it| it.rank != 0),
            has_guards: productions.values().any(|it| it.guard.is_some()),
            has_cycles: recursion.has_cycles(),
            has_characters: grammar.rules.values().any(|rule| rule.is_abnf),
            has_gaps,
            has_conditions,
            has_indentation,
            has_modes: lexer.modes.len() > 0,
            machines,
        };
        if machines.has_automaton || machines.has_shortcuts {
            qdfa::write_first_tokens(&chaf, &mut writer);
        }
        if machines.has_automaton {
            positions::write_positions(&chaf, &Positions::new(&chaf), &mut writer);
            positions::write_columns(&lexer, shape, &mut writer.sections);
        }
        let (sections, automata) = (&mut writer.sections, Pool::new());
        if machines.starts_on_automaton && built_steps > 0 {
            let (bytes, lengths) = sections.pack();
            let tables = Tables::new(shape, &bytes, &lengths, "", Extensions::NONE, &automata);
            let built = built_states::build_states(&tables, built_steps);
            sections
                .entries
                .iter_mut()
                .zip(built.starts)
                .for_each(|(entry, row)| entry.built_row = row);
            sections.built_cells = built.cells;
        }
        let (bytes, lengths) = sections.pack();
        Ok(Self { chaf, lexer, qdfa, lalr, shape, bytes, lengths, names: writer.names, automata })
    }

    /// The tables for the runtime, without any `#[extend]` function.
    pub fn tables(&self) -> Tables<'_> {
        self.tables_with(&self.automata)
    }

    /// The same, with another pool for what parses work out. It is for tests.
    pub fn tables_with<'t>(&'t self, pool: &'t Pool) -> Tables<'t> {
        Tables::new(self.shape, &self.bytes, &self.lengths, &self.names, Extensions::NONE, pool)
    }
}
