//! `parse` never guesses: it reports two readings, or takes the one that the grammar prefers.

use marpa_runtime::{Ambiguity, Error, ErrorKind, Span};

use crate::both_paths;

#[marpa_derive::grammar]
mod open {
    rules! {
        skip " ";
        token NAME = r"[a-z]+";
        pub sums = sum+ % ";";
        sum = sum "+" sum | r"[0-9]";
        pub word = "nil" | NAME;
        pub twins = one | other;
        one = "?";
        other = "?";
        pub ranked = one | #[rank(1)] other;
    }
}

fn ambiguity(errors: [Error; 2]) -> (Span, Ambiguity) {
    assert_eq!(errors[0], errors[1]);
    match errors[0].kind() {
        ErrorKind::Ambiguity(ambiguity) => (errors[0].span(), ambiguity.clone()),
        other => panic!("{other}"),
    }
}

macro_rules! ambiguity {
    ($parser:ty, $text:expr) => {
        ambiguity(both_paths!($parser).map(|parser| parser.tree($text).unwrap_err()))
    };
}

#[test]
fn the_error_shows_the_smallest_span_and_both_readings() {
    let text = "1 + 2 + 3 + 4; 5+6+7; 8";
    assert_eq!(open::SumsParser::new().check(text), Ok(()));
    let (span, ambiguity) = ambiguity!(open::SumsParser, text);
    assert_eq!((&text[span.start..span.end], ambiguity.rule()), ("5+6+7", "sum"));
    let [first, second] = ambiguity.readings();
    assert!(first.ends_with(r#"as (sum "5+6") "+" (sum "7")"#), "{first}");
    assert!(second.ends_with(r#"as (sum "5") "+" (sum "6+7")"#), "{second}");
}

#[test]
fn the_remedy_fits_the_cause() {
    assert!(ambiguity!(open::SumsParser, "1+2+3").1.remedy().contains("precedence"));
    assert!(ambiguity!(open::WordParser, "nil").1.remedy().contains("#[keywords]"));
    assert!(ambiguity!(open::TwinsParser, "?").1.remedy().contains("#[rank]"));
}

#[test]
fn a_later_syntax_error_comes_first() {
    for parser in both_paths!(open::SumsParser) {
        let error = parser.tree("1+2+3; 4; +").unwrap_err();
        assert!(matches!(error.kind(), ErrorKind::Syntax(_)), "{error}");
    }
}

#[test]
fn a_rank_leaves_one_reading() {
    for parser in both_paths!(open::RankedParser) {
        assert_eq!(parser.tree("?").unwrap().to_string(), r#"(ranked (other "?"))"#);
        assert_eq!(parser.forest("?").unwrap().count().to_u128(), Some(1));
    }
}

#[marpa_derive::grammar]
mod greedy {
    rules! {
        #![ambiguity(first)]
        pub split = head:r"a"* tail:r"a"+ => long_head | all:r"a"+ => whole;
    }
}

/// The length of the head of each reading that was evaluated.
struct Heads(Vec<Option<usize>>);

impl<'i> greedy::Actions<'i> for Heads {
    type Split = ();

    fn long_head(&mut self, head: Vec<&'i str>, _: Vec<&'i str>) {
        self.0.push(Some(head.len()));
    }

    fn whole(&mut self, _: Vec<&'i str>) {
        self.0.push(None);
    }
}

#[test]
fn first_is_greedy_and_runs_no_action_of_another_reading() {
    for parser in both_paths!(greedy::SplitParser) {
        let mut heads = Heads(Vec::new());
        parser.parse("aaa", &mut heads).unwrap();
        assert_eq!(heads.0, [Some(2)]);

        let mut heads = Heads(Vec::new());
        assert_eq!(parser.forest("aaa").unwrap().values(&mut heads).count(), 4);
        assert_eq!(heads.0[0], Some(2));
        heads.0.sort();
        assert_eq!(heads.0, [None, Some(0), Some(1), Some(2)]);
    }
}
