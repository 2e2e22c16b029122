//! One grammar, set up to run on each of the machines.

use std::path::Path;

use marpa_build::Grammar;
use marpa_build::internal::{Compiled, Origin, Origins};
use marpa_runtime::__private::{Parser, Policy, Pool};

use super::sketch::ABNF_FILE;
use super::vocabulary::BYTES;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Setting {
    /// The chart alone, which defines what is right.
    Chart,
    /// What a user gets, with all that earlier parses have left in the pool.
    Warm,
    Cold,
    Packed,
    EagerAutomaton,
    /// The automaton starts at once, and soon runs out of work, or of memory.
    LittleWork,
    LittleMemory,
    EagerScouts,
}

use Setting::*;

pub const SETTINGS: [Setting; 8] =
    [Chart, Warm, Cold, Packed, EagerAutomaton, LittleWork, LittleMemory, EagerScouts];

/// Some random grammars have exponentially many states, so the work on those is kept small.
const BUILT_STEPS: u64 = 2000;
const EAGER_AUTOMATON: Policy = Policy {
    steps_per_byte: 0,
    large_set: 0,
    growth: 0,
    first_credit: 5000,
    credit_per_byte: 100,
    tree_credit_per_byte: 100,
    work_per_byte: 100,
    ..Policy::DEFAULT
};
const LITTLE_WORK: Policy = Policy {
    first_credit: 100,
    credit_per_byte: 0,
    tree_credit_per_byte: 0,
    work_per_byte: 20,
    kept_memory: 0,
    ..EAGER_AUTOMATON
};
const LITTLE_MEMORY: Policy =
    Policy { memory: 14_000, memory_per_byte: 0, kept_memory: 0, ..EAGER_AUTOMATON };
const EAGER_SCOUTS: Policy = Policy { tokens_before_scouting: 2, ..Policy::DEFAULT };

pub struct Machines {
    /// The grammar in the notation.
    pub text: String,
    pub reads_bytes: bool,
    dense: Compiled,
    packed: Compiled,
    /// One for each setting. With a shared pool, one would recall what another was meant to do.
    pools: [Pool; SETTINGS.len()],
}

impl Machines {
    /// Compiles `text`, which may include `abnf`.
    pub fn compile(text: String, abnf: &str) -> Result<Self, marpa_build::Error> {
        let origin = |path: &Path| {
            Origin::Text(if path.ends_with(ABNF_FILE) { abnf } else { &text }.to_owned())
        };
        let grammar = Grammar::from_files(Path::new("g.marpa"), &[], &[], false, Origins(&origin))?;
        Ok(Self {
            reads_bytes: text.contains(BYTES),
            dense: grammar.compile_with(None, BUILT_STEPS)?,
            packed: grammar.compile_packed(None)?,
            pools: Default::default(),
            text,
        })
    }

    /// Whether the grammar's text has any of these words.
    pub fn mentions(&self, words: &[&str]) -> bool {
        words.iter().any(|word| self.text.contains(word))
    }

    pub fn with_parser<T>(&self, setting: Setting, run: impl FnOnce(Parser<'_>) -> T) -> T {
        let compiled = if setting == Packed { &self.packed } else { &self.dense };
        let empty = Pool::new();
        let pool = if setting == Cold { &empty } else { &self.pools[setting as usize] };
        let tables = compiled.tables_with(pool);
        let parser = Parser::new(&tables, 0);
        run(match setting {
            Chart => parser.chart_only(),
            Warm | Cold | Packed => parser,
            EagerAutomaton => parser.with_policy(&EAGER_AUTOMATON),
            LittleWork => parser.with_policy(&LITTLE_WORK),
            LittleMemory => parser.with_policy(&LITTLE_MEMORY),
            EagerScouts => parser.with_policy(&EAGER_SCOUTS),
        })
    }
}
