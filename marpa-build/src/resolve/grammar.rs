//! The resolved grammar: what the user wrote, with files joined, names replaced by indices and
//! parameters filled in.
//!
//! Nesting is bounded, so passes may recurse over a [`Term`].

use std::collections::BTreeMap;

use regex_syntax::hir::Hir;

use crate::source::{Place, RustCode};
use crate::util::{IdVec, id};
// These types need no resolving, so they are the same as in the syntax tree.
pub use crate::syntax::{Action, Associativity, GapTest, Label, Layout, LexerMode, Name, Notes};

id! {
    /// A rule, or one use of a rule with parameters.
    RuleId
}
id! {
    /// A token: named, literal or pattern.
    TokenId
}
id! {
    /// A method that `#[when]` names.
    GuardId
}
id! {
    /// A text that may be skipped.
    SkipId
}

#[derive(Clone, Debug)]
pub struct Grammar {
    /// The rules in the order written, and after them one for each use of a rule with parameters.
    pub rules: IdVec<RuleId, Rule>,
    pub tokens: IdVec<TokenId, Token>,
    /// The `skip` declarations, and after them whatever else a `#[skips]` lists.
    pub skips: IdVec<SkipId, Skip>,
    /// Present with `#![indentation]`.
    pub indentation: Option<Indentation>,
    /// The name of each guard, where it is first used.
    pub guards: IdVec<GuardId, Name>,
    /// The rules from which a parse can start. There is at least one, and each derives some input.
    pub entries: Vec<RuleId>,
    /// The rule to start from if none is named. It is the first entry point, unless it is an ABNF
    /// rule that cannot be one.
    pub default_start: RuleId,
    /// What else is known of each ABNF rule.
    pub abnf_notes: BTreeMap<RuleId, Notes>,
    pub lexer: LexerMode,
    /// Whether the grammar has `#![input(bytes)]`.
    pub reads_bytes: bool,
    /// Whether it reads text, but has ABNF whose numbers could all be bytes.
    pub may_be_over_bytes: bool,
    /// The places of `#![ast]` and of `#![deterministic]`, if it has them.
    pub ast: Option<Place>,
    pub deterministic: Option<Place>,
    /// Whether the grammar has `#![ambiguity(first)]`.
    pub takes_first: bool,
    /// The user's token type, when the tokens come from their own lexer. It may name `'i`.
    pub outside_token: Option<RustCode>,
}

impl Grammar {
    /// Whether the rule is ABNF from outside the top file. Its name yields to that file's.
    pub fn is_borrowed(&self, rule: RuleId) -> bool {
        self.abnf_notes.get(&rule).is_some_and(|notes| !notes.is_in_top)
    }
}

#[derive(Clone, Debug)]
pub struct Indentation {
    /// The tokens `@newline`, `@indent` and `@dedent`.
    pub tokens: [TokenId; 3],
    /// Each opening bracket, and the one that closes it.
    pub brackets: Vec<[TokenId; 2]>,
}

#[derive(Clone, Debug)]
pub struct Rule {
    /// The name that trees and errors show: no `r#`, no arguments.
    pub name: String,
    /// The arguments of this use, as written.
    pub arguments: Vec<String>,
    pub docs: Vec<String>,
    /// The place of the name in the rule's definition.
    pub place: Place,
    /// Whether the rule has `#[text]`: its value is the text that it matched, and no action runs
    /// below it.
    pub is_text: bool,
    /// Whether the rule comes from ABNF.
    pub is_abnf: bool,
    /// What is skipped in its gaps, sorted. If it does not say, the rule that uses it does.
    pub skips: Option<Vec<SkipId>>,
    /// The words of `#[describe]`.
    pub description: Option<String>,
    pub alternatives: Vec<Alternative>,
    /// The precedence levels, tightest first. Empty for a rule without `||`.
    pub levels: Vec<Level>,
}

/// A precedence level.
#[derive(Clone, Debug)]
pub struct Level {
    pub associativity: Associativity,
    /// The name that `#[level]` gives it.
    pub name: Option<String>,
}

#[derive(Clone, Debug)]
pub struct Alternative {
    pub items: Vec<Item>,
    /// The action, which is never present inside a group or a `#[text]` rule.
    pub action: Option<Action>,
    /// An index into [`Rule::levels`]; 0 where there are none.
    pub level: usize,
    /// The value of `#[rank]`, or 0.
    pub rank: i32,
    /// The value of `#[weight]`, which is finite and above zero.
    pub weight: Option<f64>,
    pub guard: Option<GuardId>,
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
    /// A rule, with only the alternatives of the level at this index and of tighter ones.
    Level(RuleId, usize),
    /// A token written by its name or as a pattern, or the error marker: it has a value.
    Token(TokenId),
    /// A token written as a literal: it has a value only when labelled.
    Literal(TokenId),
    /// `@span`. Only ever an item of a rule's own alternative, and never repeated.
    Span,
    Condition(Condition),
    Group(Vec<Alternative>),
    Optional(Box<Term>),
    Repeat(Box<Repeat>),
}

impl Term {
    /// Whether the term stands for no part of the input.
    pub fn is_textless(&self) -> bool {
        matches!(self, Self::Span | Self::Condition(_))
    }
}

/// A test of the gap where it stands.
#[derive(Clone, Debug)]
pub enum Condition {
    Gap(GapTest),
    /// Whether the text after the skips begins with one of `tokens`.
    Next {
        is_wanted: bool,
        tokens: Vec<TokenId>,
    },
}

#[derive(Clone, Debug)]
pub struct Repeat {
    pub term: Term,
    pub min: u32,
    /// The largest count, which is at least `min`, or `None` if there is no bound.
    pub max: Option<u32>,
    pub separator: Option<Term>,
    /// Whether a separator may follow the last item, as `%%` allows.
    pub may_trail: bool,
}

/// A named token, a literal or a pattern.
///
/// Equal literals share one token, as do equal patterns that are written inside rules. A literal
/// also shares the token of a `token NAME = "…";` with the same text.
#[derive(Clone, Debug)]
pub struct Token {
    /// The name that errors show: `NUMBER`, `"+"` or `r"[a-z]+"`.
    pub name: String,
    pub matcher: Matcher,
    /// The literal or the pattern after `token NAME =`, as written.
    pub definition: Option<String>,
    /// The other tokens that its definition names.
    pub parts: Vec<TokenId>,
    /// Present on a `#[keywords]` token: the texts of its soft keywords.
    pub soft_keywords: Option<Vec<String>>,
    /// The path given to `#[extend]`.
    pub extend: Option<RustCode>,
    /// The words of `#[describe]`.
    pub description: Option<String>,
    pub docs: Vec<String>,
    pub place: Place,
}

/// What a token matches.
#[derive(Clone, Debug)]
pub enum Matcher {
    /// A fixed text, which is never empty.
    Literal { text: String, any_case: bool },
    /// A regular expression. It never matches the empty string, and has no look-around. It matches
    /// only UTF-8, unless the input is bytes.
    Pattern(Hir),
    /// A pattern over the user's token type. With a payload type it binds `__payload` by value.
    Outside { pattern: RustCode, payload: Option<RustCode> },
    /// `!`, which only recovery supplies.
    ErrorMarker,
    /// A token of `#![indentation]`, which has no text.
    Layout,
}

#[derive(Clone, Debug)]
pub struct Skip {
    /// The name that it was given, or else its literal or pattern as written.
    pub name: String,
    /// A regular expression like that of [`Matcher::Pattern`], except that it may match the empty
    /// string.
    pub pattern: Hir,
    pub extend: Option<RustCode>,
    /// Whether it is a `skip` declaration, and so is skipped unless a rule says otherwise.
    pub is_default: bool,
    /// Whether the line ends in it do not count.
    pub joins_lines: bool,
    /// The token that it is a copy of, because a `#[skips]` lists that.
    pub token: Option<TokenId>,
    pub place: Place,
}

impl Skip {
    /// The declaration `skip pattern;`.
    pub fn new(name: String, pattern: Hir, place: Place) -> Self {
        let (extend, token) = (None, None);
        Self { name, pattern, extend, is_default: true, joins_lines: false, token, place }
    }
}
