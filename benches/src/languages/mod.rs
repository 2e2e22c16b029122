//! Real languages, beside the parsers that their users would otherwise take.

pub mod conflicts;
pub mod lua;
pub mod postgres;
pub mod python;
mod syntax_trees;
pub mod toml;
