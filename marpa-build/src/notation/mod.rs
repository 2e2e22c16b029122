//! The notation: text or macro tokens to [`Lexeme`]s, and those to a syntax tree.

mod attributes;
mod cursor;
mod declarations;
mod escapes;
mod file_lexer;
mod macro_lexer;
mod rust;
mod terms;

use crate::diagnostic::{Diagnostic, Place, SourceId};
use crate::source::Source;
use crate::syntax::{File, Text};

/// Parses one source. After a mistake it goes on with the next declaration.
pub fn parse(id: SourceId, source: &Source, diagnostics: &mut Vec<Diagnostic>) -> File {
    let lexemes = match source {
        Source::File(file) => file_lexer::lex(id, &file.text, diagnostics),
        Source::Macro(tokens) => macro_lexer::lex(id, tokens, diagnostics),
    };
    cursor::Parser::new(&lexemes, diagnostics).file()
}

/// A token of the notation itself. A list of them ends with [`Kind::End`].
#[derive(Debug)]
struct Lexeme {
    kind: Kind,
    place: Place,
    /// No space follows, which tells `||` from `| |`.
    is_joint: bool,
    /// The doc comments just before.
    docs: Vec<String>,
}

#[derive(Debug, PartialEq)]
enum Kind {
    Name(String),
    /// `r#name`, which is never one of the notation's own words.
    RawName(String),
    Text(Text),
    Number(String),
    /// A bracket or one character of an operator.
    Punct(char),
    SingleQuoted(String),
    /// A token that only Rust has a use for, such as a lifetime.
    Other(String),
    /// The lexer has reported a mistake here.
    Invalid,
    /// As `Invalid`, and the mistake swallowed the rest of the file.
    Unclosed,
    End,
}
