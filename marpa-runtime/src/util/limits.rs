//! Bounds on the work and the memory of one parse.

use alloc::vec::Vec;
use core::fmt;

use super::{Kept, Reusable};

/// Bounds on one parse.
///
/// By default a parse may take 10⁹ steps and 1 GiB, and a further 10,000 steps and 4 KiB for each
/// token. A bound that you set is absolute.
///
/// ```
/// use marpa_runtime::{ErrorKind, Limit, Limits};
/// # #[marpa_derive::grammar]
/// # mod pairs { rules! { pub s = s s | "a"; } }
/// # fn main() {
///
/// // s = s s | "a";
/// let parser = pairs::SParser::new().with_limits(Limits::new().work(10_000));
/// assert!(parser.check("aaa").is_ok());
/// let error = parser.check(&"a".repeat(1000)).unwrap_err();
/// assert_eq!(error.kind(), &ErrorKind::Limit(Limit::Work));
/// # }
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Limits {
    work: Option<u64>,
    memory: Option<u64>,
    pub(crate) keeps_memory: bool,
}

impl Limits {
    /// The default limits.
    pub const fn new() -> Self {
        Self { work: None, memory: None, keeps_memory: false }
    }

    /// Allows this many steps. A step is one token, one attempt to add an Earley item, one
    /// alternative in the forest, or four bytes that the lexer reads after eight passes
    /// over the input.
    #[must_use]
    pub const fn work(mut self, steps: u64) -> Self {
        self.work = Some(steps);
        self
    }

    /// Allows this many bytes for the stack, the chart, the forest and the tree. The values that
    /// actions build are not counted.
    #[must_use]
    pub const fn memory(mut self, bytes: u64) -> Self {
        self.memory = Some(bytes);
        self
    }

    /// Keeps the memory of the stack and the chart for the next parse that asks the same, and that of
    /// a tree or a forest once it is dropped. Parsing large inputs one after another is then up to
    /// twice as fast. Memory that is used again does not count toward [`memory`](Self::memory), and
    /// stays until [`free_kept_memory`](crate::free_kept_memory).
    #[must_use]
    pub const fn keep_memory(mut self) -> Self {
        self.keeps_memory = true;
        self
    }
}

/// The limit that a parse passed.
///
/// ```
/// let message = marpa_runtime::Limit::Memory.to_string();
/// assert!(message.contains("raise it with `Limits::memory`"));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// See [`Limits::work`].
    Work,
    /// See [`Limits::memory`].
    Memory,
    /// The allocator refused, or one table reached 2³⁰ rows.
    Allocation,
    /// The input has 4 GiB or more.
    InputLength,
}

impl fmt::Display for Limit {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::Work => "the work limit was passed; raise it with `Limits::work` or `--max-work`",
            Self::Memory => {
                "the memory limit was passed; raise it with `Limits::memory` or `--max-memory`"
            }
            Self::Allocation => {
                "out of memory before the memory limit; allow the process more, or split the input"
            }
            Self::InputLength => "the input length limit of 4 GiB was passed; split the input",
        })
    }
}

const BASE_WORK: u64 = 1_000_000_000;
const WORK_PER_TOKEN: u64 = 10_000;
const BASE_MEMORY: u64 = 1 << 30;
const MEMORY_PER_TOKEN: u64 = 4 << 10;
/// Indices leave two bits for tags.
const MAX_ROWS: usize = (1 << 30) - 1;

/// What is left of the limits. Every vector that can grow with the input grows through it.
#[derive(Clone, Copy, Debug)]
pub struct Budget {
    limits: Limits,
    work: u64,
    memory: u64,
}

impl Budget {
    #[inline]
    pub(crate) fn new(limits: Limits) -> Self {
        let work = limits.work.unwrap_or(BASE_WORK);
        Self { limits, work, memory: limits.memory.unwrap_or(BASE_MEMORY) }
    }

    /// A budget for work whose size is bounded by a forest that was built within the limits.
    pub fn unlimited() -> Self {
        Self::new(Limits::new().work(u64::MAX).memory(u64::MAX))
    }

    /// Empty buffers, which are those of an earlier parse if the limits keep memory.
    #[inline]
    pub(crate) fn buffers<T: Reusable>(&self) -> Kept<T> {
        Kept::new(self.limits.keeps_memory)
    }

    /// A budget of its own, which passes neither `limits` nor what is left of this one.
    #[inline]
    pub(crate) fn within(&self, limits: Limits) -> Self {
        let Self { work, memory, .. } = Self::new(limits);
        Self { limits, work: work.min(self.work), memory: memory.min(self.memory) }
    }

    /// Runs `work` for a method that has no error to give. Only the allocator can stop it.
    pub(crate) fn or_panic<T>(work: impl FnOnce(&mut Self) -> Result<T, Limit>) -> T {
        work(&mut Self::unlimited()).unwrap_or_else(|limit| panic!("{limit}"))
    }

    /// Runs `work`, whose memory is freed before the parse goes on.
    pub(crate) fn lend<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let memory = self.memory;
        let result = work(self);
        self.memory = memory;
        result
    }

    /// Charges for tokens that were read, and raises the default limits by their allowance.
    #[inline]
    pub(crate) fn read_tokens(&mut self, tokens: u64) -> Result<(), Limit> {
        if self.limits.memory.is_none() {
            self.memory += tokens * MEMORY_PER_TOKEN;
        }
        if self.limits.work.is_none() {
            self.work += tokens * WORK_PER_TOKEN;
        }
        self.spend(tokens)
    }

    /// Whether reading this many tokens would keep to the limit on work.
    #[inline]
    pub(crate) fn allows_tokens(&self, tokens: u64) -> bool {
        self.limits.work.is_none() || tokens <= self.work
    }

    #[inline]
    pub(crate) fn spend(&mut self, steps: u64) -> Result<(), Limit> {
        self.work = self.work.checked_sub(steps).ok_or(Limit::Work)?;
        Ok(())
    }

    #[inline]
    pub(crate) fn work_left(&self) -> u64 {
        self.work
    }

    #[inline]
    pub(crate) fn memory_left(&self) -> u64 {
        self.memory
    }

    pub(crate) fn charge_memory(&mut self, bytes: u64) -> Result<(), Limit> {
        self.memory = self.memory.checked_sub(bytes).ok_or(Limit::Memory)?;
        Ok(())
    }

    /// Appends `row` and gives its index.
    #[inline(always)]
    pub(crate) fn push<T>(&mut self, rows: &mut Vec<T>, row: T) -> Result<u32, Limit> {
        let index = rows.len();
        if index == rows.capacity() {
            self.grow(rows, 1)?;
        }
        rows.push(row);
        Ok(index as u32)
    }

    /// Lengthens `rows` to at least `length`.
    #[inline]
    pub(crate) fn extend_to<T: Clone>(
        &mut self,
        rows: &mut Vec<T>,
        length: usize,
        filler: T,
    ) -> Result<(), Limit> {
        if length > rows.len() {
            self.reserve(rows, length - rows.len())?;
            rows.resize(length, filler);
        }
        Ok(())
    }

    pub(crate) fn filled<T: Clone>(&mut self, length: usize, filler: T) -> Result<Vec<T>, Limit> {
        let mut rows: Vec<T> = Vec::new();
        self.extend_to(&mut rows, length, filler)?;
        Ok(rows)
    }

    #[inline]
    pub(crate) fn extend<T>(
        &mut self,
        rows: &mut Vec<T>,
        more: impl IntoIterator<Item = T, IntoIter: ExactSizeIterator>,
    ) -> Result<(), Limit> {
        let more = more.into_iter();
        self.reserve(rows, more.len())?;
        rows.extend(more);
        Ok(())
    }

    #[inline]
    pub(crate) fn reserve<T>(&mut self, rows: &mut Vec<T>, more: usize) -> Result<(), Limit> {
        if rows.capacity() - rows.len() < more { self.grow(rows, more) } else { Ok(()) }
    }

    #[inline(never)]
    fn grow<T>(&mut self, rows: &mut Vec<T>, more: usize) -> Result<(), Limit> {
        let capacity = self.pay_for_growth(rows.capacity(), rows.len() + more, size_of::<T>())?;
        rows.try_reserve_exact(capacity - rows.len()).map_err(|_| Limit::Allocation)
    }

    #[inline(never)]
    fn pay_for_growth(&mut self, old: usize, needed: usize, row: usize) -> Result<usize, Limit> {
        // Huge tables grow by a quarter, so that little of the limit goes unused.
        let step = if old * row < 32 << 20 { old.max(32) } else { old / 4 };
        let capacity = (old + step).min(MAX_ROWS).max(needed);
        self.charge_memory((capacity - old) as u64 * row as u64)?;
        if capacity > MAX_ROWS { Err(Limit::Allocation) } else { Ok(capacity) }
    }
}
