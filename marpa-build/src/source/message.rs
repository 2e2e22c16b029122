//! A diagnostic as data, for editors and other tools.

use std::collections::HashMap;
use std::fmt;
use std::path::Path;
use std::sync::Arc;

use marpa_runtime::Span;

use super::diagnostic::{Diagnostic, Place};
use super::encoding::line_and_column;
use super::sources::{Files, SourceFile};

/// One message about a grammar, and its place. It has none if, say, a file cannot be read.
///
/// ```
/// let error = marpa_build::Grammar::from_text("s = t;\nt = \"a\";\nt = \"b\";").unwrap_err();
/// let [twice] = error.diagnostics() else { panic!("{error}") };
/// assert_eq!((twice.line(), twice.column()), (Some(3), Some(1)));
/// assert_eq!(twice.span(), Some((16..17).into()));
/// assert_eq!(twice.related()[0].line(), Some(2));
/// ```
#[derive(Clone)]
pub struct Message {
    text: String,
    /// Messages share their file, so that a line and a column cost nothing until they are asked for.
    place: Option<(Arc<SourceFile>, Span)>,
    help: Option<String>,
    related: Vec<Message>,
}

impl Message {
    pub(super) fn without_place(text: String) -> Self {
        Self { text, place: None, help: None, related: Vec::new() }
    }

    pub(super) fn all(files: &Files, diagnostics: &[Diagnostic]) -> Vec<Self> {
        let mut shared = HashMap::new();
        let mut at = |place: Place, text: &str| {
            let share = || files.file(place.source).cloned().map(Arc::new);
            let file = shared.entry(place.source).or_insert_with(share).clone();
            let place = file.map(|file| (file, place.range().into()));
            Self { place, ..Self::without_place(text.to_owned()) }
        };
        let message = |diagnostic: &Diagnostic| Self {
            help: diagnostic.help.clone(),
            related: diagnostic.related.iter().map(|(place, role)| at(*place, role)).collect(),
            ..at(diagnostic.place, &diagnostic.message)
        };
        diagnostics.iter().map(message).collect()
    }

    /// What is wrong, without the place or the advice.
    pub fn message(&self) -> &str {
        &self.text
    }

    /// The path of the file. A grammar that was given as text has none.
    pub fn file(&self) -> Option<&Path> {
        self.place.as_ref()?.0.path.as_deref()
    }

    /// The text that [`span`](Self::span) counts in.
    #[doc(hidden)]
    pub fn file_text(&self) -> Option<&str> {
        self.place.as_ref().map(|(file, _)| file.text.as_str())
    }

    /// The bytes at fault, in the file's text as UTF-8 without a byte-order mark.
    pub fn span(&self) -> Option<Span> {
        self.place.as_ref().map(|(_, span)| *span)
    }

    /// The line where the span starts, from 1.
    pub fn line(&self) -> Option<usize> {
        self.line_and_column().map(|(line, _)| line)
    }

    /// The column where the span starts, from 1 and in characters.
    pub fn column(&self) -> Option<usize> {
        self.line_and_column().map(|(_, column)| column)
    }

    /// Advice on how to mend the mistake.
    pub fn help(&self) -> Option<&str> {
        self.help.as_deref()
    }

    /// The other places that take part, each with a message such as "first defined here".
    pub fn related(&self) -> &[Message] {
        &self.related
    }

    fn line_and_column(&self) -> Option<(usize, usize)> {
        let (file, span) = self.place.as_ref()?;
        Some(line_and_column(file.text.as_str(), file.text.floor_char_boundary(span.start)))
    }
}

impl fmt::Debug for Message {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Message")
            .field("message", &self.text)
            .field("file", &self.file())
            .field("span", &self.span())
            .field("line", &self.line())
            .field("column", &self.column())
            .field("help", &self.help)
            .field("related", &self.related)
            .finish()
    }
}
