//! From the text of a grammar to one syntax tree for each of its files.
//!
//! `load` follows the includes, and hands each file to `notation` or to `abnf`. Both build the
//! types of `tree`, so later passes seldom need to know which syntax a rule was written in.

mod abnf;
mod load;
mod notation;
mod scanner;
mod tree;

pub use abnf::{Export, LinkedId, Notes, print_abnf};
pub use load::{Companions, Loaded, load};
pub use tree::*;
