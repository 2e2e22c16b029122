//! The syntax tree: one file as the user wrote it. No term is higher than [`limits::NESTING`].

use crate::limits;
use crate::source::{Diagnostic, Place};

#[derive(Debug, Default)]
pub struct File {
    pub options: Vec<(GrammarOption, Place)>,
    pub includes: Vec<Text>,
    pub rules: Vec<Rule>,
    pub tokens: Vec<Token>,
    pub skips: Vec<Skip>,
    /// Names whose definitions hold a syntax error. Their uses are no further mistake.
    pub broken: Vec<Name>,
    /// Part of the file could not be read, so any name may be defined there.
    pub is_incomplete: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum GrammarOption {
    Lexer(LexerMode),
    /// `#![lexer(extern(Type))]`, with the place of the type.
    OutsideLexer(Place),
    TakeFirst,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LexerMode {
    Longest,
    Each,
    All,
}

#[derive(Clone, Debug)]
pub struct Name {
    /// Without `r#`.
    pub text: String,
    pub place: Place,
}

/// A literal or a pattern.
#[derive(Clone, Debug, PartialEq)]
pub struct Text {
    pub value: String,
    pub is_pattern: bool,
    pub any_case: bool,
    /// Where `value` starts, if a file holds it byte for byte.
    pub value_start: Option<u32>,
    pub place: Place,
}

#[derive(Debug)]
pub struct Token {
    pub name: TokenName,
    pub body: TokenBody,
    pub soft_keywords: Option<Vec<Text>>,
    /// The place of the path in `#[extend]`.
    pub extend: Option<Place>,
    pub docs: Vec<String>,
}

#[derive(Debug)]
pub enum TokenName {
    Name(Name),
    /// `token "+" = Tok::Plus;`
    Literal(Text),
}

#[derive(Debug)]
pub enum TokenBody {
    Text(Text),
    /// A Rust pattern, and the `<Type>` in it.
    Outside {
        pattern: Place,
        payload: Option<Payload>,
    },
}

#[derive(Clone, Copy, Debug)]
pub struct Payload {
    pub with_brackets: Place,
    pub rust_type: Place,
}

#[derive(Debug)]
pub struct Skip {
    pub text: Text,
    pub extend: Option<Place>,
}

/// Where a rule comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    Notation,
    Abnf,
    /// One of ABNF's core rules. Other files see it only if they have no such name themselves.
    AbnfCore,
    /// An ABNF rule that is only prose. Any other definition of the name replaces it.
    AbnfProse,
}

/// One character from a set, in ABNF.
#[derive(Debug)]
pub struct Characters {
    /// Inclusive, and never empty.
    pub ranges: Vec<(char, char)>,
    pub name: String,
    /// `name` is a rule's, and so better than any other for the same set.
    pub is_named_by_rule: bool,
}

#[derive(Debug)]
pub struct Rule {
    pub name: Name,
    pub origin: Origin,
    pub parameters: Vec<Name>,
    pub is_public: bool,
    /// The place of `#[text]`.
    pub text_attribute: Option<Place>,
    pub docs: Vec<String>,
    pub alternatives: Vec<Alternative>,
    pub levels: Vec<Associativity>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Associativity {
    Left,
    Right,
    None,
}

#[derive(Debug)]
pub struct Alternative {
    pub items: Vec<Item>,
    pub action: Option<Action>,
    pub level: usize,
    pub rank: i32,
    pub weight: Option<f64>,
    pub docs: Vec<String>,
    pub place: Place,
}

#[derive(Clone, Debug)]
pub struct Action {
    /// Without `r#`.
    pub name: String,
    pub can_fail: bool,
    pub place: Place,
}

#[derive(Debug)]
pub struct Item {
    pub label: Label,
    pub term: Term,
    pub place: Place,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Label {
    None,
    /// `name:x`, without `r#`.
    Named(String),
    /// `_:x`.
    Dropped,
}

#[derive(Debug)]
pub struct Term {
    pub kind: TermKind,
    pub place: Place,
    height: usize,
}

#[derive(Debug)]
pub enum TermKind {
    /// A rule, token or parameter, with its arguments.
    Name(Name, Vec<Term>),
    Text(Text),
    Characters(Characters),
    /// ABNF's `<…>`.
    Prose,
    Span,
    ErrorMarker,
    Group(Vec<Alternative>),
    Optional(Box<Term>),
    Repeat(Box<Repeat>),
}

#[derive(Debug)]
pub struct Repeat {
    pub term: Term,
    pub min: u32,
    pub max: Option<u32>,
    pub separator: Option<Term>,
    pub may_trail: bool,
}

/// The count of a repetition, as the notation writes it.
pub fn count_operator(min: u32, max: Option<u32>) -> String {
    match (min, max) {
        (0, None) => "*".to_owned(),
        (1, None) => "+".to_owned(),
        (min, None) => format!("{{{min},}}"),
        (min, Some(max)) if min == max => format!("{{{min}}}"),
        (min, Some(max)) => format!("{{{min},{max}}}"),
    }
}

impl Term {
    /// Refuses a term so high that walking or dropping it could exhaust the stack.
    pub fn new(kind: TermKind, place: Place) -> Result<Self, Diagnostic> {
        let height = kind.children().iter().map(|child| child.height + 1).max().unwrap_or(0);
        if height > limits::NESTING {
            return Err(Diagnostic::nested_too_deeply(place));
        }
        Ok(Self { kind, place, height })
    }
}

impl Repeat {
    /// Refuses the bounds at `place` if no number of turns meets both.
    pub fn validate_bounds(min: u32, max: Option<u32>, place: Place) -> Result<(), Diagnostic> {
        let Some(max) = max.filter(|&max| max < min) else { return Ok(()) };
        let message = format!("a repetition cannot have at least {min} and at most {max} turns");
        Err(Diagnostic::error(place, message))
    }
}

impl TermKind {
    pub fn children(&self) -> Vec<&Term> {
        match self {
            Self::Name(_, arguments) => arguments.iter().collect(),
            Self::Group(alternatives) => terms_of(alternatives).collect(),
            Self::Optional(term) => vec![term],
            Self::Repeat(repeat) => [&repeat.term].into_iter().chain(&repeat.separator).collect(),
            _ => Vec::new(),
        }
    }
}

/// The terms that stand directly in these alternatives.
pub fn terms_of(alternatives: &[Alternative]) -> impl Iterator<Item = &Term> {
    alternatives.iter().flat_map(|alternative| &alternative.items).map(|item| &item.term)
}

impl Text {
    /// The one spelling that messages use, whatever escapes the user chose.
    pub fn spelling(&self) -> String {
        let suffix = if self.any_case { "i" } else { "" };
        if !self.is_pattern {
            return format!("{:?}{suffix}", self.value);
        }
        let after_quotes = self.value.split('"').skip(1);
        let fence = after_quotes.map(|rest| rest.len() - rest.trim_start_matches('#').len() + 1);
        let fence = "#".repeat(fence.max().unwrap_or(0));
        // Names reach terminals, so a control character becomes the escape that means the same.
        let mut pattern = String::new();
        for character in self.value.chars() {
            match character.is_control() && !matches!(character, '\t' | '\n') {
                true => pattern += &format!("\\x{:02X}", u32::from(character)),
                false => pattern.push(character),
            }
        }
        format!("r{fence}\"{pattern}\"{fence}{suffix}")
    }
}
