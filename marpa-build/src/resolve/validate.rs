//! Finding the mistakes that show in one rule alone, and the misuse of guards.

use std::collections::HashMap;

use super::derives::Nullable;
use super::grammar::{Grammar, Label};
use super::mentions::alternatives_within;
use super::tokens::needs_text;
use crate::source::{Diagnostic, Place};
use crate::syntax::{Alternative, Loaded, Origin, Rule, Term, TermKind};

/// Reports mistakes in the parameters, labels, actions and `@span`s of a rule.
pub fn rule(rule: &Rule, has_outside_lexer: bool, out: &mut Vec<Diagnostic>) {
    let name = &rule.name.text;
    let parameters = rule.parameters.iter().map(|name| (name.text.as_str(), name.place));
    refuse_repeats("parameter", parameters, out);
    if rule.is_public && !rule.parameters.is_empty() {
        out.push(
            Diagnostic::error(
                rule.name.place,
                format!("`{name}` has parameters, so it cannot be `pub`"),
            )
            .help(format!("make one use of it the entry point: `pub start = {name}<…>;`")),
        );
    }
    let is_in_notation = rule.origin == Origin::Notation;
    if let Some(attribute) = rule.text_attribute.filter(|_| has_outside_lexer && is_in_notation) {
        out.push(needs_text(attribute, "`#[text]`"));
    }
    for alternative in &rule.alternatives {
        if let (Some(action), Some(attribute)) = (&alternative.action, rule.text_attribute) {
            out.push(
                Diagnostic::error(action.place, "a `#[text]` rule cannot have an action")
                    .related(attribute, "this makes its value the text it matched")
                    .help(format!("put the action in a rule that uses `{name}`")),
            );
        }
        validate_labels(alternative, out);
        for item in &alternative.items {
            validate_nested(&item.term, out);
        }
    }
}

/// Reports each guard that has no text to look at, or the name of an action.
pub fn guards(grammar: &Grammar, out: &mut Vec<Diagnostic>) {
    if grammar.guards.len() == 0 {
        return;
    }
    let nullable = Nullable::new(grammar);
    let names: HashMap<_, _> = grammar.guards.values().map(|it| (&it.text, it.place)).collect();
    for alternative in grammar.rules.values().flat_map(|it| alternatives_within(&it.alternatives)) {
        let is_nullable = || alternative.items.iter().all(|item| nullable.contains(&item.term));
        if alternative.guard.is_some() && is_nullable() {
            let message = "an alternative with a guard must not be able to match nothing";
            let help = "put the guard on the part that has text";
            out.push(Diagnostic::error(alternative.place, message).help(help));
        }
        if let Some(action) = &alternative.action
            && let Some(&guard) = names.get(&action.name)
        {
            let message = format!("`{}` is both an action and a guard", action.name);
            let diagnostic = Diagnostic::error(action.place, message).related(guard, "the guard");
            out.push(diagnostic.help("give one of them another name"));
        }
    }
    if let Some(option) = grammar.ast {
        out.extend(grammar.guards.values().map(|guard| {
            Diagnostic::error(
                guard.place,
                "a guard needs your own code, so `#![ast]` cannot have one",
            )
            .related(option, "the option")
            .help("choose with `#[rank]` or a condition, or leave out `#![ast]` and write actions")
        }));
    }
    if grammar.outside_token.is_some() {
        let help = "let your lexer tell the tokens apart";
        out.extend(grammar.guards.values().map(|it| needs_text(it.place, "a guard").help(help)));
    }
}

/// Refuses each ABNF file of a grammar with an outside lexer, at its `include`.
pub fn refuse_abnf(loaded: &Loaded, out: &mut Vec<Diagnostic>) {
    let files = loaded.abnf.sources.iter().filter_map(|&source| loaded.sources.file(source));
    out.extend(files.filter_map(|file| file.named_at).map(|include| needs_text(include, "ABNF")));
}

fn validate_nested(term: &Term, out: &mut Vec<Diagnostic>) {
    if let TermKind::Group(alternatives) = &term.kind {
        alternatives.iter().for_each(|alternative| validate_labels(alternative, out));
    }
    for child in term.kind.children() {
        if matches!(child.kind, TermKind::Span) {
            let message = "`@span` cannot stand in a group, a repetition or an argument";
            let help = "it is the range of a rule's whole alternative: make this part a rule";
            out.push(Diagnostic::error(child.place, message).help(help));
        }
        validate_nested(child, out);
    }
}

fn validate_labels(alternative: &Alternative, out: &mut Vec<Diagnostic>) {
    let labels = alternative.items.iter().filter_map(|item| match &item.label {
        Label::Named(label) => Some((label.as_str(), item.place)),
        Label::None | Label::Dropped => None,
    });
    refuse_repeats("label", labels, out);
}

/// Reports each name that occurs a second time.
fn refuse_repeats<'n>(
    what: &str,
    names: impl Iterator<Item = (&'n str, Place)>,
    out: &mut Vec<Diagnostic>,
) {
    let mut seen = HashMap::new();
    for (name, place) in names {
        let first = *seen.entry(name).or_insert(place);
        if first != place {
            let diagnostic = Diagnostic::error(place, format!("{what} `{name}` is used twice"));
            out.push(diagnostic.related(first, "first used here"));
        }
    }
}
