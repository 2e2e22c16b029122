//! Validating the Rust types and paths that a grammar holds.

use proc_macro2::TokenStream;

use crate::source::{Diagnostic, Place, Sources};

/// Returns the tokens at `place` if they parse as a `Syntax`. Otherwise it reports that they are
/// not a `what`.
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
