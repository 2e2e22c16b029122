//! The expansion of `#[marpa_derive::grammar]`.

mod messages;
mod module;
#[cfg(test)]
mod tests;

use std::path::{Path, PathBuf};

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use self::module::{GrammarSource, Module, Request};
use super::grammar::resolve_and_check;
use super::manifest;
use crate::emit::{emit, version_check};
use crate::source::{self, MacroToken, Place, Source, Sources};
use crate::syntax::{self, Companions, Loaded};

/// Returns the module `item`, with the parsers of its grammar in place of `rules! { … }`.
pub fn expand(arguments: TokenStream, item: TokenStream) -> TokenStream {
    let folder = std::env::var_os("CARGO_MANIFEST_DIR").map(PathBuf::from).unwrap_or_default();
    let mut module = match Module::parse(item.clone()) {
        Ok(module) => module,
        Err(error) => return [error.into_compile_error(), item].into_iter().collect(),
    };
    let items = match module.take_grammars(arguments) {
        Ok(requests) => requests.into_iter().map(|request| answer(request, &folder)).collect(),
        Err(error) => error.into_compile_error(),
    };
    module.with_items(manifest::runtime_name(&folder).apply(items))
}

/// The items for one grammar, under its `#[cfg]`.
fn answer(Request { source, conditions, lints }: Request, folder: &Path) -> TokenStream {
    let loaded = load_grammar(source, folder);
    let items = loaded.map_or_else(syn::Error::into_compile_error, |it| generate(&it, &lints));
    match conditions.is_empty() {
        true => items,
        false => quote!(#conditions ::marpa_runtime::__generated! { #items }),
    }
}

fn load_grammar(source: GrammarSource, folder: &Path) -> syn::Result<Loaded> {
    let mut sources = Sources::default();
    let top = match source {
        GrammarSource::Inline(rules) => Source::Macro(MacroToken::flatten(rules)),
        GrammarSource::File(literal) => {
            let argument = sources.add(Source::Macro(MacroToken::flatten(quote!(#literal))));
            let name = PathBuf::from(literal.value());
            source::Origins::default()
                .read(&folder.join(&name), &name, Some(Place::new(argument, 0..1)))
                .map_err(|cause| syn::Error::new(literal.span(), cause.message))?
        }
    };
    let top = sources.add(top);
    Ok(syntax::load(sources, top, &Companions::default(), folder))
}

/// The generated items for a grammar, or else items that make rustc report its mistakes.
/// The attributes `lints` apply to its warnings.
fn generate(loaded: &Loaded, lints: &TokenStream) -> TokenStream {
    let sources = &loaded.sources;
    let mut items = track_files(sources);
    let parsers = resolve_and_check(loaded).and_then(|(grammar, warnings)| {
        items.extend(messages::warnings(sources, &warnings, lints));
        emit(&grammar, Some(sources))
    });
    match parsers {
        Ok(parsers) => items.extend([version_check(), parsers]),
        Err(mistakes) => items.extend(messages::errors(sources, &mistakes)),
    }
    items
}

/// Makes rustc read each grammar file too, so that an edit to one rebuilds the crate.
fn track_files(sources: &Sources) -> TokenStream {
    let paths = sources.paths().into_iter().filter_map(|path| std::path::absolute(path).ok());
    let paths = paths.filter_map(|path| path.to_str().map(Literal::string));
    quote! { #(const _: &[::core::primitive::u8] = ::core::include_bytes!(#paths);)* }
}
