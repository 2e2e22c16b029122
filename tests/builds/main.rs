//! Tests that run the Rust compiler: what it refuses, and crates outside the workspace.

mod awkward_crate;
mod outside_crates;
mod user_crate;

/// After a change of wording, `TRYBUILD=overwrite cargo test --test builds` rewrites the transcripts.
#[test]
fn mistakes_are_reported_at_their_own_tokens() {
    trybuild::TestCases::new().compile_fail("tests/builds/refused/*.rs");
}
