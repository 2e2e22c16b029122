//! The LALR(1) automaton.

mod lookaheads;
mod states;

use marpa_runtime::__private::PackedAction;

pub use states::{Lalr, LrState};

use super::qdfa::Qdfa;
use crate::lower::chaf::Chaf;

impl Lalr {
    /// `None` past a limit.
    pub fn new(chaf: &Chaf, qdfa: &Qdfa) -> Option<Self> {
        if chaf.rules.len() > PackedAction::CAPACITY {
            return None;
        }
        let mut lalr = Self::without_lookaheads(chaf, qdfa)?;
        lookaheads::add(&mut lalr, chaf)?;
        Some(lalr)
    }
}
