//! What recovery tells its caller: each error, and what was done about it.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt;

use super::Edit;
use super::editor::Editor;
use crate::error::{Annotator, Error, ErrorKind, Scene};
use crate::lexer::found_at;
use crate::util::{Extent, Limit, Span, excerpt};

/// How far a token at a later error is followed, so that many errors on one long line stay cheap.
const LONGEST_FOUND: usize = 4096;
/// A message names no more inserted tokens than this.
const MAX_NAMED: usize = 12;

/// A tree or a value, and the syntax errors on the way to it.
///
/// ```
/// # #[marpa_derive::grammar]
/// # mod list { rules! { skip " "; pub list = "[" r"[0-9]+"* % "," "]"; } }
/// # fn main() -> Result<(), marpa_runtime::Error> {
/// // list = "[" r"[0-9]+"* % "," "]";
/// let recovered = list::ListParser::new().recover("[1 2]")?;
/// assert_eq!(recovered.value.to_string(), r#"(list "[" "1" (!inserted ",") "2" "]")"#);
/// assert_eq!(recovered.errors.len(), 1);
/// # Ok(()) }
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Recovered<T> {
    /// The result for the repaired input.
    pub value: T,
    /// In the order of the input. Empty if the input was valid.
    pub errors: Vec<RepairedError>,
}

impl<T> Recovered<T> {
    pub(super) fn unchanged(value: T) -> Self {
        Self { value, errors: Vec::new() }
    }

    /// For generated code, which cannot build the struct.
    #[doc(hidden)]
    pub fn map<U>(self, convert: impl FnOnce(T) -> U) -> Recovered<U> {
        Recovered { value: convert(self.value), errors: self.errors }
    }
}

/// A syntax error that the parser got past.
///
/// ```
/// # #[marpa_derive::grammar]
/// # mod list { rules! { skip " "; pub list = "[" r"[0-9]+"* % "," "]"; } }
/// # fn main() -> Result<(), marpa_runtime::Error> {
/// let recovered = list::ListParser::new().recover("[1 2]")?;
/// let message = recovered.errors[0].to_string();
/// assert_eq!(message, r#"1:4: found "2", expected "," or "]"; insert `,`"#);
/// # Ok(()) }
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RepairedError {
    error: Error,
    repair: Repair,
}

impl RepairedError {
    /// The error, at the first token that could not come.
    pub fn error(&self) -> &Error {
        &self.error
    }

    /// The change that let the parse go on. It may lie before the error.
    pub fn repair(&self) -> &Repair {
        &self.repair
    }
}

/// Tokens inserted, text skipped, or both. It displays as advice: ``insert `,` ``.
///
/// ```
/// # #[marpa_derive::grammar]
/// # mod list { rules! { skip " "; pub list = "[" r"[0-9]+"* % "," "]"; } }
/// # fn main() -> Result<(), marpa_runtime::Error> {
/// let recovered = list::ListParser::new().recover("[1 2]")?;
/// let repair = recovered.errors[0].repair();
/// assert_eq!((repair.offset(), repair.skipped()), (2, None));
/// assert_eq!(repair.inserted(), [r#"",""#]);
/// # Ok(()) }
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Repair {
    offset: usize,
    inserted: Vec<String>,
    /// What the first inserted token asks of its gap, if a failed condition was the error.
    conditions: String,
    /// The span that was left out, and an excerpt of its text.
    skipped: Option<(Span, String)>,
    is_marker: bool,
    /// Where the repair is, if that is not at the error.
    line_and_column: Option<(usize, usize)>,
}

impl Repair {
    /// The end of the last token before the repair, which is where inserted tokens stand.
    pub fn offset(&self) -> usize {
        self.offset
    }

    /// The inserted tokens, named as in the grammar: `NUMBER`, `","`.
    pub fn inserted(&self) -> &[String] {
        &self.inserted
    }

    /// The bytes that were left out, or that the error marker stands for.
    pub fn skipped(&self) -> Option<Span> {
        self.skipped.as_ref().map(|&(span, _)| span)
    }

    fn write_inserted(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, name) in self.inserted.iter().take(MAX_NAMED).enumerate() {
            match unquoted(name) {
                Some(literal) => write!(out, " `{literal}`")?,
                None => write!(out, " {name}")?,
            }
            if index == 0 {
                out.write_str(&self.conditions)?;
            }
        }
        match self.inserted.len().saturating_sub(MAX_NAMED) {
            0 => Ok(()),
            more => write!(out, " and {more} more"),
        }
    }
}

/// The inside of a quoted text that has no escapes.
fn unquoted(text: &str) -> Option<&str> {
    text.strip_prefix('"')?.strip_suffix('"').filter(|inside| !inside.contains(['\\', '"', '`']))
}

impl fmt::Display for Repair {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.skipped {
            None if self.is_marker => out.write_str("something is missing")?,
            None if self.inserted.is_empty() => out.write_str("end the input here")?,
            None => out.write_str("insert")?,
            Some((_, text)) => {
                let (verb, joint) = match self.inserted.is_empty() {
                    _ if self.is_marker => ("skip", ""),
                    true => ("delete", ""),
                    false => ("replace", " with"),
                };
                match unquoted(text) {
                    Some(plain) => write!(out, "{verb} `{plain}`{joint}")?,
                    None => write!(out, "{verb} {text}{joint}")?,
                }
            }
        }
        self.write_inserted(out)?;
        self.line_and_column.map_or(Ok(()), |(line, column)| write!(out, " at {line}:{column}"))
    }
}

impl fmt::Display for RepairedError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}; {}", self.error, self.repair)
    }
}

impl core::error::Error for RepairedError {}

/// Collects the errors and their repairs.
#[derive(Default)]
pub(super) struct Reporter {
    pub errors: Vec<RepairedError>,
    /// The error that awaits its repair.
    pub unrepaired: Option<Error>,
    annotator: Annotator,
}

impl Reporter {
    /// Records the error at which `editor` is stuck.
    pub fn error(&mut self, editor: &mut Editor<'_>) -> &Error {
        let rejection = &editor.engine.rejection();
        let (tables, text, start) = (editor.tables, editor.text, rejection.at as usize);
        let reach = if self.errors.is_empty() { text.len() } else { LONGEST_FOUND };
        let near = text.part(0..text.ceil_char_boundary(start.saturating_add(reach)));
        let (entry, chart) = (editor.engine.entry, Some(editor.chart()));
        let scene = Scene { tables, entry, rejection, text: Some(text), chart };
        let error = self.annotator.error(scene, found_at(tables, near, editor.obstacle, start));
        self.unrepaired.get_or_insert(error)
    }

    /// Records `edit` as the repair of the last error. Unless it is a marker, `editor` stands at its
    /// start.
    pub fn add(&mut self, editor: &mut Editor<'_>, edit: &Edit) -> Result<(), Limit> {
        let (text, skipped) = (editor.text, edit.skipped.map(Extent::span));
        let error = self.unrepaired.clone().expect("a repair follows its error");
        let line_and_column = (edit.distance > 0)
            .then(|| self.annotator.lines.locate(text, editor.engine.rejection().at as usize));
        let (expected, ruled_out) = match error.kind() {
            ErrorKind::Syntax(syntax) => (syntax.expected().len(), syntax.ruled_out.len()),
            _ => (0, 0),
        };
        let conditions = match edit.inserted.first() {
            Some(&first) if ruled_out > 0 => {
                editor.tables.text(editor.tables.conditions.get(first)).into()
            }
            _ => String::new(),
        };
        // Each name is an allocation of its own.
        let bytes = (expected + ruled_out + edit.inserted.len()) * 2 * size_of::<String>();
        editor.engine.budget.charge_memory(bytes as u64)?;
        let repair = Repair {
            offset: edit.from.at as usize,
            inserted: edit.inserted.iter().map(|&it| editor.tables.name(it).to_string()).collect(),
            skipped: skipped.map(|span| match editor.obstacle.filter(|_| span.start == span.end) {
                Some(due) => (span, due.name.to_string()),
                None => (span, excerpt(text.part(span))),
            }),
            conditions,
            is_marker: edit.marker.is_some(),
            line_and_column,
        };
        editor.engine.budget.push(&mut self.errors, RepairedError { error, repair })?;
        self.unrepaired = None;
        Ok(())
    }
}
