//! The same grammars in LALRPOP and in Marpa give the same errors, on every short input.

#![cfg(test)]

use std::collections::HashSet;
use std::mem::discriminant;

use lalrpop_util::{ParseError, lalrpop_mod};

lalrpop_mod!(own_lexer);
lalrpop_mod!(outside_lexer);

#[marpa_derive::grammar]
mod text {
    rules! {
        skip r"\s+";
        pub statement = "let" r"[a-z]\w*" "=" sum ";";
        sum = term | sum "+" term;
        term = r"[0-9]+" | r"'[^']*'" | r"[a-z]\w*" | "(" sum ")";
    }
}

#[marpa_derive::grammar]
mod tokens {
    rules! {
        #![lexer(extern(char))]
        token "n" = 'n';
        token "+" = '+';
        token "(" = '(';
        token ")" = ')';
        pub group = "(" sum ")";
        sum = term | sum "+" term;
        term = "n" | group;
    }
}

type Outcome = Result<(), ParseError<usize, String, ()>>;

/// Every text of `start` and up to `count` of the `pieces`.
fn inputs(start: &str, pieces: &[&str], count: usize) -> Vec<String> {
    let (mut all, mut longest) = (vec![start.to_owned()], 0..1);
    for _ in 0..count {
        for index in longest.clone() {
            let shorter = all[index].clone();
            all.extend(pieces.iter().map(|piece| format!("{shorter}{piece}")));
        }
        longest = longest.end..all.len();
    }
    all
}

#[test]
fn errors_in_text_are_the_same() {
    let (theirs, ours) = (own_lexer::StatementParser::new(), text::StatementParser::new());
    let long = format!("'\"{}\n'", "é".repeat(100));
    let pieces = ["12", "x", "+", "(", ")", ";", "=", " \n", "?", "'", &long];
    let mut kinds = HashSet::new();
    for input in
        ["", "let x = ", "let x = (1"].into_iter().flat_map(|start| inputs(start, &pieces, 3))
    {
        let expected: Outcome =
            theirs.parse(&input).map_err(|it| it.map_token(|it| it.1.to_owned()).map_error(drop));
        for parser in [ours, ours.chart_only()] {
            let found = parser.check(&input).map_err(|it| it.into_lalrpop().map_error(drop));
            assert_eq!(found, expected, "{input:?}");
        }
        kinds.insert(expected.err().map(|error| discriminant(&error)));
    }
    assert_eq!(kinds.len(), 4, "success, and three kinds of error");
}

#[test]
fn errors_in_tokens_are_the_same() {
    for input in inputs("(", &["n", "+", "(", ")", " "], 5) {
        let tokens =
            || input.char_indices().filter(|it| it.1 != ' ').map(|(at, it)| (at, it, at + 1));
        let theirs = outside_lexer::GroupParser::new().parse(tokens());
        let expected: Outcome =
            theirs.map_err(|it| it.map_token(|it| format!("\"{it}\"")).map_error(drop));
        let ours = tokens::GroupParser::new().check(tokens());
        assert_eq!(ours.map_err(|it| it.into_lalrpop().map_error(drop)), expected, "{input:?}");
    }
}
