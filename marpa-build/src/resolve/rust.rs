//! The Rust that a grammar holds: types and paths.

use proc_macro2::TokenStream;

use crate::source::{Diagnostic, Place, Sources};

/// The tokens at `place`, if they are a Rust `Syntax`.
pub fn rust<Syntax: syn::parse::Parse>(
    sources: &Sources,
    place: Place,
    what: &str,
    out: &mut Vec<Diagnostic>,
) -> Option<TokenStream> {
    let tokens = sources.rust(place, None);
    let tokens = tokens.filter(|tokens| syn::parse2::<Syntax>(tokens.clone()).is_ok());
    if tokens.is_none() {
        out.push(Diagnostic::error(place, format!("this is not a Rust {what}")));
    }
    tokens
}
