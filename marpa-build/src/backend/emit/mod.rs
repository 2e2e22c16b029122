//! Writing Rust: the tables, the `Actions` trait, one `match` over the rules, and the parsers.
//!
//! The code goes into the user's module, where any name may be taken. So paths are absolute, and
//! private names start with two underscores.

mod actions;
mod parsers;
mod tables;
mod values;

use std::collections::HashMap;

use proc_macro2::{Span, TokenStream};
use quote::quote;

use super::types::{self, Constructor, Type, TypeId, Types, identifier};
use super::{Compiled, bnf};
use crate::checked::{Grammar, Matcher};
use crate::diagnostic::{Diagnostic, Place};

struct Emitter<'a> {
    grammar: &'a Grammar,
    compiled: &'a Compiled,
    span_of: &'a dyn Fn(Place) -> Span,
}

/// What only a grammar with actions needs.
struct Typed<'a> {
    emitter: &'a Emitter<'a>,
    types: &'a Types,
    open_names: HashMap<TypeId, &'a str>,
    /// The payload types by their text, with the spans of the user's own tokens.
    payloads: HashMap<String, &'a TokenStream>,
}

/// The items that go inside the user's module.
pub fn emit(
    grammar: &Grammar,
    span_of: &dyn Fn(Place) -> Span,
) -> Result<TokenStream, Vec<Diagnostic>> {
    let has_actions: bool = bnf::runs_actions(grammar);
    let bnf: bnf::Bnf =
        bnf::lower(grammar, &grammar.entries, has_actions).map_err(|limit| vec![limit])?;
    let types: Option<Types> = has_actions.then(|| types::infer(grammar, &bnf)).transpose()?;
    let compiled = Compiled::new(grammar, bnf).map_err(|limit| vec![limit])?;
    let emitter = Emitter { grammar, compiled: &compiled, span_of };
    let typed: Option<Typed<'_>> = types.as_ref().map(|types| Typed::new(&emitter, types));
    let actions: Option<TokenStream> = typed.as_ref().map(Typed::actions_trait);
    let values: Option<values::Values<'_>> = typed.as_ref().map(values::Values::new);
    let (structs, impls) = emitter.parsers(values.as_ref())?;
    let values: Option<TokenStream> = values.map(values::Values::items);
    let (version, tables, classify) =
        (tables::version_check(), emitter.tables(), emitter.classify());
    Ok(quote! {
        #version
        #actions
        #structs
        #[allow(warnings, unused, unreachable_pub, unused_qualifications, unused_lifetimes, single_use_lifetimes)]
        #[allow(elided_lifetimes_in_paths, unused_results, missing_debug_implementations, unnameable_types)]
        #[allow(clippy::all, clippy::pedantic, clippy::nursery, clippy::restriction)]
        const _: () = {
            use ::marpa_runtime::__private as __runtime;
            #tables
            #classify
            #values
            #impls
        };
    })
}

impl Emitter<'_> {
    /// The type of what a token brings beside its span.
    fn payload_type(&self) -> TokenStream {
        self.grammar.outside_token.clone().unwrap_or_else(|| quote!(()))
    }
}

impl<'a> Typed<'a> {
    fn new(emitter: &'a Emitter<'a>, types: &'a Types) -> Self {
        let payloads = emitter.grammar.tokens.values().filter_map(|token| match &token.matcher {
            Matcher::Outside { payload: Some(payload), .. } => Some((payload.to_string(), payload)),
            _ => None,
        });
        let open_names = types.open.iter().map(|open| (open.id, open.name.as_str())).collect();
        Self { emitter, types, open_names, payloads: payloads.collect() }
    }

    /// `owner` is the type that implements `Actions`.
    fn rust_type(&self, written: &Type, owner: &TokenStream) -> TokenStream {
        let (constructor, arguments) = match written {
            Type::Known(constructor, arguments) => (constructor, arguments),
            Type::Open(id) => {
                let name = identifier(self.open_names[id], Span::call_site());
                return quote!(#owner::#name);
            }
        };
        let arguments = arguments.iter().map(|argument| self.rust_type(argument, owner));
        match constructor {
            Constructor::Text => quote!(&'i ::core::primitive::str),
            Constructor::Span => quote!(::marpa_runtime::Span),
            Constructor::Payload(text) => self.payloads[text].clone(),
            Constructor::Option => quote!(::core::option::Option<#(#arguments)*>),
            Constructor::List => quote!(::marpa_runtime::__private::Vec<#(#arguments)*>),
            Constructor::Tuple => quote!((#(#arguments),*)),
        }
    }

    fn error_type(&self, owner: &TokenStream) -> TokenStream {
        if self.types.can_fail() {
            quote!(#owner::Error)
        } else {
            quote!(::core::convert::Infallible)
        }
    }
}

/// The user's doc comments, and then a paragraph of ours.
fn documentation(written: &[String], ours: &str) -> TokenStream {
    let gap: Option<&str> = (!written.is_empty()).then_some("");
    let ours = format!(" {ours}");
    let lines = written.iter().map(String::as_str).chain(gap).chain([ours.as_str()]);
    quote!(#(#[doc = #lines])*)
}

/// `text` as Markdown code, whatever it holds.
fn code(text: &str) -> String {
    let longest_run: usize =
        text.split(|letter: char| letter != '`').map(str::len).max().unwrap_or(0);
    let (fence, gap) = ("`".repeat(longest_run + 1), if longest_run > 0 { " " } else { "" });
    let harmless = |letter: char| match letter {
        '"' | '\'' | '\\' => letter.to_string(),
        _ => letter.escape_debug().to_string(),
    };
    format!("{fence}{gap}{}{gap}{fence}", text.chars().map(harmless).collect::<String>())
}
