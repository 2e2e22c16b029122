//! The steps of the LR stack, with chains of unit reductions passed in one.
//!
//! In C, the `x` of `x;` is a `primary_expression`, then a `postfix_expression`, and so on through
//! seventeen rules, each of which would take a goto and an action. The whole chain follows from the
//! state below it and the next token. The dense tables have that worked out for sinks that need not
//! hear of it. For all others it is worked out when it is first met, and then takes one lookup.

use alloc::vec::Vec;

use super::semantics::Units;
use crate::tables::{
    ClassId, LrCell, LrStateId, PackedAction, RuleId, SymbolId, Tables, TreeForm, TreeShape,
};
use crate::util::{Budget, Interner, Limit, PairMap};

/// Past this many steps, those that are known are forgotten.
const MOST_STEPS: usize = 1 << 17;
/// The column under which the action of a state itself is remembered.
const NO_GOTO: u32 = u32::MAX - 1;

/// Where the stack stands after a goto and the unit reductions that follow it.
#[derive(Clone, Copy)]
pub(crate) struct Step {
    pub cell: LrCell,
    pub chain: ChainId,
}

/// The rules that get nodes in a chain of unit reductions, innermost first.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct ChainId(u32);

impl ChainId {
    pub const EMPTY: Self = Self(0);
}

/// Every chain that has been met.
#[derive(Default)]
pub(crate) struct Chains(Interner<SymbolId>);

impl Chains {
    #[inline(always)]
    pub fn get(&self, chain: ChainId) -> &[SymbolId] {
        self.0.get(chain.0 - 1)
    }

    pub fn intern(&mut self, symbols: &[SymbolId]) -> Result<ChainId, Limit> {
        if symbols.is_empty() {
            return Ok(ChainId::EMPTY);
        }
        self.0.intern(symbols, &mut Budget::unlimited()).map(|number| ChainId(number + 1))
    }
}

impl Units {
    /// Whether a sink of this kind is spared the reduction of `rule`. If that makes a node, its
    /// symbol is added to `chain`.
    pub(crate) fn passes(
        self,
        tables: &Tables<'_>,
        rule: RuleId,
        chain: &mut Vec<SymbolId>,
    ) -> bool {
        match (self, tables.tree_shapes.get(rule)) {
            (Self::Wrapped, TreeShape { form: TreeForm::OneRule, shown, .. }) => {
                chain.extend((!tables.is_token(shown)).then_some(shown));
                true
            }
            (Self::OnlyWithEffect, _) => tables.rules.get(rule).is_idle_unit,
            _ => false,
        }
    }
}

/// The steps that have been worked out for one grammar. Their number has a bound of its own, so no
/// parse is charged for them.
#[derive(Default)]
pub(crate) struct KnownSteps {
    steps: PairMap<Step>,
    pub chains: Chains,
}

/// What `state` does before `class`. Only dense tables can do without `steps`.
#[inline(always)]
pub(crate) fn action_of(
    tables: &Tables<'_>,
    steps: Option<&mut KnownSteps>,
    state: LrStateId,
    class: ClassId,
) -> Result<PackedAction, Limit> {
    match steps.filter(|_| !tables.shape.machines.is_dense) {
        Some(steps) => Ok(steps.goto(tables, Units::Reduced, state, NO_GOTO, class)?.cell.action),
        None => Ok(tables.dense_cell(state.into(), class).action),
    }
}

impl KnownSteps {
    /// The step from `below` over the symbol of `column`, when `class` comes next.
    #[inline(always)]
    pub fn goto(
        &mut self,
        tables: &Tables<'_>,
        units: Units,
        below: LrStateId,
        column: u32,
        class: ClassId,
    ) -> Result<Step, Limit> {
        let key = (class.0 << 16 | u32::from(below.0) << 2 | units as u32, column);
        match self.steps.get(key) {
            Some(step) => Ok(step),
            None => self.work_out(tables, key, units, below, class),
        }
    }

    #[cold]
    #[inline(never)]
    fn work_out(
        &mut self,
        tables: &Tables<'_>,
        key @ (_, column): (u32, u32),
        units: Units,
        below: LrStateId,
        class: ClassId,
    ) -> Result<Step, Limit> {
        let mut state = if column == NO_GOTO { below } else { tables.goto(below, column) };
        let (mut action, mut chain) = (tables.action(state, class), Vec::new());
        while let Some(rule) = action.reduction().filter(|&it| units.passes(tables, it, &mut chain))
        {
            state = tables.goto(below, tables.reductions.get(rule).column);
            action = tables.action(state, class);
        }
        if self.steps.len() >= MOST_STEPS {
            self.steps = PairMap::default();
        }
        let step = Step { cell: LrCell { state, action }, chain: self.chains.intern(&chain)? };
        self.steps.insert(key, step, &mut Budget::unlimited())?;
        Ok(step)
    }
}
