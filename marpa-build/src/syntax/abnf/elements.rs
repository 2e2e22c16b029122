//! Parsing ABNF's repetitions and elements.
//!
//! Each yields a list of terms, because a string such as `"go"` becomes one term for each
//! character.

use super::characters;
use super::lexemes::unwrapped;
use super::parser::{Parsed, Parser, sequence};
use crate::limits;
use crate::source::{Diagnostic, Place};
use crate::syntax::tree::{Characters, Repeat, Term, TermKind};

impl Parser<'_> {
    /// Parses an element, with the count before it if there is one, as in `1*3DIGIT`.
    pub fn repetition(&mut self) -> Parsed<Vec<Term>> {
        let start = self.scanner.offset;
        let least = self.count()?;
        let is_list = self.eat("#");
        let (min, max) = match is_list || self.eat("*") {
            true => (least.unwrap_or(0), self.count()?),
            false => (least.unwrap_or(1), least.or(Some(1))),
        };
        Repeat::validate_bounds(min, max, self.since(start))?;
        self.scanner.take_while(|space| space == ' ');
        let terms = self.element()?;
        let place = self.since(start);
        match (min, max) {
            _ if is_list => Ok(vec![list(into_one_term(terms, place)?, min, max, place)?]),
            (1, Some(1)) => Ok(terms),
            (0, Some(0)) => Ok(Vec::new()),
            _ => {
                let term = into_one_term(terms, place)?;
                let repeat = Repeat { term, min, max, separator: None, may_trail: false };
                Ok(vec![Term::new(TermKind::Repeat(Box::new(repeat)), place)?])
            }
        }
    }

    fn count(&mut self) -> Parsed<Option<u32>> {
        let start = self.scanner.offset;
        let digits = self.scanner.take_while(|digit| digit.is_ascii_digit());
        match digits.parse() {
            Ok(count) if count <= limits::REPETITION_COUNT => Ok(Some(count)),
            _ if digits.is_empty() => Ok(None),
            _ => Err(Diagnostic::repeated_too_often(self.since(start))),
        }
    }

    fn element(&mut self) -> Parsed<Vec<Term>> {
        let start = self.scanner.offset;
        let kind = if let Some(name) = self.name() {
            TermKind::Name(name, Vec::new())
        } else if self.eat("(") {
            return Ok(vec![self.group(start, ")")?]);
        } else if self.eat("[") {
            TermKind::Optional(Box::new(self.group(start, "]")?))
        } else if self.eat("<") {
            TermKind::Prose(self.prose(start)?)
        } else {
            let Some(characters) = self.characters()? else {
                return Ok(vec![Term::new(TermKind::Group(Vec::new()), self.since(start))?]);
            };
            let term = |one| Term::new(TermKind::Characters(one), self.since(start));
            return characters.into_iter().map(term).collect();
        };
        Ok(vec![Term::new(kind, self.since(start))?])
    }

    fn group(&mut self, start: usize, close: &str) -> Parsed<Term> {
        let open = self.since(start);
        if self.depth == limits::NESTING {
            return Err(Diagnostic::nested_too_deeply(open));
        }
        self.depth += 1;
        let alternatives = self.alternatives();
        self.depth -= 1;
        let mut alternatives = alternatives?;
        if !self.eat(close) {
            return Err(self
                .expected(&format!("`{close}`"))
                .related(open, "the group starts here"));
        }
        if let [only] = &mut alternatives[..] {
            return into_one_term(
                only.items.drain(..).map(|item| item.term).collect(),
                self.since(start),
            );
        }
        Term::new(TermKind::Group(alternatives), self.since(start))
    }

    /// Parses what follows the `<` at `start`. It may wrap, but not run into the next rule.
    fn prose(&mut self, start: usize) -> Parsed<String> {
        let open = self.since(start);
        loop {
            self.scanner.take_while(|next| !matches!(next, '\n' | '>'));
            if self.eat(">") {
                return Ok(unwrapped(&self.scanner.text[start..self.scanner.offset]));
            }
            self.scanner.take_while(char::is_whitespace);
            if self.scanner.rest().is_empty() || self.at_definition() {
                return Err(Diagnostic::error(open, "no `>` ends this prose"));
            }
        }
    }

    /// Parses a string or a numeric value, and returns the set for each of its characters. A value
    /// that no text can hold gives `None`.
    fn characters(&mut self) -> Parsed<Option<Vec<Characters>>> {
        let start = self.scanner.offset;
        if self.eat("\"") || self.eat("%i\"") {
            return self.string(start, characters::any_case).map(Some);
        }
        if self.eat("%s\"") {
            return self.string(start, characters::exact).map(Some);
        }
        if !self.eat("%") {
            return Err(self.expected("an element"));
        }
        self.numeric_value(start)
    }

    fn string(&mut self, start: usize, set: fn(char) -> Characters) -> Parsed<Vec<Characters>> {
        let open = self.since(start);
        let inside = self.scanner.take_while(|next| !matches!(next, '\n' | '"'));
        match self.eat("\"") {
            true => {
                Ok(inside.chars().map(|it| Characters { is_quoted: true, ..set(it) }).collect())
            }
            false => Err(Diagnostic::error(open, "no `\"` ends this on its line")),
        }
    }

    /// Parses what follows the `%` at `start`, as in `%x41-5A` or `%d13.10`.
    fn numeric_value(&mut self, start: usize) -> Parsed<Option<Vec<Characters>>> {
        let base: Option<(&str, u32)> =
            [("x", 16), ("d", 10), ("b", 2)].into_iter().find(|(letter, _)| self.eat(letter));
        let (_, radix) = base.ok_or_else(|| self.expected("`x`, `d`, `b`, `s\"` or `i\"`"))?;
        let first = self.code(radix)?;
        let mut ranges = vec![(first, first)];
        if self.eat("-") {
            ranges[0].1 = self.code(radix)?;
        } else {
            while self.eat(".") {
                ranges.push(self.code(radix).map(|code| (code, code))?);
            }
        }
        if ranges.iter().any(|&(low, high)| low > high || low > u32::from(char::MAX)) {
            return Err(Diagnostic::error(
                self.since(start),
                "no Unicode character has this value",
            )
            .help("a range runs upwards, and text has nothing above %x10FFFF"));
        }
        Ok(ranges.iter().map(|&(low, high)| characters::range(low, high)).collect())
    }

    fn code(&mut self, radix: u32) -> Parsed<u32> {
        let digits = self.scanner.take_while(|digit| digit.is_digit(radix));
        if digits.is_empty() {
            return Err(self.expected(&format!("a digit in base {radix}")));
        }
        // A number that overflows is far above the last character, and ranges are clipped there
        // anyway.
        Ok(u32::from_str_radix(digits, radix).unwrap_or(u32::MAX))
    }
}

/// HTTP's list of `min` to `max` items, where commas with no item between them do not count.
///
/// `1#x` becomes `[gap] x+ % gap *comma`, so that the item is written once, and a text has only one
/// reading.
fn list(item: Term, min: u32, max: Option<u32>, place: Place) -> Parsed<Term> {
    const COMMAS: &str = "*( *( %x20 / %x09 ) %x2C )";
    const GAP: &str = "( 1*( *( %x20 / %x09 ) %x2C ) *( %x20 / %x09 ) )";
    let fixed = |text| into_one_term(Parser::with_fixed_place(place, text).repetition()?, place);
    let optional = |term| Term::new(TermKind::Optional(Box::new(term)), place);
    if max == Some(0) {
        return fixed(COMMAS);
    }
    let separator = Some(fixed(GAP)?);
    let items = Repeat { term: item, min: min.max(1), max, separator, may_trail: false };
    let items = Term::new(TermKind::Repeat(Box::new(items)), place)?;
    let mut terms = vec![optional(fixed(GAP)?)?, items];
    if min == 0 {
        terms = vec![optional(into_one_term(terms, place)?)?];
    }
    terms.push(fixed(COMMAS)?);
    into_one_term(terms, place)
}

/// Returns the only term, or else a group that holds all of them in sequence.
fn into_one_term(terms: Vec<Term>, place: Place) -> Parsed<Term> {
    match <[Term; 1]>::try_from(terms) {
        Ok([only]) => Ok(only),
        Err(terms) => Term::new(TermKind::Group(vec![sequence(terms, place)]), place),
    }
}
