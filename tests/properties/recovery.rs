//! Recovery and completion against `check`, on random grammars and damaged sentences.

use marpa_runtime::__private::Parser;
use marpa_runtime::{ErrorKind, Recovered};

use crate::oracle::grammar::LexerMode;
use crate::oracle::inputs;
use crate::oracle::random::{self, Features};
use crate::trial::{Trial, for_seeds};

const INSERTED: &str = "a token was inserted";
const SKIPPED: &str = "text was skipped";
const SEVERAL: &str = "there were several errors";

#[test]
fn every_rejected_input_gets_a_tree_that_holds_all_of_it() {
    for_seeds(250, &[INSERTED, SKIPPED, SEVERAL], |trial| {
        let lexer = [LexerMode::default(), LexerMode::Each, LexerMode::All][trial.rng.usize(..3)];
        let takes_first = trial.rng.bool();
        let features = Features { lexer, takes_first, ..Features::extended(&mut trial.rng) };
        let grammar = random::grammar(&mut trial.rng, features);
        trial.with_parsers(grammar.to_string(), grammar.derives_something(), |trial, parser, _| {
            for sentence in inputs::sentences(&mut trial.rng, &grammar, 3, 10) {
                trial.input = sentence;
                for _ in 0..3 {
                    let letters = ['a', 'b', 'c', '?'];
                    trial.input = inputs::damaged(&mut trial.rng, &trial.input, &letters);
                    examine(trial, parser);
                }
            }
        });
    });
}

fn examine(trial: &mut Trial<'_>, parser: &Parser<'_>) {
    let input = trial.input.clone();
    let completion = parser.complete(&input);
    let Err(first) = parser.check(&input) else {
        return assert!(completion.unwrap().is_complete());
    };
    match first.kind() {
        ErrorKind::Syntax(error) if error.found().is_none() => {
            assert_eq!(completion.unwrap().expected(), error.expected());
        }
        _ => assert_eq!(completion.unwrap_err(), first),
    }
    let Recovered { value: tree, errors, .. } = parser.recover(&input).unwrap();
    assert_eq!(*errors[0].error(), first);
    assert!(errors.is_sorted_by(|a, b| a.error().span().start < b.error().span().start));
    let tokens: Vec<_> = tree.root().descendants().filter(|node| node.is_token()).collect();
    let text: String = tokens.iter().map(|token| token.text()).collect();
    assert_eq!(text.replace(' ', ""), input.replace(' ', ""), "{tree}");
    let inserted: Vec<_> =
        tokens.iter().filter(|it| it.is_inserted()).map(|it| it.name()).collect();
    assert_eq!(inserted, errors.iter().flat_map(|it| it.repair().inserted()).collect::<Vec<_>>());
    let kinds = [
        (INSERTED, !inserted.is_empty()),
        (SKIPPED, tokens.iter().any(|token| token.is_skipped())),
        (SEVERAL, errors.len() > 1),
    ];
    kinds.into_iter().filter(|&(_, is_seen)| is_seen).for_each(|(kind, _)| trial.saw(kind));
}
