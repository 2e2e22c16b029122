//! Marpa.

use std::hint::black_box;

#[marpa_derive::grammar(file = "src/arithmetic/ours.marpa")]
mod grammar {}

pub fn parse(text: &str) -> i64 {
    grammar::ExprParser::new().parse(text, &mut Evaluate).expect("a valid expression")
}

#[cfg(feature = "unreleased")]
pub fn parse_with(policy: &'static marpa_runtime::__private::Policy, text: &str) -> i64 {
    let parser = <grammar::ExprParser as marpa_runtime::EntryPoint>::PARSER.with_policy(policy);
    let input = marpa_runtime::__private::Text::new(text);
    parser
        .parse_input::<grammar::ExprParser, _, _>(input, &mut Evaluate)
        .expect("a valid expression")
}

pub fn parse_on_chart(text: &str) -> i64 {
    grammar::ExprParser::new().chart_only().parse(text, &mut Evaluate).expect("a valid expression")
}

pub fn build_forest(text: &str) {
    black_box(grammar::ExprParser::new().forest(text).expect("a valid expression"));
}

struct Evaluate;

impl<'i> grammar::Actions<'i> for Evaluate {
    type Expr = i64;

    fn number(&mut self, digits: &'i str) -> i64 {
        super::number(digits)
    }

    fn multiply(&mut self, l: i64, r: i64) -> i64 {
        l.wrapping_mul(r)
    }

    fn add(&mut self, l: i64, r: i64) -> i64 {
        l.wrapping_add(r)
    }

    fn subtract(&mut self, l: i64, r: i64) -> i64 {
        l.wrapping_sub(r)
    }
}
