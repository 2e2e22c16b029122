//! The tables that tell the lexer what each terminal asks of the gap before it.

use std::collections::BTreeSet;

use marpa_runtime::__private::{
    self as runtime, DfaStateId, Fact, FactTest, Facts, PatternId, Role, SkipSet, SkipSetId,
    SymbolId,
};

use super::writer::Writer;
use crate::automata::lexer::{DEAD, Lexer};
use crate::lower::bnf::{Bnf, Terminal};
use crate::resolve::{Grammar, SkipId, first_bytes};
use crate::util::{BitSet, Id};

/// Writes the tables.
pub fn write_gaps(grammar: &Grammar, bnf: &Bnf, lexer: &Lexer, writer: &mut Writer) {
    let pattern_count = lexer.pattern_count;
    let pattern_of = |skip: SkipId| bnf.token_count() + skip.index();
    let terminals = |keep: &dyn Fn(&Terminal) -> bool| {
        BitSet::of(
            pattern_count,
            bnf.terminals.iter().filter(|(_, it)| keep(it)).map(|(id, _)| id.index()),
        )
    };
    let first_bytes_of = grammar.tokens.map(|token| token.matcher.first_bytes());
    for (id, skips) in bnf.gaps.skip_sets.iter() {
        let mut openings = BitSet::new(256);
        for &skip in skips {
            openings.insert_all(&first_bytes(&grammar.skips[skip].pattern));
        }
        let rivals = writer.bits(&terminals(&|it| openings.meets(&first_bytes_of[it.token])));
        let skips = writer.bits(&BitSet::of(pattern_count, skips.iter().copied().map(pattern_of)));
        let terminals = writer.bits(&terminals(&|it| it.gap.skips == id));
        let mode =
            DfaStateId(lexer.row_of(if lexer.modes.len() > 0 { lexer.modes[id] } else { DEAD }));
        writer.sections.skip_sets.push(SkipSet { skips, terminals, rivals, mode });
    }
    let plain =
        (0..=Fact::END.0).map(|fact| (Fact(fact), None)).filter(|_| bnf.gaps.has_conditions);
    for (fact, lookahead) in
        plain.chain(bnf.gaps.numbered_lookaheads().map(|(fact, it)| (fact, Some(it))))
    {
        let [if_true, if_false] = [true, false]
            .map(|value| writer.bits(&terminals(&|it| it.gap.facts.get(fact) == Some(value))));
        let tokens = lookahead.iter().flat_map(|it| &it.tokens).map(|it| it.index());
        let looks_for = writer.bits(&BitSet::of(pattern_count, tokens));
        let skips = lookahead.map_or(SkipSetId::DEFAULT, |it| it.skips);
        writer.sections.fact_tests.push(FactTest { if_true, if_false, looks_for, skips });
    }
    let joining = grammar.skips.ids().filter(|&id| grammar.skips[id].joins_lines);
    writer.sections.joining_skips = joining.map(|id| PatternId::new(pattern_of(id))).collect();
    let mut copies = grammar.tokens.map(|_| Vec::new());
    for (id, terminal) in bnf.terminals.iter() {
        let (written, role) = (SymbolId::new(terminal.token.index()), role(grammar, terminal));
        let (skips, facts) = (terminal.gap.skips, terminal.gap.facts);
        copies[terminal.token].extend((id != written).then_some(id));
        writer.sections.layout_terminals.extend(role.is_layout().then_some(id));
        writer.sections.terminals.push(runtime::Terminal { written, skips, facts, role });
    }
    let (written, skips) = (bnf.end_of_input(), SkipSetId::DEFAULT);
    writer.sections.terminals.push(runtime::Terminal {
        written,
        skips,
        facts: Facts::NONE,
        role: Role::NONE,
    });
    writer.sections.copies = copies.into_values().map(|copies| writer.list(copies)).collect();
    write_conditions(bnf, writer);
}

/// Writes what each terminal and each end of input asks of its gap, for messages.
fn write_conditions(bnf: &Bnf, writer: &mut Writer) {
    let facts: Vec<Facts> = writer.sections.terminals.iter().map(|it| it.facts).collect();
    writer.sections.conditions = facts.iter().map(|&it| writer.name(&in_words(bnf, it))).collect();
    let mut entries = std::mem::take(&mut writer.sections.entries);
    for entry in &mut entries {
        entry.last_conditions = writer.name(&in_words(bnf, entry.last_facts));
    }
    writer.sections.entries = entries;
}

/// The words that follow the name of a token which asks for `facts`. They start with a space.
fn in_words(bnf: &Bnf, facts: Facts) -> String {
    let clause = |fact| match (fact, facts.get(fact) == Some(true)) {
        (Fact::TIGHT, true) => " with no space before it".into(),
        (Fact::TIGHT, false) => " after a space".into(),
        (Fact::LINE_END, true) => " on a new line".into(),
        (Fact::LINE_END, false) => " on the same line".into(),
        (Fact::LINE_START, true) => " at the start of a line".into(),
        (Fact::LINE_START, false) => " in the middle of a line".into(),
        (Fact::END, true) => " at the end".into(),
        (Fact::END, false) => " before the end".into(),
        (_, true) => format!(" where {} is next", looked_for(bnf, fact)),
        (_, false) => format!(" unless {} is next", looked_for(bnf, fact)),
    };
    Fact::among(facts.known).map(clause).collect::<Vec<String>>().join(" and")
}

/// The tokens of the lookahead `fact`, as the grammar writes them.
fn looked_for(bnf: &Bnf, fact: Fact) -> String {
    let own = bnf.gaps.numbered_lookaheads().filter(|&(other, _)| other == fact);
    let tokens = own.flat_map(|(_, lookahead)| &lookahead.tokens).map(|it| it.index());
    let tokens: BTreeSet<SymbolId> = tokens.map(SymbolId::new).collect();
    tokens.iter().map(|&it| bnf.symbols[it].name.as_str()).collect::<Vec<&str>>().join(" | ")
}

fn role(grammar: &Grammar, terminal: &Terminal) -> Role {
    let Some(indentation) = grammar.indentation.as_ref().filter(|_| !terminal.is_character) else {
        return Role::NONE;
    };
    let brackets =
        indentation.brackets.iter().flat_map(|it| it.iter().zip([Role::OPENS, Role::CLOSES]));
    let layout = indentation.tokens.iter().zip([Role::NEWLINE, Role::INDENT, Role::DEDENT]);
    layout.chain(brackets).find(|it| *it.0 == terminal.token).map_or(Role::NONE, |it| it.1)
}
