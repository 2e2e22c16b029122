//! Supplies missing semicolons through the recognizer, while the grammar stays strict. Where the
//! parser cannot go on but wants a `;`, it gets one: Marpa's "Ruby Slippers".
//!
//! `cargo run --example semicolons -- 'let a = 1 + 2 print a'`

use std::error::Error;
use std::process::ExitCode;

use marpa_runtime::Span;

#[marpa_derive::grammar]
mod script {
    rules! {
        skip r"\s+";
        #[keywords] token NAME = r"[a-z]+";
        token NUMBER = r"[0-9]+";

        pub program = (statement ";")*;
        statement = "let" name:NAME "=" terms:sum   => assign
                  | "print" terms:sum               => print;
        sum = (NAME | NUMBER)+ % "+";
    }
}

struct Format;

impl<'i> script::Actions<'i> for Format {
    type Statement = String;

    fn assign(&mut self, name: &'i str, terms: Vec<&'i str>) -> String {
        format!("let {name} = {};", terms.join(" + "))
    }

    fn print(&mut self, terms: Vec<&'i str>) -> String {
        format!("print {};", terms.join(" + "))
    }
}

fn statements(text: &str) -> Result<Vec<String>, Box<dyn Error>> {
    let mut recognizer = script::ProgramParser::new().recognizer();
    let semicolon = recognizer.token(";").ok_or("the grammar has no `;`")?;
    let mut at = 0;
    while !(recognizer.is_complete() && text[at..].trim_start().is_empty()) {
        let invented = (semicolon, Span::from(at..at));
        let (token, span) = recognizer.lex(text, at).first().copied().unwrap_or(invented);
        if recognizer.offer(token, 1, span).is_err() {
            return Err(format!("after byte {at}: expected {:?}", recognizer.expected()).into());
        }
        recognizer.advance()?;
        at = span.end;
    }
    let forest = recognizer.forest(text)?;
    Ok(forest.values(&mut Format).next().ok_or("a forest has a tree")??)
}

fn main() -> ExitCode {
    let text = std::env::args().nth(1);
    match statements(text.as_deref().unwrap_or("let a = 1 + 2 print a")) {
        Ok(statements) => {
            println!("{}", statements.join("\n"));
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("{error}");
            ExitCode::FAILURE
        }
    }
}

#[test]
fn supplies_only_the_missing_ones() {
    let text = "let a = 1\n + 2 print a; print 3 ";
    assert!(script::ProgramParser::new().check(text).is_err());
    assert_eq!(statements(text).unwrap(), ["let a = 1 + 2;", "print a;", "print 3;"]);
    assert!(statements(" ").unwrap().is_empty());
}

#[test]
fn other_mistakes_stay_errors() {
    let error = statements("let a 1").unwrap_err();
    assert_eq!(error.to_string(), r#"after byte 5: expected ["="]"#);
    assert!(statements("print 1 ?").is_err());
}
