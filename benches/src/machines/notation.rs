//! Rewrites ABNF in our notation, with the same rules and the same tokens.

use std::collections::BTreeMap;

use abnf::types::{Node, TerminalValues};

use crate::Fallible;
use crate::standards::dfa::CORE_RULES;

/// The rules of `abnf`, and the core rules that it does not define itself.
pub fn rules(abnf: &str) -> Fallible<String> {
    // The `abnf` crate takes only ASCII, even in comments.
    let mut bodies = bodies_by_name(CORE_RULES)?;
    bodies.extend(bodies_by_name(&abnf.replace(|it: char| !it.is_ascii(), "?"))?);
    Ok(bodies.iter().map(|(name, body)| format!("{name} = {};\n", body.join(" | "))).collect())
}

/// The prefix keeps a name from being a keyword.
pub fn name(abnf_name: &str) -> String {
    format!("rule_{}", abnf_name.to_lowercase().replace('-', "_"))
}

/// A rule has several bodies if `=/` adds to it.
fn bodies_by_name(abnf: &str) -> Fallible<BTreeMap<String, Vec<String>>> {
    let mut bodies: BTreeMap<String, Vec<String>> = BTreeMap::new();
    for rule in abnf::rulelist(abnf)? {
        bodies.entry(name(rule.name())).or_default().push(term(rule.node()));
    }
    Ok(bodies)
}

fn term(node: &Node) -> String {
    match node {
        Node::Alternatives(nodes) => joined(nodes.iter().map(term), " | "),
        Node::Concatenation(nodes) => joined(nodes.iter().map(term), " "),
        Node::Repetition { repeat, .. } if repeat.max() == Some(0) => String::new(),
        Node::Repetition { repeat, node } => {
            let count = match (repeat.min().unwrap_or(0), repeat.max()) {
                (0, None) => "*".to_owned(),
                (1, None) => "+".to_owned(),
                (least, None) => format!("{{{least},}}"),
                (least, Some(most)) => format!("{{{least},{most}}}"),
            };
            operand(node) + &count
        }
        Node::Rulename(rule) => name(rule),
        Node::Group(node) => format!("({})", term(node)),
        Node::Optional(node) => operand(node) + "?",
        Node::String(text) => {
            let token = |it: char| match it.is_ascii_alphabetic() && !text.is_case_sensitive() {
                true => format!("r\"[{}{}]\"", it.to_ascii_lowercase(), it.to_ascii_uppercase()),
                false => literal(it.into()),
            };
            joined(text.value().chars().map(token), " ")
        }
        Node::TerminalValues(TerminalValues::Range(low, high)) => {
            format!(r#"r"[\x{{{low:X}}}-\x{{{high:X}}}]""#)
        }
        Node::TerminalValues(TerminalValues::Concatenation(codes)) => {
            joined(codes.iter().copied().map(literal), " ")
        }
        Node::Prose(prose) => panic!("<{prose}> is prose, not grammar"),
    }
}

/// A term that a count or `?` can follow.
fn operand(node: &Node) -> String {
    let term = term(node);
    match node {
        Node::Group(_) | Node::Rulename(_) => term,
        Node::String(_) | Node::TerminalValues(_) if !term.contains(' ') => term,
        _ => format!("({term})"),
    }
}

fn literal(code: u32) -> String {
    format!(r#""\u{{{code:X}}}""#)
}

fn joined(terms: impl Iterator<Item = String>, separator: &str) -> String {
    terms.collect::<Vec<_>>().join(separator)
}
