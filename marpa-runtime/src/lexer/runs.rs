//! Passing many bytes in one step. Near the end of the input these stop short, and the DFA goes on.

use crate::tables::RunEnds;

/// Passes an indent sixteen bytes at a time, so that its length is no branch to predict.
#[inline(always)]
pub fn after_spaces(bytes: &[u8], mut at: usize) -> usize {
    while let Some(chunk) = bytes[at..].first_chunk::<16>() {
        let others = u128::from_le_bytes(*chunk) ^ u128::from_le_bytes([b' '; 16]);
        if others != 0 {
            return at + others.trailing_zeros() as usize / 8;
        }
        at += 16;
    }
    at
}

/// Passes the inside of a string or a comment, up to a control character or one of `ends`.
#[inline(always)]
pub fn after_run(bytes: &[u8], mut at: usize, ends: RunEnds) -> usize {
    let splat = |byte| u64::from_le_bytes([byte; 8]);
    // This sets the top bit of the first byte that is below `limit`, and of no byte before it.
    let below = |word: u64, limit| word.wrapping_sub(splat(limit)) & !word;
    let (one, other): (u64, u64) = (splat(ends.one), splat(ends.other));
    while let Some(chunk) = bytes.get(at..).and_then(<[u8]>::first_chunk) {
        let word = u64::from_le_bytes(*chunk);
        let marks: u64 =
            (below(word, b' ') | below(word ^ one, 1) | below(word ^ other, 1)) & splat(0x80);
        if marks != 0 {
            return at + marks.trailing_zeros() as usize / 8;
        }
        at += 8;
    }
    at
}
