//! Tokens from the user's own lexer.

use marpa_runtime::{ErrorKind, RecognizerError, Span};

use crate::both_paths;

/// Not `Clone`: `parse` moves payloads to the actions.
#[derive(Debug, PartialEq)]
pub struct Owned(String);

pub enum Tok<'i> {
    Number(i64),
    Name { text: &'i str, _is_quoted: bool },
    Text(Owned),
    Sign(char),
}

#[marpa_derive::grammar]
mod calls {
    use super::{Owned, Tok};

    rules! {
        #![lexer(extern(Tok<'i>))]
        token NUMBER = Tok::Number(<i64>);
        token NAME = Tok::Name { text: <&'i str>, .. };
        token TEXT = Tok::Text(<Owned>);
        token "," = Tok::Sign(',');
        token ";" = Tok::Sign(';');

        // The last comma needs a second token of lookahead.
        pub call = NAME sum tail;
        sum = numbers:NUMBER+ % "," @span => sum;
        tail = "," TEXT;
        pub end = ";" ";";
    }
}

struct Sum;

impl calls::Actions<'_> for Sum {
    type Sum = (i64, Span);

    fn sum(&mut self, numbers: Vec<i64>, span: Span) -> (i64, Span) {
        (numbers.iter().sum(), span)
    }
}

/// Each word is a token, and `?` is the lexer's error.
fn lex(text: &str) -> impl Iterator<Item = Result<(usize, Tok<'_>, usize), usize>> {
    text.split_whitespace().map(move |word| {
        let start = word.as_ptr().addr() - text.as_ptr().addr();
        let token = match word.chars().next().unwrap() {
            '?' => return Err(start),
            '0'..='9' => Tok::Number(word.parse().unwrap()),
            'a'..='z' => Tok::Name { text: word, _is_quoted: false },
            'A'..='Z' => Tok::Text(Owned(word.to_owned())),
            sign => Tok::Sign(sign),
        };
        Ok((start, token, start + word.len()))
    })
}

#[test]
fn payloads_reach_the_actions() {
    let text = "f 1 , 20 , END";
    for parser in both_paths!(calls::CallParser) {
        let wanted = || ("f", (21, Span::from(2..8)), Owned("END".into()));
        assert_eq!(parser.parse(lex(text), &mut Sum), Ok(wanted()));
        let plain: Vec<_> = lex(text).map(Result::unwrap).collect();
        assert_eq!(parser.parse(plain, &mut Sum), Ok(wanted()));
    }
}

#[test]
fn an_alternative_without_values_gives_the_unit() {
    assert_eq!(calls::EndParser::new().parse(lex("; ;"), &mut Sum), Ok(()));
}

#[test]
fn a_tree_shows_names_until_it_has_the_text() {
    let text = "f 1 , X";
    let tree = calls::CallParser::new().tree(lex(text)).unwrap();
    assert_eq!(tree.to_string(), r#"(call NAME (sum NUMBER) (tail "," TEXT))"#);
    assert_eq!(tree.with_text(text).to_string(), r#"(call "f" (sum "1") (tail "," "X"))"#);
}

#[test]
fn a_lexer_error_is_passed_on_unless_a_syntax_error_comes_first() {
    for parser in both_paths!(calls::CallParser) {
        for text in ["?", "f ?", "f 1 , ?", "f 1 , X ?"] {
            let at = text.len() - 1;
            assert_eq!(
                parser.parse(lex(text), &mut Sum).unwrap_err().kind(),
                &ErrorKind::Lexer(at)
            );
            assert_eq!(parser.check(lex(text)).unwrap_err().kind(), &ErrorKind::Lexer(at));
            assert_eq!(parser.forest(lex(text)).unwrap_err().kind(), &ErrorKind::Lexer(at));
        }
        let error = parser.check(lex("f\n ; ?")).unwrap_err();
        assert_eq!(error.to_string(), r#"byte 3: found ";", expected NUMBER"#);
        assert_eq!(error.locate("f\n ; ?").to_string(), r#"2:2: found ";", expected NUMBER"#);
    }
}

#[test]
fn a_token_that_the_grammar_lacks_is_a_syntax_error() {
    let error = calls::CallParser::new().check(lex("f %")).unwrap_err();
    assert!(matches!(error.kind(), ErrorKind::Syntax(_)));
    assert_eq!(error.span(), Span::from(2..3));
}

#[marpa_derive::grammar]
mod differences {
    rules! {
        #![lexer(extern(Option<i64>))]
        token NUMBER = Some(<i64>);
        token "-" = None;
        pub expr = NUMBER | l:expr "-" r:expr => subtract;
    }
}

impl differences::Actions<'_> for Sum {
    fn subtract(&mut self, l: i64, r: i64) -> i64 {
        l - r
    }
}

#[test]
fn every_reading_of_a_forest_gets_the_payloads() {
    let tokens = [Some(9), None, Some(3), None, Some(2)].into_iter().enumerate();
    let tokens = tokens.map(|(index, token)| (index, token, index + 1));
    for parser in both_paths!(differences::ExprParser) {
        let forest = parser.forest(tokens.clone()).unwrap();
        assert_eq!(forest.values(&mut Sum).collect::<Vec<_>>(), [Ok(4), Ok(8)]);
        assert_eq!(parser.parse(tokens.clone(), &mut Sum).unwrap_err().span(), Span::from(0..5));
    }
}

#[test]
fn the_recognizer_takes_rival_payloads() {
    let mut recognizer = differences::ExprParser::new().recognizer();
    let refused = recognizer.offer_value(&None, 1, Span::default());
    assert_eq!(refused, Err(RecognizerError::Unexpected));
    for rivals in [&[Some(7), Some(1)][..], &[None], &[Some(2)]] {
        for token in rivals {
            recognizer.offer_value(token, 1, Span::default()).unwrap();
        }
        recognizer.advance().unwrap();
    }
    let forest = recognizer.forest("").unwrap();
    let mut values: Vec<_> = forest.values(&mut Sum).map(Result::unwrap).collect();
    values.sort();
    assert_eq!(values, [-1, 5]);
}

#[marpa_derive::grammar]
mod endings {
    rules! {
        #![lexer(extern(char))]
        token "a" = 'a';
        token "b" = 'b';
        token "c" = 'c';

        pub word = "a"+ "b" "c"? "c"?;
    }
}

#[test]
fn an_ambiguity_reads_the_same_after_a_list_that_the_stack_has_reduced() {
    let [stack, chart] = both_paths!(endings::WordParser).map(|parser| {
        let tokens = "aaabc".char_indices().map(|(index, token)| (index, token, index + 1));
        parser.tree(tokens).unwrap_err()
    });
    assert_eq!(stack, chart);
    assert!(stack.to_string().contains(r#"0..3 ] "b" [ 4..5 ] [ ]"#), "{stack}");
}
