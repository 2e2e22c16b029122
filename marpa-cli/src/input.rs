//! The texts to parse: files, an argument or standard input, and the errors that point into them.

use std::io::{self, Read};
use std::path::{Path, PathBuf};

use marpa_build::internal::{decode_text, read_text, render_input_error};
use marpa_runtime::{Error, ErrorKind, RepairedError, Span};

use crate::failure::{Failure, Status};
use crate::terminal::{is_coloured, replace_all_controls};

const STANDARD_INPUT: &str = "<stdin>";
/// Only this many errors are shown with an excerpt, since each costs a pass over the input. Later
/// errors get one line each.
const MAX_EXCERPTS: usize = 100;

/// A decoded text, and its name in messages.
pub struct Input {
    pub name: String,
    pub text: String,
}

impl Input {
    /// Renders `error` with an excerpt of the text.
    pub fn failure(&self, error: &Error) -> Failure {
        if let Some(first) = error.syntax_error() {
            let excerpt = self.render(first.span(), &first.kind().to_string());
            let message = format!("{excerpt}\n\nnote: recovery stopped because {}", error.kind());
            return Failure::Message(Status::Rejected, message);
        }
        let status = match error.kind() {
            ErrorKind::Ambiguity(_) => Status::Ambiguous,
            ErrorKind::Limit(_) => Status::LimitPassed,
            _ => Status::Rejected,
        };
        Failure::Message(status, self.render(error.span(), &error.kind().to_string()))
    }

    /// Renders the syntax errors that recovery got past, each with its repair.
    pub fn repairs(&self, errors: &[RepairedError]) -> Failure {
        let render = |(index, repaired): (usize, &RepairedError)| {
            if index >= MAX_EXCERPTS {
                return format!("{}:{repaired}", self.name);
            }
            let title = format!("{}; {}", repaired.error().kind(), repaired.repair());
            self.render(repaired.error().span(), &title)
        };
        let messages: Vec<_> = errors.iter().enumerate().map(render).collect();
        Failure::Message(Status::Rejected, messages.join("\n\n"))
    }

    fn render(&self, span: Span, title: &str) -> String {
        render_input_error(&self.name, &self.text, span.into(), title, is_coloured())
    }
}

#[derive(Clone, Copy)]
pub enum InputSource<'a> {
    Argument(&'a str),
    File(&'a Path),
    StandardInput,
}

impl<'a> InputSource<'a> {
    /// Lists the sources that a command line names, or standard input if it names none.
    pub fn all(text: Option<&'a str>, files: &'a [PathBuf]) -> Vec<Self> {
        let of_path = |path: &'a PathBuf| match path.as_os_str() == "-" {
            true => Self::StandardInput,
            false => Self::File(path),
        };
        match (text, files) {
            (Some(text), _) => vec![Self::Argument(text)],
            (None, []) => vec![Self::StandardInput],
            (None, files) => files.iter().map(of_path).collect(),
        }
    }

    pub fn read(self) -> Result<Input, Failure> {
        let (name, text) = match self {
            Self::Argument(text) => ("<text>".to_owned(), Ok(text.to_owned())),
            Self::File(path) => (path.display().to_string(), read_text(path)),
            Self::StandardInput => (STANDARD_INPUT.to_owned(), read_standard_input()),
        };
        let text = text.map_err(|message| Failure::plain(Status::BadRequest, &message))?;
        Ok(Input { name: replace_all_controls(&name), text })
    }
}

fn read_standard_input() -> Result<String, String> {
    let mut bytes = Vec::new();
    io::stdin()
        .read_to_end(&mut bytes)
        .map_err(|cause| format!("cannot read standard input: {cause}"))?;
    decode_text(STANDARD_INPUT, bytes)
}
