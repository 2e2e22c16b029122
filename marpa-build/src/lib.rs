//! The grammar compiler of Marpa for Rust.

mod checked;
mod diagnostic;
mod ids;
