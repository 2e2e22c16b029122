//! Where a parse leaves the LR stack.

use alloc::vec::Vec;
use core::convert::Infallible;

use crate::engine::{Halt, Means, Sink};
use crate::lexer::{Lexer, Position, Text};
use crate::parser::Parser;
use crate::stack::{Semantics, Stack, Units};
use crate::tables::{ClassId, LrStateId, Tables};
use crate::util::{Budget, Content, Extent, Limit, Pool, Span};

/// How many frames at the top of the stack a stretch tells of.
const TOLD_FRAMES: usize = 256;

/// A part of the input that the stack did not parse by its tables.
pub struct Stretch {
    /// Where the stack stopped. It means nothing if the grammar has no stack.
    pub state: LrStateId,
    /// The tokens that match the text of the first one. Where gaps differ, it may be unknown.
    pub class: ClassId,
    pub span: Span,
    pub tokens: u64,
    pub means: Means,
}

/// How a traced parse has ended.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Outcome {
    Complete,
    Ambiguous,
    /// The automaton tells of no tokens unless it accepts the input.
    ErrorInAutomaton,
    /// Any other syntax error, or a limit.
    Stopped,
}

/// Parses `text` to a tree, as if no parse had come before, and tells how many tokens it read.
/// `note` gets each stretch, with the states below the top frames from when it began.
pub fn trace(
    parser: Parser<'_>,
    text: Content<'_>,
    takes_first: bool,
    note: &mut dyn FnMut(Stretch, &[LrStateId]),
) -> (u64, Outcome) {
    let (pool, mut input) = (Pool::new(), Text::new(text));
    let tables = &parser.tables.with_pool(&pool, takes_first);
    let Ok(parser) = parser.with_tables(tables).begin::<(), ()>(&mut input) else {
        return (0, Outcome::Stopped);
    };
    let mut tracer = Tracer { tables, text, note, tokens: Vec::new(), states_below: Vec::new() };
    let mut engine = parser.engine(input.start());
    let outcome = match parser.drive(&mut engine, &mut input, &mut tracer) {
        Ok(()) => return (tracer.tokens.len() as u64, Outcome::Complete),
        Err(Halt::Ambiguous) => Outcome::Ambiguous,
        Err(Halt::Syntax(_)) if engine.statistics().automaton_finished > 0 => {
            Outcome::ErrorInAutomaton
        }
        Err(_) => Outcome::Stopped,
    };
    // The error may have cut off a stretch. If the error is a limit, that is the likely cause.
    if let Some((state, chart, steps)) = engine.open_stretch() {
        let extent = Extent { start: engine.stack.end, end: engine.reached() };
        let read = chart.lexemes.iter().map(|lexeme| lexeme.extent());
        tracer.tokens.extend(read.filter(|token| token.start >= extent.start));
        tracer.note_stretch(state, extent, Means::Chart { steps });
    }
    (tracer.tokens.len() as u64, outcome)
}

struct Tracer<'a> {
    tables: &'a Tables<'a>,
    text: Content<'a>,
    note: &'a mut dyn FnMut(Stretch, &[LrStateId]),
    tokens: Vec<Extent>,
    states_below: Vec<LrStateId>,
}

impl Semantics<()> for Tracer<'_> {
    type Error = Infallible;
    const UNITS: Units = Units::OnlyWithEffect;
    const SEES_INSIDE_TEXT: bool = true;

    fn shift(&mut self, (): (), extent: Extent, budget: &mut Budget) -> Result<(), Limit> {
        budget.push(&mut self.tokens, extent).map(drop)
    }
}

impl Sink<()> for Tracer<'_> {
    fn note_pause(&mut self, stack: &Stack) {
        let frames = &stack.live()[stack.depth.saturating_sub(TOLD_FRAMES)..];
        self.states_below.clear();
        self.states_below.extend(frames.iter().map(|frame| frame.below));
    }

    fn note_stretch(&mut self, state: LrStateId, Extent { start, end }: Extent, means: Means) {
        let tokens = &self.tokens[self.tokens.partition_point(|token| token.start < start)..];
        let first = tokens.first().copied().unwrap_or(Extent { start: end, end });
        // The lexer sees only that token, so it cannot guess a longer one that the parser refused.
        let class =
            Text::new(self.text.part(first.span())).guess(self.tables, Position::first(0)).class;
        let span = Span::between(first.start, end.max(first.start));
        let stretch = Stretch { state, class, span, tokens: tokens.len() as u64, means };
        (self.note)(stretch, &self.states_below);
    }
}
