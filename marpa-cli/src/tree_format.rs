//! The three ways to print a tree. None recurses, and each is linear in the size of the tree.

use std::io::{self, Write};

use marpa_runtime::__private::{Content, Quoted, SymbolId, Tables};
use marpa_runtime::{Node, Span, Tree, Visit};

use crate::output::{Output, Piece};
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

    /// What a node of the rule or token `name` starts with.
    fn opening(self, name: &str, is_token: bool) -> String {
        match (self, is_token) {
            (Self::Tree, _) => format!("{name} "),
            (Self::Sexp, true) => format!(" (!inserted {name})"),
            (Self::Sexp, false) => format!(" ({name}"),
            (Self::Json, true) => format!(r#"{{"token":{},"start":"#, Quoted(name)),
            (Self::Json, false) => format!(r#"{{"rule":{},"start":"#, Quoted(name)),
        }
    }

    /// The text of a token.
    fn write_text(self, text: &str, out: &mut Output) {
        // Every control character that quoting leaves starts with one of these bytes.
        if self == Self::Tree && text.bytes().any(|byte| matches!(byte, 0x7f | 0xc2)) {
            out.text(&replace_unescaped_controls(&Quoted(text).to_string()));
        } else {
            out.quoted(text);
        }
    }
}

/// Prints the trees of one grammar. A tree may have several nodes for each byte of its input, so all
/// that recurs is worked out ahead.
pub struct TreePrinter {
    format: TreeFormat,
    /// The opening of each symbol.
    openings: Vec<Piece>,
    /// Each byte, as the text of a token.
    characters: Vec<Piece>,
    output: Output,
    /// Scratch space: the quoted text of a token.
    scratch: String,
}

impl TreePrinter {
    pub fn new(format: TreeFormat, tables: &Tables<'_>) -> Self {
        let symbols = (0..tables.symbols.iter().len() as u32).map(SymbolId);
        let opening = |symbol| format.opening(tables.name(symbol), tables.is_token(symbol));
        let character = |byte| {
            let mut quoted = Output::default();
            format.write_text(&char::from(byte).to_string(), &mut quoted);
            Piece::new(quoted.bytes())
        };
        Self {
            format,
            openings: symbols.map(|symbol| Piece::new(opening(symbol).as_bytes())).collect(),
            characters: (0..=u8::MAX).map(character).collect(),
            output: Output::default(),
            scratch: String::new(),
        }
    }

    /// Prints `tree`. `index` counts the trees of the same input that were printed before it.
    pub fn write(&mut self, tree: &Tree<'_>, index: usize, out: &mut dyn Write) -> io::Result<()> {
        match self.format {
            TreeFormat::Tree => {
                self.output.text(if index > 0 { "\n" } else { "" });
                self.write_indented(tree, out)?;
            }
            TreeFormat::Sexp => self.write_sexp(tree, out)?,
            TreeFormat::Json => self.write_json(tree, out)?,
        }
        self.output.send(out)
    }

    #[inline(always)]
    fn write_opening(&mut self, node: Node<'_, '_>) {
        self.output.piece(&self.openings[usize::from(node.symbol())]);
    }

    #[inline(always)]
    fn write_text(&mut self, text: Content<'_>) {
        match *text.as_bytes() {
            [byte] => self.output.piece(&self.characters[usize::from(byte)]),
            _ => self.format.write_text(&text.shown(), &mut self.output),
        }
    }

    /// Prints what the tree displays.
    fn write_sexp(&mut self, tree: &Tree<'_>, out: &mut dyn Write) -> io::Result<()> {
        self.output.text("(");
        self.output.text(tree.root().name());
        let mut inside = tree.root().walk();
        inside.next();
        for visit in inside {
            match visit {
                Visit::Enter(node) if !node.is_token() || node.is_inserted() => {
                    self.write_opening(node);
                }
                Visit::Enter(node) if node.is_skipped() || node.is_trivia() => {
                    self.output.text(&format!(" {node}"));
                }
                Visit::Enter(node) => {
                    self.output.text(" ");
                    self.write_text(node.content());
                }
                Visit::Leave(node) if !node.is_token() => {
                    if let Some(text) = node.shown_text() {
                        self.output.text(" ");
                        self.write_text(text);
                    }
                    self.output.text(")");
                }
                _ => {}
            }
            self.output.send_if_full(out)?;
        }
        self.output.text("\n");
        Ok(())
    }

    fn write_indented(&mut self, tree: &Tree<'_>, out: &mut dyn Write) -> io::Result<()> {
        let mut depth = 0;
        for visit in tree.root().walk() {
            if let Visit::Enter(node) = visit {
                self.write_line(node, depth);
                self.output.send_if_full(out)?;
                depth += 1;
            } else {
                depth -= 1;
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn write_line(&mut self, node: Node<'_, '_>, depth: usize) {
        self.output.start_of(&[b' '; 2 * MAX_INDENT_DEPTH], 2 * depth.min(MAX_INDENT_DEPTH));
        if depth > MAX_INDENT_DEPTH {
            self.output.text("[");
            self.output.number(depth);
            self.output.text("] ");
        }
        if !node.is_token() || node.is_inserted() {
            self.write_opening(node);
            if let Some(text) = node.shown_text() {
                self.write_text(text);
                self.output.text(" ");
            }
        } else {
            let text = node.content();
            if node.is_trivia() {
                self.output.text(&format!("!{} ", node.name()));
            } else if !node.is_skipped() && !self.is_named_by_text(node) {
                // A literal's name is its quoted text, which need not be printed twice.
                self.write_opening(node);
            }
            self.write_text(text);
            self.output.text(" ");
        }
        let Span { start, end } = node.span();
        self.output.number(start);
        self.output.text("..");
        self.output.number(end);
        if node.is_inserted() {
            self.output.text(" (inserted)");
        } else if node.is_skipped() {
            self.output.text(" (skipped)");
        }
        self.output.text("\n");
    }

    #[inline(always)]
    fn is_named_by_text(&mut self, token: Node<'_, '_>) -> bool {
        match self.openings[usize::from(token.symbol())].bytes() {
            &[b'"', only, b'"', b' '] if !matches!(only, ..b' ' | b'"' | b'\\') => {
                token.bytes() == [only]
            }
            [name @ .., b' '] if name.starts_with(b"\"") => {
                self.scratch.clear();
                Quoted(token.text()).write_to(&mut self.scratch).is_ok()
                    && self.scratch.as_bytes() == name
            }
            _ => false,
        }
    }

    fn write_json(&mut self, tree: &Tree<'_>, out: &mut dyn Write) -> io::Result<()> {
        let mut commas = 0;
        for visit in tree.root().walk() {
            match visit {
                Visit::Enter(node) => {
                    self.output.start_of(b",", commas);
                    self.write_fields(node);
                    commas = 0;
                }
                Visit::Leave(node) => {
                    self.output.start_of(b"]", usize::from(!node.is_token()));
                    self.output.text("}");
                    commas = 1;
                }
                _ => {}
            }
            self.output.send_if_full(out)?;
        }
        self.output.text("\n");
        Ok(())
    }

    /// Prints the JSON object of `node` up to its children.
    #[inline(always)]
    fn write_fields(&mut self, node: Node<'_, '_>) {
        if node.is_skipped() || node.is_trivia() {
            self.output.text(&self.format.opening(node.name(), true));
        } else {
            self.write_opening(node);
        }
        let Span { start, end } = node.span();
        self.output.number(start);
        self.output.text(r#","end":"#);
        self.output.number(end);
        if !node.is_token() {
            if let Some(text) = node.shown_text() {
                self.output.text(r#","text":"#);
                self.write_text(text);
            }
            return self.output.text(r#","children":["#);
        }
        if node.is_inserted() {
            self.output.text(r#","inserted":true"#);
        } else if node.is_skipped() {
            self.output.text(r#","skipped":true"#);
        } else if node.is_trivia() {
            self.output.text(r#","trivia":true"#);
        }
        self.output.text(r#","text":"#);
        self.write_text(node.content());
    }
}
