//! The expansion of `#[marpa_derive::grammar]`.

mod messages;
mod module;
#[cfg(test)]
mod tests;

use std::path::{Path, PathBuf};

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use self::module::{GrammarSource, Module};
use crate::emit::emit;
use crate::resolve;
use crate::source::{self, MacroToken, Place, Source, Sources};
use crate::syntax::{self, Companions, Loaded};

/// Returns the module `item`, with the parsers of its grammar in place of `rules! { … }`.
pub fn expand(arguments: TokenStream, item: TokenStream) -> TokenStream {
    let folder = std::env::var_os("CARGO_MANIFEST_DIR").map(PathBuf::from).unwrap_or_default();
    let mut module = match Module::parse(item.clone()) {
        Ok(module) => module,
        Err(error) => return [error.into_compile_error(), item].into_iter().collect(),
    };
    let loaded = module.take_grammar(arguments).and_then(|source| load_grammar(source, &folder));
    module.with_items(loaded.map_or_else(syn::Error::into_compile_error, generate))
}

fn load_grammar(source: GrammarSource, folder: &Path) -> syn::Result<Loaded> {
    let mut sources = Sources::default();
    let top = match source {
        GrammarSource::Inline(rules) => Source::Macro(MacroToken::flatten(rules)),
        GrammarSource::File(literal) => {
            let argument = sources.add(Source::Macro(MacroToken::flatten(quote!(#literal))));
            let name = PathBuf::from(literal.value());
            source::read_file(&folder.join(&name), &name, Some(Place::new(argument, 0..1)))
                .map_err(|cause| syn::Error::new(literal.span(), cause.message))?
        }
    };
    let top = sources.add(top);
    Ok(syntax::load(sources, top, &Companions::default(), folder))
}

/// The generated items for a grammar, or else items that make rustc report its mistakes.
fn generate(loaded: Loaded) -> TokenStream {
    let mut items = track_files(&loaded.sources);
    match resolve::resolve(&loaded) {
        Ok((resolved, warnings)) => {
            items.extend(messages::warnings(&loaded.sources, &warnings));
            let report = |mistakes: Vec<_>| messages::errors(&loaded.sources, &mistakes);
            items.extend(emit(&resolved, Some(&loaded.sources)).unwrap_or_else(report));
        }
        Err(mistakes) => items.extend(messages::errors(&loaded.sources, &mistakes)),
    }
    items
}

/// Makes rustc read each grammar file too, so that an edit to one rebuilds the crate.
fn track_files(sources: &Sources) -> TokenStream {
    let paths = sources.paths().into_iter().filter_map(|path| std::path::absolute(path).ok());
    let paths = paths.filter_map(|path| path.to_str().map(Literal::string));
    quote! { #(const _: &[::core::primitive::u8] = ::core::include_bytes!(#paths);)* }
}
