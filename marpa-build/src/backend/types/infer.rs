//! Inferring the types, and explaining where they disagree.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use marpa_runtime::__private::SymbolId;

use super::names::{camel_case, is_name, parameter_names, suffix};
use super::unify::{Constructor, Type, TypeId, Unifier, Unwritable};
use super::{Method, OpenType, Types};
use crate::backend::bnf::{Argument, Bnf, Build, Production, ProductionId, Role};
use crate::backend::graph::{self, Edges};
use crate::backend::limits;
use crate::checked::{Action, Grammar, Matcher, RuleId};
use crate::diagnostic::{Diagnostic, Place};
use crate::ids::IdVec;

const ADVICE: &str =
    "add an action (`=> name`), or mark the rule `#[text]` to get the text that it matched";

struct Signature<'a> {
    name: String,
    action: &'a Action,
    /// The parameters, and last the result.
    types: Vec<TypeId>,
    productions: Vec<ProductionId>,
}

struct Inference<'a> {
    grammar: &'a Grammar,
    bnf: &'a Bnf,
    unifier: Unifier,
    /// The text of a token or a rule, or `()` with an outside lexer.
    text: TypeId,
    span: TypeId,
    of_symbol: IdVec<SymbolId, TypeId>,
    /// The symbols that have a production with parts.
    with_parts: HashSet<SymbolId>,
    /// The rules that have a value. All precedence levels of one share its type.
    of_rule: BTreeMap<RuleId, TypeId>,
    /// What is added to the names of a rule with parameters that is used in several ways.
    suffixes: HashMap<RuleId, String>,
    /// For the type of a rule or group, its first alternative without an action.
    deciders: HashMap<TypeId, (ProductionId, TypeId)>,
    signatures: Vec<Signature<'a>>,
    method_of: HashMap<ProductionId, usize>,
    mistakes: Vec<Diagnostic>,
}

pub fn infer(grammar: &Grammar, bnf: &Bnf) -> Result<Types, Vec<Diagnostic>> {
    let mut inference = Inference::new(grammar, bnf);
    let mut disagreeing: HashSet<TypeId> = HashSet::new();
    for id in children_first(bnf) {
        let lhs: TypeId = inference.of_symbol[bnf.productions[id].lhs];
        if let Err(mistake) = inference.add_production(id) {
            inference.mistakes.extend(disagreeing.insert(lhs).then_some(mistake));
        }
    }
    let mut by_place: Vec<ProductionId> = bnf.productions.ids().collect();
    by_place.sort_by_key(|&id| bnf.productions[id].place);
    let mut numbers: HashMap<String, usize> = HashMap::new();
    for id in by_place {
        if let Build::Action(action) = &bnf.productions[id].build {
            inference.add_action(id, action, &mut numbers);
        }
    }
    inference.finish()
}

/// In this order a disagreement shows in the rule that has both alternatives, not below it.
fn children_first(bnf: &Bnf) -> Vec<ProductionId> {
    let mut edges: Edges<SymbolId> = bnf.symbols.map(|_| Vec::new());
    let mut productions_of: IdVec<SymbolId, Vec<ProductionId>> = bnf.symbols.map(|_| Vec::new());
    for (id, production) in
        bnf.productions.iter().filter(|(_, it)| !matches!(it.build, Build::Action(_)))
    {
        edges[production.lhs].extend(production.symbols());
        productions_of[production.lhs].push(id);
    }
    let mut order: Vec<ProductionId> = Vec::new();
    for component in graph::components(&edges) {
        let first: usize = order.len();
        order.extend(component.into_iter().flat_map(|symbol| &productions_of[symbol]));
        order[first..].sort_by_key(|&id| matches!(bnf.productions[id].role, Role::Alternative(_)));
    }
    order
}

impl<'a> Inference<'a> {
    fn new(grammar: &'a Grammar, bnf: &'a Bnf) -> Self {
        let mut unifier = Unifier::default();
        let text =
            if grammar.outside_token.is_some() { Constructor::Tuple } else { Constructor::Text };
        let (text, span) =
            (unifier.known(text, Vec::new()), unifier.known(Constructor::Span, Vec::new()));
        let mut of_rule: BTreeMap<RuleId, TypeId> = BTreeMap::new();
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
        let of_symbol: IdVec<SymbolId, TypeId> = of_symbol.collect();
        let suffixes: HashMap<RuleId, String> = suffixes(grammar, of_rule.keys().copied());
        let with_parts = bnf.productions.values().filter(|it| !it.parts.is_empty());
        let with_parts: HashSet<SymbolId> = with_parts.map(|it| it.lhs).collect();
        let (deciders, method_of) = (HashMap::new(), HashMap::new());
        let (signatures, mistakes) = (Vec::new(), Vec::new());
        Self {
            grammar,
            bnf,
            unifier,
            text,
            span,
            of_symbol,
            with_parts,
            of_rule,
            suffixes,
            deciders,
            signatures,
            method_of,
            mistakes,
        }
    }

    fn argument_types(&self, production: &Production) -> Vec<TypeId> {
        let of = |argument: &Argument| {
            argument.part.map_or(self.span, |part| self.of_symbol[production.parts[part].symbol])
        };
        production.arguments.iter().map(of).collect()
    }

    fn add_production(&mut self, id: ProductionId) -> Result<(), Diagnostic> {
        let production: &Production = &self.bnf.productions[id];
        let lhs: TypeId = self.of_symbol[production.lhs];
        let mut arguments: Vec<TypeId> = self.argument_types(production);
        let mut pairs: Vec<(TypeId, TypeId)> = Vec::new();
        let value: TypeId = match production.build {
            Build::Nothing | Build::Action(_) => return Ok(()),
            Build::Text => self.text,
            Build::Pass if arguments.len() == 1 => arguments[0],
            Build::Pass => self.unifier.known(Constructor::Tuple, arguments),
            Build::Option | Build::NewList | Build::Push => {
                let item: TypeId = arguments.pop().unwrap_or_else(|| self.item_of(production.lhs));
                let is_option: bool = matches!(production.build, Build::Option);
                pairs.extend(arguments.pop().map(|earlier| (earlier, lhs)));
                self.unifier.known(
                    if is_option { Constructor::Option } else { Constructor::List },
                    vec![item],
                )
            }
        };
        pairs.push((lhs, value));
        let is_written: bool = matches!(production.role, Role::Alternative(_));
        if self.unifier.unify(pairs) {
            if is_written {
                self.deciders.entry(lhs).or_insert((id, value));
            }
            return Ok(());
        }
        Err(self.disagreement(production, value))
    }

    /// An item type for a list or an option without an item. Only `x{0}` never learns a better one.
    fn item_of(&mut self, symbol: SymbolId) -> TypeId {
        if self.with_parts.contains(&symbol) {
            self.unifier.open()
        } else {
            self.unifier.known(Constructor::Tuple, Vec::new())
        }
    }

    fn disagreement(&self, production: &Production, value: TypeId) -> Diagnostic {
        let lhs: TypeId = self.of_symbol[production.lhs];
        let rule: String = self.grammar.rule_text(self.bnf.symbols[production.lhs].rule);
        let gives = |it: &Production, value: TypeId| match it.text.as_str() {
            "" => format!("the empty alternative gives `{}`", self.describe(value)),
            text => format!("`{text}` gives `{}`", self.describe(value)),
        };
        let root: TypeId = self.unifier.root(lhs);
        let elsewhere =
            self.deciders.iter().filter(|&(&other, _)| self.unifier.root(other) == root);
        let decider = self.deciders.get(&lhs).or_else(|| elsewhere.map(|(_, it)| it).min());
        let Some((other, theirs)) =
            decider.map(|&(id, theirs)| (&self.bnf.productions[id], theirs))
        else {
            let message = format!(
                "{}, but `{rule}` is used as `{}`",
                gives(production, value),
                self.describe(lhs)
            );
            return Diagnostic::error(production.place, message).help(ADVICE);
        };
        let message = format!(
            "the alternatives of `{rule}` disagree: {}, but {}",
            gives(other, theirs),
            gives(production, value)
        );
        Diagnostic::error(production.place, message)
            .related(other.place, "the other alternative")
            .help(ADVICE)
    }

    fn add_action(
        &mut self,
        id: ProductionId,
        action: &'a Action,
        numbers: &mut HashMap<String, usize>,
    ) {
        let production: &Production = &self.bnf.productions[id];
        let name: String = action.name.clone() + self.suffix(self.bnf.symbols[production.lhs].rule);
        let mut types: Vec<TypeId> = self.argument_types(production);
        types.push(self.of_symbol[production.lhs]);
        let number: usize = *numbers.entry(name.clone()).or_insert(self.signatures.len());
        self.method_of.insert(id, number);
        let Some(first) = self.signatures.get_mut(number) else {
            if !is_name(&name) {
                self.mistakes.push(Diagnostic::error(
                    action.place,
                    format!("a Rust method cannot be called `{name}`"),
                ));
            }
            return self.signatures.push(Signature { name, action, types, productions: vec![id] });
        };
        // Precedence can make several productions of one alternative.
        if first
            .productions
            .last()
            .is_some_and(|&last| self.bnf.productions[last].place == production.place)
        {
            return;
        }
        first.productions.push(id);
        let (earlier, theirs): (&Action, Vec<TypeId>) = (first.action, first.types.clone());
        let pairs: Vec<(TypeId, TypeId)> =
            theirs.iter().copied().zip(types.iter().copied()).collect();
        let difference: String = if earlier.can_fail != action.can_fail {
            "one can fail (`=>?`) and the other cannot".to_owned()
        } else if theirs.len() != types.len() || !self.unifier.unify(pairs) {
            format!(
                "it is `{}` here, but `{}` before",
                self.describe_call(&types),
                self.describe_call(&theirs)
            )
        } else {
            return;
        };
        let mistake = Diagnostic::error(
            action.place,
            format!("the uses of the action `{name}` disagree: {difference}"),
        );
        self.mistakes.push(
            mistake.related(earlier.place, "first used here").help("give one of them another name"),
        );
    }

    fn suffix(&self, rule: RuleId) -> &str {
        self.suffixes.get(&rule).map_or("", String::as_str)
    }

    fn type_name(&self, rule: RuleId) -> Option<String> {
        camel_case(&(self.grammar.rules[rule].name.clone() + self.suffix(rule)), "")
    }

    fn describe_call(&self, types: &[TypeId]) -> String {
        let mut parameters: Vec<String> = types.iter().map(|&id| self.describe(id)).collect();
        let result: String = parameters.pop().unwrap_or_default();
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
                let rule = self.of_rule.iter().find(|&(_, &id)| self.unifier.root(id) == *open);
                return rule.and_then(|(&rule, _)| self.type_name(rule)).unwrap_or("_".to_owned());
            }
        };
        let inner: String =
            arguments.iter().map(|it| self.describe_type(it)).collect::<Vec<String>>().join(", ");
        match constructor {
            Constructor::Text => "&str".to_owned(),
            Constructor::Span => "Span".to_owned(),
            Constructor::Payload(written) => written.clone(),
            Constructor::Option => format!("Option<{inner}>"),
            Constructor::List => format!("Vec<{inner}>"),
            Constructor::Tuple => format!("({inner})"),
        }
    }

    fn resolve(&self, id: TypeId, rule: RuleId) -> Result<Type, Diagnostic> {
        self.unifier.resolve(id).map_err(|reason| match reason {
            Unwritable::ContainsItself(inner) => {
                let has_cycle = |id: TypeId| matches!(self.unifier.resolve(id), Err(Unwritable::ContainsItself(it)) if it == self.unifier.root(id));
                let mut rules = self.of_rule.iter().map(|(&rule, &id)| (rule, id));
                let owner = rules.clone().find(|&(_, id)| self.unifier.root(id) == inner);
                let rule = &self.grammar.rules[owner.or_else(|| rules.find(|&(_, id)| has_cycle(id))).map_or(rule, |it| it.0)];
                Diagnostic::error(rule.place, format!("the type of `{}` would contain itself", rule.name)).help(ADVICE)
            }
            Unwritable::TooLarge => {
                let (rule, depth, parts) = (&self.grammar.rules[rule], limits::TYPE_DEPTH, limits::TYPE_PARTS);
                let message = format!("the type of `{}` passes the limit of {depth} levels or {parts} parts", rule.name);
                Diagnostic::limit(rule.place, message).help(ADVICE)
            }
        })
    }

    fn open_types(&mut self) -> Vec<OpenType> {
        let mut taken: HashMap<String, Option<Place>> = HashMap::new();
        if self.signatures.iter().any(|signature| signature.action.can_fail) {
            taken.insert("Error".to_owned(), None);
        }
        let (mut open, mut seen): (Vec<OpenType>, BTreeSet<TypeId>) = Default::default();
        for (&rule, &id) in &self.of_rule {
            let Ok(Type::Open(id)) = self.unifier.resolve(id) else { continue };
            if !seen.insert(id) {
                continue;
            }
            let written = &self.grammar.rules[rule];
            let mistake = |why: String| {
                Diagnostic::error(written.place, format!("the type of `{}` {why}", written.name))
                    .help("rename the rule")
            };
            let Some(name) = self.type_name(rule) else {
                self.mistakes.push(mistake("has no Rust name in CamelCase".to_owned()));
                continue;
            };
            match taken.insert(name.clone(), Some(written.place)) {
                None => open.push(OpenType { id, name, rule }),
                Some(None) => self
                    .mistakes
                    .push(mistake("would be `Error`, which `=>?` actions need".to_owned())),
                Some(Some(other)) => {
                    self.mistakes.push(
                        mistake(format!("would be a second `{name}`")).related(other, "the first"),
                    );
                }
            }
        }
        open
    }

    fn finish(mut self) -> Result<Types, Vec<Diagnostic>> {
        let open: Vec<OpenType> = self.open_types();
        if !self.mistakes.is_empty() {
            self.mistakes.sort_by_key(|mistake| mistake.place);
            return Err(self.mistakes);
        }
        let resolve = |(id, symbol): (SymbolId, &crate::backend::bnf::Symbol)| {
            (symbol.has_value || self.bnf.is_token(id))
                .then(|| self.resolve(self.of_symbol[id], symbol.rule))
                .transpose()
        };
        let of_symbol = self
            .bnf
            .symbols
            .iter()
            .map(resolve)
            .collect::<Result<_, _>>()
            .map_err(|it| vec![it])?;
        let methods = self
            .signatures
            .iter()
            .map(|it| self.method(it))
            .collect::<Result<_, _>>()
            .map_err(|it| vec![it])?;
        Ok(Types { of_symbol, open, methods, method_of: self.method_of })
    }

    fn method(&self, signature: &Signature<'_>) -> Result<Method, Diagnostic> {
        let Signature { name, action, types, productions } = signature;
        let first: &Production = &self.bnf.productions[productions[0]];
        let rule: RuleId = self.bnf.symbols[first.lhs].rule;
        let types: Vec<Type> =
            types.iter().map(|&id| self.resolve(id, rule)).collect::<Result<_, _>>()?;
        Ok(Method {
            name: name.clone(),
            result: types[types.len() - 1].clone(),
            parameters: parameter_names(self.bnf, first).into_iter().zip(types).collect(),
            can_fail: action.can_fail,
            productions: productions.clone(),
            place: action.place,
        })
    }
}

fn suffixes(grammar: &Grammar, rules: impl Iterator<Item = RuleId>) -> HashMap<RuleId, String> {
    let mut uses: BTreeMap<Place, Vec<RuleId>> = BTreeMap::new();
    let with_arguments = rules.filter(|&rule| !grammar.rules[rule].arguments.is_empty());
    with_arguments.for_each(|rule| uses.entry(grammar.rules[rule].place).or_default().push(rule));
    let mut suffixes: HashMap<RuleId, String> = HashMap::new();
    for rules in uses.into_values().filter(|rules| rules.len() > 1) {
        let mut taken: HashSet<String> = HashSet::new();
        for (index, rule) in rules.into_iter().enumerate() {
            let plain: String = suffix(&grammar.rules[rule].arguments);
            suffixes.insert(
                rule,
                if taken.insert(plain.clone()) { plain } else { format!("{plain}_{}", index + 1) },
            );
        }
    }
    suffixes
}
