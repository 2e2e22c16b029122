//! Prints the bocage, the shared forest of or-nodes and and-nodes, as text or as a graph.

use std::collections::BTreeSet;
use std::io::{self, Write};

use marpa_runtime::__private::SymbolId;
use marpa_runtime::inspect::LabelKind;
use marpa_runtime::{Count, Forest, Span};

use super::dot::{self, Label};
use super::names::Names;
use super::or_nodes::{AndNode, Cause, OrNode, OrNodeId, or_nodes};

/// Names an or-node by its symbol or dotted rule, and by the earlemes where it starts and ends.
fn title(node: &OrNode, names: Names<'_>) -> String {
    let label = match node.label {
        LabelKind::Symbol(symbol) => names.symbol(symbol).to_owned(),
        LabelKind::Prefix(dotted) => names.compiled.dotted_rule(dotted),
    };
    format!("{label} @{}-{}", node.sets.origin.0, node.sets.end.0)
}

fn rule(and: &AndNode, names: Names<'_>) -> String {
    match and.dotted {
        Some(dotted) => names.compiled.dotted_rule(dotted),
        None => names.finished_rule(and.rule),
    }
}

fn children(and: &AndNode, names: Names<'_>) -> String {
    let predecessor =
        and.predecessor.map_or(String::new(), |OrNodeId(id)| format!("predecessor O{id}, "));
    match and.cause {
        Some(Cause::Node(OrNodeId(id))) => format!("{predecessor}cause O{id}"),
        Some(Cause::Token(token, span)) => {
            format!("{predecessor}token {}", names.token(token, span))
        }
        None => "empty".to_owned(),
    }
}

pub fn write_text(
    forest: &Forest<'_>,
    count: &Count,
    names: Names<'_>,
    out: &mut impl Write,
) -> io::Result<()> {
    let (mut ors, mut ands) = (0, 0);
    for node in or_nodes(forest, names.tables) {
        writeln!(
            out,
            "or-node O{}  {}  {}",
            node.id.0,
            title(&node, names),
            names.excerpt(node.span)
        )?;
        for and in &node.ands {
            writeln!(out, "  and-node  {}  [{}]", rule(and, names), children(and, names))?;
        }
        (ors, ands) = (ors + 1, ands + node.ands.len());
    }
    writeln!(out, "or-nodes: {ors}, and-nodes: {ands}, parses: {count}")
}

pub fn write_dot(forest: &Forest<'_>, names: Names<'_>, out: &mut impl Write) -> io::Result<()> {
    let legend = "box: or-node, red if it has a choice    dot: and-node\n\
                        dashed: to the predecessor    solid: to the cause";
    dot::begin("bocage", &format!("ordering=out, ranksep=0.25, label={}", Label(legend)), out)?;
    let mut tokens = BTreeSet::new();
    for node in or_nodes(forest, names.tables) {
        write_or_node(&node, names, out)?;
        for (index, and) in node.ands.iter().enumerate() {
            write_and_node(&node, index, and, names, out)?;
            if let Some(Cause::Token(token, span)) = and.cause {
                tokens.insert((span, token));
            }
        }
    }
    for (span, token) in tokens {
        let (id, label) = (token_id(token, span), names.token(token, span));
        writeln!(out, "  {id} [label={}, {}];", Label(&label), dot::TOKEN_STYLE)?;
    }
    writeln!(out, "}}")
}

fn token_id(token: SymbolId, span: Span) -> String {
    format!("T{}_{}_{}", token.0, span.start, span.end)
}

fn write_or_node(node: &OrNode, names: Names<'_>, out: &mut impl Write) -> io::Result<()> {
    let label = format!("{}\n{}", title(node, names), names.excerpt(node.span));
    let shape = match node.label {
        LabelKind::Symbol(_) => r##", style=filled, fillcolor="#e3edf9""##,
        LabelKind::Prefix(_) => ", style=rounded",
    };
    let choice = if node.ands.len() > 1 { ", color=red, penwidth=2" } else { "" };
    writeln!(out, "  O{} [label={}{shape}{choice}];", node.id.0, Label(&label))
}

fn write_and_node(
    parent: &OrNode,
    index: usize,
    and: &AndNode,
    names: Names<'_>,
    out: &mut impl Write,
) -> io::Result<()> {
    let id = format!("A{}_{index}", parent.id.0);
    writeln!(out, "  {id} [shape=point, width=0.1, height=0.1];")?;
    // The or-node of a prefix already names its rule.
    let label = match parent.label {
        LabelKind::Symbol(_) => format!(" {}", rule(and, names)),
        LabelKind::Prefix(_) => String::new(),
    };
    writeln!(out, "  O{} -> {id} [arrowhead=none, label={}];", parent.id.0, Label(&label))?;
    if let Some(OrNodeId(predecessor)) = and.predecessor {
        writeln!(out, "  {id} -> O{predecessor} [style=dashed];")?;
    }
    match and.cause {
        Some(Cause::Node(OrNodeId(cause))) => writeln!(out, "  {id} -> O{cause};"),
        Some(Cause::Token(token, span)) => writeln!(out, "  {id} -> {};", token_id(token, span)),
        None => Ok(()),
    }
}
