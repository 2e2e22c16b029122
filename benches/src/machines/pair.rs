//! A table in which each row times two kinds of work by today's code, in turns.

use crate::Fallible;
use crate::race::{Turn, best_turns};
use crate::release::table::{Comparison, loaded_worker};
use crate::targets::{Bound, Targets};
use crate::worker::Work;

/// One side of a row.
#[derive(Clone, Copy)]
pub struct Side<'a> {
    pub work: Work<'a>,
    pub texts: &'a [String],
    /// Whether each run has a new process, and so pays for all that the parser learns.
    pub is_cold: bool,
}

pub struct Pairs<'a> {
    comparison: &'a Comparison,
    targets: &'a mut Targets,
}

impl<'a> Pairs<'a> {
    /// Prints the heading.
    pub fn new(title: &str, comparison: &'a Comparison, targets: &'a mut Targets) -> Self {
        println!("### {title}\n\n| Work | ms | Against, ms | Ratio |\n|---|--:|--:|--:|");
        Self { comparison, targets }
    }

    /// Adds a row whose ratio of times has a target.
    pub fn judge(&mut self, title: &str, sides: [Side<'_>; 2], bound: Bound) {
        match self.measure(title, sides) {
            None => {}
            Some(Ok(ratio)) => self.targets.add(title, Some(ratio), bound),
            Some(Err(_)) => self.targets.add_unfinished(title.to_owned(), bound),
        }
    }

    /// Prints a row and gives its ratio, unless the row is left out.
    pub fn measure(&self, title: &str, sides: [Side<'_>; 2]) -> Option<Fallible<f64>> {
        let times = self.comparison.selects(title).then(|| self.best_milliseconds(sides))?;
        match &times {
            Ok([one, other]) => {
                println!("| {title} | {one:.3} | {other:.3} | {:.2} |", one / other)
            }
            Err(reason) => println!("| {title} | {reason} | – | – |"),
        }
        Some(times.map(|[one, other]| one / other))
    }

    fn best_milliseconds(&self, sides: [Side<'_>; 2]) -> Fallible<[f64; 2]> {
        let mut turns: Vec<Turn<'_>> = Vec::new();
        for Side { work, texts, is_cold } in sides {
            let start = move || loaded_worker(&self.comparison.versions[0], work, texts);
            if is_cold {
                turns.push(Box::new(move || start()?.time()));
            } else {
                let mut worker = start()?;
                turns.push(Box::new(move || worker.time()));
            }
        }
        let best = best_turns(&mut turns)?;
        Ok([best[0], best[1]].map(|time| time.as_secs_f64() * 1e3))
    }
}

impl Drop for Pairs<'_> {
    /// A blank line ends the table.
    fn drop(&mut self) {
        println!();
    }
}
