//! Writing Rust: the tables, the `Actions` trait, one `match` over the rules, and the parsers.
//!
//! The code goes into the user's module, where any name may be taken. So paths are absolute, and
//! private names start with two underscores.

mod actions;
mod arms;
mod empties;
mod parsers;
mod tables;
mod typed;
mod values;

use proc_macro2::{Span, TokenStream};
use quote::quote;

use super::types::{self};
use super::{Compiled, bnf};
use crate::checked::Grammar;
use crate::diagnostic::{Diagnostic, Place};
use typed::Typed;

struct Emitter<'a> {
    grammar: &'a Grammar,
    compiled: &'a Compiled,
    span_of: &'a dyn Fn(Place) -> Span,
}

/// The items that go inside the user's module.
pub fn emit(
    grammar: &Grammar,
    span_of: &dyn Fn(Place) -> Span,
) -> Result<TokenStream, Vec<Diagnostic>> {
    let has_actions = bnf::runs_actions(grammar);
    let bnf = bnf::lower(grammar, &grammar.entries, has_actions).map_err(|limit| vec![limit])?;
    let types = has_actions.then(|| types::infer(grammar, &bnf)).transpose()?;
    let compiled = Compiled::new(grammar, bnf).map_err(|limit| vec![limit])?;
    let emitter = Emitter { grammar, compiled: &compiled, span_of };
    let typed = types.as_ref().map(|types| Typed::new(&emitter, types));
    let actions = typed.as_ref().map(Typed::actions_trait);
    let values = typed.as_ref().map(Typed::values);
    let (structs, impls) = emitter.parsers(typed.as_ref())?;
    let [version, tables, classify] =
        [tables::version_check(), emitter.tables(), emitter.classify()];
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
    fn has_outside_lexer(&self) -> bool {
        self.grammar.outside_token.is_some()
    }

    /// The type of what a token brings beside its span.
    fn payload_type(&self) -> TokenStream {
        self.grammar.outside_token.clone().unwrap_or_else(|| quote!(()))
    }
}

/// The user's doc comments, and then a paragraph of ours.
fn documentation(written: &[String], ours: &str) -> TokenStream {
    let gap = (!written.is_empty()).then_some("");
    let ours = format!(" {ours}");
    let lines = written.iter().map(String::as_str).chain(gap).chain([ours.as_str()]);
    quote!(#(#[doc = #lines])*)
}

/// `text` as Markdown code, whatever it holds.
fn code(text: &str) -> String {
    let longest_run = text.split(|letter| letter != '`').map(str::len).max().unwrap_or(0);
    let (fence, gap) = ("`".repeat(longest_run + 1), if longest_run > 0 { " " } else { "" });
    let harmless = |letter| match letter {
        '"' | '\'' | '\\' => letter.to_string(),
        _ => letter.escape_debug().to_string(),
    };
    format!("{fence}{gap}{}{gap}{fence}", text.chars().map(harmless).collect::<String>())
}
