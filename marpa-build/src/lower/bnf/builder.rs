//! The plain grammar while it is being built.

use marpa_runtime::__private::SymbolId;

use super::{Bnf, Production, ProductionId, Symbol};
use crate::limits;
use crate::resolve::RuleId;
use crate::source::{Budget, Diagnostic, Place};

/// What becomes of the value of a term.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum ValueUse {
    Kept,
    /// Actions inside it still run.
    Dropped,
    /// It lies below a `#[text]` rule, or the grammar has no values: no action runs.
    Muted,
}

/// Where a term stands.
#[derive(Clone, Copy)]
pub(super) struct Context {
    pub rule: RuleId,
    pub value_use: ValueUse,
    pub place: Place,
    /// The product of the counts of the repetitions around it.
    pub turns: u64,
}

pub(super) struct BnfBuilder {
    pub bnf: Bnf,
    pub has_values: bool,
    pub size: Budget,
}

impl BnfBuilder {
    pub(super) fn new(bnf: Bnf, has_values: bool) -> Self {
        Self {
            bnf,
            has_values,
            size: Budget::new(
                limits::RULE_SYMBOLS,
                "symbols in its rules, with repetitions written out",
            ),
        }
    }

    pub(super) fn add(&mut self, production: Production) -> Result<ProductionId, Diagnostic> {
        // A rule costs the later passes about as much as several symbols do.
        self.size.spend(production.parts.len() + 4, production.place)?;
        Ok(self.bnf.productions.push(production))
    }

    pub(super) fn add_hidden(
        &mut self,
        name: String,
        Context { rule, value_use, .. }: Context,
    ) -> SymbolId {
        let (has_value, is_opaque) =
            (value_use == ValueUse::Kept, self.has_values && value_use == ValueUse::Muted);
        self.bnf.symbols.push(Symbol { name, rule, is_shown: false, has_value, is_opaque })
    }
}
