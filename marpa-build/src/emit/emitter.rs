//! What every part of the code generator needs to know.

use proc_macro2::{Span, TokenStream};
use quote::quote;

use crate::resolve::Grammar;
use crate::source::Place;
use crate::tables::Compiled;

pub struct Emitter<'a> {
    pub grammar: &'a Grammar,
    pub compiled: &'a Compiled,
    /// Gives the span for a generated name, so that rustc's messages about it point into the
    /// grammar.
    pub span_of: &'a dyn Fn(Place) -> Span,
}

impl Emitter<'_> {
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
        self.grammar.outside_token.clone().unwrap_or_else(|| quote!(()))
    }
}
