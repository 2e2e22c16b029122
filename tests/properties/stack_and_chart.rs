//! The stack against the chart alone, on inputs too long for brute force.

use fastrand::Rng;
use marpa_runtime::__private::Parser;
use marpa_runtime::{Error, Node};

use crate::oracle::grammar::LexerMode;
use crate::oracle::inputs;
use crate::oracle::random::{self, Features};
use crate::trial::{Trial, for_seeds};

const TO_CHART: &str = "the stack handed over to the chart";
const TO_STACK: &str = "the chart handed back, in a parse that gave a tree";
const STACK_ALONE: &str = "the stack gave a tree without the chart";

#[test]
fn plain_rules() {
    agree(500, Features::plain);
}

#[test]
fn groups_repetitions_and_lists() {
    agree(300, Features::extended);
}

#[test]
fn grammars_that_settle_their_ambiguities() {
    agree(400, |rng| {
        let shapes = if rng.bool() { Features::plain(rng) } else { Features::extended(rng) };
        let acyclic = Features { cycles: false, ..shapes };
        match rng.u8(..3) {
            0 => Features { ranks: true, ..acyclic },
            1 => Features { weights: true, ..acyclic },
            _ => Features { takes_first: true, ..shapes },
        }
    });
}

#[test]
fn tokens_that_overlap() {
    agree(400, |rng| {
        let lexer = if rng.bool() { LexerMode::Each } else { LexerMode::All };
        Features { cycles: false, ..Features::overlapping(rng, lexer) }
    });
}

fn agree(seeds: u64, features: impl Fn(&mut Rng) -> Features) {
    for_seeds(seeds, &[TO_CHART, TO_STACK, STACK_ALONE], |trial| {
        let features = features(&mut trial.rng);
        let grammar = random::grammar(&mut trial.rng, features);
        trial.with_parsers(
            grammar.to_string(),
            grammar.derives_something(),
            |trial, stack, chart| {
                for input in inputs::sentences(&mut trial.rng, &grammar, 4, 24) {
                    trial.input = input;
                    compare(trial, stack, chart);
                }
            },
        );
    });
}

fn compare(trial: &mut Trial<'_>, stack: &Parser<'_>, chart: &Parser<'_>) {
    let input = &trial.input;
    assert_eq!(stack.check(input), chart.check(input), "check: stack, then chart");
    let tree = tree_with_spans(stack, input);
    assert_eq!(tree, tree_with_spans(chart, input), "tree: stack, then chart");
    assert_eq!(chart.statistics(input).to_stack, 0, "the chart alone used the stack");

    let statistics = stack.statistics(input);
    if statistics.to_chart > 0 {
        trial.saw(TO_CHART);
    }
    if tree.is_ok() && statistics.to_stack > 0 {
        trial.saw(TO_STACK);
    }
    if tree.is_ok() && statistics.to_chart == 0 {
        trial.saw(STACK_ALONE);
    }
}

pub fn tree_with_spans(parser: &Parser<'_>, input: &str) -> Result<String, Error> {
    parser.tree(input).map(|tree| describe(tree.root(), input))
}

fn describe(node: Node<'_, '_>, input: &str) -> String {
    let span = node.span().start..node.span().end;
    let text = node.text();
    assert_eq!(text, &input[span.clone()]);
    assert_eq!(text, text.trim(), "the span of {} takes in skipped text", node.name());
    if node.is_token() {
        return format!(" {}@{span:?}", node.name());
    }
    let children: String = node.children().map(|child| describe(child, input)).collect();
    format!(" ({}@{span:?}{children})", node.name())
}
