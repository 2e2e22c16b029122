//! The tokens of the notation itself, which both of its lexers produce.

use crate::source::Place;
use crate::syntax::tree::Text;

/// A token of the notation itself. A list of them ends with [`Kind::End`].
#[derive(Debug)]
pub struct Lexeme {
    pub kind: Kind,
    pub place: Place,
    /// Whether the next lexeme follows without a space. It tells `||` from `| |`.
    pub is_joint: bool,
    /// The doc comments that stand just before this lexeme.
    pub docs: Vec<String>,
}

#[derive(Debug, PartialEq)]
pub enum Kind {
    Name(String),
    /// `r#name`, which is never one of the notation's own words.
    RawName(String),
    Text(Text),
    Number(String),
    /// A bracket or one character of an operator.
    Punct(char),
    /// Text in single quotes: a character in Rust code, or else a literal in the wrong quotes.
    SingleQuoted(String),
    /// A token that only Rust has a use for, such as a lifetime.
    Other(String),
    /// The lexer has reported a mistake here.
    Invalid,
    /// As `Invalid`, and the mistake swallowed the rest of the file.
    Unclosed,
    End,
}
