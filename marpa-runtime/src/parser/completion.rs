//! What can come after a prefix.

use alloc::string::String;
use alloc::vec::Vec;

use super::Parser;
use super::diagnose::error_for;
use crate::engine::{Halt, NoTree};
use crate::error::{Error, ErrorKind, names};
use crate::lexer::{EditedText, Input, Lexer, Setting, Text};
use crate::util::Content;

/// How a prefix can go on.
///
/// ```
/// # #[marpa_derive::grammar]
/// # mod list { rules! { skip " "; pub list = "[" r"[0-9]+"* % "," "]"; } }
/// # fn main() -> Result<(), marpa_runtime::Error> {
/// // list = "[" r"[0-9]+"* % "," "]";
/// let completion = list::ListParser::new().complete("[1")?;
/// assert_eq!(completion.expected(), [r#"",""#, r#""]""#]);
/// assert!(!completion.is_complete());
/// # Ok(()) }
/// ```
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
    pub fn complete(self, prefix: impl Into<Content<'t>>) -> Result<Completion, Error> {
        let prefix = prefix.into();
        let mut lexer = Text::new(prefix);
        let parser = self.begin(&mut lexer)?;
        lexer.begin(Setting { is_open: true, ..parser.setting() });
        let mut input = EditedText::new(&mut lexer, &[]);
        let mut engine = parser.engine(input.start());
        let mut verdict = parser.drive(&mut engine, &mut input, &mut NoTree);
        let accepted_at = engine.accepted_at;
        // Only a parse that is stuck knows all that could have come.
        if let (Ok(()), Some(end)) = (&verdict, accepted_at) {
            (engine, input.fence) = (parser.engine(input.start()), end);
            verdict = engine.run(&mut input, &mut NoTree);
        }
        let expected = match verdict {
            Err(Halt::Syntax(stuck))
                if accepted_at.is_some() || stuck.at as usize == prefix.len() =>
            {
                names(self.tables, stuck.wanted.tokens(self.tables))
            }
            Err(halt) => return Err(error_for(parser, halt, &mut engine, &mut input)),
            Ok(()) => Vec::new(),
        };
        // The end of a whole input closes its blocks.
        let is_complete = match self.tables.shape.has_indentation.then(|| parser.check(prefix)) {
            Some(Err(error)) if !matches!(error.kind(), ErrorKind::Syntax(_)) => return Err(error),
            Some(verdict) => verdict.is_ok(),
            None => accepted_at.is_some(),
        };
        Ok(Completion { expected, is_complete })
    }
}
