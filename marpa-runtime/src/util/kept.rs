//! Large buffers that outlive their parse, under [`Limits::keep_memory`](super::Limits).
//!
//! An allocator hands a large block back to the system when it is freed, and the next parse then pays
//! for each page of it again. That can cost as much as the parse itself.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ops::{Deref, DerefMut};

use super::Pool;

/// The buffers that no parse or result is using.
static SPARE: Pool = Pool::new();

/// Frees the memory that parsers have kept because of [`Limits::keep_memory`](crate::Limits::keep_memory).
///
/// ```
/// # #[marpa_derive::grammar]
/// # mod list { rules! { pub list = "x"*; } }
/// let parser = list::ListParser::new().with_limits(marpa_runtime::Limits::new().keep_memory());
/// for _ in 0..3 {
///     assert!(parser.tree(&"x".repeat(1000)).is_ok());
/// }
/// marpa_runtime::free_kept_memory();
/// ```
pub fn free_kept_memory() {
    SPARE.clear();
}

/// Buffers that can serve another parse.
pub(crate) trait Reusable: Default + Send + 'static {
    /// Forgets what they hold, but keeps their room.
    fn reset(&mut self);
}

impl<T: Send + 'static> Reusable for Vec<T> {
    fn reset(&mut self) {
        self.clear();
    }
}

/// A `T` that may have had an earlier user, and may have a later one.
#[derive(Clone, Default)]
pub(crate) struct Kept<T: Reusable> {
    value: T,
    pub is_kept: bool,
}

impl<T: Reusable> Kept<T> {
    #[inline]
    pub fn new(is_kept: bool) -> Self {
        Self { value: if is_kept { Self::spare() } else { T::default() }, is_kept }
    }

    #[cold]
    fn spare() -> T {
        let mut value: Box<T> = SPARE.take().unwrap_or_default();
        value.reset();
        *value
    }

    #[cold]
    fn give_back(&mut self) {
        SPARE.put(Box::new(core::mem::take(&mut self.value)));
    }
}

impl<T: Reusable> Drop for Kept<T> {
    #[inline]
    fn drop(&mut self) {
        if self.is_kept {
            self.give_back();
        }
    }
}

impl<T: Reusable> Deref for Kept<T> {
    type Target = T;

    #[inline(always)]
    fn deref(&self) -> &T {
        &self.value
    }
}

impl<T: Reusable> DerefMut for Kept<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut T {
        &mut self.value
    }
}
