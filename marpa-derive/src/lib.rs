//! The grammar macro of Marpa for Rust.

use proc_macro::TokenStream;

/// Compiles a grammar to parsers inside the module that it is put on.
///
/// The grammar is a `rules! { … }` block in the module, whose other items stay as they are:
///
/// ```
/// #[marpa_derive::grammar]
/// mod list {
///     rules! {
///         skip r"\s+";
///         pub list = "[" r"[0-9]+"* % "," "]";
///     }
/// }
///
/// assert!(list::ListParser::new().check("[1, 2]").is_ok());
/// ```
///
/// Or it is a file, named relative to the crate's `Cargo.toml`. Editing the file rebuilds the crate.
///
/// ```text
/// #[marpa_derive::grammar(file = "src/list.marpa")]
/// mod list {}
/// ```
///
/// The generated code needs `marpa-runtime` among the crate's dependencies.
#[proc_macro_attribute]
pub fn grammar(arguments: TokenStream, module: TokenStream) -> TokenStream {
    marpa_build::internal::expand(arguments.into(), module.into()).into()
}
