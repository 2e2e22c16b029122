//! The figures that the project aims for, and whether this run reached them.

use std::fmt;

use crate::names::{GEARLEY, LALRPOP_ASCENT, LALRPOP_TABLE, OURS, RELEASE};
use crate::race::{Results, figure};
use crate::release::NO_SLOWER;
use crate::release::table::Times;

#[derive(Clone, Copy)]
pub enum Bound {
    Below(f64),
    AtMost(f64),
    AtLeast(f64),
}

impl Bound {
    fn admits(self, value: f64) -> bool {
        match self {
            Self::Below(limit) => value < limit,
            Self::AtMost(limit) => value <= limit,
            Self::AtLeast(limit) => value >= limit,
        }
    }
}

impl fmt::Display for Bound {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Below(limit) => write!(f, "< {limit}"),
            Self::AtMost(limit) => write!(f, "≤ {limit}"),
            Self::AtLeast(limit) => write!(f, "≥ {limit}"),
        }
    }
}

struct Target {
    description: String,
    /// `None` if a contender that the figure needs did not run.
    measured: Option<f64>,
    bound: Bound,
    /// Whether our parser passed a limit or was stopped, which misses the target.
    is_unfinished: bool,
}

#[derive(Default)]
pub struct Targets(Vec<Target>);

impl Targets {
    pub fn add(&mut self, description: impl Into<String>, measured: Option<f64>, bound: Bound) {
        self.0.push(Target {
            description: description.into(),
            measured,
            bound,
            is_unfinished: false,
        });
    }

    pub fn add_unfinished(&mut self, description: String, bound: Bound) {
        self.0.push(Target { description, measured: None, bound, is_unfinished: true });
    }

    pub fn no_slower_than_release(&mut self, title: &str, times: &Times) {
        let description = format!("{title}: time ÷ the release");
        self.add(description, times.ratio(OURS, RELEASE), Bound::AtMost(NO_SLOWER));
    }

    pub fn faster_than_lalrpop_with_logos(&mut self, results: &Results) {
        self.add(
            format!("{}: time ÷ LALRPOP + logos in its faster mode", results.title),
            results.time_ratio(OURS, &[LALRPOP_TABLE, LALRPOP_ASCENT]),
            Bound::Below(1.0),
        );
    }

    pub fn faster_than_gearley(&mut self, results: &Results, factor: f64) {
        self.add(
            format!("{}: times faster than gearley", results.title),
            results.time_ratio(GEARLEY, &[OURS]),
            Bound::AtLeast(factor),
        );
    }
}

/// Returns `None` if any of the ratios was not measured.
pub fn geometric_mean(ratios: &[Option<f64>]) -> Option<f64> {
    let product = ratios.iter().copied().product::<Option<f64>>()?;
    Some(product.powf(1.0 / ratios.len() as f64))
}

impl fmt::Display for Targets {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "### Targets\n\n| Figure | Measured | Target | Holds |\n|---|--:|--:|---|")?;
        for Target { description, measured, bound, is_unfinished } in &self.0 {
            let verdict = match measured {
                Some(value) if bound.admits(*value) => "yes",
                Some(_) => "**no**",
                None if *is_unfinished => "**no**, did not finish",
                None => "not measured",
            };
            writeln!(f, "| {description} | {} | {bound} | {verdict} |", figure(*measured, 2))?;
        }
        Ok(())
    }
}
