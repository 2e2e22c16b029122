//! The texts to parse: files, an argument or standard input, and the errors that point into them.

use std::io::{self, Read};
use std::path::{Path, PathBuf};

use marpa_build::Grammar;
use marpa_build::internal::{decode_text, read_bytes, unmarked_utf16};
use marpa_runtime::__private::{Content, Excerpt};
use marpa_runtime::{Error, ErrorKind, RepairedError};

use crate::failure::{Failure, Status};
use crate::terminal::{is_coloured, replace_all_controls};

const STANDARD_INPUT: &str = "<stdin>";
/// Only this many errors are shown with an excerpt. Later errors get one line each.
const MAX_EXCERPTS: usize = 100;

const TRY_BYTES: &str =
    "no value in the grammar is above %xFF; if it is defined over octets, add `--bytes`";

/// What a grammar reads.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Encoding {
    Text,
    /// Text, although its ABNF may be meant for bytes.
    TextByDefault,
    Bytes,
}

impl Encoding {
    pub fn of(grammar: &Grammar) -> Self {
        match grammar {
            _ if grammar.reads_bytes() => Self::Bytes,
            _ if grammar.may_be_over_bytes() => Self::TextByDefault,
            _ => Self::Text,
        }
    }
}

/// A decoded text or some bytes, and its name in messages.
pub struct Input {
    pub name: String,
    data: Data,
    encoding: Encoding,
}

enum Data {
    Text(String),
    Bytes(Vec<u8>),
}

impl Input {
    pub fn content(&self) -> Content<'_> {
        match &self.data {
            Data::Text(text) => Content::Text(text),
            Data::Bytes(bytes) => Content::Bytes(bytes),
        }
    }

    /// Renders `error` with an excerpt of the text.
    pub fn failure(&self, error: &Error) -> Failure {
        let status = match error.kind() {
            _ if error.syntax_error().is_some() => Status::Rejected,
            ErrorKind::Ambiguity(_) => Status::Ambiguous,
            ErrorKind::Limit(_) => Status::LimitPassed,
            _ => Status::Rejected,
        };
        Failure::Message(status, self.excerpt(error).to_string())
    }

    /// Renders the syntax errors that recovery got past, each with its repair.
    pub fn repairs(&self, errors: &[RepairedError]) -> Failure {
        let render = |(index, repaired): (usize, &RepairedError)| {
            let mut excerpt = self.excerpt(repaired.error());
            excerpt.title += &format!("; {}", repaired.repair());
            if index < MAX_EXCERPTS { excerpt.to_string() } else { excerpt.in_one_line() }
        };
        let messages: Vec<_> = errors.iter().enumerate().map(render).collect();
        Failure::Message(Status::Rejected, messages.join("\n\n"))
    }

    /// What `Error::render` gives, with colour and with advice on the encoding.
    fn excerpt<'a>(&'a self, error: &'a Error) -> Excerpt<'a> {
        let start = error.syntax_error().unwrap_or(error).span().start;
        let is_beyond_ascii = self.content().as_bytes().get(start).is_some_and(|it| !it.is_ascii());
        let mut excerpt = error.excerpt(&self.name, self.content());
        excerpt.is_coloured = is_coloured();
        excerpt.advice = match &self.data {
            Data::Bytes(_) => None,
            Data::Text(_) if self.encoding == Encoding::TextByDefault && is_beyond_ascii => {
                Some(TRY_BYTES)
            }
            Data::Text(text) => unmarked_utf16(text),
        };
        excerpt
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

    pub fn read(self, encoding: Encoding) -> Result<Input, Failure> {
        let (name, bytes) = match self {
            Self::Argument(text) => ("<text>".to_owned(), Ok(text.as_bytes().to_owned())),
            Self::File(path) => (path.display().to_string(), read_bytes(path, u64::MAX)),
            Self::StandardInput => (STANDARD_INPUT.to_owned(), read_standard_input()),
        };
        let data = bytes.and_then(|bytes| match encoding {
            Encoding::Bytes => Ok(Data::Bytes(bytes)),
            Encoding::Text => decode_text(&name, bytes).map(Data::Text),
            Encoding::TextByDefault => decode_text(&name, bytes)
                .map(Data::Text)
                .map_err(|message| format!("{message}. But {TRY_BYTES}")),
        });
        let data = data.map_err(|message| Failure::plain(Status::BadRequest, &message))?;
        Ok(Input { name: replace_all_controls(&name), data, encoding })
    }
}

fn read_standard_input() -> Result<Vec<u8>, String> {
    let mut bytes = Vec::new();
    io::stdin()
        .read_to_end(&mut bytes)
        .map_err(|cause| format!("cannot read standard input: {cause}"))?;
    Ok(bytes)
}
