//! Choosing the entry points, and reporting the rules that derive nothing or are never used.

use std::collections::HashSet;

use super::derives::productive_rules;
use super::grammar::{Grammar, Rule, RuleId};
use super::mentions::Mentions;
use super::names::Names;
use crate::source::{Diagnostic, Place, Severity, SourceId};
use crate::syntax::Name;
use crate::util::IdVec;
use crate::util::graph;

/// The entry points: the `pub` rules, after the top file's first rule if that file marks none.
pub fn entries(names: &Names<'_>, top: SourceId) -> Vec<RuleId> {
    let is_in_top = |id: &RuleId| names.rules[*id].name.place.source == top;
    let mut entries: Vec<_> = names.rules.ids().filter(|&id| names.rules[id].is_public).collect();
    let first = names.rules.ids().next();
    if !entries.iter().any(is_in_top) {
        let default = first.filter(|first| entries.is_empty() || is_in_top(first));
        entries.splice(0..0, default);
    }
    entries
}

/// Reports rules that derive nothing, and rules and tokens that are never used. `unused` names the
/// templates that have no instance.
pub fn report_useless(
    grammar: &mut Grammar,
    top: SourceId,
    unused: &[Name],
    out: &mut Vec<Diagnostic>,
) {
    let is_productive = productive_rules(grammar);
    // Every rule of an ABNF grammar is an entry point, but the user asked only for the first. Any
    // other that derives nothing stops being one, and so gets a warning instead of an error.
    let first = grammar.entries.first().copied();
    let rules = &grammar.rules;
    grammar.entries.retain(|&id| is_productive[id] || !rules[id].is_abnf || Some(id) == first);
    let entries: HashSet<_> = grammar.entries.iter().copied().collect();
    for (id, rule) in grammar.rules.iter().filter(|&(id, _)| !is_productive[id]) {
        let severity = if entries.contains(&id) { Severity::Error } else { Severity::Warning };
        out.push(Diagnostic { severity, ..derives_nothing(grammar, rule, &is_productive) });
    }

    if !first.is_some_and(|first| grammar.rules[first].is_abnf) {
        warn_of_unused(grammar, top, &is_productive, unused, out);
    }
}

fn warn_of_unused(
    grammar: &Grammar,
    top: SourceId,
    is_productive: &IdVec<RuleId, bool>,
    unused: &[Name],
    out: &mut Vec<Diagnostic>,
) {
    let mentions = grammar.rules.map(Mentions::of);
    let edges = mentions.map(|it| it.rules.clone());
    let is_rule_used = graph::reachable(&edges, grammar.entries.iter().copied());
    let used = mentions.iter().filter(|&(id, _)| is_rule_used[id]);
    let parts = grammar.tokens.map(|token| token.parts.clone());
    let is_token_used = graph::reachable(&parts, used.flat_map(|(_, it)| &it.tokens).copied());
    // An included file is a library, so its unused parts get no warning.
    let mut warn = |what, name: &str, place: Place| {
        if place.source == top && !name.starts_with('_') {
            let help = "use it, remove it, or start its name with `_`";
            let message = format!("{what} `{name}` is never used");
            out.push(Diagnostic::warning(place, message).help(help));
        }
    };
    for (id, rule) in grammar.rules.iter() {
        if !is_rule_used[id] && is_productive[id] && rule.arguments.is_empty() {
            warn("rule", &rule.name, rule.place);
        }
    }
    unused.iter().for_each(|name| warn("rule", &name.text, name.place));
    for (id, token) in grammar.tokens.iter() {
        // A token that is written inside a rule gets no warning of its own: its rule has one.
        if !is_token_used[id] && !token.name.contains(['"', '!']) {
            warn("token", &token.name, token.place);
        }
    }
}

/// The error for a rule that no input matches.
pub fn derives_nothing(
    grammar: &Grammar,
    rule: &Rule,
    is_productive: &IdVec<RuleId, bool>,
) -> Diagnostic {
    let message = format!("rule `{}` derives nothing: no finite input matches it", rule.name);
    let diagnostic =
        Diagnostic::error(rule.place, message).help("add an alternative that ends the recursion");
    let unproductive = Mentions::of(rule).rules.into_iter().filter(|&id| !is_productive[id]);
    match unproductive.map(|id| &grammar.rules[id]).find(|used| used.place != rule.place) {
        Some(cause) => diagnostic.related(cause.place, "it uses this rule, which never ends"),
        None => diagnostic,
    }
}
