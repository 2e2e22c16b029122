//! One parse. It runs on the LR stack wherever one token settles the next step, and on the chart
//! across the stretches between.

mod arrivals;
mod deterministic;
mod overlap;
mod sinks;
mod stretch;

use alloc::boxed::Box;
use alloc::string::String;
use core::convert::Infallible;

pub(crate) use arrivals::{Arrival, Arrivals};
use deterministic::Pause;
use sinks::Receipt;
pub(crate) use sinks::{EveryTree, NoTree, OneTree, Sink};
pub(crate) use stretch::Stretch;

use crate::chart::{Ground, Link, Seed};
use crate::error::{Ambiguity, Error, ErrorKind, SyntaxError};
use crate::lexer::{Found, Input, Lexer};
use crate::limits::{Budget, Limit, Limits};
use crate::span::{Offset, Span};
use crate::stack::{Failure, Frame, Stack};
use crate::tables::{Entry, LrStateId, Tables};

/// Why a parse stopped short.
pub(crate) enum Halt<E> {
    /// No token that the newest set of the stretch takes stands at this place.
    Syntax(Offset),
    /// A stretch has two readings. The engine can go on from there with another sink.
    Ambiguous,
    Failed(Failure<E>),
}

impl<E> From<Limit> for Halt<E> {
    fn from(limit: Limit) -> Self {
        Self::Failed(limit.into())
    }
}

impl<E> From<Failure<E>> for Halt<E> {
    #[cold]
    fn from(failure: Failure<E>) -> Self {
        Self::Failed(failure)
    }
}

impl Halt<Infallible> {
    pub fn without_action<E>(self) -> Halt<E> {
        match self {
            Self::Syntax(place) => Halt::Syntax(place),
            Self::Ambiguous => Halt::Ambiguous,
            Self::Failed(failure) => failure.into_limit().into(),
        }
    }
}

/// Counts of work, for tests.
#[derive(Clone, Copy, Debug, Default)]
pub struct Statistics {
    /// Earley items added.
    pub items: u64,
    /// Hand-overs from the stack to the chart.
    pub to_chart: u64,
    /// Hand-overs back, before the end of the input.
    pub to_stack: u64,
}

pub(crate) struct Engine<'t> {
    tables: &'t Tables<'t>,
    entry: Entry,
    uses_stack: bool,
    pub budget: Budget,
    stack: Stack,
    state: LrStateId,
    /// The state and the depth from before the reductions that led the stack to give up, if any did.
    before_reductions: Option<(LrStateId, usize)>,
    /// Most parses never need it.
    stretch: Option<Box<Stretch>>,
    /// Whether the stretch has run, and no sink has taken it yet.
    has_stretch_pending: bool,
    statistics: Statistics,
}

impl<'t> Engine<'t> {
    #[inline]
    pub fn new(
        tables: &'t Tables<'t>,
        entry: Entry,
        limits: Limits,
        uses_stack: bool,
        start: Offset,
    ) -> Self {
        Self {
            tables,
            entry,
            uses_stack,
            budget: Budget::new(limits),
            stack: Stack::new(start),
            state: entry.lr_start,
            before_reductions: None,
            stretch: None,
            has_stretch_pending: false,
            statistics: Statistics::default(),
        }
    }

    pub fn statistics(&self) -> Statistics {
        let items = self.stretch.as_ref().map_or(0, |stretch| stretch.chart.items_added);
        Statistics { items, ..self.statistics }
    }

    /// Parses the rest of `input` into `sink`.
    #[inline]
    pub fn run<'i, I: Input<'i>, S: Sink<I::Payload>>(
        &mut self,
        input: &mut I,
        sink: &mut S,
    ) -> Result<(), Halt<S::Error>> {
        loop {
            if !self.has_stretch_pending {
                if self.uses_stack
                    && let Pause::Accepted = self.run_stack(input, sink.semantics())?
                {
                    break;
                }
                if let Some(place) = self.run_chart(input, S::NEEDS_SOURCES)? {
                    return Err(Halt::Syntax(place));
                }
            }
            if self.hand_back(input, sink)? {
                break;
            }
        }
        if self.stack.depth == 0 {
            sink.take_empty(self.entry, self.stack.reduce(0), &mut self.budget)?;
        }
        Ok(())
    }

    /// Runs one stretch, and gives the place of the syntax error if it ends in one.
    fn run_chart(
        &mut self,
        lexer: &mut dyn Lexer,
        keeps_sources: bool,
    ) -> Result<Option<Offset>, Limit> {
        let stretch = self.stretch.get_or_insert_default();
        let seed = if self.uses_stack {
            Seed::TopOfStack(self.state)
        } else {
            Seed::Start(self.entry.start)
        };
        let unchanged = self.stack.mark_charted();
        stretch.chart.reset(self.stack.depth, unchanged, keeps_sources);
        let ground = Ground { tables: self.tables, frozen: self.stack.live() };
        self.statistics.to_chart += u64::from(self.uses_stack);
        let error = stretch.run(ground, seed, self.stack.end, lexer, &mut self.budget)?;
        self.has_stretch_pending = error.is_none();
        match self.before_reductions.take() {
            // LALR lookaheads are a superset, so the stack reduced for a token that cannot come.
            // Only the state before that knows everything that could have.
            Some(earlier) if error.is_some() && stretch.chart.lexemes.is_empty() => {
                (self.state, self.stack.depth) = earlier;
                self.run_chart(lexer, keeps_sources)
            }
            _ => Ok(error),
        }
    }

    /// Gives the stretch to `sink`, puts its symbols on the stack, and tells if it was the last.
    #[inline(never)]
    fn hand_back<'i, I: Input<'i>, S: Sink<I::Payload>>(
        &mut self,
        input: &mut I,
        sink: &mut S,
    ) -> Result<bool, Halt<S::Error>> {
        let stretch = self.stretch.get_or_insert_default();
        let Some(&Link { origin, .. }) = stretch.prefix.links.first() else { return Ok(true) };
        let base = usize::from(origin);
        let below = self.stack.live().get(base).map_or(self.state, |frame| frame.below);
        let release = || input.release();
        let receipt =
            sink.take_stretch(self.tables, stretch, &mut self.stack, release, &mut self.budget)?;
        if let Receipt::RefusedAsAmbiguous = receipt {
            return Err(Halt::Ambiguous);
        }
        self.has_stretch_pending = false;
        Ok(self.stack_links(base, below)?)
    }

    fn stack_links(&mut self, base: usize, below: LrStateId) -> Result<bool, Limit> {
        let stretch = self.stretch.get_or_insert_default();
        (self.stack.depth, self.state) = (base, below);
        for link in &stretch.prefix.links {
            let ground = Ground {
                tables: self.tables,
                frozen: &self.stack.frames()[..usize::from(stretch.chart.top())],
            };
            let (previous_end, start) = stretch.chart.gap(ground, link.origin);
            self.stack.end = stretch.chart.gap(ground, link.end).0;
            self.stack.push(Frame::new(self.state, start, previous_end), &mut self.budget)?;
            if !stretch.is_last {
                self.state = self.tables.state_after(self.state, link.symbol);
            }
        }
        self.statistics.to_stack += u64::from(!stretch.is_last);
        Ok(stretch.is_last)
    }

    /// Parses the rest of `input`, in which a stretch is known to be ambiguous, and gives the smallest
    /// ambiguity.
    pub fn find_ambiguity<'i, I: Input<'i>>(
        &mut self,
        input: &mut I,
        looks_inside_text: bool,
    ) -> Result<(Ambiguity, Span), Halt<Infallible>> {
        let tables = self.tables;
        let mut sink = EveryTree::above(tables, &self.stack, &mut self.budget)?;
        self.run(input, &mut sink)?;
        let EveryTree { bocage, roots, .. } = sink;
        let node = bocage
            .smallest_ambiguity(tables, &roots, looks_inside_text, &mut self.budget)?
            .expect("every parse contains the stretch that was ambiguous");
        let ambiguity = bocage.describe_ambiguity(tables, node, input.text(), &mut self.budget)?;
        Ok((ambiguity, bocage.node(node).extent.span()))
    }

    /// Turns any halt but [`Halt::Ambiguous`] into an error.
    #[cold]
    pub fn explain<'i, I: Input<'i>, E>(
        &mut self,
        halt: Halt<E>,
        input: &mut I,
    ) -> Error<E, I::Error> {
        let reached = self.stretch.as_ref().map_or(0, |it| it.reached).max(self.stack.end);
        let (kind, span) = match halt {
            Halt::Failed(failure) => return failure.into_error(reached, input.text()),
            Halt::Ambiguous => unreachable!("an ambiguity is explained from the whole forest"),
            Halt::Syntax(start) => match input.describe(self.tables, start) {
                Found::Failure(kind) => (kind, Span::between(start, start)),
                Found::End => {
                    (ErrorKind::Syntax(self.syntax_error(None)), Span::between(start, start))
                }
                Found::Token { description, end } => (
                    ErrorKind::Syntax(self.syntax_error(Some(description))),
                    Span::between(start, end),
                ),
            },
        };
        Error::new(kind, span, input.text())
    }

    fn syntax_error(&mut self, found: Option<String>) -> SyntaxError {
        let stretch = self.stretch.get_or_insert_default();
        SyntaxError::new(self.tables, self.entry, &stretch.chart, &stretch.wanted, found)
    }
}
