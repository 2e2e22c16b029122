//! `Grammar::check` and `Grammar::sentences`, on known grammars and on seeded random ones.
//!
//! `MARPA_SEEDS=50` runs fifty times as many random grammars.

#[expect(dead_code, reason = "the property tests use the rest")]
#[path = "../oracle/mod.rs"]
mod oracle;
mod random;
mod sentences;
mod verdicts;
mod warnings;

use marpa_build::Grammar;

const LUA: &str = include_str!("../../examples/lua/lua.marpa");
const JSON: &str = include_str!("../../examples/json/json.marpa");

fn read(text: &str) -> Grammar {
    Grammar::from_text(text).unwrap()
}
