//! Turning the halt of an engine into the error that a user sees.

use core::convert::Infallible;

use super::Parser;
use crate::bocage::NodeId;
use crate::chart::Rejection;
use crate::engine::{Engine, EveryTree, Halt, NoTree};
use crate::error::{Ambiguity, Annotator, Error, ErrorKind, Scene, SyntaxError};
use crate::lexer::{Found, Input, Lexer, Setting, Text, breaks_off};
use crate::util::{Content, Limit, Limits, Span};

/// What a second reading may cost that serves only the notes on an error.
const LIMITS_FOR_NOTES: Limits = Limits::new().work(10_000_000).memory(128 << 20);

/// The error for any halt but an ambiguity.
#[cold]
pub(super) fn error_for<'i, I: Input<'i>, E>(
    parser: Parser<'_>,
    halt: Halt<E>,
    engine: &Engine<'_>,
    input: &mut I,
) -> Error<E, I::Error> {
    match halt {
        Halt::Failed(failure) => Error::from_failure(failure, engine.reached(), input.text()),
        Halt::Ambiguous | Halt::Unsettled(_) => {
            unreachable!("an ambiguity is explained from a forest")
        }
        Halt::Syntax(rejection) => syntax_error(parser, &rejection, engine, input),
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
        _ => {
            let described =
                bocage.describe_ambiguity(parser.tables, node, Some(text), &mut { engine.budget });
            (described.map_or_else(ErrorKind::Limit, ErrorKind::Ambiguity), span)
        }
    };
    Error::new(kind, span, Some(text))
}

fn syntax_error<'i, I: Input<'i>, E>(
    parser: Parser<'_>,
    rejection: &Rejection,
    engine: &Engine<'_>,
    input: &mut I,
) -> Error<E, I::Error> {
    let start = rejection.at;
    let syntax = |found, has_broken_off| {
        ErrorKind::Syntax(SyntaxError::new(
            parser.tables,
            parser.entry(),
            rejection,
            found,
            has_broken_off,
        ))
    };
    let (kind, end) = match input.describe(parser.tables, start) {
        Found::Token { description, end } => {
            (syntax(Some(description), has_broken_off(parser, rejection, input)), end)
        }
        Found::Layout(name) => (syntax(Some(name.into()), false), start),
        Found::End => (syntax(None, false), start),
        Found::LexerError(error) => (ErrorKind::Lexer(error), start),
        Found::OffsetTooLarge => (ErrorKind::Limit(Limit::InputLength), start),
    };
    let mut error = Error::new(kind, Span::between(start, end), input.text());
    let (tables, entry, text) = (parser.tables, parser.entry(), input.text());
    let mut scene = Scene { tables, entry, rejection, text, chart: engine.stuck_chart() };
    let text = text.filter(|_| scene.lacks_sets());
    let again = text.and_then(|text| stuck_again(parser, text, input.setting()));
    scene.chart = again.as_ref().and_then(Engine::stuck_chart).or(scene.chart);
    Annotator::default().annotate(scene, &mut error);
    error
}

/// The chart alone at the syntax error of `text`, unless that costs more than a note is worth.
fn stuck_again<'t>(parser: Parser<'t>, text: Content<'_>, setting: Setting) -> Option<Engine<'t>> {
    let mut input = Text::with_setting(parser.tables, text, setting);
    let mut engine = Parser { policy: None, ..parser }.engine(input.start());
    engine.budget = engine.budget.within(LIMITS_FOR_NOTES);
    matches!(engine.run(&mut input, &mut NoTree), Err(Halt::Syntax(_))).then_some(engine)
}

/// Whether the text ends inside a token that could have come, at the error or before it.
fn has_broken_off<'i>(parser: Parser<'_>, rejection: &Rejection, input: &impl Input<'i>) -> bool {
    let Some(text) = input.text() else { return false };
    if rejection.has_broken_off || breaks_off(parser.tables, text, rejection.at, &rejection.wanted)
    {
        return true;
    }
    if !input.has_broken_off() || !parser.uses_stack() {
        return input.has_broken_off();
    }
    // The stack looks for a few tokens that cannot come, so only the chart can tell.
    let mut again = Text::with_setting(parser.tables, text, input.setting());
    let _verdict =
        Parser { policy: None, ..parser }.engine(again.start()).run(&mut again, &mut NoTree);
    again.has_broken_off()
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
