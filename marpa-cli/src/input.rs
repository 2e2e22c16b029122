//! The texts to parse: files, an argument or standard input.

use std::io::{self, Read};
use std::path::{Path, PathBuf};

use marpa_build::internal::{decode_text, read_text};

use crate::failure::{Failure, Status};

const STANDARD_INPUT: &str = "<stdin>";

/// A decoded text, and its name in messages.
pub struct Input {
    pub name: String,
    pub text: String,
}

#[derive(Clone, Copy)]
pub enum InputSource<'a> {
    Argument(&'a str),
    File(&'a Path),
    StandardInput,
}

impl<'a> InputSource<'a> {
    /// The sources that a command line names, of which there is at least one.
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
        let (name, text): (String, String) = match self {
            Self::Argument(text) => ("<text>".to_owned(), text.to_owned()),
            Self::File(path) => (path.display().to_string(), read_text(path)?),
            Self::StandardInput => (STANDARD_INPUT.to_owned(), read_standard_input()?),
        };
        Ok(Input { name: name.replace(char::is_control, "\u{fffd}"), text })
    }
}

fn read_standard_input() -> Result<String, Failure> {
    let mut bytes: Vec<u8> = Vec::new();
    io::stdin().read_to_end(&mut bytes).map_err(|cause| {
        Failure::plain(Status::BadRequest, &format!("cannot read standard input: {cause}"))
    })?;
    Ok(decode_text(STANDARD_INPUT, bytes)?)
}
