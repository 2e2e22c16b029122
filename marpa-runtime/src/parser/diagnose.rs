//! Turning the halt of an engine into the error that a user sees.

use core::convert::Infallible;

use crate::chart::Rejection;
use crate::engine::{Engine, EveryTree, Halt};
use crate::error::{Ambiguity, Error, ErrorKind, SyntaxError};
use crate::lexer::{Found, Input};
use crate::util::{Limit, Span};

/// The error for any halt but [`Halt::Ambiguous`].
#[cold]
pub(super) fn error_for<'i, I: Input<'i>, E>(
    halt: Halt<E>,
    engine: &Engine<'_>,
    input: &mut I,
) -> Error<E, I::Error> {
    match halt {
        Halt::Failed(failure) => Error::from_failure(failure, engine.reached(), input.text()),
        Halt::Ambiguous => unreachable!("an ambiguity is explained from the whole forest"),
        Halt::Syntax(rejection) => syntax_error(&rejection, engine, input),
    }
}

fn syntax_error<'i, I: Input<'i>, E>(
    rejection: &Rejection,
    engine: &Engine<'_>,
    input: &mut I,
) -> Error<E, I::Error> {
    let start = rejection.at;
    let syntax =
        |found| ErrorKind::Syntax(SyntaxError::new(engine.tables, engine.entry, rejection, found));
    let (kind, end) = match input.describe(engine.tables, start) {
        Found::Token { description, end } => (syntax(Some(description)), end),
        Found::End => (syntax(None), start),
        Found::LexerError(error) => (ErrorKind::Lexer(error), start),
        Found::OffsetTooLarge => (ErrorKind::Limit(Limit::InputLength), start),
    };
    Error::new(kind, Span::between(start, end), input.text())
}

/// Parses the rest of `input`, in which a stretch is known to be ambiguous, and describes the
/// smallest ambiguity.
pub(super) fn find_ambiguity<'i, I: Input<'i>>(
    engine: &mut Engine<'_>,
    input: &mut I,
    looks_inside_text: bool,
) -> Result<(Ambiguity, Span), Halt<Infallible>> {
    let tables = engine.tables;
    let mut sink = EveryTree::above(&engine.stack, &mut engine.budget)?;
    engine.run(input, &mut sink)?;
    let EveryTree { bocage, roots, .. } = &sink;
    let node = bocage
        .smallest_ambiguity(tables, roots, looks_inside_text, &mut engine.budget)?
        .expect("every parse contains the stretch that was ambiguous");
    let ambiguity = bocage.describe_ambiguity(tables, node, input.text(), &mut engine.budget)?;
    Ok((ambiguity, bocage.node(node).extent.span()))
}
