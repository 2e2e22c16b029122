//! Runs a property over many seeds, and says where it failed.

use std::collections::BTreeMap;
use std::{env, thread};

use fastrand::Rng;
use marpa_runtime::__private::Parser;

/// One seed's turn. If it panics, be it in the product, it prints what is needed to repeat that.
pub struct Trial<'a> {
    pub rng: Rng,
    /// The input under test.
    pub input: String,
    seed: u64,
    /// The grammar under test.
    pub grammar: String,
    tally: &'a mut BTreeMap<&'static str, u64>,
}

impl Trial<'_> {
    /// Records that the property met a case of this kind.
    pub fn saw(&mut self, kind: &'static str) {
        *self.tally.entry(kind).or_default() += 1;
    }

    /// Compiles `grammar`, and calls `test` with a parser that uses the stack and one that does not.
    pub fn with_parsers(
        &mut self,
        grammar: String,
        derives_something: bool,
        test: impl FnOnce(&mut Self, &Parser<'_>, &Parser<'_>),
    ) {
        self.grammar = grammar;
        let compiled =
            marpa_build::Grammar::from_text(&self.grammar).and_then(|read| read.compile(None));
        match compiled {
            Ok(compiled) => {
                assert!(derives_something, "an entry point that derives nothing was compiled");
                let tables = compiled.tables();
                test(self, &Parser::new(&tables, 0), &Parser::new(&tables, 0).chart_only());
            }
            Err(error) => assert!(!derives_something, "the grammar was refused: {error}"),
        }
    }
}

impl Drop for Trial<'_> {
    fn drop(&mut self) {
        if thread::panicking() {
            eprintln!("MARPA_SEED={}\n{}input: {:?}", self.seed, self.grammar, self.input);
        }
    }
}

pub fn setting(name: &str) -> Option<u64> {
    Some(env::var(name).ok()?.parse().unwrap_or_else(|_| panic!("{name} must be a number")))
}

/// Runs `property` on `seeds` seeds. So that it cannot pass by testing nothing, it must meet each
/// kind of case in `must_see` at least once for every ten seeds.
pub fn for_seeds(seeds: u64, must_see: &[&str], property: impl Fn(&mut Trial<'_>)) {
    let mut tally = BTreeMap::new();
    let mut run = |seed: u64| {
        let (input, grammar) = (String::new(), String::new());
        property(&mut Trial { rng: Rng::with_seed(seed), input, seed, grammar, tally: &mut tally });
    };
    if let Some(seed) = setting("MARPA_SEED") {
        return run(seed);
    }
    let seeds = seeds * setting("MARPA_SEEDS").unwrap_or(1);
    (0..seeds).for_each(run);
    println!("{tally:?}");
    for kind in must_see {
        assert!(tally.get(kind).is_some_and(|&seen| seen >= seeds / 10), "too few of: {kind}");
    }
}
