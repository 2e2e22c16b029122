//! The tables of the chart: the QDFA's states and transitions, and which states suit which token.

use std::collections::{BTreeSet, HashMap};

use marpa_runtime::__private::{
    self as runtime, LookaheadRow, RowId, Sections, StateId, SymbolId, Transition,
};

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
        let predicted =
            &predicted_rows[2 * kernel.prediction.map_or(qdfa.predictions.len(), Id::index)..];
        let state = runtime::State {
            row: RowId(kernel_rows[id.index()]),
            predicted_tokens: RowId(predicted[0]),
            predicted_rules: RowId(predicted[1]),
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

/// Writes the transitions. Returns where each row starts: those of the kernels, then those of each
/// predicted state for tokens and for rules, and last two empty rows for kernels that predict nothing.
fn write_transitions(chaf: &Chaf, qdfa: &Qdfa, writer: &mut Writer) -> Vec<u32> {
    let row = |transitions: &[(SymbolId, StateId)]| {
        transitions.iter().map(|&cell| (cell.0.index(), cell)).collect()
    };
    let kernels = qdfa.kernels.values().map(|kernel| row(&kernel.transitions));
    let predictions = qdfa.predictions.values().flat_map(|prediction| {
        let (tokens, rules): (Vec<_>, Vec<_>) =
            prediction.transitions.iter().partition(|it| chaf.bnf.is_token(it.0));
        [row(&tokens), row(&rules)]
    });
    let rows: Vec<_> = kernels.chain(predictions).chain([Vec::new(), Vec::new()]).collect();
    // No grammar has so many symbols, and in Rust source each byte of this takes one character.
    let no_symbol = SymbolId(1 << 24);
    let (starts, cells) = sparse::overlay(&rows, chaf.bnf.symbols.len(), (no_symbol, StateId(0)));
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

/// Writes, for each kernel, the classes of token before which it can go on. The chart adds no item
/// for it before any other.
pub fn write_lookaheads(chaf: &Chaf, qdfa: &Qdfa, lexer: &Lexer, writer: &mut Writer) {
    let class_count = lexer.classes.len();
    let [first, follow] = chaf.first_and_follow(lexer.classes_of_symbols(&chaf.bnf), class_count);
    let unknown = lexer::unknown_class(&chaf.bnf);
    let (Sections { lookaheads, lookahead_rows, .. }, mut known) =
        (&mut writer.sections, HashMap::new());
    for Kernel { dotted, .. } in qdfa.kernels.values() {
        // A start state is allowed before every class, and every state before the unknown class.
        let mut classes = match dotted.is_empty() {
            true => BitSet::of(class_count, 0..class_count),
            false => BitSet::of(class_count, [unknown.index()]),
        };
        for &Dotted { rule, after, .. } in dotted.iter().map(|&dotted| &chaf.dotted[dotted]) {
            classes.insert_all(after.map_or(&follow[chaf.rules[rule].lhs], |next| &first[next]));
        }
        lookahead_rows.push(*known.entry(classes.words().to_vec()).or_insert_with_key(|words| {
            lookaheads.extend(words);
            LookaheadRow((lookaheads.len() - words.len()) as u32)
        }));
    }
}
