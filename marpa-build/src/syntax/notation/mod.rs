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
mod marks;
mod rust;
mod terms;

pub use attributes::{ATTRIBUTES, OPTIONS};
pub use marks::mark;
pub use terms::items_with_at_sign;

use super::tree::File;
use crate::source::{Diagnostic, Source, SourceId};

/// Parses one source. After a mistake it goes on with the next declaration. `reads_bytes` tells
/// whether an earlier source has said that the input is bytes.
pub fn parse(
    id: SourceId,
    source: &Source,
    reads_bytes: bool,
    diagnostics: &mut Vec<Diagnostic>,
) -> File {
    let mut mistakes = Vec::new();
    let lexemes = match source {
        Source::File(file) => file_lexer::lex(id, &file.text, reads_bytes, &mut mistakes),
        Source::Macro(tokens) => macro_lexer::lex(id, tokens, reads_bytes, &mut mistakes),
    };
    let file = cursor::Parser::new(&lexemes, &mut mistakes).file();
    // That option changes how the source itself is split into lexemes.
    if file.reads_bytes() && !reads_bytes {
        return parse(id, source, true, diagnostics);
    }
    diagnostics.append(&mut mistakes);
    file
}
