//! Time against the length of the input.
//!
//! In one process the allocator keeps the pages of a short run for the next, but gives those of a
//! long run back to the kernel. Only the long run would then pay for page faults. So the target is
//! judged on runs that each have a process of their own, and on runs that keep their memory.

use std::env;
use std::process::Command;
use std::time::Duration;

use marpa_runtime::Limits;

use super::{Case, check_and_tree};
use crate::Fallible;
use crate::race::time;
use crate::targets::{Bound, Targets};

#[marpa_derive::grammar(file = "src/growth/shapes.marpa")]
mod shapes {}

/// Followed by the name of a case and a size, it asks for one timed run.
pub const ONE_RUN: &str = "--one-scaling-run";
const ROUNDS: usize = 9;
const KEEPING_MEMORY: Limits = Limits::new().keep_memory();
/// A run of this size brings the code into memory, and next to no heap.
const WARM_UP: usize = 100;

pub fn cases() -> impl Iterator<Item = Case> {
    let shapes = [
        check_and_tree!("List", shapes::ListParser, 100_000, |n| "x,".repeat(n) + "x"),
        check_and_tree!("Left recursion", shapes::LeftParser, 100_000, |n| "l".repeat(n)),
        check_and_tree!("Right recursion", shapes::RightParser, 100_000, |n| "r".repeat(n)),
        check_and_tree!("Unsettled right recursion", shapes::UnsettledParser, 50_000, |n| {
            "u".repeat(n) + "."
        }),
        check_and_tree!("Nesting", shapes::NestedParser, 100_000, |n| {
            "(".repeat(n) + "n" + &")".repeat(n)
        }),
        // Small, so that the run still ends if this turns quadratic.
        check_and_tree!("A token that may run far", shapes::FarParser, 3_000, |n| "f".repeat(n)),
    ];
    shapes.into_iter().flatten()
}

pub fn case(name: &str) -> Fallible<Case> {
    let mut cases = cases().chain(super::features::cases());
    Ok(cases.find(|case| case.name == name).ok_or("no such case")?)
}

pub fn run(title: &str, cases: impl Iterator<Item = Case>, targets: &mut Targets) -> Fallible<()> {
    println!("### {title}\n");
    println!("| Work | n | ms for n | ms for 10 n | Ratio | In one process | And keeping memory |");
    println!("|---|--:|--:|--:|--:|--:|--:|");
    for case in cases {
        let [short, long] = best_milliseconds(|long| time_in_new_process(&case, long))?;
        let inputs = case.inputs();
        let in_this_process = |limits| {
            let run = |long| Ok(time(|| (case.work)(&inputs[usize::from(long)], limits)));
            best_milliseconds(run).map(|[short, long]| long / short)
        };
        let (again, kept) = (in_this_process(Limits::new())?, in_this_process(KEEPING_MEMORY)?);
        let (Case { name, size, .. }, ratio) = (case, long / short);
        println!(
            "| {name} | {size} | {short:.3} | {long:.3} | {ratio:.1} | {again:.1} | {kept:.1} |"
        );
        let description = format!("{name}: time for 10 times the input");
        targets.add(&description, Some(ratio), Bound::AtMost(12.0));
        targets.add(description + ", repeated", Some(kept), Bound::AtMost(12.0));
    }
    println!();
    Ok(())
}

/// The best times of the short input and of the long one, which take turns. A turn of the short one
/// is the mean of ten runs, or it alone could fit into a quiet moment of the machine.
pub fn best_milliseconds(time: impl Fn(bool) -> Fallible<Duration>) -> Fallible<[f64; 2]> {
    let mut best = [Duration::MAX; 2];
    for _ in 0..ROUNDS {
        let short = (0..10).map(|_| time(false)).sum::<Fallible<Duration>>()? / 10;
        best = [best[0].min(short), best[1].min(time(true)?)];
    }
    Ok(best.map(|time| time.as_secs_f64() * 1e3))
}

fn time_in_new_process(case: &Case, is_long: bool) -> Fallible<Duration> {
    let size = case.sizes()[usize::from(is_long)].to_string();
    let output = Command::new(env::current_exe()?).args([ONE_RUN, case.name, &size]).output()?;
    if !output.status.success() {
        return Err(format!("{}: {}", case.name, String::from_utf8_lossy(&output.stderr)).into());
    }
    Ok(Duration::from_nanos(String::from_utf8(output.stdout)?.trim().parse()?))
}

/// Prints the nanoseconds of one run.
pub fn run_once(name: &str, size: &str) -> Fallible<()> {
    let case = case(name)?;
    case.run(&(case.input)(WARM_UP));
    let text = (case.input)(size.parse()?);
    println!("{}", time(|| case.run(&text)).as_nanos());
    Ok(())
}
