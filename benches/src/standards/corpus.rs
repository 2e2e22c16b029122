//! Reads the standards' grammars and inputs, which are not ours to include, from a folder with:
//!
//! - `speed/abnf/NAME.abnf` and `NAME.txt`, for each name in [`LINE_FORMATS`];
//! - `abnf/rfc8259-json/json.abnf`, and the documents `speed/*.json`;
//! - `dhall/dhall.abnf`, and `dhall/cases.jsonl`, whose objects have `text` and `grammar_accepts`.

use std::path::{Path, PathBuf};

use serde_json::Value;

use crate::Fallible;
use crate::files::read;
use crate::json::input::{Document, documents};

/// The name and the first rule of each grammar whose input is a list of lines.
const LINE_FORMATS: [(&str, &str); 6] = [
    ("http", "header-lines"),
    ("langtag", "tag-lines"),
    ("mail", "address-lines"),
    ("sip", "message-stream"),
    ("syslog", "log-lines"),
    ("uri", "list"),
];

pub const JSON: &str = "RFC 8259";
pub const DHALL: &str = "Dhall";

/// JSON documents are cut to the length of the other inputs.
const JSON_BYTES: usize = 200_000;
/// The longest JSON value that counts as a short line.
const JSON_LINE_BYTES: usize = 100;

const COPIES: [usize; 2] = [2, 20];

/// A grammar with one input.
pub struct Standard {
    /// The name of the grammar, which several inputs may share.
    pub name: &'static str,
    pub title: String,
    pub grammar: PathBuf,
    pub start: &'static str,
    pub text: String,
    /// Inputs that hold the text as many times as [`COPIES`] says, and so nest equally deep.
    pub repeated: [String; 2],
    /// Short pieces of the input, each of which is a sentence of the rule `line_start`.
    pub lines: Vec<String>,
    pub line_start: &'static str,
}

pub fn load(corpus: &Path) -> Fallible<Vec<Standard>> {
    let mut standards = Vec::new();
    for (name, start) in LINE_FORMATS {
        standards.push(line_format(corpus, name, start)?);
    }
    for document in documents(Some(&corpus.join("speed")))? {
        standards.push(json(corpus, &document)?);
    }
    standards.push(dhall(corpus)?);
    Ok(standards)
}

pub fn line_grammar(corpus: &Path, name: &str) -> PathBuf {
    corpus.join(format!("speed/abnf/{name}.abnf"))
}

fn line_format(corpus: &Path, name: &'static str, start: &'static str) -> Fallible<Standard> {
    let grammar = line_grammar(corpus, name);
    let text = read(&grammar.with_extension("txt"))?;
    // A sentence of SIP is a whole message, so its short lines are the headers after the first line.
    let (lines, line_start) = if name == "sip" {
        let messages = text.split_inclusive("\r\n\r\n");
        let lines = messages.flat_map(|message| folded_lines(message).into_iter().skip(1));
        (lines.filter(|line| line != "\r\n").collect(), "message-header")
    } else {
        (folded_lines(&text), start)
    };
    let (title, repeated) = (name.to_owned(), COPIES.map(|copies| text.repeat(copies)));
    Ok(Standard { name, title, grammar, start, text, repeated, lines, line_start })
}

/// Splits `text` after each line end. A line that starts with white space continues the one before.
fn folded_lines(text: &str) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for line in text.split_inclusive('\n') {
        match lines.last_mut() {
            Some(last) if line.starts_with([' ', '\t']) => last.push_str(line),
            _ => lines.push(line.to_owned()),
        }
    }
    lines
}

fn json(corpus: &Path, document: &Document) -> Fallible<Standard> {
    let text = cut_json(&document.text);
    let mut lines = Vec::new();
    collect_short_values(&serde_json::from_str(&text)?, &mut lines);
    Ok(Standard {
        name: JSON,
        title: format!("{JSON}, {}", document.name),
        grammar: corpus.join("abnf/rfc8259-json/json.abnf"),
        start: "JSON-text",
        repeated: COPIES.map(|copies| list(&vec![text.as_str(); copies])),
        text,
        lines,
        line_start: "JSON-text",
    })
}

/// Cuts a document at the first comma after [`JSON_BYTES`], and closes the brackets that are open.
fn cut_json(text: &str) -> String {
    let mut closers = Vec::new();
    let mut is_in_string = false;
    let mut characters = text.char_indices();
    while let Some((offset, character)) = characters.next() {
        match character {
            '\\' => _ = characters.next(),
            '"' => is_in_string = !is_in_string,
            _ if is_in_string => {}
            '[' => closers.push(']'),
            '{' => closers.push('}'),
            ']' | '}' => _ = closers.pop(),
            ',' if offset >= JSON_BYTES => {
                return text[..offset].chars().chain(closers.into_iter().rev()).collect();
            }
            _ => {}
        }
    }
    text.to_owned()
}

/// Collects the outermost values that are short when they are written without spaces.
fn collect_short_values(value: &Value, lines: &mut Vec<String>) {
    match (value.to_string(), value) {
        (text, _) if text.len() <= JSON_LINE_BYTES => lines.push(text),
        (_, Value::Array(items)) => items.iter().for_each(|it| collect_short_values(it, lines)),
        (_, Value::Object(map)) => map.values().for_each(|it| collect_short_values(it, lines)),
        _ => {}
    }
}

/// The lines are the expressions of Dhall's test suite, and the whole input is a list of them.
fn dhall(corpus: &Path) -> Fallible<Standard> {
    let mut lines = Vec::new();
    for line in read(&corpus.join("dhall/cases.jsonl"))?.lines() {
        let case: Value = serde_json::from_str(line)?;
        let text = case["text"].as_str().ok_or("a Dhall case has no text")?;
        // Only a whole file may start with `#!`.
        if case["grammar_accepts"] == true && !text.starts_with("#!") {
            lines.push(format!("{}\n", text.trim_end()));
        }
    }
    let text = list(&lines.iter().map(String::as_str).collect::<Vec<_>>());
    Ok(Standard {
        name: DHALL,
        title: DHALL.to_owned(),
        grammar: corpus.join("dhall/dhall.abnf"),
        start: "complete-dhall-file",
        repeated: COPIES.map(|copies| list(&vec![text.as_str(); copies])),
        text,
        lines,
        line_start: "complete-dhall-file",
    })
}

/// Writes a list, which JSON and Dhall do alike.
fn list(items: &[&str]) -> String {
    format!("[{}]", items.join(","))
}
