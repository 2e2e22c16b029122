//! The transitions that have been worked out at run time, as the table of a lazy DFA.

use alloc::vec::Vec;

use super::allowance::{Allowance, GaveUp};
use super::successors::{Futures, Move, Next, Successors};
use crate::tables::{ColumnId, Entry, Goal, GoalSetId, SymbolId, Tables, ids};
use crate::util::{Budget, Interner, Limit, PairMap};

ids! {
    /// A state, as the index of the first cell of its row.
    Row(u32);
    /// A transition: the index of its cell, or [`IRREGULAR`] and its index among those that have
    /// none.
    TransitionId(u32);
}

const IRREGULAR: u32 = 1 << 31;

impl Row {
    /// The first row stands for no state, so its cells can mean that a transition has not been
    /// worked out, and that there is none.
    const UNKNOWN: Self = Self(0);
    const DEAD: Self = Self(1);

    #[inline(always)]
    pub fn is_state(self) -> bool {
        self.0 > Self::DEAD.0
    }
}

/// Where a transition comes from.
#[derive(Clone, Copy)]
enum Source {
    State(GoalSetId),
    /// It is the first of an entry point, and reads the mark at the start of its start rule.
    Start(Goal),
}

/// A transition over something that has no column: the start mark, a frame of the LR stack, or the
/// tokens that the exact scan found.
#[derive(Clone, Copy)]
struct Irregular {
    source: Source,
    symbols: u32,
    target: Row,
}

#[derive(Default)]
pub(super) struct Transitions {
    successors: Successors,
    /// For each state, its target in each column.
    pub cells: Vec<Row>,
    /// The state of each row, and the row of each set that is a state.
    states: Vec<GoalSetId>,
    rows: Vec<Row>,
    irregular: Vec<Irregular>,
    symbol_sets: Interner<SymbolId>,
    /// The index in `irregular` for a row and a set of symbols, or for `Row::UNKNOWN` and a start
    /// mark.
    known_irregular: PairMap,
    /// How many transitions have been worked out.
    pub count: u64,
    /// Scratch space: the symbols of one transition, and the goals that await them.
    symbols: Vec<SymbolId>,
    ready: Vec<Goal>,
}

impl Transitions {
    pub fn new(futures: Futures) -> Self {
        Self { successors: Successors::new(futures), ..Self::default() }
    }

    fn state(&self, tables: &Tables<'_>, row: Row) -> GoalSetId {
        self.states[usize::from(row) / tables.column_classes.len()]
    }

    /// The symbols that the goals of the state in `row` await.
    pub fn awaited(&self, tables: &Tables<'_>, row: Row) -> impl Iterator<Item = SymbolId> {
        let goals = self.successors.goals(self.state(tables, row)).iter();
        goals.map(|goal| tables.position_symbols.get(goal.position()))
    }

    /// The symbols that `transition` reads.
    pub fn symbols_of(&mut self, tables: &Tables<'_>, transition: TransitionId) -> &[SymbolId] {
        self.describe(tables, transition);
        &self.symbols
    }

    /// The transition that leads to the first state of `entry`, and that state.
    #[inline]
    pub fn start(
        &mut self,
        tables: &Tables<'_>,
        entry: Entry,
        allowance: &mut Allowance,
    ) -> Result<(TransitionId, Row), GaveUp> {
        let source = Source::Start(Goal::new(entry.start_mark, GoalSetId::NONE));
        self.follow_irregular(tables, (Row::UNKNOWN.0, entry.start_mark.0), source, allowance)
    }

    /// The transition from `row` in `column`, and its target.
    #[inline(always)]
    pub fn follow(
        &mut self,
        tables: &Tables<'_>,
        row: Row,
        column: ColumnId,
        allowance: &mut Allowance,
    ) -> Result<(TransitionId, Row), GaveUp> {
        let transition = TransitionId(row.0 + u32::from(column.0));
        if self.cells[usize::from(transition)] == Row::UNKNOWN {
            let source = self.describe(tables, transition);
            self.cells[usize::from(transition)] = self.add(tables, source, allowance)?;
        }
        Ok((transition, self.cells[usize::from(transition)]))
    }

    /// The transition from `row` over `symbols`, which match the same text, and its target.
    pub fn follow_symbols(
        &mut self,
        tables: &Tables<'_>,
        row: Row,
        symbols: impl IntoIterator<Item = SymbolId>,
        allowance: &mut Allowance,
    ) -> Result<(TransitionId, Row), GaveUp> {
        self.symbols.clear();
        self.symbols.extend(symbols);
        let symbols = self.symbol_sets.intern(&self.symbols, &mut allowance.budget)?;
        let source = Source::State(self.state(tables, row));
        self.follow_irregular(tables, (row.0, symbols), source, allowance)
    }

    #[inline]
    fn follow_irregular(
        &mut self,
        tables: &Tables<'_>,
        key: (u32, u32),
        source: Source,
        allowance: &mut Allowance,
    ) -> Result<(TransitionId, Row), GaveUp> {
        let index = match self.known_irregular.get(key) {
            Some(index) => index,
            None => {
                let target = self.add(tables, source, allowance)?;
                let new = Irregular { source, symbols: key.1, target };
                let index = allowance.budget.push(&mut self.irregular, new)?;
                self.known_irregular.insert(key, index, &mut allowance.budget)?;
                index
            }
        };
        Ok((TransitionId(IRREGULAR | index), self.irregular[index as usize].target))
    }

    /// The goals that `transition` moved, sorted. They are worked out again, since few are ever
    /// needed.
    pub fn moves_of(
        &mut self,
        tables: &Tables<'_>,
        transition: TransitionId,
        allowance: &mut Allowance,
    ) -> Result<&[Move], GaveUp> {
        let source = self.describe(tables, transition);
        self.work_out(tables, source, allowance)?;
        self.successors.moves.sort_unstable();
        Ok(&self.successors.moves)
    }

    /// Fills `symbols` with what `transition` reads, and returns its source.
    fn describe(&mut self, tables: &Tables<'_>, transition: TransitionId) -> Source {
        self.symbols.clear();
        if let Some(index) = transition.0.checked_sub(IRREGULAR) {
            let Irregular { source, symbols, .. } = self.irregular[index as usize];
            if let Source::State(_) = source {
                self.symbols.extend(self.symbol_sets.get(symbols));
            }
            return source;
        }
        let column = ColumnId((usize::from(transition) % tables.column_classes.len()) as u16);
        let class = tables.column_classes.get(column);
        self.symbols.extend(tables.list(tables.classes.get(class)).iter());
        Source::State(self.state(tables, Row(transition.0)))
    }

    /// Works out a new transition over `symbols`, and returns the row of its target.
    #[inline(never)]
    fn add(
        &mut self,
        tables: &Tables<'_>,
        source: Source,
        allowance: &mut Allowance,
    ) -> Result<Row, GaveUp> {
        let target = self.work_out(tables, source, allowance)?;
        self.count += 1;
        let Some(state) = target else { return Ok(Row::DEAD) };
        Ok(self.row_of(tables, state, &mut allowance.budget)?)
    }

    fn work_out(
        &mut self,
        tables: &Tables<'_>,
        source: Source,
        allowance: &mut Allowance,
    ) -> Result<Option<GoalSetId>, GaveUp> {
        allowance.permit()?;
        let Self { successors, symbols, ready, .. } = self;
        let next = match symbols[..] {
            [symbol] if !tables.is_token(symbol) => Next::Frame(symbol),
            _ => Next::Tokens(symbols),
        };
        match source {
            Source::State(state) => {
                successors.predict(tables, state, next, ready, &mut allowance.budget)?
            }
            Source::Start(mark) => *ready = [mark].into(),
        }
        let target =
            (!ready.is_empty()).then(|| successors.scan(tables, ready, &mut allowance.budget));
        let target = target.transpose()?;
        allowance.budget.spend(core::mem::take(&mut successors.work))?;
        Ok(target)
    }

    fn row_of(
        &mut self,
        tables: &Tables<'_>,
        state: GoalSetId,
        budget: &mut Budget,
    ) -> Result<Row, Limit> {
        budget.extend_to(&mut self.rows, usize::from(state) + 1, Row::UNKNOWN)?;
        if self.rows[usize::from(state)] == Row::UNKNOWN {
            let width = tables.column_classes.len();
            budget.extend_to(&mut self.states, 1, GoalSetId::NONE)?;
            let row = budget.push(&mut self.states, state)? as usize * width;
            budget.extend_to(&mut self.cells, row + width, Row::UNKNOWN)?;
            self.cells[row] = Row::DEAD;
            self.rows[usize::from(state)] = Row(row as u32);
        }
        Ok(self.rows[usize::from(state)])
    }
}
