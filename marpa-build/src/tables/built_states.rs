//! Building states of the automaton over Earley sets ahead of time.
//!
//! The first call of a parser would spend all its time on new transitions. So the compiler runs the
//! runtime's own [`Successors`] from each entry point, nearest states first, and stores a row of
//! transitions for each. A small grammar without recursion gets all its states. Otherwise the
//! search stops at its limits, and the runtime builds what an input needs.

use std::collections::VecDeque;

use marpa_runtime::__private::{
    Budget, BuiltRow, ColumnId, Futures, Goal, GoalSetId, Next, PositionId, Successors, Tables,
};

use crate::util::{Id, IdVec};

/// The transitions of the states that were built.
pub struct BuiltStates {
    /// A row of one cell for each column. The first row stands for the states that were not built.
    pub cells: Vec<BuiltRow>,
    /// The row of the first state of each entry point.
    pub starts: Vec<BuiltRow>,
}

/// Builds the states that about `steps` steps find. `tables` has the positions, the columns and the
/// entry points.
pub fn build_states(tables: &Tables<'_>, steps: u64) -> BuiltStates {
    let mut columns_of_token = vec![Vec::new(); tables.shape.tokens as usize];
    for (column, class) in tables.column_classes.iter().enumerate() {
        let tokens = tables.list(tables.classes.get(class)).iter();
        tokens.for_each(|token| columns_of_token[token.index()].push(ColumnId::new(column)));
    }
    let columns_of =
        |symbol| columns_of_token.get(Id::index(symbol)).map_or(&[][..], Vec::as_slice);
    let mut search = Search {
        tables,
        successors: Successors::new(Futures::Continuations),
        columns_of: tables.position_symbols.iter().map(columns_of).collect(),
        width: tables.column_classes.iter().len(),
        targets: Vec::new(),
        rows: Vec::new(),
        waiting: VecDeque::new(),
    };
    let first_state = |entry| search.scan(&[Goal::new(entry, GoalSetId::NONE)]);
    let starts: Vec<_> =
        tables.entries.iter().map(|entry| entry.start_mark).map(first_state).collect();
    // Every rule of an ABNF file is an entry point, but the first is the one that is usually meant.
    search.waiting.push_back(starts[0]);
    search.run(if starts.len() == 1 { steps } else { steps / 2 });
    search.waiting = starts.iter().copied().collect();
    search.run(steps);
    let targets = search.targets.iter().map(|&target| search.row_of(target));
    BuiltStates {
        cells: std::iter::repeat_n(BuiltRow::NONE, search.width).chain(targets).collect(),
        starts: starts.iter().map(|&start| search.row_of(start)).collect(),
    }
}

struct Search<'a> {
    tables: &'a Tables<'a>,
    successors: Successors,
    /// For each position, the columns of the classes that hold its token.
    columns_of: IdVec<PositionId, &'a [ColumnId]>,
    width: usize,
    /// For each state that has been built, its target in each column.
    targets: Vec<GoalSetId>,
    /// The row of each set, as far as any has one.
    rows: Vec<BuiltRow>,
    waiting: VecDeque<GoalSetId>,
}

impl Search<'_> {
    fn row_of(&self, state: GoalSetId) -> BuiltRow {
        if state.index() < self.rows.len() { self.rows[state.index()] } else { BuiltRow::NONE }
    }

    fn scan(&mut self, ready: &[Goal]) -> GoalSetId {
        let target = self.successors.scan(self.tables, ready, &mut Budget::unlimited());
        target.expect("the limit on steps bounds the memory")
    }

    /// Builds rows until no state is waiting, `steps` steps have been taken in all, or a cell's two
    /// bytes cannot name another row.
    fn run(&mut self, steps: u64) {
        let (mut ready, mut by_column) = (Vec::new(), vec![Vec::new(); self.width]);
        while self.successors.work < steps
            && let Ok(row) = u16::try_from(self.targets.len() + self.width)
            && let Some(state) = self.waiting.pop_front()
        {
            if self.row_of(state) != BuiltRow::NONE {
                continue;
            }
            self.rows.resize(self.rows.len().max(state.index() + 1), BuiltRow::NONE);
            self.rows[state.index()] = BuiltRow(row);
            let budget = &mut Budget::unlimited();
            let predicted =
                self.successors.predict(self.tables, state, Next::AnyToken, &mut ready, budget);
            predicted.expect("the limit on steps bounds the memory");
            for &goal in &ready {
                for column in self.columns_of[goal.position()] {
                    by_column[column.index()].push(goal);
                }
            }
            self.add_row(&by_column);
            by_column.iter_mut().for_each(Vec::clear);
        }
    }

    /// Adds the target in each column, from the goals that are ready for it.
    fn add_row(&mut self, by_column: &[Vec<Goal>]) {
        // Most columns have the same goals as another, as all the letters do inside a word.
        let mut known: Vec<(&[Goal], GoalSetId)> = Vec::new();
        for ready in by_column {
            let target = match ready.first() {
                None => GoalSetId::NONE,
                Some(first) => {
                    match known.iter().find(|(goals, _)| goals[0].0 == first.0 && goals == ready) {
                        Some(&(_, target)) => target,
                        None => {
                            let target = self.scan(ready);
                            known.push((ready, target));
                            self.waiting.push_back(target);
                            target
                        }
                    }
                }
            };
            self.targets.push(target);
        }
    }
}
