//! The three ways to print a tree. None recurses, and each is linear in the size of the tree.

use std::io::{self, Write};

use marpa_runtime::__private::Quoted;
use marpa_runtime::{Node, Span, Tree, Visit};

use crate::terminal::harmless;

/// Deeper nodes give their depth as a number, or the output would grow with its square.
const DEEPEST_INDENT: usize = 32;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum TreeFormat {
    /// One node a line, indented
    Tree,
    /// One tree a line: (rule child "token")
    Sexp,
    /// One JSON object a line
    Json,
}

impl TreeFormat {
    /// Names an input. Only the format that is meant for people shows it.
    pub fn write_heading(self, heading: Option<&str>, out: &mut impl Write) -> io::Result<()> {
        match (self, heading) {
            (Self::Tree, Some(heading)) => writeln!(out, "==> {heading} <=="),
            _ => Ok(()),
        }
    }

    /// Prints the tree with this `index` among those of one input.
    pub fn write(self, tree: &Tree<'_>, index: usize, out: &mut impl Write) -> io::Result<()> {
        match self {
            Self::Tree => {
                out.write_all(if index > 0 { b"\n" } else { b"" })?;
                write_indented(tree, out)
            }
            Self::Sexp => writeln!(out, "{tree}"),
            Self::Json => write_json(tree, out),
        }
    }
}

fn write_indented(tree: &Tree<'_>, out: &mut impl Write) -> io::Result<()> {
    let mut depth: usize = 0;
    for visit in tree.root().walk() {
        if let Visit::Enter(node) = visit {
            write_line(node, depth, out)?;
            depth += 1;
        } else {
            depth -= 1;
        }
    }
    Ok(())
}

fn write_line(node: Node<'_, '_>, depth: usize, out: &mut impl Write) -> io::Result<()> {
    out.write_all(&[b' '; 2 * DEEPEST_INDENT][..2 * depth.min(DEEPEST_INDENT)])?;
    if depth > DEEPEST_INDENT {
        write!(out, "[{depth}] ")?;
    }
    let Span { start, end } = node.span();
    if !node.is_token() {
        return writeln!(out, "{} {start}..{end}", node.name());
    }
    if node.is_inserted() {
        return writeln!(out, "{} {start}..{end} (inserted)", node.name());
    }
    let text: String = Quoted(node.text()).to_string();
    if node.is_skipped() {
        return writeln!(out, "{} {start}..{end} (skipped)", harmless(&text));
    }
    // A literal's name is its text.
    if node.name() != text {
        write!(out, "{} ", node.name())?;
    }
    writeln!(out, "{} {start}..{end}", harmless(&text))
}

fn write_json(tree: &Tree<'_>, out: &mut impl Write) -> io::Result<()> {
    let mut comma: &str = "";
    for visit in tree.root().walk() {
        match visit {
            Visit::Enter(node) => {
                let (name, Span { start, end }) = (Quoted(node.name()), node.span());
                let kind: &str = if node.is_token() { "token" } else { "rule" };
                write!(out, r#"{comma}{{"{kind}":{name},"start":{start},"end":{end},"#)?;
                if node.is_inserted() {
                    out.write_all(br#""inserted":true,"#)?;
                } else if node.is_skipped() {
                    out.write_all(br#""skipped":true,"#)?;
                }
                match node.is_token() {
                    true => write!(out, r#""text":{}"#, Quoted(node.text()))?,
                    false => out.write_all(br#""children":["#)?,
                }
                comma = "";
            }
            Visit::Leave(node) => {
                out.write_all(if node.is_token() { b"}" } else { b"]}" })?;
                comma = ",";
            }
            _ => {}
        }
    }
    writeln!(out)
}
