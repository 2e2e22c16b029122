//! The actions of the LR stack, and their form in the tables.

use marpa_runtime::__private::{LrStateId, PackedAction, RuleId};

/// What the LR stack does in one state before one class of token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Shift(LrStateId),
    Reduce(RuleId),
    /// A reduction before a token that may hide a shorter one.
    ReduceIfShifted(RuleId),
    Accept,
    /// The state has a conflict on this token, so the chart must take over.
    Chart,
    Reject,
}

impl Action {
    pub fn pack(self) -> PackedAction {
        match self {
            Self::Shift(state) => PackedAction(state.0),
            Self::Reduce(rule) => PackedAction(PackedAction::REDUCE | rule.0 as u16),
            Self::ReduceIfShifted(rule) => {
                PackedAction(PackedAction::REDUCE_IF_SHIFTED | rule.0 as u16)
            }
            Self::Accept => PackedAction::ACCEPT,
            Self::Chart => PackedAction::CHART,
            Self::Reject => PackedAction::REJECT,
        }
    }
}
