//! The HTML page around the drawings. It has no script and loads nothing.

use std::collections::{BTreeSet, HashSet};
use std::fmt;

use marpa_build::internal::{Body, Definition, DefinitionId, IdVec, Shape};

use super::rails::Rails;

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
        let mut taken: HashSet<String> = HashSet::new();
        let anchor = |(index, definition): (usize, &Definition)| {
            let name: String =
                definition.name.replace(|it: char| !it.is_alphanumeric() && it != '_', "-");
            if taken.insert(name.clone()) { name } else { format!("{name}.{index}") }
        };
        let anchors: IdVec<DefinitionId, String> =
            definitions.values().enumerate().map(anchor).collect();
        let mut users: Users = definitions.map(|_| BTreeSet::new());
        for (user, definition) in definitions.iter() {
            if let Body::Rule(shape) = &definition.body {
                record_uses(shape, user, &mut users);
            }
        }
        Self { title, definitions, anchors, users }
    }

    fn link(&self, id: DefinitionId) -> String {
        let name: String = escaped(&self.definitions[id].name);
        format!("<a href=\"#{}\">{name}</a>", self.anchors[id])
    }

    fn write_section(&self, id: DefinitionId, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Definition { name, docs, is_entry, body } = &self.definitions[id];
        let kind: &str = match body {
            Body::Token(_) => " <small>token</small>",
            Body::Rule(_) if *is_entry => " <small>entry point</small>",
            Body::Rule(_) => "",
        };
        writeln!(out, "<section id=\"{}\">\n<h2>{}{kind}</h2>", self.anchors[id], escaped(name))?;
        for lines in docs
            .split(|line: &String| line.trim().is_empty())
            .filter(|lines: &&[String]| !lines.is_empty())
        {
            writeln!(out, "<p>{}</p>", with_code_spans(&lines.join("\n")))?;
        }
        let rails = Rails { definitions: &self.definitions, anchors: &self.anchors };
        match body {
            Body::Rule(shape) => writeln!(out, "{}", rails.svg(shape))?,
            Body::Token(Some(text)) => writeln!(out, "<pre>{}</pre>", escaped(text))?,
            Body::Token(None) => writeln!(out, "<p>It comes from an outside lexer.</p>")?,
        }
        let users: Vec<String> =
            self.users[id].iter().map(|&user: &DefinitionId| self.link(user)).collect();
        if !users.is_empty() {
            writeln!(out, "<p class=\"users\">Used by {}</p>", users.join(", "))?;
        }
        writeln!(out, "</section>")
    }
}

impl fmt::Display for Page {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (title, style): (String, &str) = (escaped(&self.title), include_str!("page.css"));
        writeln!(out, "<!DOCTYPE html>\n<html>\n<head>\n<meta charset=\"utf-8\">")?;
        writeln!(out, "<meta name=\"viewport\" content=\"width=device-width\">")?;
        writeln!(out, "<title>{title}</title>\n<style>\n{style}</style>\n</head>")?;
        writeln!(out, "<body>\n<h1>{title}</h1>\n<nav>")?;
        self.definitions
            .ids()
            .try_for_each(|id: DefinitionId| writeln!(out, "{}", self.link(id)))?;
        writeln!(out, "</nav>")?;
        self.definitions.ids().try_for_each(|id: DefinitionId| self.write_section(id, out))?;
        writeln!(out, "</body>\n</html>")
    }
}

fn record_uses(shape: &Shape, user: DefinitionId, users: &mut Users) {
    match shape {
        Shape::Text(_) => {}
        Shape::Use(used) => drop(users[*used].insert(user)),
        Shape::Sequence(all) | Shape::Choice(all) => {
            all.iter().for_each(|inner: &Shape| record_uses(inner, user, users));
        }
        Shape::Loop(both) => both.iter().for_each(|inner: &Shape| record_uses(inner, user, users)),
        Shape::Optional(inner) | Shape::Noted(inner, _) => record_uses(inner, user, users),
    }
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

/// Of Markdown, only backticks are read.
fn with_code_spans(text: &str) -> String {
    let pieces: Vec<String> = text.split('`').map(escaped).collect();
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
