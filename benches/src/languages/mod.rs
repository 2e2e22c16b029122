//! Real languages, beside the parsers that their users would otherwise take.

pub mod lua;
pub mod toml;
