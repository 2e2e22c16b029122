//! The LALR(1) automaton, which the parser's stack runs.
//!
//! `states` builds the LR(0) states, and `lookaheads` adds the tokens that may follow each
//! reduction. A conflict is no error: there the parser hands over to the chart.

mod lookaheads;
mod states;

use marpa_runtime::__private::PackedAction;

pub use states::{Lalr, LrState};

use super::qdfa::Qdfa;
use crate::lower::chaf::Chaf;

impl Lalr {
    /// Builds the automaton, or returns `None` if it would pass a limit.
    pub fn new(chaf: &Chaf, qdfa: &Qdfa) -> Option<Self> {
        if chaf.rules.len() > PackedAction::CAPACITY {
            return None;
        }
        let mut lalr = Self::without_lookaheads(chaf, qdfa)?;
        lookaheads::add(&mut lalr, chaf)?;
        Some(lalr)
    }
}
