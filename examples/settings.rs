//! A settings language to a typed tree, with `#![ast]` and no actions to write.
//!
//! `cargo run --example settings -- 'web { ports = [80, 443]; }'` prints `web.ports = [80, 443]`.

use std::process::ExitCode;

use marpa_runtime::{Arena, Error};
use settings::ast::{Entry, Value};

#[marpa_derive::grammar]
mod settings {
    rules! {
        #![ast]
        #![deterministic]
        skip r"\s+";
        skip r"#.*";
        token NAME = r"[a-z_]+";
        token NUMBER = r"[0-9]+";
        token STRING = r#""[^"]*""#;

        pub file = entry*;

        /// One line or block of a file.
        entry = key:NAME "=" value ";"          => setting
              | NAME "{" entries:entry* "}"     => section;

        /// What a setting is set to.
        value = digits:NUMBER                   => number
              | quoted:STRING                   => text
              | "[" items:value* %% "," "]"     => list;
    }
}

/// Adds a line for each setting, with the names of its sections before its key.
fn flatten(entries: &[Entry<'_>], path: &str, lines: &mut Vec<String>) {
    for entry in entries {
        match entry {
            Entry::Setting { key, value } => lines.push(format!("{path}{key} = {}", show(value))),
            Entry::Section { name, entries } => flatten(entries, &format!("{path}{name}."), lines),
        }
    }
}

fn show(value: &Value<'_>) -> String {
    match *value {
        Value::Number { digits: text } | Value::Text { quoted: text } => text.to_owned(),
        Value::List { items } => {
            format!("[{}]", items.iter().map(show).collect::<Vec<_>>().join(", "))
        }
    }
}

fn lines_of(input: &str) -> Result<Vec<String>, Error> {
    let arena = Arena::new();
    let mut lines = Vec::new();
    flatten(settings::FileParser::new().ast(input, &arena)?, "", &mut lines);
    Ok(lines)
}

fn main() -> ExitCode {
    let input = std::env::args().nth(1).unwrap_or("web { ports = [80, 443]; }".to_owned());
    match lines_of(&input) {
        Ok(lines) => {
            lines.iter().for_each(|line| println!("{line}"));
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("{error}");
            ExitCode::FAILURE
        }
    }
}

#[test]
fn flattens_sections() {
    let lines = lines_of(r#"a { b { c = [1, "x",]; } } d = 2; # Done."#).unwrap();
    assert_eq!(lines, [r#"a.b.c = [1, "x"]"#, "d = 2"]);
    assert_eq!(lines_of("a = [1 2];").unwrap_err().column(), 8);
}
