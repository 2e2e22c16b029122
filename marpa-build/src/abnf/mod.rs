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

use crate::diagnostic::{Diagnostic, SourceId};
use crate::syntax::File;

/// How a grammar comes to an ABNF file.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// The file is the grammar: each rule is an entry point, and the first reading wins.
    Top,
    /// Its rules are `#[text]`, with `_` for `-` in their names.
    Included,
}

/// Parses one file. After a mistake it goes on with the next rule.
pub fn parse(source: SourceId, text: &str, role: Role, diagnostics: &mut Vec<Diagnostic>) -> File {
    let text = layout::blank_page_breaks(text);
    let (definitions, broken) = parser::Parser::new(source, &text).definitions(diagnostics);
    link::link(source, definitions, broken, role, diagnostics)
}
