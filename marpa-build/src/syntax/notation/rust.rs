//! Finds the ends of the Rust that a grammar holds: paths, types and outside tokens' patterns.

use super::cursor::{Parsed, Parser, Reported};
use super::lexeme::Kind;
use crate::limits;
use crate::source::{Diagnostic, Place};
use crate::syntax::markup::Role;
use crate::syntax::tree::{Payload, TokenBody};

impl Parser<'_> {
    /// Moves over Rust tokens, up to a `;` or an unmatched closing bracket, and returns their
    /// place.
    pub fn rust(&mut self, what: &str) -> Parsed<Place> {
        let (start, first) = (self.place(), self.position);
        let mut depth = 0_usize;
        loop {
            match self.kind() {
                Kind::Invalid | Kind::Unclosed => return Err(Reported),
                Kind::End => break,
                Kind::Punct(';' | ')' | ']' | '}') if depth == 0 => break,
                Kind::Punct('(' | '[' | '{') => depth += 1,
                Kind::Punct(')' | ']' | '}') => depth -= 1,
                _ if self.at_definition() && !self.follows_angle_or_comma() => break,
                _ => {}
            }
            if self.position - first == limits::RUST_TOKENS {
                let message = format!("this passes the limit of {} tokens", limits::RUST_TOKENS);
                let diagnostic = Diagnostic::limit(start, message);
                return Err(self.report(diagnostic.help("shorten it with a `use` or a type alias")));
            }
            self.advance();
            self.mark(Role::Other);
        }
        if self.position == first { Err(self.expected(what)) } else { Ok(self.since(start)) }
    }

    /// Whether the previous lexeme is `<` or `,`. That tells the `Item =` of `Iterator<Item = u8>`
    /// from the start of the next rule.
    fn follows_angle_or_comma(&self) -> bool {
        matches!(self.lexemes[self.position - 1].kind, Kind::Punct('<' | ','))
    }

    /// Parses a pattern over the user's token type, in which `<Type>` marks the payload.
    pub fn outside_pattern(&mut self) -> Parsed<TokenBody> {
        let first = self.position;
        let pattern = self.rust("a literal or a pattern")?;
        let lexemes = &self.lexemes[first..self.position];
        let follows = |index: usize, back: usize, punct| {
            index >= back && lexemes[index - back].kind == Kind::Punct(punct)
        };
        let mut payload = None;
        let mut open = Vec::new();
        for (index, lexeme) in lexemes.iter().enumerate() {
            if lexeme.kind == Kind::Punct('<') {
                open.push(index);
            }
            if lexeme.kind != Kind::Punct('>') || follows(index, 1, '-') {
                continue;
            }
            let Some(start) = open.pop() else { continue };
            let is_turbofish = follows(start, 1, ':') && follows(start, 2, ':');
            if !open.is_empty() || is_turbofish {
                continue;
            }
            let with_brackets = lexemes[start].place.to(lexeme.place);
            let rust_type = lexemes[start + 1].place.to(lexemes[index - 1].place);
            if let Some(earlier) = payload.replace(Payload { with_brackets, rust_type }) {
                return Err(self.report(
                    Diagnostic::error(with_brackets, "a token has at most one payload")
                        .related(earlier.with_brackets, "the first payload")
                        .help("put the values in a tuple, or ignore one with `_`"),
                ));
            }
        }
        if let Some(&start) = open.first() {
            return Err(self.report(Diagnostic::error(lexemes[start].place, "no `>` ends this")));
        }
        Ok(TokenBody::Outside { pattern, payload })
    }
}
