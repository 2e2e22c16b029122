//! Reading Marpa's own notation.
//!
//! `file_lexer` splits a file into lexemes, and `macro_lexer` makes the same lexemes from a macro's
//! tokens. One recursive-descent parser then reads either. `cursor` defines it, and `declarations`,
//! `terms`, `attributes` and `rust` each add the methods for one part of the notation.

mod attributes;
mod cursor;
mod declarations;
mod escapes;
mod file_lexer;
mod lexeme;
mod macro_lexer;
mod rust;
mod terms;

use super::tree::File;
use crate::source::{Diagnostic, Source, SourceId};

/// Parses one source. After a mistake it goes on with the next declaration.
pub fn parse(id: SourceId, source: &Source, diagnostics: &mut Vec<Diagnostic>) -> File {
    let lexemes = match source {
        Source::File(file) => file_lexer::lex(id, &file.text, diagnostics),
        Source::Macro(tokens) => macro_lexer::lex(id, tokens, diagnostics),
    };
    cursor::Parser::new(&lexemes, diagnostics).file()
}
