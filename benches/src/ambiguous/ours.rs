//! Marpa.

use std::hint::black_box;

#[marpa_derive::grammar(file = "src/ambiguous/ours.marpa")]
mod grammar {}

pub fn check(text: &str) {
    grammar::SParser::new().check(text).expect("only letters");
}

pub fn count(text: &str) {
    black_box(grammar::SParser::new().forest(text).expect("only letters").count());
}
