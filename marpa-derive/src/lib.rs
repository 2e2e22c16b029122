//! The grammar macro of Marpa for Rust.
//!
//! Put [`macro@grammar`] on a module to get a parser for each `pub` rule, and an `Actions` trait with a
//! method for each `=> action`. The crate that uses it must also depend on `marpa-runtime`.
//!
//! ```
//! #[marpa_derive::grammar]
//! mod sum {
//!     rules! {
//!         skip r"\s+";
//!         pub sum = number | sum "+" number => add;
//!         number = r"[0-9]{1,9}" => number;
//!     }
//! }
//!
//! struct Evaluate;
//!
//! impl<'i> sum::Actions<'i> for Evaluate {
//!     type Sum = u64;
//!
//!     fn add(&mut self, left: u64, right: u64) -> u64 {
//!         left + right
//!     }
//!
//!     fn number(&mut self, digits: &'i str) -> u64 {
//!         digits.parse().unwrap()
//!     }
//! }
//!
//! let parser = sum::SumParser::new();
//! assert_eq!(parser.parse("1 + 2 + 39", &mut Evaluate).unwrap(), 42);
//! assert!(parser.check("1 +").is_err());
//! ```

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
