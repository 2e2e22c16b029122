//! Grammars as standards print them: ABNF that is read one character at a time.

pub mod command;
pub mod corpus;
pub mod dfa;
pub mod peers;
pub mod rfc;

use std::slice;

use crate::Fallible;
use crate::names::{DENSE_DFA, LAZY_DFA, OURS, RELEASE};
use crate::race::memory_size;
use crate::release::TIME_LIMIT;
use crate::release::table::{self, Comparison};
use crate::targets::{Bound, Targets};
use crate::worker::{Work, Worker};
use corpus::{DHALL, Standard};

pub fn run(standards: &[Standard], comparison: &Comparison, targets: &mut Targets) -> Fallible<()> {
    check_whole_inputs(standards, comparison, targets)?;
    check_lines(standards, comparison, targets)?;
    build_trees(standards, comparison, targets)?;
    take_parts(standards, comparison, targets)?;
    measure_heap(standards, comparison, targets);
    Ok(())
}

fn work<'a>(method: &'a str, standard: &'a Standard) -> Work<'a> {
    Work::Loaded { method, grammar: &standard.grammar, start: standard.start }
}

fn check_whole_inputs(
    standards: &[Standard],
    comparison: &Comparison,
    targets: &mut Targets,
) -> Fallible<()> {
    table::print_heading("Standards' grammars: check of the whole input");
    for standard in standards {
        let (title, texts) =
            (format!("{}, whole check", standard.title), slice::from_ref(&standard.text));
        if comparison.selects(&title) {
            let peers = peers::of(standard)?;
            let mut entries = comparison.warm_workers(work("check", standard), texts);
            entries.extend(peers.iter().map(|peer| peers::enter(peer, texts)));
            let times = table::run_row(&title, texts, entries)?;
            targets.no_slower_than_release(&title, &times);
            if let Some((dfa, _)) = peers.iter().find(|it| [DENSE_DFA, LAZY_DFA].contains(&it.0)) {
                let ratio = times.ratio(OURS, dfa);
                targets.add(format!("{title}: time ÷ the DFA"), ratio, Bound::AtMost(3.0));
            }
        }
    }
    println!();
    Ok(())
}

fn check_lines(
    standards: &[Standard],
    comparison: &Comparison,
    targets: &mut Targets,
) -> Fallible<()> {
    table::print_heading("Standards' grammars: one check for each line, in a new process");
    for standard in standards {
        let Standard { grammar, lines, line_start: start, .. } = standard;
        let title = format!("{}, check by lines", standard.title);
        if comparison.selects(&title) {
            let peers = peers::of(standard)?;
            let mut entries =
                comparison.cold_workers(Work::Loaded { method: "check", grammar, start }, lines);
            entries.extend(peers.iter().map(|peer| peers::enter(peer, lines)));
            targets.no_slower_than_release(&title, &table::run_row(&title, lines, entries)?);
        }
    }
    println!();
    Ok(())
}

fn build_trees(
    standards: &[Standard],
    comparison: &Comparison,
    targets: &mut Targets,
) -> Fallible<()> {
    table::print_heading("Standards' grammars: tree");
    for standard in standards {
        let (title, texts) = (format!("{}, tree", standard.title), slice::from_ref(&standard.text));
        if comparison.selects(&title) {
            let entries = comparison.warm_workers(work("tree", standard), texts);
            let times = table::run_row(&title, texts, entries)?;
            if standard.name == DHALL {
                let description = format!("{title}: times faster than the release");
                targets.add(description, times.ratio(RELEASE, OURS), Bound::AtLeast(5.0));
            } else {
                targets.no_slower_than_release(&title, &times);
            }
        }
    }
    println!();
    Ok(())
}

fn take_parts(
    standards: &[Standard],
    comparison: &Comparison,
    targets: &mut Targets,
) -> Fallible<()> {
    let title = "uri, parts by lines";
    let uris = standards.iter().find(|it| it.name == "uri" && comparison.selects(title));
    let Some(uris) = uris else { return Ok(()) };
    table::print_heading("Standards' grammars: parts");
    let entries = comparison.warm_workers(work("parts scheme host port query", uris), &uris.lines);
    targets.no_slower_than_release(title, &table::run_row(title, &uris.lines, entries)?);
    println!();
    Ok(())
}

/// The heap of `check` should follow the depth of the input, which is the same for both lengths.
fn measure_heap(standards: &[Standard], comparison: &Comparison, targets: &mut Targets) {
    println!("### Standards' grammars: peak heap of check\n");
    println!("| Work | Two copies of the input | Twenty copies |\n|---|--:|--:|");
    for standard in standards {
        let title = format!("{}, heap of check", standard.title);
        if !comparison.selects(&title) {
            continue;
        }
        let peaks = standard.repeated.each_ref().map(|text| -> Fallible<usize> {
            let today = &comparison.versions[0].benchmark;
            let mut worker = Worker::start(today, work("check", standard), TIME_LIMIT)?;
            worker.load(&[text])?;
            Ok(worker.inspect()?.peak_bytes)
        });
        let [short, long] = peaks.each_ref().map(|peak| match peak {
            Ok(bytes) => memory_size(*bytes),
            Err(reason) => reason.to_string(),
        });
        println!("| {title} | {short} | {long} |");
        let (description, bound) = (format!("{title}: for 10 times the input"), Bound::AtMost(2.0));
        match peaks {
            [Ok(short), Ok(long)] => {
                targets.add(description, Some(long as f64 / short.max(1) as f64), bound)
            }
            _ => targets.add_unfinished(description, bound),
        }
    }
    println!();
}
