//! The tables of the grammar itself: symbols, rules, dotted rules and entry points.

use std::collections::BTreeSet;

use marpa_runtime::__private::{
    self as runtime, BuiltRow, EntryId, LrStateId, PositionId, StateId, TreeForm, TreeShape,
    WrittenRuleId,
};

use super::remainders::remainders;
use super::writer::Writer;
use crate::limits;
use crate::lower::bnf::Role;
use crate::lower::chaf::{Chaf, Dotted, Recursion, Rule};
use crate::resolve::{Grammar, Matcher};
use crate::source::{Budget, Diagnostic};
use crate::util::Id;

/// Writes a row for each symbol. It fails if the trees of empty symbols pass their limit.
pub fn write_symbols(
    grammar: &Grammar,
    chaf: &Chaf,
    recursion: &Recursion,
    writer: &mut Writer,
) -> Result<(), Diagnostic> {
    let bnf = &chaf.bnf;
    let parts = chaf.rules.values().flat_map(|rule| &rule.parts);
    let left_empty: BTreeSet<_> =
        parts.filter(|part| part.is_empty).map(|part| part.symbol).collect();
    let is_cyclic = recursion.in_cyclic_rules(chaf);
    let mut nodes = Budget::new(limits::EMPTY_STEPS, "nodes for rules that match nothing");
    for (id, symbol) in bnf.symbols.iter() {
        let empty_nodes = match left_empty.contains(&id) {
            true => chaf.empties.shown_nodes(bnf, id, &mut nodes)?,
            false => Vec::new(),
        };
        let row = runtime::Symbol {
            name: writer.name(if bnf.is_token(id) {
                &symbol.name
            } else {
                &grammar.rules[symbol.rule].name
            }),
            written: WrittenRuleId(symbol.rule.index() as u32),
            is_shown: symbol.is_shown,
            is_opaque: symbol.is_opaque,
            is_muted: symbol.is_opaque && !symbol.has_value,
            is_cyclic: is_cyclic[id],
            has_levels: !grammar.rules[symbol.rule].levels.is_empty(),
            empty_nodes: writer.list(empty_nodes),
        };
        writer.sections.symbols.push(row);
    }
    Ok(())
}

/// Writes the names of all rules, so that `parts` knows even those that no entry point reaches.
pub fn write_named_rules(grammar: &Grammar, writer: &mut Writer) {
    let mut rules: Vec<_> = grammar.rules.iter().collect();
    rules.sort_by_cached_key(|(_, rule)| runtime::loose_hash(&rule.name));
    for (id, rule) in rules {
        let row = runtime::NamedRule {
            name: writer.name(&rule.name),
            hash: runtime::loose_hash(&rule.name),
            written: WrittenRuleId(id.index() as u32),
            is_abnf: rule.is_abnf,
            is_missing: grammar.abnf_notes.get(&id).is_some_and(|it| it.mistake.is_some()),
            is_borrowed: grammar.is_borrowed(id),
        };
        writer.sections.named_rules.push(row);
    }
}

/// Writes a row for each rule, each dotted rule and each entry point.
pub fn write_rules(grammar: &Grammar, chaf: &Chaf, writer: &mut Writer) {
    for (id, rule) in chaf.rules.iter() {
        let production = chaf.production(id);
        let is_head = rule.offset == 0;
        let empties = rule.parts.iter().filter(|part| part.is_empty);
        let of_empties: f64 = empties.map(|part| chaf.empties.log_weight(part.symbol)).sum();
        let row = runtime::Rule {
            lhs: rule.lhs,
            first_dotted: chaf.first_dotted[id],
            length: rule.rhs().count() as u32,
            parts: writer.list(rule.parts.iter().copied()),
            is_level_change: production.role == Role::LevelChange,
            is_idle_unit: chaf.is_idle_unit(id),
            has_rest: rule.has_rest,
            continues_list: is_head && production.role == Role::ContinuesList,
            standing: production.standing(),
            guard: production.guard.filter(|_| is_head).map_or(0, |it| it.index() as u32 + 1),
            log_weight: of_empties + if is_head { production.log_weight } else { 0.0 },
            text: writer.name(&production.text),
        };
        // `lr` fills in the column, once it has laid out the gotos.
        writer.sections.reductions.push(runtime::Reduction { length: row.length, column: 0 });
        let shape = tree_shape(grammar, chaf, rule, &row, &writer.sections.symbols);
        writer.sections.tree_shapes.push(shape);
        writer.sections.rules.push(row);
    }
    let remainders = remainders(chaf);
    for (id, &Dotted { rule, before, after }) in chaf.dotted.iter() {
        let completes = after.map_or(chaf.rules[rule].lhs, |_| chaf.bnf.end_of_input());
        let is_first = id == chaf.first_dotted[rule];
        writer.sections.dotted.push(runtime::Dotted {
            rule,
            symbol: before,
            completes,
            is_first,
            remainder: remainders[id],
        });
    }
    let takes_mark = chaf.may_begin_with_mark(grammar);
    for (index, start) in chaf.starts.iter().enumerate() {
        let others = (chaf.bnf.starts.len()..chaf.starts.len())
            .filter(|&it| chaf.starts[it].entry_point == index);
        let other_endings = writer.list(others.map(|it| EntryId(it as u32)));
        writer.sections.entries.push(runtime::Entry {
            last_skips: chaf.bnf.symbols[start.entry].skips,
            last_facts: start.facts,
            // The writer of the tables for gaps fills this in.
            last_conditions: runtime::Name { start: 0, end: 0 },
            other_endings,
            is_for_prefix: start.is_for_prefix,
            takes_mark: takes_mark[start.entry],
            symbol: start.entry,
            start: StateId::new(index),
            lr_start: LrStateId(index as u16),
            empty_rule: start.empty_rule.unwrap_or_default(),
            // The writers of the automaton's tables fill these in.
            start_mark: PositionId(0),
            end_mark: PositionId(0),
            built_row: BuiltRow::NONE,
        });
    }
}

fn tree_shape(
    grammar: &Grammar,
    chaf: &Chaf,
    rule: &Rule,
    row: &runtime::Rule,
    symbols: &[runtime::Symbol],
) -> TreeShape {
    let adds_nodes = |part: &&runtime::Part| {
        !part.is_empty || !symbols[part.symbol.index()].empty_nodes.is_empty()
    };
    let (bnf, parts) = (&chaf.bnf, Vec::from_iter(rule.parts.iter().filter(adds_nodes)));
    let is_layout = |symbol| {
        let token = bnf.is_token(symbol).then(|| &grammar.tokens[bnf.terminals[symbol].token]);
        token.is_some_and(|token| matches!(token.matcher, Matcher::Layout))
    };
    let form = match parts[..] {
        _ if row.log_weight != 0.0 || parts.iter().any(|part| part.is_empty) => TreeForm::Other,
        _ if parts.iter().any(|part| is_layout(part.symbol)) => TreeForm::Other,
        [only] if bnf.is_token(only.symbol) => TreeForm::OneToken,
        [_] => TreeForm::OneRule,
        // With indentation, a symbol may have no node at all.
        [_, _]
            if grammar.indentation.is_none()
                && !parts.iter().any(|part| bnf.is_token(part.symbol)) =>
        {
            TreeForm::TwoRules
        }
        _ => TreeForm::Other,
    };
    let has_node = bnf.symbols[rule.lhs].is_shown && !row.is_level_change;
    let shown = if has_node { rule.lhs } else { bnf.end_of_input() };
    TreeShape { form, symbol: parts.first().map_or(shown, |part| part.symbol), shown }
}
