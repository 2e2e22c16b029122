//! LALRPOP in its three forms.

use super::{Value, lexer::Token};
use crate::peers::{lalrpop_parser, spanned};

lalrpop_parser!(json_own_lexer);
lalrpop_parser!(json_table);
lalrpop_parser!(json_ascent);

/// Compiles the lexer's patterns once, outside the timed runs.
pub fn with_own_lexer() -> impl Fn(&str) -> Value<'_> {
    let parser = json_own_lexer::ValueParser::new();
    move |text| parser.parse(text).expect("valid JSON")
}

pub fn table_driven(text: &str) -> Value<'_> {
    json_table::ValueParser::new().parse(spanned::<Token>(text)).expect("valid JSON")
}

pub fn recursive_ascent(text: &str) -> Value<'_> {
    json_ascent::ValueParser::new().parse(spanned::<Token>(text)).expect("valid JSON")
}
