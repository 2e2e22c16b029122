//! The three ways to print a tree. None recurses, and each is linear in the size of the tree.

use std::io::{self, Write};

use marpa_runtime::__private::Quoted;
use marpa_runtime::{Node, Span, Tree, Visit};

use crate::terminal::replace_unescaped_controls;

/// A deeper node shows its depth as a number. Indenting it would make the output quadratic.
const MAX_INDENT_DEPTH: usize = 32;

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
    /// Prints the name of an input. The one-line formats are read by programs, and leave it out.
    pub fn write_heading(self, heading: Option<&str>, out: &mut impl Write) -> io::Result<()> {
        match (self, heading) {
            (Self::Tree, Some(heading)) => writeln!(out, "==> {heading} <=="),
            _ => Ok(()),
        }
    }

    /// Prints `tree`. `index` counts the trees of the same input that were printed before it.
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
    let mut depth = 0;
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
    out.write_all(&[b' '; 2 * MAX_INDENT_DEPTH][..2 * depth.min(MAX_INDENT_DEPTH)])?;
    if depth > MAX_INDENT_DEPTH {
        write!(out, "[{depth}] ")?;
    }
    let Span { start, end } = node.span();
    if !node.is_token() {
        return writeln!(out, "{} {start}..{end}", node.name());
    }
    if node.is_inserted() {
        return writeln!(out, "{} {start}..{end} (inserted)", node.name());
    }
    let text = Quoted(node.text()).to_string();
    if node.is_skipped() {
        return writeln!(out, "{} {start}..{end} (skipped)", replace_unescaped_controls(&text));
    }
    // A literal's name is its quoted text, which need not be printed twice.
    if node.name() != text {
        write!(out, "{} ", node.name())?;
    }
    writeln!(out, "{} {start}..{end}", replace_unescaped_controls(&text))
}

fn write_json(tree: &Tree<'_>, out: &mut impl Write) -> io::Result<()> {
    let mut comma = "";
    for visit in tree.root().walk() {
        match visit {
            Visit::Enter(node) => {
                let (name, Span { start, end }) = (Quoted(node.name()), node.span());
                let kind = if node.is_token() { "token" } else { "rule" };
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
