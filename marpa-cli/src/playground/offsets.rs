//! Turns offsets in bytes into those of the browser, which counts UTF-16 code units.

use marpa_runtime::Span;

/// A start and an end in one of the page's texts.
pub type Range = [u32; 2];

/// The page's offset for each byte and for the end. It is empty if the two kinds are the same.
#[derive(Default)]
pub struct Offsets(Vec<u32>);

impl Offsets {
    pub fn of(text: &str) -> Self {
        if text.is_ascii() {
            return Self::default();
        }
        let (mut table, mut units) = (Vec::with_capacity(text.len() + 1), 0);
        for character in text.chars() {
            table.extend(std::iter::repeat_n(units, character.len_utf8()));
            units += character.len_utf16() as u32;
        }
        table.push(units);
        Self(table)
    }

    /// The offsets for a grammar, whose spans do not count its byte-order mark.
    pub fn of_grammar(text: &str) -> Self {
        let Self(mut table) = Self::of(text);
        let mark = marpa_runtime::__private::BYTE_ORDER_MARK;
        table.drain(..if text.starts_with(mark) { mark.len_utf8() } else { 0 });
        Self(table)
    }

    pub fn range(&self, Span { start, end }: Span) -> Range {
        [start, end].map(|byte| self.0.get(byte).or(self.0.last()).map_or(byte as u32, |&it| it))
    }
}
