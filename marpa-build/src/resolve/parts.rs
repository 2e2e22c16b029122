//! Joining the parts of a token into one pattern.
//!
//! With `token DIGITS = r"[0-9]+";`, the declaration `token FLOAT = DIGITS ("." DIGITS)?;` gives the
//! pattern `[0-9]+(\.[0-9]+)?`.

use std::collections::HashMap;

use regex_syntax::hir::{Hir, Repetition};

use super::grammar::{Label, Matcher, TokenId};
use super::names::{Meaning, Names};
use super::patterns;
use super::tokens::Tokens;
use crate::limits;
use crate::source::{Diagnostic, Place};
use crate::syntax::{Alternative, Name, Repeat, Term, TermKind};

/// A mistake, or `None` for one that has been reported.
type Mistake = Option<Diagnostic>;

struct Joiner<'a, 's> {
    tokens: &'a mut Tokens<'s>,
    names: &'a Names<'s>,
    /// The tokens that are being joined, outermost first.
    open: Vec<TokenId>,
    /// For each token that has been tried, whether its pattern is ready.
    is_ready: HashMap<TokenId, bool>,
    /// How many terms are being joined, one inside the other.
    depth: usize,
    out: &'a mut Vec<Diagnostic>,
}

/// Gives each token that is made of parts its pattern.
pub fn join<'s>(tokens: &mut Tokens<'s>, names: &Names<'s>, out: &mut Vec<Diagnostic>) {
    let all: Vec<_> = tokens.unjoined.keys().copied().collect();
    let mut joiner =
        Joiner { tokens, names, open: Vec::new(), is_ready: HashMap::new(), depth: 0, out };
    for token in all {
        joiner.finish(token);
    }
}

impl Joiner<'_, '_> {
    /// Joins the parts of `token` if that is still to do, and tells whether it has a pattern.
    fn finish(&mut self, token: TokenId) -> bool {
        let Some(parts) = self.tokens.unjoined.remove(&token) else {
            return self.is_ready.get(&token) != Some(&false);
        };
        self.open.push(token);
        let pattern = self.term(parts).and_then(|pattern| self.as_token(token, parts, pattern));
        self.open.pop();
        self.is_ready.insert(token, pattern.is_ok());
        match pattern {
            Ok(pattern) => self.tokens.table[token].matcher = Matcher::Pattern(pattern),
            Err(mistake) => self.out.extend(mistake),
        }
        self.is_ready[&token]
    }

    fn as_token(&self, token: TokenId, parts: &Term, pattern: Hir) -> Result<Hir, Mistake> {
        let name = &self.tokens.table[token].name;
        let (what, help) = match pattern.properties().minimum_len() {
            Some(1..) => return Ok(pattern),
            Some(0) => ("can match the empty string", "make one of its parts required"),
            None => ("has a class with no character in it", "remove that part"),
        };
        Err(Some(Diagnostic::error(parts.place, format!("token `{name}` {what}")).help(help)))
    }

    fn term(&mut self, term: &Term) -> Result<Hir, Mistake> {
        if self.depth > limits::NESTING {
            return Err(Some(Diagnostic::nested_too_deeply(term.place)));
        }
        self.depth += 1;
        let pattern = self.pattern_of(term);
        self.depth -= 1;
        within_limits(pattern?, term.place)
    }

    fn pattern_of(&mut self, term: &Term) -> Result<Hir, Mistake> {
        match &term.kind {
            TermKind::Text(text) => Ok(patterns::compile(text)?),
            TermKind::Name(name, arguments) if arguments.is_empty() => self.name(name),
            TermKind::Group(alternatives) => {
                let all = alternatives.iter().map(|alternative| self.sequence(alternative));
                Ok(Hir::alternation(all.collect::<Result<_, _>>()?))
            }
            TermKind::Optional(inner) => Ok(repeated(self.term(inner)?, 0, Some(1))),
            TermKind::Repeat(repeat) => self.repeat(repeat),
            _ => Err(not_a_part(term.place, "this")),
        }
    }

    fn sequence(&mut self, alternative: &Alternative) -> Result<Hir, Mistake> {
        if alternative.rank != 0 || alternative.weight.is_some() || alternative.guard.is_some() {
            return Err(not_a_part(alternative.place, "a rank, a weight or a guard"));
        }
        let mut parts = Vec::new();
        let mut size = 0;
        for item in &alternative.items {
            if item.label != Label::None {
                return Err(not_a_part(item.place, "a label"));
            }
            let part = self.term(&item.term)?;
            size += measure(&part).0;
            if size > limits::TOKEN_PARTS {
                return Err(too_large(item.place));
            }
            parts.push(part);
        }
        Ok(Hir::concat(parts))
    }

    fn repeat(&mut self, repeat: &Repeat) -> Result<Hir, Mistake> {
        let &Repeat { min, max, may_trail, .. } = repeat;
        let item = self.term(&repeat.term)?;
        let Some(separator) = repeat.separator.as_ref().filter(|_| max != Some(0)) else {
            return Ok(repeated(item, min, max));
        };
        let separator = self.term(separator)?;
        let turn = Hir::concat(vec![separator.clone(), item.clone()]);
        let later = repeated(turn, min.saturating_sub(1), max.map(|max| max - 1));
        let list = Hir::concat(vec![item, later, repeated(separator, 0, Some(may_trail.into()))]);
        Ok(repeated(list, min.min(1), Some(1)))
    }

    fn name(&mut self, name: &Name) -> Result<Hir, Mistake> {
        let token = match self.names.meaning(name) {
            Some(Meaning::Token(token)) => token,
            Some(Meaning::Broken) => return Err(None),
            Some(Meaning::Skip(_)) => return Err(not_a_part(name.place, "a skip")),
            Some(_) => return Err(not_a_part(name.place, "a rule")),
            None if self.names.is_incomplete => return Err(None),
            None => {
                let help = self.names.advice(name, &[]).unwrap_or_else(|| {
                    "tokens of your own type need `#![lexer(extern(Type))]` at the top".to_owned()
                });
                let message = format!("no token is named `{}`", name.text);
                return Err(Some(Diagnostic::error(name.place, message).help(help)));
            }
        };
        if self.open.contains(&token) {
            let message = format!("token `{}` is part of itself", name.text);
            let help = "a token has no recursion: use a repetition, or a rule with `#[text]`";
            return Err(Some(Diagnostic::error(name.place, message).help(help)));
        }
        if self.tokens.table[token].extend.is_some() {
            return Err(not_a_part(name.place, "a token with `#[extend]`"));
        }
        if let Some(&whole) = self.open.last() {
            self.tokens.table[whole].parts.push(token);
        }
        match self.finish(token) {
            true => self.tokens.table[token].matcher.pattern().ok_or(None),
            false => Err(None),
        }
    }
}

fn repeated(sub: Hir, min: u32, max: Option<u32>) -> Hir {
    Hir::repetition(Repetition { min, max, greedy: true, sub: Box::new(sub) })
}

/// The number of nodes in a pattern, and its depth.
fn measure(pattern: &Hir) -> (usize, usize) {
    let parts = pattern.kind().subs().iter().map(measure);
    let own = pattern.properties().is_literal().then(|| pattern.properties().minimum_len());
    let own = own.flatten().unwrap_or(1);
    parts.fold((own, 1), |(size, depth), part| (size + part.0, depth.max(part.1 + 1)))
}

/// Each use of a token copies its pattern, so a few declarations can make a huge one.
fn within_limits(pattern: Hir, place: Place) -> Result<Hir, Mistake> {
    match measure(&pattern) {
        (size, _) if size > limits::TOKEN_PARTS => Err(too_large(place)),
        (_, depth) if depth > 2 * limits::PATTERN_NESTING as usize => {
            Err(Some(Diagnostic::nested_too_deeply(place)))
        }
        _ => Ok(pattern),
    }
}

fn too_large(place: Place) -> Mistake {
    let message = format!("this token passes the limit of {} parts", limits::TOKEN_PARTS);
    Some(Diagnostic::limit(place, message).help("leave out `token` to make a rule"))
}

fn not_a_part(place: Place, what: &str) -> Mistake {
    let help =
        "its parts are literals, patterns and other tokens; leave out `token` to make a rule";
    Some(Diagnostic::error(place, format!("{what} cannot be part of a token")).help(help))
}
