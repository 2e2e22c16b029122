//! The types of values. An alternative without an action makes two types one, and each type that
//! stays open is the user's to choose.

mod infer;
mod names;
mod unify;

use std::collections::HashMap;

use marpa_runtime::__private::SymbolId;

pub use infer::infer;
pub use names::{camel_case, identifier};
pub use unify::{Constructor, Type, TypeId};

use super::bnf::ProductionId;
use crate::checked::RuleId;
use crate::diagnostic::Place;
use crate::ids::IdVec;

pub struct Types {
    /// `None` for a nonterminal without a value.
    pub of_symbol: IdVec<SymbolId, Option<Type>>,
    /// The associated types, in the order of their rules.
    pub open: Vec<OpenType>,
    pub methods: Vec<Method>,
    /// For each production with an action, the index of its method.
    pub method_of: HashMap<ProductionId, usize>,
}

pub struct OpenType {
    pub id: TypeId,
    pub name: String,
    /// The first rule that has it.
    pub rule: RuleId,
}

/// A method of `Actions`.
pub struct Method {
    pub name: String,
    pub parameters: Vec<(String, Type)>,
    pub result: Type,
    pub can_fail: bool,
    /// The alternatives that run it, one production for each.
    pub productions: Vec<ProductionId>,
    pub place: Place,
}

impl Types {
    pub fn can_fail(&self) -> bool {
        self.methods.iter().any(|method| method.can_fail)
    }
}
