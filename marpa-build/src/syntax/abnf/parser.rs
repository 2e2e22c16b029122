//! Parsing ABNF's rules and alternatives. A rule starts wherever `name =` stands, whatever its
//! indentation.

use std::ops::Range;

use super::layout::comments_above;
use super::lexemes::is_in_name;
use crate::source::{Diagnostic, Place, SourceId};
use crate::syntax::scanner::Scanner;
use crate::syntax::tree::{Alternative, Item, Label, Name, Term, TermKind};

pub type Parsed<T> = Result<T, Diagnostic>;

/// One `name = …`, or one `name =/ …`, which is an addition.
pub struct Definition {
    pub name: Name,
    pub is_addition: bool,
    pub body: Parsed<Vec<Alternative>>,
    /// The whole definition as it is written, with its comments.
    pub text: String,
    /// The guesses that were made in taking it out of a whole text.
    pub doubts: Vec<Diagnostic>,
}

impl Definition {
    /// Its prose, if it has nothing else.
    pub fn prose(&self) -> Option<&str> {
        let [only] = &self.body.as_ref().ok()?[..] else { return None };
        let [item] = &only.items[..] else { return None };
        if let TermKind::Prose(prose) = &item.term.kind { Some(prose) } else { None }
    }
}

#[derive(Clone)]
pub struct Parser<'t> {
    source: SourceId,
    pub scanner: Scanner<'t>,
    /// How many groups and options are open.
    pub depth: usize,
    /// If present, everything that is parsed gets this place. The core rules need it, since their
    /// text is in no file.
    fixed_place: Option<Place>,
}

impl<'t> Parser<'t> {
    pub fn new(source: SourceId, text: &'t str) -> Self {
        Self { source, scanner: Scanner::new(text), depth: 0, fixed_place: None }
    }

    pub fn with_fixed_place(place: Place, text: &'t str) -> Self {
        Self { fixed_place: Some(place), ..Self::new(place.source, text) }
    }

    pub fn place(&self, range: Range<usize>) -> Place {
        self.fixed_place.unwrap_or(Place::new(self.source, range))
    }

    /// The place from `start` to the current offset.
    pub fn since(&self, start: usize) -> Place {
        self.place(start..self.scanner.offset)
    }

    /// Moves past `word`, in any case, if it comes next, and tells whether it did.
    pub fn eat(&mut self, word: &str) -> bool {
        let is_there =
            self.scanner.rest().get(..word.len()).is_some_and(|it| it.eq_ignore_ascii_case(word));
        if is_there {
            self.scanner.offset += word.len();
        }
        is_there
    }

    /// Moves over white space and comments.
    pub fn skip_space(&mut self) {
        self.scanner.take_while(char::is_whitespace);
        while self.eat(";") {
            self.scanner.take_while(|character| character != '\n');
            self.scanner.take_while(char::is_whitespace);
        }
    }

    pub fn name(&mut self) -> Option<Name> {
        let start = self.scanner.offset;
        if !self.scanner.rest().starts_with(|first: char| first.is_ascii_alphabetic()) {
            return None;
        }
        let text = self.scanner.take_while(is_in_name);
        Some(Name { text: text.to_owned(), place: self.since(start) })
    }

    /// The error for finding something other than `what` here.
    pub fn expected(&self, what: &str) -> Diagnostic {
        let Some(next) = self.scanner.rest().chars().next() else {
            let end = self.scanner.text.trim_end().len();
            let message = format!("expected {what}, found the end of the grammar");
            return Diagnostic::error(self.place(end..end), message);
        };
        let found = if self.at_definition() { "the next rule".into() } else { format!("{next:?}") };
        let place = self.place(self.scanner.offset..self.scanner.offset + next.len_utf8());
        let diagnostic = Diagnostic::error(place, format!("expected {what}, found {found}"));
        if next != '\'' {
            return diagnostic;
        }
        let quoted = self.scanner.rest()[1..].split(['\'', '\n']).next().unwrap_or("");
        let quoted = if quoted.contains('"') || quoted.len() > 40 { "…" } else { quoted };
        diagnostic.help(format!("a string takes double quotes: `%s\"{quoted}\"` minds its case"))
    }

    pub fn at_definition(&self) -> bool {
        let mut ahead = self.clone();
        ahead.name().is_some() && {
            ahead.skip_space();
            ahead.eat("=")
        }
    }

    fn at_rule_end(&self) -> bool {
        self.scanner.rest().is_empty() || self.at_definition()
    }

    /// Parses the whole text. Returns the definitions, and the mistakes that are in none of them.
    pub fn definitions(mut self) -> (Vec<Definition>, Vec<Diagnostic>) {
        let (mut definitions, mut strays) = (Vec::new(), Vec::new());
        let text = self.scanner.text;
        self.skip_space();
        let mut start = comments_above(text, 0..self.scanner.offset);
        while !self.scanner.rest().is_empty() {
            let head = self.scanner.offset;
            let definition = self.definition();
            while !self.at_rule_end() {
                self.scanner.take_while(|character| character != '\n');
                self.skip_space();
            }
            let end = match self.scanner.rest().is_empty() {
                true => text.len(),
                false => comments_above(text, head..self.scanner.offset),
            };
            match definition {
                Ok(it) => definitions.push(Definition { text: text[start..end].to_owned(), ..it }),
                Err(mistake) => strays.push(mistake),
            }
            start = end;
        }
        (definitions, strays)
    }

    /// Parses a definition that runs from the name at `start` to the end of the text.
    pub fn only_definition(mut self, start: usize) -> Definition {
        self.scanner.offset = start;
        let text = self.scanner.take_while(is_in_name).to_owned();
        let mut definition = self.after_name(Name { text, place: self.since(start) });
        if definition.body.is_ok() && !self.scanner.rest().is_empty() {
            definition.body = Err(self.expected("an element or `/`"));
        }
        definition
    }

    /// Parses a definition, and leaves its text empty. It fails only if there is no name.
    pub fn definition(&mut self) -> Parsed<Definition> {
        let name = self.name().ok_or_else(|| self.expected("the name of a rule"))?;
        Ok(self.after_name(name))
    }

    fn after_name(&mut self, name: Name) -> Definition {
        self.skip_space();
        let is_addition = self.eat("=/");
        let has_equals = is_addition || self.eat("=");
        let body = if has_equals { self.body() } else { Err(self.expected("`=`")) };
        Definition { name, is_addition, body, text: String::new(), doubts: Vec::new() }
    }

    fn body(&mut self) -> Parsed<Vec<Alternative>> {
        let alternatives = self.alternatives()?;
        if self.at_rule_end() { Ok(alternatives) } else { Err(self.expected("an element or `/`")) }
    }

    pub fn alternatives(&mut self) -> Parsed<Vec<Alternative>> {
        let mut alternatives = vec![self.concatenation()?];
        while self.eat("/") || self.eat("|") {
            alternatives.push(self.concatenation()?);
        }
        Ok(alternatives)
    }

    fn concatenation(&mut self) -> Parsed<Alternative> {
        self.skip_space();
        let start = self.scanner.offset;
        let mut terms = Vec::new();
        let mut place = None;
        let starts_element =
            |first: char| first.is_ascii_alphanumeric() || "*#([\"%<".contains(first);
        while self.scanner.rest().starts_with(starts_element) && !self.at_definition() {
            terms.extend(self.repetition()?);
            place = Some(self.since(start));
            self.skip_space();
        }
        Ok(sequence(terms, place.ok_or_else(|| self.expected("an element"))?))
    }
}

/// An alternative made of `terms`, with no labels, action or attributes.
pub fn sequence(terms: Vec<Term>, place: Place) -> Alternative {
    let item = |term: Term| Item { label: Label::None, place: term.place, term };
    let items: Vec<_> = terms.into_iter().map(item).collect();
    Alternative {
        items,
        action: None,
        level: 0,
        rank: 0,
        weight: None,
        guard: None,
        docs: Vec::new(),
        place,
    }
}
