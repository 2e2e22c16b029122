//! How the LR loop hands a parse to a grammar's direct code, and gets it back.

use crate::tables::{ClassId, LrStateId};
use crate::util::Offset;

/// Where the stack stands.
#[derive(Clone, Copy)]
pub(crate) struct DirectRun {
    /// The state and the depth from before any reductions for the next token.
    pub state: LrStateId,
    pub depth_at_token: usize,
    pub depth: usize,
    /// The end of the last token.
    pub end: Offset,
    pub next: ClassId,
    /// How many tokens have been shifted.
    pub tokens: u64,
}

/// Where direct code has stopped.
#[derive(Clone, Copy)]
pub enum Stop {
    /// The tables must read the next token.
    BeforeToken,
    /// It has reduced to the symbol with this column of the gotos, and cannot shift the next token.
    AfterReduction(u32),
}
