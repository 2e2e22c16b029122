//! What each piece of a grammar's text is, for an editor.
//!
//! A syntax tree leaves out keywords, comments and every declaration with a mistake in it. Marks
//! cover those too, since a grammar is broken for most of the time that it is being typed.

use crate::source::{Place, SourceId};

/// The marks and the declarations of some files.
#[derive(Default)]
pub struct Markup {
    /// No two of them overlap.
    pub marks: Vec<Mark>,
    /// No two of them overlap.
    pub declarations: Vec<Declaration>,
    /// The files that are whole texts, of which only the rules have marks.
    pub documents: Vec<SourceId>,
}

/// A lexeme or a comment.
#[derive(Debug)]
pub struct Mark {
    /// Where it stands.
    pub place: Place,
    /// What it does there.
    pub role: Role,
    /// What it names, if it is a name or a path.
    pub referent: Option<Referent>,
}

/// A rule, token, skip or include, with or without mistakes.
pub struct Declaration {
    /// All of it, with its attributes.
    pub place: Place,
    /// The lines of its doc comment, or in ABNF of the comments above it.
    pub docs: Vec<String>,
}

/// What a [`Mark`] does where it stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// The name in the definition of a rule.
    Rule,
    /// The name before ABNF's `=/`.
    Addition,
    /// The name in the definition of a token.
    Token,
    /// The name in the definition of a skip.
    Skip,
    /// The name in `#[level]`.
    Level,
    /// A parameter in the head of its rule.
    Parameter,
    /// The name after `as`.
    Namespace,
    /// A use of any of those.
    Use,
    /// The file that `include` or `#[patch]` names.
    Path,
    /// The name before `:`.
    Label,
    /// The name of an action or a guard.
    Method,
    /// One of the notation's own words.
    Keyword,
    /// The name of an attribute or an option.
    Attribute,
    /// An `@`, or the name after it.
    Condition,
    /// A literal, or in ABNF a string or a value.
    Literal,
    /// A pattern.
    Pattern,
    /// A number or a count.
    Number,
    /// One or more comments.
    Comment,
    /// ABNF's `<…>`, apart from a rule that it names.
    Prose,
    /// A bracket or one character of an operator.
    Operator,
    /// A literal, a pattern or a comment that runs to the end of the file.
    Unclosed,
    /// Rust code, or a mistake.
    Other,
}

/// What a name or a path means.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Referent {
    /// The definition whose name stands here.
    Defined(Place),
    /// One of the two ABNF rules whose names stand here.
    Ambiguous([Place; 2]),
    /// A core rule of ABNF: its name and its body.
    Core(&'static str, &'static str),
    /// An included file.
    File(SourceId),
    /// A name or a path as the notation writes it. In a finished index, nothing defines it.
    Unresolved(String),
}

impl Role {
    /// Whether a name in this role is being defined.
    pub fn defines(self) -> bool {
        use Role::{Level, Namespace, Parameter, Rule, Skip, Token};
        matches!(self, Rule | Token | Skip | Level | Parameter | Namespace)
    }
}
