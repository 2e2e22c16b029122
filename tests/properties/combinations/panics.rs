//! Turns a panic into a finding, without printing it.

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

use super::checks::Finding;

thread_local! {
    /// Other tests run on other threads, and their panics must still be printed.
    static IS_CATCHING: Cell<bool> = const { Cell::new(false) };
    static CAUGHT: Cell<Option<Finding>> = const { Cell::new(None) };
}

pub fn catch<T>(run: impl FnOnce() -> T) -> Result<T, Finding> {
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let print = panic::take_hook();
        panic::set_hook(Box::new(move |panic| match panic.location() {
            Some(place) if IS_CATCHING.get() => CAUGHT.set(Some(Finding {
                kind: format!("a panic at {place}"),
                evidence: panic.payload_as_str().unwrap_or_default().to_owned(),
            })),
            _ => print(panic),
        }));
    });
    let was_catching = IS_CATCHING.replace(true);
    let result = panic::catch_unwind(AssertUnwindSafe(run));
    IS_CATCHING.set(was_catching);
    result.map_err(|_| CAUGHT.take().expect("the hook saw the panic"))
}
