//! Warnings about notation that does something other than what it seems to say.

use std::collections::BTreeSet;

use regex_syntax::hir::{Hir, HirKind};

use crate::automata::lexer::{Automaton, is_lazy};
use crate::resolve::{Alternative, Grammar, Matcher, RuleId, Term, alternatives_within};
use crate::source::{Diagnostic, Place};
use crate::tables::Compiled;

/// The warnings about `rules`, and about the tokens and skips of the grammar.
pub fn traps(grammar: &Grammar, compiled: &Compiled, rules: &BTreeSet<RuleId>) -> Vec<Diagnostic> {
    let mut found = tokens_that_skips_pass(grammar, compiled);
    for &rule in rules {
        negations(grammar, &grammar.rules[rule].alternatives, &mut found);
    }
    for token in grammar.tokens.values() {
        if let Matcher::Pattern(pattern) = &token.matcher {
            found.extend(hidden_alternative(pattern, token.place));
        }
    }
    found.extend(grammar.skips.values().filter_map(|it| hidden_alternative(&it.pattern, it.place)));
    found
}

/// Warns of each token that a skip matches too and can run past, as `\s+` does with `"\n"`.
fn tokens_that_skips_pass(grammar: &Grammar, compiled: &Compiled) -> Vec<Diagnostic> {
    let Compiled { chaf, lexer, .. } = compiled;
    let is_used = chaf.used_symbols();
    let mut found = Vec::new();
    for (symbol, skip) in lexer.passed_by_skips(&chaf.bnf) {
        let terminal = &chaf.bnf.terminals[symbol];
        if !is_used[symbol] || !chaf.bnf.gaps.skip_sets[terminal.gap.skips].contains(&skip) {
            continue;
        }
        let token = &grammar.tokens[terminal.token];
        let (skip_name, name) = (&grammar.skips[skip].name, &token.name);
        let message = format!("skip `{skip_name}` matches `{name}` too, and can run past it");
        found.push(
            Diagnostic::warning(token.place, message)
                .related(grammar.skips[skip].place, "the longer match wins, and the token is lost")
                .help("leave the token's characters out of the skip"),
        );
    }
    found
}

/// Warns of `!name`, which other notations read as negation.
fn negations(grammar: &Grammar, alternatives: &[Alternative], found: &mut Vec<Diagnostic>) {
    let is_marker = |term: &Term| matches!(term, Term::Token(it) if matches!(grammar.tokens[*it].matcher, Matcher::ErrorMarker));
    for alternative in alternatives_within(alternatives) {
        for [marker, next] in alternative.items.array_windows() {
            let is_name = matches!(next.term, Term::Rule(_) | Term::Level(..) | Term::Token(_));
            if is_marker(&marker.term) && is_name && !is_marker(&next.term) {
                let message = "`!` is the error marker, not negation";
                found.push(Diagnostic::warning(marker.place, message).help(
                    "to say what must not come next, write `@not(…)` with literals, patterns or \
                     tokens; to mark an error here, write `(!)`",
                ));
            }
        }
    }
}

/// Warns if `pattern` has an alternative that never matches. With a lazy quantifier anywhere in it,
/// the first alternative that matches wins, not the longest.
fn hidden_alternative(pattern: &Hir, place: Place) -> Option<Diagnostic> {
    if !is_lazy(pattern) {
        return None;
    }
    let whole = Automaton::over_any_bytes(pattern)?;
    let is_same =
        |other: &Hir| Automaton::over_any_bytes(other).is_some_and(|it| it.equals(&whole));
    without_one_alternative(pattern).iter().any(is_same).then(|| {
        Diagnostic::warning(place, "a lazy quantifier hides an alternative of this pattern").help(
            "such a pattern takes its first alternative that matches, even nothing: put the \
             longer one first, or declare each on its own",
        )
    })
}

/// The most alternatives of one pattern that are tested. Each needs an automaton.
const COMPARED: usize = 32;

/// The patterns that lack one of the alternatives of `pattern`, at any depth.
fn without_one_alternative(pattern: &Hir) -> Vec<Hir> {
    let parts = pattern.kind().subs();
    let rebuilt = |mut parts: Vec<Hir>| match pattern.kind() {
        HirKind::Alternation(_) => Hir::alternation(parts),
        HirKind::Repetition(repetition) => Hir::repetition(repetition.with(parts.remove(0))),
        _ => Hir::concat(parts),
    };
    let mut all = Vec::new();
    for (index, part) in parts.iter().enumerate() {
        let is_choice = matches!(pattern.kind(), HirKind::Alternation(_));
        let removed = (is_choice && index > 0).then(Vec::new);
        let changed = without_one_alternative(part).into_iter().map(|it| vec![it]);
        for middle in removed.into_iter().chain(changed).take(COMPARED - all.len()) {
            all.push(rebuilt([&parts[..index], &middle, &parts[index + 1..]].concat()));
        }
    }
    all
}
