//! The syntax tree: one file as the user wrote it, with its names not yet resolved.
//!
//! No term nests deeper than [`limits::NESTING`], so passes may recurse over terms.

use super::abnf::LinkedId;
use crate::limits;
use crate::source::{Diagnostic, Place};

#[derive(Debug, Default)]
pub struct File {
    pub options: Vec<(GrammarOption, Place)>,
    /// Each `#![indentation]`, with its pairs of brackets.
    pub indentation: Vec<(Vec<[Text; 2]>, Place)>,
    pub includes: Vec<Include>,
    pub rules: Vec<Rule>,
    pub tokens: Vec<Token>,
    pub skips: Vec<Skip>,
    /// The names whose definitions have a syntax error. Using one is not reported as a second
    /// mistake.
    pub broken: Vec<Name>,
    /// Whether part of the file could not be read. Any name may then be defined there.
    pub is_incomplete: bool,
}

impl File {
    pub fn reads_bytes(&self) -> bool {
        self.options.iter().any(|&(option, _)| option == GrammarOption::Bytes)
    }
}

/// An `include`.
#[derive(Debug)]
pub struct Include {
    pub path: Text,
    /// The name after `as`.
    pub namespace: Option<Name>,
    /// The files that `#[patch]` lists.
    pub patches: Vec<Text>,
}

/// An option such as `#![lexer(all)]`, which holds for the whole grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum GrammarOption {
    Lexer(LexerMode),
    /// `#![lexer(extern(Type))]`, with the place of the type.
    OutsideLexer(Place),
    /// `#![ambiguity(first)]`.
    TakeFirst,
    /// `#![input(bytes)]`.
    Bytes,
    /// `#![ast]`.
    Ast,
    /// `#![deterministic]`.
    Deterministic,
}

/// Which matches the lexer offers to the parser, as `#![lexer(…)]` chooses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LexerMode {
    Longest,
    Each,
    All,
}

#[derive(Clone, Debug)]
pub struct Name {
    /// The name, without any `r#`.
    pub text: String,
    pub place: Place,
}

/// A literal or a pattern.
#[derive(Clone, Debug, PartialEq)]
pub struct Text {
    pub value: String,
    pub is_pattern: bool,
    pub any_case: bool,
    /// For a pattern, whether it may match bytes that are no UTF-8. For a literal, whether it is such
    /// bytes, which `value` then holds one to a character.
    pub is_bytes: bool,
    /// The offset at which `value` starts in its file, if the file holds it byte for byte. It lets
    /// a message point inside a pattern.
    pub value_start: Option<u32>,
    pub place: Place,
}

/// A `token` declaration.
#[derive(Debug)]
pub struct Token {
    pub name: TokenName,
    pub body: TokenBody,
    /// Present if the token has `#[keywords]`: the literals listed in its `soft(…)`.
    pub soft_keywords: Option<Vec<Text>>,
    /// The place of the path in `#[extend]`.
    pub extend: Option<Place>,
    /// The words of `#[describe]`.
    pub description: Option<String>,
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
    /// Literals, patterns and names of tokens, as a group. With an outside lexer, the same text is a
    /// Rust pattern.
    Parts(Term),
    /// A Rust pattern that matches a token of an outside lexer, and the `<Type>` in it, if any.
    Outside {
        pattern: Place,
        payload: Option<Payload>,
    },
}

/// The `<Type>` in an outside token's pattern, which marks the value that the token carries.
#[derive(Clone, Copy, Debug)]
pub struct Payload {
    pub with_brackets: Place,
    pub rust_type: Place,
}

/// A `skip` declaration.
#[derive(Debug)]
pub struct Skip {
    pub name: Option<Name>,
    pub text: Text,
    pub extend: Option<Place>,
    /// Whether it has `#[joins_lines]`.
    pub joins_lines: bool,
}

/// What `#[skips(…)]` lists.
#[derive(Debug)]
pub struct Skips {
    /// Whether `default` is in the list.
    pub has_default: bool,
    /// The names, literals and patterns.
    pub listed: Vec<Term>,
    pub place: Place,
}

/// A condition that needs nothing but the gap where it stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum GapTest {
    Tight,
    Spaced,
    SameLine,
    LineStart,
    End,
}

/// A token that `#![indentation]` adds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Layout {
    Newline,
    Indent,
    Dedent,
}

impl GapTest {
    pub const ALL: [Self; 5] =
        [Self::Tight, Self::Spaced, Self::SameLine, Self::LineStart, Self::End];

    pub fn spelling(self) -> &'static str {
        ["@tight", "@spaced", "@same_line", "@line_start", "@end"][self as usize]
    }
}

impl Layout {
    pub const ALL: [Self; 3] = [Self::Newline, Self::Indent, Self::Dedent];

    pub fn spelling(self) -> &'static str {
        ["@newline", "@indent", "@dedent"][self as usize]
    }
}

/// Where a rule comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    Notation,
    Abnf,
}

/// One character from a set, in ABNF.
#[derive(Debug)]
pub struct Characters {
    /// The inclusive ranges of the set. There is at least one.
    pub ranges: Vec<(char, char)>,
    pub name: String,
    /// Whether `name` is that of a rule, such as `DIGIT`. Messages prefer it to a name such as
    /// `"0"-"9"`.
    pub is_named_by_rule: bool,
    /// Whether it stands in a string, and so is text even where numbers are bytes.
    pub is_quoted: bool,
}

#[derive(Debug)]
pub struct Rule {
    pub name: Name,
    pub origin: Origin,
    pub parameters: Vec<Name>,
    pub is_public: bool,
    /// The place of `#[text]`, if the rule has it.
    pub text_attribute: Option<Place>,
    pub skips: Option<Skips>,
    /// The words of `#[describe]`.
    pub description: Option<String>,
    pub docs: Vec<String>,
    pub alternatives: Vec<Alternative>,
    /// The precedence levels, tightest first. It is empty for a rule without `||`.
    pub levels: Vec<Level>,
}

/// A precedence level.
#[derive(Debug)]
pub struct Level {
    pub associativity: Associativity,
    /// The name that `#[level]` gives it.
    pub name: Option<Name>,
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
    /// The index of its precedence level in [`Rule::levels`], or 0 if there are none.
    pub level: usize,
    pub rank: i32,
    pub weight: Option<f64>,
    /// The method that `#[when]` names.
    pub guard: Option<Name>,
    pub docs: Vec<String>,
    pub place: Place,
}

/// The `=> name` after an alternative, or `=>? name` if it can fail.
#[derive(Clone, Debug)]
pub struct Action {
    /// The name of the method, without any `r#`.
    pub name: String,
    pub can_fail: bool,
    pub place: Place,
}

/// One element of an alternative: a term, and the label before it.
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
    /// The number of levels of terms inside this one.
    height: usize,
}

#[derive(Debug)]
pub enum TermKind {
    /// A rule, token or parameter, with its arguments.
    Name(Name, Vec<Term>),
    Text(Text),
    Characters(Characters),
    /// ABNF's `<…>`, on one line. Linking replaces it.
    Prose(String),
    /// The ABNF rule that linking found for a name or for prose.
    Linked(LinkedId),
    /// `@span`.
    Span,
    /// A condition such as `@tight`.
    Gap(GapTest),
    /// `@next(…)`, or `@not(…)` if it is not wanted.
    Next {
        is_wanted: bool,
        tokens: Vec<Term>,
    },
    Layout(Layout),
    /// `!`.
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
    /// Whether a separator may follow the last item, as `%%` allows.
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
    /// Makes a term, unless it nests so deeply that walking or dropping it could exhaust the stack.
    pub fn new(kind: TermKind, place: Place) -> Result<Self, Diagnostic> {
        let height = kind.children().iter().map(|child| child.height + 1).max().unwrap_or(0);
        if height > limits::NESTING {
            return Err(Diagnostic::nested_too_deeply(place));
        }
        Ok(Self { kind, place, height })
    }
}

impl Repeat {
    /// Fails if the repetition at `place` has a maximum below its minimum.
    pub fn validate_bounds(min: u32, max: Option<u32>, place: Place) -> Result<(), Diagnostic> {
        let Some(max) = max.filter(|&max| max < min) else { return Ok(()) };
        let message = format!("a repetition cannot have at least {min} and at most {max} turns");
        Err(Diagnostic::error(place, message))
    }
}

impl TermKind {
    /// The terms that stand directly inside this one.
    pub fn children(&self) -> Vec<&Term> {
        match self {
            Self::Name(_, terms) | Self::Next { tokens: terms, .. } => terms.iter().collect(),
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
    /// The regular expression that matches what it does.
    pub fn as_pattern(&self) -> String {
        match self {
            Self { is_pattern: true, .. } => self.value.clone(),
            Self { is_bytes: false, .. } => regex_syntax::escape(&self.value),
            _ => self.value.chars().map(|byte| format!("(?-u:\\x{:02X})", byte as u8)).collect(),
        }
    }

    /// The literal or pattern as messages show it. Equal values are spelled alike, whatever escapes
    /// the user chose.
    pub fn spelling(&self) -> String {
        let suffix = if self.any_case { "i" } else { "" };
        if self.is_bytes && !self.is_pattern {
            let bytes: Vec<_> = self.value.chars().map(|byte| byte as u8).collect();
            return format!("b\"{}\"{suffix}", bytes.escape_ascii());
        }
        if !self.is_pattern {
            return format!("{:?}{suffix}", self.value);
        }
        let after_quotes = self.value.split('"').skip(1);
        let fence = after_quotes.map(|rest| rest.len() - rest.trim_start_matches('#').len() + 1);
        let fence = "#".repeat(fence.max().unwrap_or(0));
        // The spelling may be printed to a terminal, so control characters become escapes.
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
