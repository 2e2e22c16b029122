//! The automaton over Earley sets against the chart alone: the same verdicts, trees and errors.

use std::fs;

use fastrand::Rng;
use marpa_build::Grammar as Loaded;
use marpa_runtime::__private::{Parser, Policy};
use marpa_runtime::{Error, Node, Span, Visit};

use crate::oracle::grammar::{Alternative, Grammar, Item, Pattern};
use crate::oracle::inputs;
use crate::oracle::random::{self, Features};
use crate::trial::{Trial, for_seeds};

/// The automaton takes over at the chart's first token. Some random grammars have exponentially
/// many paths, so its work is kept small.
const EAGER: Policy = Policy {
    steps_per_byte: 0,
    large_set: 0,
    growth: 0,
    first_credit: 5000,
    credit_per_byte: 200,
    tree_credit_per_byte: 200,
    work_per_byte: 200,
    ..Policy::DEFAULT
};
/// The same, but it soon runs out of work, or of memory. Neither leaves states for the next parse.
const LITTLE_WORK: Policy = Policy {
    first_credit: 100,
    credit_per_byte: 0,
    tree_credit_per_byte: 0,
    work_per_byte: 20,
    kept_memory: 0,
    ..EAGER
};
const LITTLE_MEMORY: Policy =
    Policy { memory: 14_000, memory_per_byte: 0, kept_memory: 0, ..EAGER };

const VERDICT: &str = "the automaton accepted";
const ERROR: &str = "the automaton found a syntax error";
const TREE: &str = "the automaton found a tree";
const CHOICE: &str = "the automaton chose among several trees";
const AMBIGUITY: &str = "the automaton left an ambiguity to the chart";
const KNOWN: &str = "an earlier parse had worked out every transition";
const OUT_OF_WORK: &str = "the automaton ran out of work";
const OUT_OF_MEMORY: &str = "the automaton ran out of memory";
const BUILT: &str = "the compiler's states accepted";
const NOT_BUILT: &str = "a sentence needed a state that the compiler had not built";
const ALWAYS: [&str; 6] = [VERDICT, ERROR, TREE, KNOWN, OUT_OF_WORK, OUT_OF_MEMORY];

#[test]
fn grammars_that_settle_some_ambiguities_or_none() {
    for_seeds(80, &[&ALWAYS[..], &[AMBIGUITY]].concat(), |trial| {
        let features = Features::extended(&mut trial.rng);
        let weights = !features.cycles && trial.rng.u8(..4) == 0;
        let ranks = !features.cycles && trial.rng.bool();
        let grammar = random::grammar(&mut trial.rng, Features { weights, ranks, ..features });
        compare_on_sentences(trial, &grammar, &grammar.to_string(), None);
    });
}

#[test]
fn grammars_that_take_the_first_reading() {
    for_seeds(150, &[&ALWAYS[..], &[CHOICE]].concat(), |trial| {
        let (shapes, ranks) = (Features::extended(&mut trial.rng), trial.rng.u8(..3) == 0);
        let features = Features { takes_first: true, cycles: false, ranks, ..shapes };
        let grammar = random::grammar(&mut trial.rng, features);
        compare_on_sentences(trial, &grammar, &grammar.to_string(), None);
    });
}

#[test]
fn abnf() {
    for_seeds(80, &[&ALWAYS[..], &[CHOICE, BUILT, NOT_BUILT]].concat(), |trial| {
        let grammar = characters(&mut trial.rng);
        compare_on_sentences(trial, &grammar, "", Some(&to_abnf(&grammar)));
    });
}

#[test]
fn abnf_inside_a_grammar_with_skips() {
    for_seeds(50, &[VERDICT, ERROR, TREE, CHOICE], |trial| {
        let mut grammar = characters(&mut trial.rng);
        let abnf = to_abnf(&grammar);
        let first = if trial.rng.u8(..4) == 0 { "" } else { "#![ambiguity(first)]" };
        grammar.skips_spaces = true;
        let outer = format!(r#"{first} include "g.abnf"; skip " "; top = s+ "c"?;"#);
        compare_on_sentences(trial, &grammar, &outer, Some(&abnf));
    });
}

#[test]
fn precedence_levels_beside_other_ambiguities() {
    const OPERATORS: [&str; 8] = [
        r#"e "+" e"#,
        r#"e w "*" w e"#,
        r#""+" e"#,
        r#"e "*""#,
        "e e",
        r#"e "+" w"#,
        r#""(" w e w ")""#,
        r#"#[rank(1)] e "+" "+" e"#,
    ];
    for_seeds(30, &[TREE, CHOICE], |trial| {
        let mut grammar =
            r#"#![ambiguity(first)] s = w e w; w = " "*; n = "1" w | n "1"; e = n"#.to_owned();
        for _ in 0..trial.rng.usize(1..5) {
            let joint = trial.rng.choice(["|", "||", "|| #[right]"]).unwrap();
            grammar += &format!(" {joint} {}", trial.rng.choice(OPERATORS).unwrap());
        }
        trial.with_parsers(grammar + ";", true, |trial, parser, _| {
            for _ in 0..12 {
                let pieces = ["1", "1", " ", "*", "+1", "*1", "(1)"];
                let rest = (0..trial.rng.usize(1..5)).map(|_| trial.rng.choice(pieces).unwrap());
                trial.input = ["1"].into_iter().chain(rest).collect();
                compare(trial, *parser);
            }
        });
    });
}

/// A grammar that ABNF can state.
fn characters(rng: &mut Rng) -> Grammar {
    let shapes = Features::extended(rng);
    let features = Features { separators: false, long_tokens: false, skip: false, ..shapes };
    random::grammar(rng, features)
}

fn to_abnf(grammar: &Grammar) -> String {
    fn choice(grammar: &Grammar, alternatives: &[Alternative]) -> String {
        let sequence = |alternative: &Alternative| match &alternative.items[..] {
            [] => r#""""#.to_owned(),
            items => items.iter().map(|it| item(grammar, it)).collect::<Vec<_>>().join(" "),
        };
        alternatives.iter().map(sequence).collect::<Vec<_>>().join(" / ")
    }
    fn item(grammar: &Grammar, term: &Item) -> String {
        match term {
            Item::Token(token) => match &grammar.tokens[*token].pattern {
                Pattern::Literal(text) => format!("%s{text:?}"),
                Pattern::OneOf(set) | Pattern::RunOf(set) => {
                    format!("%x{:x}-{:x}", set.as_bytes()[0], set.as_bytes()[set.len() - 1])
                }
            },
            Item::Rule(rule) => grammar.rules[*rule].name.clone(),
            Item::Group(alternatives) => format!("({})", choice(grammar, alternatives)),
            Item::Repetition(it) => {
                let max = it.max.map_or(String::new(), |max| max.to_string());
                format!("({}*{max}{})", it.min, item(grammar, &it.item))
            }
        }
    }
    let rules = grammar.rules.iter();
    rules.map(|rule| format!("{} = {}\n", rule.name, choice(grammar, &rule.alternatives))).collect()
}

/// The grammar under test is `notation`, which may include `abnf`, or else `abnf` alone.
fn compare_on_sentences(
    trial: &mut Trial<'_>,
    model: &Grammar,
    notation: &str,
    abnf: Option<&str>,
) {
    if !model.derives_something() {
        return;
    }
    trial.grammar = format!("{notation}\n{}", abnf.unwrap_or(""));
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("g.marpa"), notation).unwrap();
    fs::write(folder.path().join("g.abnf"), abnf.unwrap_or("")).unwrap();
    let top = folder.path().join(if notation.is_empty() { "g.abnf" } else { "g.marpa" });
    let loaded = match Loaded::from_file(top) {
        Ok(loaded) => loaded,
        // Every rule of an ABNF file is an entry point, and so must derive something.
        Err(error) if abnf.is_some() && error.to_string().contains("derives") => return,
        Err(error) => panic!("{error}"),
    };
    let compiled = loaded.compile_with(None, trial.rng.choice([0, 30, 2000]).unwrap()).unwrap();
    let tables = compiled.tables();
    for input in inputs::sentences(&mut trial.rng, model, 4, 16) {
        trial.input = input;
        compare(trial, Parser::new(&tables, 0));
    }
}

/// The name and the span of each node, parents first.
fn tree_with_spans(parser: Parser<'_>, input: &str) -> Result<Vec<(String, Span)>, Error> {
    let tree = parser.tree(input)?;
    Ok(tree.root().descendants().map(|node| (node.name().to_owned(), node.span())).collect())
}

/// Some of the rules in the tree of the input, and the outline of that tree with only those.
fn some_parts(trial: &mut Trial<'_>, parser: Parser<'_>) -> (Vec<String>, Option<String>) {
    let Ok(tree) = parser.tree(&trial.input) else { return (Vec::new(), None) };
    let rules: Vec<_> = tree.root().descendants().filter(|node| !node.is_token()).collect();
    let kept: Vec<_> =
        (0..2).map(|_| rules[trial.rng.usize(..rules.len())].name().to_owned()).collect();
    let outline = outline(tree.root(), |name| kept.iter().any(|it| it == name));
    (kept, Some(outline))
}

fn outline(root: Node<'_, '_>, keeps: impl Fn(&str) -> bool) -> String {
    let step = |visit| match visit {
        Visit::Enter(node) if !node.is_token() && keeps(node.name()) => {
            format!("({} {:?}", node.name(), node.span())
        }
        Visit::Leave(node) if !node.is_token() && keeps(node.name()) => ")".to_owned(),
        _ => String::new(),
    };
    let inside: String = root.children().flat_map(Node::walk).map(step).collect();
    format!("{} {:?}: {inside}", root.name(), root.span())
}

fn compare(trial: &mut Trial<'_>, parser: Parser<'_>) {
    let input = &trial.input.clone();
    let chart = parser.chart_only();
    let (verdict, tree) = (chart.check(input), tree_with_spans(chart, input));
    let (kept, parts) = some_parts(trial, chart);
    let kept: Vec<_> = kept.iter().map(String::as_str).collect();
    let parts_by = |parser: Parser<'_>| {
        let parts = parser.parts(input, &kept).ok()?;
        Some(outline(parts.root(), |_| true))
    };
    assert_eq!(parts_by(chart), parts, "parts {kept:?}: chart, then the whole tree");
    // Returns the work of the tree.
    let agrees = |policy| {
        let parser = parser.with_policy(policy);
        assert_eq!(parser.check(input), verdict, "check: automaton, then chart; {policy:?}");
        assert_eq!(tree_with_spans(parser, input), tree, "tree: automaton, then chart; {policy:?}");
        let statistics = parser.tree_statistics(input);
        assert_eq!(parts_by(parser), parts, "parts {kept:?}: automaton, then tree; {policy:?}");
        statistics
    };
    let [little_work, little_memory, building] = [&LITTLE_WORK, &LITTLE_MEMORY, &EAGER].map(agrees);
    let checking = parser.with_policy(&EAGER).statistics(input);
    let alone = chart.tree_statistics(input);
    assert_eq!((alone.automaton_finished, alone.automaton_gave_up), (0, 0));

    let has_tree = building.automaton_finished > 0 && tree.is_ok();
    let is_built = parser.accepts_with_built_states(input);
    let paths = [
        (VERDICT, checking.automaton_finished > 0 && verdict.is_ok()),
        (ERROR, checking.automaton_finished > 0 && verdict.is_err()),
        (TREE, has_tree),
        (CHOICE, has_tree && chart.forest(input).unwrap().count() != 1),
        (AMBIGUITY, building.automaton_gave_up > 0 && verdict.is_ok() && tree.is_err()),
        (KNOWN, has_tree && building.new_transitions == 0),
        (OUT_OF_WORK, has_tree && little_work.automaton_gave_up > 0),
        (OUT_OF_MEMORY, has_tree && little_memory.automaton_gave_up > 0),
        (BUILT, is_built),
        (NOT_BUILT, !is_built && verdict.is_ok()),
    ];
    paths.into_iter().filter(|&(_, was_taken)| was_taken).for_each(|(path, _)| trial.saw(path));
}
