//! Values that outlive one parse, for the next parse of the same grammar to use.
//!
//! A parser is `Copy` and has a `const` constructor, so such values must live in a `static`, and
//! `core` has no lock to guard one. This file therefore has `unsafe` code.
//! Without it, each short line of a mail address would build its states anew, which takes over
//! fifty times as long as using them.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::any::Any;
use core::cell::UnsafeCell;
use core::panic::{RefUnwindSafe, UnwindSafe};
use core::sync::atomic::AtomicBool;

/// A value of the pool. Its type belongs to a later layer than the tables that refer to the pool.
type Pooled = Box<dyn Any + Send>;

/// A parse takes a value out, owns it while it runs, and puts it back. So the pool holds at most
/// one of each type for each parse that has run at the same time.
#[derive(Default)]
pub struct Pool {
    is_locked: AtomicBool,
    /// Invariant: only the caller that changed `is_locked` to `true` touches it, until it changes
    /// that back.
    values: UnsafeCell<Vec<Pooled>>,
}

// SAFETY: by the invariant one thread at a time has the values, and they are `Send`.
#[allow(unsafe_code)]
unsafe impl Sync for Pool {}

// A parse that panics drops its value, so none is ever seen half changed.
impl RefUnwindSafe for Pool {}
impl UnwindSafe for Pool {}

impl Pool {
    /// An empty pool.
    pub const fn new() -> Self {
        Self { is_locked: AtomicBool::new(false), values: UnsafeCell::new(Vec::new()) }
    }

    pub(crate) fn take<T: Any>(&self) -> Option<Box<T>> {
        self.take_first(|value| value.is::<T>())?.downcast().ok()
    }

    /// This and [`put`](Self::put) are not generic, so a program has the lock only once.
    fn take_first(&self, is_wanted: fn(&Pooled) -> bool) -> Option<Pooled> {
        self.with_lock(|values| {
            values.iter().rposition(is_wanted).map(|index| values.swap_remove(index))
        })?
    }

    pub(crate) fn clear(&self) {
        drop(self.with_lock(core::mem::take));
    }

    /// Keeps `value`, unless the pool is busy or there is no memory for it.
    pub(crate) fn put(&self, value: Pooled) {
        let mut value = Some(value);
        self.with_lock(|values| {
            if values.try_reserve(1).is_ok() {
                values.extend(value.take());
            }
        });
    }

    /// Runs `work` on the values. It gives up if the lock stays busy, since the holder may be the
    /// very code that this thread has interrupted.
    #[cfg(target_has_atomic = "8")]
    #[allow(unsafe_code)]
    fn with_lock<R>(&self, work: impl FnOnce(&mut Vec<Pooled>) -> R) -> Option<R> {
        use core::sync::atomic::Ordering::{Acquire, Release};
        const TRIES: u32 = 1000;

        for _ in 0..TRIES {
            if !self.is_locked.swap(true, Acquire) {
                // SAFETY: this call changed `is_locked` to `true`, so no other reference to the
                // values exists. `Acquire` and `Release` order its accesses with those of other
                // holders.
                let result = work(unsafe { &mut *self.values.get() });
                self.is_locked.store(false, Release);
                return Some(result);
            }
            core::hint::spin_loop();
        }
        None
    }

    /// This processor cannot lock, so nothing is kept.
    #[cfg(not(target_has_atomic = "8"))]
    fn with_lock<R>(&self, _: impl FnOnce(&mut Vec<Pooled>) -> R) -> Option<R> {
        None
    }
}

#[cfg(test)]
mod tests {
    extern crate std;

    use alloc::boxed::Box;

    use super::Pool;

    #[test]
    fn threads_never_share_a_value() {
        let pool = Pool::new();
        std::thread::scope(|scope| {
            for thread in 0..4_u64 {
                let pool = &pool;
                scope.spawn(move || {
                    for _ in 0..20_000 {
                        let mut value = pool.take().unwrap_or_else(|| Box::new([0_u64; 16]));
                        assert!(value.iter().all(|&word| word == value[0]));
                        value.fill(thread);
                        pool.put(value);
                    }
                });
            }
        });
        let kept = core::iter::from_fn(|| pool.take::<[u64; 16]>()).count();
        assert!(kept > 0);
    }
}
