//! The index types and the rows of the tables.

use alloc::vec::Vec;

use super::gaps::{Facts, SkipSetId};
use super::lr::LrStateId;
use super::positions::{BuiltRow, PositionId};
use super::record::{List, Record, ids, records};
use super::standing::Standing;

ids! {
    /// A token or a nonterminal. The tokens come first, and the last of them is the end of input.
    SymbolId(u32);
    /// A rule after CHAF.
    RuleId(u32);
    /// A rule with a dot after one of its symbols. A rule's dots have consecutive ids.
    DottedId(u32);
    /// A kernel state of the QDFA.
    StateId(u32);
    /// Where a state's row starts in the sparse table of QDFA transitions.
    RowId(u32);
    /// A set of tokens that match the same text. A token alone has the class of its own number.
    ClassId(u32);
    /// Where the row of a state starts among the lookaheads.
    LookaheadRow(u32);
    /// A state of the lexer's DFA, as the offset of its row.
    DfaStateId(u32);
    /// A state of the DFA, or one of the short cuts that most tokens take.
    FirstStep(u32);
    /// A token, under its own number, or a skip.
    PatternId(u32);
    /// An entry point.
    EntryId(u32);
    /// A rule as the user wrote it, which may stand behind several symbols.
    WrittenRuleId(u32);
}

records! {
    /// A range of [`Tables::names`](super::Tables).
    Name {
        start: u32,
        end: u32,
    }

    /// A rule as the user wrote it, for finding it by its name.
    NamedRule {
        name: Name,
        /// The [`loose_hash`](super::loose_hash) of the name.
        hash: u32,
        written: WrittenRuleId,
        /// Whether it is ABNF, where names ignore case.
        is_abnf: bool,
        /// Whether it is ABNF from outside the top file.
        is_borrowed: bool,
        /// Whether it only stands for a rule that no file supplies.
        is_missing: bool,
    }

    Symbol {
        /// For a symbol that trees do not show, the name of a rule that uses it.
        name: Name,
        /// The rule, as the user wrote it, that it belongs to.
        written: WrittenRuleId,
        /// Whether it is a node of a tree, unlike a group, a repetition or a CHAF piece.
        is_shown: bool,
        /// Whether it is part of a `#[text]` rule, where `parse` accepts any reading.
        is_opaque: bool,
        /// Whether it lies below a `#[text]` rule, and so has no value.
        is_muted: bool,
        /// Whether its written rule can contain itself over one span, or it can lie on the way.
        is_cyclic: bool,
        /// Whether its written rule has precedence levels.
        has_levels: bool,
        /// The nodes that stand in a tree where the symbol matches nothing.
        empty_nodes: List<SymbolId>,
    }

    Rule {
        lhs: SymbolId,
        /// The dot after the first symbol that is not empty.
        first_dotted: DottedId,
        /// How many symbols are not empty.
        length: u32,
        /// The right-hand side, empty symbols included.
        parts: List<Part>,
        /// Whether it only leads from one precedence level to another.
        is_level_change: bool,
        /// Whether it has one symbol, and leaves every value as it was.
        is_idle_unit: bool,
        /// Whether its first part is the earlier turns of the same repetition.
        continues_list: bool,
        /// Whether its last part is the next piece of the same production.
        has_rest: bool,
        /// That of its alternative. A level change stands for several, so its own means nothing.
        standing: Standing,
        /// One more than the number of its guard, or 0. Only its first piece has it.
        guard: u32,
        /// The weights of its empty parts are multiplied in.
        log_weight: f64,
        /// The alternative as written.
        text: Name,
    }

    /// One symbol on the right-hand side of a rule, and whether it matches nothing there.
    Part {
        symbol: SymbolId,
        is_empty: bool,
    }

    /// A rule with a dot after one of its symbols.
    Dotted {
        rule: RuleId,
        /// The symbol before the dot.
        symbol: SymbolId,
        /// The rule's left-hand side if the dot is at the end. Otherwise it is a token, which no
        /// rule completes.
        completes: SymbolId,
        is_first: bool,
        /// A number that it shares with the dotted rules that await the same symbols.
        remainder: u32,
    }

    /// What the recognizer's inner loop needs to know of a kernel state.
    State {
        row: RowId,
        /// The rows of the predictions that the kernel implies. Those that differ in their rules
        /// often begin with the same tokens, so the two parts are shared apart.
        predicted_tokens: RowId,
        predicted_rules: RowId,
        /// The left-hand sides of its finished rules.
        completes: List<SymbolId>,
        /// Whether it is one finished rule that takes part in a right recursion.
        is_leo: bool,
    }

    /// The facts about a kernel state that the inner loop does not need.
    StateDetail {
        /// The symbol before every dot. Meaningless in a start state.
        symbol: SymbolId,
        dotted: List<DottedId>,
        /// The tokens that it or its predictions can take; the end of input if it accepts.
        tokens: List<SymbolId>,
    }

    /// A cell of the sparse table of QDFA transitions. It is valid only if a lookup was for
    /// `symbol`.
    Transition {
        symbol: SymbolId,
        target: StateId,
    }

    /// An entry point, and the states in which each machine starts it.
    Entry {
        symbol: SymbolId,
        start: StateId,
        lr_start: LrStateId,
        /// The start rule whose only part is empty, if the input may be.
        empty_rule: RuleId,
        /// For the automaton, the start rule has a mark before and after the entry point's symbol.
        /// Both await the end of input.
        start_mark: PositionId,
        end_mark: PositionId,
        /// The built row of the automaton's first state.
        built_row: BuiltRow,
        /// What the last gap holds, and what it must be like.
        last_skips: SkipSetId,
        last_facts: Facts,
        /// Those facts, in the words that follow "end of input".
        last_conditions: Name,
        /// The entries that differ from this one only in `last_facts`.
        other_endings: List<EntryId>,
        /// Whether only a prefix can end so. The stack does not know such an entry.
        is_for_prefix: bool,
        /// Whether it can begin with a literal that begins with the byte-order mark.
        takes_mark: bool,
    }

    /// What a rule adds to a syntax tree. Most reductions have one of a few simple forms, for which
    /// the tree's builder need not read the rule's parts.
    TreeShape {
        form: TreeForm,
        /// Its first symbol.
        symbol: SymbolId,
        /// Its left-hand side if that gets a node, and otherwise a token.
        shown: SymbolId,
    }

    /// What the exact scan needs to know of a state of the lexer's DFA.
    DfaState {
        accepts: List<Accept>,
        /// A bit for each pattern that this state or a later one accepts.
        reach: List<u32>,
        /// Its outcome for a guess that started in a mode, whatever the conditions of its tokens.
        outcome_in_mode: u32,
    }

    /// The characters from `first` up to the next run, which the DFA takes as one letter.
    LetterRun {
        first: u32,
        column: u8,
    }

    /// The two bytes that can end a run, such as `"` and `\` inside a string.
    RunEnds {
        one: u8,
        other: u8,
    }

    /// A pattern that matches in a state of the DFA.
    Accept {
        pattern: PatternId,
        /// For a keyword, the `#[keywords]` token that must not match further. Else `pattern`.
        word: PatternId,
        /// Whether the text is one of this token's keywords, and so no match.
        is_reserved: bool,
        /// One more than the index of its `#[extend]` function, or 0.
        extension: u32,
    }
}

/// The right-hand side of a rule, as far as a syntax tree cares.
#[derive(Clone, Copy, Debug)]
pub enum TreeForm {
    OneRule,
    OneToken,
    TwoRules,
    /// Any other, and any with a weight or an empty part.
    Other,
}

impl Record for TreeForm {
    const SIZE: usize = u32::SIZE;

    #[inline(always)]
    fn read(bytes: &[u8]) -> Self {
        [Self::OneRule, Self::OneToken, Self::TwoRules, Self::Other][u32::read(bytes) as usize % 4]
    }

    fn write(self, out: &mut Vec<u8>) {
        (self as u32).write(out);
    }
}

impl FirstStep {
    /// The byte is white space: a skip that nothing else competes with.
    pub const BLANK: u32 = u32::MAX;
    /// The byte is a whole token, and the lower bits are its class.
    pub const SETTLED: u32 = 1 << 31;
    /// The lower bits are a state that loops on nearly every byte, as inside a string.
    pub const OPENS_RUN: u32 = 1 << 30;
}
