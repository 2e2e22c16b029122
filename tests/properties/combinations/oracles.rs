//! The chart against brute force, for the drawn grammars that an oracle can judge.

use marpa_runtime::__private::Parser;

use super::sketch::{Alternative, Item, Sketch};
use super::vocabulary::{ALL, EACH, FIRST, SPACE};
use crate::brute_force::Subject;
use crate::oracle::grammar::{self as plain, LexerMode, Pattern};
use crate::oracle::judge;
use crate::oracle::random::Features;

const MAX_INPUT: usize = 10;

/// Panics if the oracle disagrees. Tells whether it could judge.
pub fn judge_plain_rules(sketch: &Sketch, chart: Parser<'_>, input: &str) -> bool {
    let is_short = input.len() <= MAX_INPUT && input.is_ascii();
    let Some(grammar) = is_short.then(|| plain_grammar(sketch)).flatten() else { return false };
    let text = sketch.to_string();
    let weights = text.contains("#[weight");
    if grammar.has_cycle() && (weights || text.contains("#[rank") && has_groups(sketch)) {
        return false;
    }
    let features = Features { weights, takes_first: grammar.takes_first, ..Features::default() };
    Subject { engine: "chart", parser: &chart, input, features }.gives(&judge(&grammar, 0, input));
    true
}

fn has_groups(sketch: &Sketch) -> bool {
    sketch.items().iter().any(|it| matches!(it, Item::Group(_)))
}

/// The number in an attribute such as `#[rank(1)]`.
fn argument<T: std::str::FromStr>(attribute: &str, name: &str) -> Option<T> {
    attribute.strip_prefix("#[")?.strip_prefix(name)?.trim_matches(['(', ')', ']']).parse().ok()
}

fn plain_grammar(sketch: &Sketch) -> Option<plain::Grammar> {
    let mut grammar = plain::Grammar::default();
    for &line in &sketch.header {
        match line {
            FIRST => grammar.takes_first = true,
            EACH => grammar.lexer = LexerMode::Each,
            ALL => grammar.lexer = LexerMode::All,
            SPACE => grammar.skips_spaces = true,
            _ => return None,
        }
    }
    if !sketch.abnf.is_empty() || sketch.rules.iter().any(|rule| !rule.attributes.is_empty()) {
        return None;
    }
    let mut translator = Translator { sketch, tokens: Vec::new() };
    for rule in &sketch.rules {
        let alternatives = translator.choice(&rule.alternatives)?;
        grammar.rules.push(plain::Rule { name: rule.name.to_owned(), alternatives });
    }
    Some(plain::Grammar { tokens: translator.tokens, ..grammar })
}

struct Translator<'s> {
    sketch: &'s Sketch,
    tokens: Vec<plain::Token>,
}

impl Translator<'_> {
    fn choice(&mut self, alternatives: &[Alternative]) -> Option<Vec<plain::Alternative>> {
        alternatives.iter().map(|it| self.alternative(it)).collect()
    }

    fn alternative(&mut self, alternative: &Alternative) -> Option<plain::Alternative> {
        let items = alternative.items.iter().map(|it| self.item(it)).collect::<Option<_>>()?;
        let mut translated = plain::Alternative::plain(items);
        for attribute in &alternative.attributes {
            match argument(attribute, "rank") {
                Some(rank) => translated.rank = rank,
                None => translated.weight = argument(attribute, "weight")?,
            }
        }
        (!alternative.opens_level).then_some(translated)
    }

    fn item(&mut self, item: &Item) -> Option<plain::Item> {
        Some(match item {
            Item::Token(token) => plain::Item::Token(self.token(token.spelling)?),
            Item::Name(name) => {
                plain::Item::Rule(self.sketch.rules.iter().position(|rule| rule.name == *name)?)
            }
            Item::Group(alternatives) => plain::Item::Group(self.choice(alternatives)?),
            Item::Repetition(list) => plain::Item::Repetition(Box::new(plain::Repetition {
                item: self.item(&list.item)?,
                min: list.min,
                max: list.max,
                separator: match &list.separator {
                    Some(separator) => Some(self.item(separator)?),
                    None => None,
                },
                may_trail: list.may_trail,
            })),
            Item::Mark(_) | Item::Instance(_) => return None,
        })
    }

    fn token(&mut self, spelling: &str) -> Option<usize> {
        let between = |open, close| Some(spelling.strip_prefix(open)?.strip_suffix(close)?);
        let pattern = (between("\"", "\"").map(|it| Pattern::Literal(it.replace("\\n", "\n"))))
            .or_else(|| between("r\"[", "]\"").map(|it| Pattern::OneOf(it.to_owned())))
            .or_else(|| between("r\"[", "]+\"").map(|it| Pattern::RunOf(it.to_owned())))?;
        let token = plain::Token { name: None, pattern };
        if !self.tokens.contains(&token) {
            self.tokens.push(token.clone());
        }
        self.tokens.iter().position(|known| *known == token)
    }
}
