//! Recovery, prefixes and completion run on the machines of a plain parse, so their work and their
//! memory are in proportion to the input wherever those of a plain parse are.

use marpa_build::{Grammar, Parser};
use marpa_runtime::{ErrorKind, Limits};

const LENGTH: usize = 30_000;

/// JSON's arrays as RFC 8259 spaces them, so that two `ws` meet between any two marks.
const ARRAYS: &str = r#"#![ambiguity(first)] s = ws value ws; ws = " "*;
    value = r"[0-9]" | open (value (comma value)*)? close;
    open = ws "[" ws; close = ws "]" ws; comma = ws "," ws;"#;
const MAILBOX: &str = r#"#![ambiguity(first)] s = word+ "<" atom "@" atom ">";
    word = " "* atom " "*; atom = r"[a-z]"+;"#;
const LIST: &str = r#"s = i "," s ";"? | i; i = "a";"#;
const WORDS: &str = r#"#![ambiguity(first)] s = (w | " ")* @end; w = r"[a-z]"+;"#;

fn parser(grammar: &str) -> Parser {
    let limits = Limits::new().work(300 * LENGTH as u64).memory(1500 * LENGTH as u64);
    Grammar::from_text(grammar).unwrap().parser("s").unwrap().with_limits(limits)
}

/// Each grammar with the two halves of a sentence that is one long run.
fn sentences() -> [(&'static str, String, &'static str); 4] {
    let spaces = " ".repeat(LENGTH / 3);
    [
        (ARRAYS, format!("[{spaces}[{spaces}],{spaces}1"), "]"),
        (MAILBOX, "m".repeat(LENGTH) + " <a@b", ">"),
        (LIST, "a,".repeat(LENGTH / 2), "a"),
        (WORDS, "w".repeat(LENGTH), "w"),
    ]
}

#[test]
fn one_error_beside_a_long_run() {
    for (grammar, start, end) in sentences() {
        let parser = parser(grammar);
        for (text, at) in [(format!("{start}?{end}"), start.len()), (format!("?{start}{end}"), 0)] {
            let errors = parser.recover(&text).unwrap().errors;
            let places: Vec<_> = errors.iter().map(|it| it.error().span().start).collect();
            assert_eq!(places, [at], "{grammar}");
        }
    }
}

#[test]
fn a_prefix_and_its_completion_after_a_long_run() {
    for (grammar, start, end) in sentences() {
        let (parser, whole) = (parser(grammar), start.clone() + end);
        assert_eq!(parser.prefix(&(whole.clone() + "?")), Ok(whole.as_str()), "{grammar}");
        assert!(parser.complete(&whole).unwrap().is_complete(), "{grammar}");
        assert!(!parser.complete(&start).unwrap().expected().is_empty(), "{grammar}");
    }
}

#[test]
fn a_prefix_that_lies_far_back_or_nowhere() {
    let parser = parser(&ARRAYS.replace("s = ws value ws", "s = ws value+ ws"));
    let open = format!("[{}1", " ".repeat(LENGTH));
    assert_eq!(parser.prefix(&format!("[1]{open}")), Ok("[1]"));
    assert!(matches!(parser.prefix(&open).unwrap_err().kind(), ErrorKind::Syntax(_)));
}

#[test]
fn a_note_finds_its_bracket_beyond_what_the_chart_leaves_out() {
    let start = "[".to_owned() + &"[1, [2]], ".repeat(LENGTH / 10);
    let text = format!("{start}[3,{}4 5]]", " ".repeat(LENGTH));
    let parser = parser(ARRAYS);
    let error = parser.check(&text).unwrap_err();
    let ErrorKind::Syntax(syntax) = error.kind() else { panic!("{error}") };
    assert_eq!(Vec::from_iter(syntax.notes().iter().map(|it| it.span().start)), [start.len()]);
    assert_eq!(*parser.recover(&text).unwrap().errors[0].error(), error);
}

#[test]
fn a_long_input_with_one_error_never_fills_the_chart() {
    let grammar = r#"skip " "; s = (a "." "x" ";" | b "." "y" ";")*; a = "n"; b = "n";"#;
    let half = "n . x ; n . y ; ".repeat(LENGTH / 32);
    let parser = parser(grammar);
    // The chart takes several steps for each of these tokens.
    let parser = parser.with_limits(Limits::new().work(LENGTH as u64));
    assert!(parser.chart_only().check(&half.repeat(2)).is_err());
    assert_eq!(parser.recover(&format!("{half}n . ; {half}")).unwrap().errors.len(), 1);
    assert_eq!(parser.prefix(&format!("{half}{half}n .")).unwrap().len(), 2 * half.len() - 1);
}
