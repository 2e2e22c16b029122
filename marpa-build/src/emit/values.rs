//! Writing `__Values`, the struct that holds the stacks of values. The runtime calls its `shift`
//! and `reduce`, and those run the actions.

use marpa_runtime::__private::SymbolId;
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

use super::arms::Arms;
use super::direct::DirectCode;
use super::typed::TypedEmitter;
use super::types::{Type, identifier};
use crate::resolve::Matcher;
use crate::util::Id;

/// The room inside all the stacks of values together, and inside one, in chunks of 16 bytes.
const CHUNKS_IN_ALL: usize = 128;
const CHUNKS_IN_ONE: usize = 16;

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
        let chunks = (CHUNKS_IN_ALL / stacks.len().max(1)).min(CHUNKS_IN_ONE);
        let (run_directly, direct_functions) = self.direct_code().unzip();
        quote! {
            pub struct __Values<'i, __A: Actions<'i>> {
                #(#stacks: __runtime::ValueStack<#stack_types, #chunks>,)*
                #(#held: ::core::option::Option<#held_types>,)*
                actions: ::core::marker::PhantomData<(&'i (), __A)>,
            }

            impl<'i, __A: Actions<'i>> ::core::default::Default for __Values<'i, __A> {
                #[inline]
                fn default() -> Self {
                    Self {
                        #(#stacks: __runtime::ValueStack::empty(),)*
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

                #run_directly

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
            #direct_functions
        }
    }

    /// The items of the impl that run the grammar's direct code, and the functions that they call.
    fn direct_code(&self) -> Option<(TokenStream, TokenStream)> {
        if self.emitter.has_outside_lexer() {
            return None;
        }
        let DirectCode { body, functions } = DirectCode::new(self.emitter.compiled)?;
        let items = quote! {
            const IS_DIRECT: ::core::primitive::bool = true;

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn run_directly(
                __parse: &mut __runtime::Direct<'_, 'i, Self, __A, ()>,
                mut __block: ::core::primitive::u32,
            ) -> ::core::result::Result<::core::convert::Infallible, __runtime::Stop> {
                #body
            }
        };
        Some((items, functions))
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
                    arms.push(quote!(#pattern => self.#stack.push(__payload),));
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
