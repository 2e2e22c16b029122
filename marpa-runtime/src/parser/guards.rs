//! Telling, without the user's actions, whether guards could settle an ambiguity.

use core::convert::Infallible;

use super::Parser;
use crate::engine::Sink;
use crate::error::{Error, ErrorKind};
use crate::lexer::Text;
use crate::stack::{Semantics, Units};
use crate::util::{Content, Span};

/// A sink for which one guard says yes and the others no, or else all say yes. With a number that no
/// guard has, all say no.
struct Answers {
    only_yes: Option<u32>,
}

impl<'t> Parser<'t> {
    /// The error of [`tree`](Self::tree), unless it is an ambiguity that guards can settle.
    pub fn tree_despite_guards(self, text: impl Into<Content<'t>>) -> Result<(), Error> {
        let text = text.into();
        let mut error = match self.tree(text) {
            Err(error)
                if self.tables.shape.has_guards
                    && matches!(error.kind(), ErrorKind::Ambiguity(_)) =>
            {
                error
            }
            verdict => return verdict.map(drop),
        };
        let guards = self.tables.rules.iter().map(|rule| rule.guard).max().unwrap_or(0);
        let run = |only_yes| self.run(Text::new(text), &mut Answers { only_yes });
        // If guards that all say yes leave one reading, they beat readings that have no guard. Those
        // remain when all say no, as `u` and `v` do in `s = #[when(f)] t | u | v`.
        if run(None).is_ok() {
            return run(Some(guards));
        }
        for guard in 0..guards {
            match run(Some(guard)) {
                Ok(()) => return Ok(()),
                Err(remaining) => error = remaining,
            }
        }
        Err(error)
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
