//! The memory of the typed trees that `#![ast]` builds.

#[cfg(not(feature = "ast"))]
mod absent;
#[cfg(feature = "ast")]
mod bump;
mod spare_lists;

#[cfg(not(feature = "ast"))]
pub use absent::Arena;
#[cfg(feature = "ast")]
pub use bump::Arena;
pub use spare_lists::SpareLists;
