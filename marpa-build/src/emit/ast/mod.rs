//! `#![ast]`: a type for each open type of `Actions`, and the actions that build them in an arena.
//!
//! ```text
//! expr = NUMBER                           pub enum Expr<'i> {
//!      | f:NAME "(" expr* ")" => call;        Number { number: &'i str },
//!                                             Call { f: &'i str, expr: &'i [Expr<'i>] },
//!                                         }
//! ```
//!
//! 1. `implied` gives an action to each alternative that has none but must be a node, as `NUMBER`.
//! 2. `nodes` names the variants, and with `field_names` their fields.
//! 3. `module` writes the types, and `builder` an ordinary implementation of `Actions` for them.

mod builder;
mod field_names;
mod implied;
mod module;
mod nodes;

pub use implied::ImpliedActions;
pub use nodes::nodes;

use self::nodes::Node;
use super::typed::TypedEmitter;

/// A [`TypedEmitter`] together with the types of the tree.
pub(super) struct AstEmitter<'a> {
    typed: &'a TypedEmitter<'a>,
    nodes: &'a [Node],
}

impl<'a> AstEmitter<'a> {
    pub fn new(typed: &'a TypedEmitter<'a>, nodes: &'a [Node]) -> Self {
        Self { typed, nodes }
    }
}

/// How a value holds the nodes in it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Holding {
    /// As `&'i T`, in a field or an option.
    ByReference,
    /// As `T`, in the items of a list, which are in the arena already.
    InPlace,
}
