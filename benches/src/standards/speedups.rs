//! The targets for how many times faster than the release one kind of work must be.

use std::collections::BTreeMap;

use super::corpus::{DHALL, Standard};
use crate::names::{OURS, RELEASE};
use crate::release::NO_SLOWER;
use crate::release::table::Times;
use crate::targets::{Bound, Targets, geometric_mean};

pub struct Speedups {
    work: &'static str,
    least_for_each: Option<f64>,
    least_mean: Option<f64>,
    by_grammar: BTreeMap<&'static str, Vec<Option<f64>>>,
}

impl Speedups {
    pub fn new(work: &'static str, least_for_each: Option<f64>, least_mean: Option<f64>) -> Self {
        Self { work, least_for_each, least_mean, by_grammar: BTreeMap::new() }
    }

    pub fn title(&self, standard: &Standard) -> String {
        format!("{}, {}", standard.title, self.work)
    }

    /// Judges one row. Dhall need only be no slower, and is left out of the mean.
    pub fn add(&mut self, standard: &Standard, times: &Times, targets: &mut Targets) {
        let title = self.title(standard);
        if standard.name == DHALL {
            let ratio = times.ratio(OURS, RELEASE);
            return targets.add(
                format!("{title}: time ÷ the release"),
                ratio,
                Bound::AtMost(NO_SLOWER),
            );
        }
        let speedup = times.ratio(RELEASE, OURS);
        self.by_grammar.entry(standard.name).or_default().push(speedup);
        if let Some(least) = self.least_for_each {
            let description = format!("{title}: times faster than the release");
            targets.add(description, speedup, Bound::AtLeast(least));
        }
    }

    /// Judges the geometric mean, in which a grammar counts once however many inputs it has.
    pub fn add_mean(&self, targets: &mut Targets) {
        let means: Vec<_> = self.by_grammar.values().map(|it| geometric_mean(it)).collect();
        if let Some(least) = self.least_mean.filter(|_| !means.is_empty()) {
            let (count, work) = (means.len(), self.work);
            let description = format!(
                "Geometric mean of {count} grammars, {work}: times faster than the release"
            );
            targets.add(description, geometric_mean(&means), Bound::AtLeast(least));
        }
    }
}
