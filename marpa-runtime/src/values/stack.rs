//! A stack of values whose first few lie inside it, so that a short parse allocates nothing.
//!
//! The room is a number of bytes and not of values, since a user's value can be of any size. Safe
//! Rust cannot say that, so this file has `unsafe` code. It saves a short arithmetic expression a
//! sixth of its time.

#![allow(unsafe_code)]

use alloc::boxed::Box;
use core::mem::{ManuallyDrop, MaybeUninit};
use core::{ptr, slice};

use super::taken;

/// The unit of room inside a stack, aligned for nearly any type.
#[repr(align(16))]
pub struct Chunk(#[expect(dead_code, reason = "it is read as values")] [u8; 16]);

/// The values of one type that await their parents.
///
/// Invariant: `length <= capacity`, [`slots`](Self::slots) points to `capacity` aligned slots, and
/// exactly the first `length` of those hold values.
#[doc(hidden)]
// With a zero next to `room`, LLVM would clear all of that too.
#[repr(C)]
pub struct ValueStack<T, const CHUNKS: usize> {
    room: MaybeUninit<[Chunk; CHUNKS]>,
    capacity: usize,
    length: usize,
    /// The slots once they have outgrown `room`.
    heap: Option<Box<[MaybeUninit<T>]>>,
}

#[doc(hidden)]
impl<T, const CHUNKS: usize> ValueStack<T, CHUNKS> {
    /// How many values fit into `room`.
    const SHALLOW: usize = match size_of::<[Chunk; CHUNKS]>().checked_div(size_of::<T>()) {
        _ if align_of::<T>() > align_of::<Chunk>() => 0,
        Some(count) => count,
        None => usize::MAX,
    };

    #[inline]
    pub const fn empty() -> Self {
        Self { length: 0, capacity: Self::SHALLOW, heap: None, room: MaybeUninit::uninit() }
    }

    #[inline(always)]
    fn slots(&mut self) -> *mut T {
        match &mut self.heap {
            Some(heap) => heap.as_mut_ptr().cast(),
            None if Self::SHALLOW == 0 => ptr::dangling_mut(),
            None => self.room.as_mut_ptr().cast(),
        }
    }

    #[inline(always)]
    fn values(&mut self) -> &mut [T] {
        // SAFETY: by the invariant these slots hold values, and `self` stays borrowed.
        unsafe { slice::from_raw_parts_mut(self.slots(), self.length) }
    }

    #[inline(always)]
    pub fn push(&mut self, value: T) {
        // A value that growing might have to drop would be parked in memory, as in `append`.
        let (value, length) = (ManuallyDrop::new(value), self.length);
        if length == self.capacity {
            self.grow();
        }
        // SAFETY: `length < capacity`, so that slot exists and is free.
        unsafe { self.slots().add(length).write(ManuallyDrop::into_inner(value)) };
        self.length = length + 1;
    }

    /// It gives no `Option`, since testing for one splits the copy of an enum, which stalls the processor.
    #[inline(always)]
    pub fn pop(&mut self) -> T {
        self.length = taken(self.length.checked_sub(1));
        // SAFETY: that slot holds a value, and no longer counts as holding one.
        unsafe { self.slots().add(self.length).read() }
    }

    #[inline(always)]
    pub fn top(&mut self) -> &mut T {
        taken(self.values().last_mut())
    }

    #[cold]
    #[inline(never)]
    fn grow(&mut self) {
        let mut heap = Box::new_uninit_slice(self.capacity.strict_mul(2).max(16));
        // SAFETY: the new slots are more, and apart from the old. Those are `MaybeUninit`, so
        // freeing them drops no value.
        unsafe { ptr::copy_nonoverlapping(self.slots(), heap.as_mut_ptr().cast(), self.length) };
        (self.capacity, self.heap) = (heap.len(), Some(heap));
    }
}

impl<T, const CHUNKS: usize> Drop for ValueStack<T, CHUNKS> {
    #[inline]
    fn drop(&mut self) {
        // SAFETY: nothing uses the values after this.
        unsafe { ptr::drop_in_place(self.values()) }
    }
}

#[cfg(test)]
mod tests {
    use alloc::rc::Rc;
    use alloc::vec::Vec;
    use core::fmt::Debug;

    use super::ValueStack;

    /// Pushes two values for each that it pops, and moves the stack in between.
    fn agrees_with_a_vector<T: PartialEq + Debug>(value: impl Fn(u8) -> T) {
        let (mut stack, mut vector) = (ValueStack::<T, 4>::empty(), Vec::new());
        for number in 0..=u8::MAX {
            if number % 3 == 2 {
                assert_eq!(Some(stack.pop()), vector.pop());
            } else {
                stack.push(value(number));
                vector.push(value(number));
            }
            stack = *core::hint::black_box(alloc::boxed::Box::new(stack));
            assert!(core::ptr::from_mut(stack.top()).is_aligned());
            assert_eq!(Some(stack.top()), vector.last_mut());
        }
    }

    #[test]
    fn values_of_any_size_and_alignment_are_kept() {
        #[derive(Debug, PartialEq)]
        #[repr(align(64))]
        struct Aligned<T>(T);

        agrees_with_a_vector(|number| number);
        agrees_with_a_vector(|number| [number; 100]);
        agrees_with_a_vector(|_| ());
        agrees_with_a_vector(Aligned);
        agrees_with_a_vector(|_| Aligned(()));
    }

    #[test]
    fn each_value_is_dropped_once() {
        let shared = Rc::new(());
        agrees_with_a_vector(|_| Rc::clone(&shared));
        ValueStack::<_, 4>::empty().push(Rc::clone(&shared));
        assert_eq!(Rc::strong_count(&shared), 1);
    }
}
