//! The tables of the LR stack: a cell for each state and class of token, and the gotos.
//!
//! A conflict is no error. Its cell holds `Action::Chart`, which hands the parse over to the chart.

use marpa_runtime::__private::{
    self as runtime, Action, ClassId, LrCell, LrRowId, LrStateId, PackedAction, SkipSetId, SymbolId,
};

use super::sparse;
use super::unit_rules::UnitSkipper;
use super::writer::Writer;
use crate::automata::lexer::Lexer;
use crate::automata::{Lalr, LrState};
use crate::lower::chaf::Chaf;
use crate::util::{BitSet, Id, IdVec};

/// Writes the tables and returns true, or returns false if they would pass their limit.
pub fn write_lr_tables(chaf: &Chaf, lalr: &Lalr, lexer: &Lexer, writer: &mut Writer) -> bool {
    if !lalr.fits(lexer.classes.len()) {
        return false;
    }
    let rows = lalr.states.map(|state| action_row(chaf, lexer, state));
    for ((id, state), row) in lalr.states.iter().zip(rows.values()) {
        let wanted = wanted_tokens(chaf, lexer, state);
        write_cells(chaf, lexer, id, row, &wanted, &mut writer.sections.lr_cells);
        let skips = skips_before(chaf, lexer, &wanted);
        let (items, wanted) = (writer.list(state.items.iter().copied()), writer.bits(&wanted));
        writer.sections.lr_states.push(runtime::LrState { items, wanted, skips });
    }
    write_gotos(chaf, lalr, &rows, writer);
    true
}

/// Appends the cells of one state. With many tokens most cells reject, so it fills the row with
/// those and then visits only the wanted tokens and the ties.
fn write_cells(
    chaf: &Chaf,
    lexer: &Lexer,
    state: LrStateId,
    row: &[Action],
    wanted: &BitSet,
    cells: &mut Vec<LrCell>,
) {
    let first = cells.len();
    debug_assert_eq!(first, state.index() * row.len(), "a state's row has the state's number");
    cells.resize(first + row.len(), LrCell { state, action: PackedAction::pack(Action::Reject) });
    // LALR(1) lookaheads are a superset, so a reduction may be made for a token that is then
    // rejected. If that token hides a skip or a wanted token, the runtime must try the reduction on
    // the states alone, before any action runs.
    let mut competing = lexer.skips.clone();
    competing.insert_all(wanted);
    for class in wanted.members().chain(chaf.bnf.token_count()..row.len()) {
        let hidden = &lexer.hidden_by[ClassId::new(class)];
        cells[first + class].action = PackedAction::pack(match row[class] {
            Action::Reduce(rule) if hidden.iter().any(|it| competing.contains(it.index())) => {
                Action::ReduceIfShifted(rule)
            }
            action => action,
        });
    }
}

/// The action for a cell that must allow both `old` and `new`. If they conflict, the chart decides.
fn merge_actions(old: Action, new: Action) -> Action {
    match (old, new) {
        (Action::Reject, only) | (only, Action::Reject) => only,
        _ if old == new => old,
        _ => Action::Chart,
    }
}

/// The action of `state` for each class of token.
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
            row[token] = merge_actions(row[token], Action::Reduce(*rule));
        }
    }
    for tied in lexer.classes.values().skip(row.len()) {
        row.push(tied.iter().map(|token| row[token.index()]).fold(Action::Reject, merge_actions));
    }
    row
}

/// The tokens for which `state` has any action.
fn wanted_tokens(chaf: &Chaf, lexer: &Lexer, state: &LrState) -> BitSet {
    let mut wanted = BitSet::new(lexer.pattern_count);
    wanted.insert_all(&state.taken_tokens(chaf));
    for (_, lookahead) in &state.reductions {
        wanted.insert_all(lookahead);
    }
    wanted
}

/// The skips that all of `wanted` have before them. Only a lexer with modes needs to know.
fn skips_before(chaf: &Chaf, lexer: &Lexer, wanted: &BitSet) -> SkipSetId {
    if lexer.modes.len() == 0 {
        return SkipSetId::SEVERAL;
    }
    let skips_of = |token| match token == chaf.bnf.end_of_input() {
        true => {
            chaf.whole_starts().iter().map(|start| chaf.bnf.symbols[start.entry].skips).collect()
        }
        false => vec![chaf.bnf.terminals[token].gap.skips],
    };
    let mut skip_sets = wanted.members().map(SymbolId::new).flat_map(skips_of);
    let shared = skip_sets.next().filter(|&first| skip_sets.all(|other| other == first));
    shared.unwrap_or(SkipSetId::SEVERAL)
}

/// Writes the gotos, as one sparse column for each symbol, and gives each reduction the column of
/// its left-hand side.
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
                // The conflict took the place of this shift in its cell. The chart may still hand
                // the token back to the stack, which then finds the target here.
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
