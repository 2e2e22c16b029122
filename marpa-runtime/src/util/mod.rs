//! What every part of the runtime uses: limits, places in the input, and quoting.

mod limits;
mod quote;
mod span;

pub use limits::{Budget, Limit, Limits};
pub use quote::{Quoted, excerpt};
pub use span::{BYTE_ORDER_MARK, Span, line_and_column};
pub(crate) use span::{Extent, Locator, Offset, check_length};
