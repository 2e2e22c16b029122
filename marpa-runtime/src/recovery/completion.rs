//! What can come after a prefix.

use alloc::string::String;
use alloc::vec::Vec;

use super::editor::{Editor, Stop};
use super::past_limit;
use super::report::Reporter;
use crate::error::{Error, names};
use crate::parser::Parser;
use crate::util::{Content, Limit};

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
        let mut editor = Editor::new(self.for_ending_of(prefix), prefix);
        editor.leave_open();
        let mut completion =
            read_prefix(&mut editor).map_err(|limit| past_limit(limit, &editor))??;
        // The end of a whole input closes its blocks, and may meet other conditions.
        if self.tables.shape.has_conditions || self.tables.shape.has_indentation {
            completion.is_complete = self.check(prefix).is_ok();
        }
        Ok(completion)
    }
}

/// The inner error is one of syntax.
fn read_prefix(editor: &mut Editor<'_>) -> Result<Result<Completion, Error>, Limit> {
    editor.seed(false)?;
    Ok(match editor.read_on()? {
        Stop::Stuck(place) if (place as usize) < editor.text.len() => {
            Err(Reporter::default().error(editor, place))
        }
        stop => {
            let tokens = &editor.reader().wanted;
            let expected = names(editor.tables, tokens.tokens(editor.tables));
            Ok(Completion { expected, is_complete: stop == Stop::Accepted })
        }
    })
}
