//! Writing parts of a resolved grammar in the notation again, for messages and for the names of
//! symbols.

use super::grammar::{Alternative, Condition, Grammar, Matcher, Repeat, RuleId, Term};
use crate::syntax::count_operator;

/// A text of more bytes than this is cut short with `…`.
const LONGEST: usize = 120;

impl Grammar {
    /// The name of a rule with its arguments.
    pub fn rule_text(&self, rule: RuleId) -> String {
        match self.rules[rule].arguments.as_slice() {
            [] => self.rules[rule].name.clone(),
            arguments => shortened(format!("{}<{}>", self.rules[rule].name, arguments.join(", "))),
        }
    }

    /// The items of an alternative, without their labels, `@span` or the action.
    pub fn alternative_text(&self, alternative: &Alternative) -> String {
        let items = alternative.items.iter().filter(|item| !matches!(item.term, Term::Span));
        let items: Vec<_> = items.take(LONGEST).map(|item| self.term_text(&item.term)).collect();
        shortened(items.join(" "))
    }

    pub fn term_text(&self, term: &Term) -> String {
        match term {
            Term::Rule(rule) => self.rule_text(*rule),
            Term::Level(rule, level) => {
                self.rules[*rule].levels[*level].name.clone().unwrap_or_default()
            }
            Term::Literal(token) => match &self.tokens[*token].matcher {
                Matcher::Literal { text, any_case: false } => format!("{text:?}"),
                _ => self.tokens[*token].name.clone(),
            },
            Term::Token(token) => self.tokens[*token].name.clone(),
            Term::Span => "@span".to_owned(),
            Term::Condition(Condition::Gap(test)) => test.spelling().to_owned(),
            Term::Condition(Condition::Next { is_wanted, tokens }) => {
                let names: Vec<_> =
                    tokens.iter().map(|&it| self.tokens[it].name.as_str()).collect();
                let word = if *is_wanted { "next" } else { "not" };
                format!("@{word}({})", shortened(names.join(" | ")))
            }
            Term::Group(alternatives) => {
                let texts = alternatives.iter().take(LONGEST).map(|it| self.alternative_text(it));
                format!("({})", shortened(texts.collect::<Vec<String>>().join(" | ")))
            }
            Term::Optional(inner) => format!("{}?", self.term_text(inner)),
            Term::Repeat(repeat) => self.repeat_text(repeat),
        }
    }

    fn repeat_text(&self, repeat: &Repeat) -> String {
        let count = count_operator(repeat.min, repeat.max);
        let sign = if repeat.may_trail { "%%" } else { "%" };
        let separator =
            repeat.separator.as_ref().map(|it| format!(" {sign} {}", self.term_text(it)));
        format!("{}{count}{}", self.term_text(&repeat.term), separator.unwrap_or_default())
    }
}

fn shortened(mut text: String) -> String {
    if text.len() > LONGEST {
        text.truncate(text.floor_char_boundary(LONGEST));
        text.push('…');
    }
    text
}
