//! gearley's forest, over tokens from logos.

use cfg::earley::Grammar;
use gearley::grammar::InternalGrammar;
use logos::Logos;

use super::lexer::Token;
use crate::gearley_driver::build_forest;

/// Prepares the grammar once, outside the timed runs.
pub fn forest_builder() -> impl Fn(&str) {
    let mut grammar = Grammar::new();
    let (value, items, members) = grammar.sym();
    let (open_brace, close_brace, open_bracket, close_bracket, comma, colon) = grammar.sym();
    let (null, yes, no, number, string) = grammar.sym();
    for scalar in [null, yes, no, number, string] {
        grammar.rule(value).rhs([scalar]);
    }
    grammar.rule(value).rhs([open_bracket, close_bracket]);
    grammar.rule(value).rhs([open_bracket, items, close_bracket]);
    grammar.rule(value).rhs([open_brace, close_brace]);
    grammar.rule(value).rhs([open_brace, members, close_brace]);
    grammar.rule(items).rhs([value]).rhs([items, comma, value]);
    grammar.rule(members).rhs([string, colon, value]).rhs([members, comma, string, colon, value]);
    grammar.set_start(value);
    let grammar = InternalGrammar::from_grammar(&grammar);

    move |text| {
        let symbols = Token::lexer(text).map(|token| match token.expect("valid JSON") {
            Token::OpenBrace => open_brace,
            Token::CloseBrace => close_brace,
            Token::OpenBracket => open_bracket,
            Token::CloseBracket => close_bracket,
            Token::Comma => comma,
            Token::Colon => colon,
            Token::Null => null,
            Token::True => yes,
            Token::False => no,
            Token::Number(_) => number,
            Token::String(_) => string,
        });
        build_forest(&grammar, symbols);
    }
}
