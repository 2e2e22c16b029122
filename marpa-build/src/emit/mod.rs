//! Writing the Rust code for a grammar.
//!
//! Every grammar gets its static tables (`tables`) and a parser type for each entry point
//! (`parsers`). If it has actions, `types` first infers the type of each value. Then `actions`
//! writes the `Actions` trait, and `values` the struct that holds the values during a parse, with
//! one `match` over the rules from `arms` and `empties`.
//!
//! The code goes into the user's module, where any name may be taken. So paths are absolute, and
//! private names start with two underscores.

mod actions;
mod arms;
mod docs;
mod emitter;
mod empties;
mod parsers;
mod tables;
mod typed;
mod types;
mod values;

use proc_macro2::TokenStream;
use quote::quote;

use self::emitter::Emitter;
use self::typed::TypedEmitter;
use crate::limits;
use crate::lower::bnf;
use crate::resolve::{Grammar, runs_actions};
use crate::source::{Diagnostic, Sources};
use crate::tables::Compiled;

/// Compiles the grammar, and returns the items that go inside the user's module.
pub fn emit(
    grammar: &Grammar,
    macro_sources: Option<&Sources>,
) -> Result<TokenStream, Vec<Diagnostic>> {
    let has_actions = runs_actions(grammar);
    let bnf = bnf::lower(grammar, &grammar.entries, has_actions).map_err(|limit| vec![limit])?;
    let types = has_actions.then(|| types::infer(grammar, &bnf)).transpose()?;
    let compiled = Compiled::new(grammar, bnf, limits::BUILT_STEPS).map_err(|limit| vec![limit])?;
    let types = types.map(|types| types.with_copies_of_tokens(grammar, &compiled.chaf.bnf));
    let emitter = Emitter { grammar, compiled: &compiled, macro_sources };
    let typed = types.as_ref().map(|types| TypedEmitter::new(&emitter, types));
    let actions = typed.as_ref().map(TypedEmitter::actions_trait);
    let values = typed.as_ref().map(TypedEmitter::values);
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
