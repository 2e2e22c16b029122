//! Holds the oracles themselves against answers that were worked out without them.

use fastrand::Rng;

use super::pratt::{Associativity, Level, Operator, Style, Table};
use super::random::{self, Features};
use super::{Verdict, inputs, judge, reader};

/// The oracle's answer to one of the questions that `known_answers.txt` explains.
fn answer(verdict: &Verdict, question: &str) -> String {
    match (verdict, question) {
        (Verdict::Rejected(error), "error") => error.offset.to_string(),
        (Verdict::Rejected(error), "expected") => {
            let names = error.expected.iter().map(String::as_str);
            names.chain(error.could_end.then_some("end")).collect::<Vec<_>>().join(" ")
        }
        (Verdict::Accepted(forest), "count") => forest.printed_count(),
        (Verdict::Accepted(forest), "first") => forest.first_tree().sexp.clone(),
        (Verdict::Accepted(forest), "weight") => forest.first_tree().weight.to_string(),
        (Verdict::Accepted(forest), "trees") => {
            sorted(forest.all_trees().into_iter().flatten().map(|tree| tree.sexp.clone()))
        }
        (Verdict::Accepted(forest), "heaviest") => {
            sorted(forest.heaviest_trees().into_iter().flatten().map(|tree| tree.sexp.clone()))
        }
        (Verdict::Accepted(forest), "ambiguous") => sorted(
            forest.smallest_ambiguities.iter().map(|each| format!("{} {:?}", each.rule, each.span)),
        ),
        _ => "another verdict".to_owned(),
    }
}

fn sorted(answers: impl Iterator<Item = String>) -> String {
    let mut answers: Vec<String> = answers.collect();
    answers.sort();
    answers.join(" & ")
}

#[test]
fn brute_force_gives_the_known_answers() {
    for case in include_str!("known_answers.txt").split("\n\n").skip(1) {
        let mut lines = case.lines().filter(|line| !line.starts_with("//"));
        let grammar = reader::read(lines.next().expect("a grammar"));
        for line in lines {
            let [start, input, claim] = line.splitn(3, '`').collect::<Vec<_>>()[..] else {
                panic!("no input in {line}");
            };
            let (question, expected) = claim.trim().split_once(' ').expect("an answer");
            let start = grammar.rules.iter().position(|rule| rule.name == start.trim());
            let verdict = judge(&grammar, start.expect("a rule"), input);
            assert_eq!(answer(&verdict, question), expected, "{line}\n{grammar}");
        }
    }
}

/// Where each token is a letter of its own, a derived sentence must be accepted. This also runs the
/// printer against the reader, and counting against listing.
#[test]
fn brute_force_accepts_what_a_grammar_derives() {
    let mut accepted = 0;
    for seed in 0..300 {
        let rng = &mut Rng::with_seed(seed);
        let features = Features { long_tokens: false, ..Features::extended(rng) };
        let grammar = random::grammar(rng, features);
        if !grammar.derives_something() {
            continue;
        }
        let reread = reader::read(&grammar.to_string());
        for input in (0..4).map(|_| inputs::sentence(rng, &grammar, 5)).filter(|s| s.len() <= 10) {
            match judge(&reread, 0, &input) {
                Verdict::Rejected(error) => panic!("{grammar}{input:?}: {error:?}"),
                Verdict::Accepted(forest) => {
                    accepted += 1;
                    assert!(forest.count.is_some() || grammar.has_cycle(), "{grammar}{input:?}");
                    if let (Some(count), Some(trees)) = (forest.count, forest.all_trees()) {
                        assert_eq!(count, trees.len() as u128, "{grammar}{input:?}");
                    }
                }
                Verdict::TooAmbiguous => {}
            }
        }
    }
    assert!(accepted > 500, "only {accepted} sentences were judged");
}

/// A level whose operators are drawn with `e` for an operand, as in `e?e:e`.
fn level(associativity: Associativity, pictures: &[&str]) -> Level {
    let operator = |picture: &&str| {
        let mut signs = picture.chars().filter(|&sign| sign != 'e');
        Operator {
            inner_level: None,
            style: Style::Plain,
            takes_left: picture.starts_with('e'),
            sign: signs.next().expect("a sign"),
            close: signs.next(),
            takes_right: picture.ends_with('e'),
        }
    };
    Level { associativity, operators: pictures.iter().map(operator).collect() }
}

#[test]
fn pratt_gives_the_known_answers() {
    let table = Table(vec![
        level(Associativity::Left, &["x", "(e)"]),
        level(Associativity::Left, &["e[e]"]),
        level(Associativity::Right, &["e^e"]),
        level(Associativity::Left, &["-e"]),
        level(Associativity::Left, &["e*e"]),
        level(Associativity::Left, &["e+e", "e-e"]),
        level(Associativity::Left, &["e!"]),
        level(Associativity::None, &["e<e"]),
        level(Associativity::Right, &["e?e:e"]),
        level(Associativity::Left, &["~e"]),
    ]);
    let cases = [
        ("x-x-x", Some(r#"(e (e x "-" x) "-" x)"#)),
        ("x^x^x", Some(r#"(e x "^" (e x "^" x))"#)),
        ("-x^x", Some(r#"(e "-" (e x "^" x))"#)),
        ("x^-x*x", Some(r#"(e (e x "^" (e "-" x)) "*" x)"#)),
        ("--x", Some(r#"(e "-" (e "-" x))"#)),
        ("x*~x+x", Some(r#"(e x "*" (e "~" (e x "+" x)))"#)),
        ("x+x!*x", Some(r#"(e (e (e x "+" x) "!") "*" x)"#)),
        ("x[x+x]", Some(r#"(e x "[" (e x "+" x) "]")"#)),
        ("x?x:x?x:x", Some(r#"(e x "?" x ":" (e x "?" x ":" x))"#)),
        ("x<x<x", None),
        ("(x", None),
    ];
    for (input, expected) in cases {
        let expected = expected.map(|tree| tree.replace('x', r#"(e "x")"#));
        assert_eq!(table.parse(input), expected, "{input}");
    }
}
