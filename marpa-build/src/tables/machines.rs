//! Picking the machines that run beside the chart.
//!
//! The choice follows from the rules that the entry points reach, and from their tokens. So the same
//! rules get the same machines in ABNF and in the notation, and an unused include changes nothing.

use std::collections::HashMap;

use marpa_runtime::__private::Machines;
use regex_syntax::hir::{Hir, HirKind};

use super::lr::LrTables;
use crate::automata::lexer::Lexer;
use crate::limits;
use crate::lower::bnf::{Bnf, Production, Role};
use crate::lower::chaf::{Chaf, Recursion};
use crate::resolve::{Grammar, LexerMode};
use crate::util::graph;

/// Picks the machines of a grammar. It has no `lr_tables` if it has a cycle, or passes their limits.
pub fn pick(
    grammar: &Grammar,
    chaf: &Chaf,
    recursion: &Recursion,
    lexer: &Lexer,
    lr_tables: Option<LrTables>,
) -> Machines {
    let bnf = &chaf.bnf;
    let has_conflicts = lr_tables.is_some_and(|it| it.has_conflicts);
    let needs_chart = lr_tables.is_none() || has_conflicts;
    let is_small = lr_tables.is_some_and(|it| it.is_dense && it.states <= limits::DIRECT_STATES);
    let (overlaps, has_gaps) = (grammar.lexer != LexerMode::Longest, bnf.gaps.differ(grammar));
    // The class after the tokens is the unknown one, and any later one is a tie.
    let may_tie = lexer.classes.len() > bnf.token_count() + 1 || !lexer.extensions.is_empty();

    let unspaced: Vec<_> = bnf.productions.values().filter(|it| skips_nothing(bnf, it)).collect();
    let reads_characters = spell_with_characters(grammar, bnf, &unspaced);
    let mostly_reads_characters = reads_characters && 2 * unspaced.len() > bnf.productions.len();
    // The automaton reads the text again one token at a time, and gets to its end before any action runs.
    let has_automaton = (needs_chart || mostly_reads_characters)
        && !overlaps
        && grammar.outside_token.is_none()
        && bnf.productions.values().all(|it| it.guard.is_none());

    Machines {
        has_stack: lr_tables.is_some(),
        is_dense: lr_tables.is_none_or(|it| it.is_dense),
        is_deterministic: !(needs_chart || may_tie || overlaps || has_gaps),
        // Direct code knows only the lexer's guess.
        has_direct_code: is_small && !(overlaps || has_gaps),
        has_shortcuts: has_conflicts && !overlaps,
        // Between single characters, the searches fail too often to pay for themselves.
        cuts_early: !(has_automaton && mostly_reads_characters),
        // A scout too knows only the guess.
        has_scouts: has_automaton && !mostly_reads_characters && !has_gaps,
        has_automaton,
        automaton_finds_trees: has_automaton
            && !recursion.has_cycles()
            && !empty_parts_depend_on_gaps(chaf),
        favours_automaton: has_automaton && reads_characters,
        starts_on_automaton: has_automaton && mostly_reads_characters,
    }
}

fn skips_nothing(bnf: &Bnf, production: &Production) -> bool {
    bnf.gaps.skip_sets[bnf.symbols[production.lhs].skips].is_empty()
}

/// Whether `productions` do what a lexer's patterns would: one takes a set of characters, such as
/// `r"[0-9]"` or a letter in either case, or a rule is a run of single characters, as `ws = *SP` is.
fn spell_with_characters(grammar: &Grammar, bnf: &Bnf, productions: &[&Production]) -> bool {
    let mut is_set = bnf.symbols.map(|_| false);
    let mut clauses = Vec::new();
    for (symbol, terminal) in bnf.terminals.iter() {
        let pattern = grammar.tokens[terminal.token].matcher.pattern();
        match pattern.as_ref().map(Hir::kind) {
            Some(HirKind::Class(_)) => is_set[symbol] = true,
            Some(HirKind::Literal(text))
                if String::from_utf8_lossy(&text.0).chars().count() == 1 => {}
            _ => continue,
        }
        clauses.push((symbol, Vec::new()));
    }
    // A symbol is a single character too if each of its alternatives is one.
    let mut alternatives = bnf.symbols.map(|_| Vec::new());
    productions.iter().for_each(|it| alternatives[it.lhs].push(&it.parts[..]));
    for (symbol, all) in alternatives.iter() {
        if !all.is_empty() && all.iter().all(|parts| parts.len() == 1) {
            clauses.push((symbol, all.iter().map(|parts| parts[0].symbol).collect()));
        }
    }
    let is_character = graph::derivable(bnf.symbols.len(), &clauses);
    let is_run = |production: &&&Production| match (production.role, &production.parts[..]) {
        (Role::ContinuesList, [_, item]) => is_character[item.symbol],
        _ => false,
    };
    // Whatever has a run as a whole alternative is one too.
    let mut runs: Vec<_> = productions.iter().filter(is_run).map(|it| (it.lhs, vec![])).collect();
    let units = productions.iter().filter(|it| it.parts.len() == 1);
    runs.extend(units.map(|it| (it.lhs, vec![it.parts[0].symbol])));
    let is_run = graph::derivable(bnf.symbols.len(), &runs);
    productions.iter().any(|it| {
        is_run[it.lhs] && bnf.symbols[it.lhs].is_shown || it.symbols().any(|symbol| is_set[symbol])
    })
}

/// Whether conditions decide how some part of a rule is empty, as in `(a @tight | b @spaced) "x"`
/// with an empty `a` and `b`. The automaton knows only which parts are empty.
fn empty_parts_depend_on_gaps(chaf: &Chaf) -> bool {
    let mut empty_symbols = HashMap::new();
    chaf.rules.ids().filter(|&id| !chaf.is_start(id)).any(|id| {
        let rule = &chaf.rules[id];
        let mut empty_parts = rule.parts.iter().enumerate().filter(|(_, part)| part.is_empty);
        empty_parts.any(|(index, part)| {
            let known = empty_symbols.entry((rule.lhs, rule.production, index));
            *known.or_insert(part.symbol) != part.symbol
        })
    })
}

#[cfg(test)]
mod tests {
    use marpa_runtime::__private::{Machines, Parser};

    use crate::tables::Compiled;
    use crate::testing::read;

    const SPACED_LIST: &str = "list = ws 1*DIGIT *(ws \",\" ws 1*DIGIT) ws ws\nws = *SP\n";
    const SPACED_LIST_IN_NOTATION: &str = r#"#![ambiguity(first)]
        list = ws r"[0-9]"+ (ws "," ws r"[0-9]"+)* ws ws END; ws = " "*;"#;
    const CALLS: &str = r#"skip r"\s+"; token N = r"[a-z]+";
        calls = (a "." N "(" ")" | b "." N ";")*; a = N; b = N;"#;

    fn compiled(files: &[(&str, &str)]) -> Compiled {
        read(files).unwrap().compile(None).unwrap()
    }

    fn machines(text: &str) -> Machines {
        compiled(&[("top.marpa", text)]).shape.machines
    }

    #[test]
    fn the_kind_of_file_makes_no_difference() {
        let in_abnf = compiled(&[("list.abnf", SPACED_LIST)]).shape.machines;
        assert!(in_abnf.starts_on_automaton && in_abnf.has_shortcuts);
        assert!(!in_abnf.cuts_early && machines(CALLS).cuts_early);
        assert_eq!(in_abnf, machines(&SPACED_LIST_IN_NOTATION.replace("END", "")));
    }

    #[test]
    fn what_no_entry_point_reaches_changes_neither_machines_nor_work() {
        let with_unused = format!(r#"{CALLS} include "one.abnf"; #[skips("-")] _spare = N N;"#);
        let [plain, included] = [CALLS, &with_unused].map(|text| {
            let one = "one = 1*(ALPHA / SP / %x21-7E)\n";
            let compiled = compiled(&[("top.marpa", text), ("one.abnf", one)]);
            let work = Parser::new(&compiled.tables(), 0).statistics(&"x . f ( ) ".repeat(50));
            assert!(!compiled.shape.has_gaps && work.recalled > 40);
            (compiled.shape.machines, work.items, work.recalled)
        });
        assert_eq!(plain, included);
    }

    #[test]
    fn a_rule_for_a_run_speaks_for_the_automaton_and_a_word_does_not() {
        assert!(machines(r#"s = w w; w = blank*; blank = " " | "_";"#).starts_on_automaton);
        assert!(!machines(r#"s = a "."* "x" | b "."* "y"; a = "m"; b = "m";"#).favours_automaton);
        assert!(!machines(r#"s = w w; w = word*; word = " " | r"[a-z]+";"#).favours_automaton);
    }

    #[test]
    fn a_few_rules_over_characters_leave_the_start_to_the_stack() {
        let with_colours = CALLS.replace(r#"b = N;"#, r#"b = N | c; #[skips()] c = "$" r"[0-9]";"#);
        let machines = machines(&with_colours);
        assert!(machines.favours_automaton && machines.has_shortcuts);
        assert!(!machines.starts_on_automaton);
    }

    #[test]
    fn built_states_respect_the_conditions_on_the_last_gap() {
        let accepts = |end: &str, text: &str| {
            let rules = SPACED_LIST_IN_NOTATION.replace("END", end);
            let compiled = compiled(&[("top.marpa", &rules)]);
            Parser::new(&compiled.tables(), 0).accepts_with_built_states(text)
        };
        assert!(accepts("@end", " 1 , 23  "));
        assert!(accepts(r#"@not("x")"#, "1"));
        assert!(!accepts("@end", "1 ,"));

        let rules =
            r#"skip "_"; s = digits @spaced; #[skips()] digits = r"[0-9]"+ ("." r"[0-9]"+)?;"#;
        let compiled = compiled(&[("top.marpa", rules)]);
        assert!(compiled.shape.machines.starts_on_automaton);
        assert!(Parser::new(&compiled.tables(), 0).check("12").is_err());
        assert!(Parser::new(&compiled.tables(), 0).check("12_").is_ok());
    }

    #[test]
    fn a_part_whose_empty_tree_depends_on_its_gap_leaves_trees_to_the_chart() {
        let rules =
            r#"skip " "; s = s s | "x" gap "y"; gap = a @tight | b @spaced; a = "a"?; b = "b"?;"#;
        let machines = machines(rules);
        assert!(machines.has_automaton && !machines.automaton_finds_trees);
    }

    #[test]
    fn deep_nesting_costs_a_deterministic_grammar_few_states() {
        let compiled = compiled(&[("top.marpa", r#"s = "(" s ")" | r"[0-9]";"#)]);
        let text = "(".repeat(400_000) + "1" + &")".repeat(400_000);
        let work = Parser::new(&compiled.tables(), 0).statistics(&text);
        assert!(work.automaton_gave_up == 1 && work.new_transitions < 100_000, "{work:?}");
    }
}
