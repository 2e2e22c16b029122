//! Reading ABNF (RFC 5234 and RFC 7405) into the same syntax tree as the notation.
//!
//! `layout` blanks out the page breaks and headings that an RFC prints among its rules. `parser`
//! and `elements` read the definitions, and `characters` makes a token of each character or range.
//! `link` then joins the definitions into rules.

mod characters;
mod elements;
mod layout;
mod link;
mod parser;
#[cfg(test)]
mod tests;

pub use link::Role;

use super::tree::File;
use crate::source::{Diagnostic, SourceId};

/// Parses one file. After a mistake it goes on with the next rule.
pub fn parse(source: SourceId, text: &str, role: Role, diagnostics: &mut Vec<Diagnostic>) -> File {
    let text = layout::blank_page_breaks(&layout::with_line_feeds(text));
    let (definitions, broken) = parser::Parser::new(source, &text).definitions(diagnostics);
    link::link(source, definitions, broken, role, diagnostics)
}
