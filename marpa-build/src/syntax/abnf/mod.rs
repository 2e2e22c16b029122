//! ABNF (RFC 5234 and RFC 7405) to the syntax tree that the notation has.
//!
//! `layout` blanks what an RFC prints around its rules, `parser` and `elements` read the
//! definitions, `characters` makes a token of each character, and `link` joins the definitions.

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
    let text = layout::blank_page_breaks(text);
    let (definitions, broken) = parser::Parser::new(source, &text).definitions(diagnostics);
    link::link(source, definitions, broken, role, diagnostics)
}
