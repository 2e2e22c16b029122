//! The parts of the runtime that only some grammars need.
//!
//! A linker keeps all code that a branch could reach, even if a grammar's tables never take that
//! branch. So such parts are called through these pointers, which the tables hold. Generated tables
//! are a constant, so a program has only the pointers, and the code, that its grammars need.
//!
//! This is the one place where the tables refer to the layers above them.

use crate::automaton::AutomatonCode;
use crate::bocage::{CutCycles, PutPreferredFirst, cut_cycles, put_preferred_first};
use crate::engine::{ChooseTree, ShortcutCode, TreeFinder};
use crate::lexer::{GapCode, SkipsAfter, skips_after};
use crate::parser::{Planner, settle_ways};
use crate::tables::Shape;

#[derive(Clone, Copy)]
pub(crate) struct Linked {
    pub gaps: Option<&'static GapCode>,
    pub planner: Option<Planner>,
    pub skips_after: Option<SkipsAfter>,
    pub choose_tree: Option<ChooseTree>,
    pub cut_cycles: Option<CutCycles>,
    pub put_preferred_first: Option<PutPreferredFirst>,
    pub automaton: Option<&'static AutomatonCode>,
    pub shortcuts: Option<&'static ShortcutCode>,
}

impl Linked {
    pub const fn for_shape(shape: Shape) -> Self {
        const fn only_if<T: Copy>(is_needed: bool, code: T) -> Option<T> {
            if is_needed { Some(code) } else { None }
        }
        // Recovery settles what guards leave open as `first` would.
        let has_preferences = shape.has_weights || shape.takes_first || shape.has_guards;
        let has_overlapping_skips = shape.overlaps && shape.patterns > shape.tokens;
        let has_choices = !shape.machines.is_deterministic;
        Self {
            gaps: only_if(shape.has_gaps, &GapCode::ALL),
            planner: only_if::<Planner>(shape.has_gaps, settle_ways),
            skips_after: only_if::<SkipsAfter>(has_overlapping_skips, skips_after),
            choose_tree: only_if::<ChooseTree>(has_choices, TreeFinder::choose),
            cut_cycles: only_if::<CutCycles>(shape.has_cycles, cut_cycles),
            put_preferred_first: only_if::<PutPreferredFirst>(has_preferences, put_preferred_first),
            automaton: only_if(shape.machines.has_automaton, &AutomatonCode::ALL),
            shortcuts: only_if(shape.machines.has_shortcuts, &ShortcutCode::ALL),
        }
    }
}
