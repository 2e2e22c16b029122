//! gearley's forest, over tokens from logos.

use cfg::earley::Grammar;
use gearley::grammar::InternalGrammar;
use logos::Logos;

use super::lexer::Token;
use crate::gearley_driver::build_forest;

/// Prepares the grammar once, outside the timed runs.
pub fn forest_builder() -> impl Fn(&str) {
    let mut grammar = Grammar::new();
    let (sum, product, atom) = grammar.sym();
    let (plus, minus, star, open, close, number) = grammar.sym();
    grammar.rule(sum).rhs([sum, plus, product]).rhs([sum, minus, product]).rhs([product]);
    grammar.rule(product).rhs([product, star, atom]).rhs([atom]);
    grammar.rule(atom).rhs([number]).rhs([open, sum, close]);
    grammar.set_start(sum);
    let grammar = InternalGrammar::from_grammar(&grammar);

    move |text| {
        let symbols = Token::lexer(text).map(|token| match token.expect("a valid expression") {
            Token::Plus => plus,
            Token::Minus => minus,
            Token::Star => star,
            Token::Open => open,
            Token::Close => close,
            Token::Number(_) => number,
        });
        build_forest(&grammar, symbols);
    }
}
