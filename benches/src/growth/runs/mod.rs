//! Long runs of one thing, on grammars that invite a general parser to take quadratic time.
//!
//! Every run is made by a worker, so one that passes a limit or does not end is only reported.

use std::convert::identity;
use std::path::Path;
use std::time::Duration;

use super::scaling::best_milliseconds;
use crate::Fallible;
use crate::race::memory_size;
use crate::release::table::{self, Comparison};
use crate::targets::{Bound, Targets, geometric_mean};
use crate::worker::{Work, Worker};

const TIME_LIMIT: Duration = Duration::from_secs(20);
/// Growth is measured from a run of about this many bytes to one of ten times as many.
const BYTES: usize = 6_500;
/// The release is compared on a run that it can finish.
const RELEASE_BYTES: usize = 325;
/// A run of this length brings the code into memory, and next to no heap.
const WARM_UP_BYTES: usize = 65;

struct Shape {
    name: &'static str,
    /// A grammar file beside this one, and its start rule.
    grammar: (&'static str, &'static str),
    methods: &'static [Method],
    /// Makes an input with a run of about the given number of bytes.
    input: fn(usize) -> String,
}

/// The name of a method, and what it needs done to a shape's input.
type Method = (&'static str, fn(String) -> String);

const CHECK_AND_TREE: &[Method] = &[("check", identity), ("tree", identity)];
const EVERY_METHOD: &[Method] = &[
    ("check", identity),
    ("tree", identity),
    ("prefix", |text| text + "!"),
    ("recover", |text| [&text[..text.len() / 2], "!", &text[text.len() / 2..]].concat()),
];

fn spaced_json(bytes: usize) -> String {
    ["", "[", "[", "]", ",", "1", "]", ""].join(&" ".repeat(bytes / 7))
}

fn long_name(bytes: usize) -> String {
    "m".repeat(bytes) + " <mary@example>"
}

const SHAPES: [Shape; 12] = [
    Shape {
        name: "Spaces between JSON's marks",
        grammar: ("json.abnf", "text"),
        methods: EVERY_METHOD,
        input: spaced_json,
    },
    Shape {
        name: "Spaces between JSON's marks, with `@end`",
        grammar: ("json_to_end.marpa", "whole"),
        methods: EVERY_METHOD,
        input: spaced_json,
    },
    Shape {
        name: "A display name of many words",
        grammar: ("mail.abnf", "mailbox"),
        methods: EVERY_METHOD,
        input: |bytes| "Mary ".repeat(bytes / 5) + "<mary@example>",
    },
    Shape {
        name: "A display name of one word",
        grammar: ("mail.abnf", "mailbox"),
        methods: EVERY_METHOD,
        input: long_name,
    },
    Shape {
        name: "A display name of one word, with `@end`",
        grammar: ("mail_to_end.marpa", "whole"),
        methods: EVERY_METHOD,
        input: long_name,
    },
    Shape {
        name: "A list with optional tails",
        grammar: ("optional_tail.marpa", "l"),
        methods: EVERY_METHOD,
        input: |bytes| "x,".repeat(bytes / 2) + "x",
    },
    Shape {
        name: "Words up to `@end`",
        grammar: ("words_to_end.marpa", "s"),
        methods: EVERY_METHOD,
        input: |bytes| vec!["w".repeat(bytes / 2); 2].join(" "),
    },
    Shape {
        name: "Spaces before a header's value",
        grammar: ("header.abnf", "header"),
        methods: CHECK_AND_TREE,
        input: |bytes| format!("Name:{}value\r\n", " ".repeat(bytes)),
    },
    Shape {
        name: "Declarations that may each open a function",
        grammar: ("declarations.marpa", "u"),
        methods: CHECK_AND_TREE,
        input: |bytes| "aa;".repeat(bytes / 3),
    },
    Shape {
        name: "Right recursion with an undecided end",
        grammar: ("right_recursion.marpa", "s"),
        methods: CHECK_AND_TREE,
        input: |bytes| "a".repeat(bytes) + ";",
    },
    Shape {
        name: "A token that overlaps a skip",
        grammar: ("overlapping_skip.marpa", "s"),
        methods: CHECK_AND_TREE,
        input: |bytes| format!("x{};", " ".repeat(bytes)),
    },
    Shape {
        name: "Lines of digits, then a bad character",
        grammar: ("digits.abnf", "list"),
        methods: &[("failing check", identity), ("failing tree", identity), ("recover", identity)],
        input: |bytes| ("0123456789abcdef".repeat(4) + "\n").repeat(bytes / 65) + "!",
    },
];

pub fn run(comparison: &Comparison, targets: &mut Targets) -> Fallible<()> {
    let folder = Path::new(concat!(env!("CARGO_MANIFEST_DIR"), "/src/growth/runs"));
    let grammars = SHAPES.each_ref().map(|shape| folder.join(shape.grammar.0));
    let mut rows = Vec::new();
    for (shape, grammar) in SHAPES.iter().zip(&grammars) {
        for &(method, prepare) in shape.methods {
            let work = Work::Loaded { method, grammar, start: shape.grammar.1 };
            rows.push((format!("{}, {method}", shape.name), work, move |bytes| {
                prepare((shape.input)(bytes))
            }));
        }
    }
    rows.retain(|(title, ..)| comparison.selects(title));

    println!("### Long runs: growth from n = {BYTES} bytes\n");
    println!("| Work | ms for n | ms for 10 n | Heap for n | Heap for 10 n |");
    println!("|---|--:|--:|--:|--:|");
    for &(ref title, work, ref input) in &rows {
        let growth = Growth { program: &comparison.versions[0].benchmark, work, input };
        let descriptions =
            ["time", "heap"].map(|it| format!("{title}: {it} for 10 times the input"));
        match growth.measure(title) {
            Ok(ratios) => {
                for (description, ratio) in descriptions.into_iter().zip(ratios) {
                    targets.add(description, ratio, Bound::AtMost(12.0));
                }
            }
            Err(reason) => {
                println!("| {title} | – | {reason} | – | – |");
                for description in descriptions {
                    targets.add_unfinished(description, Bound::AtMost(12.0));
                }
            }
        }
    }
    println!();

    if comparison.versions.len() > 1 {
        table::print_heading(&format!("Runs of {RELEASE_BYTES} bytes beside the release"));
        for (title, work, input) in rows {
            let texts = [input(RELEASE_BYTES)];
            let times = table::run_row(&title, &texts, comparison.warm_workers(work, &texts))?;
            targets.no_slower_than_release(&title, &times);
        }
        println!();
    }
    Ok(())
}

struct Growth<'a> {
    program: &'a Path,
    work: Work<'a>,
    input: &'a dyn Fn(usize) -> String,
}

impl Growth<'_> {
    /// Prints the row, and returns the growth of the time and of the heap.
    fn measure(&self, title: &str) -> Fallible<[Option<f64>; 2]> {
        // A vector that doubles grows 8 or 16 times for 10 times the input, depending on the length.
        // The mean over lengths that are spread across one doubling evens that out.
        let mut peaks = Vec::new();
        for step in 0..4 {
            let bytes = (BYTES as f64 * (f64::from(step) / 4.0).exp2()) as usize;
            peaks.push([self.peak_bytes(bytes)?, self.peak_bytes(10 * bytes)?]);
        }
        let ratios: Vec<_> = peaks
            .iter()
            .map(|&[short, long]| Some(long.max(1) as f64 / short.max(1) as f64))
            .collect();
        let [short, long] =
            best_milliseconds(|is_long| self.time(if is_long { 10 * BYTES } else { BYTES }))?;
        let [short_heap, long_heap] = peaks[0].map(memory_size);
        println!("| {title} | {short:.3} | {long:.3} | {short_heap} | {long_heap} |");
        Ok([Some(long / short), geometric_mean(&ratios)])
    }

    fn peak_bytes(&self, bytes: usize) -> Fallible<usize> {
        let mut worker = Worker::start(self.program, self.work, TIME_LIMIT)?;
        worker.load(&[(self.input)(bytes)])?;
        Ok(worker.inspect()?.peak_bytes)
    }

    fn time(&self, bytes: usize) -> Fallible<Duration> {
        let mut worker = Worker::start(self.program, self.work, TIME_LIMIT)?;
        worker.load(&[(self.input)(WARM_UP_BYTES)])?;
        worker.time()?;
        worker.load(&[(self.input)(bytes)])?;
        worker.time()
    }
}
