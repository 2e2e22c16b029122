//! The stack and the chart alone, each against brute force, on short inputs.

use fastrand::Rng;
use marpa_runtime::__private::Parser;
use marpa_runtime::{Error, ErrorKind};

use crate::oracle::forest::{Ambiguity, Forest, WEIGHT_TOLERANCE};
use crate::oracle::grammar::LexerMode;
use crate::oracle::random::{self, Features};
use crate::oracle::spans::SyntaxError;
use crate::oracle::{Verdict, inputs, judge};
use crate::trial::{Trial, for_seeds};

const REJECTED: &str = "rejected";
const ONE_TREE: &str = "one tree";
const SEVERAL_TREES: &str = "several trees";
const INFINITE: &str = "infinitely many trees";

#[test]
fn plain_rules() {
    agree(700, &[INFINITE], Features::plain);
}

#[test]
fn groups_repetitions_and_lists() {
    agree(500, &[INFINITE], Features::extended);
}

#[test]
fn tokens_each_at_its_longest() {
    agree(200, &[], |rng| Features::overlapping(rng, LexerMode::Each));
}

#[test]
fn tokens_at_every_length() {
    agree(200, &[], |rng| Features::overlapping(rng, LexerMode::All));
}

#[test]
fn ranks() {
    agree(300, &[], |rng| Features { ranks: true, cycles: false, ..any_lexer(rng) });
}

#[test]
fn ranks_in_cycles() {
    agree(250, &[INFINITE], |rng| Features { ranks: true, cycles: true, ..Features::plain(rng) });
}

#[test]
fn weights() {
    agree(300, &[], |rng| Features {
        weights: true,
        ranks: rng.u8(..4) == 0,
        cycles: false,
        ..any_lexer(rng)
    });
}

#[test]
fn the_first_reading() {
    agree(300, &[INFINITE], |rng| {
        let features = any_lexer(rng);
        Features { takes_first: true, ranks: !features.cycles && rng.u8(..4) == 0, ..features }
    });
}

fn any_lexer(rng: &mut Rng) -> Features {
    match rng.u8(..8) {
        0 => Features::overlapping(rng, LexerMode::Each),
        1 => Features::overlapping(rng, LexerMode::All),
        2..5 => Features::plain(rng),
        _ => Features::extended(rng),
    }
}

fn agree(seeds: u64, also_see: &[&str], features: impl Fn(&mut Rng) -> Features) {
    for_seeds(seeds, &[&[REJECTED, ONE_TREE, SEVERAL_TREES], also_see].concat(), |trial| {
        let features = features(&mut trial.rng);
        let grammar = random::grammar(&mut trial.rng, features);
        trial.with_parsers(
            grammar.to_string(),
            grammar.derives_something(),
            |trial, stack, chart| {
                let mut inputs = inputs::short_strings(&grammar, 21);
                inputs.extend(inputs::sentences(&mut trial.rng, &grammar, 6, 8));
                for input in inputs {
                    trial.input = input;
                    let verdict = judge(&grammar, 0, &trial.input);
                    record(trial, &verdict);
                    for (engine, parser) in [("chart", chart), ("stack", stack)] {
                        Subject { engine, parser, input: &trial.input, features }.gives(&verdict);
                    }
                }
            },
        );
    });
}

fn record(trial: &mut Trial<'_>, verdict: &Verdict) {
    trial.saw(match verdict {
        Verdict::Rejected(_) => REJECTED,
        Verdict::Accepted(Forest { count: Some(1), .. }) => ONE_TREE,
        Verdict::Accepted(Forest { count: Some(_), .. }) => SEVERAL_TREES,
        Verdict::Accepted(Forest { count: None, .. }) => INFINITE,
        Verdict::TooAmbiguous => "too ambiguous for brute force",
    });
}

/// One parser on one input.
pub struct Subject<'a> {
    pub engine: &'static str,
    pub parser: &'a Parser<'a>,
    pub input: &'a str,
    pub features: Features,
}

impl Subject<'_> {
    pub fn gives(&self, verdict: &Verdict) {
        let Self { engine, parser, input, .. } = *self;
        if let Verdict::Rejected(expected) = verdict {
            self.rejects("check", parser.check(input).err(), expected);
            self.rejects("tree", parser.tree(input).err(), expected);
            self.rejects("forest", parser.forest(input).err(), expected);
            return;
        }
        assert_eq!(parser.check(input), Ok(()), "{engine}: check");
        if let Verdict::Accepted(expected) = verdict {
            self.chooses(expected);
            self.lists(expected);
        }
    }

    fn rejects(&self, method: &str, error: Option<Error>, expected: &SyntaxError) {
        let engine = self.engine;
        let error = error.unwrap_or_else(|| panic!("{engine}: {method} misses {expected:?}"));
        let ErrorKind::Syntax(syntax) = error.kind() else {
            panic!("{engine}: {method} gives {error:?} for {expected:?}");
        };
        let found = SyntaxError {
            offset: error.span().start,
            expected: syntax.expected().iter().cloned().collect(),
            could_end: syntax.could_end(),
        };
        assert_eq!(&found, expected, "{engine}: {method}");
        assert_eq!(syntax.expected().len(), found.expected.len(), "{engine}: a token listed twice");
    }

    /// `tree` gives the one tree that the grammar settles on, or else an ambiguity.
    fn chooses(&self, forest: &Forest) {
        let engine = self.engine;
        let Features { weights, takes_first, .. } = self.features;
        let settled = if weights && forest.count != Some(1) {
            let Some(heaviest) = forest.heaviest_trees() else { return };
            (heaviest.len() == 1 || takes_first).then(|| heaviest[0])
        } else {
            (forest.count == Some(1) || takes_first).then(|| forest.first_tree())
        };
        match (self.parser.tree(self.input), settled) {
            (Ok(tree), Some(settled)) => assert_eq!(tree.to_string(), settled.sexp, "{engine}"),
            (Ok(tree), None) => panic!("{engine}: tree guesses {tree}"),
            (Err(error), Some(settled)) => panic!("{engine}: {error:?} for {}", settled.sexp),
            (Err(error), None) => self.places_ambiguity(&error, forest),
        }
    }

    fn places_ambiguity(&self, error: &Error, forest: &Forest) {
        let engine = self.engine;
        let ErrorKind::Ambiguity(ambiguity) = error.kind() else {
            panic!("{engine}: {error:?} for an ambiguity");
        };
        // Weights may settle the smallest ambiguity and leave a larger one.
        if !self.features.weights {
            let span = error.span().start..error.span().end;
            let found = Ambiguity { rule: ambiguity.rule().to_owned(), span };
            let smallest = &forest.smallest_ambiguities;
            assert!(smallest.contains(&found), "{engine}: {found:?} is not among {smallest:?}");
        }
    }

    /// `forest` counts the trees, and gives each once and in the promised order.
    fn lists(&self, expected: &Forest) {
        let engine = self.engine;
        let forest = self.parser.forest(self.input).expect("the input is a sentence");
        assert_eq!(forest.count().to_string(), expected.printed_count(), "{engine}: count");
        if self.features.takes_first && !self.features.weights {
            let first = forest.trees().next().map(|tree| tree.to_string());
            assert_eq!(first.as_ref(), Some(&expected.first_tree().sexp), "{engine}: first tree");
        }

        let Some(trees) = expected.all_trees() else { return };
        let mut wanted: Vec<(String, f64)> =
            trees.iter().map(|tree| (tree.sexp.clone(), tree.weight.ln())).collect();
        // One more than there should be, so that an endless iterator fails rather than hangs.
        let listed = forest.trees().take(trees.len() + 1);
        let mut found: Vec<(String, f64)> =
            listed.map(|tree| (tree.to_string(), tree.log_weight())).collect();
        let descends = found.is_sorted_by(|a, b| a.1 >= b.1 - WEIGHT_TOLERANCE);
        assert!(descends, "{engine}: a heavier tree after a lighter one in {found:#?}");

        for trees in [&mut found, &mut wanted] {
            trees.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
        }
        let same = found.len() == wanted.len()
            && found.iter().zip(&wanted).all(|(a, b)| a.0 == b.0 && close(a.1, b.1));
        assert!(same, "{engine}: the trees are {found:#?}\nand should be {wanted:#?}");

        if expected.count.is_some() {
            let sum = trees.iter().map(|tree| tree.weight).sum::<f64>().ln();
            let total = forest.log_total_weight();
            assert!(close(total, sum), "{engine}: the total weight is e^{total}, not e^{sum}");
        }
    }
}

fn close(a: f64, b: f64) -> bool {
    (a - b).abs() < WEIGHT_TOLERANCE
}
