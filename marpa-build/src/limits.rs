//! Bounds on what a grammar may ask of the front end.

use crate::diagnostic::{Diagnostic, Place};

/// Levels of groups, repetitions and arguments around a term. Later passes recurse this deep.
pub const NESTING: usize = 64;
/// Levels of groups, classes and repetitions in one pattern.
pub const PATTERN_NESTING: u32 = 100;
/// The largest number in `x{m,n}`.
pub const REPETITION_COUNT: u32 = 10_000;
/// Distinct uses of rules with parameters.
pub const INSTANCES: usize = 10_000;
/// Terms in the arguments of one use, with the parameters in them filled in.
pub const ARGUMENT_TERMS: usize = 1_000;
/// Terms in all the uses of rules with parameters together.
pub const INSTANCE_TERMS: usize = 1_000_000;
/// Files in one chain of includes.
pub const INCLUDE_DEPTH: usize = 64;
/// Tokens in one Rust path, type or pattern. `syn` recurses over them.
pub const RUST_TOKENS: usize = 128;
/// Bytes in one grammar file, which keeps places within 32 bits.
pub const FILE_BYTES: usize = 64 << 20;
/// Messages shown for one grammar. The rest are only counted.
pub const MESSAGES: usize = 50;

pub fn nested_too_deeply(place: Place) -> Diagnostic {
    Diagnostic::limit(place, format!("nesting passes the limit of {NESTING} levels"))
        .help("move the inner part to a rule of its own")
}

pub fn repeated_too_often(place: Place) -> Diagnostic {
    Diagnostic::limit(place, format!("this count passes the limit of {REPETITION_COUNT} turns"))
        .help("repeat without a bound, and check the length after parsing")
}
