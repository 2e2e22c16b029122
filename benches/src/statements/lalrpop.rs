//! LALRPOP in its three forms.

use super::{lexer::Token, syntax::Block};
use crate::peers::{lalrpop_parser, spanned};

lalrpop_parser!(statements_own_lexer);
lalrpop_parser!(statements_table);
lalrpop_parser!(statements_ascent);

/// Compiles the lexer's patterns once, outside the timed runs.
pub fn with_own_lexer() -> impl Fn(&str) -> Block<'_> {
    let parser = statements_own_lexer::BlockParser::new();
    move |text| parser.parse(text).expect("a valid program")
}

pub fn table_driven(text: &str) -> Block<'_> {
    statements_table::BlockParser::new().parse(spanned::<Token>(text)).expect("a valid program")
}

pub fn recursive_ascent(text: &str) -> Block<'_> {
    statements_ascent::BlockParser::new().parse(spanned::<Token>(text)).expect("a valid program")
}
