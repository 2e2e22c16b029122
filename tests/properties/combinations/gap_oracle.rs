//! The chart against the brute-force parser of gaps, for drawn grammars of single characters.
//!
//! That parser does not know that a token beats a skip. Where a blank can be both, it only bounds the
//! answer from above and from below.

use marpa_runtime::__private::Parser;

use super::plain_oracle::argument;
use super::sketch::{Item, Rule, Sketch};
use super::vocabulary::{BLANK, FIRST};
use crate::oracle::gaps::{self, GapGrammar, SKIPS};

const MAX_INPUT: usize = 6;
const MAX_TREES: usize = 50;

/// Panics if the oracle disagrees. Tells whether it could judge.
pub fn judge(sketch: &Sketch, chart: Parser<'_>, input: &str) -> bool {
    let is_short = input.len() <= MAX_INPUT && input.is_ascii();
    let Some(grammar) = is_short.then(|| translate(sketch)).flatten() else { return false };
    let (possible, is_certain) = grammar.possible_trees(input);
    let forest = match chart.forest(input) {
        Ok(forest) => forest,
        Err(error) => {
            assert!(!is_certain, "{error}, but brute force has {}", possible[0]);
            return true;
        }
    };
    assert!(!possible.is_empty(), "brute force rejects {:?}", forest.trees().next());
    // Ranks choose among the readings that the lexer has left, which may be fewer.
    if !sketch.to_string().contains("#[rank") {
        let numbered = |tree: String, (id, rule): (usize, &Rule)| {
            tree.replace(&format!("({}", rule.name), &format!("(r{id}"))
        };
        for tree in forest.trees().take(MAX_TREES) {
            let tree = sketch.rules.iter().enumerate().fold(tree.to_string(), numbered);
            assert!(possible.contains(&tree), "brute force lacks {tree}");
        }
    }
    true
}

fn translate(sketch: &Sketch) -> Option<GapGrammar> {
    let is_plain = sketch.header.iter().filter(|&&line| line != FIRST).eq([&BLANK]);
    let rules = (0..sketch.rules.len()).map(|id| rule(sketch, id));
    (is_plain && sketch.abnf.is_empty()).then(|| rules.collect::<Option<_>>())?.map(GapGrammar)
}

fn rule(sketch: &Sketch, id: usize) -> Option<gaps::Rule> {
    let skips = match sketch.rules[id].attributes[..] {
        [] => None,
        [only] => Some(SKIPS.iter().position(|it| only == format!("#[skips({})]", it.1))?),
        _ => return None,
    };
    let mut alternatives = Vec::new();
    for alternative in &sketch.rules[id].alternatives {
        let rank = match alternative.attributes[..] {
            [] => 0,
            [only] => argument(only, "rank")?,
            _ => return None,
        };
        let items: Vec<_> =
            alternative.items.iter().map(|it| item(sketch, it)).collect::<Option<_>>()?;
        let mut before_tokens = items.iter().take_while(|it| !matches!(it, gaps::Item::Token(_)));
        if alternative.opens_level
            || before_tokens.any(|it| matches!(it, gaps::Item::Rule(used) if *used <= id))
        {
            return None;
        }
        alternatives.push((rank, items));
    }
    Some(gaps::Rule { skips, alternatives })
}

fn item(sketch: &Sketch, item: &Item) -> Option<gaps::Item> {
    let character = |literal: &str| {
        literal.replace("\\n", "\n").strip_prefix('"')?.strip_suffix('"')?.parse().ok()
    };
    Some(match item {
        Item::Token(token) => gaps::Item::Token(character(token.spelling)?),
        Item::Name(name) => gaps::Item::Rule(sketch.rules.iter().position(|it| it.name == *name)?),
        Item::Mark(mark) => match mark.strip_prefix('@')?.split_once('(') {
            None => gaps::Item::Gap(&mark[1..]),
            Some((name, sought)) => {
                gaps::Item::Next(name == "next", character(sought.strip_suffix(')')?)?)
            }
        },
        _ => return None,
    })
}
