//! Running the real parser on each input that a search proposes. Only the parser's own report of an
//! ambiguity counts as a witness.

use std::time::{Duration, Instant};

use marpa_runtime::__private::{Content, Parser};
use marpa_runtime::{Error, ErrorKind};

use super::report::Witness;
use crate::analysis::shortest::Length;
use crate::automata::lexer::Lexer;

/// Parses inputs, keeps the shortest ambiguous one, and tracks the time that is left.
pub struct Tester<'t> {
    parser: Parser<'t>,
    lexer: &'t Lexer,
    started: Instant,
    /// How long the searches may run, counted from `started`.
    pub time_limit: Duration,
    /// The shortest witness so far, with its number of tokens.
    shortest: Option<(Length, Witness)>,
}

impl<'t> Tester<'t> {
    pub fn new(parser: Parser<'t>, lexer: &'t Lexer, time_limit: Duration) -> Self {
        Self { parser, lexer, started: Instant::now(), time_limit, shortest: None }
    }

    pub fn elapsed(&self) -> Duration {
        self.started.elapsed()
    }

    pub fn has_time(&self) -> bool {
        self.elapsed() < self.time_limit
    }

    pub fn witness_length(&self) -> Option<Length> {
        self.shortest.as_ref().map(|(length, _)| *length)
    }

    pub fn into_witness(self) -> Option<Witness> {
        self.shortest.map(|(_, witness)| witness)
    }

    /// Parses `text`, which has `length` tokens, and records it if it is the shortest ambiguous
    /// input so far. Tells whether some input starts with it.
    pub fn try_text(&mut self, text: &str, length: Length) -> bool {
        let Err(error) =
            self.lexer.with_input(text, |input| tree_despite_guards(self.parser, input))
        else {
            return true;
        };
        match error.kind() {
            ErrorKind::Syntax(syntax) => syntax.found().is_none(),
            ErrorKind::Ambiguity(ambiguity) => {
                if self.witness_length().is_none_or(|known| length < known) {
                    let (input, ambiguity) = (text.to_owned(), ambiguity.clone());
                    let [start, end] = [error.span().start, error.span().end].map(|offset| {
                        match self.lexer.reads_bytes {
                            true => text.chars().take(offset).map(char::len_utf8).sum(),
                            false => offset,
                        }
                    });
                    self.shortest =
                        Some((length, Witness { input, span: (start..end).into(), ambiguity }));
                }
                true
            }
            _ => false,
        }
    }
}

/// The error of `Parser::tree`, unless it is an ambiguity that guards can settle.
fn tree_despite_guards(parser: Parser<'_>, text: Content<'_>) -> Result<(), Error> {
    let Err(mut error) = parser.tree(text) else { return Ok(()) };
    if !parser.tables.shape.has_guards || !matches!(error.kind(), ErrorKind::Ambiguity(_)) {
        return Err(error);
    }
    let guards = parser.tables.rules.iter().map(|rule| rule.guard).max().unwrap_or(0);
    // If guards that all say yes leave one reading, they beat readings that have no guard. Those
    // remain when all say no, as `u` and `v` do in `s = #[when(f)] t | u | v`.
    if parser.check_with_answers(text, None).is_ok() {
        return parser.check_with_answers(text, Some(guards));
    }
    for guard in 0..guards {
        match parser.check_with_answers(text, Some(guard)) {
            Ok(()) => return Ok(()),
            Err(remaining) => error = remaining,
        }
    }
    Err(error)
}
