//! The warnings of `marpa check`, about things that a grammar may do but that are likely to
//! surprise.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use super::traps::traps;
use marpa_runtime::__private::SkipSetId;

use crate::lower::bnf::{Production, Role};
use crate::lower::chaf::{Chaf, Recursion};
use crate::resolve::{Alternative, Grammar, Matcher, Term};
use crate::source::Diagnostic;
use crate::tables::Compiled;

/// The warnings about the rules that the entry points of `compiled` reach.
pub fn warnings(grammar: &Grammar, compiled: &Compiled) -> Vec<Diagnostic> {
    let mut found = cycles(grammar, &compiled.chaf);
    let symbols = compiled.chaf.bnf.symbols.values();
    let rules = symbols.map(|symbol| symbol.rule).collect();
    found.extend(traps(grammar, compiled, &rules));
    for rule in rules {
        // Instances of rules with parameters are left out: arguments can make two alternatives
        // equal that differ as written.
        if grammar.rules[rule].arguments.is_empty() {
            choice_key(&grammar.rules[rule].alternatives, &mut found);
        }
    }
    found.extend(tokens_that_never_win(grammar, compiled));
    found.extend(different_empties(grammar, &compiled.chaf));
    found
}

/// Warns of each rule that can derive just itself.
fn cycles(grammar: &Grammar, chaf: &Chaf) -> Vec<Diagnostic> {
    let recursion = Recursion::new(chaf);
    let cyclic = chaf.bnf.symbols.iter().filter(|&(id, it)| it.is_shown && recursion.is_cyclic(id));
    let warning = |rule| {
        let message = format!("rule `{}` is in a cycle", grammar.rule_text(rule));
        Diagnostic::warning(grammar.rules[rule].place, message).help(
            "it can derive itself and nothing else, so what it matches has endless readings and \
             the whole grammar runs on the chart",
        )
    };
    cyclic.map(|(_, symbol)| warning(symbol.rule)).collect()
}

/// Returns a text that is equal for choices with the same structure, whatever their labels and
/// actions. It warns of duplicate alternatives on the way.
fn choice_key(alternatives: &[Alternative], found: &mut Vec<Diagnostic>) -> String {
    let mut first_places = HashMap::new();
    let mut whole = String::new();
    for alternative in alternatives {
        let terms = alternative.items.iter().map(|item| term_key(&item.term, found));
        let key: String = terms.chain(alternative.guard.map(|it| format!("{it:?}"))).collect();
        whole += &format!("|{key}");
        let first = *first_places.entry(key).or_insert(alternative.place);
        if first != alternative.place {
            let warning = Diagnostic::warning(alternative.place, "duplicate alternative");
            found.push(warning.related(first, "this one matches the same").help("remove one"));
        }
    }
    whole
}

fn term_key(term: &Term, found: &mut Vec<Diagnostic>) -> String {
    match term {
        Term::Span => String::new(),
        Term::Rule(rule) => format!("{rule:?}"),
        Term::Level(rule, level) => format!("{rule:?}@{level}"),
        Term::Condition(condition) => format!("{condition:?}"),
        Term::Token(token) | Term::Literal(token) => format!("{token:?}"),
        Term::Group(alternatives) => format!("({})", choice_key(alternatives, found)),
        Term::Optional(inner) => format!("[{}]", term_key(inner, found)),
        Term::Repeat(repeat) => {
            let separator = repeat.separator.as_ref().map(|it| term_key(it, found));
            let (term, count) = (term_key(&repeat.term, found), (repeat.min, repeat.max));
            format!("<{term}%{}{count:?}{}>", separator.unwrap_or_default(), repeat.may_trail)
        }
    }
}

/// Warns of each token that the lexer can never deliver. The parser is offered every token of a
/// tie, so only keywords and skips can shut one out.
fn tokens_that_never_win(grammar: &Grammar, compiled: &Compiled) -> Vec<Diagnostic> {
    let Compiled { chaf, lexer, shape, .. } = compiled;
    let winners = |skips_go_first| {
        lexer
            .samples(&chaf.bnf, skips_go_first)
            .into_iter()
            .flat_map(|sample| sample.tokens)
            .collect()
    };
    let (past_keywords, past_skips): (HashSet<_>, HashSet<_>) =
        (winners(false), winners(shape.overlaps));
    let is_used = chaf.used_symbols();
    let mut found = Vec::new();
    for (id, terminal) in chaf.bnf.terminals.iter().filter(|&(id, _)| is_used[id]) {
        let token = &grammar.tokens[terminal.token];
        let reason = match token.matcher {
            Matcher::ErrorMarker | Matcher::Layout => continue,
            _ if terminal.gap.skips != SkipSetId::DEFAULT || past_skips.contains(&id) => continue,
            _ if past_keywords.contains(&id) => "skips go first, and one takes its start",
            _ if token.soft_keywords.is_some() => "every text that it matches is a keyword",
            _ => "it matches no text",
        };
        let message = format!("token `{}` can never win", token.name);
        found.push(Diagnostic::warning(token.place, message).help(reason));
    }
    found
}

/// Warns of each rule that can be empty in several ways that run different actions, since only one
/// of those ways is ever taken.
fn different_empties(grammar: &Grammar, chaf: &Chaf) -> Vec<Diagnostic> {
    let can_be_empty = |production: &&Production| {
        production.parts.iter().all(|part| chaf.empties.may_be_empty(part))
    };
    let is_conditional = chaf.empties.facts_tested(&chaf.bnf);
    let mut ways: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for production in chaf.bnf.productions.values().filter(can_be_empty) {
        ways.entry(production.lhs).or_default().push(production);
    }
    let mut found = Vec::new();
    for (symbol, ways) in ways.into_iter().filter(|(_, ways)| ways.len() > 1) {
        let rule = chaf.bnf.symbols[symbol].rule;
        let Some(empty) = chaf.empties.of_symbol[symbol] else { continue };
        // Where conditions choose the way, each may be taken.
        if grammar.rules[rule].is_text || is_conditional[symbol] != 0 {
            continue;
        }
        let taken = &chaf.bnf.productions[chaf.empties.derivations[empty].production];
        let actions = actions_when_empty(grammar, chaf, taken);
        if let Some(other) =
            ways.into_iter().find(|it| actions_when_empty(grammar, chaf, it) != actions)
        {
            let name = grammar.rule_text(rule);
            let message = format!("rule `{name}` can be empty in ways that run different actions");
            let warning = Diagnostic::warning(other.place, message);
            found.push(warning.related(taken.place, "this way is always the one taken"));
        }
    }
    found
}

/// The names of the actions that run when the production `of` matches nothing.
fn actions_when_empty<'g>(grammar: &'g Grammar, chaf: &Chaf, of: &Production) -> BTreeSet<&'g str> {
    let mut actions = BTreeSet::new();
    let mut seen = HashSet::new();
    let mut pending = vec![of];
    while let Some(production) = pending.pop() {
        let lhs = &chaf.bnf.symbols[production.lhs];
        let rule = &grammar.rules[lhs.rule];
        if rule.is_text {
            continue;
        }
        if let (true, Role::Alternative(index)) = (lhs.is_shown, production.role) {
            let action = rule.alternatives[index as usize].action.as_ref();
            actions.extend(action.map(|action| action.name.as_str()));
        }
        let below = production.parts.iter().filter_map(|part| chaf.empties.of_symbol[part.symbol]);
        for empty in below.filter(|&empty| seen.insert(empty)) {
            pending.push(&chaf.bnf.productions[chaf.empties.derivations[empty].production]);
        }
    }
    actions
}
