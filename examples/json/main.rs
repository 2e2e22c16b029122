//! Reads a JSON file to a value, with the grammar in a file of its own, and says what it holds.
//!
//! `cargo run --release --example json -- FILE`

mod escapes;
#[cfg(test)]
mod tests;
mod value;

use std::num::ParseFloatError;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use escapes::unquote;
use value::{Member, Value};

#[marpa_derive::grammar(file = "examples/json/json.marpa")]
mod json {}

struct Build;

impl<'i> json::Actions<'i> for Build {
    type Error = ParseFloatError;
    type Value = Value<'i>;
    type Member = Member<'i>;

    fn null(&mut self) -> Value<'i> {
        Value::Null
    }

    fn boolean(&mut self, word: &'i str) -> Value<'i> {
        Value::Boolean(word == "true")
    }

    fn number(&mut self, text: &'i str) -> Result<Value<'i>, ParseFloatError> {
        text.parse().map(Value::Number)
    }

    fn string(&mut self, quoted: &'i str) -> Value<'i> {
        Value::String(unquote(quoted))
    }

    fn array(&mut self, items: Vec<Value<'i>>) -> Value<'i> {
        Value::Array(items)
    }

    fn object(&mut self, members: Vec<Member<'i>>) -> Value<'i> {
        Value::Object(members)
    }

    fn member(&mut self, quoted: &'i str, value: Value<'i>) -> Member<'i> {
        (unquote(quoted), value)
    }
}

fn parse(text: &str) -> Result<Value<'_>, marpa_runtime::Error<ParseFloatError>> {
    json::ValueParser::new().parse(text, &mut Build)
}

fn summarize(root: &Value<'_>) -> String {
    let top = match root {
        Value::Null => "null".to_owned(),
        Value::Boolean(truth) => truth.to_string(),
        Value::Number(number) => number.to_string(),
        Value::String(text) => format!("{text:?}"),
        Value::Array(items) => format!("an array of length {}", items.len()),
        Value::Object(members) => format!("an object of size {}", members.len()),
    };
    let depth = root.descendants().map(|(depth, _)| depth).max().unwrap_or(0);
    format!("{top}; values: {}, depth: {depth}", root.descendants().count())
}

fn summarize_file(path: &Path) -> Result<String, String> {
    let name = path.display();
    let text = std::fs::read_to_string(path).map_err(|error| format!("{name}: {error}"))?;
    let value = parse(&text).map_err(|error| format!("{name}:{error}"))?;
    Ok(summarize(&value))
}

fn main() -> ExitCode {
    let paths: Vec<_> = std::env::args_os().skip(1).map(PathBuf::from).collect();
    let [path] = &paths[..] else {
        eprintln!("usage: json FILE");
        return ExitCode::from(2);
    };
    match summarize_file(path) {
        Ok(summary) => {
            println!("{summary}");
            ExitCode::SUCCESS
        }
        Err(message) => {
            eprintln!("{message}");
            ExitCode::FAILURE
        }
    }
}
