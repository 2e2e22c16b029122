//! Trees with trivia against the same trees without, on random grammars.

use marpa_runtime::__private::Parser;
use marpa_runtime::{Node, Tree};

use crate::oracle::gaps::{ALPHABET, GapGrammar};
use crate::oracle::grammar::LexerMode;
use crate::oracle::inputs;
use crate::oracle::random::{self, Features};
use crate::trial::{Trial, for_seeds};

const IN_FOREST: &str = "a tree of a forest had trivia";
const IN_REPAIRED: &str = "a repaired tree had trivia";

#[test]
fn leaves_spell_the_input_whichever_tokens_overlap() {
    for_seeds(80, &[IN_FOREST, IN_REPAIRED], |trial| {
        let lexer = [LexerMode::default(), LexerMode::Each, LexerMode::All][trial.rng.usize(..3)];
        let takes_first = trial.rng.bool();
        let features = Features { lexer, takes_first, ..Features::extended(&mut trial.rng) };
        let grammar = random::grammar(&mut trial.rng, features);
        trial.with_parsers(grammar.to_string(), grammar.derives_something(), |trial, parser, _| {
            for sentence in inputs::sentences(&mut trial.rng, &grammar, 3, 8) {
                trial.input = sentence;
                for _ in 0..3 {
                    examine(trial, *parser);
                    trial.input =
                        inputs::damaged(&mut trial.rng, &trial.input, &[' ', ' ', 'a', '?']);
                }
            }
        });
    });
}

#[test]
fn leaves_spell_the_input_whichever_reading_wins_a_gap() {
    for_seeds(30, &[IN_FOREST, IN_REPAIRED], |trial| {
        let grammar = GapGrammar::random(&mut trial.rng);
        trial.with_parsers(grammar.to_string(), true, |trial, parser, _| {
            for length in (0..=5).cycle().take(24) {
                let mark = if trial.rng.u8(..8) == 0 { "\u{feff}" } else { "" };
                let characters = (0..length).map(|_| ALPHABET[trial.rng.usize(..ALPHABET.len())]);
                trial.input = mark.chars().chain(characters).collect();
                examine(trial, *parser);
            }
        });
    });
}

#[test]
fn leaves_spell_the_input_across_indentation() {
    let grammar = r##"
        #![indentation(brackets("(", ")"))]
        skip r"\s+"; skip COMMENT = r"#.*";
        s = line*;
        line = word end block?;
        end = @newline;
        block = @indent line+ @dedent;
        word = "a" | "(" word ")";
    "##;
    for_seeds(1, &[], |trial| {
        trial.with_parsers(grammar.to_owned(), true, |trial, parser, _| {
            let pieces = ["a\n", "a\n", " a\r\n", "  a # c\n", "(\na )\n", "\n", "a", "?"];
            for count in (0..=5).cycle().take(150) {
                trial.input = (0..count).map(|_| pieces[trial.rng.usize(..pieces.len())]).collect();
                examine(trial, *parser);
            }
        });
    });
}

fn examine(trial: &mut Trial<'_>, plain: Parser<'_>) {
    let (input, keeping) = (&trial.input.clone(), plain.with_trivia());
    let mut compare = |kind, with: &Tree<'_>, without: &Tree<'_>| {
        let leaves = with.root().descendants().filter(|node| node.is_token());
        assert_eq!(&leaves.map(Node::text).collect::<String>(), input, "{with}");
        assert_eq!(outline(with), outline(without), "{with}");
        with.root().descendants().skip(1).for_each(assert_owns_its_trivia);
        if with.root().descendants().any(Node::is_trivia) {
            trial.saw(kind);
        }
    };
    if let (Ok(with), Ok(without)) = (keeping.forest(input), plain.forest(input)) {
        with.trees().zip(without.trees()).take(8).for_each(|it| compare(IN_FOREST, &it.0, &it.1));
    }
    if let Ok(without) = plain.recover(input) {
        let kind = if without.errors.is_empty() { "a lone tree had trivia" } else { IN_REPAIRED };
        compare(kind, &keeping.recover(input).unwrap().value, &without.value);
    }
}

/// Each node but the trivia, with how many such children it has.
fn outline<'i>(tree: &Tree<'i>) -> Vec<(&'i str, usize)> {
    let nodes = tree.root().descendants().filter(|node| !node.is_trivia());
    nodes.map(|node| (node.name(), node.children().filter(|it| !it.is_trivia()).count())).collect()
}

/// Below the root, a rule owns only the gaps between two of its tokens.
fn assert_owns_its_trivia(node: Node<'_, '_>) {
    let leaves: Vec<_> = node.descendants().skip(1).filter(|it| it.is_token()).collect();
    assert!(
        ![leaves.first(), leaves.last()].into_iter().flatten().any(|it| it.is_trivia()),
        "{node}"
    );
}
