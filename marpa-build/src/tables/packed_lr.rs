//! The packed form of the LR tables, for grammars whose dense form would be large.

use std::collections::BTreeMap;

use marpa_runtime::__private::{ActionGroup, LrStateId, PackedAction, PackedState, Target};

use super::action::Action;
use super::writer::Writer;
use crate::lower::chaf::Chaf;
use crate::util::{BitSet, Id, IdVec};

/// What one state does before each class that it takes, and where it goes after each symbol.
pub struct StateMoves {
    pub actions: Vec<(usize, Action)>,
    pub gotos: Vec<(usize, LrStateId)>,
}

pub fn write_packed(
    chaf: &Chaf,
    states: &IdVec<LrStateId, StateMoves>,
    classes: usize,
    writer: &mut Writer,
) {
    // The columns of the gotos come after those of the shifts.
    let targets = states.map(|StateMoves { actions, gotos }| {
        let shifts = actions.iter().filter_map(|&(class, action)| match action {
            Action::Shift(state) => Some(Target { column: class as u32, state }),
            _ => None,
        });
        let goto =
            |&(symbol, state): &(usize, _)| Target { column: (classes + symbol) as u32, state };
        [shifts.collect::<Vec<_>>(), gotos.iter().map(goto).collect()]
    });
    let columns = classes + chaf.bnf.symbols.len();
    let usual = usual_targets(columns, targets.values().flatten().flatten());
    for (moves, targets) in states.values().zip(targets.values()) {
        let [shifts, gotos] = targets.each_ref().map(|targets| {
            writer.list(targets.iter().copied().filter(|it| it.state != usual[it.column as usize]))
        });
        let groups: Vec<_> = (groups(&moves.actions, classes).into_iter())
            .map(|(action, classes)| ActionGroup { action, classes: writer.bits(&classes) })
            .collect();
        let actions = writer.list(groups);
        writer.sections.packed_states.push(PackedState { actions, shifts, gotos });
    }
    writer.sections.usual_targets = usual;
    writer.sections.goto_columns = (classes as u32..columns as u32).collect();
}

/// For each column, a target that most states have, if there is one. This is the majority vote of
/// Boyer and Moore; any other result only costs room.
fn usual_targets<'a>(columns: usize, targets: impl Iterator<Item = &'a Target>) -> Vec<LrStateId> {
    let mut votes = vec![(LrStateId::new(0), 0); columns];
    for &Target { column, state } in targets {
        let (leader, lead) = &mut votes[column as usize];
        if *lead == 0 {
            *leader = state;
        }
        *lead += if *leader == state { 1 } else { -1 };
    }
    votes.into_iter().map(|(leader, _)| leader).collect()
}

/// The classes of each distinct action. All shifts count as one.
fn groups(actions: &[(usize, Action)], classes: usize) -> BTreeMap<PackedAction, BitSet> {
    let mut groups = BTreeMap::new();
    let kind = |&(_, action): &(usize, Action)| match action {
        Action::Shift(_) => Action::Shift(LrStateId::new(0)).pack(),
        other => other.pack(),
    };
    for run in actions.chunk_by(|a, b| kind(a) == kind(b)) {
        let group = groups.entry(kind(&run[0])).or_insert_with(|| BitSet::new(classes));
        run.iter().for_each(|&(class, _)| group.insert(class));
    }
    groups
}
