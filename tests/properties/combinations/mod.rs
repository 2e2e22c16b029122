//! Random grammars that combine all features of the notation, with valid, damaged and long inputs.
//!
//! | `MARPA_COMPARE` | What must agree |
//! |---|---|
//! | `machines` | Each method on each machine, with the chart alone |
//! | `methods` | The methods, with each other |
//! | `oracles` | The chart, with brute force |
//! | `limits` | Each method under a small limit, with the same under none, unless it reports the limit |
//!
//! A panic is a finding too. The search goes on after a finding, and at the end prints the first few of
//! each kind, shrunk. This is the long mode:
//!
//! ```sh
//! MARPA_GRAMMARS=50000 cargo test --release --test properties combinations::random -- --nocapture
//! ```
//!
//! `MARPA_SEED` is the first seed, and without `MARPA_GRAMMARS` the only one. `MARPA_COMPARE=machines,limits`
//! and `MARPA_METHODS=tree,forest` leave out the other comparisons, and do not change what is drawn.

mod checks;
mod coverage;
mod draw;
mod features;
mod inputs;
mod known;
mod laws;
mod machines;
mod methods;
mod oracles;
mod panics;
mod search;
mod shrink;
mod sketch;
mod vocabulary;

use std::env;

use checks::Check;
use search::Search;

use crate::trial::setting;

const GRAMMARS: u64 = 300;

/// Whether the list in the environment variable `name` has `word`. With no list, every word counts.
fn list_filter(name: &str) -> impl Fn(&str) -> bool {
    let list = env::var(name).ok();
    move |word| list.as_ref().is_none_or(|it| it.split(',').any(|it| it.eq_ignore_ascii_case(word)))
}

#[test]
fn random_grammars_have_one_answer() {
    let (compares, runs) = (list_filter("MARPA_COMPARE"), list_filter("MARPA_METHODS"));
    let methods: Vec<_> =
        methods::METHODS.into_iter().filter(|it| runs(&format!("{it:?}"))).collect();
    let is_wanted = |check: Check| compares(check.family()) && methods.contains(&check.method());
    let first = setting("MARPA_SEED");
    let usual = if first.is_some() { 1 } else { GRAMMARS * setting("MARPA_SEEDS").unwrap_or(1) };
    let grammars = setting("MARPA_GRAMMARS").unwrap_or(usual);

    let mut search = Search::new(&is_wanted);
    (first.unwrap_or(0)..).take(grammars as usize).for_each(|seed| search.try_seed(seed));
    let (tally, report) = (&search.tally, search.report());
    println!("{tally:?}\n{} grammars, {} inputs", tally["grammars"], tally["inputs"]);
    assert!(report.is_empty(), "\n{report}");

    if grammars >= GRAMMARS {
        let features = features::FEATURES.iter().map(|(feature, _)| format!("{feature:?}"));
        let families =
            ["machines", "methods", "oracles", "limits"].into_iter().filter(|it| compares(it));
        for wanted in
            features.chain(coverage::MACHINES.into_iter().chain(families).map(str::to_owned))
        {
            assert!(tally.contains_key(&wanted), "never met: {wanted}");
        }
    }
}
