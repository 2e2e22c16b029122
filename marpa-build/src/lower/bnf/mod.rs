//! Plain rules: groups, options, repetitions and precedence levels are symbols of their own.

mod builder;
mod rules;

mod precedence;
mod repeat;
mod terminals;

use marpa_runtime::__private::SymbolId;

pub use rules::lower;

pub use terminals::Terminal;

use crate::resolve::{Action, RuleId};
use crate::source::Place;
use crate::util::{Id, IdVec, id};

id! {
    /// A rule before CHAF.
    ProductionId
}

pub struct Bnf {
    /// The terminals, then the end of input, then the nonterminals.
    pub symbols: IdVec<SymbolId, Symbol>,
    pub terminals: IdVec<SymbolId, Terminal>,
    /// Those of one symbol are in the order of preference for matching nothing.
    pub productions: IdVec<ProductionId, Production>,
    /// The start rule of each entry point.
    pub starts: Vec<ProductionId>,
}

impl Bnf {
    pub fn end_of_input(&self) -> SymbolId {
        SymbolId::new(self.terminals.len())
    }

    /// The end of input counts as one.
    pub fn token_count(&self) -> usize {
        self.terminals.len() + 1
    }

    pub fn is_token(&self, symbol: SymbolId) -> bool {
        symbol <= self.end_of_input()
    }

    /// The written rule that a production is part of.
    pub fn rule_of(&self, production: &Production) -> RuleId {
        self.symbols[production.lhs].rule
    }
}

#[derive(Clone)]
pub struct Symbol {
    /// The name in `marpa show`, and in errors for a token.
    pub name: String,
    /// The written rule that it stands for, or the first that it is part of.
    pub rule: RuleId,
    /// Whether it stands for that rule itself, and so is a node of a tree.
    pub is_shown: bool,
    /// Whether it leaves a value on a stack. A token's text is not one: the parse stack has that.
    pub has_value: bool,
    /// Whether it is a `#[text]` rule or lies below one.
    pub is_opaque: bool,
}

#[derive(Clone)]
pub struct Production {
    pub lhs: SymbolId,
    pub parts: Vec<Part>,
    pub build: Build,
    /// What `build` takes.
    pub arguments: Vec<Argument>,
    pub role: Role,
    pub rank: i32,
    pub log_weight: f64,
    /// The alternative or the repetition as written.
    pub text: String,
    pub docs: Vec<String>,
    pub place: Place,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// The alternative at this index of its rule or group.
    Alternative(u32),
    /// It leads from a precedence level to a tighter one.
    LevelChange,
    /// Its first part is the earlier turns of the same repetition.
    ContinuesList,
    Other,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Part {
    pub symbol: SymbolId,
    pub emptiness: Emptiness,
}

/// Repetitions need to say which of their turns may be empty.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Emptiness {
    Any,
    NotEmpty,
    Empty,
}

/// How a production makes its value. The values of parts that are no argument are dropped.
#[derive(Clone, Debug)]
pub enum Build {
    /// It has no value.
    Nothing,
    Action(Action),
    /// Its one argument, or a tuple of several.
    Pass,
    /// The text that it matched, or `()` with an outside lexer.
    Text,
    /// `Some` of its argument, or `None` without one.
    Option,
    /// A `Vec` of its argument, if any.
    NewList,
    /// Its first argument with the second pushed on.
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

    fn new(lhs: SymbolId, text: String, place: Place) -> Self {
        Self {
            lhs,
            parts: Vec::new(),
            build: Build::Nothing,
            arguments: Vec::new(),
            role: Role::Other,
            rank: 0,
            log_weight: 0.0,
            text,
            docs: Vec::new(),
            place,
        }
    }
}
