//! The ways into the compiler.

mod builder;
mod expand;
mod grammar;

pub use builder::{Builder, process_src};
pub use expand::expand;
pub use grammar::{Grammar, Sentences};
