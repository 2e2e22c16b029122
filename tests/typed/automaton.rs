//! Generated parsers on the automaton over Earley sets: their values, and the work that they take.

use marpa_runtime::__private::{Parser, Policy, Text};
use marpa_runtime::{EntryPoint, ErrorKind, Limits, Span};

/// The automaton takes over at the chart's first token.
const EAGER: Policy = Policy { steps_per_byte: 0, large_set: 0, growth: 0, ..Policy::DEFAULT };

#[marpa_derive::grammar(file = "tests/typed/automaton/fields.abnf")]
mod fields {}

#[marpa_derive::grammar]
mod request {
    rules! {
        include "tests/typed/automaton/fields.abnf";
        skip "|";
        pub request = @span part* => request;
        part = @span "F" field => part_field
             | @span "N" count:name =>? part_count
             | @span "(" request? "!"? ")" => part_nested;
    }
}

/// Writes each call down, with its span and its arguments.
#[derive(Default)]
struct Calls(Vec<String>);

impl Calls {
    fn call(&mut self, span: Span, arguments: impl std::fmt::Debug) -> usize {
        self.0.push(format!("{span:?} {arguments:?}"));
        self.0.len()
    }
}

impl<'i> request::Actions<'i> for Calls {
    type Error = String;
    type Request = usize;
    type Part = usize;

    fn request(&mut self, span: Span, parts: Vec<usize>) -> usize {
        self.call(span, parts)
    }

    fn part_field(&mut self, span: Span, field: &'i str) -> usize {
        self.call(span, field)
    }

    fn part_count(&mut self, span: Span, count: &'i str) -> Result<usize, String> {
        if count == "bb" { Err(count.to_owned()) } else { Ok(self.call(span, count)) }
    }

    fn part_nested(&mut self, span: Span, inner: Option<usize>) -> usize {
        self.call(span, inner)
    }
}

#[test]
fn values_and_the_order_of_actions_are_those_of_the_chart() {
    let pieces = ["Fa: b \n", "Fab:  \n", "Fa:a  b\n", "Na|", "Nab", "Nbb", "(", ")", "!)", "|"];
    let parse = |parser: Parser<'static>, text: &str| {
        let mut calls = Calls::default();
        let value = parser.parse_input::<request::RequestParser, _, _>(Text::new(text), &mut calls);
        value.map(|value| (value, calls.0))
    };
    let parser = request::RequestParser::PARSER;
    let (mut rng, mut on_automaton, mut failed_actions) = (fastrand::Rng::with_seed(1), 0, 0);
    for _ in 0..1500 {
        let text: String = (0..rng.usize(1..7)).map(|_| *rng.choice(&pieces).unwrap()).collect();
        let value = parse(parser.with_policy(&EAGER), &text);
        if parser.check(&text).is_ok() {
            assert_eq!(value, parse(parser.chart_only(), &text), "{text:?}");
        }
        on_automaton += usize::from(value.is_ok() && text.contains("  "));
        failed_actions +=
            usize::from(value.is_err_and(|it| matches!(it.kind(), ErrorKind::Action(_))));
    }
    assert!(on_automaton > 100 && failed_actions > 100, "{on_automaton} {failed_actions}");
}

#[test]
fn any_reading_of_a_text_rule_does_for_parse_but_not_for_tree() {
    // The chart alone would take a million steps over these spaces.
    let text = format!("Fa:{}\n", " ".repeat(2000));
    let parser = request::RequestParser::new().with_limits(Limits::new().work(200_000));
    assert_eq!(parser.parse(&text, &mut Calls::default()), Ok(2));
    assert!(matches!(parser.tree("Fa:  \n").unwrap_err().kind(), ErrorKind::Ambiguity(_)));
}

#[test]
fn an_action_that_fails_comes_before_a_later_syntax_error() {
    let error = request::RequestParser::new().parse("Fa:  \nNbb|Na|?", &mut Calls::default());
    assert_eq!(error.unwrap_err().kind(), &ErrorKind::Action("bb".to_owned()));
}

#[marpa_derive::grammar]
mod runs {
    rules! {
        #![ambiguity(first)]
        pub neighbours = spaces spaces spaces "x";
        spaces = " "*;
        pub recursive = left left "x";
        left = left " " | ;
        pub nested = (" "+)* (" "*)* "x";
        pub units = (declaration | function)*;
        declaration = "a"+ ";";
        function = "a"+ declaration* "{}";
    }
}

#[marpa_derive::grammar]
mod ranked {
    rules! {
        pub units = (declaration | function)*;
        declaration = #[rank(1)] "a"+ ";" | "a"+ ";";
        function = "a"+ declaration* "{}";
    }
}

#[test]
fn runs_that_the_chart_would_split_in_every_way_take_linear_work() {
    const LENGTH: usize = 12_000;
    let spaces = " ".repeat(LENGTH);
    let cases = [
        (runs::NeighboursParser::PARSER, format!("{spaces}x")),
        (runs::RecursiveParser::PARSER, format!("{spaces}x")),
        (runs::NestedParser::PARSER, format!("{spaces}x")),
        (ranked::UnitsParser::PARSER, "aa;".repeat(LENGTH / 3)),
        (runs::UnitsParser::PARSER, "aa;".repeat(LENGTH / 3)),
        (fields::FieldsParser::PARSER, format!("a:{spaces}b{spaces}\n")),
        (fields::FieldsParser::PARSER, format!("a:{}\n", "ab".repeat(LENGTH / 2))),
    ];
    for (parser, text) in cases {
        let parser = parser.with_limits(Limits::new().work(50 * LENGTH as u64).memory(8 << 20));
        assert_eq!(parser.check(&text), Ok(()));
        assert_eq!(parser.tree(&text).map(|tree| tree.root().text().len()), Ok(text.len()));
        let broken = format!("{text}?");
        assert_eq!(parser.check(&broken).unwrap_err().span().start, text.len());
        assert_eq!(parser.tree(&broken).unwrap_err().span().start, text.len());
    }
}

#[test]
fn a_check_needs_no_memory_for_the_length_of_its_input() {
    let text = "ab:  a (b (a) a)  b \n".repeat(20_000);
    let parser = fields::FieldsParser::new().with_limits(Limits::new().memory(100_000));
    assert_eq!(parser.check(&text), Ok(()));
}

#[test]
fn nesting_past_the_automatons_memory_goes_to_the_chart() {
    const SMALL: Policy = Policy { memory: 50_000, ..Policy::DEFAULT };
    let text = format!("a:{}{}\n", "(".repeat(3000), ")".repeat(3000));
    let parser = fields::FieldsParser::PARSER.with_policy(&SMALL);
    assert_eq!(parser.statistics(&text).automaton_gave_up, 1);
    assert_eq!(parser.check(&text), Ok(()));
    assert_eq!(
        parser
            .tree(&text)
            .unwrap()
            .root()
            .descendants()
            .filter(|it| it.name() == "comment")
            .count(),
        3000
    );
}

#[test]
fn threads_can_share_a_parser() {
    let parser = fields::FieldsParser::new();
    std::thread::scope(|scope| {
        for depth in 1..=4 {
            scope.spawn(move || {
                let text = format!("a: {}b{} a\n", "( ".repeat(depth), " )".repeat(depth));
                let wanted = parser.chart_only().tree(&text).unwrap().to_string();
                (0..50).for_each(|_| assert_eq!(parser.tree(&text).unwrap().to_string(), wanted));
            });
        }
    });
}
