//! Writing the functions that build the values of symbols that match nothing.
//!
//! The parser never reduces an empty symbol, so the rule that contains one calls such a function.
//! There is one for each empty derivation whose value is needed.

use std::collections::HashSet;

use marpa_runtime::__private::SymbolId;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::typed::{Matched, TypedEmitter, local};
use crate::lower::chaf::EmptyId;
use crate::util::Id;

pub(super) struct EmptyFunctions<'a> {
    typed: &'a TypedEmitter<'a>,
    /// The derivations that need a function, in the order of their first calls.
    called: Vec<EmptyId>,
    seen: HashSet<EmptyId>,
}

fn function_name(empty: EmptyId) -> Ident {
    format_ident!("__empty_{}", empty.index())
}

impl<'a> EmptyFunctions<'a> {
    pub fn new(typed: &'a TypedEmitter<'a>) -> Self {
        Self { typed, called: Vec::new(), seen: HashSet::new() }
    }

    /// The expression for the value of `symbol` where it matches nothing at `span`.
    pub fn value_of(&mut self, symbol: SymbolId, span: TokenStream) -> TokenStream {
        let empty = self.typed.chaf.empties.of_symbol[symbol];
        self.call(empty.expect("only a nullable symbol is left empty"), span)
    }

    /// Defines every function that has been called, and those that they call in turn.
    pub fn definitions(mut self) -> Vec<TokenStream> {
        let mut functions = Vec::new();
        while let Some(&empty) = self.called.get(functions.len()) {
            functions.push(self.definition(empty));
        }
        functions
    }

    fn call(&mut self, empty: EmptyId, span: TokenStream) -> TokenStream {
        if self.seen.insert(empty) {
            self.called.push(empty);
        }
        let name = function_name(empty);
        let call = quote!(#name::<__A>(__actions, __input, #span));
        if self.typed.types.can_fail() { quote!(#call?) } else { call }
    }

    fn definition(&mut self, empty: EmptyId) -> TokenStream {
        let typed = self.typed;
        let derivation = &typed.chaf.empties.derivations[empty];
        let production = &typed.chaf.bnf.productions[derivation.production];
        let mut body = TokenStream::new();
        for (part, &child) in derivation.children.iter().enumerate() {
            if typed.is_bound(production, part) {
                let (name, value) = (local(part), self.call(child, quote!(__span)));
                body.extend(quote!(let #name = #value;));
            }
        }
        let matched =
            Matched { span: quote!(__span), text: quote!(__runtime::Slice::part(__input, __span)) };
        let mut value = typed.build(derivation.production, &matched);
        let mut result = typed.rust_type(typed.type_of(production.lhs), &quote!(__A));
        if typed.types.can_fail() {
            // Clippy would object to `Ok(action()?)`, even in a macro.
            value = quote!(let __value = #value; ::core::result::Result::Ok(__value));
            result = quote!(::core::result::Result<#result, __A::Error>);
        }
        let (name, text) = (function_name(empty), typed.emitter.text_type());
        quote! {
            #[inline]
            fn #name<'i, __A: Actions<'i>>(
                __actions: &mut __A,
                __input: &'i #text,
                __span: ::marpa_runtime::Span,
            ) -> #result {
                #body
                #value
            }
        }
    }
}
