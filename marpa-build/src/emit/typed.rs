//! What the code for a grammar with actions is built from: the Rust spelling of each type, the
//! stack that holds its values, and the expression for the value of each production.
//!
//! There is one stack for each type, so values need no enum around them.

use std::collections::HashMap;

use marpa_runtime::__private::SymbolId;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, format_ident, quote};

use super::emitter::Emitter;
use super::types::{Constructor, Type, TypeId, Types, identifier};
use crate::lower::bnf::{Argument, Build, Production, ProductionId};
use crate::lower::chaf::Chaf;
use crate::resolve::Matcher;
use crate::source::RustCode;

/// An [`Emitter`] together with the inferred types.
pub(super) struct TypedEmitter<'a> {
    pub emitter: &'a Emitter<'a>,
    pub chaf: &'a Chaf,
    pub types: &'a Types,
    /// The field name and the element type of each stack.
    pub stacks: Vec<(Ident, &'a Type)>,
    stack_names: HashMap<&'a Type, Ident>,
    /// The name of the associated type for each open type.
    open_names: HashMap<TypeId, &'a str>,
    /// The payload types by their text.
    payloads: HashMap<String, &'a RustCode>,
}

/// The expressions that give the span and the text that a production matched.
pub(super) struct Matched {
    pub span: TokenStream,
    pub text: TokenStream,
}

/// The variable that holds the value of a production's part.
pub(super) fn local(part: usize) -> Ident {
    format_ident!("__{part}")
}

impl<'a> TypedEmitter<'a> {
    pub fn new(emitter: &'a Emitter<'a>, types: &'a Types) -> Self {
        let payloads = emitter.grammar.tokens.values().filter_map(|token| match &token.matcher {
            Matcher::Outside { payload: Some(payload), .. } => Some((payload.to_string(), payload)),
            _ => None,
        });
        let mut typed = Self {
            emitter,
            chaf: &emitter.compiled.chaf,
            types,
            stacks: Vec::new(),
            stack_names: HashMap::new(),
            open_names: types.open.iter().map(|open| (open.id, open.name.as_str())).collect(),
            payloads: payloads.collect(),
        };
        for symbol in types.of_symbol.ids() {
            if typed.chaf.bnf.symbols[symbol].has_value {
                typed.add_stack(typed.type_of(symbol));
            }
        }
        typed
    }

    fn add_stack(&mut self, value: &'a Type) {
        self.stack_names.entry(value).or_insert_with(|| {
            let name = format_ident!("stack_{}", self.stacks.len());
            self.stacks.push((name.clone(), value));
            name
        });
    }

    pub fn type_of(&self, symbol: SymbolId) -> &'a Type {
        self.types.of_symbol[symbol].as_ref().expect("only symbols with a value are asked for")
    }

    /// The symbol whose value the parser for this entry point gives.
    pub fn entry_symbol(&self, entry: usize) -> SymbolId {
        let bnf = &self.chaf.bnf;
        bnf.productions[bnf.starts[entry]].parts[0].symbol
    }

    pub fn stack_of(&self, symbol: SymbolId) -> &Ident {
        &self.stack_names[self.type_of(symbol)]
    }

    /// The hidden method of `Actions` that gives the vector for a new list of this type. Only
    /// `#![ast]` has such methods, since its actions hand their vectors back.
    pub fn list_source(&self, list: &Type) -> Option<Ident> {
        let is_list = matches!(list, Type::Known(Constructor::List, _));
        (is_list && self.emitter.grammar.ast.is_some())
            .then(|| format_ident!("__list_for_{}", self.stack_names[list]))
    }

    /// Each of those methods, with its type of list.
    pub fn list_sources(&self) -> impl Iterator<Item = (Ident, &'a Type)> {
        self.stacks.iter().filter_map(|&(_, list)| Some((self.list_source(list)?, list)))
    }

    /// Spells a type in Rust. `owner` is the type that implements `Actions`.
    pub fn rust_type(&self, value_type: &Type, owner: &TokenStream) -> TokenStream {
        let (constructor, arguments) = match value_type {
            Type::Known(constructor, arguments) => (constructor, arguments),
            Type::Open(id) => {
                let name = identifier(self.open_names[id], Span::call_site());
                return quote!(#owner::#name);
            }
        };
        let arguments = arguments.iter().map(|argument| self.rust_type(argument, owner));
        match constructor {
            Constructor::Text => {
                let text = self.emitter.text_type();
                quote!(&'i #text)
            }
            Constructor::Span => quote!(::marpa_runtime::Span),
            Constructor::Payload(text) => self.emitter.user_code(self.payloads[text]),
            Constructor::Option => quote!(::core::option::Option<#(#arguments)*>),
            Constructor::List => quote!(::marpa_runtime::__private::Vec<#(#arguments)*>),
            Constructor::Tuple => quote!((#(#arguments),*)),
        }
    }

    pub fn error_type(&self, owner: &TokenStream) -> TokenStream {
        if self.types.can_fail() {
            quote!(#owner::Error)
        } else {
            quote!(::core::convert::Infallible)
        }
    }

    /// Whether a part needs a local variable: it is an argument, or it has a value to pop and drop.
    pub fn is_bound(&self, production: &Production, part: usize) -> bool {
        self.chaf.bnf.symbols[production.parts[part].symbol].has_value
            || production.arguments.iter().any(|argument| argument.part == Some(part))
    }

    /// The expression for the value of a production, once its parts are in their locals.
    pub fn build(&self, id: ProductionId, matched: &Matched) -> TokenStream {
        let production = &self.chaf.bnf.productions[id];
        let argument = |argument: &Argument| match argument.part {
            Some(part) => local(part).into_token_stream(),
            None => matched.span.clone(),
        };
        let arguments: Vec<_> = production.arguments.iter().map(argument).collect();
        match (&production.build, arguments.as_slice()) {
            (Build::Text, _) if !self.emitter.has_outside_lexer() => matched.text.clone(),
            (Build::Text | Build::Nothing, _) => quote!(()),
            (Build::Pass, [only]) => only.clone(),
            (Build::Pass, _) => quote!((#(#arguments),*)),
            (Build::Option, []) => quote!(::core::option::Option::None),
            (Build::Option, _) => quote!(::core::option::Option::Some(#(#arguments)*)),
            (Build::NewList, []) => quote!(__runtime::Vec::new()),
            (Build::NewList, _) => {
                let list = match self.list_source(self.type_of(production.lhs)) {
                    Some(source) => quote!(<__A as Actions<'i>>::#source(__actions)),
                    None => quote!(__runtime::new_list()),
                };
                quote!(__runtime::appended(#list, #(#arguments)*))
            }
            (Build::Push, _) => quote!(__runtime::appended(#(#arguments),*)),
            (Build::Action(action), _) => {
                let method = &self.types.methods[self.types.method_of[&id]];
                let name = identifier(&method.name, Span::call_site());
                let call = quote!(<__A as Actions<'i>>::#name(__actions, #(#arguments),*));
                if action.can_fail { quote!(#call?) } else { call }
            }
        }
    }
}
