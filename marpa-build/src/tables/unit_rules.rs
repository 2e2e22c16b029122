//! Skipping, at compile time, the unit reductions that change no value.
//!
//! A rule with many precedence levels becomes a chain of unit rules. With `sum → product` and
//! `product → atom`, an `atom` before a `+` is reduced twice, to no effect. A deep table would
//! spend most of its steps on that.
//!
//! So a goto leads not to a state but to a row of cells, one for each class of the next token. Each
//! cell holds the state that is reached after all such reductions, and the action there.

use std::collections::HashMap;

use marpa_runtime::__private::{LrCell, LrRowId, LrStateId, RuleId, SymbolId};

use super::action::Action;
use crate::automata::Lalr;
use crate::limits;
use crate::lower::chaf::Chaf;
use crate::util::{Id, IdVec};

/// Makes the rows that gotos lead to.
pub struct UnitSkipper<'a> {
    lalr: &'a Lalr,
    rows: &'a IdVec<LrStateId, Vec<Action>>,
    /// For each rule that can be skipped, its left-hand side.
    skippable: IdVec<RuleId, Option<SymbolId>>,
    /// The rows added so far, by the state in each of their cells.
    known: HashMap<Vec<LrStateId>, LrRowId>,
    /// The work done so far, which is counted against [`limits::UNIT_SKIP_STEPS`].
    steps: usize,
}

impl<'a> UnitSkipper<'a> {
    pub fn new(chaf: &Chaf, lalr: &'a Lalr, rows: &'a IdVec<LrStateId, Vec<Action>>) -> Self {
        let rules = chaf.rules.iter();
        let skippable = rules.map(|(id, rule)| chaf.is_idle_unit(id).then_some(rule.lhs));
        Self { lalr, rows, skippable: skippable.collect(), known: HashMap::new(), steps: 0 }
    }

    /// The row for the goto from `below` to `target`. That is the row of `target` itself if there
    /// is nothing to skip, or a limit has been reached. A new row is appended to `cells`.
    pub fn goto(
        &mut self,
        below: LrStateId,
        target: LrStateId,
        cells: &mut Vec<LrCell>,
    ) -> LrRowId {
        let has_unit = self.lalr.states[target]
            .reductions
            .iter()
            .any(|&(rule, _)| self.skippable[rule].is_some());
        let classes = self.rows[target].len();
        let is_over_budget = self.known.len() * classes > limits::UNIT_SKIP_CELLS
            || self.steps > limits::UNIT_SKIP_STEPS;
        let next = u16::try_from(cells.len() / classes).ok();
        let Some(next) = next.filter(|_| has_unit && !is_over_budget) else { return target.into() };
        let states: Vec<_> = (0..classes).map(|class| self.skip(below, target, class)).collect();
        *self.known.entry(states).or_insert_with_key(|states| {
            for (class, state) in states.iter().enumerate() {
                cells.push(cells[state.index() * classes + class]);
            }
            LrRowId(next)
        })
    }

    /// The state that lies on `below` once all the skippable reductions before `class` are made.
    fn skip(&mut self, below: LrStateId, mut state: LrStateId, class: usize) -> LrStateId {
        self.steps += 1;
        let first_step = self.steps;
        while let Action::Reduce(rule) = self.rows[state][class]
            && let Some(lhs) = self.skippable[rule]
        {
            state = self.lalr.goto(below, lhs);
            self.steps += 1;
            debug_assert!(
                self.steps - first_step <= self.skippable.len(),
                "a grammar with a cycle has no LR tables"
            );
        }
        state
    }
}
