//! Writing `__Builder`, whose actions build the tree, and the parsers' methods that use it.
//!
//! An action returns its node by value. The parent then moves it to the arena, alone or in its list.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote};

use super::module::Scope;
use super::nodes::{Node, Variant};
use super::{AstEmitter, Holding};
use crate::emit::parsers::InputStyle;
use crate::emit::typed::local;
use crate::emit::types::{Constructor, Type, identifier};

impl AstEmitter<'_> {
    pub(in crate::emit) fn builder(&self) -> TokenStream {
        let owner = quote!(<Self as Actions<'i>>);
        let (sources, lists): (Vec<_>, Vec<_>) = self.typed.list_sources().unzip();
        let items = lists.iter().flat_map(|list| match list {
            Type::Known(_, item) => item.first(),
            Type::Open(_) => None,
        });
        let items: Vec<_> = items.map(|item| self.typed.rust_type(item, &owner)).collect();
        let error = self.typed.types.can_fail().then(|| {
            quote!(
                type Error = ::core::convert::Infallible;
            )
        });
        let nodes = self.nodes.iter().map(|node| {
            let name = identifier(&node.name, Span::call_site());
            let value = self.stored_type(&Type::Open(node.id), Holding::InPlace, Scope::Grammar);
            let actions = node.variants.iter().map(|variant| self.action(node, variant));
            quote!(type #name = #value; #(#actions)*)
        });
        quote! {
            struct __Builder<'i> {
                arena: &'i ::marpa_runtime::Arena,
                #(#sources: __runtime::SpareLists<#items>,)*
            }

            #[inline]
            fn __builder<'i>(__arena: &'i ::marpa_runtime::Arena) -> __Builder<'i> {
                __Builder { arena: __arena, #(#sources: ::core::default::Default::default(),)* }
            }

            impl<'i> Actions<'i> for __Builder<'i> {
                #error
                #(#nodes)*
                #(
                    #[inline(always)]
                    fn #sources(&mut self) -> __runtime::Vec<#items> {
                        __runtime::SpareLists::take(&mut self.#sources)
                    }
                )*
            }
        }
    }

    fn action(&self, node: &Node, variant: &Variant) -> TokenStream {
        let method = &self.typed.types.methods[variant.method];
        let owner = quote!(<Self as Actions<'i>>);
        let parameters = variant.fields.iter().enumerate().map(|(index, field)| {
            let (name, value) = (local(index), self.typed.rust_type(&field.value, &owner));
            quote!(#name: #value)
        });
        let fields = variant.fields.iter().enumerate().map(|(index, field)| {
            let name = identifier(&field.name, Span::call_site());
            let value =
                self.stored(&local(index), &field.value, Holding::ByReference, &quote!(self));
            quote!(#name: #value)
        });
        let mut path = vec![identifier(&node.name, Span::call_site())];
        path.extend(
            (node.variants.len() > 1).then(|| identifier(&variant.name, Span::call_site())),
        );
        let mut value = quote!(self::ast #(::#path)* { #(#fields),* });
        let mut result = self.typed.rust_type(&method.result, &owner);
        if method.can_fail {
            value = quote!(::core::result::Result::Ok(#value));
            result = quote!(::core::result::Result<#result, ::core::convert::Infallible>);
        }
        let name = identifier(&method.name, Span::call_site());
        quote!(#[inline] fn #name(&mut self, #(#parameters),*) -> #result { #value })
    }

    /// The expression that turns the variable `name`, as an action gets it, into its form in the tree.
    fn stored(
        &self,
        name: &Ident,
        value: &Type,
        holding: Holding,
        builder: &TokenStream,
    ) -> TokenStream {
        match value {
            Type::Open(_) if holding == Holding::ByReference => quote!(#builder.arena.alloc(#name)),
            Type::Known(Constructor::Option, inner) => {
                let inner = self.stored(name, &inner[0], Holding::ByReference, builder);
                quote!(::core::option::Option::map(#name, |#name| #inner))
            }
            Type::Known(Constructor::Tuple, parts) => {
                let names: Vec<_> = (0..parts.len()).map(local).collect();
                let parts = names.iter().zip(parts);
                let parts = parts.map(|(name, part)| self.stored(name, part, holding, builder));
                quote!({ let (#(#names),*) = #name; (#(#parts),*) })
            }
            Type::Known(Constructor::List, item) => {
                let item = self.stored(name, &item[0], Holding::InPlace, builder);
                let spare = self.typed.list_source(value);
                quote!({
                    let (mut __list, __arena) = (#name, #builder.arena);
                    let __items = __arena.alloc_list(::core::iter::Iterator::map(__list.drain(..), |#name| #item));
                    __runtime::SpareLists::keep(&mut #builder.#spare, __list);
                    __items
                })
            }
            _ => name.to_token_stream(),
        }
    }

    /// The methods `ast` and `ast_recovering` of the parser `name`.
    pub(in crate::emit) fn methods(&self, name: &Ident, entry: usize) -> TokenStream {
        let emitter = self.typed.emitter;
        let InputStyle { generics, parameter, lexer_error, .. } = emitter.input_style();
        let value = self.typed.type_of(self.typed.entry_symbol(entry));
        let holding = match value {
            Type::Open(_) => Holding::InPlace,
            Type::Known(..) => Holding::ByReference,
        };
        let root_type = self.stored_type(value, holding, Scope::Grammar);
        let variable = local(0);
        let root = self.stored(&variable, value, holding, &quote!(__actions));
        let recovering = (!emitter.has_outside_lexer()).then(|| {
            quote! {
                /// As `ast`, but the grammar's `!` stands for the text around each syntax error.
                #[inline]
                pub fn ast_recovering<'i>(
                    &self,
                    input: #parameter,
                    arena: &'i ::marpa_runtime::Arena,
                ) -> ::core::result::Result<::marpa_runtime::Recovered<#root_type>, ::marpa_runtime::Error> {
                    let mut __actions = __builder(arena);
                    let __recovered = self.parse_recovering(input, &mut __actions)?;
                    ::core::result::Result::Ok(__recovered.map(|#variable| #root))
                }
            }
        });
        quote! {
            impl #name {
                /// The typed tree of the one reading of `input`. Its nodes are put in `arena`.
                #[inline]
                pub fn ast<'i, #generics>(
                    &self,
                    input: #parameter,
                    arena: &'i ::marpa_runtime::Arena,
                ) -> ::core::result::Result<
                    #root_type,
                    ::marpa_runtime::Error<::core::convert::Infallible, #lexer_error>,
                > {
                    let mut __actions = __builder(arena);
                    let #variable = self.parse(input, &mut __actions)?;
                    ::core::result::Result::Ok(#root)
                }

                #recovering
            }
        }
    }
}
