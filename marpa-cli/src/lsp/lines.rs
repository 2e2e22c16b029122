//! Between byte offsets and the protocol's lines and columns.

use std::cell::Cell;
use std::ops;

use super::protocol::{Position, Range};

/// What a column counts.
#[derive(Clone, Copy, Default)]
pub enum Encoding {
    Utf8,
    #[default]
    Utf16,
    Utf32,
}

impl Encoding {
    pub fn named(name: &str) -> Option<Self> {
        [Self::Utf8, Self::Utf16, Self::Utf32].into_iter().find(|it| it.name() == name)
    }

    pub fn name(self) -> &'static str {
        ["utf-8", "utf-16", "utf-32"][self as usize]
    }

    pub fn width(self, character: char) -> u32 {
        match self {
            Self::Utf8 => character.len_utf8() as u32,
            Self::Utf16 => character.len_utf16() as u32,
            Self::Utf32 => 1,
        }
    }
}

/// A text and the starts of its lines, which end in LF, CRLF or CR.
pub struct Lines {
    text: String,
    starts: Vec<usize>,
    encoding: Encoding,
    /// The columns before the text, of a byte-order mark that the editor has and the compiler drops.
    margin: u32,
    /// The last offset that was asked for, and its position. Counting on from there keeps many
    /// offsets in one long line from taking quadratic time.
    latest: Cell<(usize, Position)>,
}

impl Lines {
    pub fn new(text: &str, encoding: Encoding, margin: u32) -> Self {
        let ends = text.match_indices(['\n', '\r']).map(|(at, _)| at);
        let ends = ends.filter(|&at| !text[at..].starts_with("\r\n"));
        let starts = [0].into_iter().chain(ends.map(|at| at + 1)).collect();
        let latest = Cell::new((0, Position { line: 0, character: margin }));
        Self { text: text.to_owned(), starts, encoding, margin, latest }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    fn first_column(&self, line: u32) -> u32 {
        if line == 0 { self.margin } else { 0 }
    }

    pub fn position(&self, offset: usize) -> Position {
        let offset = self.text.floor_char_boundary(offset);
        let index = self.starts.partition_point(|&start| start <= offset) - 1;
        let line = index as u32;
        let (from, column) = match self.latest.get() {
            (from, at) if at.line == line && from <= offset => (from, at.character),
            _ => (self.starts[index], self.first_column(line)),
        };
        let width: u32 = self.text[from..offset].chars().map(|it| self.encoding.width(it)).sum();
        let position = Position { line, character: column + width };
        self.latest.set((offset, position));
        position
    }

    pub fn range(&self, range: ops::Range<usize>) -> Range {
        Range { start: self.position(range.start), end: self.position(range.end) }
    }

    /// A position past the end of its line or of the text means that end, and one inside a
    /// character means its start.
    pub fn offset(&self, Position { line, character }: Position) -> usize {
        let Some(&start) = self.starts.get(line as usize) else { return self.text.len() };
        let mut column = self.first_column(line);
        let stop = self.text[start..].find(|next| {
            column += self.encoding.width(next);
            column > character || matches!(next, '\n' | '\r')
        });
        stop.map_or(self.text.len(), |length| start + length)
    }
}
