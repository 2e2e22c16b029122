//! The stretches of the input that left the LR stack, and the conflicts that began them.

use std::collections::HashMap;

use marpa_build::internal::{Choice, StackExit};
use serde::Serialize;

use super::input::Input;
use super::{Answer, Outcome};
use crate::playground::offsets::Range;
use crate::playground::problem::Remark;
use crate::playground::workshop::Loaded;
use crate::profile::Profile;

/// The most conflicts and stretches that are sent. The sums count them all.
const MOST_CONFLICTS: usize = 50;
const MOST_STRETCHES: usize = 100_000;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Report {
    summary: String,
    tokens: u64,
    on_chart: u64,
    recalled: u64,
    on_automaton: u64,
    /// The costliest first.
    conflicts: Vec<Conflict>,
    /// Each with the rank of its conflict.
    stretches: Vec<(Range, usize)>,
}

#[derive(Serialize)]
struct Conflict {
    /// Its part of the cost of all, from 0 to 1.
    share: f64,
    cost: String,
    reason: String,
    choices: Vec<Remark>,
    costliest: Remark,
}

pub fn answer(loaded: &Loaded, text: &str) -> Outcome {
    let (parser, places) = (loaded.parser()?, loaded.places());
    let input = Input::new(&loaded.grammar, text)?;
    let mut profile = Profile::new(loaded.grammar.stack_exits(parser));
    let stretches = profile.add(parser.runtime(), "", input.content());
    let ranking = profile.ranking();
    let conflicts = ranking.iter().take(MOST_CONFLICTS).map(|&(exit, cost)| {
        let StackExit { reason, choices } = profile.describe(exit);
        let choice = |it: &Choice<'_>| places.remark(&it.action, it.path, it.span, it.position);
        let (line, column) = cost.costliest.position;
        Conflict {
            share: cost.steps as f64 / profile.steps() as f64,
            cost: cost.to_string(),
            reason,
            choices: choices.iter().map(choice).collect(),
            costliest: Remark {
                message: "the costliest stretch in the input".to_owned(),
                position: Some(format!("{line}:{column}")),
                range: Some(input.offsets.range(cost.costliest.span)),
            },
        }
    });
    let ranks: HashMap<_, _> = ranking.iter().map(|&(exit, _)| exit).zip(0..).collect();
    let stretches = stretches.iter().take(MOST_STRETCHES);
    Ok(Answer::json(&Report {
        summary: profile.summary(),
        tokens: profile.tokens,
        on_chart: profile.on_chart,
        recalled: profile.recalled,
        on_automaton: profile.on_automaton,
        conflicts: conflicts.collect(),
        stretches: stretches
            .map(|(span, exit)| (input.offsets.range(*span), ranks[exit]))
            .collect(),
    }))
}
