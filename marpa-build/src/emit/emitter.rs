//! What every part of the code generator needs to know.

use proc_macro2::{Group, Span, TokenStream, TokenTree};
use quote::quote;

use crate::resolve::Grammar;
use crate::source::{Place, RustCode, Sources};
use crate::tables::Compiled;

pub struct Emitter<'a> {
    pub grammar: &'a Grammar,
    pub compiled: &'a Compiled,
    /// The grammar's sources, if the code is a macro's output and so can have spans.
    pub macro_sources: Option<&'a Sources>,
}

impl Emitter<'_> {
    /// The span for a generated name, so that rustc's messages about it point into the grammar.
    pub fn span_of(&self, place: Place) -> Span {
        self.macro_sources.map_or_else(Span::call_site, |sources| as_generated(sources.span(place)))
    }

    /// The tokens of Rust code that the user wrote in the grammar.
    pub fn user_code(&self, code: &RustCode) -> TokenStream {
        all_as_generated(code.tokens(self.macro_sources))
    }

    pub fn has_outside_lexer(&self) -> bool {
        self.grammar.outside_token.is_some()
    }

    /// The type of the input, and of each token's text.
    pub fn text_type(&self) -> TokenStream {
        match self.grammar.reads_bytes {
            true => quote!([::core::primitive::u8]),
            false => quote!(::core::primitive::str),
        }
    }

    /// The type of the value that comes with each token: the user's token type with an outside
    /// lexer, and otherwise `()`.
    pub fn payload_type(&self) -> TokenStream {
        self.grammar.outside_token.as_ref().map_or_else(|| quote!(()), |it| self.user_code(it))
    }
}

/// A span at the user's token that counts as the macro's own, so that it draws no lint.
fn as_generated(span: Span) -> Span {
    Span::call_site().located_at(span)
}

fn all_as_generated(tokens: TokenStream) -> TokenStream {
    let respan = |mut token: TokenTree| {
        let span = as_generated(token.span());
        match &token {
            // Only its span tells which crate this is.
            TokenTree::Ident(name) if name == "$crate" => return token,
            TokenTree::Group(group) => {
                token = Group::new(group.delimiter(), all_as_generated(group.stream())).into();
            }
            _ => {}
        }
        token.set_span(span);
        token
    };
    tokens.into_iter().map(respan).collect()
}
