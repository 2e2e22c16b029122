//! The typed trees of `#![ast]`.

use std::fmt::Debug;

use marpa_runtime::{Arena, Span};

use crate::both_paths;

#[marpa_derive::grammar]
mod calc {
    rules! {
        #![ast]
        pub expr = n:r"[0-9]+"                          =>? number
                 | f:r"[a-z]+" "(" args:expr* % "," ")" => call
                 | "(" expr ")"
                || l:expr "+" r:expr                    => add;
    }
}

#[test]
fn each_action_is_a_variant() {
    use calc::ast::Expr::{Add, Call, Number};
    let arena = Arena::new();
    let inner = Call { f: "g", args: &[Number { n: "3" }] };
    let args = &[Number { n: "2" }, inner, Call { f: "h", args: &[] }];
    for parser in both_paths!(calc::ExprParser) {
        let tree = parser.ast("1+f((2),g(3),h())", &arena);
        assert_eq!(tree, Ok(Add { l: &Number { n: "1" }, r: &Call { f: "f", args } }));
        assert_eq!(parser.ast("1+", &arena).unwrap_err().column(), 3);
    }
}

struct Count;

impl calc::Actions<'_> for Count {
    type Error = ();
    type Expr = usize;

    fn number(&mut self, _: &str) -> Result<usize, ()> {
        Ok(1)
    }

    fn call(&mut self, _: &str, args: Vec<usize>) -> usize {
        args.iter().sum()
    }

    fn add(&mut self, l: usize, r: usize) -> usize {
        l + r
    }
}

#[test]
fn actions_are_still_there() {
    assert_eq!(calc::ExprParser::new().parse("1+f(2,3)", &mut Count), Ok(3));
}

#[test]
fn a_million_levels_are_built_and_dropped_on_a_small_stack() {
    const DEPTH: usize = 1_000_000;
    let depth = || {
        use calc::ast::Expr::{Add, Call};
        let text = format!("{}1{}", "f(1+".repeat(DEPTH / 2), ")".repeat(DEPTH / 2));
        let arena = Arena::new();
        let root = calc::ExprParser::new().ast(&text, &arena).unwrap();
        let below = |node: &_| match *node {
            Add { r: &only, .. } | Call { args: &[only], .. } => Some(only),
            _ => None,
        };
        std::iter::successors(Some(root), below).count()
    };
    let thread = std::thread::Builder::new().stack_size(128 << 10).spawn(depth);
    assert_eq!(thread.unwrap().join().unwrap(), DEPTH + 1);
}

#[marpa_derive::grammar]
mod shapes {
    rules! {
        #![ast]
        skip " ";
        include "tests/typed/rfc/parcel.txt" as parcel;
        token NAME = r"[a-z]+";

        pub type = NAME in:flag? ("else" option)? pairs:(NAME ":" flag)* % "," rows:("[" flag* "]")*
                   either<flag> last:either<dotted> "@" parcel::weight @span => struct;
        flag = "+" => on | "-" => off | "~" => off;
        option = "?" @span => option;
        either<x> = "<" x => left | ">" x => right;
        #[text] dotted = NAME+ % ".";
    }
}

#[test]
fn fields_hold_references_slices_and_options() {
    use shapes::ast::{self, EitherDotted, EitherFlag, Flag, Type};
    fn is_plain<T: Copy + Debug + PartialEq + Send + Sync>() {}
    // Those that borrow nothing have no lifetime.
    is_plain::<(Flag, ast::Option, Type<'_>)>();

    let arena = Arena::new();
    let text = "a + else ? b:-, c:~ [+ -] [] <+ >d.e @12g";
    let expected = Type {
        name: "a",
        r#in: Some(&Flag::On),
        option: Some(&ast::Option { span: (9..10).into() }),
        pairs: &[("b", Flag::Off), ("c", Flag::Off)],
        rows: &[&[Flag::On, Flag::Off], &[]],
        either: &EitherFlag::Left { flag: &Flag::On },
        last: &EitherDotted::Right { dotted: "d.e" },
        weight: "12g",
        span: (0..text.len()).into(),
    };
    for parser in both_paths!(shapes::TypeParser) {
        assert_eq!(parser.ast(text, &arena), Ok(expected));
        let bare = parser.ast("a <- >d @1g", &arena).unwrap();
        assert!(matches!(bare, Type { r#in: None, option: None, pairs: [], rows: [], .. }));
    }
}

#[marpa_derive::grammar]
mod without_actions {
    rules! {
        #![ast]
        skip " ";
        token NAME = r"[a-z]+";
        token NUMBER = r"[0-9]+";

        pub file = setting*;
        setting = NAME "=" value ";";
        value = "null" | NUMBER | "[" items:value* % "," "]" | "(" value ")"
             || left:value "+" right:value;
        pub nest = "<" nest? ">";
        pub padded = (r"x"?){3};
    }
}

#[test]
fn a_grammar_without_actions_gets_nodes_where_it_needs_them() {
    use without_actions::ast::{Nest, Value};
    let arena = Arena::new();
    let file = without_actions::FileParser::new().ast("a = [(1), null + 2];", &arena).unwrap();
    let sum = Value::Plus { left: &Value::Null, right: &Value::Number { number: "2" } };
    assert_eq!(file, [("a", Value::Items { items: &[Value::Number { number: "1" }, sum] })]);
    let nest = without_actions::NestParser::new().ast("<<>>", &arena);
    assert_eq!(nest, Ok(Nest { nest: Some(&Nest { nest: None }) }));
    let padded = without_actions::PaddedParser::new().ast("x", &arena).unwrap();
    assert_eq!(padded, [Some("x"), None, None]);
}

#[marpa_derive::grammar]
mod script {
    rules! {
        #![ast]
        #![input(bytes)]
        token BYTE = r"(?-u)[\x80-\xFF]";

        pub script = statement*;
        statement = expr ";" | "break" ";" | skipped:! ";";
        expr = term | left:expr "+" right:term => add;
        term = BYTE | "(" expr ")";
    }
}

#[test]
fn bytes_and_the_error_marker_are_fields_too() {
    use script::ast::{Expr, Statement};
    let (parser, arena) = (script::ScriptParser::new(), Arena::new());
    let recovered = parser.ast_recovering(b"(\xFE)+\xFF;+++;break;", &arena).unwrap();
    let sum =
        Expr::Add { left: &Expr::Byte { byte: b"\xFE" }, right: &Expr::Byte { byte: b"\xFF" } };
    let broken = Statement::Error { skipped: b"+++" };
    assert_eq!(recovered.value, [Statement::Expr { expr: &sum }, broken, Statement::Break]);
    assert_eq!(recovered.errors.len(), 1);
}

/// It has the name of a node.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Number(i64);

pub enum Tok<'i> {
    Number(Number),
    Name(&'i str),
    Minus,
}

#[marpa_derive::grammar]
mod outside {
    use super::{Number, Tok};

    rules! {
        #![ast]
        #![lexer(extern(Tok<'i>))]
        token NUMBER = Tok::Number(<Number>);
        token NAME = Tok::Name(<&'i str>);
        token "-" = Tok::Minus;

        pub call = name number* => call;
        name = NAME => name;
        number = NUMBER | "-" NUMBER @span;
    }
}

#[test]
fn payloads_of_an_outside_lexer_are_fields() {
    use outside::ast;
    let tokens = [Tok::Name("f"), Tok::Number(Number(1)), Tok::Minus, Tok::Number(Number(2))];
    let tokens = tokens.into_iter().enumerate().map(|(at, token)| (at, token, at + 1));
    let arena = Arena::new();
    let number: [ast::Number; 2] = [
        ast::Number::Number { number: Number(1) },
        ast::Number::Minus { number: Number(2), span: Span::from(2..4) },
    ];
    let expected = ast::Call { name: &ast::Name { name: "f" }, number: &number };
    assert_eq!(outside::CallParser::new().ast(tokens, &arena), Ok(expected));
}

#[marpa_derive::grammar]
mod payloads {
    pub enum Token<'i> {
        Word(&'i str),
        Float(f64),
        Stop,
    }

    rules! {
        #![ast]
        #![lexer(extern(Token<'i>))]
        token WORD = Token::Word(<&'i str>);
        token FLOAT = Token::Float(<f64>);
        token "." = Token::Stop;
        pub line = words amount? stop => line;
        words = WORD rest:words? => words;
        amount = FLOAT => amount;
        stop = "." => stop;
    }
}

#[test]
fn a_float_takes_eq_only_from_the_nodes_that_hold_it() {
    use payloads::{Token, ast};
    fn same<T: Eq>(one: &T, other: &T) -> bool {
        one == other
    }
    let arena = Arena::new();
    let tokens = [(0, Token::Word("w"), 1), (1, Token::Float(0.5), 2), (2, Token::Stop, 3)];
    let line = payloads::LineParser::new().ast(tokens, &arena).unwrap();
    assert!(same(line.words, &ast::Words { word: "w", rest: None }));
    assert_eq!(line.amount, Some(&ast::Amount { float: 0.5 }));
    assert!(std::collections::HashSet::from([ast::Stop]).contains(line.stop));
}
