//! How our time and memory grow when the input grows tenfold.

use std::hint::black_box;
use std::time::Duration;

use crate::race::{memory_size, time};
use crate::statements::input::Lookahead;
use crate::targets::{Bound, Targets};
use crate::{arithmetic, heap, json, statements};

#[marpa_derive::grammar(file = "src/growth/shapes.marpa")]
mod shapes {}

const ROUNDS: usize = 7;

/// Work on an input that can be made in any size.
struct Case {
    name: &'static str,
    size: usize,
    input: fn(usize) -> String,
    work: fn(&str),
}

impl Case {
    fn inputs(&self) -> [String; 2] {
        [self.size, self.size * 10].map(self.input)
    }
}

pub fn memory(targets: &mut Targets) {
    let case = |name, input, work| Case { name, size: 500_000, input, work };
    let cases: [Case; 3] = [
        case("JSON, check", json::input::generate, json::ours::check),
        case("Arithmetic, parse", arithmetic::input::long, |text| {
            black_box(arithmetic::ours::parse(text));
        }),
        case(
            "Statements with conflicts, check",
            |bytes| statements::input::program(bytes, Lookahead::SometimesTwo),
            statements::ours::check,
        ),
    ];
    println!("### Peak heap against input length\n\n| Work | 0.5 MB | 5 MB |\n|---|--:|--:|");
    for case in cases {
        let [short, long] = case.inputs().map(|text| heap::with_peak(|| (case.work)(&text)).1);
        println!("| {} | {} | {} |", case.name, memory_size(short), memory_size(long));
        // The longer input may nest a little deeper, and so double a vector once more.
        let description = format!("{}: heap for 10 times the input", case.name);
        targets.add(description, Some(long as f64 / short.max(1) as f64), Bound::AtMost(2.0));
    }
    println!();
}

/// A shape's two cases: `check` and `tree`.
macro_rules! shape {
    ($name:literal, $parser:ident, $size:expr, $input:expr) => {
        [
            Case {
                name: concat!($name, ", check"),
                size: $size,
                input: $input,
                work: |text| shapes::$parser::new().check(text).expect("a sentence"),
            },
            Case {
                name: concat!($name, ", tree"),
                size: $size,
                input: $input,
                work: |text| {
                    black_box(shapes::$parser::new().tree(text).expect("a sentence"));
                },
            },
        ]
    };
}

pub fn scaling(targets: &mut Targets) {
    let shapes = [
        shape!("List", ListParser, 100_000, |n| "x,".repeat(n) + "x"),
        shape!("Left recursion", LeftParser, 100_000, |n| "l".repeat(n)),
        shape!("Right recursion", RightParser, 100_000, |n| "r".repeat(n)),
        shape!("Unsettled right recursion", UnsettledParser, 50_000, |n| "u".repeat(n) + "."),
        shape!("Nesting", NestedParser, 100_000, |n| "(".repeat(n) + "n" + &")".repeat(n)),
        // Small, so that the run still ends if this turns quadratic.
        shape!("A token that may run far", FarParser, 3_000, |n| "f".repeat(n)),
    ];
    println!("### Time against input length\n");
    println!("| Work | n | ms for n | ms for 10 n |\n|---|--:|--:|--:|");
    for case in shapes.iter().flatten() {
        let inputs = case.inputs();
        let mut best = [Duration::MAX; 2];
        for _ in 0..ROUNDS {
            for (text, best) in inputs.iter().zip(&mut best) {
                *best = time(|| (case.work)(text)).min(*best);
            }
        }
        let [short, long] = best.map(|time| time.as_secs_f64() * 1e3);
        println!("| {} | {} | {short:.3} | {long:.3} |", case.name, case.size);
        let description = format!("{}: time for 10 times the input", case.name);
        targets.add(description, Some(long / short), Bound::AtMost(12.0));
    }
    println!();
}
