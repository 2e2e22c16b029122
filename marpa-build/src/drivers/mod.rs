//! The three ways into the compiler. Each runs the passes in order.
//!
//! - `expand` is the body of the macro `#[marpa_derive::grammar]`.
//! - `builder` compiles grammar files from a build script.
//! - `grammar` is the [`Grammar`] type, which tests, the `marpa` command and the other two use.
//!
//! `manifest` tells the first two what the user's crate calls the runtime.

mod builder;
mod expand;
mod grammar;
mod manifest;

pub use builder::{Builder, process_src};
pub use expand::expand;
pub use grammar::{Grammar, Input, Parser, Sentences};
