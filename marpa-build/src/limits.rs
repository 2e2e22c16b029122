//! Bounds on what a grammar may ask of the front end.

/// Levels of groups, repetitions and arguments around a term. Later passes recurse this deep.
pub const NESTING: usize = 64;
/// Levels of groups, classes and repetitions in one pattern.
pub const PATTERN_NESTING: u32 = 100;
/// The largest number in `x{m,n}`.
pub const REPETITION_COUNT: u32 = 10_000;
/// Distinct uses of rules with parameters.
pub const INSTANCES: usize = 10_000;
/// Terms in the arguments of one use, with the parameters in them filled in.
pub const ARGUMENT_TERMS: usize = 1_000;
/// Terms in all the uses of rules with parameters together.
pub const INSTANCE_TERMS: usize = 1_000_000;
/// Files in one chain of includes.
pub const INCLUDE_DEPTH: usize = 64;
/// Tokens in one Rust path, type or pattern. `syn` recurses over them.
pub const RUST_TOKENS: usize = 128;
/// Bytes in one grammar file, which keeps places within 32 bits.
pub const FILE_BYTES: usize = 64 << 20;
/// Messages shown for one grammar. The rest are only counted.
pub const MESSAGES: usize = 50;

/// Symbols on the right-hand sides of all rules, with repetitions and empty cases written out.
pub const RULE_SYMBOLS: usize = 2_000_000;
/// The most turns that counted repetitions inside one another can take, multiplied together.
pub const NESTED_TURNS: u64 = 10_000_000;
/// Steps spent on how rules match nothing, and nodes in the trees of those that do.
pub const EMPTY_STEPS: usize = 2_000_000;
/// Dotted rules in all the states of the QDFA, or of the LR automaton.
pub const AUTOMATON_ITEMS: usize = 20_000_000;
/// States of the QDFA.
pub const QDFA_STATES: usize = 200_000;
/// Cells in the table of LR actions. Past this, or any other LR limit, the chart runs alone.
pub const LR_CELLS: usize = 8_000_000;
/// Steps spent on LALR lookaheads.
pub const LALR_STEPS: usize = 10_000_000;
/// Cells kept, and cells tried, for skipping unit reductions. Further ones are not skipped.
pub const UNIT_SKIP_CELLS: usize = 1 << 17;
pub const UNIT_SKIP_STEPS: usize = 2_000_000;
/// Bytes for building the automaton of one pattern.
pub const PATTERN_BYTES: usize = 8 << 20;
/// States of the lexer's DFA.
pub const LEXER_STATES: usize = 100_000;
/// Patterns that are still alive, summed over those states.
pub const LEXER_THREADS: usize = 10 * LEXER_STATES;
/// Levels of `Option`, `Vec` and tuples in a value's type, and its parts in all.
pub const TYPE_DEPTH: usize = 64;
pub const TYPE_PARTS: usize = 10_000;
