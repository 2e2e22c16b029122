//! Writing the module `ast`, which holds the types of the tree.

use std::collections::HashSet;

use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};

use super::nodes::{Node, Variant, names_input_lifetime};
use super::{AstEmitter, Holding};
use crate::emit::docs::{code, documentation};
use crate::emit::types::{Constructor, Type, TypeId, identifier};
use crate::resolve::Matcher;
use crate::source::RustCode;

impl AstEmitter<'_> {
    pub(in crate::emit) fn module(&self) -> TokenStream {
        let emitter = self.typed.emitter;
        let option = emitter.grammar.ast.map_or_else(Span::call_site, |it| emitter.span_of(it));
        let require_feature = quote_spanned!(option=> ::marpa_runtime::__require_ast! {});
        // The user's types are named outside the module, where no node can hide them.
        let aliases = self.payloads().map(|(alias, payload)| {
            let payload = emitter.user_code(payload);
            quote!(type #alias<'i> = #payload;)
        });
        let definitions = self.nodes.iter().map(|node| self.definition(node));
        quote! {
            #require_feature
            #(#aliases)*
            /// The types of the tree that a parser's `ast` method builds.
            /// `'i` is the lifetime of the input and of the arena.
            pub mod ast { #(#definitions)* }
        }
    }

    /// The payload type of each outside token that has one, and an alias for it.
    fn payloads(&self) -> impl Iterator<Item = (Ident, &RustCode)> {
        let tokens = self.typed.emitter.grammar.tokens.values();
        tokens.enumerate().filter_map(|(index, token)| match &token.matcher {
            Matcher::Outside { payload, .. } => {
                Some((format_ident!("__Payload{index}"), payload.as_ref()?))
            }
            _ => None,
        })
    }

    fn definition(&self, node: &Node) -> TokenStream {
        let emitter = self.typed.emitter;
        let rule = &emitter.grammar.rules[node.rule];
        let name = identifier(&node.name, emitter.span_of(rule.place));
        let lifetime = node.borrows.then(|| quote!(<'i>));
        let payloads = self.payloads_below(node);
        let total =
            payloads.is_empty().then(|| quote!(#[derive(::core::cmp::Eq, ::core::hash::Hash)]));
        // A payload may be a float. Without the `for`, a bound that does not hold is an error.
        let eq = (!payloads.is_empty()).then(|| {
            quote! {
                impl #lifetime ::core::cmp::Eq for #name #lifetime
                where #(for<'__any> #payloads: ::core::cmp::Eq),* {}
            }
        });
        let derives = quote! {
            #total
            #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug, ::core::cmp::PartialEq)]
        };
        if let [only] = node.variants.as_slice() {
            let docs = documentation(&[&rule.docs[..], &only.docs].concat(), &only.written);
            let fields = self.fields(only, &quote!(pub)).unwrap_or_else(|| quote!(;));
            return quote!(#docs #derives pub struct #name #lifetime #fields #eq);
        }
        let variants = node.variants.iter().map(|variant| {
            let docs = documentation(&variant.docs, &variant.written);
            let place = self.typed.types.methods[variant.method].place;
            let name = identifier(&variant.name, emitter.span_of(place));
            let fields = self.fields(variant, &quote!());
            quote!(#docs #name #fields)
        });
        let about = format!("A node for {}.", code(&emitter.grammar.rule_text(node.rule)));
        let docs = documentation(&rule.docs, &about);
        quote!(#docs #derives pub enum #name #lifetime { #(#variants),* } #eq)
    }

    /// The payload types that `node` holds, itself or through other nodes.
    fn payloads_below(&self, node: &Node) -> Vec<TokenStream> {
        if self.payloads().next().is_none() {
            return Vec::new();
        }
        let root = Type::Open(node.id);
        let (mut pending, mut seen, mut payloads) = (vec![&root], HashSet::new(), Vec::new());
        while let Some(value) = pending.pop() {
            match value {
                _ if !seen.insert(value) => {}
                Type::Open(id) => {
                    let fields = self.node(*id).variants.iter().flat_map(|it| &it.fields);
                    pending.extend(fields.map(|field| &field.value));
                }
                Type::Known(Constructor::Payload(_), _) => {
                    payloads.push(self.stored_type(value, Holding::InPlace, Scope::Ast));
                }
                Type::Known(_, arguments) => pending.extend(arguments.iter()),
            }
        }
        payloads
    }

    /// The fields in their braces, unless there are none.
    fn fields(&self, variant: &Variant, visibility: &TokenStream) -> Option<TokenStream> {
        let fields = variant.fields.iter().map(|field| {
            let docs = documentation(&[], &code(&field.written));
            let name = identifier(&field.name, Span::call_site());
            let value = self.stored_type(&field.value, Holding::ByReference, Scope::Ast);
            quote!(#docs #visibility #name: #value)
        });
        (!variant.fields.is_empty()).then(|| quote!({ #(#fields),* }))
    }

    /// Spells the type that a value has in the tree.
    pub(super) fn stored_type(&self, value: &Type, holding: Holding, scope: Scope) -> TokenStream {
        let (constructor, arguments) = match value {
            Type::Known(constructor, arguments) => (constructor, arguments),
            Type::Open(id) => {
                let reference = (holding == Holding::ByReference).then(|| quote!(&'i));
                let node = self.node_type(*id, scope);
                return quote!(#reference #node);
            }
        };
        let inner = |holding| -> Vec<_> {
            arguments.iter().map(|it| self.stored_type(it, holding, scope)).collect()
        };
        match constructor {
            Constructor::Option => {
                let inner = inner(Holding::ByReference);
                quote!(::core::option::Option<#(#inner)*>)
            }
            Constructor::List => {
                let inner = inner(Holding::InPlace);
                quote!(&'i [#(#inner)*])
            }
            Constructor::Tuple => {
                let inner = inner(holding);
                quote!((#(#inner),*))
            }
            Constructor::Payload(text) if scope == Scope::Ast => {
                let found = self.payloads().find(|(_, payload)| payload.to_string() == *text);
                let (alias, _) = found.expect("a payload type comes from a token");
                let lifetime =
                    if names_input_lifetime(text) { quote!('i) } else { quote!('static) };
                quote!(super::#alias<#lifetime>)
            }
            Constructor::Payload(_) | Constructor::Text | Constructor::Span => {
                self.typed.rust_type(value, &quote!())
            }
        }
    }

    fn node(&self, id: TypeId) -> &Node {
        self.nodes.iter().find(|node| node.id == id).expect("each open type is a node")
    }

    fn node_type(&self, id: TypeId, scope: Scope) -> TokenStream {
        let node = self.node(id);
        let module = (scope == Scope::Grammar).then(|| quote!(self::ast::));
        let name = identifier(&node.name, Span::call_site());
        let lifetime = node.borrows.then(|| quote!(<'i>));
        quote!(#module #name #lifetime)
    }
}

/// The module in which a type is spelled.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Scope {
    Grammar,
    Ast,
}
