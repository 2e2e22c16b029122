//! Every bound on what a grammar may ask of the compiler, in the order of the passes.
//!
//! A grammar that passes one gets an error that names the limit, unless the comment says otherwise.

/// The most levels of groups, repetitions and arguments around a term. Later passes recurse this
/// deep.
pub const NESTING: usize = 64;
/// The most levels of groups, classes and repetitions in one pattern.
pub const PATTERN_NESTING: u32 = 100;
/// The most nodes in the pattern of a token that is made of tokens.
pub const TOKEN_PARTS: usize = 10_000;
/// The largest number in `x{m,n}`.
pub const REPETITION_COUNT: u32 = 10_000;
/// The most distinct uses of rules with parameters.
pub const INSTANCES: usize = 10_000;
/// The most terms in the arguments of one use, once the parameters in them are filled in.
pub const ARGUMENT_TERMS: usize = 1_000;
/// The most terms in all the uses of rules with parameters together.
pub const INSTANCE_TERMS: usize = 1_000_000;
/// The most files in one chain of includes.
pub const INCLUDE_DEPTH: usize = 64;
/// The most tokens in one Rust path, type or pattern. `syn` recurses over them.
pub const RUST_TOKENS: usize = 128;
/// The most bytes in one grammar file. It keeps every offset within 32 bits.
pub const FILE_BYTES: usize = 64 << 20;
/// The most missing ABNF rules whose messages get advice, which takes a pass over the file for each.
pub const ADVISED_RULES: usize = 200;
/// The most messages that are shown for one grammar. The rest are only counted.
pub const MESSAGES: usize = 50;

/// The most symbols on the right-hand sides of all rules, with repetitions and empty cases written
/// out.
pub const RULE_SYMBOLS: usize = 2_000_000;
/// The largest product of the counts of repetitions that stand inside one another.
pub const NESTED_TURNS: u64 = 10_000_000;
/// The most steps spent on choosing how rules match nothing, and the most tree nodes for such
/// matches.
pub const EMPTY_STEPS: usize = 2_000_000;
/// The most dotted rules in all the states of the QDFA, or of the LR automaton.
pub const AUTOMATON_ITEMS: usize = 20_000_000;
/// The most states of the QDFA.
pub const QDFA_STATES: usize = 200_000;
/// The most cells in the table of LR actions. Passing this, or any other limit on the LR automaton,
/// is no error: the parser then runs on the chart alone.
pub const LR_CELLS: usize = 8_000_000;
/// The most cells for which that table is stored whole. A larger one is packed.
pub const DENSE_CELLS: usize = 1 << 16;
/// The most steps spent on LALR(1) lookaheads.
pub const LALR_STEPS: usize = 10_000_000;
/// The most cells added to the LR table to skip unit reductions. Past it, they are not skipped.
pub const UNIT_SKIP_CELLS: usize = 1 << 17;
/// The most steps spent on finding unit reductions to skip. Past it, they are not skipped.
pub const UNIT_SKIP_STEPS: usize = 2_000_000;
/// The most bytes of memory for building the automaton of one pattern.
pub const PATTERN_BYTES: usize = 8 << 20;
/// The most ranges beyond ASCII in one pattern, with its counts written out. Passing this is no
/// error: the lexer then reads such characters by their kind, more slowly.
pub const CLASS_RANGES: usize = 2_400;
/// The most states of the lexer's DFA.
pub const LEXER_STATES: usize = 100_000;
/// The most patterns that can still match in a state of the lexer's DFA, summed over its states.
pub const LEXER_THREADS: usize = 10 * LEXER_STATES;
/// The most levels of `Option`, `Vec` and tuples in the type of a value.
pub const TYPE_DEPTH: usize = 64;
/// The most types that the type of a value may be built from.
pub const TYPE_PARTS: usize = 10_000;
/// The most LR states of a grammar that gets direct code, and the most arms of a `match` in all that
/// code. Passing either is no error: `parse` then runs on the tables alone.
pub const DIRECT_STATES: usize = 100;
pub const DIRECT_ARMS: usize = 400;
/// The steps spent on building states of the automaton over Earley sets. Passing it is no error: the
/// runtime builds the other states as it meets them.
pub const BUILT_STEPS: u64 = 150_000;
