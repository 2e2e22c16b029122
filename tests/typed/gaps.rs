//! Skips, conditions and indentation in generated parsers.

use marpa_build::Grammar;
use marpa_runtime::{RecognizerError, Span};

use crate::both_paths;

#[marpa_derive::grammar]
mod joints {
    rules! {
        skip r"\s+";
        // The three options cut the rule into pieces, and the last piece ends in a condition.
        pub words = word+;
        word = r"[a-z]" "1"? "2"? "3"? joint => word;
        joint = @end => end | @tight => tight | @same_line => space | => line;
    }
}

struct Joints;

impl joints::Actions<'_> for Joints {
    type Word = String;
    type Joint = char;

    fn word(&mut self, letter: &str, joint: char) -> String {
        format!("{letter}{joint}")
    }

    fn end(&mut self) -> char {
        '$'
    }

    fn tight(&mut self) -> char {
        '-'
    }

    fn space(&mut self) -> char {
        '_'
    }

    fn line(&mut self) -> char {
        '/'
    }
}

#[test]
fn conditions_choose_the_action_of_an_empty_rule() {
    for parser in both_paths!(joints::WordsParser) {
        for text in ["ab c\nd", "a3b23 c1\nd123 "] {
            assert_eq!(parser.parse(text, &mut Joints).unwrap().concat(), "a-b_c/d$");
        }
    }
}

#[marpa_derive::grammar]
mod outline {
    rules! {
        #![indentation(brackets("(", ")"))]
        skip r"\s+";
        token WORD = r#"[a-z]+|"[^"]*""#;
        pub items = item*;
        item = _:WORD ("(" ")")? @newline @span => leaf
             | _:WORD ":" @newline body:body @span => parent
             | _:! @newline @span => leaf;
        body = @indent _:items close @span;
        close = @dedent @span;
    }
}

/// Records the span of each item and body, children first.
struct Spans(Vec<Span>);

impl outline::Actions<'_> for Spans {
    type Item = ();

    fn leaf(&mut self, span: Span) {
        self.0.push(span);
    }

    fn parent(&mut self, (close, body): (Span, Span), span: Span) {
        self.0.extend([close, body, span]);
    }
}

#[test]
fn indentation_adds_nothing_to_spans() {
    let text = "a:\n  b (\n)\n\nc\n";
    for parser in both_paths!(outline::ItemsParser) {
        let mut spans = Spans(Vec::new());
        parser.parse(text, &mut spans).unwrap();
        let texts: Vec<_> = spans.0.iter().map(|span| &text[span.start..span.end]).collect();
        assert_eq!(texts, ["b (\n)", "", "b (\n)", "a:\n  b (\n)", "c"]);
        let tree = parser.tree(text).unwrap();
        assert_eq!(tree.root().descendants().filter(|node| node.is_token()).count(), 6);
    }
}

#[test]
fn the_error_marker_stands_for_the_rest_of_a_line() {
    let text = "a:\n  b ? c\n  d\ne e\nf";
    let mut spans = Spans(Vec::new());
    let recovered = outline::ItemsParser::new().parse_recovering(text, &mut spans).unwrap();
    assert_eq!((recovered.value.len(), recovered.errors.len()), (3, 2));
}

#[test]
fn a_prompt_can_tell_whether_to_read_on() {
    for parser in both_paths!(outline::ItemsParser) {
        let is_incomplete = |text| parser.check(text).unwrap_err().is_incomplete();
        assert!(["a:", "a:\n", "a (\n", "a\n\"b c"].into_iter().all(is_incomplete));
        assert!(!["a b", "a \"b", " a", "a:\nb"].into_iter().any(is_incomplete));
    }
    let completion = outline::ItemsParser::new().complete("a").unwrap();
    assert_eq!(completion.expected(), ["@newline", r#""(""#, r#"":""#]);
    assert!(completion.is_complete());
    assert_eq!(outline::ItemsParser::new().complete("a:\n").unwrap().expected(), ["@indent"]);
}

#[marpa_derive::grammar]
mod numbers {
    rules! {
        skip " ";
        skip r"/\*.*?\*/";
        pub numbers = r"[0-9]+(\.[0-9]+)?"+ % "/";
    }
}

#[test]
fn input_that_ends_inside_an_earlier_token_is_incomplete() {
    for parser in both_paths!(numbers::NumbersParser) {
        let is_incomplete = |text| parser.check(text).unwrap_err().is_incomplete();
        assert!(["1.", "1 /* a", "1 /"].into_iter().all(is_incomplete));
        assert!(!["1 .", "1..", "1 // a"].into_iter().any(is_incomplete));
        assert_eq!(parser.prefix("1 / 2.5 / x"), Ok("1 / 2.5"));
    }
}

#[test]
fn the_recognizer_takes_indentation_as_tokens() -> Result<(), RecognizerError> {
    let mut recognizer = outline::ItemsParser::new().recognizer();
    for (name, span) in [("WORD", 0..1), ("@newline", 1..1)] {
        recognizer.offer(recognizer.token(name).unwrap(), 1, span.into())?;
        recognizer.advance()?;
    }
    assert_eq!(
        recognizer.forest("a")?.trees().next().unwrap().to_string(),
        r#"(items (item "a"))"#
    );
    Ok(())
}

#[marpa_derive::grammar]
mod shifts {
    rules! {
        #![lexer(extern(char))]
        token ">" = '>';
        token "!" = '!';
        token NAME = 'a'..='z';
        pub e = NAME @not("!") || e ">" @tight ">" e || e ">" e | NAME "!" @end;
    }
}

#[test]
fn an_outside_lexer_has_conditions_by_its_spans() -> Result<(), RecognizerError> {
    let lex = |text: &'static str| {
        text.char_indices().filter(|&(_, it)| it != ' ').map(|(at, token)| (at, token, at + 1))
    };
    for parser in both_paths!(shifts::EParser) {
        assert!(parser.tree(lex("a >> b > c!")).is_ok());
        assert_eq!(parser.check(lex("a > > b")).unwrap_err().span(), Span::from(4..5));
        assert!(parser.check(lex("a! > b")).is_err());
    }
    let mut recognizer = shifts::EParser::new().recognizer();
    for (start, token, end) in lex("a >") {
        recognizer.offer_value(&token, 1, (start..end).into())?;
        recognizer.advance()?;
    }
    assert_eq!(recognizer.offer_value(&'>', 1, (4..5).into()), Err(RecognizerError::Unexpected));
    recognizer.offer_value(&'>', 1, (3..4).into())
}

#[test]
fn sentences_have_the_gaps_that_their_rules_ask_for() -> Result<(), marpa_build::Error> {
    let grammar = Grammar::from_text(
        r#"#![indentation] skip r"\s+";
           s = "a" @tight "b" @newline | "c" @spaced t @newline @indent s s @dedent;
           #[skips()] t = "x" "y";"#,
    )?;
    let sentences: Vec<_> = grammar.sentences(None, 1)?.max_tokens(12).take(20).collect();
    assert!(sentences.iter().any(|it| it == "c xy\n  ab\n  ab"), "{sentences:?}");
    Ok(())
}
