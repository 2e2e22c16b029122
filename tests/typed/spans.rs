//! `@span`, and the values and spans of rules that match nothing.

use std::ops::Range;

use marpa_runtime::Span;

use crate::both_paths;

#[marpa_derive::grammar]
mod places {
    rules! {
        skip r"\s+";
        skip r"#[^\n]*";

        pub line = before:gap word:word middle:gap "!" after:gap @span => line;
        pub gap = "_" @span => place | @span => place;
        word = _:r"\p{Greek}+" @span => place;

        pub choice = "[" first_empty "]";
        first_empty = "x" => full | one:nothing two:nothing => pair | => full;
        nothing = inner:nothing => wrap | => nothing;
    }
}

struct Places;

impl places::Actions<'_> for Places {
    type Line = [Range<usize>; 5];
    type Gap = Range<usize>;
    type Choice = String;
    type Nothing = &'static str;

    fn line(
        &mut self,
        before: Range<usize>,
        word: Range<usize>,
        middle: Range<usize>,
        after: Range<usize>,
        span: Span,
    ) -> Self::Line {
        [before, word, middle, after, span.into()]
    }

    fn place(&mut self, span: Span) -> Range<usize> {
        span.into()
    }

    fn full(&mut self) -> String {
        "full".to_owned()
    }

    fn pair(&mut self, one: &'static str, two: &'static str) -> String {
        format!("{one} and {two}")
    }

    fn wrap(&mut self, _: &'static str) -> &'static str {
        "wrapped"
    }

    fn nothing(&mut self) -> &'static str {
        "nothing"
    }
}

fn assert_spans(text: &str, spans: [Range<usize>; 5]) {
    for parser in both_paths!(places::LineParser) {
        assert_eq!(parser.parse(text, &mut Places), Ok(spans.clone()), "{text:?}");
        let tree = parser.tree(text).unwrap();
        let rules = tree.root().children().filter(|node| !node.is_token()).chain([tree.root()]);
        assert_eq!(rules.map(|node| Range::from(node.span())).collect::<Vec<_>>(), spans);
    }
}

#[test]
fn spans_count_bytes_and_leave_out_skipped_text() {
    assert_spans(" _ αβ #c\n_ ! _ #d", [1..2, 3..7, 11..12, 15..16, 1..16]);
}

#[test]
fn an_empty_span_sits_at_the_end_of_the_previous_token() {
    assert_spans("  α  !  ", [0..0, 2..4, 4..4, 7..7, 2..7]);
}

#[test]
fn offsets_count_a_byte_order_mark() {
    assert_spans("\u{feff}_α!", [3..4, 4..6, 6..6, 7..7, 3..7]);
}

#[test]
fn an_empty_input_has_a_value() {
    for parser in both_paths!(places::GapParser) {
        assert_eq!(parser.parse("", &mut Places), Ok(0..0));
        assert_eq!(parser.parse("  # nothing", &mut Places), Ok(0..0));
    }
}

#[test]
fn an_empty_rule_takes_its_first_alternative_that_does_not_lead_back() {
    for parser in both_paths!(places::ChoiceParser) {
        assert_eq!(parser.parse("[]", &mut Places).unwrap(), "nothing and nothing");
        assert_eq!(parser.parse("[x]", &mut Places).unwrap(), "full");
        assert_eq!(parser.forest("[]").unwrap().count().to_u128(), Some(1));
    }
}

#[test]
fn an_indent_of_any_length_is_skipped_exactly() {
    for indent in 0..50 {
        for after in [0, 3, 40] {
            let text = format!("\n{}_{}", " ".repeat(indent), " ".repeat(after));
            let span = places::GapParser::new().parse(&text, &mut Places);
            assert_eq!(span, Ok(indent + 1..indent + 2));
        }
    }
}
