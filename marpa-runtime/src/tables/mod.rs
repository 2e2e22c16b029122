//! The format of a compiled grammar. `marpa-build` writes these tables, and the rest of this crate
//! reads them.
//!
//! The `sections!` list below names every table, `rows` declares their rows, and `record` says how
//! a row is laid out in bytes. The order of the list is the order in the byte string, for the
//! writer and the reader alike, so a new table is one new line here.

mod gaps;
mod lr;
mod messages;
mod positions;
mod record;
mod rows;
mod standing;

use alloc::vec::Vec;

pub use gaps::*;
pub use lr::*;
pub use messages::*;
pub use positions::*;
pub(crate) use record::ids;
pub use record::{List, Record, Table};
pub use rows::*;
pub use standing::Standing;

use crate::linked::Linked;
use crate::util::{Bits, Content, Pool};

/// An `#[extend]` function: from the opening and the input after it, how much more to take.
pub type Extension<T> = fn(&T, &T) -> Option<usize>;

/// The `#[extend]` functions of a grammar.
#[derive(Clone, Copy)]
pub enum Extensions<'t> {
    OfText(&'t [Extension<str>]),
    OfBytes(&'t [Extension<[u8]>]),
}

impl Extensions<'_> {
    pub const NONE: Self = Self::OfText(&[]);

    /// Calls the function at `index`. If there is none, it takes nothing more.
    pub(crate) fn call(
        self,
        index: usize,
        opening: Content<'_>,
        rest: Content<'_>,
    ) -> Option<usize> {
        match self {
            Self::OfText(all) => all.get(index).map(|it| it(opening.as_str(), rest.as_str())),
            Self::OfBytes(all) => all.get(index).map(|it| it(opening.as_bytes(), rest.as_bytes())),
        }
        .unwrap_or(Some(0))
    }
}

/// The counts and switches of a grammar.
#[derive(Clone, Copy, Debug)]
pub struct Shape {
    /// How many tokens there are, with the end of input.
    pub tokens: u32,
    /// How many patterns the lexer has: the tokens, and then the skips.
    pub patterns: u32,
    /// How many classes of token there are. See [`ClassId`].
    pub classes: u32,
    /// Whether the input is bytes: `#![input(bytes)]`.
    pub reads_bytes: bool,
    /// Whether tokens overlap, as in `#![lexer(each)]` and `#![lexer(all)]`.
    pub overlaps: bool,
    /// Whether a pattern gives a token for every length that it matches: `#![lexer(all)]`.
    pub takes_every_length: bool,
    /// Whether the first reading wins: `#![ambiguity(first)]`.
    pub takes_first: bool,
    pub has_weights: bool,
    pub has_ranks: bool,
    pub has_guards: bool,
    /// Whether some rule can contain itself over one span.
    pub has_cycles: bool,
    /// Whether some tokens are the single characters of ABNF. Only messages ask.
    pub has_characters: bool,
    /// Whether gaps differ, so that there are tables for them. The next two imply it.
    pub has_gaps: bool,
    pub has_conditions: bool,
    pub has_indentation: bool,
    /// Whether the lexer has a mode for each set of skips.
    pub has_modes: bool,
    pub machines: Machines,
}

/// Which machines run beside the chart. They change the speed of a parse, and never its result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Machines {
    /// Whether there are LR tables.
    pub has_stack: bool,
    /// Whether those are in the dense form, and not the packed one.
    pub is_dense: bool,
    /// Whether the stack alone parses every sentence, so that none has two readings.
    pub is_deterministic: bool,
    /// Whether generated code has the LR states as direct code too, unless that gets too long.
    pub has_direct_code: bool,
    /// Whether stretches have shortcuts.
    pub has_shortcuts: bool,
    /// Whether those shortcuts include the preferred prefix, beside recall.
    pub cuts_early: bool,
    /// Whether they include scouts too.
    pub has_scouts: bool,
    /// Whether there are tables for the automaton.
    pub has_automaton: bool,
    /// Whether it gives trees as well as verdicts.
    pub automaton_finds_trees: bool,
    /// Whether it is tried as soon as the chart is slow, and not only when the sets keep growing.
    pub favours_automaton: bool,
    /// Whether a verdict starts on it, and not on the stack.
    pub starts_on_automaton: bool,
}

macro_rules! sections {
    ($($(#[$doc:meta])* $name:ident: $index:ty => $row:ty,)*) => {
        /// The tables of one grammar, borrowed from a `static` or from the compiler.
        #[derive(Clone, Copy)]
        pub struct Tables<'t> {
            pub shape: Shape,
            names: &'t str,
            pool: &'t [u8],
            pub(crate) extensions: Extensions<'t>,
            /// What earlier parses have worked out.
            pub(crate) automata: &'t Pool,
            pub(crate) linked: Linked,
            $($(#[$doc])* pub $name: Table<'t, $index, $row>,)*
        }

        /// The tables while the compiler fills them.
        #[derive(Default)]
        pub struct Sections {
            pub pool: Vec<u8>,
            $(pub $name: Vec<$row>,)*
        }

        impl Sections {
            /// The bytes and the lengths that [`Tables::new`] takes.
            pub fn pack(&self) -> (Vec<u8>, Vec<usize>) {
                let (mut bytes, mut lengths) = (Vec::new(), Vec::new());
                $(
                    lengths.push(self.$name.len() * <$row>::SIZE);
                    self.$name.iter().for_each(|row| row.write(&mut bytes));
                )*
                bytes.extend_from_slice(&self.pool);
                (bytes, lengths)
            }
        }

        impl<'t> Tables<'t> {
            pub const fn new(
                shape: Shape,
                bytes: &'t [u8],
                lengths: &[usize],
                names: &'t str,
                extensions: Extensions<'t>,
                automata: &'t Pool,
            ) -> Self {
                let _lengths = lengths;
                $(
                    let Some((length, _lengths)) = _lengths.split_first() else {
                        panic!("a table is missing")
                    };
                    let ($name, bytes) = bytes.split_at(*length);
                )*
                let linked = Linked::for_shape(shape);
                Self { shape, names, pool: bytes, extensions, automata, linked, $($name: Table::new($name),)* }
            }
        }
    };
}

// The hot tables come first, widest rows first, so that they are aligned.
sections! {
    /// For each state of the DFA: its outcome, its index in `dfa_states`, then one target for each
    /// class of byte. Padding lets every row be read as if it had 256 targets.
    dfa: usize => u32,
    /// For the first byte of a token, the DFA's next state or a short cut past the DFA.
    first_steps: u8 => FirstStep,
    /// For a first byte that opens a run, the two bytes that may end it, beside control characters.
    run_ends: u8 => RunEnds,
    /// What the LR stack needs to reduce each rule.
    reductions: RuleId => Reduction,
    tree_shapes: RuleId => TreeShape,
    /// The QDFA's transitions. The rows of its states overlap, and each cell says whose it is.
    transitions: usize => Transition,
    /// Rows of a bit for each class of token before which a kernel state may be of use.
    lookaheads: usize => u32,
    /// Where the row of each kernel state starts. Many share one.
    lookahead_rows: StateId => LookaheadRow,
    /// The symbol that each position awaits.
    position_symbols: PositionId => SymbolId,
    predictions: SymbolId => Prediction,
    /// A bit for each token that a symbol can begin with.
    first_tokens: SymbolId => List<u32>,
    /// The positions that the rules of a symbol can end with.
    last_positions: SymbolId => List<PositionId>,
    /// The class of each column of the automaton's transitions.
    column_classes: ColumnId => ClassId,
    /// The dense form's rows, of one cell for each class of token.
    lr_cells: usize => LrCell,
    /// Where each symbol's column starts in `gotos`.
    goto_columns: SymbolId => u32,
    /// The row of `lr_cells` that follows a symbol. It is sparse, by symbol and then LR state.
    gotos: usize => LrRowId,
    /// The transitions between built states, a row for each. A transition that is missing, and one
    /// that does not exist, both lead to [`BuiltRow::NONE`].
    built_cells: usize => BuiltRow,
    /// The automaton's column for each class, and for each byte that is a whole token. Others have
    /// column 0.
    class_columns: ClassId => ColumnId,
    whole_byte_columns: u8 => ColumnId,
    /// The place of each byte among the targets in a row of `dfa`.
    byte_columns: u8 => u8,
    dfa_states: usize => DfaState,
    /// The characters beyond ASCII, in order, if the DFA reads them by their kind and not as bytes.
    letters: usize => LetterRun,
    /// The tokens of each class.
    classes: ClassId => List<SymbolId>,
    lr_states: LrStateId => LrState,
    packed_states: LrStateId => PackedState,
    /// For the packed form, the state that most shifts of each class and gotos of each column lead to.
    usual_targets: usize => LrStateId,
    /// The kernel states of the QDFA.
    states: StateId => State,
    state_details: StateId => StateDetail,
    dotted: DottedId => Dotted,
    rules: RuleId => Rule,
    symbols: SymbolId => Symbol,
    entries: EntryId => Entry,
    positions: PositionId => Position,
    position_details: PositionId => PositionDetail,
    continuations: SymbolId => Continuation,
    /// In the order of their hashes.
    named_rules: usize => NamedRule,
    terminals: SymbolId => Terminal,
    /// The other terminals of each token.
    copies: SymbolId => List<SymbolId>,
    layout_terminals: usize => SymbolId,
    skip_sets: SkipSetId => SkipSet,
    /// The skips with `#[joins_lines]`.
    joining_skips: usize => PatternId,
    fact_tests: Fact => FactTest,
    token_kinds: SymbolId => TokenKind,
    /// In the order of their symbols.
    brackets: usize => Bracket,
    keywords: usize => Keyword,
    nonassoc_levels: usize => NonassocLevel,
    /// For each rule that is a choice of many tokens, a bit for each of those.
    long_choices: usize => List<u32>,
    descriptions: DescriptionId => Description,
    /// The outermost described symbols that each symbol can begin with, if any is described.
    outermost_descriptions: SymbolId => List<DescriptionId>,
    skip_names: usize => SkipName,
    /// What each terminal asks of its gap, in the words that follow its name.
    conditions: SymbolId => Name,
}

/// The name of the error marker, a token that no input can hold.
pub(crate) const ERROR_MARKER: &str = "!";
/// The columns of a row of [`Tables::dfa`] that come before the targets.
pub const DFA_HEADER: usize = 2;
/// The outcome of a state of the DFA that accepts a skip and no token.
pub const SKIP_OUTCOME: u32 = u32::MAX;
/// The state of the DFA from which nothing matches.
pub const DEAD: DfaStateId = DfaStateId(0);

impl Shape {
    #[inline(always)]
    pub fn end_token(self) -> SymbolId {
        SymbolId(self.tokens - 1)
    }

    /// Every token but the end of input.
    pub(crate) fn written_tokens(self) -> impl Iterator<Item = SymbolId> + Clone {
        (0..self.end_token().0).map(SymbolId)
    }

    #[inline(always)]
    pub fn end_class(self) -> ClassId {
        ClassId(self.tokens - 1)
    }

    /// The class of a token that is not known yet. No LR state takes it, and no item refuses it.
    #[inline(always)]
    pub fn unknown_class(self) -> ClassId {
        ClassId(self.tokens)
    }
}

impl<'t> Tables<'t> {
    #[inline(always)]
    pub fn list<T: Record>(&self, list: List<T>) -> Table<'t, usize, T> {
        Table::new(&self.pool[list.start as usize..list.start as usize + list.bytes as usize])
    }

    pub fn text(&self, name: Name) -> &'t str {
        &self.names[name.start as usize..name.end as usize]
    }

    /// Whether `other` is the same grammar, which it is if it borrows the same bytes.
    pub(crate) fn is_same_grammar(&self, other: &Tables<'_>) -> bool {
        core::ptr::eq(self.pool, other.pool)
    }

    /// The same tables without ranks, weights and `first`, for a choice that comes before those.
    pub(crate) fn without_preferences(&self) -> Self {
        let shape =
            Shape { has_ranks: false, has_weights: false, takes_first: false, ..self.shape };
        Self { shape, ..*self }
    }

    /// The same tables, with `#![ambiguity(first)]` if `takes_first`. What parses work out with
    /// those could mislead the others, so they get a `pool` of their own.
    pub(crate) fn with_pool(&self, pool: &'t Pool, takes_first: bool) -> Self {
        let shape = Shape { takes_first: takes_first || self.shape.takes_first, ..self.shape };
        Self { shape, automata: pool, linked: Linked::for_shape(shape), ..*self }
    }

    pub fn name(&self, symbol: SymbolId) -> &'t str {
        self.text(self.symbols.get(symbol).name)
    }

    #[inline(always)]
    pub fn is_token(&self, symbol: SymbolId) -> bool {
        symbol.0 < self.shape.tokens
    }

    /// The row of the predictions of `state` that may hold `symbol`.
    #[inline(always)]
    pub fn predicted_row(&self, state: State, symbol: SymbolId) -> RowId {
        if self.is_token(symbol) { state.predicted_tokens } else { state.predicted_rules }
    }

    /// The QDFA state that `symbol` leads to from the state whose row this is.
    #[inline(always)]
    pub fn transition(&self, row: RowId, symbol: SymbolId) -> Option<StateId> {
        let cell = self.transitions.get(row.0 as usize + symbol.0 as usize);
        if cell.symbol.0 == symbol.0 { Some(cell.target) } else { None }
    }

    /// Whether an item in `state` may be of use when `next` comes next.
    #[inline(always)]
    pub(crate) fn may_precede(&self, state: StateId, next: ClassId) -> bool {
        let row = usize::from(self.lookahead_rows.get(state));
        self.lookaheads.get(row + next.0 as usize / 32) >> (next.0 % 32) & 1 != 0
    }

    /// Whether `symbol` can begin with one of `tokens`.
    #[inline(always)]
    pub(crate) fn can_begin_with(&self, symbol: SymbolId, tokens: &[SymbolId]) -> bool {
        let first = self.list(self.first_tokens.get(symbol));
        tokens.iter().any(|token| first.has(token.0 as usize))
    }

    /// The DFA's first state. The dead state needs no index in `dfa_states`, so that cell holds it.
    #[inline(always)]
    pub(crate) fn dfa_start(&self) -> DfaStateId {
        DfaStateId(self.dfa.get(1))
    }

    /// The targets of `state`. Any column fits, so reading one needs no bounds check.
    #[inline(always)]
    pub(crate) fn dfa_row(&self, state: DfaStateId) -> Table<'t, u8, u32> {
        self.dfa.window(state.0 as usize + DFA_HEADER, 256)
    }

    #[inline(always)]
    pub fn dfa_step(&self, state: DfaStateId, byte: u8) -> DfaStateId {
        DfaStateId(self.dfa_row(state).get(self.byte_columns.get(byte)))
    }

    /// The state after the byte of `text` at `at`. A letter is read at its first byte.
    #[inline(always)]
    pub(crate) fn dfa_step_in(
        &self,
        state: DfaStateId,
        text: Content<'_>,
        at: usize,
    ) -> DfaStateId {
        match text.as_bytes().get(at) {
            None => DEAD,
            Some(&byte) if byte.is_ascii() || self.letters.len() == 0 => self.dfa_step(state, byte),
            Some(_) => self.dfa_step_on_letter(state, text.as_str(), at),
        }
    }

    #[inline(never)]
    fn dfa_step_on_letter(&self, state: DfaStateId, text: &str, at: usize) -> DfaStateId {
        let Some(character) = text.get(at..).and_then(|rest| rest.chars().next()) else {
            return state;
        };
        let later = self.letters.partition_point(|run| run.first <= character.into());
        DfaStateId(self.dfa_row(state).get(self.letters.get(later - 1).column))
    }

    /// The class of the tokens that end in `state`, or [`SKIP_OUTCOME`].
    #[inline(always)]
    pub fn dfa_outcome(&self, state: DfaStateId) -> u32 {
        self.dfa.get(state.0 as usize)
    }

    #[inline]
    pub(crate) fn dfa_state(&self, state: DfaStateId) -> DfaState {
        self.dfa_states.get(self.dfa.get(state.0 as usize + 1) as usize)
    }
}

/// A hash that is the same for names with the same [`loose_name`].
#[inline]
pub fn loose_hash(name: &str) -> u32 {
    loose_name(name).fold(0, |hash: u32, byte| hash.wrapping_mul(33) ^ u32::from(byte))
}

/// The bytes of a name, with what ABNF ignores left out: case, and `_` for `-`.
#[inline]
pub fn loose_name(name: &str) -> impl Iterator<Item = u8> {
    name.bytes().map(|byte| if byte == b'_' { b'-' } else { byte.to_ascii_lowercase() })
}
