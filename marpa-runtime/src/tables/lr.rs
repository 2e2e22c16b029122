//! The tables of the LR stack, which come in two forms.
//!
//! The *dense* form has a cell for each state and class of token, so a lookup is one load. For
//! PostgreSQL that would be 17 MB, so a large grammar gets the *packed* form. There a state lists its
//! few distinct actions, each with a set of classes, and only those targets that are not the usual
//! one of their symbol. Such a lookup is a search, whose result the engine remembers.

use super::record::{List, ids, records};
use super::{ClassId, RuleId, SkipSetId, StateId, SymbolId, Tables};
use crate::util::Bits;

ids! {
    /// A state of the LALR automaton.
    LrStateId(u16);
    /// What a state does before a class of token: a tag in the top two bits, and a state or a rule.
    PackedAction(u16);
    /// A row of LR cells. A state's row has its number, and the later rows skip unit reductions.
    LrRowId(u16);
}

records! {
    LrState {
        /// The kernel items of the Earley set that the state stands for.
        items: List<LrItem>,
        /// A bit for each token with an action.
        wanted: List<u32>,
        /// What may be skipped before them, or [`SkipSetId::SEVERAL`].
        skips: SkipSetId,
    }

    /// Where the stack stands before one class of token, and what it does there.
    LrCell {
        state: LrStateId,
        action: PackedAction,
    }

    /// An Earley item of an LR state. Its origin is relative, since the state can be at any depth.
    LrItem {
        state: StateId,
        /// How many stack entries lie between the item and its origin.
        depth: u32,
    }

    Reduction {
        length: u32,
        /// Where the column of the rule's left-hand side starts among the gotos.
        column: u32,
    }

    /// A state in the packed form.
    PackedState {
        actions: List<ActionGroup>,
        /// The shifts and the gotos that do not lead to the usual target, each by rising column.
        shifts: List<Target>,
        gotos: List<Target>,
    }

    /// One action of a state, or all its shifts.
    ActionGroup {
        action: PackedAction,
        /// A bit for each class of token.
        classes: List<u32>,
    }

    Target {
        /// The class of a shift, or the column of a goto. Those come after the classes.
        column: u32,
        state: LrStateId,
    }
}

impl From<LrStateId> for LrRowId {
    #[inline(always)]
    fn from(state: LrStateId) -> Self {
        Self(state.0)
    }
}

impl PackedAction {
    /// The number of states, and of rules, that fit beside the tag.
    pub const CAPACITY: usize = 0x4000;
    /// The tags of the two kinds of reduction. A shift has none.
    pub const REDUCE: u16 = 0x4000;
    pub const REDUCE_IF_SHIFTED: u16 = 0x8000;
    pub const ACCEPT: Self = Self(0xC000);
    pub const CHART: Self = Self(0xC001);
    pub const REJECT: Self = Self(0xC002);

    #[inline(always)]
    pub fn shift(self) -> Option<LrStateId> {
        if self.0 < Self::REDUCE { Some(LrStateId(self.0)) } else { None }
    }

    /// The rule of either kind of reduction.
    #[inline(always)]
    pub fn reduction(self) -> Option<RuleId> {
        let is_reduction = self.0 >= Self::REDUCE && self < Self::ACCEPT;
        if is_reduction { Some(RuleId((self.0 % Self::REDUCE) as u32)) } else { None }
    }

    /// Whether it is a shift or a reduction that needs no further test of the token.
    #[inline(always)]
    pub fn is_plain(self) -> bool {
        self.0 < Self::REDUCE_IF_SHIFTED
    }

    #[inline(always)]
    pub(crate) fn is_accept(self) -> bool {
        self == Self::ACCEPT
    }

    #[inline(always)]
    pub fn is_conflict(self) -> bool {
        self == Self::CHART
    }

    #[inline(always)]
    pub(crate) fn is_reject(self) -> bool {
        self == Self::REJECT
    }
}

impl Tables<'_> {
    #[inline(always)]
    pub fn dense_cell(&self, row: LrRowId, class: ClassId) -> LrCell {
        self.lr_cells.get(row.0 as usize * self.shape.classes as usize + class.0 as usize)
    }

    /// The cell after the symbol of `column`, and after the unit reductions without effect that
    /// `class` then causes. The unknown class causes none.
    #[inline(always)]
    pub fn dense_goto(&self, below: LrStateId, column: u32, class: ClassId) -> LrCell {
        self.dense_cell(self.gotos.get(column as usize + below.0 as usize), class)
    }

    /// What `state` does before `class`, from either form.
    pub fn action(&self, state: LrStateId, class: ClassId) -> PackedAction {
        if self.shape.machines.is_dense {
            return self.dense_cell(state.into(), class).action;
        }
        let PackedState { actions, shifts, .. } = self.packed_states.get(state);
        match self.list(actions).iter().find(|it| self.list(it.classes).has(class.into())) {
            None => PackedAction::REJECT,
            Some(group) if group.action.shift().is_none() => group.action,
            Some(_) => PackedAction(self.target(shifts, class.0).0),
        }
    }

    /// The state after the symbol of `column`, from either form.
    pub fn goto(&self, below: LrStateId, column: u32) -> LrStateId {
        match self.shape.machines.is_dense {
            true => self.dense_goto(below, column, self.shape.unknown_class()).state,
            false => self.target(self.packed_states.get(below).gotos, column),
        }
    }

    fn target(&self, unusual: List<Target>, column: u32) -> LrStateId {
        let unusual = self.list(unusual);
        let own = unusual.iter().nth(unusual.partition_point(|it| it.column < column));
        own.filter(|it| it.column == column)
            .map_or_else(|| self.usual_targets.get(column as usize), |it| it.state)
    }

    /// The symbol that leads to `state`, which is not a start state.
    pub(crate) fn symbol_before(&self, state: LrStateId) -> SymbolId {
        let item = self.list(self.lr_states.get(state).items).get(0);
        self.state_details.get(item.state).symbol
    }

    /// The state after `symbol`. The gotos hold a token only where a conflict displaced its shift.
    pub(crate) fn state_after(&self, below: LrStateId, symbol: SymbolId) -> LrStateId {
        let shift = self.is_token(symbol).then(|| self.action(below, ClassId(symbol.0)).shift());
        shift.flatten().unwrap_or_else(|| self.goto(below, self.goto_columns.get(symbol)))
    }
}
