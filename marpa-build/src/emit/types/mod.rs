//! Inferring the type of every value, since a grammar states none.
//!
//! Each rule starts with an *open* type, which is a type variable. An alternative without an action
//! passes its value on, so its type is unified with the rule's. An action says nothing about its
//! result. Each type that is still open at the end becomes an associated type of `Actions`, for the
//! user to choose:
//!
//! ```text
//! expr = expr "+" term => add | term;      expr and term have the same type
//! term = NUMBER => number;                 nothing fixes it: it becomes `type Expr`
//! list = expr* % ",";                      list has the type Vec<Self::Expr>
//! ```
//!
//! This is first-order unification (Robinson, 1965), without polymorphism. `infer` unifies along
//! the productions, `methods` across the uses of one action, and `explain` words the errors.

mod explain;
mod infer;
mod methods;
mod names;
mod unify;

use std::collections::{HashMap, HashSet};

use marpa_runtime::__private::SymbolId;

pub use methods::{Method, MethodId};
pub use names::{Namespace, camel_case, identifier, is_name};
pub use unify::{Constructor, Type, TypeId};

use crate::lower::bnf::{Bnf, ProductionId};
use crate::resolve::{Grammar, RuleId};
use crate::source::Diagnostic;
use crate::util::{Id, IdVec};
use infer::Inference;
use methods::Signatures;

pub struct Types {
    /// The type of each symbol, or `None` for a nonterminal without a value.
    pub of_symbol: IdVec<SymbolId, Option<Type>>,
    /// The associated types, in the order of their rules.
    pub open: Vec<OpenType>,
    pub methods: IdVec<MethodId, Method>,
    /// For each production with an action, its method.
    pub method_of: HashMap<ProductionId, MethodId>,
}

/// A type that inference left open, which becomes an associated type of `Actions`.
pub struct OpenType {
    pub id: TypeId,
    pub name: String,
    /// The first rule that has this type, and that it is named after.
    pub rule: RuleId,
}

impl Types {
    /// Follows the symbols to their numbers in `bnf`, which has gained copies of some tokens since
    /// the types were inferred.
    pub fn with_copies_of_tokens(self, grammar: &Grammar, bnf: &Bnf) -> Self {
        let of_terminals =
            bnf.terminals.values().map(|it| &self.of_symbol[SymbolId::new(it.token.index())]);
        let others = self.of_symbol.values().skip(grammar.tokens.len());
        Self { of_symbol: of_terminals.chain(others).cloned().collect(), ..self }
    }

    /// Whether any action can fail, so that `Actions` needs an `Error` type.
    pub fn can_fail(&self) -> bool {
        self.methods.values().any(|method| method.can_fail)
    }
}

/// Infers the types of all symbols and methods, or returns the mistakes in source order.
pub fn infer(grammar: &Grammar, bnf: &Bnf) -> Result<Types, Vec<Diagnostic>> {
    let mut mistakes = Vec::new();
    let mut inference = Inference::new(grammar, bnf);
    inference.add_productions(&mut mistakes);
    let signatures = Signatures::new(&mut inference, &mut mistakes);
    let open = open_types(&inference, signatures.can_fail(), &mut mistakes);
    for guard in grammar.guards.values().filter(|guard| !names::is_name(&guard.text)) {
        let message = format!("a Rust method cannot be called `{}`", guard.text);
        mistakes.push(Diagnostic::error(guard.place, message));
    }
    if !mistakes.is_empty() {
        mistakes.sort_by_key(|mistake| mistake.place);
        return Err(mistakes);
    }
    Ok(Types {
        of_symbol: inference.symbol_types().map_err(|mistake| vec![mistake])?,
        open,
        methods: signatures.methods(&inference).map_err(|mistake| vec![mistake])?,
        method_of: signatures.method_of,
    })
}

/// Names each type that stays open after the first rule that has it.
fn open_types(
    inference: &Inference<'_>,
    can_fail: bool,
    mistakes: &mut Vec<Diagnostic>,
) -> Vec<OpenType> {
    let mut names = Namespace::new("the type of");
    let mut seen = HashSet::new();
    let mut open = Vec::new();
    for (&rule, &id) in &inference.of_rule {
        let Ok(Type::Open(id)) = inference.unifier.resolve(id) else { continue };
        if !seen.insert(id) {
            continue;
        }
        let definition = &inference.grammar.rules[rule];
        match names.claim(definition, inference.type_name(rule)) {
            Ok(name) if can_fail && name == "Error" => {
                mistakes
                    .push(names.refusal(definition, "would be `Error`, which `=>?` actions need"));
            }
            Ok(name) => open.push(OpenType { id, name, rule }),
            Err(mistake) => mistakes.push(mistake),
        }
    }
    open
}
