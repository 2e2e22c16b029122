//! Plain data for the `marpa` command to draw: a grammar's outline, and the states of its QDFA.

use marpa_runtime::__private::SymbolId;

use crate::util::id;

id! {
    /// A [`Definition`]. The rules come first, in the order of their own indices.
    DefinitionId
}

/// A rule or a named token.
#[derive(Debug)]
pub struct Definition {
    /// The name, with the arguments if it is a use of a rule with parameters.
    pub name: String,
    /// The lines of its doc comment, and of those of its alternatives.
    pub docs: Vec<String>,
    /// Whether it is an entry point. ABNF does not single any out.
    pub is_entry: bool,
    /// The right-hand side.
    pub body: Body,
}

/// The right-hand side of a definition.
#[derive(Debug)]
pub enum Body {
    /// A rule.
    Rule(Shape),
    /// A token, with its literal or pattern as written, unless Rust defines it.
    Token(Option<String>),
}

/// A part of a rule. Its nesting is bounded.
#[derive(Debug)]
pub enum Shape {
    /// A literal, or a pattern written in place.
    Text(String),
    /// A rule or a named token.
    Use(DefinitionId),
    /// These shapes, one after the other.
    Sequence(Vec<Shape>),
    /// Any one of these shapes.
    Choice(Vec<Shape>),
    /// This shape, or nothing.
    Optional(Box<Shape>),
    /// One or more of the first, with the second between them.
    Loop(Box<[Shape; 2]>),
    /// A shape with a remark, such as a count or a precedence level.
    Noted(Box<Shape>, String),
}

/// One state of the QDFA.
#[derive(Debug)]
pub struct QdfaState {
    /// The state's number, such as 5 for `S5`. States of predictions are numbered after the
    /// kernels.
    pub number: usize,
    /// Whether it holds predictions, and so is no kernel.
    pub is_predicted: bool,
    /// Its dotted rules, as `e → e · op e`.
    pub rules: Vec<String>,
    /// The number of the state with a kernel's predictions.
    pub predicts: Option<usize>,
    /// Each symbol, with the number of the state that it leads to.
    pub transitions: Vec<(SymbolId, usize)>,
}
