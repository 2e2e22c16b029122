//! The grammar as plain productions, each a sequence of symbols.
//!
//! Groups, optional terms, repetitions and precedence levels become symbols of their own, which are
//! named after their text. `s = "a" ("b" | "c")?;` becomes:
//!
//! ```text
//! s'           → s
//! s            → "a" ("b" | "c")?
//! ("b" | "c")? →
//! ("b" | "c")? → ("b" | "c")
//! ("b" | "c")  → "b"
//! ("b" | "c")  → "c"
//! ```
//!
//! Each production also records how its value is built. `rules` walks the resolved grammar, and
//! leaves precedence levels to `operands` and `precedence`, and repetitions to `repeat`.

mod builder;
mod rules;

mod gaps;
mod operands;
mod precedence;
mod repeat;
mod terminals;

use marpa_runtime::__private::{Facts, SkipSetId, Standing, SymbolId};

pub use gaps::{Gap, Gaps, Inference};
pub use rules::lower;

pub use terminals::Terminal;

use crate::resolve::{Action, GuardId, RuleId};
use crate::source::Place;
use crate::util::{Id, IdVec, id};

id! {
    /// A production: a plain rule, before the CHAF rewrite.
    ProductionId
}

pub struct Bnf {
    /// All the symbols: the terminals, then the end of input, then the nonterminals.
    pub symbols: IdVec<SymbolId, Symbol>,
    /// Further facts about the terminals, under the same numbers as in `symbols`.
    pub terminals: IdVec<SymbolId, Terminal>,
    /// The start productions come first. Those of one symbol are in order of preference, which
    /// decides how the symbol matches nothing.
    pub productions: IdVec<ProductionId, Production>,
    /// For each entry point `s`, its start production `s' → s`.
    pub starts: Vec<ProductionId>,
    pub gaps: Gaps,
}

impl Bnf {
    pub fn end_of_input(&self) -> SymbolId {
        SymbolId::new(self.terminals.len())
    }

    /// The number of terminals, plus one for the end of input.
    pub fn token_count(&self) -> usize {
        self.terminals.len() + 1
    }

    pub fn is_token(&self, symbol: SymbolId) -> bool {
        symbol <= self.end_of_input()
    }

    /// The rule of the resolved grammar that a production was made from.
    pub fn rule_of(&self, production: &Production) -> RuleId {
        self.symbols[production.lhs].rule
    }
}

#[derive(Clone)]
pub struct Symbol {
    /// The name in `marpa show`, and in errors for a token.
    pub name: String,
    /// The rule of the resolved grammar that this symbol stands for. For a group or a repetition,
    /// it is the first rule that uses it. For a token it has no meaning.
    pub rule: RuleId,
    /// Whether the symbol stands for that rule itself, and so appears as a node in trees.
    pub is_shown: bool,
    /// Whether the symbol leaves a value on a stack of values. A token's text does not count, since
    /// it is read from the parser's own stack.
    pub has_value: bool,
    /// Whether it is a `#[text]` rule or lies below one.
    pub is_opaque: bool,
    /// What is skipped between two of its tokens.
    pub skips: SkipSetId,
}

#[derive(Clone)]
pub struct Production {
    pub lhs: SymbolId,
    /// The right-hand side.
    pub parts: Vec<Part>,
    pub build: Build,
    /// The values that `build` takes, in order.
    pub arguments: Vec<Argument>,
    pub role: Role,
    /// What the gap must be like where it stands. Only a production without parts asks anything.
    pub condition: Facts,
    pub guard: Option<GuardId>,
    pub rank: i32,
    /// The natural logarithm of the alternative's `#[weight]`, or 0 without one.
    pub log_weight: f64,
    /// The alternative or the repetition as written.
    pub text: String,
    pub docs: Vec<String>,
    pub place: Place,
}

/// Why a production exists. The runtime needs it to order readings and to flatten trees.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// It is the alternative at this index of its rule or group.
    Alternative(u32),
    /// It leads from a precedence level to a tighter one.
    LevelChange,
    /// Its first part is the list so far, of the same repetition.
    ContinuesList,
    Other,
}

/// One symbol on the right-hand side of a production.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Part {
    pub symbol: SymbolId,
    pub emptiness: Emptiness,
}

/// Whether a part may, must not or must match nothing. Optional terms and repetitions restrict
/// their parts, so that they add no ambiguity.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Emptiness {
    Any,
    NotEmpty,
    Empty,
}

/// How a production makes its value. The values of parts that are no argument are dropped.
#[derive(Clone, Debug)]
pub enum Build {
    /// The production has no value.
    Nothing,
    /// The value is what the user's action returns.
    Action(Action),
    /// The value is the one argument, or a tuple of several.
    Pass,
    /// The value is the text that was matched, or `()` with an outside lexer.
    Text,
    /// The value is `Some` of the argument, or `None` if there is none.
    Option,
    /// The value is a new `Vec` that holds the argument, if there is one.
    NewList,
    /// The value is the first argument, a `Vec`, with the second pushed onto it.
    Push,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Argument {
    /// The index of the part, or `None` for `@span`.
    pub part: Option<usize>,
    pub label: Option<String>,
}

impl Argument {
    fn of_part(part: usize) -> Self {
        Self { part: Some(part), label: None }
    }
}

impl Production {
    pub fn symbols(&self) -> impl Iterator<Item = SymbolId> {
        self.parts.iter().map(|part| part.symbol)
    }

    /// Where its readings stand among those of its left-hand side. Every machine chooses by this.
    pub fn standing(&self) -> Standing {
        Standing::new(self.rank, if let Role::Alternative(index) = self.role { index } else { 0 })
    }

    fn new(lhs: SymbolId, text: String, place: Place) -> Self {
        Self {
            lhs,
            parts: Vec::new(),
            build: Build::Nothing,
            arguments: Vec::new(),
            role: Role::Other,
            condition: Facts::NONE,
            guard: None,
            rank: 0,
            log_weight: 0.0,
            text,
            docs: Vec::new(),
            place,
        }
    }
}
