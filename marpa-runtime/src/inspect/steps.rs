//! The steps by which one tree becomes a value.

use alloc::vec::Vec;
use core::convert::Infallible;

use crate::forest::Reading;
use crate::stack::{Failure, Semantics, Top, Units};
use crate::tables::{RuleId, Tables};
use crate::util::{Budget, Extent, Limit, Span};

/// One change to the evaluation stack.
#[derive(Clone, Copy, Debug)]
pub enum Step {
    /// Pushes a token.
    Shift(Span),
    /// Replaces the top `children` entries by the value of `rule`.
    Reduce { rule: RuleId, children: usize, span: Span },
}

struct Recorder(Vec<Step>);

impl Semantics<()> for Recorder {
    type Error = Infallible;
    const UNITS: Units = Units::Reduced;
    const SEES_INSIDE_TEXT: bool = true;

    fn shift(&mut self, _: (), extent: Extent, budget: &mut Budget) -> Result<(), Limit> {
        budget.push(&mut self.0, Step::Shift(extent.span())).map(drop)
    }

    fn reduce(
        &mut self,
        tables: &Tables<'_>,
        rule: RuleId,
        top: &mut Top<'_>,
        budget: &mut Budget,
    ) -> Result<(), Failure<Infallible>> {
        let children = top.pop_rule(tables, rule.0);
        let step = Step::Reduce { rule, children: children.frames.len(), span: children.span() };
        budget.push(&mut self.0, step)?;
        Ok(())
    }
}

/// The steps of `reading`, in the order in which its actions would run.
pub fn steps(reading: &Reading<'_, '_>) -> Result<Vec<Step>, Limit> {
    let mut recorder = Recorder(Vec::new());
    let mut budget = reading.budget();
    reading.replay(|_| (), &mut recorder, &mut budget).map_err(Failure::into_limit)?;
    Ok(recorder.0)
}
