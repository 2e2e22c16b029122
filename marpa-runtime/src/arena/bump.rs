//! The arena, which is bumpalo's behind a surface that takes only values without a `Drop`.

use core::fmt;

/// Fails to compile unless the `ast` feature is on.
#[doc(hidden)]
#[macro_export]
macro_rules! __require_ast {
    () => {};
}

/// Holds the nodes of the typed trees that `#![ast]` builds. It needs the `ast` feature.
///
/// Dropping it frees all of them at once, however deep they nest.
///
/// ```
/// #[marpa_derive::grammar]
/// mod sum {
///     rules! {
///         #![ast]
///         pub sum = digit:r"[0-9]" => digit || left:sum "+" right:sum => add;
///     }
/// }
/// use sum::ast::Sum;
///
/// # fn main() -> Result<(), marpa_runtime::Error> {
/// let arena = marpa_runtime::Arena::new();
/// let tree = sum::SumParser::new().ast("1+2", &arena)?;
/// assert!(matches!(tree, Sum::Add { left: Sum::Digit { digit: "1" }, .. }));
///
/// // A pass that rewrites the tree puts its own nodes in the arena too.
/// let twice = Sum::Add { left: arena.alloc(tree), right: arena.alloc(tree) };
/// # Ok(()) }
/// ```
#[derive(Default)]
pub struct Arena(bumpalo::Bump);

impl Arena {
    /// An empty arena. It allocates nothing until it is used.
    pub fn new() -> Self {
        Self::default()
    }

    /// Moves a node into the arena.
    #[inline(always)]
    pub fn alloc<T: Copy>(&self, node: T) -> &T {
        self.0.alloc(node)
    }

    /// Moves a list of nodes into the arena.
    #[inline(always)]
    pub fn alloc_list<T: Copy>(&self, items: impl ExactSizeIterator<Item = T>) -> &[T] {
        self.0.alloc_slice_fill_iter(items)
    }

    /// Frees every node, and keeps the largest block of memory for the next tree.
    pub fn reset(&mut self) {
        self.0.reset();
    }
}

impl fmt::Debug for Arena {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Arena").field("bytes", &self.0.allocated_bytes()).finish()
    }
}
