//! Validating the Rust types and paths that a grammar holds.

use proc_macro2::TokenStream;

use crate::source::{Diagnostic, Place, Sources};
use crate::syntax::{Term, TermKind};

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

/// Whether the parts of a token are plainly no Rust pattern, as `A B` and `A+` are. `A | B`,
/// `Some(A)` and `ref a` could be either.
pub fn cannot_be_rust(parts: &Term) -> bool {
    let TermKind::Group(alternatives) = &parts.kind else { return false };
    let is_keyword = |kind: &TermKind| matches!(kind, TermKind::Name(name, _) if ["if", "mut", "ref"].contains(&&*name.text));
    let mut kinds = alternatives.iter().flat_map(|it| &it.items).map(|it| &it.term.kind);
    // A guard after `if` may be any expression.
    !kinds.any(is_keyword)
        && alternatives.iter().flat_map(|it| it.items.iter().enumerate()).any(|(index, item)| {
            match item.term.kind {
                TermKind::Optional(_) | TermKind::Repeat(_) => true,
                TermKind::Name(..) | TermKind::Text(_) => index > 0,
                _ => false,
            }
        })
}
