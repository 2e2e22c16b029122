//! The `Actions` trait.

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

use super::{Typed, code, documentation};
use crate::backend::bnf::{Bnf, ProductionId};
use crate::backend::types::{Method, OpenType, Type, identifier};
use crate::checked::{Grammar, Rule};

impl Typed<'_> {
    pub(super) fn actions_trait(&self) -> TokenStream {
        let error: Option<TokenStream> = self.types.can_fail().then(|| {
            quote! {
                /// The error of the actions that can fail.
                type Error;
            }
        });
        let types = self.types.open.iter().map(|open: &OpenType| self.associated_type(open));
        let methods = self.types.methods.values().map(|method: &Method| self.method(method));
        quote! {
            /// What a parse builds: a type for each rule that needs one, and the grammar's actions.
            /// `'i` is the lifetime of the input.
            #[allow(warnings, dead_code, non_snake_case, unreachable_pub, unused_qualifications, unused_lifetimes)]
            #[allow(clippy::all, clippy::pedantic, clippy::nursery, clippy::restriction)]
            pub trait Actions<'i> {
                #error
                #(#types)*
                #(#methods)*
            }
        }
    }

    fn associated_type(&self, open: &OpenType) -> TokenStream {
        let grammar: &Grammar = self.emitter.grammar;
        let rule: &Rule = &grammar.rules[open.rule];
        let docs: TokenStream = documentation(
            &rule.docs,
            &format!("The value of {}.", code(&grammar.rule_text(open.rule))),
        );
        let name: Ident = identifier(&open.name, (self.emitter.span_of)(rule.place));
        quote!(#docs type #name;)
    }

    fn method(&self, method: &Method) -> TokenStream {
        let bnf: &Bnf = &self.chaf.bnf;
        let describe = |&id: &ProductionId| {
            let rule: String = self.emitter.grammar.rule_text(bnf.rule_of(&bnf.productions[id]));
            code(format!("{rule} = {}", bnf.productions[id].text).trim_end())
        };
        let alternatives: Vec<String> = method.productions.iter().map(describe).collect();
        let written: Vec<String> = method
            .productions
            .iter()
            .flat_map(|&id: &ProductionId| bnf.productions[id].docs.clone())
            .collect();
        let docs: TokenStream =
            documentation(&written, &format!("Runs for {}.", alternatives.join(" and ")));
        let owner: TokenStream = quote!(Self);
        let parameters = method.parameters.iter().map(|(name, parameter): &(String, Type)| {
            let (name, parameter): (Ident, TokenStream) =
                (identifier(name, Span::call_site()), self.rust_type(parameter, &owner));
            quote!(#name: #parameter)
        });
        let value: TokenStream = self.rust_type(&method.result, &owner);
        let result: TokenStream = if method.can_fail {
            quote!(::core::result::Result<#value, Self::Error>)
        } else {
            value
        };
        let name: Ident = identifier(&method.name, (self.emitter.span_of)(method.place));
        quote!(#docs fn #name(&mut self, #(#parameters),*) -> #result;)
    }
}
