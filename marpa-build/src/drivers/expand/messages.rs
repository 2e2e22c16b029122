//! Turning diagnostics into code that makes rustc report them at the user's tokens.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{quote, quote_spanned};

use crate::limits;
use crate::source::render;
use crate::source::{Diagnostic, Place, Sources};

pub fn errors(sources: &Sources, diagnostics: &[Diagnostic]) -> TokenStream {
    let shown = diagnostics.iter().take(limits::MESSAGES);
    shown.map(|error| compile_error(sources, error.place, &wording(sources, error))).collect()
}

/// A call of `compile_error!` that covers `place`. rustc underlines a macro call from its first
/// token to its last, so those get the spans of the place's two ends.
fn compile_error(sources: &Sources, place: Place, message: &str) -> TokenStream {
    let (first, last) = sources.end_spans(place);
    let mut message = Literal::string(message);
    message.set_span(last);
    let mut call = quote_spanned!(first=> ::core::compile_error!);
    call.extend(quote_spanned!(last=> { #message }));
    call
}

/// Code that makes rustc show each warning. A macro cannot warn on stable Rust, so the code uses a
/// deprecated item whose note is the message. The attributes `lints` apply to that use.
pub fn warnings(sources: &Sources, diagnostics: &[Diagnostic], lints: &TokenStream) -> TokenStream {
    let warn = |warning| {
        let note = wording(sources, warning);
        let name = Ident::new("GRAMMAR_WARNING", sources.span(warning.place));
        quote! {
            #lints
            const _: () = {
                #[deprecated(note = #note)]
                const #name: () = ();
                #name
            };
        }
    };
    diagnostics.iter().take(limits::MESSAGES).map(warn).collect()
}

/// The text for rustc to print.
///
/// rustc cannot show a place in a grammar file, so the text includes that source line. Related
/// places in the macro become notes, since a second error there would look like a second mistake.
fn wording(sources: &Sources, diagnostic: &Diagnostic) -> String {
    let mut places = diagnostic.related.iter().map(|(place, _)| place).chain([&diagnostic.place]);
    let mut text = if places.any(|place| sources.file(place.source).is_some()) {
        let rendered = render(sources, diagnostic).plain;
        rendered.split_once(": ").map_or(&*rendered, |(_level, rest)| rest).to_owned()
    } else {
        let help = diagnostic.help.iter().flat_map(|help| ["\nhelp: ", help]);
        [diagnostic.message.as_str()].into_iter().chain(help).collect()
    };
    for (place, role) in &diagnostic.related {
        // A span knows its line only while the code runs as a macro inside rustc.
        if sources.file(place.source).is_none() && proc_macro::is_available() {
            let span = sources.span(*place).unwrap();
            let (file, line, column) = (span.file(), span.line(), span.column());
            text.push_str(&format!("\nnote: {file}:{line}:{column}: {role}"));
        }
    }
    text
}
