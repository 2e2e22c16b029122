//! gearley, over tokens from logos.

use cfg::{Symbol, earley::Grammar};
use gearley::grammar::InternalGrammar;
use logos::Logos;

use crate::gearley_driver;

#[derive(Logos)]
enum Token {
    #[token("a")]
    Letter,
}

pub struct Parser {
    grammar: InternalGrammar,
    letter: Symbol,
}

impl Parser {
    pub fn new() -> Self {
        let mut grammar = Grammar::new();
        let (s, letter) = grammar.sym();
        grammar.rule(s).rhs([s, s]).rhs([letter]);
        grammar.set_start(s);
        Self { grammar: InternalGrammar::from_grammar(&grammar), letter }
    }

    pub fn recognize(&self, text: &str) {
        gearley_driver::recognize(&self.grammar, self.symbols(text));
    }

    pub fn build_forest(&self, text: &str) {
        gearley_driver::build_forest(&self.grammar, self.symbols(text));
    }

    fn symbols(&self, text: &str) -> impl Iterator<Item = Symbol> {
        Token::lexer(text).map(|token| token.map(|_| self.letter).expect("only letters"))
    }
}
