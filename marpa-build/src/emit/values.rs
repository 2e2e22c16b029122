//! Writing `__Values`, the struct that holds the stacks of values. The runtime calls its `shift`
//! and `reduce`, and those run the actions.

use marpa_runtime::__private::SymbolId;
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

use super::arms::Arms;
use super::typed::TypedEmitter;
use super::types::{Type, identifier};
use crate::resolve::Matcher;
use crate::util::Id;

impl TypedEmitter<'_> {
    pub(super) fn values(&self) -> TokenStream {
        let Arms { arms, held, functions } = Arms::new(self);
        let owner = quote!(__A);
        let field = |(name, value): &(Ident, &Type)| (name.clone(), self.rust_type(value, &owner));
        let (stacks, stack_types): (Vec<_>, Vec<_>) = self.stacks.iter().map(field).unzip();
        let (held, held_types): (Vec<_>, Vec<_>) = held.iter().map(field).unzip();
        let [payload, error, shift] =
            [self.emitter.payload_type(), self.error_type(&owner), self.shift()];
        let (guard, text) = (self.guard(), self.emitter.text_type());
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
                type Text = #text;
                const TABLES: &'static __runtime::Tables<'static> = __TABLES;

                #[inline]
                fn shift(&mut self, __token: #payload) {
                    #shift
                }

                #guard

                #[cfg_attr(not(debug_assertions), inline(always))]
                fn reduce(
                    &mut self,
                    __actions: &mut __A,
                    __input: &'i #text,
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

    /// The function that calls a guard by its number, if the grammar has any.
    fn guard(&self) -> Option<TokenStream> {
        let (guards, text) = (&self.emitter.grammar.guards, self.emitter.text_type());
        let arms = guards.iter().map(|(id, guard)| {
            let (number, name) = (id.index() as u32, identifier(&guard.text, Span::call_site()));
            quote!(#number => <__A as Actions<'i>>::#name(__actions, __text),)
        });
        (guards.len() > 0).then(|| {
            quote! {
                fn guard(
                    __actions: &__A,
                    __guard: ::core::primitive::u32,
                    __text: &'i #text,
                ) -> ::core::primitive::bool {
                    match __guard { #(#arms)* _ => true }
                }
            }
        })
    }

    /// The body of `shift`, which moves the payload of an outside token to its stack.
    fn shift(&self) -> TokenStream {
        let mut arms = Vec::new();
        for (id, token) in self.emitter.grammar.tokens.iter() {
            match &token.matcher {
                Matcher::Outside { pattern, payload: Some(_) } => {
                    let stack = self.stack_of(SymbolId::new(id.index()));
                    let pattern = self.emitter.user_code(pattern);
                    arms.push(quote!(#pattern => __runtime::push(&mut self.#stack, __payload),));
                }
                Matcher::Outside { pattern, payload: None } => {
                    let pattern = self.emitter.user_code(pattern);
                    arms.push(quote!(#pattern => {}));
                }
                _ => {}
            }
        }
        quote!(match __token { #(#arms)* _ => {} })
    }
}
