//! Seeded property tests: the parser against independent oracles, on random grammars.
//!
//! `MARPA_SEEDS=50` runs fifty times as many seeds. `MARPA_SEED=123` runs that seed alone.

mod automaton;
mod brute_force;
mod combinations;
mod gaps;
#[path = "../oracle/mod.rs"]
mod oracle;
mod precedence;
mod recovery;
mod shortcuts;
mod stack_and_chart;
mod trial;
mod trivia;
