//! Peak heap against the length of the input.

use std::hint::black_box;

use super::Case;
use crate::race::memory_size;
use crate::statements::input::Lookahead;
use crate::targets::{Bound, Targets};
use crate::{arithmetic, heap, json, statements};

pub fn run(targets: &mut Targets) {
    let case = |name, input, work| Case { name, size: 500_000, input, work };
    let cases = [
        case("JSON, check", json::input::generate, |text, _| json::ours::check(text)),
        case("Arithmetic, parse", arithmetic::input::long, |text, _| {
            black_box(arithmetic::ours::parse(text));
        }),
        case(
            "Statements with conflicts, check",
            |bytes| statements::input::program(bytes, Lookahead::SometimesTwo),
            |text, _| statements::ours::check(text),
        ),
    ];
    println!("### Peak heap against input length\n\n| Work | 0.5 MB | 5 MB |\n|---|--:|--:|");
    for case in cases {
        let [short, long] = case.inputs().map(|text| heap::with_peak(|| case.run(&text)).1);
        println!("| {} | {} | {} |", case.name, memory_size(short), memory_size(long));
        // The longer input may nest a little deeper, and so double a vector once more.
        let description = format!("{}: heap for 10 times the input", case.name);
        targets.add(description, Some(long as f64 / short.max(1) as f64), Bound::AtMost(2.0));
    }
    println!();
}
