//! Writing the Rust code for a grammar.
//!
//! Every grammar gets its static tables (`tables`) and a parser type for each entry point
//! (`parsers`). If it has actions, `types` first infers the type of each value. Then `actions`
//! writes the `Actions` trait, and `values` the struct that holds the values during a parse, with
//! one `match` over the rules from `arms` and `empties`. For a small grammar, `direct` adds its LR
//! states as code.
//!
//! With `#![ast]`, `ast` adds a type for each node, and the actions that build them.
//!
//! The code goes into the user's module, where any name may be taken and any lint forbidden. So paths
//! are absolute, and private names start with two underscores. Every token counts as part of
//! another crate's macro, where few lints look. An `#[allow]` stands only where its lint would fire.

mod actions;
mod arms;
mod ast;
mod direct;
mod docs;
mod emitter;
mod empties;
mod parsers;
mod runtime_name;
mod tables;
mod typed;
mod types;
mod values;

use proc_macro2::TokenStream;
use quote::quote;

pub use self::runtime_name::RuntimeName;
pub use self::tables::version_check;

use self::ast::AstEmitter;
use self::emitter::Emitter;
use self::typed::TypedEmitter;
use crate::limits;
use crate::lower::bnf;
use crate::resolve::{Grammar, runs_actions};
use crate::source::{Diagnostic, Sources};
use crate::tables::Compiled;

/// Compiles the grammar, and returns the items that go inside the user's module after
/// [`version_check`].
pub fn emit(
    grammar: &Grammar,
    macro_sources: Option<&Sources>,
) -> Result<TokenStream, Vec<Diagnostic>> {
    let implied = grammar.ast.map(|_| ast::ImpliedActions::new(grammar)).transpose()?;
    let grammar = implied.as_ref().map_or(grammar, |implied| &implied.grammar);
    let has_actions = runs_actions(grammar);
    let bnf = bnf::lower(grammar, &grammar.entries, has_actions).map_err(|limit| vec![limit])?;
    let types = has_actions.then(|| types::infer(grammar, &bnf)).transpose()?;
    let nodes = implied.as_ref().zip(types.as_ref());
    let nodes = nodes.map(|(implied, types)| ast::nodes(implied, &bnf, types)).transpose()?;
    let compiled = Compiled::new(grammar, bnf, limits::BUILT_STEPS).map_err(|limit| vec![limit])?;
    let types = types.map(|types| types.with_copies_of_tokens(grammar, &compiled.chaf.bnf));
    let emitter = Emitter { grammar, compiled: &compiled, macro_sources };
    let typed = types.as_ref().map(|types| TypedEmitter::new(&emitter, types));
    let ast = typed.as_ref().zip(nodes.as_deref()).map(|(typed, it)| AstEmitter::new(typed, it));
    let actions = typed.as_ref().map(TypedEmitter::actions_trait);
    let values = typed.as_ref().map(TypedEmitter::values);
    let ast_module = ast.as_ref().map(AstEmitter::module);
    let ast_builder = ast.as_ref().map(AstEmitter::builder);
    let (structs, impls) = emitter.parsers(typed.as_ref(), ast.as_ref())?;
    let [tables, classify] = [emitter.tables(), emitter.classify()];
    Ok(quote! {
        #actions
        #ast_module
        #structs
        const _: () = {
            use ::marpa_runtime::__private as __runtime;
            #tables
            #classify
            #values
            #ast_builder
            #impls
        };
    })
}
