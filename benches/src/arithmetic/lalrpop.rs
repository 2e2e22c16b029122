//! LALRPOP in its three forms.

use super::lexer::Token;
use crate::peers::{lalrpop_parser, spanned};

lalrpop_parser!(arithmetic_own_lexer);
lalrpop_parser!(arithmetic_table);
lalrpop_parser!(arithmetic_ascent);

/// Compiles the lexer's patterns once, outside the timed runs.
pub fn with_own_lexer() -> impl Fn(&str) -> i64 {
    let parser = arithmetic_own_lexer::SumParser::new();
    move |text| parser.parse(text).expect("a valid expression")
}

pub fn table_driven(text: &str) -> i64 {
    arithmetic_table::SumParser::new().parse(spanned::<Token>(text)).expect("a valid expression")
}

pub fn recursive_ascent(text: &str) -> i64 {
    arithmetic_ascent::SumParser::new().parse(spanned::<Token>(text)).expect("a valid expression")
}
