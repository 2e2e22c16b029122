//! The runtime of Marpa for Rust.
