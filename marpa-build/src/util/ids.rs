//! Typed indices, and vectors that only their own index type can address.
//!
//! Each table has an index type of its own, so using a rule's number to look up a symbol does not
//! compile.

use std::marker::PhantomData;
use std::ops::{Index, IndexMut};

use marpa_runtime::__private as runtime;

/// A dense index into one table.
pub trait Id: Copy {
    fn new(index: usize) -> Self;
    fn index(self) -> usize;
}

/// Declares an index type. The compiler's limits keep every table far below 2³² rows.
macro_rules! id {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(u32);

        impl $crate::util::Id for $name {
            fn new(index: usize) -> Self {
                Self(u32::try_from(index).expect("a limit bounds every table"))
            }

            fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}
pub(crate) use id;

/// Lets the runtime's index types address an [`IdVec`].
macro_rules! runtime_ids {
    ($($name:ty),*) => {$(
        impl $crate::util::Id for $name {
            fn new(index: usize) -> Self {
                Self(index.try_into().expect("a limit bounds every table"))
            }

            fn index(self) -> usize {
                self.0 as usize
            }
        }
    )*};
}

runtime_ids!(
    runtime::SymbolId,
    runtime::RuleId,
    runtime::DottedId,
    runtime::StateId,
    runtime::LrStateId,
    runtime::ClassId,
    runtime::SkipSetId,
    runtime::PatternId,
    runtime::PositionId,
    runtime::GoalSetId,
    runtime::ColumnId
);

/// A vector of `T` addressed by `I`.
#[derive(Clone, Debug, PartialEq)]
pub struct IdVec<I, T>(Vec<T>, PhantomData<I>);

impl<I: Id, T> IdVec<I, T> {
    pub(crate) fn push(&mut self, value: T) -> I {
        self.0.push(value);
        I::new(self.0.len() - 1)
    }

    pub(crate) fn len(&self) -> usize {
        self.0.len()
    }

    /// The index of each row.
    pub fn ids(&self) -> impl DoubleEndedIterator<Item = I> + use<I, T> {
        (0..self.0.len()).map(I::new)
    }

    /// Each row with its index.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (I, &T)> {
        self.0.iter().enumerate().map(|(index, row)| (I::new(index), row))
    }

    /// Each row.
    pub fn values(&self) -> std::slice::Iter<'_, T> {
        self.0.iter()
    }

    pub(crate) fn into_values(self) -> std::vec::IntoIter<T> {
        self.0.into_iter()
    }

    /// A table with one row for each row of this one.
    pub fn map<U>(&self, row: impl FnMut(&T) -> U) -> IdVec<I, U> {
        self.0.iter().map(row).collect()
    }
}

impl<I, T> Default for IdVec<I, T> {
    fn default() -> Self {
        Self(Vec::new(), PhantomData)
    }
}

impl<I, T> FromIterator<T> for IdVec<I, T> {
    fn from_iter<Rows: IntoIterator<Item = T>>(rows: Rows) -> Self {
        Self(rows.into_iter().collect(), PhantomData)
    }
}

impl<I: Id, T> Index<I> for IdVec<I, T> {
    type Output = T;

    fn index(&self, id: I) -> &T {
        &self.0[id.index()]
    }
}

impl<I: Id, T> IndexMut<I> for IdVec<I, T> {
    fn index_mut(&mut self, id: I) -> &mut T {
        &mut self.0[id.index()]
    }
}
