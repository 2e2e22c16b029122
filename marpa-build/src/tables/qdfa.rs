//! The tables of the chart: the QDFA's states and transitions, and which states suit which token.

use std::collections::BTreeSet;

use marpa_runtime::__private::{self as runtime, RowId, StateId, SymbolId, Transition};

use super::sparse;
use super::writer::Writer;
use crate::automata::lexer::{self, Lexer};
use crate::automata::{Kernel, Qdfa};
use crate::lower::chaf::{Chaf, Dotted, Recursion};
use crate::util::{BitSet, Id, graph};

/// Writes the transitions, and two rows for each kernel.
pub fn write_qdfa(chaf: &Chaf, recursion: &Recursion, qdfa: &Qdfa, writer: &mut Writer) {
    let rows = write_transitions(chaf, qdfa, writer);
    let (kernel_rows, predicted_rows) = rows.split_at(qdfa.kernels.len());
    for (id, kernel) in qdfa.kernels.iter() {
        let finished =
            kernel.dotted.iter().map(|&dotted| chaf.dotted[dotted]).filter(|it| it.after.is_none());
        let (starts, finished): (Vec<_>, Vec<_>) = finished.partition(|it| chaf.is_start(it.rule));
        let completes: BTreeSet<_> = finished.iter().map(|it| chaf.rules[it.rule].lhs).collect();
        let state = runtime::State {
            row: RowId(kernel_rows[id.index()]),
            predicted_row: RowId(
                predicted_rows[kernel.prediction.map_or(qdfa.predictions.len(), Id::index)],
            ),
            completes: writer.list(completes),
            is_leo: kernel.dotted.len() == 1
                && finished.iter().any(|it| recursion.is_right_recursive(chaf, it.rule)),
        };
        writer.sections.states.push(state);
        let accepts = !starts.is_empty()
            || chaf.starts.get(id.index()).is_some_and(|it| it.empty_rule.is_some());
        write_state_detail(chaf, qdfa, id, accepts, writer);
    }
}

/// Writes a kernel's dotted rules, the symbol that leads to it and the tokens that it expects.
fn write_state_detail(chaf: &Chaf, qdfa: &Qdfa, id: StateId, accepts: bool, writer: &mut Writer) {
    let Kernel { dotted, transitions, .. } = &qdfa.kernels[id];
    let end = chaf.bnf.end_of_input();
    let awaited =
        transitions.iter().chain(qdfa.predicted_transitions(id)).map(|&(symbol, _)| symbol);
    let tokens = awaited.filter(|&symbol| chaf.bnf.is_token(symbol));
    let detail = runtime::StateDetail {
        symbol: dotted.first().map_or(end, |&first| chaf.dotted[first].before),
        dotted: writer.list(dotted.iter().copied()),
        tokens: writer.list(tokens.chain(accepts.then_some(end))),
    };
    writer.sections.state_details.push(detail);
}

/// Writes the transitions. Returns where each row starts: those of the kernels, then those of the
/// predicted states, and last an empty row for kernels that predict nothing.
fn write_transitions(chaf: &Chaf, qdfa: &Qdfa, writer: &mut Writer) -> Vec<u32> {
    let row = |transitions: &Vec<(SymbolId, StateId)>| {
        transitions.iter().map(|&cell| (cell.0.index(), cell)).collect()
    };
    let kernels = qdfa.kernels.values().map(|kernel| row(&kernel.transitions));
    let predictions = qdfa.predictions.values().map(|prediction| row(&prediction.transitions));
    let rows: Vec<_> = kernels.chain(predictions).chain([Vec::new()]).collect();
    let (starts, cells) =
        sparse::overlay(&rows, chaf.bnf.symbols.len(), (SymbolId(u32::MAX), StateId(0)));
    writer.sections.transitions =
        cells.into_iter().map(|(symbol, target)| Transition { symbol, target }).collect();
    starts
}

/// Writes the tokens that each symbol can begin with.
pub fn write_first_tokens(chaf: &Chaf, writer: &mut Writer) {
    let itself = |symbol| chaf.bnf.is_token(symbol).then(|| Id::index(symbol));
    let symbols = chaf.bnf.symbols.ids();
    let mut first = symbols.map(|it| BitSet::of(chaf.bnf.token_count(), itself(it))).collect();
    graph::union_reachable(&mut first, &chaf.edges_to(|rule| rule.rhs().next()));
    writer.sections.first_tokens = first.values().map(|tokens| writer.bits(tokens)).collect();
}

/// Writes, for each class of token, the set of kernels that can go on when it comes next. The chart
/// adds no item for any other kernel.
pub fn write_lookaheads(chaf: &Chaf, qdfa: &Qdfa, lexer: &Lexer, writer: &mut Writer) {
    let class_count = lexer.classes.len();
    let [first, follow] = chaf.first_and_follow(lexer.classes_of_symbols(&chaf.bnf), class_count);
    let unknown = lexer::unknown_class(&chaf.bnf);
    let mut rows = vec![BitSet::new(qdfa.kernels.len()); class_count];
    for (state, Kernel { dotted, .. }) in qdfa.kernels.iter() {
        // A start state is allowed before every class, and every state before the unknown class.
        let mut classes = match dotted.is_empty() {
            true => BitSet::of(class_count, 0..class_count),
            false => BitSet::of(class_count, [unknown.index()]),
        };
        for &Dotted { rule, after, .. } in dotted.iter().map(|&dotted| &chaf.dotted[dotted]) {
            classes.insert_all(after.map_or(&follow[chaf.rules[rule].lhs], |next| &first[next]));
        }
        classes.members().for_each(|class| rows[class].insert(state.index()));
    }
    writer.sections.lookaheads = rows.iter().flat_map(BitSet::words).copied().collect();
}
