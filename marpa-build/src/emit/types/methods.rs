//! The methods of `Actions`. Alternatives that share an action must agree on its types.

use std::collections::HashMap;

use super::infer::Inference;
use super::names::{is_name, parameter_names};
use super::unify::{Type, TypeId};
use crate::lower::bnf::{Build, ProductionId};
use crate::resolve::Action;
use crate::source::{Diagnostic, Place};
use crate::util::{IdVec, id};

id! {
    /// A method of `Actions`.
    MethodId
}

pub struct Method {
    pub name: String,
    pub parameters: Vec<(String, Type)>,
    pub result: Type,
    pub can_fail: bool,
    /// The alternatives that run this action, with one production for each.
    pub productions: Vec<ProductionId>,
    pub place: Place,
}

/// A method whose types may still be open.
struct Signature<'a> {
    name: String,
    /// The first use of the action.
    action: &'a Action,
    /// The types of the parameters, followed by that of the result.
    types: Vec<TypeId>,
    productions: Vec<ProductionId>,
}

#[derive(Default)]
pub struct Signatures<'a> {
    all: IdVec<MethodId, Signature<'a>>,
    by_name: HashMap<String, MethodId>,
    pub method_of: HashMap<ProductionId, MethodId>,
}

impl<'a> Signatures<'a> {
    /// Collects the signatures, in the order in which their actions are written.
    pub fn new(inference: &mut Inference<'a>, mistakes: &mut Vec<Diagnostic>) -> Self {
        let bnf = inference.bnf;
        let mut by_place: Vec<_> = bnf.productions.ids().collect();
        by_place.sort_by_key(|&id| bnf.productions[id].place);
        let mut signatures = Self::default();
        for id in by_place {
            if let Build::Action(action) = &bnf.productions[id].build {
                mistakes.extend(signatures.add(inference, id, action).err());
            }
        }
        signatures
    }

    /// Records that production `id` runs `action`. It fails if that disagrees with an earlier use.
    fn add(
        &mut self,
        inference: &mut Inference<'a>,
        id: ProductionId,
        action: &'a Action,
    ) -> Result<(), Diagnostic> {
        let bnf = inference.bnf;
        let production = &bnf.productions[id];
        let name = action.name.clone() + inference.suffix(bnf.rule_of(production));
        let mut types = inference.argument_types(production);
        types.push(inference.of_symbol[production.lhs]);
        let Some(&method) = self.by_name.get(&name) else {
            let method = self.all.push(Signature {
                name: name.clone(),
                action,
                types,
                productions: vec![id],
            });
            self.method_of.insert(id, method);
            self.by_name.insert(name.clone(), method);
            let message = || format!("a Rust method cannot be called `{name}`");
            return if is_name(&name) {
                Ok(())
            } else {
                Err(Diagnostic::error(action.place, message()))
            };
        };
        self.method_of.insert(id, method);
        let signature = &mut self.all[method];
        // Precedence can make several productions of one alternative. Only the first of them is
        // recorded.
        if signature
            .productions
            .last()
            .is_none_or(|&last| bnf.productions[last].place != production.place)
        {
            signature.productions.push(id);
        }
        signature.agree_with(inference, action, &types)
    }

    pub fn can_fail(&self) -> bool {
        self.all.values().any(|signature| signature.action.can_fail)
    }

    pub fn methods(
        &self,
        inference: &Inference<'_>,
    ) -> Result<IdVec<MethodId, Method>, Diagnostic> {
        self.all.values().map(|signature| signature.method(inference)).collect()
    }
}

impl Signature<'_> {
    /// Unifies the `types` of a further use of the action with those of the signature.
    fn agree_with(
        &self,
        inference: &mut Inference<'_>,
        action: &Action,
        types: &[TypeId],
    ) -> Result<(), Diagnostic> {
        let pairs = self.types.iter().copied().zip(types.iter().copied());
        let difference = if self.action.can_fail != action.can_fail {
            "one can fail (`=>?`) and the other cannot".to_owned()
        } else if self.types.len() != types.len() || !inference.unifier.unify(pairs.collect()) {
            let here = inference.describe_call(types);
            format!("it is `{here}` here, but `{}` before", inference.describe_call(&self.types))
        } else {
            return Ok(());
        };
        let message = format!("the uses of the action `{}` disagree: {difference}", self.name);
        Err(Diagnostic::error(action.place, message)
            .related(self.action.place, "first used here")
            .help("give one of them another name"))
    }

    fn method(&self, inference: &Inference<'_>) -> Result<Method, Diagnostic> {
        let first = &inference.bnf.productions[self.productions[0]];
        let rule = inference.bnf.rule_of(first);
        let types: Vec<Type> =
            self.types.iter().map(|&id| inference.resolve(id, rule)).collect::<Result<_, _>>()?;
        Ok(Method {
            name: self.name.clone(),
            result: types[types.len() - 1].clone(),
            parameters: parameter_names(inference.bnf, first).into_iter().zip(types).collect(),
            can_fail: self.action.can_fail,
            productions: self.productions.clone(),
            place: self.action.place,
        })
    }
}
