//! Skips, conditions and prefixes against brute force, and indentation against a line-by-line reader.

use marpa_runtime::__private::Parser;
use marpa_runtime::{Error, Span};

use crate::oracle::gaps::{ALPHABET, GapGrammar};
use crate::trial::{Trial, for_seeds};

const ACCEPTED: &str = "accepted";
const REJECTED: &str = "rejected";
const DISAGREED: &str = "accepted in two readings that disagree on a gap";

fn all_trees(parser: &Parser<'_>, input: &str) -> Vec<String> {
    let forest = parser.forest(input).into_iter();
    let mut trees: Vec<_> =
        forest.flat_map(|it| Vec::from_iter(it.trees().map(|tree| tree.to_string()))).collect();
    trees.sort_unstable();
    trees
}

fn tree_with_spans(parser: &Parser<'_>, input: &str) -> Result<(String, Vec<Span>), Error> {
    let tree = parser.tree(input)?;
    Ok((tree.to_string(), tree.root().descendants().map(|node| node.span()).collect()))
}

#[test]
fn gaps_are_as_brute_force_finds_them() {
    for_seeds(50, &[ACCEPTED, REJECTED, DISAGREED], |trial| {
        let grammar = GapGrammar::random(&mut trial.rng);
        trial.with_parsers(grammar.to_string(), true, |trial, stack, chart| {
            for length in (0..=5).cycle().take(30) {
                let character = |_| ALPHABET[[0, 0, 0, 1, 1, 1, 2, 2, 2, 3][trial.rng.usize(..10)]];
                trial.input = (0..length).map(character).collect();
                compare(trial, &grammar, stack, chart);
            }
        });
    });
}

fn compare(trial: &mut Trial<'_>, grammar: &GapGrammar, stack: &Parser<'_>, chart: &Parser<'_>) {
    let input = &trial.input.clone();
    let (mut expected, has_rival) = grammar.trees(input);
    expected.sort_unstable();
    assert_eq!(all_trees(chart, input), expected, "chart, then brute force");
    assert_eq!(all_trees(stack, input), expected, "stack, then brute force");
    assert_eq!(stack.check(input), chart.check(input), "stack, then chart");
    assert_eq!(tree_with_spans(stack, input), tree_with_spans(chart, input), "stack, then chart");
    assert_eq!(
        stack.prefix(input.as_str()).ok().map(str::len),
        grammar.prefix(input).or(stack.check(input).ok().map(|()| input.len()))
    );
    assert_eq!(stack.complete(input).is_ok_and(|it| it.is_complete()), !expected.is_empty());
    if expected.is_empty() {
        assert!(!stack.recover(input).is_ok_and(|recovered| recovered.errors.is_empty()));
    }
    trial.saw(if has_rival {
        DISAGREED
    } else if expected.is_empty() {
        REJECTED
    } else {
        ACCEPTED
    });
}

/// Where readings disagree on the last gap, the winner is sought among none, one or several roots.
#[test]
fn a_cycle_adds_no_tree_where_readings_disagree_on_a_gap() {
    for rules in [r#""a"? @end"#, r#"("a" | "a ")*"#, r#"w*; #[skips()] w = "a" " "?"#] {
        let compiled = ["", "s |"].map(|cycle| {
            let text = format!(r#"#![lexer(each)] skip " "; s = {cycle} {rules};"#);
            marpa_build::Grammar::from_text(&text).unwrap().compile(None).unwrap()
        });
        let tables = compiled.each_ref().map(|it| it.tables());
        for input in ["", " ", "a", "a ", "a  ", " a a ", "a b"] {
            let [plain, cyclic] = tables.each_ref().map(|it| all_trees(&Parser::new(it, 0), input));
            assert_eq!(plain, cyclic, "{rules} on {input:?}");
        }
    }
}

const BLOCKS: &str = r##"
    #![indentation(brackets("(", ")"))]
    skip r"\s+"; skip r"#.*";
    s = line*;
    line = word @newline block?;
    block = @indent line+ @dedent;
    word = "a" | "(" word ")";
"##;

#[test]
fn blocks_follow_the_indentation() {
    for_seeds(1, &[], |trial| {
        trial.with_parsers(BLOCKS.to_owned(), true, |trial, stack, chart| {
            for count in (0..=6).cycle().take(200) {
                let rng = &mut trial.rng;
                let indent = |_| ["", "", " ", " ", "  ", " \t", "\t"][rng.usize(..7)];
                let indents: Vec<_> = (0..count).map(indent).collect();
                let line = |indent| {
                    let end = ["\n", "\r\n", "\r\n \n", " # c\n\t# d\n"][rng.usize(..4)];
                    format!("{indent}{}{end}", if rng.u8(..4) == 0 { "(\n  a\n)" } else { "a" })
                };
                trial.input = indents.iter().map(line).collect();
                let input = if trial.rng.bool() { trial.input.trim_end() } else { &trial.input };
                assert_eq!(depths(chart, input), expected_depths(&indents), "chart, then by lines");
                assert_eq!(tree_with_spans(stack, input), tree_with_spans(chart, input));
                assert_eq!(
                    stack.recover(input).unwrap().errors.is_empty(),
                    stack.check(input).is_ok()
                );
            }
        });
    });
}

/// How many blocks are around each line.
fn depths(parser: &Parser<'_>, input: &str) -> Option<Vec<usize>> {
    let tree = parser.tree(input).ok()?;
    let named = |name| {
        tree.root().descendants().filter(move |node| node.name() == name).map(|node| node.span())
    };
    let depth = |line: Span| {
        named("block").filter(|block| block.start <= line.start && line.end <= block.end).count()
    };
    Some(named("line").map(depth).collect())
}

fn expected_depths(indents: &[&str]) -> Option<Vec<usize>> {
    let mut open = vec![""];
    let depth = |index: usize| {
        let indent = indents[index];
        match open.iter().position(|&block| block == indent) {
            Some(depth) => open.truncate(depth + 1),
            None if index > 0 && indent.starts_with(open[open.len() - 1]) => open.push(indent),
            None => return None,
        }
        Some(open.len() - 1)
    };
    (0..indents.len()).map(depth).collect()
}
