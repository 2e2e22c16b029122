//! Writing the `Actions` trait, which has an associated type for each open type and a method for
//! each action.

use proc_macro2::{Span, TokenStream};
use quote::quote;

use super::docs::{code, documentation};
use super::typed::TypedEmitter;
use super::types::{Method, OpenType, identifier};

/// The most parameters after `self` that Clippy accepts. It counts them even in a macro's code.
const CLIPPY_PARAMETERS: usize = 6;

impl TypedEmitter<'_> {
    pub(super) fn actions_trait(&self) -> TokenStream {
        let error = self.types.can_fail().then(|| {
            quote! {
                /// The error of the actions that can fail.
                type Error;
            }
        });
        let types = self.types.open.iter().map(|open| self.associated_type(open));
        let methods = self.types.methods.values().map(|method| self.method(method));
        let text = self.emitter.text_type();
        let guards = self.emitter.grammar.guards.values().map(|guard| {
            let name = identifier(&guard.text, self.emitter.span_of(guard.place));
            quote! {
                /// A guard: whether its alternative should take `text`, where another could too.
                fn #name(&self, text: &'i #text) -> ::core::primitive::bool;
            }
        });
        let new_lists = self.list_sources().map(|(name, list)| {
            let list = self.rust_type(list, &quote!(Self));
            quote! {
                #[doc(hidden)]
                #[inline]
                fn #name(&mut self) -> #list { ::marpa_runtime::__private::Vec::new() }
            }
        });
        quote! {
            /// What a parse builds: a type for each rule that needs one, and the grammar's actions.
            /// `'i` is the lifetime of the input.
            pub trait Actions<'i> {
                #error
                #(#types)*
                #(#methods)*
                #(#guards)*
                #(#new_lists)*
            }
        }
    }

    fn associated_type(&self, open: &OpenType) -> TokenStream {
        let grammar = self.emitter.grammar;
        let rule = &grammar.rules[open.rule];
        let docs = documentation(
            &rule.docs,
            &format!("The value of {}.", code(&grammar.rule_text(open.rule))),
        );
        let name = identifier(&open.name, self.emitter.span_of(rule.place));
        quote!(#docs type #name;)
    }

    fn method(&self, method: &Method) -> TokenStream {
        let bnf = &self.chaf.bnf;
        let describe = |&id| {
            let rule = self.emitter.grammar.rule_text(bnf.rule_of(&bnf.productions[id]));
            code(format!("{rule} = {}", bnf.productions[id].text).trim_end())
        };
        let alternatives: Vec<_> = method.productions.iter().map(describe).collect();
        let user_docs: Vec<_> =
            method.productions.iter().flat_map(|&id| bnf.productions[id].docs.clone()).collect();
        let docs = documentation(&user_docs, &format!("Runs for {}.", alternatives.join(" and ")));
        let owner = quote!(Self);
        let parameters = method.parameters.iter().map(|(name, parameter)| {
            let (name, parameter) =
                (identifier(name, Span::call_site()), self.rust_type(parameter, &owner));
            quote!(#name: #parameter)
        });
        let value = self.rust_type(&method.result, &owner);
        let result = if method.can_fail {
            quote!(::core::result::Result<#value, Self::Error>)
        } else {
            value
        };
        let name = identifier(&method.name, self.emitter.span_of(method.place));
        let allow = (method.parameters.len() > CLIPPY_PARAMETERS)
            .then(|| quote!(#[allow(clippy::too_many_arguments)]));
        quote!(#docs #allow fn #name(&mut self, #(#parameters),*) -> #result;)
    }
}
