//! Where a parse leaves the LR stack, and what that costs.

use alloc::vec::Vec;
use core::convert::Infallible;

use crate::engine::{Engine, Halt, Means, Policy, Sink};
use crate::lexer::{Lexer, Position, Text};
use crate::parser::Parser;
use crate::stack::{Semantics, Stack, Units};
use crate::tables::{ClassId, LrStateId, Reduction, SymbolId, Tables};
use crate::util::{Budget, Content, Extent, Limit, Pool, Span};

/// No input that fits the limits makes the chart work this hard.
const WITHOUT_AUTOMATON: Policy =
    Policy { steps_per_byte: 1 << 31, growth: 1 << 62, ..Policy::DEFAULT };

/// How far down the stack the reductions before a conflict are followed.
const FOLLOWED_FRAMES: usize = 256;

/// The work of one parse, up to any error.
#[derive(Default)]
pub struct Profile {
    pub tokens: u64,
    /// In the order of the input.
    pub stretches: Vec<Stretch>,
    /// Whether it got to the end, with no syntax error and within the limits.
    pub is_complete: bool,
}

/// A part of the input that the stack did not parse by its tables.
pub struct Stretch {
    /// The state with the conflict, or else where the stack stopped. It means nothing if the
    /// grammar has no stack.
    pub state: LrStateId,
    /// The tokens that match the text of the first one. Where gaps differ, it may be unknown.
    pub class: ClassId,
    pub span: Span,
    pub tokens: u64,
    pub means: Means,
}

/// Profiles the parse of `text` to a tree, as if it were the first with this grammar. Where there
/// are several readings, it takes the first.
pub fn profile<'i>(parser: Parser<'_>, text: impl Into<Content<'i>>) -> Profile {
    let text = text.into();
    let (mut parser, mut takes_first) = (parser, false);
    // Each change is needed once at most.
    loop {
        let pool = Pool::new();
        let tables = match takes_first {
            true => parser.tables.for_first_reading(&pool),
            false => parser.tables.with_pool(&pool),
        };
        match Profiler::run(parser.with_tables(&tables), text) {
            (_, Some(Obstacle::Ambiguity)) if !takes_first => takes_first = true,
            (_, Some(Obstacle::ErrorInAutomaton)) => {
                parser = parser.with_policy(&WITHOUT_AUTOMATON);
            }
            (profile, _) => return profile,
        }
    }
}

/// Why a run has not seen every token that it should.
enum Obstacle {
    Ambiguity,
    /// The automaton tells of no tokens unless it accepts the input.
    ErrorInAutomaton,
}

struct Profiler<'a> {
    tables: &'a Tables<'a>,
    text: Content<'a>,
    tokens: Vec<Extent>,
    stretches: Vec<Stretch>,
    /// The states below the top frames, from when the last stretch began.
    states_below: Vec<LrStateId>,
}

impl<'a> Profiler<'a> {
    fn run(parser: Parser<'a>, text: Content<'a>) -> (Profile, Option<Obstacle>) {
        let (tokens, stretches, states_below) = Default::default();
        let mut profiler = Self { tables: parser.tables, text, tokens, stretches, states_below };
        let mut input = Text::new(text);
        let Ok(parser) = parser.begin::<(), ()>(&mut input) else { return Default::default() };
        let mut engine = parser.engine(input.start());
        let verdict = parser.drive(&mut engine, &mut input, &mut profiler);
        let obstacle = match verdict {
            Err(Halt::Ambiguous) => Some(Obstacle::Ambiguity),
            Err(Halt::Syntax(_)) if engine.statistics().automaton_finished > 0 => {
                Some(Obstacle::ErrorInAutomaton)
            }
            _ => None,
        };
        if verdict.is_err() {
            profiler.note_open_stretch(&engine);
        }
        let Self { tokens, stretches, .. } = profiler;
        (Profile { tokens: tokens.len() as u64, stretches, is_complete: verdict.is_ok() }, obstacle)
    }

    /// Adds the stretch that an error has cut off. If the error is a limit, it is the likely cause.
    fn note_open_stretch(&mut self, engine: &Engine<'_>) {
        let Some((state, chart, steps)) = engine.open_stretch() else { return };
        let start = engine.stack.end;
        let read = chart.lexemes.iter().map(|lexeme| lexeme.extent());
        self.tokens.extend(read.filter(|token| token.start >= start));
        self.note_stretch(state, Extent { start, end: engine.reached() }, Means::Chart { steps });
    }

    /// The state that has the conflict. Where a token may hide a shorter one, the stack only tries
    /// its reductions, so it stops some way before a conflict that they lead to.
    fn conflict_state(&self, stopped_in: LrStateId, class: ClassId) -> LrStateId {
        let tables = self.tables;
        // Where gaps differ, a token is several terminals with one name, each a class of its own.
        let token = SymbolId(class.0);
        let has_copies = tables.shape.has_gaps && tables.is_token(token);
        let terminals = (0..if has_copies { tables.shape.tokens } else { 0 }).map(SymbolId);
        let copies = terminals.filter(|&it| tables.name(it) == tables.name(token));
        let mut classes = [class].into_iter().chain(copies.map(|it| ClassId(it.0)));
        classes.find_map(|class| self.reduce_to_conflict(stopped_in, class)).unwrap_or(stopped_in)
    }

    fn reduce_to_conflict(&self, mut state: LrStateId, class: ClassId) -> Option<LrStateId> {
        // With no frames there is nothing to reduce, and there may be no LR tables.
        let (tables, mut top) = (self.tables, self.states_below.len().checked_sub(1)?);
        while let Some(rule) = tables.action(state, class).reduction() {
            let Reduction { length, column } = tables.reductions.get(rule);
            top = (top + 1).checked_sub(length as usize)?;
            state = tables.goto(self.states_below[top], column);
        }
        tables.action(state, class).is_conflict().then_some(state)
    }
}

impl Semantics<()> for Profiler<'_> {
    type Error = Infallible;
    const UNITS: Units = Units::OnlyWithEffect;
    const SEES_INSIDE_TEXT: bool = true;

    fn shift(&mut self, (): (), extent: Extent, budget: &mut Budget) -> Result<(), Limit> {
        budget.push(&mut self.tokens, extent).map(drop)
    }
}

impl Sink<()> for Profiler<'_> {
    fn note_pause(&mut self, stack: &Stack) {
        let frames = &stack.live()[stack.depth.saturating_sub(FOLLOWED_FRAMES)..];
        self.states_below.clear();
        self.states_below.extend(frames.iter().map(|frame| frame.below));
    }

    fn note_stretch(&mut self, state: LrStateId, Extent { start, end }: Extent, means: Means) {
        let tokens = &self.tokens[self.tokens.partition_point(|token| token.start < start)..];
        let first = tokens.first().copied().unwrap_or(Extent { start: end, end });
        // The lexer sees only that token, so it cannot guess a longer one that the parser refused.
        let class =
            Text::new(self.text.part(first.span())).guess(self.tables, Position::first(0)).class;
        let state = self.conflict_state(state, class);
        let span = Span::between(first.start, end.max(first.start));
        self.stretches.push(Stretch { state, class, span, tokens: tokens.len() as u64, means });
    }
}
