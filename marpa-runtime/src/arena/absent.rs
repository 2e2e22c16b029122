//! What `#![ast]` meets without the `ast` feature. The generated code and its callers still find
//! the names that they use, so the missing feature is the only error.

/// Fails to compile unless the `ast` feature is on.
#[doc(hidden)]
#[macro_export]
macro_rules! __require_ast {
    () => {
        ::core::compile_error!(
            "`#![ast]` needs the `ast` feature of marpa-runtime: \
             add `features = [\"ast\"]` to that dependency in Cargo.toml"
        );
    };
}

#[doc(hidden)]
#[derive(Debug, Default)]
pub struct Arena(());

impl Arena {
    pub fn new() -> Self {
        Self(())
    }

    pub fn alloc<T: Copy>(&self, _: T) -> &T {
        refuse::<T>()
    }

    pub fn alloc_list<T: Copy>(&self, _: impl ExactSizeIterator<Item = T>) -> &[T] {
        refuse::<T>()
    }

    pub fn reset(&mut self) {}
}

/// Fails to compile where it is called. The test names `T` so that it waits for such a call.
fn refuse<T>() -> ! {
    const { assert!(size_of::<T>() == usize::MAX, "`Arena` needs the `ast` feature of marpa-runtime") };
    unreachable!("no type is that large")
}
