//! ABNF rules that are missing, in prose or misprinted. Each is a mistake only for the start rules
//! that reach it.

use std::collections::BTreeMap;

use super::grammar::{Grammar, RuleId};
use super::mentions::Mentions;
use crate::source::{Diagnostic, Severity};
use crate::syntax::Loaded;
use crate::util::graph::{self, Edges};

/// How many of the rules that lose their parser a warning names.
const NAMED_RULES: usize = 5;

fn edges(grammar: &Grammar) -> Edges<RuleId> {
    grammar.rules.map(|rule| Mentions::of(rule).rules)
}

/// `starts` and the rules that they need, in the order written.
pub fn rules_reached(grammar: &Grammar, starts: &[RuleId]) -> Vec<RuleId> {
    let is_reached = graph::reachable(&edges(grammar), starts.iter().copied());
    grammar.rules.ids().filter(|&id| is_reached[id]).collect()
}

/// The mistakes of the ABNF rules that `starts` need.
pub fn mistakes_reached(grammar: &Grammar, starts: &[RuleId]) -> Vec<Diagnostic> {
    let reached = rules_reached(grammar, starts);
    reached.iter().filter_map(|id| grammar.abnf_notes.get(id)?.mistake.clone()).collect()
}

/// Reports the mistakes that the entry points reach. Where every rule is an entry point, those that
/// reach one stop being entry points instead, as long as another is left.
pub fn report(grammar: &mut Grammar, loaded: &Loaded, out: &mut Vec<Diagnostic>) {
    let mistake_of = |id| grammar.abnf_notes.get(&id)?.mistake.as_ref();
    let mut pending: Vec<_> = grammar.rules.ids().filter(|&id| mistake_of(id).is_some()).collect();
    // A file that could not be read may define what is missing.
    if pending.is_empty() || loaded.is_incomplete {
        return;
    }
    if loaded.abnf.entries.is_empty() {
        return out.extend(mistakes_reached(grammar, &grammar.entries));
    }
    // Each rule is blamed on one mistake, so that the work is linear.
    let users = graph::reversed(&edges(grammar));
    let mut causes = grammar.rules.map(|_| None);
    pending.iter().for_each(|&id| causes[id] = Some(id));
    while let Some(id) = pending.pop() {
        for &user in &users[id] {
            if causes[user].is_none() {
                causes[user] = causes[id];
                pending.push(user);
            }
        }
    }
    if grammar.entries.iter().all(|&id| causes[id].is_some()) {
        return out.extend(mistakes_reached(grammar, &grammar.entries));
    }
    let mut lost: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for &id in &grammar.entries {
        if let Some(cause) = causes[id] {
            lost.entry(cause).or_default().push(grammar.rules[id].name.as_str());
        }
    }
    out.extend(lost.iter().filter_map(|(&cause, names)| Some(warning(mistake_of(cause)?, names))));
    grammar.entries.retain(|&id| causes[id].is_none());
}

fn warning(mistake: &Diagnostic, lost: &[&str]) -> Diagnostic {
    let (named, others) = lost.split_at(lost.len().min(NAMED_RULES));
    let more =
        if others.is_empty() { String::new() } else { format!(" and {} more", others.len()) };
    let message = format!("no parser for `{}`{more}: {}", named.join("`, `"), mistake.message);
    Diagnostic { severity: Severity::Warning, message, ..mistake.clone() }
}
