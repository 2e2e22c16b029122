//! The runtime of Marpa for Rust, a parser generator for any context-free grammar.
//!
//! `marpa-derive` (a macro) or `marpa-build` (from build.rs) compiles a grammar to a parser, whose
//! methods give the types of this crate: an [`Error`], a [`Tree`], a [`Forest`] of every parse, or
//! a [`Recognizer`] to feed by hand. The crate needs `alloc` but not `std`.
//!
//! ```
//! #[marpa_derive::grammar]
//! mod sum {
//!     rules! { pub sum = sum "+" sum | r"[0-9]"; }
//! }
//!
//! # fn main() -> Result<(), marpa_runtime::Error> {
//! let parser = sum::SumParser::new();
//! assert_eq!(parser.tree("1+2")?.to_string(), r#"(sum (sum "1") "+" (sum "2"))"#);
//! assert_eq!(parser.forest("1+2+3")?.count(), 2);
//! assert_eq!(parser.check("1++").unwrap_err().column(), 3);
//! # Ok(()) }
//! ```
//!
//! Items that these pages hide are for generated code and the `marpa` command. Any release may
//! change them.
//!
//! The algorithm is Jeffrey Kegler's Marpa, after Earley, Aycock and Horspool, and Leo.

#![no_std]

extern crate alloc;

// The folders are the pipeline, and each uses only those above it.

// What everything needs, and the format that the compiler writes.
mod util;

#[allow(missing_docs, reason = "only the compiler and generated code see these")]
mod tables;

// The machines.
mod lexer;

mod stack;

#[allow(missing_docs, reason = "only the `marpa` command sees these")]
mod chart;

#[allow(missing_docs, reason = "only the `marpa` command sees these")]
mod bocage;

mod automaton;

// One parse: which machine runs when.
mod engine;

// What a parse gives the user.
mod error;

mod values;

mod arena;

mod tree;

mod forest;

// The ways to start a parse.
mod parser;

mod recognizer;

mod recovery;

// Which of all that a program links.
mod linked;

#[doc(hidden)]
#[allow(missing_docs, reason = "only the `marpa` command sees these")]
pub mod inspect;

pub use arena::Arena;
pub use error::{Ambiguity, Error, ErrorKind, Note, SyntaxError, UnknownRule};
pub use forest::{Alternative, Count, Forest, ForestNode, Measures, Reading};
pub use lexer::Spanned;
pub use parser::{Completion, EntryPoint};
pub use recognizer::{Checkpoint, Completed, Recognizer, RecognizerError, Token};
pub use recovery::{Recovered, Repair, RepairedError};
pub use util::{Limit, Limits, Span, free_kept_memory};

pub use tree::{Node, Tree, Visit};
pub use values::Evaluate;

/// Includes a module that `marpa_build::process_src` generated.
///
/// `marpa_mod!(pub calc);` finds the output for `src/calc.marpa`, and
/// `marpa_mod!(calc, "/syntax/calc.rs");` that for `src/syntax/calc.marpa`.
#[macro_export]
macro_rules! marpa_mod {
    ($(#[$attribute:meta])* $visibility:vis $name:ident) => {
        $crate::marpa_mod!(
            $(#[$attribute])* $visibility $name,
            ::core::concat!("/", ::core::stringify!($name), ".rs")
        );
    };
    ($(#[$attribute:meta])* $visibility:vis $name:ident, $path:expr) => {
        /// A generated parser.
        $(#[$attribute])*
        $visibility mod $name {
            use super::*;
            ::core::include!(::core::concat!(::core::env!("OUT_DIR"), $path));
        }
    };
}

/// Expands to its items, as code that this crate's macro wrote.
///
/// Lints pass over such code. An `#[allow]` would be an error wherever the lint is forbidden. Tokens
/// that a macro only hands on still count as the caller's, so they become the body of a second one.
#[doc(hidden)]
#[macro_export]
macro_rules! __generated {
    ($($item:tt)*) => {
        macro_rules! __marpa_items { () => { $($item)* }; }
        __marpa_items! {}
    };
}

/// For generated code and the `marpa` command only. Any release may change it.
#[doc(hidden)]
pub mod __private {
    pub use alloc::vec::Vec;
    pub use core::hint::cold_path;

    pub use crate::arena::SpareLists;
    pub use crate::automaton::{Futures, Next, Successors};
    pub use crate::engine::{Policy, Statistics};
    pub use crate::error::Excerpt;
    pub use crate::lexer::{Outside, Text, after_range, after_run, after_spaces, scan_on};
    pub use crate::parser::Parser;
    pub use crate::stack::{Stop, Top};
    pub use crate::tables::*;
    pub use crate::util::{BYTE_ORDER_MARK, Quoted, excerpt, line_and_column};
    pub use crate::util::{BitSet, Budget, Content, Extent, Pool, Slice};
    pub use crate::values::{Direct, Token, ValueStack, Values, append, appended, new_list, taken};
}

/// Generated code calls this first, with the version of its compiler and a message that names it.
/// Every release keeps this function as it is, so that any mismatch can be told.
#[doc(hidden)]
pub const fn __require_version(version: &str, message: &str) {
    assert!(version.eq_ignore_ascii_case(env!("CARGO_PKG_VERSION")), "{}", message);
}
