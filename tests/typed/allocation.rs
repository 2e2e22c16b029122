//! What a parse allocates.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use marpa_runtime::Limits;

/// Counts the allocations of each thread.
struct Counting;

thread_local!(static ALLOCATIONS: Cell<usize> = const { Cell::new(0) });

// SAFETY: every call goes on to the system's allocator unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { System.dealloc(block, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

fn allocations(work: impl FnOnce()) -> usize {
    let before = ALLOCATIONS.get();
    work();
    ALLOCATIONS.get() - before
}

#[marpa_derive::grammar]
mod sum {
    rules! {
        skip " ";
        pub sum = r"[0-9]" => one | "(" sum ")" || sum "+" sum => add;
    }
}

impl<'i> sum::Actions<'i> for () {
    type Sum = usize;

    fn one(&mut self, _: &'i str) -> usize {
        1
    }

    fn add(&mut self, l: usize, r: usize) -> usize {
        l + r
    }
}

#[test]
fn a_short_input_allocates_nothing() {
    let (parser, text) = (sum::SumParser::new(), "1 + (2 + (3 + 4)) + 5");
    assert_eq!(allocations(|| assert_eq!(parser.parse(text, &mut ()), Ok(5))), 0);
    assert_eq!(allocations(|| parser.check(text).unwrap()), 0);
}

#[test]
fn kept_memory_serves_the_next_parse() {
    let parser = sum::SumParser::new().with_limits(Limits::new().keep_memory());
    let text = "(1+".repeat(5000) + "1" + &")".repeat(5000);
    let expected = sum::SumParser::new().tree(&text).unwrap().to_string();
    for parser in [parser, parser.chart_only()] {
        let mut counts = [0; 2];
        for count in &mut counts {
            let mut tree = None;
            *count = allocations(|| tree = parser.tree(&text).ok());
            assert_eq!(tree.unwrap().to_string(), expected);
        }
        assert!(counts[1] * 2 < counts[0], "{counts:?}");
        // Neither a failed parse nor a shorter one may be misled by what the buffers held.
        assert!(parser.tree(&text[..text.len() - 1]).is_err());
        assert_eq!(parser.tree("1+2").unwrap().to_string(), r#"(sum (sum "1") "+" (sum "2"))"#);
        assert_eq!(parser.forest(&text).unwrap().count(), 1);
        assert_eq!(parser.forest("1").unwrap().count(), 1);
        marpa_runtime::free_kept_memory();
    }
}
