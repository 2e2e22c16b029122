//! Error messages about types, which speak of rules and alternatives instead of type variables.

use super::infer::Inference;
use super::unify::{Constructor, Type, TypeId, Unwritable};
use crate::limits::{TYPE_DEPTH, TYPE_PARTS};
use crate::lower::bnf::{Production, ProductionId};
use crate::resolve::{Rule, RuleId};
use crate::source::Diagnostic;

const ADVICE: &str =
    "add an action (`=> name`), or mark the rule `#[text]` to get the text that it matched";

impl Inference<'_> {
    /// The error for a production whose type, `value`, does not unify with that of its left-hand
    /// side.
    pub fn disagreement(&self, production: &Production, value: TypeId) -> Diagnostic {
        let lhs = self.of_symbol[production.lhs];
        let rule = self.grammar.rule_text(self.bnf.rule_of(production));
        let ours = self.gives(production, value);
        let Some((other, theirs)) = self.deciding_alternative(lhs) else {
            let message = format!("{ours}, but `{rule}` is used as `{}`", self.describe(lhs));
            return Diagnostic::error(production.place, message).help(ADVICE);
        };
        let other = &self.bnf.productions[other];
        let theirs = self.gives(other, theirs);
        let message = format!("the alternatives of `{rule}` disagree: {theirs}, but {ours}");
        Diagnostic::error(production.place, message)
            .related(other.place, "the other alternative")
            .help(ADVICE)
    }

    /// The alternative that fixed the type `id`, and the type that it gave. If `id` has none of its
    /// own, it is the first among the types that were unified with `id`.
    fn deciding_alternative(&self, id: TypeId) -> Option<(ProductionId, TypeId)> {
        let root = self.unifier.root(id);
        let elsewhere =
            self.deciding_alternatives.keys().filter(|&&other| self.unifier.root(other) == root);
        self.deciding_alternatives
            .get(&id)
            .copied()
            .or_else(|| elsewhere.map(|it| self.deciding_alternatives[it]).min())
    }

    fn gives(&self, production: &Production, value: TypeId) -> String {
        match production.text.as_str() {
            "" => format!("the empty alternative gives `{}`", self.describe(value)),
            text => format!("`{text}` gives `{}`", self.describe(value)),
        }
    }

    /// The error for a type that Rust cannot express. It points at `rule`, unless another rule is
    /// the cause.
    pub fn unwritable(&self, reason: Unwritable, rule: RuleId) -> Diagnostic {
        let mistake = match reason {
            Unwritable::ContainsItself(inner) => {
                let culprit = self.owner(inner).or_else(|| self.first_inside_itself());
                let Rule { name, place, .. } = &self.grammar.rules[culprit.unwrap_or(rule)];
                Diagnostic::error(*place, format!("the type of `{name}` would contain itself"))
            }
            Unwritable::TooLarge => {
                let Rule { name, place, .. } = &self.grammar.rules[rule];
                let limit = format!("{TYPE_DEPTH} levels or {TYPE_PARTS} parts");
                Diagnostic::limit(
                    *place,
                    format!("the type of `{name}` passes the limit of {limit}"),
                )
            }
        };
        mistake.help(ADVICE)
    }

    /// The first rule that has the type `root`.
    fn owner(&self, root: TypeId) -> Option<RuleId> {
        self.first_rule(|id| self.unifier.root(id) == root)
    }

    /// The first rule whose type contains itself.
    fn first_inside_itself(&self) -> Option<RuleId> {
        self.first_rule(|id| {
            self.unifier.resolve(id) == Err(Unwritable::ContainsItself(self.unifier.root(id)))
        })
    }

    fn first_rule(&self, has: impl Fn(TypeId) -> bool) -> Option<RuleId> {
        self.of_rule.iter().find_map(|(&rule, &id)| has(id).then_some(rule))
    }

    /// Spells a signature as `fn(A, B) -> C`. The last of `types` is the result.
    pub fn describe_call(&self, types: &[TypeId]) -> String {
        let mut parameters: Vec<_> = types.iter().map(|&id| self.describe(id)).collect();
        let result = parameters.pop().unwrap_or_default();
        format!("fn({}) -> {result}", parameters.join(", "))
    }

    fn describe(&self, id: TypeId) -> String {
        self.unifier
            .resolve(id)
            .map_or("a type without end".to_owned(), |it| self.describe_type(&it))
    }

    fn describe_type(&self, described: &Type) -> String {
        let (constructor, arguments) = match described {
            Type::Known(constructor, arguments) => (constructor, arguments),
            Type::Open(open) => {
                return self
                    .owner(*open)
                    .and_then(|rule| self.type_name(rule))
                    .unwrap_or("_".to_owned());
            }
        };
        let inner =
            arguments.iter().map(|it| self.describe_type(it)).collect::<Vec<String>>().join(", ");
        match constructor {
            Constructor::Text if self.grammar.reads_bytes => "&[u8]".to_owned(),
            Constructor::Text => "&str".to_owned(),
            Constructor::Span => "Span".to_owned(),
            Constructor::Payload(spelling) => spelling.clone(),
            Constructor::Option => format!("Option<{inner}>"),
            Constructor::List => format!("Vec<{inner}>"),
            Constructor::Tuple => format!("({inner})"),
        }
    }
}
