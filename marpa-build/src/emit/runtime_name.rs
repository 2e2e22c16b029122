//! The name by which the user's crate knows `marpa-runtime`, which its manifest may change.

use proc_macro2::{Group, Spacing, Span, TokenStream, TokenTree};

use super::types::{identifier, is_name};

/// The name that the rest of this folder writes.
const USUAL: &str = "marpa_runtime";

/// The first segment of each path into the runtime.
#[derive(Clone, Debug, Hash)]
pub struct RuntimeName(String);

impl Default for RuntimeName {
    fn default() -> Self {
        Self(USUAL.to_owned())
    }
}

impl RuntimeName {
    /// The name for this key of a table of dependencies, if Rust code can use it.
    pub fn of_dependency(key: &str) -> Option<Self> {
        Some(key.replace('-', "_")).filter(|name| is_name(name)).map(Self)
    }

    /// Puts this name in each path that starts with the usual one.
    pub fn apply(&self, code: TokenStream) -> TokenStream {
        if self.0 == USUAL {
            return code;
        }
        let mut tokens: Vec<_> = code.into_iter().collect();
        for index in 0..tokens.len() {
            let mut renamed: TokenTree = match &tokens[index..] {
                [TokenTree::Ident(name), TokenTree::Punct(next), ..]
                    if name == USUAL
                        && next.as_char() == ':'
                        && next.spacing() == Spacing::Joint =>
                {
                    identifier(&self.0, Span::call_site()).into()
                }
                [TokenTree::Group(group), ..] => {
                    Group::new(group.delimiter(), self.apply(group.stream())).into()
                }
                _ => continue,
            };
            renamed.set_span(tokens[index].span());
            tokens[index] = renamed;
        }
        tokens.into_iter().collect()
    }
}
