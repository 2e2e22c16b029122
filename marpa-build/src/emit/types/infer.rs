//! Inferring the type of each symbol from the productions that have no action.

use std::collections::{BTreeMap, HashMap, HashSet};

use marpa_runtime::__private::SymbolId;

use super::names::{camel_case, suffixes};
use super::unify::{Constructor, Type, TypeId, Unifier};
use crate::lower::bnf::{Argument, Bnf, Build, Production, ProductionId, Role};
use crate::resolve::{Grammar, Matcher, RuleId};
use crate::source::Diagnostic;
use crate::util::IdVec;
use crate::util::graph;

pub struct Inference<'a> {
    pub grammar: &'a Grammar,
    pub bnf: &'a Bnf,
    pub unifier: Unifier,
    pub of_symbol: IdVec<SymbolId, TypeId>,
    /// The type of each rule that has a value. All the precedence levels of a rule share it.
    pub of_rule: BTreeMap<RuleId, TypeId>,
    /// For the type of a rule or group: its first alternative without an action, and the type that
    /// this gives. Only messages use it.
    pub deciding_alternatives: HashMap<TypeId, (ProductionId, TypeId)>,
    /// The type of matched text: `&str`, or `()` with an outside lexer.
    text: TypeId,
    span: TypeId,
    /// The symbols that have a production with parts.
    with_parts: HashSet<SymbolId>,
    /// For a rule with parameters that has several instances, the suffix that tells each one's type
    /// and methods from the others'.
    suffixes: HashMap<RuleId, String>,
}

impl<'a> Inference<'a> {
    /// Starts with the types of the tokens known, and those of all nonterminals open.
    pub fn new(grammar: &'a Grammar, bnf: &'a Bnf) -> Self {
        let mut unifier = Unifier::default();
        let text =
            if grammar.outside_token.is_some() { Constructor::Tuple } else { Constructor::Text };
        let text = unifier.known(text, Vec::new());
        let span = unifier.known(Constructor::Span, Vec::new());
        let mut of_rule = BTreeMap::new();
        let of_symbol = bnf.symbols.iter().map(|(id, symbol)| match bnf.is_token(id) {
            _ if !symbol.has_value => text,
            true => match &grammar.tokens[bnf.terminals[id].token].matcher {
                Matcher::Outside { payload: Some(payload), .. } => {
                    unifier.known(Constructor::Payload(payload.to_string()), Vec::new())
                }
                _ => text,
            },
            false if symbol.is_shown => {
                *of_rule.entry(symbol.rule).or_insert_with(|| unifier.open())
            }
            false => unifier.open(),
        });
        let with_parts = bnf.productions.values().filter(|it| !it.parts.is_empty());
        Self {
            grammar,
            bnf,
            of_symbol: of_symbol.collect(),
            suffixes: suffixes(grammar, of_rule.keys().copied()),
            unifier,
            of_rule,
            deciding_alternatives: HashMap::new(),
            text,
            span,
            with_parts: with_parts.map(|it| it.lhs).collect(),
        }
    }

    /// Unifies the type of each production with that of its left-hand side. It reports only the
    /// first disagreement of each rule or group.
    pub fn add_productions(&mut self, mistakes: &mut Vec<Diagnostic>) {
        let mut disagreeing = HashSet::new();
        for id in children_first(self.bnf) {
            let lhs = self.of_symbol[self.bnf.productions[id].lhs];
            if let Err(mistake) = self.add_production(id) {
                mistakes.extend(disagreeing.insert(lhs).then_some(mistake));
            }
        }
    }

    fn add_production(&mut self, id: ProductionId) -> Result<(), Diagnostic> {
        let production = &self.bnf.productions[id];
        let lhs = self.of_symbol[production.lhs];
        let mut arguments = self.argument_types(production);
        let mut pairs = Vec::new();
        let value = match production.build {
            Build::Nothing | Build::Action(_) => return Ok(()),
            Build::Text => self.text,
            Build::Pass if arguments.len() == 1 => arguments[0],
            Build::Pass => self.unifier.known(Constructor::Tuple, arguments),
            Build::Option => self.container(Constructor::Option, production.lhs, arguments.pop()),
            Build::NewList => self.container(Constructor::List, production.lhs, arguments.pop()),
            Build::Push => {
                pairs.push((arguments[0], lhs));
                self.container(Constructor::List, production.lhs, arguments.pop())
            }
        };
        pairs.push((lhs, value));
        if !self.unifier.unify(pairs) {
            return Err(self.disagreement(production, value));
        }
        if matches!(production.role, Role::Alternative(_)) {
            self.deciding_alternatives.entry(lhs).or_insert((id, value));
        }
        Ok(())
    }

    /// The type of a list or an option of `item`. Without an `item`, the element type stays open
    /// for another production of `symbol` to fix. If there is no such production, as for `x{0}`, it
    /// is `()`.
    fn container(&mut self, kind: Constructor, symbol: SymbolId, item: Option<TypeId>) -> TypeId {
        let item = match item {
            Some(item) => item,
            None if self.with_parts.contains(&symbol) => self.unifier.open(),
            None => self.unifier.known(Constructor::Tuple, Vec::new()),
        };
        self.unifier.known(kind, vec![item])
    }

    pub fn argument_types(&self, production: &Production) -> Vec<TypeId> {
        let of = |argument: &Argument| {
            argument.part.map_or(self.span, |part| self.of_symbol[production.parts[part].symbol])
        };
        production.arguments.iter().map(of).collect()
    }

    pub fn suffix(&self, rule: RuleId) -> &str {
        self.suffixes.get(&rule).map_or("", String::as_str)
    }

    /// The name for an associated type that is named after `rule`, if Rust allows one.
    pub fn type_name(&self, rule: RuleId) -> Option<String> {
        camel_case(&(self.grammar.rules[rule].name.clone() + self.suffix(rule)), "")
    }

    /// The final form of a type. An error points at `rule`, unless another rule is the cause.
    pub fn resolve(&self, id: TypeId, rule: RuleId) -> Result<Type, Diagnostic> {
        self.unifier.resolve(id).map_err(|reason| self.unwritable(reason, rule))
    }

    /// The final type of each symbol, or `None` for a nonterminal without a value.
    pub fn symbol_types(&self) -> Result<IdVec<SymbolId, Option<Type>>, Diagnostic> {
        let types = self.bnf.symbols.iter().map(|(id, symbol)| {
            let has_type = symbol.has_value || self.bnf.is_token(id);
            has_type.then(|| self.resolve(self.of_symbol[id], symbol.rule)).transpose()
        });
        types.collect()
    }
}

/// The productions without an action, those of each symbol after those of the symbols that it uses.
/// In this order a disagreement is found in the rule that has both alternatives, not in one below
/// it.
fn children_first(bnf: &Bnf) -> Vec<ProductionId> {
    let mut edges = bnf.symbols.map(|_| Vec::new());
    let mut productions_of = bnf.symbols.map(|_| Vec::new());
    for (id, production) in
        bnf.productions.iter().filter(|(_, it)| !matches!(it.build, Build::Action(_)))
    {
        edges[production.lhs].extend(production.symbols());
        productions_of[production.lhs].push(id);
    }
    let mut order = Vec::new();
    for component in graph::components(&edges) {
        let first = order.len();
        order.extend(component.into_iter().flat_map(|symbol| &productions_of[symbol]));
        order[first..].sort_by_key(|&id| matches!(bnf.productions[id].role, Role::Alternative(_)));
    }
    order
}
