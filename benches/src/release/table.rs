//! A table in which each row times today's code, the release and any peers in turns.

use std::time::Duration;

use super::{TIME_LIMIT, Version};
use crate::Fallible;
use crate::names::{OURS, RELEASE};
use crate::race::{Turn, best_turns, figure, memory_size};
use crate::worker::{Work, Worker};

/// Which versions run, and on which rows.
pub struct Comparison {
    /// Today's code, and then the release unless it is left out.
    pub versions: Vec<Version>,
    /// Only the rows whose titles contain this are run.
    pub row_filter: String,
}

/// A contender that has made its untimed run.
pub struct Entrant<'a> {
    /// A hash of its results. Peers have none, since their results are of other types.
    pub hash: Option<u64>,
    pub peak_bytes: Option<usize>,
    pub turn: Turn<'a>,
}

/// A contender's name, with the contender or the reason that it could not finish.
pub type Entry<'a> = (&'static str, Fallible<Entrant<'a>>);

/// The best time of each contender that finished a row.
pub struct Times(Vec<(&'static str, Duration)>);

impl Times {
    pub fn ratio(&self, name: &str, other: &str) -> Option<f64> {
        let best = |name| self.0.iter().find(|(it, _)| *it == name).map(|(_, best)| *best);
        Some(best(name)?.div_duration_f64(best(other)?))
    }
}

impl Comparison {
    pub fn selects(&self, title: &str) -> bool {
        title.contains(&self.row_filter)
    }

    /// Enters each version as one worker that makes all its runs.
    pub fn warm_workers(&self, work: Work<'_>, texts: &[String]) -> Vec<Entry<'static>> {
        let enter = |version| {
            let mut worker = loaded_worker(version, work, texts)?;
            let inspection = worker.inspect()?;
            let (hash, peak_bytes) = (Some(inspection.hash), Some(inspection.peak_bytes));
            Ok(Entrant { hash, peak_bytes, turn: Box::new(move || worker.time()) })
        };
        self.versions.iter().map(|version| (version.name, enter(version))).collect()
    }

    /// Enters each version with a new worker for each run, so that no run gains from an earlier one.
    pub fn cold_workers<'a>(&'a self, work: Work<'a>, texts: &'a [String]) -> Vec<Entry<'a>> {
        let enter = |version| {
            let start = move || loaded_worker(version, work, texts);
            let inspection = start()?.inspect()?;
            let (hash, peak_bytes) = (Some(inspection.hash), Some(inspection.peak_bytes));
            Ok(Entrant { hash, peak_bytes, turn: Box::new(move || start()?.time()) })
        };
        self.versions.iter().map(|version| (version.name, enter(version))).collect()
    }
}

pub fn loaded_worker(version: &Version, work: Work<'_>, texts: &[String]) -> Fallible<Worker> {
    let mut worker = Worker::start(&version.benchmark, work, TIME_LIMIT)?;
    worker.load(texts)?;
    Ok(worker)
}

pub fn print_heading(title: &str) {
    println!("### {title}\n");
    println!("| Work | Parser | ms | ns a byte | {OURS} ÷ this | Peak heap |");
    println!("|---|---|--:|--:|--:|--:|");
}

/// Times the entries on `texts` and prints a line for each. It is an error if their results differ.
pub fn run_row(title: &str, texts: &[String], entries: Vec<Entry<'_>>) -> Fallible<Times> {
    let (mut names, mut peaks, mut hashes, mut turns) = (vec![], vec![], vec![], vec![]);
    for (name, entrant) in entries {
        match entrant {
            Ok(Entrant { hash, peak_bytes, turn }) => {
                names.push(name);
                peaks.push(peak_bytes);
                hashes.extend(hash);
                turns.push(turn);
            }
            Err(reason) => println!("| {title} | {name} | {reason} | – | – | – |"),
        }
    }
    if hashes.iter().any(|hash| *hash != hashes[0]) {
        return Err(format!("{title}: {OURS} and {RELEASE} disagree").into());
    }
    let best = best_turns(&mut turns).map_err(|error| format!("{title}: {error}"))?;
    let times = Times(names.into_iter().zip(best).collect());
    let bytes: usize = texts.iter().map(String::len).sum();
    for ((name, best), peak_bytes) in times.0.iter().zip(peaks) {
        println!(
            "| {title} | {name} | {:.3} | {:.2} | {} | {} |",
            best.as_secs_f64() * 1e3,
            best.as_nanos() as f64 / bytes as f64,
            figure(times.ratio(OURS, name), 3),
            peak_bytes.map_or_else(|| "–".to_owned(), memory_size),
        );
    }
    Ok(times)
}
