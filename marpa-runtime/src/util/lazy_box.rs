//! A box for the large parts of a parse that most parses never need.

use alloc::boxed::Box;
use core::mem::ManuallyDrop;
use core::ops::{Deref, DerefMut};

/// An `Option<Box<T>>` with one copy of the code that frees it. rustc would put a copy beside each
/// of its owners, and call it even for `None`.
pub(crate) struct LazyBox<T>(ManuallyDrop<Option<Box<T>>>);

impl<T> LazyBox<T> {
    pub const EMPTY: Self = Self(ManuallyDrop::new(None));

    #[cold]
    #[inline(never)]
    fn free(&mut self) {
        drop(self.take());
    }
}

impl<T> Drop for LazyBox<T> {
    #[inline]
    fn drop(&mut self) {
        if self.is_some() {
            self.free();
        }
    }
}

impl<T> Deref for LazyBox<T> {
    type Target = Option<Box<T>>;

    #[inline(always)]
    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<T> DerefMut for LazyBox<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.0
    }
}
