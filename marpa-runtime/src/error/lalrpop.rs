//! Errors in the shape that code written for LALRPOP expects.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use lalrpop_util::ParseError;

use super::{Error, ErrorKind, InputKind, Scene};
use crate::lexer::{Lexing, Scanner};
use crate::util::{Budget, Span};

/// What LALRPOP would see at a syntax error. Its lexer takes the longest of all tokens, wanted or
/// not.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct View {
    has_text: bool,
    /// The text of that token and its end, if any matches.
    token: Option<(String, usize)>,
    /// The end of the token before the error, or 0.
    previous_end: usize,
}

impl View {
    /// Also tells how many bytes it has read.
    pub(super) fn new(scene: Scene<'_>, found: Span) -> (Self, usize) {
        let previous_end = match scene.chart {
            _ if scene.rejection.is_at_start => 0,
            Some((chart, context)) => chart.gap(context, chart.last()).0 as usize,
            None => found.start,
        };
        // A token of indentation has no text either.
        let Some(text) = scene.text.filter(|_| found.start < found.end) else {
            return (Self { previous_end, ..Self::default() }, 0);
        };
        let (tables, mut scanner) = (scene.tables, <Scanner>::default());
        scanner.wanted.reset(tables);
        tables.shape.written_tokens().for_each(|token| scanner.wanted.insert(token));
        let lexing = &mut Lexing { tables, text, budget: &mut Budget::unlimited() };
        let longest = scanner.best_match(lexing, found.start, text.len());
        let token = |(_, end)| (text.part(found.start..end).shown().into_owned(), end);
        let view = Self { has_text: true, token: longest.unwrap_or(None).map(token), previous_end };
        (view, scanner.furthest.saturating_sub(found.start))
    }
}

// `From` is taken: `ParseError` has it for every user error.
impl<E, L> Error<E, L> {
    /// Turns a syntax error into the one that LALRPOP gives. The token is its text, or its name with
    /// an outside lexer. Every other kind is kept whole in `User`, since LALRPOP has no variant for an
    /// ambiguity or a limit.
    pub fn into_lalrpop(self) -> ParseError<usize, String, Self> {
        let ErrorKind::Syntax(syntax) = self.kind() else {
            return ParseError::User { error: self };
        };
        let (Span { start, end }, view) = (self.span(), &syntax.lalrpop);
        let expected = as_lalrpop_lists(&syntax.expected, self.0.input != InputKind::Tokens);
        let (token, end) = match (&syntax.found, &view.token) {
            (None, _) => {
                return ParseError::UnrecognizedEof { location: view.previous_end, expected };
            }
            (_, Some(token)) => token.clone(),
            _ if view.has_text => return ParseError::InvalidToken { location: start },
            (Some(name), None) => (name.clone(), end),
        };
        ParseError::UnrecognizedToken { token: (start, token, end), expected }
    }
}

/// LALRPOP writes a pattern as `r#"…"#` with Rust's escapes. Its own lexer sorts the patterns, and
/// then the literals.
fn as_lalrpop_lists(names: &[String], is_sorted: bool) -> Vec<String> {
    let pattern = |name: &'_ str| {
        let quoted = name.strip_prefix('r')?.trim_matches('#');
        quoted.strip_prefix('"')?.strip_suffix('"').map(String::from)
    };
    let mut names: Vec<&String> = names.iter().collect();
    if is_sorted {
        names.sort_by_cached_key(|name| match name.strip_prefix('"') {
            Some(literal) => (true, literal.strip_suffix('"').map(String::from)),
            None => (false, pattern(name)),
        });
    }
    let spelled = |name: &String| pattern(name).map_or(name.clone(), |it| format!("r#{it:?}#"));
    names.into_iter().map(spelled).collect()
}
