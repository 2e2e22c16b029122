//! Where a parse leaves the LR stack, and what that costs.

use alloc::vec::Vec;
use core::convert::Infallible;

use crate::engine::{Means, Sink};
use crate::lexer::{Lexer, Text};
use crate::parser::Parser;
use crate::stack::{Semantics, Units};
use crate::tables::{ClassId, LrStateId};
use crate::util::{Budget, Content, Extent, Limit, Pool, Span};

/// The work of one parse, up to any error.
#[derive(Default)]
pub struct Profile {
    pub tokens: u64,
    /// In the order of the input.
    pub stretches: Vec<Stretch>,
}

/// A part of the input that the stack did not parse by its tables.
pub struct Stretch {
    /// Where the stack stopped. The class is the lexer's guess at the next token, and may be unknown.
    pub state: LrStateId,
    pub class: ClassId,
    pub span: Span,
    pub tokens: u64,
    pub means: Means,
}

struct Profiler<'a> {
    parser: Parser<'a>,
    text: Content<'a>,
    profile: Profile,
    /// The start of each token.
    starts: Vec<u32>,
}

/// Profiles the parse of `text` as if it were the first with this grammar. Where there are several
/// readings, it takes the first.
pub fn profile<'i>(parser: Parser<'_>, text: impl Into<Content<'i>>) -> Profile {
    let (pool, text) = (Pool::new(), text.into());
    let tables = parser.tables.for_first_reading(&pool);
    let parser = parser.with_tables(&tables);
    let mut profiler = Profiler { parser, text, profile: Profile::default(), starts: Vec::new() };
    parser.measure(text, &mut profiler);
    Profile { tokens: profiler.starts.len() as u64, ..profiler.profile }
}

impl Semantics<()> for Profiler<'_> {
    type Error = Infallible;
    const UNITS: Units = Units::OnlyWithEffect;
    const SEES_INSIDE_TEXT: bool = false;

    fn shift(&mut self, (): (), extent: Extent, budget: &mut Budget) -> Result<(), Limit> {
        budget.push(&mut self.starts, extent.span().start as u32).map(drop)
    }
}

impl Sink<()> for Profiler<'_> {
    fn note_stretch(
        &mut self,
        state: LrStateId,
        Extent { start: after, end }: Extent,
        means: Means,
    ) {
        let starts = &self.starts[self.starts.partition_point(|&start| start < after)..];
        self.profile.stretches.push(Stretch {
            state,
            class: Text::new(self.text).guess(self.parser.tables, after).class,
            span: Span::between(starts.first().copied().unwrap_or(end), end),
            tokens: starts.len() as u64,
            means,
        });
    }
}
