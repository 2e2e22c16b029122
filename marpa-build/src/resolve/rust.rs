//! Validating the Rust types and paths that a grammar holds.

use crate::source::{Diagnostic, Place, RustCode, Sources};
use crate::syntax::{Term, TermKind};

/// Returns the code at `place` if it parses as a `Syntax`. Otherwise it reports that it is
/// not a `what`.
pub fn rust<Syntax: syn::parse::Parse>(
    sources: &Sources,
    place: Place,
    what: &str,
    out: &mut Vec<Diagnostic>,
) -> Option<RustCode> {
    let code = RustCode::new(sources, place, None);
    let code = code.filter(|code| syn::parse2::<Syntax>(code.tokens(Some(sources))).is_ok());
    if code.is_none() {
        out.push(Diagnostic::error(place, format!("this is not a Rust {what}")));
    }
    code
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
