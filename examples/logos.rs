//! A parser over the tokens of a logos lexer, with typed payloads.
//!
//! `cargo run --example logos -- 'max(1, 2.5 * pi) + 1'`

use std::fmt;
use std::process::ExitCode;

use logos::Logos;
use marpa_runtime::Error;

#[derive(Logos, Clone, Debug, PartialEq)]
#[logos(skip r"\s+")]
enum Tok<'i> {
    #[regex(r"[0-9]+(\.[0-9]+)?", |lexer| lexer.slice().parse().ok())]
    Number(f64),
    #[regex("[a-z]+")]
    Name(&'i str),
    #[regex("[-+*/(),]", |lexer| lexer.slice().chars().next())]
    Sign(char),
}

#[marpa_derive::grammar]
mod formula {
    use super::Tok;

    rules! {
        #![lexer(extern(Tok<'i>))]
        token NUMBER = Tok::Number(<f64>);
        token NAME = Tok::Name(<&'i str>);
        token "+" = Tok::Sign('+');
        token "-" = Tok::Sign('-');
        token "*" = Tok::Sign('*');
        token "/" = Tok::Sign('/');
        token "(" = Tok::Sign('(');
        token ")" = Tok::Sign(')');
        token "," = Tok::Sign(',');

        // `NUMBER` passes its value on, so the type of `expr` is `f64`.
        pub expr = NUMBER
                 | "(" expr ")"
                 | name:NAME arguments:("(" expr+ % "," ")")?   =>? call
                || l:expr "*" r:expr                            => multiply
                 | l:expr "/" r:expr                            => divide
                || l:expr "+" r:expr                            => add
                 | l:expr "-" r:expr                            => subtract;
    }
}

struct Eval;

impl<'i> formula::Actions<'i> for Eval {
    type Error = String;

    fn call(&mut self, name: &'i str, arguments: Option<Vec<f64>>) -> Result<f64, String> {
        match (name, &arguments.unwrap_or_default()[..]) {
            ("pi", []) => Ok(std::f64::consts::PI),
            ("sqrt", [square]) => Ok(square.sqrt()),
            ("max", [first, rest @ ..]) => Ok(rest.iter().copied().fold(*first, f64::max)),
            (_, given) => Err(format!("no `{name}` takes {} arguments", given.len())),
        }
    }

    fn multiply(&mut self, l: f64, r: f64) -> f64 {
        l * r
    }

    fn divide(&mut self, l: f64, r: f64) -> f64 {
        l / r
    }

    fn add(&mut self, l: f64, r: f64) -> f64 {
        l + r
    }

    fn subtract(&mut self, l: f64, r: f64) -> f64 {
        l - r
    }
}

#[derive(Debug, PartialEq)]
struct StrayText(String);

impl fmt::Display for StrayText {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "the next text, {:?}, is not a token", self.0)
    }
}

fn evaluate(text: &str) -> Result<f64, Error<String, StrayText>> {
    let tokens = Tok::lexer(text).spanned().map(|(token, bytes)| match token {
        Ok(token) => Ok((bytes.start, token, bytes.end)),
        Err(()) => Err(StrayText(text[bytes].to_owned())),
    });
    // The parser never sees the text, so only `locate` can give an error its line and column.
    formula::ExprParser::new().parse(tokens, &mut Eval).map_err(|error| error.locate(text))
}

fn main() -> ExitCode {
    let text = std::env::args().nth(1);
    match evaluate(text.as_deref().unwrap_or("max(1, 2.5 * pi) + 1")) {
        Ok(value) => {
            println!("{value}");
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("{error}");
            ExitCode::FAILURE
        }
    }
}

#[test]
fn evaluates_payloads() {
    assert_eq!(evaluate("max(1, 2.5 * 2, sqrt(9)) - (1 + 3) / 2"), Ok(3.0));
}

#[test]
fn reports_errors_of_the_lexer_the_grammar_and_the_actions() {
    let message = |text| evaluate(text).unwrap_err().to_string();
    assert_eq!(message("1 +?"), r#"1:4: the next text, "?", is not a token"#);
    assert!(message("1\n 2").starts_with("2:2: found NUMBER, expected "));
    assert_eq!(message("1 + pi(2, 3)"), "1:5: no `pi` takes 2 arguments");
}
