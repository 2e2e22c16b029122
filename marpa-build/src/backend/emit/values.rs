//! The stacks of values, one for each type, and what each rule does to them.

use std::collections::{BTreeMap, HashMap};

use marpa_runtime::__private::{Reduction, RuleId, SymbolId, Tables};
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{format_ident, quote};

use super::Typed;
use crate::backend::bnf::{Build, Production, ProductionId};
use crate::backend::chaf::{Chaf, EmptyId, Rule};
use crate::backend::types::{Type, identifier};
use crate::checked::Matcher;
use crate::ids::Id;

pub(super) struct Values<'a> {
    pub typed: &'a Typed<'a>,
    chaf: &'a Chaf,
    stacks: Vec<&'a Type>,
    stack_numbers: HashMap<&'a Type, usize>,
    /// The parts that a later piece of a production leaves for its first, which comes next.
    held: BTreeMap<(ProductionId, usize), &'a Type>,
    /// The derivations of nothing that need a function, in order of discovery.
    empties: Vec<EmptyId>,
    is_empty_listed: Vec<bool>,
}

/// What a value is built from.
struct Context {
    span: TokenStream,
    text: TokenStream,
}

fn local(part: usize) -> Ident {
    format_ident!("__{part}")
}

fn held_field(production: ProductionId, part: usize) -> Ident {
    format_ident!("held_{}_{part}", production.index())
}

impl<'a> Values<'a> {
    pub fn new(typed: &'a Typed<'a>) -> Self {
        let chaf: &Chaf = &typed.emitter.compiled.chaf;
        let (mut stacks, mut stack_numbers) = (Vec::new(), HashMap::new());
        for (symbol, value) in typed.types.of_symbol.iter() {
            if let Some(value) = value.as_ref().filter(|_| chaf.bnf.symbols[symbol].has_value) {
                stack_numbers.entry(value).or_insert_with(|| {
                    stacks.push(value);
                    stacks.len() - 1
                });
            }
        }
        let is_empty_listed: Vec<bool> = vec![false; chaf.empties.derivations.len()];
        Self {
            typed,
            chaf,
            stacks,
            stack_numbers,
            held: BTreeMap::new(),
            empties: Vec::new(),
            is_empty_listed,
        }
    }

    pub fn type_of(&self, symbol: SymbolId) -> &'a Type {
        self.typed.types.of_symbol[symbol]
            .as_ref()
            .expect("only symbols with a value are asked for")
    }

    pub fn stack_of(&self, symbol: SymbolId) -> Ident {
        format_ident!("stack_{}", self.stack_numbers[self.type_of(symbol)])
    }

    fn is_outside(&self) -> bool {
        self.typed.emitter.grammar.outside_token.is_some()
    }

    pub fn items(mut self) -> TokenStream {
        let arms: Vec<TokenStream> = self.arms();
        let mut functions: Vec<TokenStream> = Vec::new();
        while let Some(&empty) = self.empties.get(functions.len()) {
            functions.push(self.empty_function(empty));
        }
        let owner = quote!(__A);
        let stacks: Vec<Ident> =
            (0..self.stacks.len()).map(|number| format_ident!("stack_{number}")).collect();
        let stack_types = self.stacks.iter().map(|value| self.typed.rust_type(value, &owner));
        let held: Vec<Ident> =
            self.held.keys().map(|&(production, part)| held_field(production, part)).collect();
        let held_types = self.held.values().map(|value| self.typed.rust_type(value, &owner));
        let (payload, error, shift) =
            (self.typed.emitter.payload_type(), self.typed.error_type(&owner), self.shift());
        quote! {
            pub struct __Values<'i, __A: Actions<'i>> {
                #(#stacks: __runtime::Vec<#stack_types>,)*
                #(#held: ::core::option::Option<#held_types>,)*
                actions: ::core::marker::PhantomData<(&'i (), __A)>,
            }

            impl<'i, __A: Actions<'i>> ::core::default::Default for __Values<'i, __A> {
                #[inline]
                fn default() -> Self {
                    Self {
                        #(#stacks: __runtime::Vec::new(),)*
                        #(#held: ::core::option::Option::None,)*
                        actions: ::core::marker::PhantomData,
                    }
                }
            }

            impl<'i, __A: Actions<'i>> __runtime::Values<'i, __A, #payload> for __Values<'i, __A> {
                type Error = #error;
                const TABLES: &'static __runtime::Tables<'static> = __TABLES;

                #[inline]
                fn shift(&mut self, __token: #payload) {
                    #shift
                }

                #[cfg_attr(not(debug_assertions), inline(always))]
                fn reduce(
                    &mut self,
                    __actions: &mut __A,
                    __input: &'i ::core::primitive::str,
                    __rule: ::core::primitive::u32,
                    __top: &mut __runtime::Top<'_>,
                ) -> ::core::result::Result<(), #error> {
                    match __rule { #(#arms)* _ => { __top.pop_rule(__TABLES, __rule); } }
                    ::core::result::Result::Ok(())
                }
            }

            #(#functions)*
        }
    }

    fn shift(&self) -> TokenStream {
        let arms = self.typed.emitter.grammar.tokens.iter().filter_map(|(id, token)| match &token
            .matcher
        {
            Matcher::Outside { pattern, payload: Some(_) } => {
                let stack: Ident = self.stack_of(SymbolId::new(id.index()));
                Some(quote!(#pattern => __runtime::push(&mut self.#stack, __payload),))
            }
            Matcher::Outside { pattern, payload: None } => Some(quote!(#pattern => {})),
            _ => None,
        });
        quote!(match __token { #(#arms)* _ => {} })
    }

    /// Rules that do the same share an arm.
    fn arms(&mut self) -> Vec<TokenStream> {
        let mut bodies: Vec<(Vec<RuleId>, TokenStream)> = Vec::new();
        let mut numbers: HashMap<String, usize> = HashMap::new();
        let chaf: &Chaf = self.chaf;
        for id in chaf.rules.ids().filter(|&id| !chaf.is_without_effect(id)) {
            let body: TokenStream = self.arm(id);
            let number: usize = *numbers.entry(body.to_string()).or_insert_with(|| {
                bodies.push((Vec::new(), body));
                bodies.len() - 1
            });
            bodies[number].0.push(id);
        }
        let tables: Tables<'_> = self.typed.emitter.compiled.tables();
        let arm = |(rules, body): (Vec<RuleId>, TokenStream)| {
            let Reduction { length, column } = tables.reductions.get(rules[0]);
            let pop = if rules.len() == 1 {
                quote!(pop(#length, #column))
            } else {
                quote!(pop_rule(__TABLES, __rule))
            };
            let rules = rules.iter().map(|rule| Literal::u32_unsuffixed(rule.0));
            quote!(#(#rules)|* => { let __children = __top.#pop; #body })
        };
        bodies.into_iter().map(arm).collect()
    }

    /// Whether a part has a value to take or to drop.
    fn is_bound(&self, production: &Production, part: usize) -> bool {
        self.chaf.bnf.symbols[production.parts[part].symbol].has_value
            || production.arguments.iter().any(|argument| argument.part == Some(part))
    }

    fn arm(&mut self, id: RuleId) -> TokenStream {
        let rule: &'a Rule = &self.chaf.rules[id];
        let production: &'a Production = &self.chaf.bnf.productions[rule.production];
        let is_head: bool = rule.offset == 0;
        // A list that is on its stack grows in place.
        let grows: bool =
            matches!(production.build, Build::Push) && is_head && !rule.parts[0].is_empty;
        let own: std::ops::Range<usize> = usize::from(grows)..self.own_parts(rule);
        let mut body: TokenStream = self.bind_own(rule, production, own.clone());
        if !is_head {
            for part in own
                .map(|index| rule.offset + index)
                .filter(|&part| self.is_bound(production, part))
                .collect::<Vec<usize>>()
            {
                let (field, value) = (self.hold(rule.production, part), local(part));
                body.extend(quote!(self.#field = ::core::option::Option::Some(#value);));
            }
            return body;
        }
        for part in own.end..production.parts.len() {
            if self.is_bound(production, part) {
                let (name, value) = (local(part), self.take_held(rule, part));
                body.extend(quote!(let #name = #value;));
            }
        }
        if matches!(production.build, Build::Nothing) {
            return body;
        }
        let stack: Ident = self.stack_of(production.lhs);
        if grows {
            let item: Ident = local(production.parts.len() - 1);
            return quote!(#body __runtime::append(__runtime::taken(self.#stack.last_mut()), #item););
        }
        let context =
            Context { span: quote!(__children.span()), text: quote!(__children.text(__input)) };
        let value: TokenStream = self.build(rule.production, &context);
        quote!(#body __runtime::push(&mut self.#stack, #value);)
    }

    /// How many of the rule's parts it binds itself. A later piece leaves the empty ones at the very
    /// end to the first piece, which keeps the code linear in the number of optional parts.
    fn own_parts(&self, rule: &Rule) -> usize {
        match rule.parts.iter().rposition(|part| !part.is_empty) {
            Some(last) if rule.has_rest => last,
            Some(last) if rule.offset > 0 => last + 1,
            _ => rule.parts.len(),
        }
    }

    /// Pops from right to left, and then makes the other values from left to right.
    fn bind_own(
        &mut self,
        rule: &Rule,
        production: &Production,
        own: std::ops::Range<usize>,
    ) -> TokenStream {
        let (mut pops, mut others): (Vec<TokenStream>, Vec<TokenStream>) = Default::default();
        for index in own {
            let part: usize = rule.offset + index;
            if !self.is_bound(production, part) {
                continue;
            }
            let (name, symbol) = (local(part), production.parts[part].symbol);
            let child: usize = rule.parts[..index].iter().filter(|part| !part.is_empty).count();
            if rule.parts[index].is_empty {
                let value: TokenStream = self.empty_symbol(symbol, quote!(__children.gap(#child)));
                others.push(quote!(let #name = #value;));
            } else if self.chaf.bnf.symbols[symbol].has_value {
                let stack: Ident = self.stack_of(symbol);
                pops.push(quote!(let #name = __runtime::taken(self.#stack.pop());));
            } else if self.is_outside() {
                others.push(quote!(let #name = ();));
            } else {
                others.push(quote!(let #name = __children.child_text(#child, __input);));
            }
        }
        pops.into_iter().rev().chain(others).collect()
    }

    fn hold(&mut self, production: ProductionId, part: usize) -> Ident {
        self.held.insert(
            (production, part),
            self.type_of(self.chaf.bnf.productions[production].parts[part].symbol),
        );
        held_field(production, part)
    }

    fn take_held(&mut self, head: &Rule, part: usize) -> TokenStream {
        let field: Ident = self.hold(head.production, part);
        let symbol: SymbolId = self.chaf.bnf.productions[head.production].parts[part].symbol;
        if !self.chaf.empties.is_nullable(symbol) {
            return quote!(__runtime::taken(self.#field.take()));
        }
        let children: usize = head.rhs().count();
        let empty: TokenStream = self.empty_symbol(symbol, quote!(__children.gap(#children)));
        quote! {
            match self.#field.take() {
                ::core::option::Option::Some(__value) => __value,
                ::core::option::Option::None => #empty,
            }
        }
    }

    fn empty_symbol(&mut self, symbol: SymbolId, span: TokenStream) -> TokenStream {
        self.empty_value(
            self.chaf.empties.of_symbol[symbol].expect("only a nullable symbol is left empty"),
            span,
        )
    }

    fn empty_value(&mut self, empty: EmptyId, span: TokenStream) -> TokenStream {
        if !std::mem::replace(&mut self.is_empty_listed[empty.index()], true) {
            self.empties.push(empty);
        }
        let name: Ident = format_ident!("__empty_{}", empty.index());
        let call = quote!(#name::<__A>(__actions, __input, #span));
        if self.typed.types.can_fail() { quote!(#call?) } else { call }
    }

    fn empty_function(&mut self, empty: EmptyId) -> TokenStream {
        let derivation = &self.chaf.empties.derivations[empty];
        let production: &Production = &self.chaf.bnf.productions[derivation.production];
        let mut body = TokenStream::new();
        for (part, &child) in derivation.children.iter().enumerate() {
            if self.is_bound(production, part) {
                let (name, value) = (local(part), self.empty_value(child, quote!(__span)));
                body.extend(quote!(let #name = #value;));
            }
        }
        let context =
            Context { span: quote!(__span), text: quote!(__runtime::text_of(__span, __input)) };
        let mut value: TokenStream = self.build(derivation.production, &context);
        let mut result: TokenStream =
            self.typed.rust_type(self.type_of(production.lhs), &quote!(__A));
        if self.typed.types.can_fail() {
            (value, result) = (
                quote!(::core::result::Result::Ok(#value)),
                quote!(::core::result::Result<#result, __A::Error>),
            );
        }
        let name: Ident = format_ident!("__empty_{}", empty.index());
        quote! {
            #[inline]
            fn #name<'i, __A: Actions<'i>>(
                __actions: &mut __A,
                __input: &'i ::core::primitive::str,
                __span: ::marpa_runtime::Span,
            ) -> #result {
                #body
                #value
            }
        }
    }

    /// The value of a production whose parts are in their locals.
    fn build(&self, id: ProductionId, context: &Context) -> TokenStream {
        let production: &Production = &self.chaf.bnf.productions[id];
        let argument = |part: Option<usize>| {
            part.map(local).map_or_else(|| context.span.clone(), |it| quote!(#it))
        };
        let arguments: Vec<TokenStream> =
            production.arguments.iter().map(|it| argument(it.part)).collect();
        match (&production.build, arguments.as_slice()) {
            (Build::Text, _) if !self.is_outside() => context.text.clone(),
            (Build::Text | Build::Nothing, _) => quote!(()),
            (Build::Pass, [only]) => only.clone(),
            (Build::Pass, _) => quote!((#(#arguments),*)),
            (Build::Option, []) => quote!(::core::option::Option::None),
            (Build::Option, _) => quote!(::core::option::Option::Some(#(#arguments)*)),
            (Build::NewList, []) => quote!(__runtime::Vec::new()),
            (Build::NewList, _) => {
                quote!(__runtime::appended(__runtime::Vec::new(), #(#arguments)*))
            }
            (Build::Push, _) => quote!(__runtime::appended(#(#arguments),*)),
            (Build::Action(action), _) => {
                let name = identifier(
                    &self.typed.types.methods[self.typed.types.method_of[&id]].name,
                    Span::call_site(),
                );
                let call = quote!(<__A as Actions<'i>>::#name(__actions, #(#arguments),*));
                if action.can_fail { quote!(#call?) } else { call }
            }
        }
    }
}
