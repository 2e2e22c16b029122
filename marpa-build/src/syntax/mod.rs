//! From the text of a grammar to one syntax tree for each of its files.

mod abnf;
mod load;
mod notation;
mod scanner;
mod tree;

pub use load::{Loaded, load};
pub use tree::*;
