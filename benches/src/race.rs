//! Runs contenders against each other and prints how they did.

use std::hint::black_box;
use std::time::{Duration, Instant};

use crate::{Fallible, heap, names::OURS};

/// Each contender has turns until it has had this long, and at least this many.
const SHARE: Duration = Duration::from_millis(1200);
const FEWEST_TURNS: usize = 3;
/// A run this short is made twice in a turn, since the first may pay for what the contender before it
/// did to the heap and the caches.
const SHORT_RUN: Duration = Duration::from_millis(100);

/// Makes one run and returns its time.
pub type Turn<'a> = Box<dyn FnMut() -> Fallible<Duration> + 'a>;

type Contender<'a, V> = (&'static str, Box<dyn Fn() -> V + 'a>);

/// Contenders that must all come to the same value `V`.
pub struct Race<'a, V> {
    title: String,
    tokens: usize,
    contenders: Vec<Contender<'a, V>>,
}

pub struct Measurement {
    pub name: &'static str,
    pub best: Duration,
    pub peak_bytes: usize,
}

pub struct Results {
    pub title: String,
    pub tokens: usize,
    measurements: Vec<Measurement>,
}

impl<'a, V: PartialEq> Race<'a, V> {
    pub fn new(title: impl Into<String>, tokens: usize) -> Self {
        Self { title: title.into(), tokens, contenders: Vec::new() }
    }

    pub fn enter(&mut self, name: &'static str, run: impl Fn() -> V + 'a) {
        self.contenders.push((name, Box::new(run)));
    }

    /// Measures every contender and prints the table.
    pub fn run(self) -> Results {
        let mut measurements = self.compare_values();
        let runs: Vec<&dyn Fn() -> V> = self.contenders.iter().map(|(_, run)| &**run).collect();
        for (measurement, best) in measurements.iter_mut().zip(best_times(&runs)) {
            measurement.best = best;
        }
        let results = Results { title: self.title, tokens: self.tokens, measurements };
        results.print();
        results
    }

    /// The untimed round, which also counts memory and warms the caches.
    fn compare_values(&self) -> Vec<Measurement> {
        let mut first: Option<(&str, V)> = None;
        let mut measurements = Vec::new();
        for (name, run) in &self.contenders {
            let (value, peak_bytes) = heap::with_peak(run);
            match &first {
                None => first = Some((name, value)),
                Some((other, expected)) => {
                    assert!(value == *expected, "{}: {name} and {other} disagree", self.title);
                }
            }
            measurements.push(Measurement { name, best: Duration::MAX, peak_bytes });
        }
        measurements
    }
}

/// The best time of each of `runs`, which take turns in this process.
pub fn best_times<V>(runs: &[&dyn Fn() -> V]) -> Vec<Duration> {
    let mut turns: Vec<_> =
        runs.iter().map(|run| Box::new(move || Ok(time(run))) as Turn<'_>).collect();
    best_turns(&mut turns).expect("a run in this process cannot fail")
}

/// The best time of each of `runs`. Whichever has had the least time goes next, so the quick ones
/// alternate often, and meet the same noisy and quiet spells of the machine.
pub fn best_turns(runs: &mut [Turn<'_>]) -> Fallible<Vec<Duration>> {
    let mut records =
        vec![Record { best: Duration::MAX, spent: Duration::ZERO, turns: 0 }; runs.len()];
    let is_due = |record: &Record| record.spent < SHARE || record.turns < FEWEST_TURNS;
    while let Some((record, run)) = records
        .iter_mut()
        .zip(&mut *runs)
        .filter(|(it, _)| is_due(it))
        .min_by_key(|(it, _)| it.spent)
    {
        let turn = Instant::now();
        let first = run()?;
        record.best = record.best.min(first);
        if first < SHORT_RUN {
            record.best = record.best.min(run()?);
        }
        record.spent += turn.elapsed();
        record.turns += 1;
    }
    Ok(records.iter().map(|record| record.best).collect())
}

#[derive(Clone)]
struct Record {
    best: Duration,
    spent: Duration,
    turns: usize,
}

/// Times one run. Freeing the value is the same work for all, and is left out.
pub fn time<V>(run: impl FnOnce() -> V) -> Duration {
    let start = Instant::now();
    let value = black_box(run());
    let elapsed = start.elapsed();
    drop(value);
    // glibc merges freed small blocks at the next large request. Make that request here, or the
    // next contender pays for this one's value.
    drop(black_box(Vec::<u8>::with_capacity(4096)));
    elapsed
}

impl Results {
    fn find(&self, name: &str) -> Option<&Measurement> {
        self.measurements.iter().find(|measurement| measurement.name == name)
    }

    pub fn nanoseconds_per_token(&self, name: &str) -> Option<f64> {
        Some(self.find(name)?.best.as_nanos() as f64 / self.tokens as f64)
    }

    pub fn peak_bytes(&self, name: &str) -> Option<f64> {
        Some(self.find(name)?.peak_bytes as f64)
    }

    /// The time of `name` over that of the fastest of `peers`.
    pub fn time_ratio(&self, name: &str, peers: &[&str]) -> Option<f64> {
        let times = peers.iter().filter_map(|peer| self.nanoseconds_per_token(peer));
        Some(self.nanoseconds_per_token(name)? / times.reduce(f64::min)?)
    }

    fn print(&self) {
        println!("### {} ({} tokens)\n", self.title, self.tokens);
        println!("| Parser | ms | ns a token | ÷ fastest | ÷ {OURS} | Peak heap |");
        println!("|---|--:|--:|--:|--:|--:|");
        let everyone: Vec<&str> = self.measurements.iter().map(|each| each.name).collect();
        for Measurement { name, best, peak_bytes } in &self.measurements {
            println!(
                "| {name} | {:.2} | {} | {} | {} | {} |",
                best.as_secs_f64() * 1e3,
                figure(self.nanoseconds_per_token(name), 1),
                figure(self.time_ratio(name, &everyone), 2),
                figure(self.time_ratio(name, &[OURS]), 2),
                memory_size(*peak_bytes),
            );
        }
        println!();
    }
}

pub fn figure(value: Option<f64>, decimals: usize) -> String {
    value.map_or_else(|| "–".to_owned(), |value| format!("{value:.decimals$}"))
}

pub fn memory_size(bytes: usize) -> String {
    match bytes {
        0..0x400 => format!("{bytes} B"),
        0x400..0x10_0000 => format!("{:.1} KiB", bytes as f64 / 1024.0),
        _ => format!("{:.1} MiB", bytes as f64 / 1024.0 / 1024.0),
    }
}
