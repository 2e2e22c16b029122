//! What an `Error` tells: its kind, its place, and what could have come.

use lalrpop_util::ParseError;
use marpa_runtime::{Error, ErrorKind, Limit, Limits, Span};

use crate::both_paths;

#[marpa_derive::grammar]
mod list {
    rules! {
        skip r"\s+";
        token NUMBER = r"[0-9]+";
        pub list = "«" byte* % "," "»";
        byte = digits:NUMBER =>? byte;
    }
}

type Failure = Error<std::num::ParseIntError>;

struct Bytes;

impl<'i> list::Actions<'i> for Bytes {
    type Error = std::num::ParseIntError;
    type Byte = u8;

    fn byte(&mut self, digits: &'i str) -> Result<u8, Self::Error> {
        digits.parse()
    }
}

fn failure(text: &str) -> Failure {
    let [stack, chart] = both_paths!(list::ListParser).map(|it| it.parse(text, &mut Bytes));
    assert_eq!(stack, chart);
    stack.unwrap_err()
}

#[test]
fn a_syntax_error_has_its_place_and_exactly_what_could_come() {
    let error = failure("\n«1 22»");
    assert_eq!((error.span(), error.line(), error.column()), (Span::from(5..7), 2, 4));
    let ErrorKind::Syntax(syntax) = error.kind() else { panic!("{error}") };
    let mut expected = syntax.expected().to_vec();
    expected.sort();
    assert_eq!(expected, [r#"",""#, r#""»""#]);
    assert_eq!((syntax.found(), syntax.could_end()), (Some(r#""22""#), false));
    assert_eq!(failure("«1,").to_string(), "1:4: found end of input, expected NUMBER");
}

#[test]
fn an_action_error_has_the_span_of_its_alternative() {
    let error = failure("«1, 256»");
    assert_eq!(error.span(), Span::from(5..8));
    assert_eq!(error.into_kind(), ErrorKind::Action("256".parse::<u8>().unwrap_err()));
}

#[test]
fn an_error_outlives_the_input() {
    fn read() -> Result<Vec<u8>, Box<dyn std::error::Error + Send + Sync>> {
        Ok(list::ListParser::new().parse(&String::from("«»«"), &mut Bytes)?)
    }
    assert_eq!(read().unwrap_err().to_string(), r#"1:3: found "«", expected end of input"#);
}

#[test]
fn a_passed_limit_is_named() {
    let text = format!("«{}»", ["1"; 10_000].join(","));
    let cases = [(Limits::new().work(100), Limit::Work), (Limits::new().memory(99), Limit::Memory)];
    for (limits, limit) in cases {
        for parser in both_paths!(list::ListParser) {
            assert!(parser.tree(&text).is_ok());
            let error = parser.with_limits(limits).tree(&text).unwrap_err();
            assert_eq!(error.into_kind(), ErrorKind::Limit(limit));
        }
    }
}

#[test]
fn errors_convert_to_those_of_lalrpop() {
    let convert = |text| failure(text).into_lalrpop();
    let number = || vec!["NUMBER".to_owned()];
    assert_eq!(convert("«1,"), ParseError::UnrecognizedEof { location: 4, expected: number() });
    let token = (4, ",".to_owned(), 5);
    assert_eq!(convert("«1,,"), ParseError::UnrecognizedToken { token, expected: number() });
    assert_eq!(
        convert("«»7"),
        ParseError::UnrecognizedToken { token: (4, "7".to_owned(), 5), expected: Vec::new() }
    );
    assert_eq!(convert("«?"), ParseError::InvalidToken { location: 2 });
    assert_eq!(convert("«256»"), ParseError::User { error: failure("«256»") });
}
