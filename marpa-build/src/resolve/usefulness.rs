//! Choosing the entry points, and reporting the rules that derive nothing or are never used.

use std::collections::HashSet;

use super::derives::productive_rules;
use super::grammar::{Grammar, Rule, RuleId, Term};
use super::mentions::Mentions;
use super::names::Names;
use crate::source::{Diagnostic, Place, Severity, SourceId};
use crate::syntax::{Loaded, Name};
use crate::util::IdVec;
use crate::util::graph;

/// The entry points: the `pub` rules, after the top file's first rule if that file marks none.
pub fn entries(names: &Names<'_>, loaded: &Loaded) -> Vec<RuleId> {
    if !loaded.abnf.entries.is_empty() {
        return loaded.abnf.entries.iter().map(|id| names.linked[id]).collect();
    }
    let top = loaded.top;
    let is_in_top = |id: &RuleId| names.rules[*id].name.place.source == top;
    let mut entries: Vec<_> = names.rules.ids().filter(|&id| names.rules[id].is_public).collect();
    let first = names.rules.ids().min_by_key(|&id| names.rules[id].name.place.source);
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
    loaded: &Loaded,
    unused: &[Name],
    out: &mut Vec<Diagnostic>,
) {
    let is_productive = productive_rules(grammar);
    // Every rule of an ABNF grammar is an entry point, but the user asked only for the first. Any
    // other that derives nothing stops being one, and so gets a warning instead of an error.
    let first = grammar.entries.first().copied();
    let rules = &grammar.rules;
    // In a whole text, the first rule is no more wanted than the others.
    let is_spared = loaded.abnf.is_document && grammar.entries.iter().any(|&id| is_productive[id]);
    let wanted = first.filter(|_| !is_spared);
    grammar.entries.retain(|&id| is_productive[id] || !rules[id].is_abnf || Some(id) == wanted);
    let entries: HashSet<_> = grammar.entries.iter().copied().collect();
    for (id, rule) in grammar.rules.iter().filter(|&(id, _)| !is_productive[id]) {
        let severity = if entries.contains(&id) { Severity::Error } else { Severity::Warning };
        out.push(Diagnostic { severity, ..derives_nothing(grammar, rule, &is_productive) });
    }

    if !first.is_some_and(|first| grammar.rules[first].is_abnf) {
        warn_of_unused(grammar, loaded.top, &is_productive, unused, out);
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
    let used = used.flat_map(|(_, it)| it.tokens.iter().chain(&it.looked_at)).copied();
    let parts = grammar.tokens.map(|token| token.parts.clone());
    let is_token_used =
        graph::reachable(&parts, used.chain(grammar.skips.values().filter_map(|skip| skip.token)));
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
        if !is_token_used[id] && !token.name.contains(['"', '!', '@']) {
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
    let mut items = rule.alternatives.iter().flat_map(|alternative| &alternative.items);
    let help = match items.any(|it| matches!(&it.term, Term::Group(all) if all.is_empty())) {
        true => "no Unicode character is a surrogate, so a range of only those matches nothing",
        false => "add an alternative that ends the recursion",
    };
    let diagnostic = Diagnostic::error(rule.place, message).help(help);
    let unproductive = Mentions::of(rule).rules.into_iter().filter(|&id| !is_productive[id]);
    match unproductive.map(|id| &grammar.rules[id]).find(|used| used.place != rule.place) {
        Some(cause) => diagnostic.related(cause.place, "it uses this rule, which never ends"),
        None => diagnostic,
    }
}
