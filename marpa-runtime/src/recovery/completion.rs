//! What can come after a prefix.

use alloc::string::String;
use alloc::vec::Vec;

use super::past_limit;
use super::reader::{Reader, Stop};
use super::report::Reporter;
use crate::error::Error;
use crate::expectation::names;
use crate::lexer::PatternSet;
use crate::parser::Parser;

/// How a prefix can go on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Completion {
    expected: Vec<String>,
    is_complete: bool,
}

impl Completion {
    /// Exactly the tokens that can come next, named as in the grammar: `NUMBER`, `"+"`.
    pub fn expected(&self) -> &[String] {
        &self.expected
    }

    /// Whether the prefix is in the language as it stands.
    pub fn is_complete(&self) -> bool {
        self.is_complete
    }
}

impl<'t> Parser<'t> {
    pub fn complete(self, prefix: &'t str) -> Result<Completion, Error> {
        let mut reader = Reader::new(self, prefix);
        let stop = reader.seed(false).and_then(|()| reader.read_on());
        match stop.map_err(|limit| past_limit(limit, &reader))? {
            Stop::Stuck(place) if (place as usize) < prefix.len() => {
                Err(Reporter::default().error(&mut reader, place))
            }
            stop => {
                let tokens: PatternSet = reader.expected();
                let expected: Vec<String> = names(self.tables, tokens.tokens(self.tables));
                Ok(Completion { expected, is_complete: stop == Stop::Accepted })
            }
        }
    }
}
