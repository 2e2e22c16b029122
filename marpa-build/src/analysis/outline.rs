//! The outline of a grammar, from which `marpa diagram` draws: names, doc comments and the shapes
//! of rules, without actions.

use regex_syntax::hir::{Class, HirKind};

use super::views::{Body, Definition, DefinitionId, Shape};
use crate::resolve::{
    self, Alternative, Associativity, Level, Matcher, Rule, RuleId, SkipId, Term, TokenId,
};
use crate::util::{Id, IdVec};

struct Outliner<'g> {
    grammar: &'g resolve::Grammar,
    /// The definition of each token that has a name of its own.
    token_definitions: IdVec<TokenId, Option<DefinitionId>>,
}

/// The definitions of the rules in the order written, and then those of the named tokens.
pub fn outline(grammar: &resolve::Grammar) -> IdVec<DefinitionId, Definition> {
    let mut tokens = Vec::new();
    let token_definitions = grammar.tokens.map(|token| {
        tokens.push(token_definition(token)?);
        Some(DefinitionId::new(grammar.rules.len() + tokens.len() - 1))
    });
    let outliner = Outliner { grammar, token_definitions };
    grammar.rules.ids().map(|id| outliner.rule(id)).chain(tokens).collect()
}

fn token_definition(token: &resolve::Token) -> Option<Definition> {
    let is_outside = matches!(token.matcher, Matcher::Outside { .. });
    let is_named = token.definition.is_some() || (is_outside && !token.name.starts_with('"'));
    is_named.then(|| Definition {
        name: token.name.clone(),
        docs: token.docs.clone(),
        is_entry: false,
        body: Body::Token(token.definition.clone()),
    })
}

impl Outliner<'_> {
    fn rule(&self, id: RuleId) -> Definition {
        let rule = &self.grammar.rules[id];
        let mut docs = rule.docs.clone();
        for alternative in rule.alternatives.iter().filter(|it| !it.docs.is_empty()) {
            let heading = match self.grammar.alternative_text(alternative).as_str() {
                "" => "When empty:".to_owned(),
                text => format!("`{text}`:"),
            };
            docs.extend([String::new(), heading]);
            docs.extend(alternative.docs.iter().cloned());
        }
        let level = |(index, level): (usize, &Level)| {
            let own = rule.alternatives.iter().filter(|it| it.level == index);
            let side = match level.associativity {
                Associativity::Left if index == 0 => ", tightest",
                Associativity::Left => "",
                Associativity::Right => ", right-associative",
                Associativity::None => ", not associative",
            };
            let name = level.name.as_ref().map(|name| format!(" ({name})")).unwrap_or_default();
            let note = format!("level {}{name}{side}", index + 1);
            Shape::Noted(Box::new(self.choice(own, rule)), note)
        };
        let shape: Shape = match rule.levels.is_empty() {
            true => self.choice(rule.alternatives.iter(), rule),
            false => Shape::Choice(rule.levels.iter().enumerate().map(level).collect()),
        };
        let shape = match rule.skips.as_deref().filter(|_| !rule.is_abnf) {
            Some(skips) => Shape::Noted(Box::new(shape), self.skips_note(skips)),
            None => shape,
        };
        let is_entry = !rule.is_abnf && self.grammar.entries.contains(&id);
        Definition { name: self.grammar.rule_text(id), docs, is_entry, body: Body::Rule(shape) }
    }

    fn skips_note(&self, skips: &[SkipId]) -> String {
        let all = &self.grammar.skips;
        if !skips.is_empty() && all.ids().filter(|&id| all[id].is_default).eq(skips.iter().copied())
        {
            return "with the grammar's skips".to_owned();
        }
        let name = |&id: &SkipId| all[id].name.as_str();
        let names: Vec<_> = skips.iter().map(name).collect();
        format!("skips {}", if names.is_empty() { "nothing".to_owned() } else { names.join(", ") })
    }

    fn choice<'a>(&self, all: impl Iterator<Item = &'a Alternative>, rule: &Rule) -> Shape {
        only_or_joined(
            all.map(|alternative| self.sequence(alternative, rule)).collect(),
            Shape::Choice,
        )
    }

    fn sequence(&self, alternative: &Alternative, rule: &Rule) -> Shape {
        let mut shapes = Vec::new();
        for item in alternative.items.iter().filter(|item| !matches!(item.term, Term::Span)) {
            let shape = self.term(&item.term, rule);
            // An ABNF string was read as one term for each character. Join those into a string
            // again.
            if let (Some(Shape::Text(before)), Shape::Text(text)) = (shapes.last_mut(), &shape)
                && rule.is_abnf
                && is_one_string(before)
                && is_one_string(text)
            {
                before.pop();
                before.push_str(&text[1..]);
            } else {
                shapes.push(shape);
            }
        }
        let shape = only_or_joined(shapes, Shape::Sequence);
        match alternative.guard {
            Some(guard) => {
                Shape::Noted(Box::new(shape), format!("when {}", self.grammar.guards[guard].text))
            }
            None => shape,
        }
    }

    fn term(&self, term: &Term, rule: &Rule) -> Shape {
        match term {
            Term::Span => Shape::Sequence(Vec::new()),
            Term::Rule(used) => Shape::Use(DefinitionId::new(used.index())),
            Term::Level(used, _) => {
                let used = Shape::Use(DefinitionId::new(used.index()));
                Shape::Noted(Box::new(used), format!("{} or tighter", self.grammar.term_text(term)))
            }
            Term::Token(token) | Term::Literal(token) if rule.is_abnf => self.characters(*token),
            Term::Token(token) if let Some(id) = self.token_definitions[*token] => Shape::Use(id),
            Term::Token(_) | Term::Literal(_) => Shape::Text(self.grammar.term_text(term)),
            Term::Condition(_) => {
                Shape::Noted(Box::new(Shape::Sequence(Vec::new())), self.grammar.term_text(term))
            }
            Term::Group(alternatives) => self.choice(alternatives.iter(), rule),
            Term::Optional(inner) => Shape::Optional(Box::new(self.term(inner, rule))),
            Term::Repeat(repeat) => self.repeat(repeat, rule),
        }
    }

    /// The shape of an ABNF token. A set of characters that is named after its rule is written out
    /// as ranges, since that rule's diagram would otherwise show only its own name.
    fn characters(&self, token: TokenId) -> Shape {
        let resolve::Token { name, matcher, .. } = &self.grammar.tokens[token];
        if let Matcher::Pattern(pattern) = matcher
            && let HirKind::Class(class) = pattern.kind()
            && !name.starts_with(['"', '%'])
        {
            let range = |first: char, last: char| match first.is_ascii_graphic() {
                true if first == last => format!("{:?}", first.to_string()),
                true if last.is_ascii_alphanumeric() => {
                    format!("{:?}-\"{last}\"", first.to_string())
                }
                false if first == last => format!("%x{:02X}", u32::from(first)),
                _ => format!("%x{:02X}-{:02X}", u32::from(first), u32::from(last)),
            };
            let ranges: Vec<_> = match class {
                Class::Unicode(class) => {
                    class.iter().map(|it| range(it.start(), it.end())).collect()
                }
                Class::Bytes(class) => {
                    class.iter().map(|it| range(it.start().into(), it.end().into())).collect()
                }
            };
            return only_or_joined(ranges.into_iter().map(Shape::Text).collect(), Shape::Choice);
        }
        self.token_definitions[token].map_or_else(|| Shape::Text(name.clone()), Shape::Use)
    }

    fn repeat(&self, repeat: &resolve::Repeat, rule: &Rule) -> Shape {
        let mut shape = self.term(&repeat.term, rule);
        if repeat.max.is_none_or(|max| max > 1) {
            let separator = match &repeat.separator {
                Some(separator) => self.term(separator, rule),
                None => Shape::Sequence(Vec::new()),
            };
            shape = Shape::Loop(Box::new([shape, separator]));
        }
        let mut notes = Vec::from_iter(match (repeat.min, repeat.max) {
            (0 | 1, None | Some(1)) => None,
            (min, None) => Some(format!("{min} or more times")),
            (min, Some(max)) if min == max => Some(format!("{min} times")),
            (0, Some(max)) => Some(format!("up to {max} times")),
            (min, Some(max)) => Some(format!("{min} to {max} times")),
        });
        // A trailing separator is only noted, because drawing the separator twice would double the
        // diagram at each level of nesting.
        notes.extend(repeat.may_trail.then(|| "a separator may also come last".to_owned()));
        if !notes.is_empty() {
            shape = Shape::Noted(Box::new(shape), notes.join("; "));
        }
        if repeat.min == 0 { Shape::Optional(Box::new(shape)) } else { shape }
    }
}

/// Returns the only shape, or else all of them combined by `join`.
fn only_or_joined(shapes: Vec<Shape>, join: fn(Vec<Shape>) -> Shape) -> Shape {
    <[Shape; 1]>::try_from(shapes).map_or_else(join, |[only]| only)
}

/// Whether `text` is one quoted string, and not a range such as `"a"-"z"`.
fn is_one_string(text: &str) -> bool {
    text.starts_with('"') && text.ends_with('"') && !text.contains("\"-\"") || text == "\"-\""
}
