//! A parse in which fixed answers stand in for the guards, for the search for ambiguities.

use core::convert::Infallible;

use super::Parser;
use crate::engine::Sink;
use crate::error::Error;
use crate::lexer::Text;
use crate::stack::{Semantics, Units};
use crate::util::{Content, Span};

/// A sink that runs no action, and gives these answers for the guards.
struct Answers {
    only_yes: Option<u32>,
}

impl Parser<'_> {
    /// Looks for the one tree of `text` as if only the guard `only_yes` said yes, or else all did.
    /// With a number that no guard has, all say no.
    pub fn check_with_answers(self, text: Content<'_>, only_yes: Option<u32>) -> Result<(), Error> {
        self.run(Text::new(text), &mut Answers { only_yes })
    }
}

impl Sink<()> for Answers {}

impl Semantics<()> for Answers {
    type Error = Infallible;
    const UNITS: Units = Units::OnlyWithEffect;
    const SEES_INSIDE_TEXT: bool = true;
    const OBEYS_GUARDS: bool = true;

    fn guard(&self, guard: u32, _: Span) -> bool {
        self.only_yes.is_none_or(|only| only == guard)
    }
}
