//! Real languages, beside the parsers that their users would otherwise take.

pub mod lua;
#[cfg(feature = "unreleased")]
pub mod python;
pub mod toml;
