//! pest, with a flat grammar and its Pratt parser, as its book advises.

use std::sync::LazyLock;

use pest::pratt_parser::{Assoc, Op, PrattParser};
use pest::{Parser, iterators::Pair};

use super::number;

#[derive(pest_derive::Parser)]
#[grammar = "arithmetic/pest.pest"]
struct Arithmetic;

static PRECEDENCE: LazyLock<PrattParser<Rule>> = LazyLock::new(|| {
    PrattParser::new()
        .op(Op::infix(Rule::add, Assoc::Left) | Op::infix(Rule::subtract, Assoc::Left))
        .op(Op::infix(Rule::multiply, Assoc::Left))
});

pub fn parse(text: &str) -> i64 {
    let mut pairs = Arithmetic::parse(Rule::document, text).expect("a valid expression");
    evaluate(pairs.next().expect("a document holds an expression"))
}

fn evaluate(pair: Pair<'_, Rule>) -> i64 {
    if pair.as_rule() == Rule::number {
        return number(pair.as_str());
    }
    PRECEDENCE
        .map_primary(evaluate)
        .map_infix(|left, operator, right| match operator.as_rule() {
            Rule::add => left.wrapping_add(right),
            Rule::subtract => left.wrapping_sub(right),
            _ => left.wrapping_mul(right),
        })
        .parse(pair.into_inner())
}
