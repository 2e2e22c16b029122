//! A buffer for output that consists of millions of short pieces.
//!
//! Copying a fixed number of bytes takes an instruction or two, where copying a varying number takes
//! a call. So a short piece is copied with padding, and the padding is then cut off.

use std::fmt;
use std::io::{self, Write};

use marpa_runtime::__private::Quoted;

/// How many bytes are worth a call to the system.
pub const CHUNK: usize = 64 << 10;
const PADDED: usize = 48;

/// Text that is printed again and again.
pub struct Piece {
    bytes: Box<[u8]>,
    /// Its first bytes, and then padding.
    padded: [u8; PADDED],
}

impl Piece {
    pub fn new(bytes: &[u8]) -> Self {
        let padded = std::array::from_fn(|index| bytes.get(index).copied().unwrap_or(0));
        Self { bytes: bytes.into(), padded }
    }

    #[inline(always)]
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }
}

#[derive(Default)]
pub struct Output(Vec<u8>);

impl Output {
    pub fn bytes(&self) -> &[u8] {
        &self.0
    }

    #[inline(always)]
    pub fn text(&mut self, text: &str) {
        self.0.extend_from_slice(text.as_bytes());
    }

    /// Adds the first `length` bytes of `padded`.
    #[inline(always)]
    pub fn start_of<const N: usize>(&mut self, padded: &[u8; N], length: usize) {
        let end = self.0.len() + length;
        self.0.extend_from_slice(padded);
        self.0.truncate(end);
    }

    #[inline(always)]
    pub fn piece(&mut self, piece: &Piece) {
        match piece.bytes.len() {
            length @ ..=PADDED => self.start_of(&piece.padded, length),
            _ => self.0.extend_from_slice(&piece.bytes),
        }
    }

    pub fn quoted(&mut self, text: &str) {
        Quoted(text).write_to(self).expect("the buffer takes any text");
    }

    /// Adds `number` in decimal.
    #[inline(always)]
    pub fn number(&mut self, number: usize) {
        if number >= 100_000_000 {
            return self.text(&number.to_string());
        }
        let digits =
            u64::from(FOUR_DIGITS[number / 10_000]) | u64::from(FOUR_DIGITS[number % 10_000]) << 32;
        // The last digit stays even if it is a zero.
        let zeros = (digits | 1 << 56).trailing_zeros() as usize / 8;
        let text = (digits | u64::from_le_bytes([b'0'; 8])) >> (8 * zeros);
        self.start_of(&text.to_le_bytes(), 8 - zeros);
    }

    #[inline(always)]
    pub fn send_if_full(&mut self, out: &mut dyn Write) -> io::Result<()> {
        if self.0.len() >= CHUNK { self.send(out) } else { Ok(()) }
    }

    pub fn send(&mut self, out: &mut dyn Write) -> io::Result<()> {
        let written = out.write_all(&self.0);
        self.0.clear();
        written
    }
}

impl fmt::Write for Output {
    #[inline]
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.text(text);
        Ok(())
    }
}

/// The digits of each number, one in each byte, with the first digit in the lowest.
static FOUR_DIGITS: [u32; 10_000] = {
    let mut table = [0; 10_000];
    let mut number: u32 = 0;
    while number < 10_000 {
        table[number as usize] = (number / 1000)
            | (number / 100 % 10) << 8
            | (number / 10 % 10) << 16
            | (number % 10) << 24;
        number += 1;
    }
    table
};

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_of_every_length_are_as_they_display() {
        let powers = (0..10).map(|exponent| 10_usize.pow(exponent));
        for number in powers.flat_map(|power| [power - 1, power, power + 1, power * 37 / 11]) {
            let mut output = Output::default();
            output.number(number);
            assert_eq!(output.bytes(), number.to_string().as_bytes());
        }
    }

    #[test]
    fn pieces_may_be_longer_than_their_padding() {
        let (mut output, mut wanted) = (Output::default(), String::new());
        for length in 0..2 * PADDED {
            let text = "x".repeat(length) + ";";
            output.piece(&Piece::new(text.as_bytes()));
            wanted += &text;
        }
        assert_eq!(output.bytes(), wanted.as_bytes());
    }
}
