//! pest, with a flat expression rule and its Pratt parser, as its book advises.

use std::sync::LazyLock;

use pest::Parser;
use pest::iterators::{Pair, Pairs};
use pest::pratt_parser::{Assoc, Op, PrattParser};

use super::syntax::{Block, Expr, Operator, Statement};

#[derive(pest_derive::Parser)]
#[grammar = "statements/pest.pest"]
struct Statements;

static PRECEDENCE: LazyLock<PrattParser<Rule>> = LazyLock::new(|| {
    let left = |rule| Op::infix(rule, Assoc::Left);
    PrattParser::new()
        .op(left(Rule::or))
        .op(left(Rule::and))
        .op(left(Rule::equal) | left(Rule::not_equal))
        .op(left(Rule::less_equal)
            | left(Rule::less)
            | left(Rule::greater_equal)
            | left(Rule::greater))
        .op(left(Rule::bit_or))
        .op(left(Rule::bit_and))
        .op(left(Rule::shift_left) | left(Rule::shift_right))
        .op(left(Rule::add) | left(Rule::subtract))
        .op(left(Rule::multiply) | left(Rule::divide) | left(Rule::remainder))
        .op(Op::prefix(Rule::negate) | Op::prefix(Rule::not))
});

pub fn parse(text: &str) -> Block<'_> {
    block(next(&mut Statements::parse(Rule::document, text).expect("a valid program")))
}

fn next<'i>(pairs: &mut Pairs<'i, Rule>) -> Pair<'i, Rule> {
    pairs.next().expect("the grammar requires this part")
}

fn block(pair: Pair<'_, Rule>) -> Block<'_> {
    pair.into_inner().map(statement).collect()
}

fn statement(pair: Pair<'_, Rule>) -> Statement<'_> {
    let rule = pair.as_rule();
    let parts = &mut pair.into_inner();
    match rule {
        Rule::declare => Statement::Let(next(parts).as_str(), expr(next(parts))),
        Rule::assign => Statement::Assign(next(parts).as_str(), expr(next(parts))),
        Rule::print => Statement::Print(expr(next(parts))),
        Rule::leave => Statement::Return(expr(next(parts))),
        Rule::stop => Statement::Break,
        Rule::resume => Statement::Continue,
        Rule::branch => {
            Statement::If(expr(next(parts)), block(next(parts)), parts.next().map(block))
        }
        Rule::repeat => Statement::While(expr(next(parts)), block(next(parts))),
        Rule::each => Statement::For(next(parts).as_str(), expr(next(parts)), block(next(parts))),
        Rule::function => Statement::Function(
            next(parts).as_str(),
            next(parts).into_inner().map(|name| name.as_str()).collect(),
            block(next(parts)),
        ),
        _ => unreachable!("{rule:?} is no statement"),
    }
}

fn expr(pair: Pair<'_, Rule>) -> Expr<'_> {
    match pair.as_rule() {
        Rule::nil => Expr::Nil,
        Rule::yes => Expr::Bool(true),
        Rule::no => Expr::Bool(false),
        Rule::number => Expr::Number(pair.as_str()),
        Rule::named => {
            let parts = &mut pair.into_inner();
            let name = next(parts).as_str();
            match parts.next() {
                Some(arguments) => Expr::Call(name, arguments.into_inner().map(expr).collect()),
                None => Expr::Name(name),
            }
        }
        _ => PRECEDENCE
            .map_primary(expr)
            .map_prefix(|prefix, operand| match prefix.as_rule() {
                Rule::negate => Expr::Negate(Box::new(operand)),
                _ => Expr::Not(Box::new(operand)),
            })
            .map_infix(|left, infix, right| Expr::binary(left, operator(infix.as_rule()), right))
            .parse(pair.into_inner()),
    }
}

fn operator(rule: Rule) -> Operator {
    match rule {
        Rule::multiply => Operator::Multiply,
        Rule::divide => Operator::Divide,
        Rule::remainder => Operator::Remainder,
        Rule::add => Operator::Add,
        Rule::subtract => Operator::Subtract,
        Rule::shift_left => Operator::ShiftLeft,
        Rule::shift_right => Operator::ShiftRight,
        Rule::bit_and => Operator::BitAnd,
        Rule::bit_or => Operator::BitOr,
        Rule::less_equal => Operator::LessEqual,
        Rule::less => Operator::Less,
        Rule::greater_equal => Operator::GreaterEqual,
        Rule::greater => Operator::Greater,
        Rule::equal => Operator::Equal,
        Rule::not_equal => Operator::NotEqual,
        Rule::and => Operator::And,
        Rule::or => Operator::Or,
        _ => unreachable!("{rule:?} is no operator"),
    }
}
