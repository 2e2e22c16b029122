//! The tables of the LR stack: a cell for each state and class of token, and the gotos.
//!
//! A conflict is no error. Its cell holds `Action::Chart`, which hands the parse over to the chart.

use marpa_runtime::__private::{
    self as runtime, ClassId, LrCell, LrRowId, LrStateId, PackedAction, Sections, SkipSetId,
    SymbolId,
};

use super::action::Action;
use super::packed_lr::{StateMoves, write_packed};
use super::sparse;
use super::unit_rules::UnitSkipper;
use super::writer::Writer;
use crate::automata::lexer::Lexer;
use crate::automata::{Lalr, LrState};
use crate::lower::chaf::Chaf;
use crate::util::{BitSet, Id, IdVec};

/// What [`write_lr_tables`] has written.
#[derive(Clone, Copy)]
pub struct LrTables {
    pub states: usize,
    pub is_dense: bool,
    pub has_conflicts: bool,
}

/// Writes the tables, unless they would pass their limit. They are dense if they have no more than
/// `dense_cells` cells.
pub fn write_lr_tables(
    chaf: &Chaf,
    lalr: &Lalr,
    lexer: &Lexer,
    dense_cells: usize,
    writer: &mut Writer,
) -> Option<LrTables> {
    let classes = lexer.classes.len();
    if !lalr.fits(classes) {
        return None;
    }
    let rows = lalr.states.map(|state| action_row(chaf, lexer, state));
    let mut moves = IdVec::default();
    for (state, row) in lalr.states.values().zip(rows.values()) {
        let wanted = wanted_tokens(chaf, lexer, state);
        // A conflict takes the place of a shift in its cell. The chart may still hand the token back
        // to the stack, which then finds the target among the gotos.
        let is_goto =
            |symbol| !chaf.bnf.is_token(symbol) || row[Id::index(symbol)] == Action::Chart;
        let gotos = state.transitions.iter().filter(|it| is_goto(it.0));
        let gotos = gotos.map(|&(symbol, target)| (symbol.index(), target)).collect();
        moves.push(StateMoves { actions: actions(chaf, lexer, row, &wanted), gotos });
        let skips = skips_before(chaf, lexer, &wanted);
        let (items, wanted) = (writer.list(state.items.iter().copied()), writer.bits(&wanted));
        writer.sections.lr_states.push(runtime::LrState { items, wanted, skips });
    }
    let is_dense = lalr.states.len() * classes <= dense_cells;
    match is_dense {
        true => write_dense(
            chaf,
            &moves,
            classes,
            UnitSkipper::new(chaf, lalr, &rows),
            &mut writer.sections,
        ),
        false => write_packed(chaf, &moves, classes, writer),
    }
    let Sections { reductions, goto_columns, .. } = &mut writer.sections;
    for (reduction, rule) in reductions.iter_mut().zip(chaf.rules.values()) {
        reduction.column = goto_columns[rule.lhs.index()];
    }
    let has_conflicts = moves.values().flat_map(|it| &it.actions).any(|it| it.1 == Action::Chart);
    Some(LrTables { states: lalr.states.len(), is_dense, has_conflicts })
}

/// The classes that `row` does not reject, with their actions. With many tokens most are rejected,
/// so it visits only the wanted tokens and the ties.
fn actions(chaf: &Chaf, lexer: &Lexer, row: &[Action], wanted: &BitSet) -> Vec<(usize, Action)> {
    // LALR(1) lookaheads are a superset, so a reduction may be made for a token that is then
    // rejected. If that token hides a skip or a wanted token, the runtime must try the reduction on
    // the states alone, before any action runs.
    let mut competing = lexer.skips.clone();
    competing.insert_all(wanted);
    let hides = |class| {
        lexer.hidden_by[ClassId::new(class)].iter().any(|it| competing.contains(it.index()))
    };
    let action = |class: usize| match row[class] {
        Action::Reject => None,
        Action::Reduce(rule) if hides(class) => Some((class, Action::ReduceIfShifted(rule))),
        action => Some((class, action)),
    };
    wanted.members().chain(chaf.bnf.token_count()..row.len()).filter_map(action).collect()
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

/// Writes a row of cells for each state, and the gotos as one sparse column for each symbol.
fn write_dense(
    chaf: &Chaf,
    moves: &IdVec<LrStateId, StateMoves>,
    classes: usize,
    mut skipper: UnitSkipper<'_>,
    sections: &mut Sections,
) {
    let cells = &mut sections.lr_cells;
    for (state, StateMoves { actions, .. }) in moves.iter() {
        let first = cells.len();
        cells.resize(first + classes, LrCell { state, action: PackedAction::REJECT });
        actions.iter().for_each(|&(class, it)| cells[first + class].action = it.pack());
    }
    let mut columns = vec![Vec::new(); chaf.bnf.symbols.len()];
    for (below, StateMoves { gotos, .. }) in moves.iter() {
        for &(symbol, target) in gotos {
            let is_token = symbol < chaf.bnf.token_count();
            let row = if is_token { target.into() } else { skipper.goto(below, target, cells) };
            columns[symbol].push((below.index(), row));
        }
    }
    (sections.goto_columns, sections.gotos) = sparse::overlay(&columns, moves.len(), LrRowId(0));
}
