//! Turning the halt of an engine into the error that a user sees.

use core::convert::Infallible;

use super::Parser;
use crate::bocage::NodeId;
use crate::engine::{Engine, EveryTree, Halt};
use crate::error::{Ambiguity, Annotator, Error, ErrorKind, Scene};
use crate::lexer::{Input, Lexer};
use crate::util::{Content, Limit, Limits, Span, check_length};

/// What a second reading may cost that serves only the notes on an error.
const LIMITS_FOR_NOTES: Limits = Limits::new().work(10_000_000).memory(128 << 20);

#[inline]
pub(super) fn refuse_too_long<E, L>(text: Option<Content<'_>>) -> Result<(), Error<E, L>> {
    let checked = text.map_or(Ok(()), check_length);
    checked.map_err(|limit| Error::new(ErrorKind::Limit(limit), Span::default(), text))
}

/// The error for any halt but an ambiguity.
#[cold]
pub(super) fn error_for<'t, 'i, I: Input<'i>, E>(
    parser: Parser<'t>,
    halt: Halt<E>,
    engine: &mut Engine<'t>,
    input: &mut I,
) -> Error<E, I::Error> {
    match halt {
        Halt::Failed(failure) => Error::from_failure(failure, engine.reached(), input.text()),
        Halt::Ambiguous | Halt::Unsettled(_) => {
            unreachable!("an ambiguity is explained from a forest")
        }
        Halt::Syntax(ref rejection) => {
            let (tables, entry, text) = (parser.tables, parser.entry(), input.text());
            let found = input.describe(tables, rejection.at);
            let scene = Scene { tables, entry, rejection, text, chart: None };
            let has_chart = find_sets_for_notes(parser, scene, engine, input).is_ok();
            let chart = engine.stuck_chart().filter(|_| has_chart);
            Annotator::default().error(Scene { chart, ..scene }, found)
        }
    }
}

/// The error for a choice that guards leave open. A later syntax error takes precedence.
#[cold]
pub(super) fn unsettled<E, L>(
    parser: Parser<'_>,
    node: NodeId,
    engine: &Engine<'_>,
    text: Content<'_>,
) -> Error<E, L> {
    let bocage = engine.last_bocage().expect("guards choose in a bocage");
    let span = bocage.node(node).extent.span();
    let (kind, span) = match parser.check(text).map_err(|error| (error.span(), error.into_kind())) {
        Err((span, ErrorKind::Syntax(error))) => (ErrorKind::Syntax(error), span),
        Err((span, ErrorKind::Limit(limit))) => (ErrorKind::Limit(limit), span),
        _ => {
            let described =
                bocage.describe_ambiguity(parser.tables, node, Some(text), &mut { engine.budget });
            (described.map_or_else(ErrorKind::Limit, ErrorKind::Ambiguity), span)
        }
    };
    Error::new(kind, span, Some(text))
}

/// Gives `engine` the Earley sets that the notes need, unless that costs more than a note is worth.
fn find_sets_for_notes<'t>(
    parser: Parser<'t>,
    scene: Scene<'_>,
    engine: &mut Engine<'t>,
    lexer: &mut dyn Lexer,
) -> Result<(), Limit> {
    let Some(text) = scene.text.filter(|_| scene.needs_chart()) else { return Ok(()) };
    engine.budget = engine.budget.within(LIMITS_FOR_NOTES);
    engine.catch_up(text, lexer)?;
    if (Scene { chart: engine.stuck_chart(), ..scene }).needs_earlier_set() {
        let mut chart_alone = parser.without_policy().engine(lexer.start());
        chart_alone.budget = engine.budget;
        if chart_alone.run_chart_until_stuck(lexer, &[]).is_ok() {
            *engine = chart_alone;
        }
    }
    Ok(())
}

/// Parses the rest of `input`, in which a stretch is known to be ambiguous, and describes the
/// smallest ambiguity.
pub(super) fn find_ambiguity<'t, 'i, I: Input<'i>>(
    parser: Parser<'t>,
    engine: &mut Engine<'t>,
    input: &mut I,
    looks_inside_text: bool,
) -> Result<(Ambiguity, Span), Halt<Infallible>> {
    let tables = engine.tables;
    let mut sink = EveryTree::above(&engine.stack, &mut engine.budget)?;
    parser.drive(engine, input, &mut sink)?;
    let EveryTree { bocage, roots, .. } = &sink;
    let node = bocage
        .smallest_ambiguity(tables, roots, looks_inside_text, &mut engine.budget)?
        .expect("every parse contains the stretch that was ambiguous");
    let ambiguity = bocage.describe_ambiguity(tables, node, input.text(), &mut engine.budget)?;
    Ok((ambiguity, bocage.node(node).extent.span()))
}
