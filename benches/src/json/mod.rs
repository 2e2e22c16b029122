//! JSON to a borrowed enum. Every contender checks strings and numbers but keeps them as raw
//! slices, so that the times are those of parsing and not of conversion.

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
use input::Document;
use lexer::Token;

#[derive(PartialEq, Hash)]
pub enum Value<'i> {
    Null,
    Bool(bool),
    Number(&'i str),
    String(&'i str),
    Array(Vec<Value<'i>>),
    Object(Vec<(&'i str, Value<'i>)>),
}

pub fn to_value(Document { name, text }: &Document) -> Results {
    let own_lexer = lalrpop::with_own_lexer();
    let mut race = Race::new(format!("JSON, {name}"), count_tokens::<Token>(text));
    race.enter(OURS, || ours::parse(text));
    race.enter(OURS_CHART, || ours::parse_on_chart(text));
    race.enter(HAND_WRITTEN, || hand_written::parse(text).expect("valid JSON"));
    race.enter(LALRPOP_ASCENT, || lalrpop::recursive_ascent(text));
    race.enter(LALRPOP_TABLE, || lalrpop::table_driven(text));
    race.enter(LALRPOP, || own_lexer(text));
    race.enter(PEST, || pest::parse(text));
    race.run()
}

pub fn to_forest(Document { name, text }: &Document) -> Results {
    let gearley = gearley::forest_builder();
    let mut race = Race::new(format!("Forest of JSON, {name}"), count_tokens::<Token>(text));
    race.enter(OURS, || ours::build_forest(text));
    race.enter(GEARLEY, || gearley(text));
    race.run()
}
