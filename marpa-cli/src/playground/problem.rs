//! Errors and warnings, in the form in which the page marks and lists them.

use std::path::Path;

use marpa_build::{Message, Warning};
use marpa_runtime::__private::Content;
use marpa_runtime::{Error, ErrorKind, Span};
use serde::Serialize;

use super::offsets::{Offsets, Range};

/// The most problems of one text that are sent.
pub const MOST_PROBLEMS: usize = 50;

#[derive(Clone, Serialize)]
pub struct Problem {
    pub severity: Severity,
    #[serde(flatten)]
    pub remark: Remark,
    pub notes: Vec<Remark>,
}

#[derive(Clone, Copy, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Severity {
    Error,
    Warning,
    Ambiguity,
}

/// A sentence, and what it points to.
#[derive(Clone, Serialize)]
pub struct Remark {
    pub message: String,
    /// `LINE:COLUMN`, after the name of the file if that is not on the page.
    pub position: Option<String>,
    /// Absent if the place is not on the page.
    pub range: Option<Range>,
}

impl Remark {
    pub fn plain(message: impl Into<String>) -> Self {
        Self { message: message.into(), position: None, range: None }
    }
}

impl Problem {
    /// An error that has no place.
    pub fn plain(message: impl Into<String>) -> Self {
        Self { severity: Severity::Error, remark: Remark::plain(message), notes: Vec::new() }
    }

    pub fn in_input(error: &Error, input: Content<'_>, offsets: &Offsets) -> Self {
        let (severity, message, notes) = match error.kind() {
            ErrorKind::Ambiguity(ambiguity) => {
                let [first, second] = ambiguity.readings();
                let remedy = ambiguity.remedy().to_owned();
                let notes = [format!("either {first}"), format!("or {second}"), remedy];
                let message = format!("`{}` is ambiguous here", ambiguity.rule());
                (Severity::Ambiguity, message, notes.map(Remark::plain).into())
            }
            _ => {
                let notes = error.notes().iter().map(|note| Remark {
                    range: Some(offsets.range(note.span())),
                    ..Remark::plain(note.to_string())
                });
                (Severity::Error, error.excerpt("", input).title, notes.collect())
            }
        };
        let position = Some(format!("{}:{}", error.line(), error.column()));
        let range = Some(offsets.range(error.span()));
        Self { severity, remark: Remark { message, position, range }, notes }
    }
}

/// Finds the places of the compiler's messages in the grammar on the page.
pub struct GrammarPlaces<'a> {
    pub path: &'a Path,
    pub offsets: Offsets,
}

impl GrammarPlaces<'_> {
    pub fn errors(&self, error: &marpa_build::Error) -> Vec<Problem> {
        let messages = error.diagnostics().iter().take(MOST_PROBLEMS);
        messages.map(|message| self.problem(Severity::Error, message)).collect()
    }

    pub fn warnings(&self, warnings: &[Warning]) -> Vec<Problem> {
        warnings.iter().map(|it| self.problem(Severity::Warning, it.diagnostic())).collect()
    }

    pub fn remark(
        &self,
        message: &str,
        file: Option<&Path>,
        span: Span,
        (line, column): (usize, usize),
    ) -> Remark {
        let (position, range) = match file.map(|file| (file == self.path, file.display())) {
            Some((true, _)) => (Some(format!("{line}:{column}")), Some(self.offsets.range(span))),
            Some((false, name)) => (Some(format!("{name}:{line}:{column}")), None),
            None => (None, None),
        };
        Remark { message: message.to_owned(), position, range }
    }

    fn problem(&self, severity: Severity, message: &Message) -> Problem {
        let remark = |it: &Message| match it.span().zip(it.line().zip(it.column())) {
            Some((span, position)) => self.remark(it.message(), it.file(), span, position),
            None => Remark::plain(it.message()),
        };
        let notes = message.related().iter().map(remark).chain(message.help().map(Remark::plain));
        Problem { severity, remark: remark(message), notes: notes.collect() }
    }
}
