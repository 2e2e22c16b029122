//! Arithmetic to a number, in wrapping 64-bit integers: one long expression, and many short ones.

mod gearley;
mod hand_written;
pub mod input;
mod lalrpop;
mod lexer;
pub mod ours;
mod pest;

use crate::names::*;
use crate::peers::count_tokens;
use crate::race::{Race, Results};
use lexer::Token;

pub const LONG_BYTES: usize = 2_000_000;

/// The conversion that every contender uses.
#[inline]
fn number(digits: &str) -> i64 {
    digits.bytes().fold(0, |sum, digit| sum.wrapping_mul(10).wrapping_add((digit - b'0').into()))
}

pub fn to_number() -> Results {
    evaluate_each("Arithmetic, 2 MB", &[input::long(LONG_BYTES)])
}

pub fn short_expressions() -> Vec<String> {
    input::short(100_000, 40)
}

pub fn small_inputs() -> Results {
    evaluate_each("100,000 expressions of about 40 bytes", &short_expressions())
}

pub fn to_forest() -> Results {
    let text = input::long(LONG_BYTES);
    let gearley = gearley::forest_builder();
    let mut race = Race::new("Forest of arithmetic, 2 MB", count_tokens::<Token>(&text));
    race.enter(OURS, || ours::build_forest(&text));
    race.enter(GEARLEY, || gearley(&text));
    race.run()
}

fn evaluate_each(title: &str, texts: &[String]) -> Results {
    let own_lexer = lalrpop::with_own_lexer();
    let mut race = Race::new(title, texts.iter().map(|text| count_tokens::<Token>(text)).sum());
    race.enter(OURS, || checksum(texts, ours::parse));
    race.enter(OURS_CHART, || checksum(texts, ours::parse_on_chart));
    race.enter(HAND_WRITTEN, || {
        checksum(texts, |text| hand_written::parse(text).expect("a valid expression"))
    });
    race.enter(LALRPOP_ASCENT, || checksum(texts, lalrpop::recursive_ascent));
    race.enter(LALRPOP_TABLE, || checksum(texts, lalrpop::table_driven));
    race.enter(LALRPOP, || checksum(texts, &own_lexer));
    race.enter(PEST, || checksum(texts, pest::parse));
    race.run()
}

/// Depends on every value, and unlike a vector of them adds nothing to the peak heap.
fn checksum(texts: &[String], evaluate: impl Fn(&str) -> i64) -> i64 {
    texts.iter().fold(0, |sum, text| sum.wrapping_mul(31).wrapping_add(evaluate(text)))
}
