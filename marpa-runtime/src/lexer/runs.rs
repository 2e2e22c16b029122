//! Passing many bytes in one step. Near the end of the input some stop short, and the DFA goes on.

use crate::tables::RunEnds;

/// Passes an indent eight bytes at a time, so that its length is seldom a branch to predict.
#[inline(always)]
pub fn after_spaces(bytes: &[u8], mut at: usize) -> usize {
    while let Some(word) = word_at(bytes, at) {
        let others = word ^ splat(b' ');
        if others != 0 {
            return at + others.trailing_zeros() as usize / 8;
        }
        at += 8;
    }
    at
}

/// Passes the bytes from `first` to `last`, which are ASCII, as in a number.
#[inline(always)]
pub fn after_range(bytes: &[u8], mut at: usize, first: u8, last: u8) -> usize {
    while let Some(word) = word_at(bytes, at) {
        // A byte that is in the range neither borrows nor carries, so the first that is not shows.
        let (low, high) = (word.wrapping_sub(splat(first)), word.wrapping_add(splat(0x7F - last)));
        let marks = (low | high | word) & splat(0x80);
        if marks != 0 {
            return at + marks.trailing_zeros() as usize / 8;
        }
        at += 8;
    }
    while bytes.get(at).is_some_and(|byte| (first..=last).contains(byte)) {
        at += 1;
    }
    at
}

#[inline(always)]
const fn splat(byte: u8) -> u64 {
    u64::from_le_bytes([byte; 8])
}

#[inline(always)]
fn word_at(bytes: &[u8], at: usize) -> Option<u64> {
    Some(u64::from_le_bytes(*bytes.get(at..at.wrapping_add(8))?.first_chunk()?))
}

/// Passes the inside of a string or a comment, up to a control character or one of `ends`.
#[inline(always)]
pub fn after_run(bytes: &[u8], mut at: usize, ends: RunEnds) -> usize {
    // This sets the top bit of the first byte that is below `limit`, and of no byte before it.
    let below = |word: u64, limit| word.wrapping_sub(splat(limit)) & !word;
    let (one, other): (u64, u64) = (splat(ends.one), splat(ends.other));
    while let Some(word) = word_at(bytes, at) {
        let marks: u64 =
            (below(word, b' ') | below(word ^ one, 1) | below(word ^ other, 1)) & splat(0x80);
        if marks != 0 {
            return at + marks.trailing_zeros() as usize / 8;
        }
        at += 8;
    }
    at
}
