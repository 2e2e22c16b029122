//! A language of statements, with many keywords and ten precedence levels, to a syntax tree.

mod hand_written;
pub mod input;
mod lalrpop;
mod lexer;
pub mod ours;
mod pest;
mod syntax;

use crate::names::*;
use crate::peers::count_tokens;
use crate::race::{Race, best_times};
use crate::targets::{Bound, Targets};
use input::Lookahead;
use lexer::Token;

pub const BYTES: usize = 2_000_000;

pub fn run(targets: &mut Targets) {
    let text = input::program(BYTES, Lookahead::One);
    let own_lexer = lalrpop::with_own_lexer();
    let mut race = Race::new("Statements, 2 MB", count_tokens::<Token>(&text));
    race.enter(OURS, || ours::parse(&text));
    race.enter(OURS_CHART, || ours::parse_on_chart(&text));
    race.enter(HAND_WRITTEN, || hand_written::parse(&text).expect("a valid program"));
    race.enter(LALRPOP_ASCENT, || lalrpop::recursive_ascent(&text));
    race.enter(LALRPOP_TABLE, || lalrpop::table_driven(&text));
    race.enter(LALRPOP, || own_lexer(&text));
    race.enter(PEST, || pest::parse(&text));
    targets.faster_than_lalrpop_with_logos(&race.run());

    with_conflicts(&text, targets);
}

/// No peer runs here: LALRPOP refuses the grammar.
fn with_conflicts(plain: &str, targets: &mut Targets) {
    let title = "Statements, one in 20 needing two tokens of lookahead";
    let text = input::program(BYTES, Lookahead::SometimesTwo);
    let mut race = Race::new(title, count_tokens::<Token>(&text));
    race.enter(OURS, || ours::parse(&text));
    race.enter(OURS_CHART, || ours::parse_on_chart(&text));
    race.run();

    let times = best_times(&[&|| ours::parse(&text), &|| ours::parse(plain)]);
    let tokens = [&text, plain].map(count_tokens::<Token>);
    let ratio = times[0].div_duration_f64(times[1]) * tokens[1] as f64 / tokens[0] as f64;
    let description = format!("{title}: time a token ÷ that without them");
    targets.add(description, Some(ratio), Bound::AtMost(1.3));
}
