//! Bounds on what a grammar may ask of the back end.

use crate::diagnostic::{Diagnostic, Place};

/// Symbols on the right-hand sides of all rules, with repetitions and empty cases written out.
pub const RULE_SYMBOLS: usize = 2_000_000;
/// The most turns that counted repetitions inside one another can take, multiplied together.
pub const NESTED_TURNS: u64 = 10_000_000;
/// Steps spent on how rules match nothing, and nodes in the trees of those that do.
pub const EMPTY_STEPS: usize = 2_000_000;
/// Dotted rules in all the states of the QDFA, or of the LR automaton.
pub const AUTOMATON_ITEMS: usize = 20_000_000;
/// States of the QDFA.
pub const QDFA_STATES: usize = 200_000;
/// Cells in the table of LR actions. Past this, or any other LR limit, the chart runs alone.
pub const LR_CELLS: usize = 8_000_000;
/// Steps spent on LALR lookaheads.
pub const LALR_STEPS: usize = 10_000_000;
/// Cells kept, and cells tried, for skipping unit reductions. Further ones are not skipped.
pub const UNIT_SKIP_CELLS: usize = 1 << 17;
pub const UNIT_SKIP_STEPS: usize = 2_000_000;
/// Bytes for building the automaton of one pattern.
pub const PATTERN_BYTES: usize = 8 << 20;
/// States of the lexer's DFA.
pub const LEXER_STATES: usize = 100_000;
/// Patterns that are still alive, summed over those states.
pub const LEXER_THREADS: usize = 10 * LEXER_STATES;
/// Levels of `Option`, `Vec` and tuples in a value's type, and its parts in all.
pub const TYPE_DEPTH: usize = 64;
pub const TYPE_PARTS: usize = 10_000;

/// What is left of one limit.
pub struct Allowance {
    left: usize,
    limit: usize,
    what: &'static str,
}

impl Allowance {
    pub fn new(limit: usize, what: &'static str) -> Self {
        Self { left: limit, limit, what }
    }

    pub fn spend(&mut self, amount: usize, place: Place) -> Result<(), Diagnostic> {
        self.left = self.left.checked_sub(amount).ok_or_else(|| {
            let message = format!("the grammar passes the limit of {} {}", self.limit, self.what);
            Diagnostic::limit(place, message).help("simplify this part, or split the grammar")
        })?;
        Ok(())
    }
}
