//! What recall, scouts, early cuts and direct code buy: each is turned off alone.

use std::collections::BTreeMap;

use marpa_runtime::__private::Policy;

use super::pair::Pairs;
use super::subjects;
use crate::json::input::Document;
use crate::languages::conflicts;
use crate::options::Options;
use crate::race::best_times;
use crate::release::table::Comparison;
use crate::statements::input::Lookahead;
use crate::targets::{Bound, Targets};
use crate::{Fallible, arithmetic, json, statements};

/// The tricks for stretches, each with the policy that lacks it.
static STRETCH_TRICKS: [(&str, Policy); 3] = [
    ("recall", Policy { recalls: false, ..Policy::DEFAULT }),
    ("scouts", Policy { tokens_before_scouting: usize::MAX, ..Policy::DEFAULT }),
    ("early cuts", Policy { cuts_early: false, ..Policy::DEFAULT }),
];
const WITHOUT_DIRECT_CODE: Policy = Policy { runs_direct_code: false, ..Policy::DEFAULT };

/// A trick is worth its code if it saves a fifth of the time on some real input.
const WORTH_KEEPING: Bound = Bound::AtLeast(1.25);

/// Splits a worker's method, such as `tree without recall`, into the plain method and its policy.
pub fn policy_of(method: &str) -> (&str, &'static Policy) {
    let (method, lacking) = method.split_once(" without ").unwrap_or((method, ""));
    let trick = STRETCH_TRICKS.iter().find(|(name, _)| *name == lacking);
    (method, trick.map_or(&Policy::DEFAULT, |(_, policy)| policy))
}

pub fn run(
    options: &Options,
    documents: &[Document],
    comparison: &Comparison,
    targets: &mut Targets,
) -> Fallible<()> {
    let mut gains = stretch_gains(options, comparison, targets)?;
    gains.insert("direct code", direct_code_gains(documents));
    for (trick, ratios) in gains {
        let description = format!("Without {trick}, at worst: time ÷ with");
        targets.add(description, ratios.into_iter().reduce(f64::max), WORTH_KEEPING);
    }
    Ok(())
}

/// For each trick, how many times as long each row takes without it.
fn stretch_gains(
    options: &Options,
    comparison: &Comparison,
    targets: &mut Targets,
) -> Fallible<BTreeMap<&'static str, Vec<f64>>> {
    let mut all = Vec::new();
    all.extend(subjects::with_conflicts(&conflicts::C, options.c_files.as_deref())?);
    all.extend(subjects::with_conflicts(&conflicts::JAVA, options.java_files.as_deref())?);
    all.extend(subjects::postgres(options)?);
    all.extend([subjects::lua(options)?, subjects::python(options)?]);
    all.extend(subjects::standards(options)?);
    let pairs = Pairs::new("Without one trick for stretches", comparison, targets);
    let mut gains: BTreeMap<_, Vec<f64>> = BTreeMap::new();
    for subject in &all {
        for method in ["check", "tree"] {
            for (trick, _) in &STRETCH_TRICKS {
                let without = format!("{method} without {trick}");
                let sides = [subject.side(&without), subject.side(method)];
                let ratio = pairs.measure(&format!("{}, {without}", subject.name), sides);
                gains.entry(*trick).or_default().extend(ratio.transpose()?);
            }
        }
    }
    Ok(gains)
}

fn direct_code_gains(documents: &[Document]) -> Vec<f64> {
    println!("### Without direct code\n\n| Work | ms | With it, ms | Ratio |\n|---|--:|--:|--:|");
    let mut gains = Vec::new();
    for Document { name, text } in documents {
        gains
            .push(direct_code_row(&format!("JSON, {name}"), |it| json::ours::parse_with(it, text)));
    }
    let text = arithmetic::input::long(arithmetic::LONG_BYTES);
    gains.push(direct_code_row("Arithmetic", |it| arithmetic::ours::parse_with(it, &text)));
    let text = statements::input::program(statements::BYTES, Lookahead::One);
    gains.push(direct_code_row("Statements", |it| statements::ours::parse_with(it, &text)));
    println!();
    gains
}

fn direct_code_row<V>(title: &str, parse: impl Fn(&'static Policy) -> V) -> f64 {
    let times = best_times(&[&|| parse(&WITHOUT_DIRECT_CODE), &|| parse(&Policy::DEFAULT)]);
    let [without, with] = [times[0], times[1]].map(|time| time.as_secs_f64() * 1e3);
    println!("| {title} | {without:.3} | {with:.3} | {:.2} |", without / with);
    without / with
}
