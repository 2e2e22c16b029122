//! What ABNF's numbers mean under `#![input(bytes)]`, where each is a byte and not a character.

use regex_syntax::hir::{Class, ClassBytes, ClassBytesRange, Hir};

use super::grammar::{Matcher, Term};
use super::tokens::{Key, Tokens};
use crate::source::{Diagnostic, Place};
use crate::syntax::Characters;

impl Characters {
    /// Whether it is written as numbers, of which one is above `last`.
    pub(super) fn has_number_above(&self, last: char) -> bool {
        !self.is_quoted && self.ranges.iter().any(|range| range.1 > last)
    }
}

impl Tokens<'_> {
    /// The token for those of `numbers` that are bytes. With none, the term matches nothing.
    pub(super) fn bytes(
        &mut self,
        numbers: &Characters,
        place: Place,
        out: &mut Vec<Diagnostic>,
    ) -> Term {
        if numbers.has_number_above('\u{FF}') {
            let message = "the input is bytes, so the values above %xFF match nothing";
            let help = "read the input as text, or spell out the UTF-8 of these characters";
            out.push(Diagnostic::warning(place, message).help(help));
        }
        let as_bytes = |&(first, last): &(char, char)| {
            Some(ClassBytesRange::new(first.try_into().ok()?, last.try_into().unwrap_or(u8::MAX)))
        };
        let class = ClassBytes::new(numbers.ranges.iter().filter_map(as_bytes));
        let key = Key::Class(class.iter().map(|it| (it.start().into(), it.end().into())).collect());
        let (name, term): (_, fn(_) -> Term) = match class.literal().as_deref() {
            _ if class.ranges().is_empty() => return Term::Group(Vec::new()),
            Some([byte]) => (format!("%x{byte:02X}"), Term::Literal),
            _ => (numbers.name.clone(), Term::Token),
        };
        term(self.share(key, &name, Matcher::Pattern(Hir::class(Class::Bytes(class))), place))
    }
}
