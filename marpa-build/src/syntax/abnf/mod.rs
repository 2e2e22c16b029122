//! Reading ABNF (RFC 5234 and RFC 7405) into the same syntax tree as the notation.
//!
//! `layout` blanks out the page breaks and headings that an RFC prints among its rules. `parser`
//! and `elements` read the definitions, and `characters` makes a token of each character or range.
//! In the whole text of an RFC, `document` first finds where the definitions stand. Once every
//! file is read, `link` joins their definitions into rules, and `print` can write those out again.
//! `document` and `print` work on the text itself, as `lexemes` splits it.

mod characters;
mod core_rules;
mod document;
mod elements;
mod layout;
mod lexemes;
mod link;
mod parser;
mod print;
#[cfg(test)]
mod tests;

pub use core_rules::{CORE_RULES, core_referent};
pub use document::{has_sentences, opens_with_words};
pub use link::{Export, Linked, LinkedId, Notes, Purpose, UnitId, link};
pub use print::print_abnf;

use crate::source::{Diagnostic, SourceId};
use parser::Definition;

/// The definitions of one file, with their names not yet looked up.
pub struct Unit {
    pub source: SourceId,
    /// Whether the file is a whole text, of which only some lines are rules.
    pub is_document: bool,
    /// The file without its page breaks.
    text: String,
    definitions: Vec<Definition>,
    /// The mistakes that belong to no definition.
    strays: Vec<Diagnostic>,
}

impl Unit {
    /// Parses a file that holds only rules. After a mistake it goes on with the next rule.
    pub fn of_rules(source: SourceId, text: &str) -> Self {
        let text = layout::blank_page_breaks(&layout::with_line_feeds(text));
        let (definitions, strays) = parser::Parser::new(source, &text).definitions();
        Self { source, is_document: false, text, definitions, strays }
    }

    /// Takes the rules out of a whole text.
    pub fn of_document(source: SourceId, text: &str) -> Self {
        let printed = layout::with_line_feeds(text);
        let text = layout::blank_page_breaks(&printed);
        let (definitions, strays) = match document::definitions(source, &printed, &text) {
            Ok(definitions) => (definitions, Vec::new()),
            Err(mistake) => (Vec::new(), vec![mistake]),
        };
        Self { source, is_document: true, text, definitions, strays }
    }

    pub fn is_empty(&self) -> bool {
        self.definitions.is_empty()
    }

    pub fn mistake_count(&self) -> usize {
        self.strays.len() + self.definitions.iter().filter(|it| it.body.is_err()).count()
    }
}
