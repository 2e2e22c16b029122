//! What every part of the runtime uses: limits, sets and hash tables, places in the input, and
//! quoting.

mod bit_set;
mod content;
mod hashing;
mod kept;
mod lazy_box;
mod limits;
mod pool;
mod quote;
mod sort;
mod span;

pub use bit_set::{BitSet, Bits};
pub use content::{Content, Slice};
pub(crate) use hashing::{Interner, PairMap, Word, mix};
pub use kept::free_kept_memory;
pub(crate) use kept::{Kept, Reusable};
pub(crate) use lazy_box::LazyBox;
pub use limits::{Budget, Limit, Limits};
pub use pool::Pool;
pub use quote::{Quoted, excerpt};
pub(crate) use sort::{sort, sort_by_key, without_repeats};
pub use span::{BYTE_ORDER_MARK, Extent, Span, line_and_column};
pub(crate) use span::{LineIndex, Offset, check_length};
