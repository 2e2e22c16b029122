//! Writing the arms of the `match` in `reduce`: what each rule does to the stacks of values.
//!
//! An arm pops the values of its rule's parts, builds the new value and pushes it. For
//! `sum = sum "+" NUMBER => add` it is roughly:
//!
//! ```text
//! let __0 = self.stack_0.pop();
//! let __2 = __children.child_text(2, __input);
//! self.stack_0.push(__actions.add(__0, __2));
//! ```
//!
//! CHAF may have cut a production into pieces. The last piece is reduced first and the first piece
//! last, with no other reduction between. So a later piece leaves its values in *held* fields, and
//! the first piece collects them and builds the value.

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

/// The arms of the `match`, with the fields and functions that they use.
pub(super) struct Arms<'a> {
    pub arms: Vec<TokenStream>,
    /// The name and type of each field in which a later piece leaves a value for the first piece.
    pub held: Vec<(Ident, &'a Type)>,
    /// The functions that build the values of empty symbols.
    pub functions: Vec<TokenStream>,
}

struct ArmWriter<'a> {
    typed: &'a TypedEmitter<'a>,
    chaf: &'a Chaf,
    /// The held fields so far, by production and index of the part.
    held: BTreeMap<(ProductionId, usize), (Ident, &'a Type)>,
    empties: EmptyFunctions<'a>,
}

impl<'a> Arms<'a> {
    /// Writes the arms. Rules whose code is the same share one, and a rule without effect gets
    /// none.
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

    /// The code that moves the values of a later piece into held fields.
    fn later_piece(&mut self, rule: &Rule) -> TokenStream {
        debug_assert!(rule.rhs().next().is_some(), "no piece is empty");
        let own = rule.offset..rule.offset + own_parts(self.chaf, rule);
        let mut body = self.bind_own(rule, own.clone());
        for part in self.bound_parts(rule, own) {
            let (field, value) = (self.hold(rule, part), local(part));
            body.extend(quote!(self.#field = ::core::option::Option::Some(#value);));
        }
        body
    }

    /// The code that gathers the values of the whole production, and builds and pushes its own.
    fn first_piece(&mut self, rule: &Rule) -> TokenStream {
        let production = &self.chaf.bnf.productions[rule.production];
        // A list that is already on its stack is extended there, without being popped.
        let grows = matches!(production.build, Build::Push) && !rule.parts[0].is_empty;
        let own = usize::from(grows)..own_parts(self.chaf, rule);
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
            return quote!(#body __runtime::append(self.#stack.top(), #item););
        }
        let matched =
            Matched { span: quote!(__children.span()), text: quote!(__children.text(__input)) };
        let value = self.typed.build(rule.production, &matched);
        quote!(#body let __value = #value; self.#stack.push(__value);)
    }

    /// The parts in `among` that need a local variable. Here and below, a part is an index into the
    /// whole production, not into one piece.
    fn bound_parts(&self, rule: &Rule, among: Range<usize>) -> Vec<usize> {
        let production = &self.chaf.bnf.productions[rule.production];
        among.filter(|&part| self.typed.is_bound(production, part)).collect()
    }

    fn symbol(&self, rule: &Rule, part: usize) -> SymbolId {
        self.chaf.bnf.productions[rule.production].parts[part].symbol
    }

    /// The code that puts the value of each part in `own` into its local. It pops from right to
    /// left, and then makes the other values from left to right.
    fn bind_own(&mut self, rule: &Rule, own: Range<usize>) -> TokenStream {
        let (mut pops, mut others) = (Vec::new(), Vec::new());
        for part in self.bound_parts(rule, own) {
            let (name, symbol) = (local(part), self.symbol(rule, part));
            let index = part - rule.offset;
            let child = rule.parts[..index].iter().filter(|part| !part.is_empty).count();
            if rule.parts[index].is_empty {
                let value =
                    self.empties.value_of(rule.parts[index].symbol, quote!(__children.gap(#child)));
                others.push(quote!(let #name = #value;));
            } else if self.chaf.bnf.symbols[symbol].has_value {
                let stack = self.typed.stack_of(symbol);
                pops.push(quote!(let #name = self.#stack.pop();));
            } else if self.typed.emitter.has_outside_lexer() {
                others.push(quote!(let #name = ();));
            } else {
                others.push(quote!(let #name = __children.child_text(#child, __input);));
            }
        }
        pops.into_iter().rev().chain(others).collect()
    }

    /// The name of the held field for a part. The field is declared if it is new.
    fn hold(&mut self, rule: &Rule, part: usize) -> Ident {
        let field = format_ident!("held_{}_{part}", rule.production.index());
        let symbol = self.symbol(rule, part);
        self.held.insert((rule.production, part), (field.clone(), self.typed.type_of(symbol)));
        field
    }

    /// The expression that takes a part's value from its held field. If no later piece filled the
    /// field, the part matched nothing, and its empty value is built.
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

/// How many leading parts of `rule` its own arm makes values for. A later piece leaves the empty
/// parts at the very end to the first piece, which keeps the size of the code linear in the number
/// of optional parts. That excludes a part for which conditions have chosen how it is empty.
fn own_parts(chaf: &Chaf, rule: &Rule) -> usize {
    let written = &chaf.bnf.productions[rule.production].parts[rule.offset..];
    let mut parts = rule.parts.iter().zip(written);
    match parts.rposition(|(part, written)| !part.is_empty || part.symbol != written.symbol) {
        Some(last) if rule.has_rest => last,
        Some(last) if rule.offset > 0 => last + 1,
        _ => rule.parts.len(),
    }
}
