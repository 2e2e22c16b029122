//! The stretches of one parse, each with the conflict that began it.

use marpa_runtime::__private::{
    ClassId, Content, LrStateId, Parser, Policy, Reduction, SymbolId, Tables,
};
use marpa_runtime::inspect::{self, Outcome, Stretch};

/// No input that fits the limits makes the chart work this hard.
const WITHOUT_AUTOMATON: Policy =
    Policy { steps_per_byte: 1 << 31, growth: 1 << 62, ..Policy::DEFAULT };

/// The work of one parse, up to any error.
pub struct Run {
    pub tokens: u64,
    /// In the order of the input. Each has the state with the conflict, if there is one.
    pub stretches: Vec<Stretch>,
    /// Whether it got to the end, with no syntax error and within the limits.
    pub is_complete: bool,
}

impl Run {
    /// Parses `text` to a tree. Where there are several readings, it takes the first.
    pub fn new(mut parser: Parser<'_>, text: Content<'_>) -> Self {
        let mut takes_first = false;
        // Each change is needed once at most.
        loop {
            let mut stretches = Vec::new();
            let (tokens, outcome) =
                inspect::trace(parser, text, takes_first, &mut |stretch, below| {
                    let state = conflict_state(parser.tables, &stretch, below);
                    stretches.push(Stretch { state, ..stretch });
                });
            match outcome {
                Outcome::Ambiguous if !takes_first => takes_first = true,
                Outcome::ErrorInAutomaton => parser = parser.with_policy(&WITHOUT_AUTOMATON),
                _ => return Self { tokens, stretches, is_complete: outcome == Outcome::Complete },
            }
        }
    }
}

/// The state that has the conflict. Where a token may hide a shorter one, the stack only tries its
/// reductions, so it stops some way before a conflict that they lead to.
fn conflict_state(tables: &Tables<'_>, stretch: &Stretch, below: &[LrStateId]) -> LrStateId {
    // Where gaps differ, a token is several terminals with one name, each a class of its own.
    let token = SymbolId(stretch.class.0);
    let has_copies = tables.shape.has_gaps && tables.is_token(token);
    let terminals = (0..if has_copies { tables.shape.tokens } else { 0 }).map(SymbolId);
    let copies = terminals.filter(|&it| tables.name(it) == tables.name(token));
    let mut classes = [stretch.class].into_iter().chain(copies.map(|it| ClassId(it.0)));
    let conflict = classes.find_map(|it| reduce_to_conflict(tables, stretch.state, below, it));
    conflict.unwrap_or(stretch.state)
}

fn reduce_to_conflict(
    tables: &Tables<'_>,
    mut state: LrStateId,
    below: &[LrStateId],
    class: ClassId,
) -> Option<LrStateId> {
    // With no frames there is nothing to reduce, and there may be no LR tables.
    let mut top = below.len().checked_sub(1)?;
    while let Some(rule) = tables.action(state, class).reduction() {
        let Reduction { length, column } = tables.reductions.get(rule);
        top = (top + 1).checked_sub(length as usize)?;
        state = tables.goto(below[top], column);
    }
    tables.action(state, class).is_conflict().then_some(state)
}
