//! What can come after a prefix.

use alloc::string::String;
use alloc::vec::Vec;

use super::past_limit;
use super::reader::{Reader, Stop};
use super::report::Reporter;
use crate::error::Error;
use crate::expectation::names;
use crate::limits::Limit;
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
        read_prefix(&mut reader).map_err(|limit| past_limit(limit, &reader))?
    }
}

/// The inner error is one of syntax.
fn read_prefix(reader: &mut Reader<'_>) -> Result<Result<Completion, Error>, Limit> {
    reader.seed(false)?;
    Ok(match reader.read_on()? {
        Stop::Stuck(place) if (place as usize) < reader.text.len() => {
            Err(Reporter::default().error(reader, place)?)
        }
        stop => {
            let tokens = reader.expected()?;
            let expected = names(reader.tables, tokens.tokens(reader.tables));
            Ok(Completion { expected, is_complete: stop == Stop::Accepted })
        }
    })
}
