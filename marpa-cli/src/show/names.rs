//! Words for the symbols, rules and spans of a parse.

use marpa_build::internal::Compiled;
use marpa_runtime::__private::{DottedId, Rule, RuleId, SymbolId, Tables, excerpt};
use marpa_runtime::Span;

use crate::terminal::harmless;

#[derive(Clone, Copy)]
pub struct Names<'a> {
    pub compiled: &'a Compiled,
    pub tables: &'a Tables<'a>,
    pub text: &'a str,
}

impl Names<'_> {
    pub fn symbol(&self, symbol: SymbolId) -> &str {
        self.compiled.symbol_name(symbol)
    }

    /// The text of `span` in quotes, without its middle if it is long.
    pub fn excerpt(&self, span: Span) -> String {
        harmless(&excerpt(self.text.get(span.start..span.end).unwrap_or("")))
    }

    /// `NUMBER "2"`, or only `"+"` for a literal.
    pub fn token(&self, token: SymbolId, span: Span) -> String {
        let (name, text): (&str, String) = (self.symbol(token), self.excerpt(span));
        if name == text { text } else { format!("{name} {text}") }
    }

    /// `rule` with its dot at the end.
    pub fn finished_rule(&self, rule: RuleId) -> String {
        let Rule { lhs, first_dotted, length, .. } = self.tables.rules.get(rule);
        match length.checked_sub(1) {
            Some(last) => self.compiled.dotted_rule(DottedId(first_dotted.0 + last)),
            None => format!("{} → ·", self.symbol(lhs)),
        }
    }
}
