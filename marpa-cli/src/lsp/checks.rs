//! The two checks of a grammar, and their messages in the protocol's form.

use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};
use std::time::Duration;

use marpa_build::internal::canonical;
use marpa_build::{Error, Message, Warning};
use serde_json::{Value, json};

use super::documents::Documents;
use super::lines::Lines;
use super::protocol::{Location, Range};
use super::worker::guarded;

/// How long the slow check searches for an ambiguous input, over all entry points.
const SEARCH_TIME: Duration = Duration::from_secs(3);
/// The most errors that are shown for one grammar.
const ERRORS: usize = 500;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Check {
    /// It reads the grammar and resolves its names.
    Quick,
    /// It also does all that a build and `marpa check` do.
    Slow,
}

#[derive(Clone, Copy)]
enum Severity {
    Error = 1,
    Warning = 2,
}

/// The result of one check of one grammar.
#[derive(Default, PartialEq)]
pub struct Findings {
    pub by_file: BTreeMap<PathBuf, Vec<Value>>,
    pub has_errors: bool,
}

pub fn run(check: Check, root: &Path, documents: &Documents) -> Findings {
    let mut writer =
        Writer { root, documents, lines: HashMap::new(), findings: Findings::default() };
    match guarded(|| messages(check, root, documents)) {
        Some((error, warnings)) => {
            let errors = error.iter().flat_map(Error::diagnostics).take(ERRORS);
            errors.for_each(|message| writer.add(Severity::Error, message));
            warnings.iter().for_each(|warning| writer.add(Severity::Warning, warning.diagnostic()));
            writer.findings.has_errors = error.is_some();
        }
        None => {
            let message = "the compiler failed on this grammar, which is a bug in marpa";
            let diagnostic = diagnostic(Severity::Error, Range::default(), message);
            writer.findings.by_file.insert(root.to_owned(), vec![diagnostic]);
            writer.findings.has_errors = true;
        }
    }
    writer.findings
}

fn messages(check: Check, root: &Path, documents: &Documents) -> (Option<Error>, Vec<Warning>) {
    let grammar = match documents.grammar(root) {
        Ok(grammar) => grammar,
        Err(error) => return (Some(error), Vec::new()),
    };
    if check == Check::Quick {
        return (None, grammar.warnings());
    }
    match grammar.check_as_warnings(SEARCH_TIME) {
        // Only writing the Rust finds the mistakes in types and actions.
        Ok(warnings) => (grammar.to_rust().err(), warnings),
        Err(error) => (Some(error), grammar.warnings()),
    }
}

fn diagnostic(severity: Severity, range: Range, message: &str) -> Value {
    json!({"range": range, "severity": severity as u8, "source": "marpa", "message": message})
}

struct Writer<'a> {
    root: &'a Path,
    documents: &'a Documents,
    lines: HashMap<PathBuf, Lines>,
    findings: Findings,
}

impl Writer<'_> {
    /// A message that has no place goes to the start of the root.
    fn locate(&mut self, message: &Message) -> (PathBuf, Range) {
        let (Some(path), Some(text), Some(span)) =
            (message.file(), message.file_text(), message.span())
        else {
            return (self.root.to_owned(), Range::default());
        };
        let file = canonical(path);
        let lines =
            self.lines.entry(file.clone()).or_insert_with(|| self.documents.lines(&file, text));
        (file, lines.range(span.start..span.end))
    }

    fn add(&mut self, severity: Severity, message: &Message) {
        let (file, range) = self.locate(message);
        let help = message.help().map(|help| format!("\nhelp: {help}")).unwrap_or_default();
        let mut diagnostic = diagnostic(severity, range, &format!("{}{help}", message.message()));
        if !message.related().is_empty() {
            let related = message.related().iter().map(|related| {
                let (file, range) = self.locate(related);
                let location = Location { uri: self.documents.uri(&file), range };
                json!({"location": location, "message": related.message()})
            });
            diagnostic["relatedInformation"] = related.collect();
        }
        self.findings.by_file.entry(file).or_default().push(diagnostic);
    }
}
