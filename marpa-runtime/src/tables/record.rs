//! Typed views of packed bytes.
//!
//! A grammar's tables are one byte string, because rustc takes far longer over an array of a
//! hundred thousand numbers. Reading a field from it compiles to one load.

use alloc::vec::Vec;
use core::marker::PhantomData;

use crate::util::Bits;

/// A value with a fixed little-endian encoding.
pub trait Record: Copy {
    const SIZE: usize;
    /// `bytes` is exactly `SIZE` long.
    fn read(bytes: &[u8]) -> Self;
    fn write(self, out: &mut Vec<u8>);
}

macro_rules! number_records {
    ($($number:ty),*) => {$(
        impl Record for $number {
            const SIZE: usize = size_of::<$number>();

            #[inline(always)]
            fn read(bytes: &[u8]) -> Self {
                match bytes.first_chunk() {
                    Some(chunk) => Self::from_le_bytes(*chunk),
                    None => unreachable!(),
                }
            }

            fn write(self, out: &mut Vec<u8>) {
                out.extend_from_slice(&self.to_le_bytes());
            }
        }
    )*};
}
number_records!(u8, u16, u32, u64, i32, f64);

impl Record for bool {
    const SIZE: usize = 1;

    #[inline(always)]
    fn read(bytes: &[u8]) -> Self {
        bytes[0] != 0
    }

    fn write(self, out: &mut Vec<u8>) {
        out.push(self.into());
    }
}

/// Declares structs whose encoding is that of their fields, in order.
macro_rules! records {
    ($($(#[$doc:meta])* $name:ident { $($(#[$field_doc:meta])* $field:ident: $type:ty,)* })*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug)]
        pub struct $name { $($(#[$field_doc])* pub $field: $type,)* }

        impl $crate::tables::Record for $name {
            const SIZE: usize = 0 $(+ <$type as $crate::tables::Record>::SIZE)*;

            #[inline(always)]
            fn read(_bytes: &[u8]) -> Self {
                $(
                    let (field, _bytes) = _bytes.split_at(<$type as $crate::tables::Record>::SIZE);
                    let $field = <$type as $crate::tables::Record>::read(field);
                )*
                Self { $($field,)* }
            }

            fn write(self, out: &mut alloc::vec::Vec<u8>) {
                $($crate::tables::Record::write(self.$field, out);)*
            }
        }
    )*};
}
pub(crate) use records;

/// Declares index types.
macro_rules! ids {
    ($($(#[$doc:meta])* $name:ident($type:ty);)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub $type);

        impl From<$name> for usize {
            #[inline(always)]
            fn from(id: $name) -> usize {
                id.0 as usize
            }
        }

        impl $crate::util::Word for $name {
            #[inline(always)]
            fn bits(self) -> u64 {
                self.0.into()
            }
        }

        impl $crate::tables::Record for $name {
            const SIZE: usize = size_of::<$type>();

            #[inline(always)]
            fn read(bytes: &[u8]) -> Self {
                Self(<$type as $crate::tables::Record>::read(bytes))
            }

            fn write(self, out: &mut alloc::vec::Vec<u8>) {
                $crate::tables::Record::write(self.0, out);
            }
        }
    )*};
}
pub(crate) use ids;

/// Records of type `T`, addressed by `I`.
#[derive(Clone, Copy)]
pub struct Table<'t, I, T>(&'t [u8], PhantomData<(I, T)>);

impl<'t, I: Into<usize>, T: Record> Table<'t, I, T> {
    #[inline(always)]
    pub(super) const fn new(bytes: &'t [u8]) -> Self {
        Self(bytes, PhantomData)
    }

    #[inline(always)]
    pub fn get(self, index: I) -> T {
        let start = index.into() * T::SIZE;
        T::read(&self.0[start..start + T::SIZE])
    }

    #[inline(always)]
    pub(crate) fn len(self) -> usize {
        self.0.len() / T::SIZE
    }

    /// The number of rows that are `is_before`, which must all come first.
    #[inline]
    pub(crate) fn partition_point(self, is_before: impl Fn(T) -> bool) -> usize {
        let (mut low, mut high) = (0, self.0.len() / T::SIZE);
        while low < high {
            let middle = low.midpoint(high);
            let row = T::read(&self.0[middle * T::SIZE..][..T::SIZE]);
            (low, high) = if is_before(row) { (middle + 1, high) } else { (low, middle) };
        }
        low
    }

    /// The same table, known to have a row for every byte, so that reading one needs no bounds check.
    #[inline(always)]
    pub(crate) fn first_256(self) -> Self {
        self.window(0, 256)
    }

    #[inline(always)]
    pub(super) fn window<J>(self, first: usize, count: usize) -> Table<'t, J, T> {
        Table(&self.0[first * T::SIZE..(first + count) * T::SIZE], PhantomData)
    }

    #[inline(always)]
    pub fn iter(self) -> impl DoubleEndedIterator<Item = T> + ExactSizeIterator + use<'t, I, T> {
        self.0.chunks_exact(T::SIZE).map(T::read)
    }
}

impl Bits for Table<'_, usize, u32> {
    #[inline(always)]
    fn word_count(self) -> usize {
        self.len()
    }

    #[inline(always)]
    fn word(self, index: usize) -> u32 {
        self.get(index)
    }
}

/// A run of records in the pool, which holds every list of varying length.
#[derive(Clone, Copy, Debug)]
pub struct List<T> {
    pub(super) start: u32,
    pub(super) bytes: u32,
    items: PhantomData<T>,
}

impl<T: Record> List<T> {
    /// The list in these bytes of the pool.
    pub fn new(bytes: core::ops::Range<u32>) -> Self {
        Self { start: bytes.start, bytes: bytes.end - bytes.start, items: PhantomData }
    }

    #[inline]
    pub fn is_empty(self) -> bool {
        self.bytes == 0
    }
}

impl<T: Copy> Record for List<T> {
    const SIZE: usize = 8;

    #[inline(always)]
    fn read(bytes: &[u8]) -> Self {
        Self { start: u32::read(&bytes[..4]), bytes: u32::read(&bytes[4..]), items: PhantomData }
    }

    fn write(self, out: &mut Vec<u8>) {
        self.start.write(out);
        self.bytes.write(out);
    }
}
