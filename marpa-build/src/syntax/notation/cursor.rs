//! The notation's parser: its position among the lexemes, its lookahead and its error reports.
//!
//! Methods named `at…` and `sees…` only look. Those named `eat…` also move past what they find, and
//! `expect` reports a mistake if it is not there.

use std::ops::Range;

use super::lexeme::{Kind, Lexeme};
use crate::source::{Diagnostic, Place};
use crate::syntax::markup::Role;
use crate::syntax::tree::{Name, Text};

/// The sign that a mistake has been reported. The parser then gives up the current declaration.
pub(super) struct Reported;

pub(super) type Parsed<T> = Result<T, Reported>;

pub(super) struct Parser<'l> {
    pub lexemes: &'l [Lexeme],
    pub position: usize,
    /// How many groups and argument lists are open.
    pub depth: usize,
    /// For each lexeme, its role, if only the parser can tell that.
    pub roles: Vec<Option<Role>>,
    /// The lexemes of each declaration that has been read.
    pub declarations: Vec<Range<usize>>,
    diagnostics: &'l mut Vec<Diagnostic>,
}

impl<'l> Parser<'l> {
    pub fn new(lexemes: &'l [Lexeme], diagnostics: &'l mut Vec<Diagnostic>) -> Self {
        let (roles, declarations) = (vec![None; lexemes.len()], Vec::new());
        Self { lexemes, position: 0, depth: 0, roles, declarations, diagnostics }
    }

    /// Gives a role to the last lexeme that was read.
    pub fn mark(&mut self, role: Role) {
        self.roles[self.position - 1] = Some(role);
    }

    pub fn peek(&self, ahead: usize) -> &'l Lexeme {
        &self.lexemes[(self.position + ahead).min(self.lexemes.len() - 1)]
    }

    pub fn kind(&self) -> &'l Kind {
        &self.peek(0).kind
    }

    pub fn place(&self) -> Place {
        self.peek(0).place
    }

    pub fn previous_place(&self) -> Place {
        self.lexemes[self.position.saturating_sub(1)].place
    }

    /// The place from `start` to the end of the last lexeme that was read.
    pub fn since(&self, start: Place) -> Place {
        start.to(self.previous_place())
    }

    pub fn at_end(&self) -> bool {
        *self.kind() == Kind::End
    }

    pub fn advance(&mut self) {
        self.position = (self.position + 1).min(self.lexemes.len() - 1);
    }

    /// Whether the characters of `operator` stand `ahead` lexemes on, with no space among them.
    pub fn sees(&self, ahead: usize, operator: &str) -> bool {
        operator.bytes().enumerate().all(|(index, wanted)| {
            let lexeme = self.peek(ahead + index);
            matches!(lexeme.kind, Kind::Punct(found) if found == char::from(wanted))
                && (lexeme.is_joint || index + 1 == operator.len())
        })
    }

    pub fn at(&self, operator: &str) -> bool {
        self.sees(0, operator)
    }

    pub fn eat(&mut self, operator: &str) -> bool {
        let is_there = self.at(operator);
        if is_there {
            self.position += operator.len();
        }
        is_there
    }

    pub fn expect(&mut self, operator: &str) -> Parsed<()> {
        if self.eat(operator) { Ok(()) } else { Err(self.expected(&format!("`{operator}`"))) }
    }

    pub fn sees_name(&self, ahead: usize) -> bool {
        matches!(self.peek(ahead).kind, Kind::Name(_) | Kind::RawName(_))
    }

    pub fn sees_word(&self, ahead: usize, word: &str) -> bool {
        matches!(&self.peek(ahead).kind, Kind::Name(name) if name == word)
    }

    pub fn eat_word(&mut self, word: &str) -> bool {
        let is_there = self.sees_word(0, word);
        if is_there {
            self.advance();
            self.mark(Role::Keyword);
        }
        is_there
    }

    /// Whether the `=` of a definition stands `ahead` lexemes on.
    pub fn sees_equals(&self, ahead: usize) -> bool {
        self.sees(ahead, "=") && !self.sees(ahead, "=>")
    }

    pub fn name(&mut self, what: &str) -> Parsed<Name> {
        match self.kind() {
            Kind::Name(text) | Kind::RawName(text) if text != "_" => {
                self.advance();
                Ok(Name { text: text.clone(), place: self.previous_place() })
            }
            _ => Err(self.expected(what)),
        }
    }

    /// Parses the name that a definition gives.
    pub fn new_name(&mut self, role: Role, what: &str) -> Parsed<Name> {
        self.name(what).inspect(|_| self.mark(role))
    }

    pub fn path(&mut self) -> Parsed<Text> {
        self.text("the name of a file in quotes").inspect(|_| self.mark(Role::Path))
    }

    pub fn text(&mut self, what: &str) -> Parsed<Text> {
        let Kind::Text(text) = self.kind() else { return Err(self.expected(what)) };
        self.advance();
        Ok(text.clone())
    }

    /// Parses items separated by commas, with an optional last comma, and then `close`.
    pub fn comma_list<T>(
        &mut self,
        close: &str,
        mut item: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let mut items = Vec::new();
        loop {
            items.push(item(self)?);
            let has_comma = self.eat(",");
            if self.eat(close) {
                return Ok(items);
            }
            if !has_comma {
                return Err(self.expected(&format!("`,` or `{close}`")));
            }
        }
    }

    /// Runs `parse`, but goes back to where it began if that finds a mistake or gives `None`.
    pub fn attempt<T>(&mut self, parse: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let (position, reported) = (self.position, self.diagnostics.len());
        let value = parse(self).filter(|_| self.diagnostics.len() == reported);
        if value.is_none() {
            self.position = position;
            self.diagnostics.truncate(reported);
        }
        value
    }

    pub fn report(&mut self, diagnostic: Diagnostic) -> Reported {
        self.diagnostics.push(diagnostic);
        Reported
    }

    pub fn expected(&mut self, what: &str) -> Reported {
        self.unexpected(what).map_or(Reported, |diagnostic| self.report(diagnostic))
    }

    /// The error for finding the next lexeme in place of `what`, or `None` if the lexer has already
    /// reported that lexeme.
    pub fn unexpected(&self, what: &str) -> Option<Diagnostic> {
        let found = match self.kind() {
            Kind::Invalid | Kind::Unclosed => return None,
            Kind::SingleQuoted(text) => {
                let diagnostic = Diagnostic::error(self.place(), "a literal takes double quotes");
                return Some(diagnostic.help(format!("write \"{}\"", text.replace('"', "\\\""))));
            }
            Kind::End => "the end of the grammar".to_owned(),
            Kind::Text(text) => format!("`{}`", text.spelling()),
            Kind::Punct(punct) if punct.is_ascii_graphic() => format!("`{punct}`"),
            Kind::Punct(other) => format!("{other:?} (U+{:04X})", u32::from(*other)),
            Kind::Name(text) | Kind::RawName(text) | Kind::Number(text) | Kind::Other(text) => {
                format!("`{text}`")
            }
        };
        let diagnostic = Diagnostic::error(self.place(), format!("expected {what}, found {found}"));
        Some(match self.kind() {
            _ if self.at("->") => {
                diagnostic.help("an action is written `=> name`, and a rule `name = …;`")
            }
            Kind::Punct(punct) => {
                Diagnostic { help: help_for_other_notation(*punct), ..diagnostic }
            }
            _ => diagnostic,
        })
    }
}

/// Help for characters that people bring from other notations.
fn help_for_other_notation(found: char) -> Option<String> {
    let help = match found {
        '[' => "an optional part is `( … )?`, and a class of characters is a pattern: r\"[a-z]\"",
        '/' => "`|` separates alternatives",
        '~' | ',' => "items follow each other with only space between them",
        ':' => "a rule is written `name = …;`, and a label `label:item`",
        '-' => "names are Rust identifiers, so write `_` for `-`; a literal takes quotes",
        '“' | '”' | '‘' | '’' => "a literal takes straight double quotes",
        _ => return None,
    };
    Some(help.to_owned())
}

#[cfg(test)]
mod tests {
    use crate::testing::assert_one_mistake;

    #[test]
    fn an_arrow_gets_other_help_than_a_hyphen() {
        for (text, help) in [
            (r#"s = "a" -> a;"#, "an action is written `=> name`"),
            (r#"s -> "a";"#, "a rule `name = …;`"),
            ("s = a-b;", "write `_` for `-`"),
        ] {
            assert_one_mistake(&[("g.marpa", text)], &[help]);
        }
    }
}
