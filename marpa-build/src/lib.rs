//! The grammar compiler of Marpa for Rust.
//!
//! A build script calls [`process_src`], or a [`Builder`], to compile grammar files to Rust:
//!
//! ```no_run
//! // In the `main` of build.rs. Then `marpa_runtime::marpa_mod!(calc);` includes `src/calc.marpa`.
//! marpa_build::process_src().unwrap();
//! ```
//!
//! A test can read a [`Grammar`], check it for ambiguity and generate sentences of it:
//!
//! ```
//! use marpa_build::Grammar;
//!
//! let flat = Grammar::from_text(r#"e = "n" | e "+" e;"#)?;
//! assert!(flat.check()?.is_ambiguous());
//!
//! // With `||` the alternatives are precedence levels, and `+` associates to the left.
//! let levels = Grammar::from_text(r#"e = "n" || e "+" e;"#)?;
//! assert!(levels.check()?.is_proved());
//! for sentence in levels.sentences(None, 7)?.take(10) {
//!     assert!(sentence.split('+').all(|operand| operand == "n"));
//! }
//! # Ok::<(), marpa_build::Error>(())
//! ```
//!
//! The items that these pages hide are for the macro and the `marpa` command. Any release may
//! change them.

// The folders are the passes, and each imports only from those before it. In order:
//
// 1. `source` reads and decodes the files. Afterwards a `Place` names any range of the grammar's
//    text, and a `Diagnostic` can be shown with its source line.
// 2. `syntax` parses each file, in the notation or in ABNF, and follows its includes. Afterwards
//    there is a syntax tree for each file, and no term nests deeper than `limits::NESTING`.
// 3. `resolve` joins those into one grammar. Afterwards every name is an index, no rule has
//    parameters, and every entry point derives some input.
// 4. `lower` rewrites the rules twice. After `lower::bnf` there are no groups, repetitions or
//    precedence levels. After `lower::chaf` no rule is empty, and each is reachable and derives
//    some input.
// 5. `automata` builds the lexer's DFA, the QDFA for the chart and, unless the chart must run
//    alone, the LALR(1) automaton for the stack.
// 6. `tables` packs those into the bytes that `marpa-runtime` reads. Afterwards the grammar can
//    parse, without actions.
// 7. `emit` infers the types of the values, and writes the tables, the `Actions` trait and the
//    parsers as Rust.
//
// `analysis` answers questions about a compiled grammar, such as whether it is ambiguous. `drivers`
// runs the passes for the macro, for a build script and for `Grammar`. Any pass may use `util` and
// `limits`.

extern crate proc_macro;

mod analysis;
mod automata;
mod drivers;
mod emit;
mod limits;
mod lower;
mod resolve;
mod source;
mod syntax;
mod tables;
#[cfg(test)]
mod testing;
#[cfg(test)]
mod tests;
mod util;

pub use analysis::{ChartPlace, Finding, Proof, Report, Search, Unproved, Verdict, Witness};
pub use drivers::{Builder, Grammar, Input, Parser, Sentences, process_src};
pub use source::{Error, Message, Warning};

/// What the macro and the `marpa` command need. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::analysis::{Body, Definition, DefinitionId, QdfaState, Shape};
    pub use crate::analysis::{Choice, ExitId, StackExit, StackExits};
    pub use crate::drivers::expand;
    pub use crate::source::{Origin, Origins, decode_text, read_bytes, unmarked_utf16};
    pub use crate::source::{Place, SourceId, canonical};
    pub use crate::syntax::{ATTRIBUTES, CORE_RULES, OPTIONS, items_with_at_sign};
    pub use crate::syntax::{
        Declaration, Index, IndexedFile, Mark, Referent, Role, included_files,
    };
    pub use crate::tables::Compiled;
    pub use crate::util::IdVec;
}
