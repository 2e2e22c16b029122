//! `s = s s | "a"`, the worst case: every way to split every span is a reading.

mod gearley;
pub mod ours;

use crate::names::*;
use crate::race::Race;
use crate::targets::{Bound, Targets};

const TOKENS: usize = 400;

pub fn input() -> String {
    "a".repeat(TOKENS)
}

pub fn run(targets: &mut Targets) {
    let text = input();
    let gearley = gearley::Parser::new();

    let mut race = Race::new("Worst case, check", TOKENS);
    race.enter(OURS, || ours::check(&text));
    race.enter(GEARLEY, || gearley.recognize(&text));
    targets.faster_than_gearley(&race.run(), 8.0);
    check_memory(&text, targets);

    let mut race = Race::new("Worst case, forest (ours also counts it)", TOKENS);
    race.enter(OURS, || ours::count(&text));
    race.enter(GEARLEY, || gearley.build_forest(&text));
    let results = race.run();
    targets.faster_than_gearley(&results, 3.0);
    let mebibytes = results.peak_bytes(OURS).map(|bytes| bytes / 1024.0 / 1024.0);
    targets.add("Worst case, forest: peak heap in MiB", mebibytes, Bound::AtMost(200.0));
}

fn check_memory(text: &str, targets: &mut Targets) {
    let peak = |text| crate::heap::with_peak(|| ours::check(text)).1 as f64;
    // Four times the input takes 16 times the memory in n², and 64 times in n³. A vector that has
    // just doubled may add a factor of two.
    let growth = peak(text) / peak(&text[..text.len() / 4]);
    let description = "Worst case, check: heap for 4 times the input (n² is 16, n³ is 64)";
    targets.add(description, Some(growth), Bound::Below(32.0));
}
