//! Names the symbols, rules and spans of a parse.

use marpa_build::internal::Compiled;
use marpa_runtime::__private::{Content, DottedId, Rule, RuleId, SymbolId, Tables, excerpt};
use marpa_runtime::Span;

use crate::terminal::replace_unescaped_controls;

#[derive(Clone, Copy)]
pub struct Names<'a> {
    pub compiled: &'a Compiled,
    pub tables: &'a Tables<'a>,
    pub text: Content<'a>,
}

impl Names<'_> {
    pub fn symbol(&self, symbol: SymbolId) -> &str {
        self.compiled.symbol_name(symbol)
    }

    /// Quotes the text of `span`, without its middle if it is long.
    pub fn excerpt(&self, span: Span) -> String {
        replace_unescaped_controls(&excerpt(self.text.part(span)))
    }

    /// Shows a token as `NUMBER "2"`, or a literal as just `"+"`.
    pub fn token(&self, token: SymbolId, span: Span) -> String {
        let (name, text) = (self.symbol(token), self.excerpt(span));
        if name == text { text } else { format!("{name} {text}") }
    }

    /// Shows `rule` with its dot at the end.
    pub fn finished_rule(&self, rule: RuleId) -> String {
        let Rule { lhs, first_dotted, length, .. } = self.tables.rules.get(rule);
        match length.checked_sub(1) {
            Some(last) => self.compiled.dotted_rule(DottedId(first_dotted.0 + last)),
            None => format!("{} → ·", self.symbol(lhs)),
        }
    }
}
