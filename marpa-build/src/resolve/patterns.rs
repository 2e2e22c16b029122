//! Parses patterns, and refuses those that the lexer's automaton cannot run.

use regex_syntax::ast::{self, AssertionKind, Ast, ErrorKind};
use regex_syntax::hir::translate::TranslatorBuilder;
use regex_syntax::hir::{self, Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind};

use super::grammar::Matcher;
use crate::limits;
use crate::source::{Diagnostic, Place};
use crate::syntax::Text;
use crate::util::BitSet;

/// Turns a literal or a pattern into a regular expression.
pub fn compile(text: &Text) -> Result<Hir, Diagnostic> {
    let pattern = text.as_pattern();
    let mut parser = ast::parse::ParserBuilder::new().nest_limit(limits::PATTERN_NESTING).build();
    let ast = parser.parse(&pattern).map_err(|error| match error.kind() {
        ErrorKind::UnsupportedLookAround => {
            Diagnostic::error(place_in(text, error.span()), "a pattern cannot use look-around")
                .help("say what may follow in a rule, or find the token's end with `#[extend]`")
        }
        ErrorKind::NestLimitExceeded(limit) => Diagnostic::limit(
            place_in(text, error.span()),
            format!("the pattern's nesting passes the limit of {limit} levels"),
        ),
        other => broken(text, error.span(), other),
    })?;
    ast::visit(&ast, RefuseAssertions(text))?;
    let mut translator =
        TranslatorBuilder::new().case_insensitive(text.any_case).utf8(!text.is_bytes).build();
    translator.translate(&pattern, &ast).map_err(|error| match error.kind() {
        hir::ErrorKind::InvalidUtf8 => broken(text, error.span(), error.kind())
            .help("to read bytes, write `#![input(bytes)]` at the top of the grammar"),
        other => broken(text, error.span(), other),
    })
}

/// As [`compile`], for the token called `name`, which must take at least one character.
pub fn compile_token(text: &Text, name: &str) -> Result<Hir, Diagnostic> {
    let pattern = compile(text)?;
    match pattern.properties().minimum_len() {
        Some(0) => Err(matches_empty(text, name)),
        Some(_) => Ok(pattern),
        None => Err(Diagnostic::error(
            text.place,
            format!("token `{name}` has a class with no character in it"),
        )),
    }
}

/// The error for a token that can match the empty string.
pub fn matches_empty(text: &Text, name: &str) -> Diagnostic {
    let help = match text.is_pattern {
        true => "make it take at least one character (`+` for `*`), and write `?` where it is used",
        false => "an alternative may be empty, as in `sign = \"-\" | ;`",
    };
    Diagnostic::error(text.place, format!("token `{name}` can match the empty string")).help(help)
}

/// The error for a pattern that is no valid regular expression.
fn broken(text: &Text, span: &ast::Span, cause: &dyn std::fmt::Display) -> Diagnostic {
    let diagnostic = Diagnostic::error(place_in(text, span), format!("invalid pattern: {cause}"));
    // A macro cannot point inside a literal, so there the help gives the position instead.
    match text.value.get(..span.start.offset).filter(|_| text.value_start.is_none()) {
        Some(before) => {
            diagnostic.help(format!("see character {} of the pattern", before.chars().count() + 1))
        }
        None => diagnostic,
    }
}

/// The place of `span` within the pattern, or of the whole pattern if its offset is unknown.
fn place_in(text: &Text, span: &ast::Span) -> Place {
    text.value_start.map_or(text.place, |start| {
        let start = start as usize;
        Place::new(text.place.source, start + span.start.offset..start + span.end.offset)
    })
}

/// A visitor that fails at the first assertion, such as `^` or `\b`.
struct RefuseAssertions<'t>(&'t Text);

impl ast::Visitor for RefuseAssertions<'_> {
    type Output = ();
    type Err = Diagnostic;

    fn finish(self) -> Result<(), Diagnostic> {
        Ok(())
    }

    fn visit_pre(&mut self, node: &Ast) -> Result<(), Diagnostic> {
        let Ast::Assertion(assertion) = node else { return Ok(()) };
        let help = match assertion.kind {
            AssertionKind::StartLine | AssertionKind::StartText => {
                "leave it out: a token starts where the last one ended (the character is `\\^`)"
            }
            AssertionKind::EndLine | AssertionKind::EndText => {
                "`[^\\n]*` runs to the end of the line (the character is `\\$`)"
            }
            _ => "to match literals only as whole words, put `#[keywords]` on the token for names",
        };
        let spelling = &self.0.value[assertion.span.start.offset..assertion.span.end.offset];
        let message = format!("a pattern cannot use look-around such as `{spelling}`");
        Err(Diagnostic::error(place_in(self.0, &assertion.span), message).help(help))
    }
}

impl Matcher {
    /// Whether the token is one that an input can hold.
    pub fn is_in_input(&self) -> bool {
        !matches!(self, Self::ErrorMarker | Self::Layout)
    }

    /// The bytes that the token's text can begin with.
    pub fn first_bytes(&self) -> BitSet {
        self.pattern().map_or(BitSet::new(256), |pattern| first_bytes(&pattern))
    }

    /// The token as a regular expression, unless it matches no text.
    pub fn pattern(&self) -> Option<Hir> {
        let in_any_case = |letter| {
            let mut cases = ClassUnicode::new([ClassUnicodeRange::new(letter, letter)]);
            cases.case_fold_simple();
            Hir::class(Class::Unicode(cases))
        };
        match self {
            Self::Literal { text, any_case: false } => Some(Hir::literal(text.as_bytes())),
            Self::Literal { text, .. } => {
                Some(Hir::concat(text.chars().map(in_any_case).collect()))
            }
            Self::Pattern(pattern) => Some(pattern.clone()),
            _ => None,
        }
    }
}

/// The bytes that a match of `pattern` can begin with, and perhaps a few more beyond ASCII.
pub fn first_bytes(pattern: &Hir) -> BitSet {
    let first = |character: char| usize::from(character.encode_utf8(&mut [0; 4]).as_bytes()[0]);
    let mut bytes = match pattern.kind() {
        HirKind::Literal(literal) => BitSet::of(256, [usize::from(literal.0[0])]),
        HirKind::Class(Class::Unicode(class)) => {
            BitSet::of(256, class.iter().flat_map(|it| first(it.start())..=first(it.end())))
        }
        HirKind::Class(Class::Bytes(class)) => {
            BitSet::of(256, class.iter().flat_map(|it| it.start()..=it.end()).map(usize::from))
        }
        _ => BitSet::new(256),
    };
    for part in pattern.kind().subs() {
        bytes.insert_all(&first_bytes(part));
        if matches!(pattern.kind(), HirKind::Concat(_))
            && part.properties().minimum_len() != Some(0)
        {
            break;
        }
    }
    bytes
}
