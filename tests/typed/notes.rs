//! The notes on a syntax error, its excerpt, and trivia, through generated parsers.

use marpa_runtime::{Error, ErrorKind, Span};

use crate::both_paths;

#[marpa_derive::grammar]
mod value {
    rules! {
        skip r"\s+";
        skip COMMENT = r"#.*";
        token STRING = r#""[^"\n\t]*""#;
        #[describe("a value")]
        pub value = STRING | "null" | "[" value* % "," "]" || #[nonassoc] value "<" value;
    }
}

#[marpa_derive::grammar]
mod outside {
    rules! {
        #![lexer(extern(char))]
        token "(" = '(';
        token ")" = ')';
        token "<" = '<';
        token "n" = 'n';
        pub e = "n" | "(" e ")" || #[nonassoc] e "<" e;
    }
}

#[marpa_derive::grammar]
mod octets {
    rules! {
        #![input(bytes)]
        pub octets = "é" "!";
    }
}

fn failure(text: &str) -> Error {
    let [stack, chart] = both_paths!(value::ValueParser).map(|it| it.check(text).unwrap_err());
    assert_eq!(stack, chart);
    stack
}

fn notes(error: &Error) -> Vec<(String, Span)> {
    error.notes().iter().map(|note| (note.to_string(), note.span())).collect()
}

#[test]
fn each_note_has_its_span() {
    let cases = [
        ("\"a\nb\"", "STRING began, but the line ends inside it at 1:3", 2..3),
        ("\"a\tb\"", "STRING began, but cannot go on with the character at 1:3", 2..3),
        ("\n [[], [null]", "the `[` at 2:2 is still open", 2..3),
        ("[] < [] < []", r#"the operator "<" at 1:9 does not chain"#, 8..9),
        ("[] < unll", "did you mean `null`?", 5..9),
    ];
    for (text, words, span) in cases {
        assert_eq!(notes(&failure(text)), [(words.to_owned(), span.into())]);
    }
}

#[test]
fn a_description_changes_the_message_and_not_the_tokens() {
    let error = failure("[null,");
    assert_eq!(error.to_string(), "1:7: found end of input, expected a value");
    let ErrorKind::Syntax(syntax) = error.kind() else { panic!("{error}") };
    assert_eq!(syntax.expected(), ["STRING", r#""null""#, r#""[""#]);
}

#[test]
fn an_outside_lexer_gets_notes_that_the_text_then_locates() {
    let text = "(n<n<n)";
    for parser in both_paths!(outside::EParser) {
        let error = parser.check(text.char_indices().map(|(at, it)| (at, it, at + 1))).unwrap_err();
        assert_eq!(notes(&error)[0].0, r#"the operator "<" at byte 4 does not chain"#);
        assert_eq!(notes(&error)[1].0, "the `(` at byte 0 is still open");
        assert!(error.render("f", text).ends_with("the `(` at 1:1 is still open"));
        assert_eq!(notes(&error.locate(text))[1].0, "the `(` at 1:1 is still open");
    }
}

#[test]
fn an_excerpt_has_no_control_character_and_marks_the_right_cell() {
    let text = "\u{feff}\"日本\u{1b}\u{9b}\"\t?";
    let expected = "error: found \"?\", expected \"<\" or end of input\n --> a␇:1:8\n  |\n\
                    1 | \"日本␛\u{fffd}\"    ?\n  |             ^";
    assert_eq!(failure(text).render("a\u{7}", text), expected);
}

#[test]
fn an_excerpt_shows_a_short_part_of_a_long_line() {
    let text = format!("\"{0}\"?{0}", "é".repeat(100_000));
    let excerpt = failure(&text).render("f", &text);
    assert!(
        excerpt.contains(" --> f:1:100003\n  |\n1 | ...éé") && excerpt.len() < 400,
        "{excerpt}"
    );
}

#[test]
fn an_excerpt_of_bytes_shows_each_as_one_character() {
    let input = "é?".as_bytes();
    let excerpt = octets::OctetsParser::new().check(input).unwrap_err().render("f", input);
    assert!(excerpt.ends_with("f:1:3\n  |\n1 | Ã©?\n  |   ^"), "{excerpt}");
}

#[test]
fn an_excerpt_of_another_input_does_not_panic() {
    assert!(failure("[null, null ?").render("f", "é").contains("1 | é"));
}

#[test]
fn every_error_of_a_long_recovery_finds_its_bracket() {
    let text = format!("\n[{}]", "null\n".repeat(2000));
    let errors = value::ValueParser::new().recover(&text).unwrap().errors;
    assert!(errors.len() > 1990);
    assert!(errors.iter().all(|it| notes(it.error())[0].0 == "the `[` at 2:1 is still open"));
}

#[test]
fn trivia_are_named_tokens() {
    let tree = value::ValueParser::new().with_trivia().tree("[ ]# c").unwrap();
    assert_eq!(tree.to_string(), r##"(value "[" (!skip " ") "]" (!COMMENT "# c"))"##);
    let comment = tree.find("COMMENT").unwrap();
    assert!(comment.is_trivia() && comment.is_token());
    assert_eq!((comment.span(), tree.root().span()), ((3..6).into(), (0..6).into()));
}
