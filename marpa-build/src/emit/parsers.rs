//! Writing a parser type for each entry point. Its methods only call the runtime.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::ast::AstEmitter;
use super::docs::{code, documentation};
use super::emitter::Emitter;
use super::typed::TypedEmitter;
use super::types::{Namespace, camel_case, identifier};
use crate::source::Diagnostic;

/// The parts of a method's code that differ between text input and an outside lexer.
pub(super) struct InputStyle {
    pub generics: TokenStream,
    pub parameter: TokenStream,
    pub source: TokenStream,
    pub lexer_error: TokenStream,
}

impl Emitter<'_> {
    /// Returns the public structs, and separately their impls, which go into the private scope of
    /// the tables.
    pub(super) fn parsers(
        &self,
        typed: Option<&TypedEmitter<'_>>,
        ast: Option<&AstEmitter<'_>>,
    ) -> Result<(TokenStream, TokenStream), Vec<Diagnostic>> {
        let (mut structs, mut impls) = (TokenStream::new(), TokenStream::new());
        for (entry, name) in self.parser_names()?.iter().enumerate() {
            let rule = self.grammar.entries[entry];
            let about = format!("The parser for {}.", code(&self.grammar.rule_text(rule)));
            let docs = documentation(&self.grammar.rules[rule].docs, &about);
            structs.extend(quote! {
                #docs
                #[derive(::core::clone::Clone, ::core::marker::Copy)]
                pub struct #name {
                    parser: ::marpa_runtime::__private::Parser<'static>,
                }
            });
            impls.extend(self.untyped_methods(name, entry as u32));
            impls.extend(typed.map(|typed| self.typed_methods(name, entry, typed)));
            impls.extend(ast.map(|ast| ast.methods(name, entry)));
            // A parser counts as used, and so does whatever of the user's it names.
            impls.extend(quote!(let _ = #name::new;));
            if !self.has_outside_lexer() {
                impls.extend(recovery_methods(name, &self.text_type(), typed.is_some()));
            }
        }
        // Clippy looks for this even in a macro's code.
        let allow =
            self.has_outside_lexer().then(|| quote!(#[allow(clippy::impl_trait_in_params)]));
        // A parameter cannot have the name of a constant, a static or a unit struct, but it can have
        // that of a function. So functions hide any such items of the user's.
        let impls = quote! {
            #allow
            const _: () = {
                fn actions() {}
                fn arena() {}
                fn input() {}
                fn limits() {}
                fn prefix() {}
                fn rules() {}
                #impls
            };
        };
        Ok((structs, impls))
    }

    fn parser_names(&self) -> Result<Vec<Ident>, Vec<Diagnostic>> {
        let mut namespace = Namespace::new("the parser for");
        let (mut names, mut mistakes) = (Vec::new(), Vec::new());
        for rule in self.grammar.entries.iter().map(|&entry| &self.grammar.rules[entry]) {
            match namespace.claim(rule, camel_case(&rule.name, "Parser")) {
                Ok(name) => names.push(identifier(&name, self.span_of(rule.place))),
                Err(mistake) => mistakes.push(mistake),
            }
        }
        if mistakes.is_empty() { Ok(names) } else { Err(mistakes) }
    }

    pub(super) fn input_style(&self) -> InputStyle {
        let text = self.text_type();
        match self.grammar.outside_token.as_ref().map(|token| self.user_code(token)) {
            None => InputStyle {
                generics: quote!(),
                parameter: quote!(&'i #text),
                source: quote!(__runtime::Text::new(input)),
                lexer_error: quote!(::core::convert::Infallible),
            },
            Some(token) => InputStyle {
                generics: quote!(__S: ::marpa_runtime::Spanned<#token>),
                parameter: quote!(impl ::core::iter::IntoIterator<Item = __S>),
                source: quote!(__runtime::Outside::new(
                    ::core::iter::IntoIterator::into_iter(input),
                    __classify
                )),
                lexer_error: quote!(__S::Error),
            },
        }
    }

    /// The methods that every parser has, with or without actions.
    fn untyped_methods(&self, name: &Ident, entry: u32) -> TokenStream {
        let InputStyle { generics, parameter, source, lexer_error } = self.input_style();
        let error = quote!(::marpa_runtime::Error<::core::convert::Infallible, #lexer_error>);
        let (payload, text) = (self.payload_type(), self.text_type());
        quote! {
            impl #name {
                /// A parser with the default limits. It holds no state, so one serves every input.
                pub const fn new() -> Self {
                    Self { parser: __runtime::Parser::new(__TABLES, #entry) }
                }

                /// The same parser with other bounds on work and memory.
                #[must_use]
                pub const fn with_limits(self, limits: ::marpa_runtime::Limits) -> Self {
                    Self { parser: self.parser.with_limits(limits) }
                }

                /// The same parser with only its Earley chart. It gives the same answers, more slowly.
                #[must_use]
                pub const fn chart_only(self) -> Self {
                    Self { parser: self.parser.chart_only() }
                }

                /// Whether `input` is in the language. Ambiguity is no error.
                #[inline]
                pub fn check<'i, #generics>(&self, input: #parameter) -> ::core::result::Result<(), #error> {
                    self.parser.check_input(#source)
                }

                /// The concrete syntax tree of `input`, which must have just one.
                #[inline]
                pub fn tree<'i, #generics>(
                    &self,
                    input: #parameter,
                ) -> ::core::result::Result<::marpa_runtime::Tree<'i>, #error> {
                    self.parser.tree_of_input(#source)
                }

                /// The tree of `input` with only its root and the nodes of these rules.
                #[inline]
                pub fn parts<'i, #generics>(
                    &self,
                    input: #parameter,
                    rules: &[&::core::primitive::str],
                ) -> ::core::result::Result<::marpa_runtime::Tree<'i>, #error> {
                    self.parser.parts_of_input(#source, rules)
                }

                /// Every parse of `input`.
                #[inline]
                pub fn forest<'i, #generics>(
                    &self,
                    input: #parameter,
                ) -> ::core::result::Result<::marpa_runtime::Forest<'i, Self, #payload>, #error> {
                    self.parser.forest_of_input(#source)
                }

                /// A recognizer to which you feed the tokens yourself.
                #[inline]
                pub fn recognizer<'i>(&self) -> ::marpa_runtime::Recognizer<'static, Self, #payload, #text> {
                    self.parser.recognizer(__classify)
                }
            }

            impl ::core::fmt::Debug for #name {
                fn fmt(&self, __out: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                    __out.debug_struct(::core::stringify!(#name)).field("parser", &self.parser).finish()
                }
            }

            impl ::core::default::Default for #name {
                #[inline]
                fn default() -> Self {
                    Self::new()
                }
            }

            impl ::marpa_runtime::EntryPoint for #name {
                const PARSER: __runtime::Parser<'static> = Self::new().parser;
            }
        }
    }

    /// The `parse` method and the `Evaluate` impl, which only a grammar with actions has.
    fn typed_methods(&self, name: &Ident, entry: usize, typed: &TypedEmitter<'_>) -> TokenStream {
        let InputStyle { generics, parameter, source, lexer_error } = self.input_style();
        let symbol = typed.entry_symbol(entry);
        // The type parameter is `A` where that is safe. With an outside lexer, it could hide a type
        // of the user's.
        let owner = if self.has_outside_lexer() { quote!(__A) } else { quote!(A) };
        let value = typed.rust_type(typed.type_of(symbol), &owner);
        let (error, payload, stack) =
            (typed.error_type(&owner), self.payload_type(), typed.stack_of(symbol));
        quote! {
            impl #name {
                /// Runs `actions` over the one reading of `input`, and gives its value.
                pub fn parse<'i, #owner: Actions<'i>, #generics>(
                    &self,
                    input: #parameter,
                    actions: &mut #owner,
                ) -> ::core::result::Result<#value, ::marpa_runtime::Error<#error, #lexer_error>> {
                    self.parser.parse_input::<Self, #owner, _>(#source, actions)
                }
            }

            impl<'i, #owner: Actions<'i>> ::marpa_runtime::Evaluate<'i, #owner, #payload> for #name {
                type Value = #value;
                type Error = #error;
                type Values = __Values<'i, #owner>;

                #[inline]
                fn finish(__values: &mut Self::Values) -> Self::Value {
                    __values.#stack.pop()
                }
            }
        }
    }
}

/// The methods for error recovery, completion and prefixes. Recovery reads the input twice, so a parser with
/// an outside lexer has none of these.
fn recovery_methods(name: &Ident, text: &TokenStream, has_actions: bool) -> TokenStream {
    let evaluate = quote!(<Self as ::marpa_runtime::Evaluate<'i, A>>);
    let typed = has_actions.then(|| {
        quote! {
            /// As `parse`, but the grammar's `!` stands for the text around each syntax error.
            /// After an error the actions run again from the start of the input.
            pub fn parse_recovering<'i, A: Actions<'i>>(
                &self,
                input: &'i #text,
                actions: &mut A,
            ) -> ::core::result::Result<
                ::marpa_runtime::Recovered<#evaluate::Value>,
                ::marpa_runtime::Error<#evaluate::Error>,
            > {
                self.parser.parse_recovering::<Self, A>(input, actions)
            }
        }
    });
    quote! {
        impl #name {
            /// The same parser, whose trees also hold what was skipped.
            #[must_use]
            #[inline]
            pub const fn with_trivia(self) -> Self {
                Self { parser: self.parser.with_trivia() }
            }

            /// Every syntax error in `input`, and a tree that marks what was inserted or skipped.
            #[inline]
            pub fn recover<'i>(
                &self,
                input: &'i #text,
            ) -> ::core::result::Result<
                ::marpa_runtime::Recovered<::marpa_runtime::Tree<'i>>,
                ::marpa_runtime::Error,
            > {
                self.parser.recover(input)
            }

            /// The tokens that can come after `prefix`, and whether it is complete as it stands.
            #[inline]
            pub fn complete(
                &self,
                prefix: &#text,
            ) -> ::core::result::Result<::marpa_runtime::Completion, ::marpa_runtime::Error> {
                self.parser.complete(prefix)
            }

            /// The longest start of `input` that is in the language and ends with a token.
            #[inline]
            pub fn prefix<'i>(
                &self,
                input: &'i #text,
            ) -> ::core::result::Result<&'i #text, ::marpa_runtime::Error> {
                self.parser.prefix(input)
            }

            #typed
        }
    }
}
