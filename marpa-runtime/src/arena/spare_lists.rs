//! Reusing the vectors in which lists grow.
//!
//! A list's length is known only at its end, so it grows in a vector and then moves to the arena.
//! The emptied vector serves the next list. A parse thus allocates once for each level to which
//! lists nest, and not once for each list.

use alloc::vec::Vec;

/// Empty vectors that have room.
pub struct SpareLists<T>(Vec<Vec<T>>);

impl<T> Default for SpareLists<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T> SpareLists<T> {
    /// An empty vector, with room if one is spare.
    #[inline(always)]
    pub fn take(&mut self) -> Vec<T> {
        self.0.pop().unwrap_or_default()
    }

    /// Keeps an emptied vector for a later list.
    #[inline(always)]
    pub fn keep(&mut self, list: Vec<T>) {
        debug_assert!(list.is_empty(), "its items have moved to the arena");
        if list.capacity() > 0 {
            self.0.push(list);
        }
    }
}
