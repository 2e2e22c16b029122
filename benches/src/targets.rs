//! The figures that the project aims for, and whether this run reached them.

use std::fmt;

use crate::names::{GEARLEY, LALRPOP_ASCENT, LALRPOP_TABLE, OURS};
use crate::race::{Results, figure};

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
}

#[derive(Default)]
pub struct Targets(Vec<Target>);

impl Targets {
    pub fn add(&mut self, description: impl Into<String>, measured: Option<f64>, bound: Bound) {
        self.0.push(Target { description: description.into(), measured, bound });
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

impl fmt::Display for Targets {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "### Targets\n\n| Figure | Measured | Target | Holds |\n|---|--:|--:|---|")?;
        for Target { description, measured, bound } in &self.0 {
            let verdict: &str = match measured {
                Some(value) if bound.admits(*value) => "yes",
                Some(_) => "**no**",
                None => "not measured",
            };
            writeln!(f, "| {description} | {} | {bound} | {verdict} |", figure(*measured, 2))?;
        }
        Ok(())
    }
}
