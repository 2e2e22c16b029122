//! From the text of a grammar to one syntax tree for each of its files.
//!
//! `load` follows the includes, and hands each file to `notation` or to `abnf`. Both build the
//! types of `tree`, so later passes seldom need to know which syntax a rule was written in.
//!
//! For an editor, both also give the `markup` of a file, and `index` looks up the names in that.

mod abnf;
mod index;
mod load;
mod markup;
mod notation;
mod scanner;
mod tree;

pub use abnf::{CORE_RULES, Export, LinkedId, Notes, print_abnf};
pub use index::{Index, IndexedFile, included_files};
pub use load::{Companions, Loaded, load};
pub use markup::{Declaration, Mark, Referent, Role};
pub use notation::{ATTRIBUTES, OPTIONS, items_with_at_sign};
pub use tree::*;
