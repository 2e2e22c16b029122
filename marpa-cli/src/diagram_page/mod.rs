//! An HTML page with a railroad diagram of each rule. It has no script and loads nothing.

mod drawing;

use std::collections::{BTreeSet, HashSet};
use std::fmt;

use marpa_build::internal::{Body, Definition, DefinitionId, IdVec, Shape};

use drawing::Drawer;

/// The page's style. A page that embeds the diagrams may set the colours that it leaves open.
pub const STYLE: &str = include_str!("page.css");

/// For each definition, the rules that use it.
type Users = IdVec<DefinitionId, BTreeSet<DefinitionId>>;

pub struct Page {
    title: String,
    definitions: IdVec<DefinitionId, Definition>,
    /// The `id` of each definition on the page.
    anchors: IdVec<DefinitionId, String>,
    users: Users,
}

impl Page {
    pub fn new(title: String, definitions: IdVec<DefinitionId, Definition>) -> Self {
        let mut taken = HashSet::new();
        let anchor = |(index, definition): (usize, &Definition)| {
            let name = definition.name.replace(|it: char| !it.is_alphanumeric() && it != '_', "-");
            if taken.insert(name.clone()) { name } else { format!("{name}.{index}") }
        };
        let anchors = definitions.values().enumerate().map(anchor).collect();
        let mut users = definitions.map(|_| BTreeSet::new());
        for (user, definition) in definitions.iter() {
            if let Body::Rule(shape) = &definition.body {
                record_uses(shape, user, &mut users);
            }
        }
        Self { title, definitions, anchors, users }
    }

    /// The index and the diagrams, without the document around them.
    pub fn contents(&self) -> impl fmt::Display {
        fmt::from_fn(|out| {
            writeln!(out, "<nav>")?;
            self.definitions.ids().try_for_each(|id| writeln!(out, "{}", self.link(id)))?;
            writeln!(out, "</nav>")?;
            self.definitions.ids().try_for_each(|id| self.write_section(id, out))
        })
    }

    fn link(&self, id: DefinitionId) -> String {
        let name = escaped(&self.definitions[id].name);
        format!("<a href=\"#{}\">{name}</a>", self.anchors[id])
    }

    fn write_section(&self, id: DefinitionId, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Definition { name, docs, is_entry, body } = &self.definitions[id];
        let kind = match body {
            Body::Token(_) => " <small>token</small>",
            Body::Rule(_) if *is_entry => " <small>entry point</small>",
            Body::Rule(_) => "",
        };
        writeln!(out, "<section id=\"{}\">\n<h2>{}{kind}</h2>", self.anchors[id], escaped(name))?;
        for lines in docs.split(|line| line.trim().is_empty()).filter(|lines| !lines.is_empty()) {
            writeln!(out, "<p>{}</p>", with_code_spans(&lines.join("\n")))?;
        }
        let drawer = Drawer { definitions: &self.definitions, anchors: &self.anchors };
        match body {
            Body::Rule(shape) => writeln!(out, "{}", drawer.svg(shape))?,
            Body::Token(Some(text)) => writeln!(out, "<pre>{}</pre>", escaped(text))?,
            Body::Token(None) => writeln!(out, "<p>It comes from an outside lexer.</p>")?,
        }
        let users: Vec<_> = self.users[id].iter().map(|&user| self.link(user)).collect();
        if !users.is_empty() {
            writeln!(out, "<p class=\"users\">Used by {}</p>", users.join(", "))?;
        }
        writeln!(out, "</section>")
    }
}

impl fmt::Display for Page {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let title = escaped(&self.title);
        writeln!(out, "<!DOCTYPE html>\n<html>\n<head>\n<meta charset=\"utf-8\">")?;
        writeln!(out, "<meta name=\"viewport\" content=\"width=device-width\">")?;
        writeln!(out, "<title>{title}</title>\n<style>\n{STYLE}</style>\n</head>")?;
        writeln!(out, "<body>\n<h1>{title}</h1>\n{}</body>\n</html>", self.contents())
    }
}

fn record_uses(shape: &Shape, user: DefinitionId, users: &mut Users) {
    match shape {
        Shape::Text(_) => {}
        Shape::Use(used) => drop(users[*used].insert(user)),
        Shape::Sequence(all) | Shape::Choice(all) => {
            all.iter().for_each(|inner| record_uses(inner, user, users));
        }
        Shape::Loop(both) => both.iter().for_each(|inner| record_uses(inner, user, users)),
        Shape::Optional(inner) | Shape::Noted(inner, _) => record_uses(inner, user, users),
    }
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

/// Escapes a doc comment and turns its backticks into `<code>`. Other Markdown stays as written.
fn with_code_spans(text: &str) -> String {
    let pieces: Vec<_> = text.split('`').map(escaped).collect();
    let pair = |pair: &[String]| match pair {
        [prose, code] => format!("{prose}<code>{code}</code>"),
        rest => rest.concat(),
    };
    if pieces.len().is_multiple_of(2) {
        escaped(text)
    } else {
        pieces.chunks(2).map(pair).collect()
    }
}
