//! Adding symbols and productions to the plain grammar, within the limit on its size.

use marpa_runtime::__private::{SkipSetId, SymbolId};

use super::{Bnf, Build, Production, ProductionId, Symbol};
use crate::limits;
use crate::resolve::RuleId;
use crate::source::{Budget, Diagnostic, Place};

/// What happens to the value of a term.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum ValueUse {
    /// The value is passed on to the enclosing alternative.
    Kept,
    /// The value is discarded, but actions inside the term still run.
    Dropped,
    /// No value is built and no action runs, because the term lies below a `#[text]` rule or the
    /// grammar is compiled without values.
    Muted,
}

/// What lowering a term needs to know about its surroundings.
#[derive(Clone, Copy)]
pub(super) struct Context {
    /// The rule in whose body the term stands.
    pub rule: RuleId,
    pub skips: SkipSetId,
    pub value_use: ValueUse,
    pub place: Place,
    /// The product of the counts of the repetitions around the term.
    pub turns: u64,
}

pub(super) struct BnfBuilder {
    pub bnf: Bnf,
    /// Whether the grammar's actions are compiled. If not, every term is muted.
    pub has_values: bool,
    /// What is left of [`limits::RULE_SYMBOLS`].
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
        debug_assert!(
            !(matches!(production.build, Build::Action(_))
                && self.bnf.symbols[production.lhs].is_opaque),
            "no action runs in or below a `#[text]` rule"
        );
        // The 4 is for the production itself, which costs the later passes about as much as several
        // symbols do.
        self.size.spend(production.parts.len() + 4, production.place)?;
        Ok(self.bnf.productions.push(production))
    }

    /// Adds a helper symbol, such as that of a group, which is not a node in trees.
    pub(super) fn add_hidden(
        &mut self,
        name: String,
        Context { rule, skips, value_use, .. }: Context,
    ) -> SymbolId {
        let (has_value, is_opaque) =
            (value_use == ValueUse::Kept, self.has_values && value_use == ValueUse::Muted);
        self.bnf.symbols.push(Symbol { name, rule, is_shown: false, has_value, is_opaque, skips })
    }
}
