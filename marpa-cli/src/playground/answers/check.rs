//! The verdict of `marpa check` on the start rule.

use std::time::Duration;

use marpa_build::{Finding, Search, Verdict, Witness};
use serde::Serialize;

use super::{Answer, Outcome};
use crate::playground::offsets::{Offsets, Range};
use crate::playground::problem::Problem;
use crate::playground::workshop::Loaded;

/// The search runs again after each edit of the grammar, so it is shorter than that of the command.
const SEARCH: Search = Search::new().max_time(Duration::from_secs(2));
/// The most conflicts that are sent.
const MOST_PLACES: usize = 100;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Check<'r> {
    rule: &'r str,
    verdict: Kind,
    /// What the verdict rests on.
    reason: String,
    /// An ambiguous input, or with a proof one on which `first` chooses.
    witness: Option<Example<'r>>,
    conflicts: Vec<String>,
    conflict_count: usize,
    /// All the grammar's warnings. A check finds more of them than a parse does.
    warnings: Vec<Problem>,
}

#[derive(Serialize)]
#[serde(rename_all = "lowercase")]
enum Kind {
    Proved,
    Ambiguous,
    Unproved,
}

#[derive(Serialize)]
struct Example<'r> {
    input: &'r str,
    range: Range,
    rule: &'r str,
    readings: [&'r str; 2],
}

pub fn answer(loaded: &Loaded) -> Outcome {
    let (grammar, places) = (&loaded.grammar, loaded.places());
    // With no rule it would search every entry point, each for the whole time.
    let start = loaded.start.as_deref().unwrap_or_else(|| grammar.start_names()[0]);
    let report = grammar.check_with(Some(start), SEARCH).map_err(|it| places.errors(&it))?;
    let Finding { rule, verdict, choice_of_first, .. } = &report.findings[0];
    let (kind, reason, witness, conflicts) = match verdict {
        Verdict::Ambiguous(witness) => {
            (Kind::Ambiguous, witness.ambiguity.remedy().to_owned(), Some(witness), &[][..])
        }
        Verdict::NoneFound(unproved) => {
            let reason = format!(
                "the search tried all inputs of up to {} tokens, and longer ones around each \
                 conflict",
                unproved.tokens
            );
            (Kind::Unproved, reason, None, &unproved.chart_places[..])
        }
        proof => (Kind::Proved, proof.to_string(), choice_of_first.as_ref(), &[][..]),
    };
    Ok(Answer::json(&Check {
        rule,
        verdict: kind,
        reason,
        witness: witness.map(example),
        conflicts: conflicts.iter().take(MOST_PLACES).map(ToString::to_string).collect(),
        conflict_count: conflicts.len(),
        warnings: places.warnings(&report.warnings),
    }))
}

fn example(Witness { input, span, ambiguity, .. }: &Witness) -> Example<'_> {
    let range = Offsets::of(input).range(*span);
    Example { input, range, rule: ambiguity.rule(), readings: ambiguity.readings() }
}
