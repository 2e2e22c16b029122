//! Errors and warnings as the crate's callers get them. They are already rendered, so they do not
//! borrow the grammar's sources.

use std::fmt;
use std::path::PathBuf;

use super::diagnostic::{Diagnostic, Severity};
use super::message::Message;
use super::read::Unreadable;
use super::render::{Rendered, not_shown, render_all};
use super::sources::Files;
use crate::limits;

/// Why a grammar could not be compiled: all of its mistakes, each with its source line.
///
/// `Debug` prints the same as `Display`, so that `unwrap` in a build script is readable.
///
/// ```
/// let error = marpa_build::Grammar::from_text(r#"s = valeu; value = "a";"#).unwrap_err();
/// assert!(error.to_string().contains("did you mean `value`?"));
/// assert!(!error.is_limit());
/// ```
#[derive(Clone)]
pub struct Error {
    rendered: Rendered,
    messages: Vec<Message>,
    is_limit: bool,
    /// The files that were read before the failure.
    pub(crate) files: Vec<PathBuf>,
}

impl Error {
    pub(crate) fn new(sources: &Files, diagnostics: &[Diagnostic]) -> Self {
        let mut rendered = Rendered::default();
        render_all(sources, diagnostics).iter().for_each(|one| rendered.append(one));
        let is_limit = diagnostics.iter().all(|diagnostic| diagnostic.severity == Severity::Limit);
        let messages = Message::all(sources, diagnostics);
        Self { rendered, messages, is_limit, files: sources.paths() }
    }

    /// An error that has no place in a grammar.
    pub(crate) fn plain(message: String) -> Self {
        let rendered = Rendered::message(&message);
        let messages = vec![Message::without_place(message)];
        Self { rendered, messages, is_limit: false, files: Vec::new() }
    }

    pub(crate) fn unreadable(Unreadable { severity, message }: Unreadable) -> Self {
        Self { is_limit: severity == Severity::Limit, ..Self::plain(message) }
    }

    /// Combines two errors into one that shows the messages of both.
    pub(crate) fn join(mut self, other: Self) -> Self {
        self.rendered.append(&other.rendered);
        self.messages.extend(other.messages);
        self.is_limit &= other.is_limit;
        self.files.extend(other.files);
        self
    }

    /// Each message, with its file, span, line and column.
    pub fn diagnostics(&self) -> &[Message] {
        &self.messages
    }

    /// Whether the grammar's only fault is that it passes a limit of the compiler.
    pub fn is_limit(&self) -> bool {
        self.is_limit
    }

    /// The same text as `Display` gives, coloured for a terminal.
    #[doc(hidden)]
    pub fn coloured(&self) -> &str {
        &self.rendered.coloured
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.rendered.plain)
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Start on a new line, because the panic message of `unwrap` has already begun one.
        write!(formatter, "\n{self}")
    }
}

impl std::error::Error for Error {}

/// Something in a grammar that is allowed but probably not meant, such as an unused rule.
///
/// ```
/// let grammar = marpa_build::Grammar::from_text(r#"s = "a"; token SPARE = "b";"#)?;
/// let warnings = grammar.warnings();
/// assert!(warnings[0].to_string().starts_with("warning: token `SPARE` is never used"));
/// # Ok::<(), marpa_build::Error>(())
/// ```
#[derive(Clone)]
pub struct Warning {
    rendered: Rendered,
    message: Message,
}

impl Warning {
    pub(crate) fn all(sources: &Files, diagnostics: &[Diagnostic]) -> Vec<Self> {
        let (shown, rest) = diagnostics.split_at(diagnostics.len().min(limits::MESSAGES));
        let note = Message::without_place(not_shown(rest.len()));
        let messages = Message::all(sources, shown).into_iter().chain([note]);
        let both = render_all(sources, diagnostics).into_iter().zip(messages);
        both.map(|(rendered, message)| Self { rendered, message }).collect()
    }

    /// The message, with its file, span, line and column.
    pub fn diagnostic(&self) -> &Message {
        &self.message
    }

    /// The same text as `Display` gives, coloured for a terminal.
    #[doc(hidden)]
    pub fn coloured(&self) -> &str {
        &self.rendered.coloured
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.rendered.plain)
    }
}

impl fmt::Debug for Warning {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}
