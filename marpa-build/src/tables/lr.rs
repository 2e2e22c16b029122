//! The tables of the LR stack. A conflict is no error: its cell says "chart".

use std::collections::HashMap;

use marpa_runtime::__private::{
    self as runtime, Action, ClassId, FrozenItem, List, LrCell, LrRowId, LrStateId, PackedAction,
    RuleId, SymbolId,
};

use super::sparse;
use super::writer::Writer;
use crate::automata::lexer::Lexer;
use crate::automata::{Lalr, LrState};
use crate::limits;
use crate::lower::chaf::Chaf;
use crate::util::{Bits, Id, IdVec};

/// Tells whether the tables fit their limit, and writes them only if so.
pub fn write_lr_tables(chaf: &Chaf, lalr: &Lalr, lexer: &Lexer, writer: &mut Writer) -> bool {
    if !lalr.fits(lexer.classes.len()) {
        return false;
    }
    let rows = lalr.states.map(|state| action_row(chaf, lexer, state));
    for ((id, state), row) in lalr.states.iter().zip(rows.values()) {
        let wanted = wanted_tokens(chaf, lexer, state);
        write_cells(chaf, lexer, id, row, &wanted, &mut writer.sections.lr_cells);
        let (items, wanted): (List<FrozenItem>, List<u32>) =
            (writer.list(state.items.iter().copied()), writer.bits(&wanted));
        writer.sections.lr_states.push(runtime::LrState { items, wanted });
    }
    write_gotos(chaf, lalr, &rows, writer);
    true
}

/// With many tokens most cells reject, so it visits only the others.
fn write_cells(
    chaf: &Chaf,
    lexer: &Lexer,
    state: LrStateId,
    row: &[Action],
    wanted: &Bits,
    cells: &mut Vec<LrCell>,
) {
    let first = cells.len();
    cells.resize(first + row.len(), LrCell { state, action: PackedAction::pack(Action::Reject) });
    let mut rivals = lexer.skips.clone();
    rivals.insert_all(wanted);
    for class in wanted.members().chain(chaf.bnf.token_count()..row.len()) {
        let hidden = &lexer.hidden_by[ClassId::new(class)];
        cells[first + class].action = PackedAction::pack(match row[class] {
            Action::Reduce(rule) if hidden.iter().any(|it| rivals.contains(it.index())) => {
                Action::ReduceIfShifted(rule)
            }
            action => action,
        });
    }
}

fn joined(old: Action, new: Action) -> Action {
    match (old, new) {
        (Action::Reject, only) | (only, Action::Reject) => only,
        _ if old == new => old,
        _ => Action::Chart,
    }
}

/// One action for each class of token.
fn action_row(chaf: &Chaf, lexer: &Lexer, state: &LrState) -> Vec<Action> {
    let mut row = vec![Action::Reject; chaf.bnf.token_count()];
    for &(token, target) in state.shifts(chaf) {
        row[token.index()] = Action::Shift(target);
    }
    if state.accepts {
        row[chaf.bnf.end_of_input().index()] = Action::Accept;
    }
    for (rule, lookahead) in &state.reductions {
        for token in lookahead.members() {
            row[token] = joined(row[token], Action::Reduce(*rule));
        }
    }
    for tied in lexer.classes.values().skip(row.len()) {
        row.push(tied.iter().map(|token| row[token.index()]).fold(Action::Reject, joined));
    }
    row
}

fn wanted_tokens(chaf: &Chaf, lexer: &Lexer, state: &LrState) -> Bits {
    let mut wanted = Bits::new(lexer.pattern_count);
    wanted.insert_all(&state.taken_tokens(chaf));
    for (_, lookahead) in &state.reductions {
        wanted.insert_all(lookahead);
    }
    wanted
}

fn write_gotos(
    chaf: &Chaf,
    lalr: &Lalr,
    rows: &IdVec<LrStateId, Vec<Action>>,
    writer: &mut Writer,
) {
    let sections = &mut writer.sections;
    let mut skipper = UnitSkipper::new(chaf, lalr, rows);
    let mut columns = vec![Vec::new(); chaf.bnf.symbols.len()];
    for (below, state) in lalr.states.iter() {
        for &(symbol, target) in &state.transitions {
            if !chaf.bnf.is_token(symbol) {
                columns[symbol.index()]
                    .push((below.index(), skipper.goto(below, target, &mut sections.lr_cells)));
            } else if rows[below][symbol.index()] == Action::Chart {
                // The chart may hand back a token whose shift the conflict displaced.
                columns[symbol.index()].push((below.index(), target.into()));
            }
        }
    }
    (sections.goto_columns, sections.gotos) =
        sparse::overlay(&columns, lalr.states.len(), LrRowId(0));
    for (reduction, rule) in sections.reductions.iter_mut().zip(chaf.rules.values()) {
        reduction.column = sections.goto_columns[rule.lhs.index()];
    }
}

/// Follows ahead of time the unit reductions that change no value. A deep precedence table would
/// otherwise spend most of its steps on them.
struct UnitSkipper<'a> {
    lalr: &'a Lalr,
    rows: &'a IdVec<LrStateId, Vec<Action>>,
    /// For each rule that can be skipped, its left-hand side.
    skippable: IdVec<RuleId, Option<SymbolId>>,
    known: HashMap<Vec<LrStateId>, LrRowId>,
    steps: usize,
}

impl<'a> UnitSkipper<'a> {
    fn new(chaf: &Chaf, lalr: &'a Lalr, rows: &'a IdVec<LrStateId, Vec<Action>>) -> Self {
        let rules = chaf.rules.iter();
        let skippable = rules.map(|(id, rule)| {
            (rule.rhs().count() == 1 && chaf.is_without_effect(id)).then_some(rule.lhs)
        });
        Self { lalr, rows, skippable: skippable.collect(), known: HashMap::new(), steps: 0 }
    }

    /// The row for `target`, which it adds to `cells` if it is new.
    fn goto(&mut self, below: LrStateId, target: LrStateId, cells: &mut Vec<LrCell>) -> LrRowId {
        let has_unit = self.lalr.states[target]
            .reductions
            .iter()
            .any(|&(rule, _)| self.skippable[rule].is_some());
        let classes = self.rows[target].len();
        let is_spent = self.known.len() * classes > limits::UNIT_SKIP_CELLS
            || self.steps > limits::UNIT_SKIP_STEPS;
        let next: Option<u16> = (cells.len() / classes).try_into().ok();
        let Some(next) = next.filter(|_| has_unit && !is_spent) else { return target.into() };
        let states: Vec<LrStateId> =
            (0..classes).map(|class| self.skip(below, target, class)).collect();
        *self.known.entry(states).or_insert_with_key(|states| {
            for (class, state) in states.iter().enumerate() {
                cells.push(cells[state.index() * classes + class]);
            }
            LrRowId(next)
        })
    }

    fn skip(&mut self, below: LrStateId, mut state: LrStateId, class: usize) -> LrStateId {
        self.steps += 1;
        while let Action::Reduce(rule) = self.rows[state][class]
            && let Some(lhs) = self.skippable[rule]
        {
            state = self.lalr.goto(below, lhs);
            self.steps += 1;
        }
        state
    }
}
