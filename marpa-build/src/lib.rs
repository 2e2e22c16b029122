//! The grammar compiler of Marpa for Rust.
//!
//! A build script calls [`process_src`], or a [`Builder`], to compile grammar files to Rust.
//! [`Grammar`] reads one grammar, checks it for ambiguity and makes sentences of it.
//!
//! ```no_run
//! // In the `main` of build.rs. Then `marpa_runtime::marpa_mod!(calc);` includes `src/calc.marpa`.
//! marpa_build::process_src().unwrap();
//! ```
//!
//! Items that these pages hide are for the macro and the `marpa` command. Any release may change them.

// Data flows one way: `load` reads the files and `notation` or `abnf` parses each to a `syntax`
// tree, `check` makes one `checked` grammar of those, and `backend` turns that into tables and Rust.
// `grammar`, `builder` and `expand` drive those for a test or the command, build.rs and the macro.

extern crate proc_macro;

mod abnf;
mod analysis;
mod backend;
mod builder;
mod check;
mod checked;
mod diagnostic;
mod encoding;
mod error;
mod expand;
mod grammar;
mod ids;
mod limits;
mod load;
mod notation;
mod render;
mod source;
mod spelling;
mod syntax;
#[cfg(test)]
mod testing;
mod views;

pub use analysis::{ChartPlace, Finding, Proof, Report, Search, Unproved, Verdict, Witness};
pub use builder::{Builder, process_src};
pub use error::{Error, Warning};
pub use grammar::{Grammar, Sentences};

/// What the macro and the `marpa` command need. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::backend::Compiled;
    pub use crate::encoding::{decode_text, read_text};
    pub use crate::expand::expand;
    pub use crate::ids::IdVec;
    pub use crate::render::render_input_error;
    pub use crate::views::{Body, Definition, DefinitionId, QdfaState, Shape};
}
