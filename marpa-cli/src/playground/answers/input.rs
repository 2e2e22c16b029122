//! The page's input, as the grammar reads it.

use marpa_build::Grammar;
use marpa_runtime::__private::{Content, line_and_column};
use marpa_runtime::Error;

use crate::playground::offsets::Offsets;
use crate::playground::problem::{Problem, Remark};

pub struct Input<'q> {
    text: &'q str,
    /// One byte for each character, if the grammar reads bytes.
    bytes: Option<Vec<u8>>,
    pub offsets: Offsets,
}

impl<'q> Input<'q> {
    pub fn new(grammar: &Grammar, text: &'q str) -> Result<Self, Vec<Problem>> {
        if !grammar.reads_bytes() {
            return Ok(Self { text, bytes: None, offsets: Offsets::of(text) });
        }
        let byte = |(at, character): (usize, char)| {
            u8::try_from(character).map_err(|_| vec![no_byte(text, at, character)])
        };
        let bytes = text.char_indices().map(byte).collect::<Result<_, _>>()?;
        Ok(Self { text, bytes: Some(bytes), offsets: Offsets::default() })
    }

    pub fn content(&self) -> Content<'_> {
        self.bytes.as_deref().map_or(Content::Text(self.text), Content::Bytes)
    }

    pub fn problem(&self, error: &Error) -> Problem {
        Problem::in_input(error, self.content(), &self.offsets)
    }
}

fn no_byte(text: &str, at: usize, character: char) -> Problem {
    let (line, column) = line_and_column(text, at);
    let mut problem = Problem::plain(format!("the grammar reads bytes, and `{character}` is none"));
    problem.remark.position = Some(format!("{line}:{column}"));
    problem.remark.range = Some(Offsets::of(text).range((at..at + character.len_utf8()).into()));
    problem.notes.push(Remark::plain("the character U+00NN stands for the byte NN"));
    problem
}
