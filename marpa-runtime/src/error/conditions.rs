//! Putting what a terminal asks of its gap into the user's words.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::END;
use crate::lexer::PatternSet;
use crate::tables::{ERROR_MARKER, Entry, Fact, Facts, SymbolId, Tables};
use crate::util::{Bits, without_repeats};

/// Each of `terminals` with its conditions, such as `"(" on the same line`.
pub(super) fn ruled_out(tables: &Tables<'_>, entry: Entry, terminals: &PatternSet) -> Vec<String> {
    let describe = |terminal: SymbolId| {
        let (name, facts) = match terminal == tables.shape.end_token() {
            true if tables.shape.has_indentation && entry.last_facts == Facts::NONE => {
                return format!("{END} with no @newline or @dedent before it");
            }
            true => (END, entry.last_facts),
            false => (tables.name(terminal), tables.terminals.get(terminal).facts),
        };
        format!("{name}{}", in_words(tables, facts))
    };
    let real = (0..tables.shape.tokens)
        .map(SymbolId)
        .filter(|&it| terminals.contains(it) && tables.name(it) != ERROR_MARKER);
    without_repeats(real.map(describe).collect())
}

/// The words that follow the name of a token which asks for `facts`. They start with a space.
pub(crate) fn in_words(tables: &Tables<'_>, facts: Facts) -> String {
    let clause = |fact| match (fact, facts.get(fact) == Some(true)) {
        (Fact::TIGHT, true) => " with no space before it".into(),
        (Fact::TIGHT, false) => " after a space".into(),
        (Fact::LINE_END, true) => " on a new line".into(),
        (Fact::LINE_END, false) => " on the same line".into(),
        (Fact::LINE_START, true) => " at the start of a line".into(),
        (Fact::LINE_START, false) => " in the middle of a line".into(),
        (Fact::END, true) => " at the end".into(),
        (Fact::END, false) => " before the end".into(),
        (_, true) => format!(" where {} is next", looked_for(tables, fact)),
        (_, false) => format!(" unless {} is next", looked_for(tables, fact)),
    };
    Fact::among(facts.known).map(clause).collect::<Vec<String>>().join(" and")
}

/// The tokens of a lookahead, as the grammar writes them.
fn looked_for(tables: &Tables<'_>, fact: Fact) -> String {
    let looks_for = tables.list(tables.fact_tests.get(fact).looks_for);
    let tokens = (0..tables.shape.end_token().0).map(SymbolId);
    let names = tokens.filter(|&token| looks_for.has(token.into())).map(|token| tables.name(token));
    names.collect::<Vec<_>>().join(" | ")
}
