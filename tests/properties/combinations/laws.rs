//! What the methods of one parser promise about each other.

use marpa_runtime::__private::{Content, Parser};
use marpa_runtime::{ErrorKind, Node, Tree, Visit};

use super::checks::{Outcome, require, same};
use super::machines::Machines;
use super::methods::{Method, is_limit, kept_rules, prefix, with_spans};
use super::vocabulary::FIRST;

/// A forest with at most this many trees has them all listed.
const FEW_TREES: u128 = 30;

pub struct Law {
    pub name: &'static str,
    /// The method that it is about.
    pub method: Method,
    pub test: for<'i> fn(&Machines, Parser<'i>, Content<'i>) -> Outcome,
}

macro_rules! laws {
    ($($method:ident: $test:ident,)*) => {
        pub static LAWS: &[Law] =
            &[$(Law { name: stringify!($test), method: Method::$method, test: $test },)*];
    };
}

laws! {
    Check: a_start_of_a_sentence_is_incomplete,
    Tree: tree_and_forest_have_the_verdict_of_check,
    Forest: the_tree_is_the_first_of_the_forest,
    Forest: a_forest_lists_as_many_trees_as_it_counts,
    Parts: parts_is_the_tree_filtered,
    Trivia: leaves_spell_the_input,
    Complete: complete_has_the_verdict_of_check,
    Prefix: a_prefix_is_a_sentence,
    Recover: recover_starts_from_the_verdict_of_check,
    Recover: repaired_leaves_spell_the_input,
}

fn a_start_of_a_sentence_is_incomplete(
    _: &Machines,
    parser: Parser<'_>,
    input: Content<'_>,
) -> Outcome {
    if parser.check(input).is_err() {
        return Ok(());
    }
    let start = |end| match input {
        Content::Text(text) => Content::Text(&text[..text.floor_char_boundary(end)]),
        Content::Bytes(bytes) => Content::Bytes(&bytes[..end]),
    };
    let mut errors = (0..input.len()).rev().take(4).filter_map(|it| parser.check(start(it)).err());
    errors.try_for_each(|error| require(error.is_incomplete() || is_limit(&error), &error))
}

fn tree_and_forest_have_the_verdict_of_check(
    _: &Machines,
    parser: Parser<'_>,
    input: Content<'_>,
) -> Outcome {
    let error = parser.check(input).err();
    let of_tree =
        parser.tree(input).err().filter(|it| !matches!(it.kind(), ErrorKind::Ambiguity(_)));
    same(("tree", &of_tree), ("check", &error))?;
    same(("forest", &parser.forest(input).err()), ("check", &error))
}

fn the_tree_is_the_first_of_the_forest(
    grammar: &Machines,
    parser: Parser<'_>,
    input: Content<'_>,
) -> Outcome {
    let Ok(forest) = parser.forest(input) else { return Ok(()) };
    let has_one = forest.count() == 1;
    let takes_first = grammar.mentions(&[FIRST]);
    match parser.tree(input) {
        Ok(tree) => {
            let may_choose = takes_first || grammar.mentions(&["#[weight", "include"]);
            require(has_one || may_choose, &("a guess", &tree))?;
            let first = forest.trees().next().map(|it| with_spans(&it));
            same(("tree", &Some(with_spans(&tree))), ("forest", &first))
        }
        Err(error) => require(!has_one && !takes_first, &error),
    }
}

fn a_forest_lists_as_many_trees_as_it_counts(
    _: &Machines,
    parser: Parser<'_>,
    input: Content<'_>,
) -> Outcome {
    let Ok(forest) = parser.forest(input) else { return Ok(()) };
    let Some(count) = forest.count().to_u128().filter(|&it| it <= FEW_TREES) else { return Ok(()) };
    let weights: Vec<_> =
        forest.trees().take(count as usize + 1).map(|it| it.log_weight()).collect();
    require(weights.is_sorted_by(|a, b| *a >= b - 1e-9), &weights)?;
    same(("listed", &(weights.len() as u128)), ("counted", &count))
}

fn parts_is_the_tree_filtered(_: &Machines, parser: Parser<'_>, input: Content<'_>) -> Outcome {
    let kept = kept_rules(parser);
    let outline = |tree: Tree<'_>| {
        let is_kept = |node: Node<'_, '_>| !node.is_token() && kept.contains(&node.name());
        let step = |visit| match visit {
            Visit::Enter(node) if is_kept(node) => format!("({} {:?}", node.name(), node.span()),
            Visit::Leave(node) if is_kept(node) => ")".to_owned(),
            _ => String::new(),
        };
        let root = tree.root();
        let inside: String = root.children().flat_map(Node::walk).map(step).collect();
        format!("{} {:?}: {inside}", root.name(), root.span())
    };
    let parts = parser.parts(input, &kept).map(outline);
    same(("parts", &parts), ("tree", &parser.tree(input).map(outline)))
}

fn leaves_spell_the_input(_: &Machines, parser: Parser<'_>, input: Content<'_>) -> Outcome {
    let (Ok(with), Ok(without)) = (parser.with_trivia().forest(input), parser.forest(input)) else {
        return Ok(());
    };
    with.trees()
        .zip(without.trees())
        .take(2)
        .try_for_each(|it| only_adds_trivia(&it.0, &it.1, input))
}

fn repaired_leaves_spell_the_input(
    _: &Machines,
    parser: Parser<'_>,
    input: Content<'_>,
) -> Outcome {
    match (parser.with_trivia().recover(input), parser.recover(input)) {
        (Ok(with), Ok(without)) => only_adds_trivia(&with.value, &without.value, input),
        (with, without) => same(("with trivia", &with.err()), ("without", &without.err())),
    }
}

fn only_adds_trivia(with: &Tree<'_>, without: &Tree<'_>, input: Content<'_>) -> Outcome {
    let leaves = with.root().descendants().filter(|node| node.is_token());
    require(leaves.flat_map(Node::bytes).eq(input.as_bytes()), with)?;
    let names = |tree: &Tree<'_>| -> String {
        tree.root().descendants().filter(|node| !node.is_trivia()).map(Node::name).collect()
    };
    require(names(with) == names(without), &(with, without))
}

fn complete_has_the_verdict_of_check(
    grammar: &Machines,
    parser: Parser<'_>,
    input: Content<'_>,
) -> Outcome {
    let (completion, verdict) = (parser.complete(input), parser.check(input));
    let is_complete = completion.as_ref().is_ok_and(|it| it.is_complete());
    require(is_complete == verdict.is_ok(), &(&completion, &verdict))?;
    // Conditions and indentation see the end of a whole input, which a prefix does not have.
    let (Err(error), false) = (verdict, grammar.mentions(&["@"])) else { return Ok(()) };
    match error.kind() {
        ErrorKind::Syntax(syntax) if syntax.found().is_none() => {
            let expected = completion.as_ref().map(|it| it.expected());
            same(("complete", &expected), ("check", &Ok(syntax.expected())))
        }
        _ => same(("complete", &completion), ("check", &Err(error))),
    }
}

fn a_prefix_is_a_sentence(grammar: &Machines, parser: Parser<'_>, input: Content<'_>) -> Outcome {
    match prefix(parser, input) {
        // These see the text after the prefix.
        Ok(_) if grammar.mentions(&["@next", "@not", "#[keywords"]) => Ok(()),
        Ok(prefix) => parser.check(prefix).or_else(|error| require(false, &(prefix.len(), error))),
        Err(error) => same(("prefix", &Err(error)), ("check", &parser.check(input))),
    }
}

fn recover_starts_from_the_verdict_of_check(
    grammar: &Machines,
    parser: Parser<'_>,
    input: Content<'_>,
) -> Outcome {
    match (parser.check(input), parser.recover(input)) {
        (Ok(()), recovered) => {
            let recovered = recovered.map(|it| (with_spans(&it.value), it.errors));
            let tree = parser.tree(input).map(|it| (with_spans(&it), Vec::new()));
            same(("recover", &recovered), ("tree", &tree))
        }
        (Err(first), Ok(recovered)) => {
            let errors: Vec<_> = recovered.errors.iter().map(|it| it.error()).collect();
            require(errors.is_sorted_by_key(|it| it.span().start), &errors)?;
            same(("recover", &errors.first().copied()), ("check", &Some(&first)))
        }
        (Err(first), Err(error)) if is_limit(&error) => {
            same(("recover", &error.syntax_error()), ("check", &Some(&first)))
        }
        // The marker, or a condition that cannot hold, may leave no way to finish the input.
        (Err(first), Err(error)) => {
            require(grammar.mentions(&[" !", "(!", "@"]), &("no repair", &error))?;
            same(("recover", &error), ("check", &first))
        }
    }
}
