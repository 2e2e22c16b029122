//! The grammar macro of Marpa for Rust.
