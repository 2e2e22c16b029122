//! The marks of a file in the notation.
//!
//! The parser says which lexemes are definitions, keywords, paths and Rust. Any other name is known
//! by its neighbours, which works as well in the part of a declaration that follows a mistake.

use super::cursor::Parser;
use super::file_lexer;
use super::lexeme::Kind;
use crate::source::{Place, SourceId};
use crate::syntax::markup::{Declaration, Mark, Markup, Referent, Role};

pub fn mark(source: SourceId, text: &str, reads_bytes: bool, out: &mut Markup) {
    let mut mistakes = Vec::new();
    let lexemes = file_lexer::lex(source, text, reads_bytes, &mut mistakes);
    let mut parser = Parser::new(&lexemes, &mut mistakes);
    parser.file();
    for extent in &parser.declarations {
        let own = &lexemes[extent.clone()];
        let (Some(first), Some(last)) = (own.first(), own.last()) else { continue };
        let head = own.iter().zip(&parser.roles[extent.clone()]);
        let head = head.take_while(|(_, role)| !role.is_some_and(Role::defines)).count();
        let docs = own.iter().take(head + 1).flat_map(|lexeme| lexeme.docs.clone()).collect();
        out.declarations.push(Declaration { place: first.place.to(last.place), docs });
    }
    let mut previous_end = 0;
    for (index, lexeme) in lexemes.iter().enumerate() {
        let is_end = lexeme.kind == Kind::End;
        // The lexer drops nothing but white space and comments.
        let gap = &text[previous_end..if is_end { text.len() } else { lexeme.place.range().start }];
        if !gap.trim().is_empty() {
            let start = previous_end + gap.len() - gap.trim_start().len();
            let place = Place::new(source, start..start + gap.trim().len());
            out.marks.push(Mark { place, role: Role::Comment, referent: None });
        }
        previous_end = lexeme.place.range().end;
        if !is_end {
            parser.position = index;
            let role = parser.roles[index].unwrap_or_else(|| parser.role_by_neighbours());
            let referent = parser.written(role).map(Referent::Unresolved);
            out.marks.push(Mark { place: lexeme.place, role, referent });
        }
    }
}

impl Parser<'_> {
    /// Whether `operator` starts `back` lexemes before this one.
    fn saw(&mut self, back: usize, operator: &str) -> bool {
        let Some(earlier) = self.position.checked_sub(back) else { return false };
        let here = std::mem::replace(&mut self.position, earlier);
        let is_there = self.at(operator);
        self.position = here;
        is_there
    }

    /// Whether the `[` of an attribute or an option stands `back` lexemes before this one.
    fn saw_attribute(&mut self, back: usize) -> bool {
        self.saw(back, "[") && (self.saw(back + 1, "#") || self.saw(back + 1, "!"))
    }

    fn name_before(&self, back: usize) -> Option<&str> {
        match &self.lexemes[self.position.checked_sub(back)?].kind {
            Kind::Name(name) | Kind::RawName(name) => Some(name),
            _ => None,
        }
    }

    fn role_by_neighbours(&mut self) -> Role {
        match self.kind() {
            Kind::Name(_) | Kind::RawName(_) => self.role_of_name(),
            Kind::Text(text) if text.is_pattern => Role::Pattern,
            Kind::Text(_) => Role::Literal,
            Kind::Number(_) => Role::Number,
            Kind::Punct('@') => Role::Condition,
            Kind::Punct(_) => Role::Operator,
            Kind::Unclosed => Role::Unclosed,
            _ => Role::Other,
        }
    }

    fn role_of_name(&mut self) -> Role {
        if self.saw(1, "@") {
            Role::Condition
        } else if self.saw(2, "=>") || self.saw(1, "?") && self.saw(3, "=>") {
            Role::Method
        } else if self.saw_attribute(1) {
            Role::Attribute
        } else if self.saw(1, "(") && self.saw_attribute(3) {
            match self.name_before(2) {
                Some("skips") => Role::Use,
                Some("level") => Role::Level,
                Some("when") => Role::Method,
                _ => Role::Keyword,
            }
        } else if self.sees(1, ":") && !self.sees(1, "::") {
            Role::Label
        } else {
            Role::Use
        }
    }

    /// The path or the name that is to be looked up. A namespace is `name::`, since a rule may have
    /// the same name.
    fn written(&mut self, role: Role) -> Option<String> {
        let name = match self.kind() {
            Kind::Text(path) if role == Role::Path => return Some(path.value.clone()),
            Kind::Name(name) | Kind::RawName(name) if role == Role::Use || role.defines() => name,
            _ => return None,
        };
        if role == Role::Namespace || role == Role::Use && self.sees(1, "::") {
            return Some(format!("{name}::"));
        }
        let namespace = self.saw(2, "::").then(|| self.name_before(3)).flatten();
        Some(namespace.map_or_else(|| name.clone(), |it| format!("{it}::{name}")))
    }
}
