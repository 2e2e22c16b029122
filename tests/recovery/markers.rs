//! `parse_recovering`: typed actions, with the error marker.

use marpa_runtime::{ErrorKind, Limit, Limits};

#[marpa_derive::grammar]
mod script {
    rules! {
        skip r"\s+";
        token NAME = r"[a-z]+";

        pub script = statement*;
        statement = name:NAME "=" digits:r"[0-9]+" ";"  =>? assign
                  | "{" body:statement* "}"             => block
                  | skipped:! ";"                       => broken;
    }
}

struct Show;

impl<'i> script::Actions<'i> for Show {
    type Error = std::num::ParseIntError;
    type Statement = String;

    fn assign(&mut self, name: &'i str, digits: &'i str) -> Result<String, Self::Error> {
        Ok(format!("{name}{}", digits.parse::<u8>()?))
    }

    fn block(&mut self, body: Vec<String>) -> String {
        format!("{{{}}}", body.join(" "))
    }

    fn broken(&mut self, skipped: &'i str) -> String {
        format!("<{skipped}>")
    }
}

const PARSER: script::ScriptParser = script::ScriptParser::new();

#[test]
fn the_marker_stands_for_the_broken_part() {
    let cases: [(&str, &str, &[usize]); 6] = [
        ("a = 1; { b = 2; }", "a1 {b2}", &[]),
        ("a = 1; b = = 2 ; c = 3;", "a1 <b = = 2> c3", &[12]),
        ("{ a = 1; b 2; } ? ?; c = 3;", "{a1 <b 2>} <? ?> c3", &[12, 17]),
        ("a = 1;; b = 2;", "a1 <> b2", &[7]),
        ("a = ; b = ;", "<a => <b =>", &[5, 11]),
        ("{ a = 1; } };", "{a1} <}>", &[12]),
    ];
    for (text, shown, columns) in cases {
        let recovered = PARSER.parse_recovering(text, &mut Show).unwrap();
        assert_eq!(recovered.value.join(" "), shown);
        let seen: Vec<usize> = recovered.errors.iter().map(|it| it.error().column()).collect();
        assert_eq!(seen, columns, "{text}");
    }
}

#[test]
fn where_no_marker_fits_the_error_is_that_of_parse() {
    let text = "a = ; b = 1";
    let error = PARSER.parse_recovering(text, &mut Show).unwrap_err();
    assert_eq!(error, PARSER.parse(text, &mut Show).unwrap_err());
}

#[test]
fn a_limit_comes_with_the_syntax_error() {
    let text = "?;".to_owned() + &"a = 1;".repeat(1000);
    let parser = PARSER.with_limits(Limits::new().work(1000));
    let error = parser.parse_recovering(&text, &mut Show).unwrap_err();
    let first = parser.check(&text).unwrap_err();
    assert_eq!(
        (error.kind(), error.syntax_error()),
        (&ErrorKind::Limit(Limit::Work), Some(&first))
    );
    assert!(error.to_string().starts_with(&format!("{first}; recovery stopped because the work")));
}

#[test]
fn an_action_can_still_fail() {
    let error = PARSER.parse_recovering("?; a = 999;", &mut Show).unwrap_err();
    assert!(matches!(error.kind(), ErrorKind::Action(_)));
    assert_eq!(error.column(), 4);
}

#[test]
fn trees_and_completions_never_use_the_marker() {
    let errors = PARSER.recover("a = 1;; b = 2;").unwrap().errors;
    assert_eq!(errors.iter().map(|it| it.repair().to_string()).collect::<Vec<_>>(), ["delete `;`"]);
    assert_eq!(PARSER.complete("").unwrap().expected(), ["NAME", r#""{""#]);
}
