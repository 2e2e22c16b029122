//! What each rule does to the stacks of values: the arms of the `match` in `reduce`.

use std::collections::{BTreeMap, HashMap};
use std::ops::Range;

use marpa_runtime::__private::{Reduction, RuleId, SymbolId};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use super::empties::EmptyFunctions;
use super::typed::{Matched, TypedEmitter, local};
use super::types::Type;
use crate::lower::bnf::{Build, ProductionId};
use crate::lower::chaf::{Chaf, Rule};
use crate::util::Id;

/// The arms, and what they need around them.
pub(super) struct Arms<'a> {
    pub arms: Vec<TokenStream>,
    /// The fields in which a later piece of a production leaves values for its first, which comes
    /// next.
    pub held: Vec<(Ident, &'a Type)>,
    pub functions: Vec<TokenStream>,
}

struct ArmWriter<'a> {
    typed: &'a TypedEmitter<'a>,
    chaf: &'a Chaf,
    /// By production and part.
    held: BTreeMap<(ProductionId, usize), (Ident, &'a Type)>,
    empties: EmptyFunctions<'a>,
}

impl<'a> Arms<'a> {
    /// Rules that do the same share an arm.
    pub fn new(typed: &'a TypedEmitter<'a>) -> Self {
        let chaf = typed.chaf;
        let mut writer =
            ArmWriter { typed, chaf, held: BTreeMap::new(), empties: EmptyFunctions::new(typed) };
        let mut bodies = Vec::new();
        let mut numbers = HashMap::new();
        for id in chaf.rules.ids().filter(|&id| !chaf.is_without_effect(id)) {
            let body = writer.body(&chaf.rules[id]);
            let number = *numbers.entry(body.to_string()).or_insert_with(|| {
                bodies.push((Vec::new(), body));
                bodies.len() - 1
            });
            bodies[number].0.push(id);
        }
        Self {
            arms: bodies.iter().map(|(rules, body)| writer.arm(rules, body)).collect(),
            held: writer.held.into_values().collect(),
            functions: writer.empties.definitions(),
        }
    }
}

impl ArmWriter<'_> {
    fn arm(&self, rules: &[RuleId], body: &TokenStream) -> TokenStream {
        let pop = if let [only] = *rules {
            let Reduction { length, column } =
                self.typed.emitter.compiled.tables().reductions.get(only);
            quote!(pop(#length, #column))
        } else {
            quote!(pop_rule(__TABLES, __rule))
        };
        let rules = rules.iter().map(|rule| Literal::u32_unsuffixed(rule.0));
        quote!(#(#rules)|* => { let __children = __top.#pop; #body })
    }

    fn body(&mut self, rule: &Rule) -> TokenStream {
        if rule.offset == 0 { self.first_piece(rule) } else { self.later_piece(rule) }
    }

    fn later_piece(&mut self, rule: &Rule) -> TokenStream {
        let own = rule.offset..rule.offset + own_parts(rule);
        let mut body = self.bind_own(rule, own.clone());
        for part in self.bound_parts(rule, own) {
            let (field, value) = (self.hold(rule, part), local(part));
            body.extend(quote!(self.#field = ::core::option::Option::Some(#value);));
        }
        body
    }

    fn first_piece(&mut self, rule: &Rule) -> TokenStream {
        let production = &self.chaf.bnf.productions[rule.production];
        // A list that is on its stack grows in place.
        let grows = matches!(production.build, Build::Push) && !rule.parts[0].is_empty;
        let own = usize::from(grows)..own_parts(rule);
        let mut body = self.bind_own(rule, own.clone());
        for part in self.bound_parts(rule, own.end..production.parts.len()) {
            let (name, value) = (local(part), self.take_held(rule, part));
            body.extend(quote!(let #name = #value;));
        }
        if matches!(production.build, Build::Nothing) {
            return body;
        }
        let stack = self.typed.stack_of(production.lhs);
        if grows {
            let item = local(production.parts.len() - 1);
            return quote!(#body __runtime::append(__runtime::taken(self.#stack.last_mut()), #item););
        }
        let matched =
            Matched { span: quote!(__children.span()), text: quote!(__children.text(__input)) };
        let value = self.typed.build(rule.production, &matched);
        quote!(#body __runtime::push(&mut self.#stack, #value);)
    }

    /// Here and below, parts are numbered as in the whole production.
    fn bound_parts(&self, rule: &Rule, among: Range<usize>) -> Vec<usize> {
        let production = &self.chaf.bnf.productions[rule.production];
        among.filter(|&part| self.typed.is_bound(production, part)).collect()
    }

    fn symbol(&self, rule: &Rule, part: usize) -> SymbolId {
        self.chaf.bnf.productions[rule.production].parts[part].symbol
    }

    /// Pops from right to left, and then makes the other values from left to right.
    fn bind_own(&mut self, rule: &Rule, own: Range<usize>) -> TokenStream {
        let (mut pops, mut others) = (Vec::new(), Vec::new());
        for part in self.bound_parts(rule, own) {
            let (name, symbol) = (local(part), self.symbol(rule, part));
            let index = part - rule.offset;
            let child = rule.parts[..index].iter().filter(|part| !part.is_empty).count();
            if rule.parts[index].is_empty {
                let value = self.empties.value_of(symbol, quote!(__children.gap(#child)));
                others.push(quote!(let #name = #value;));
            } else if self.chaf.bnf.symbols[symbol].has_value {
                let stack = self.typed.stack_of(symbol);
                pops.push(quote!(let #name = __runtime::taken(self.#stack.pop());));
            } else if self.typed.emitter.has_outside_lexer() {
                others.push(quote!(let #name = ();));
            } else {
                others.push(quote!(let #name = __children.child_text(#child, __input);));
            }
        }
        pops.into_iter().rev().chain(others).collect()
    }

    /// The field for a part, which it declares if it is new.
    fn hold(&mut self, rule: &Rule, part: usize) -> Ident {
        let field = format_ident!("held_{}_{part}", rule.production.index());
        let symbol = self.symbol(rule, part);
        self.held.insert((rule.production, part), (field.clone(), self.typed.type_of(symbol)));
        field
    }

    fn take_held(&mut self, first: &Rule, part: usize) -> TokenStream {
        let (field, symbol) = (self.hold(first, part), self.symbol(first, part));
        if !self.chaf.empties.is_nullable(symbol) {
            return quote!(__runtime::taken(self.#field.take()));
        }
        let children = first.rhs().count();
        let empty = self.empties.value_of(symbol, quote!(__children.gap(#children)));
        quote! {
            match self.#field.take() {
                ::core::option::Option::Some(__value) => __value,
                ::core::option::Option::None => #empty,
            }
        }
    }
}

/// How many of the rule's parts it binds itself. A later piece leaves the empty ones at the very
/// end to the first piece, which keeps the code linear in the number of optional parts.
fn own_parts(rule: &Rule) -> usize {
    match rule.parts.iter().rposition(|part| !part.is_empty) {
        Some(last) if rule.has_rest => last,
        Some(last) if rule.offset > 0 => last + 1,
        _ => rule.parts.len(),
    }
}
