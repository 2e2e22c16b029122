//! The checked grammar: what the user wrote, with files joined, names resolved and parameters
//! filled in. Nesting is bounded, so passes may recurse over a [`Term`].

use proc_macro2::TokenStream;
use regex_syntax::hir::Hir;

use crate::source::Place;
use crate::util::{IdVec, id};
// Checking leaves these as they were written.
pub use crate::syntax::{Action, Associativity, Label, LexerMode};

id! {
    /// A rule, or one use of a rule with parameters.
    RuleId
}
id! {
    /// A token: named, literal or pattern.
    TokenId
}

#[derive(Clone, Debug)]
pub struct Grammar {
    /// In the order written. Uses of rules with parameters follow the others.
    pub rules: IdVec<RuleId, Rule>,
    pub tokens: IdVec<TokenId, Token>,
    pub skips: Vec<Skip>,
    /// Never empty, and each one derives some input.
    pub entries: Vec<RuleId>,
    pub lexer: LexerMode,
    /// `#![ambiguity(first)]`.
    pub takes_first: bool,
    /// The user's token type, when the tokens come from their own lexer. It may name `'i`.
    pub outside_token: Option<TokenStream>,
}

#[derive(Clone, Debug)]
pub struct Rule {
    /// The name that trees and errors show: no `r#`, no arguments.
    pub name: String,
    /// The arguments of this use, as written.
    pub arguments: Vec<String>,
    pub docs: Vec<String>,
    /// The name in the definition.
    pub place: Place,
    /// `#[text]`.
    pub is_text: bool,
    /// No skip may fall between two of the rule's tokens, as in ABNF.
    pub is_abnf: bool,
    pub alternatives: Vec<Alternative>,
    /// The precedence levels, tightest first. Empty for a rule without `||`.
    pub levels: Vec<Associativity>,
}

#[derive(Clone, Debug)]
pub struct Alternative {
    pub items: Vec<Item>,
    /// Never present inside a group or a `#[text]` rule.
    pub action: Option<Action>,
    /// An index into [`Rule::levels`]; 0 where there are none.
    pub level: usize,
    pub rank: i32,
    /// Finite and above zero.
    pub weight: Option<f64>,
    pub docs: Vec<String>,
    pub place: Place,
}

#[derive(Clone, Debug)]
pub struct Item {
    pub label: Label,
    pub term: Term,
    pub place: Place,
}

#[derive(Clone, Debug)]
pub enum Term {
    Rule(RuleId),
    /// A token written by its name or as a pattern, or the error marker: it has a value.
    Token(TokenId),
    /// A token written as a literal: it has a value only when labelled.
    Literal(TokenId),
    /// `@span`. Only ever an item of a rule's own alternative, and never repeated.
    Span,
    Group(Vec<Alternative>),
    Optional(Box<Term>),
    Repeat(Box<Repeat>),
}

#[derive(Clone, Debug)]
pub struct Repeat {
    pub term: Term,
    pub min: u32,
    /// At least `min`.
    pub max: Option<u32>,
    pub separator: Option<Term>,
    /// `%%`.
    pub may_trail: bool,
}

/// Equal literals share one token, as do equal patterns written in place. A literal also shares the
/// token of a `token NAME = "…";` with the same text.
#[derive(Clone, Debug)]
pub struct Token {
    /// The name that errors show: `NUMBER`, `"+"` or `r"[a-z]+"`.
    pub name: String,
    pub matcher: Matcher,
    /// The literal or the pattern after `token NAME =`, as written.
    pub definition: Option<String>,
    /// Present on a `#[keywords]` token: the texts of its soft keywords.
    pub soft_keywords: Option<Vec<String>>,
    /// The path given to `#[extend]`.
    pub extend: Option<TokenStream>,
    pub docs: Vec<String>,
    pub place: Place,
}

#[derive(Clone, Debug)]
pub enum Matcher {
    /// Never empty.
    Literal { text: String, any_case: bool },
    /// Matches only UTF-8, never the empty string, and has no look-around.
    Pattern(Hir),
    /// A pattern over the user's token type. With a payload type it binds `__payload` by value.
    Outside { pattern: TokenStream, payload: Option<TokenStream> },
    /// `!`, which only recovery supplies.
    ErrorMarker,
}

#[derive(Clone, Debug)]
pub struct Skip {
    /// As [`Matcher::Pattern`], but it may match the empty string.
    pub pattern: Hir,
    pub extend: Option<TokenStream>,
    pub place: Place,
}
