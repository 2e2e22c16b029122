//! Precedence levels against a Pratt parser over the same table.

use marpa_runtime::__private::Parser;
use marpa_runtime::ErrorKind;

use crate::oracle::inputs::damaged;
use crate::oracle::pratt::Table;
use crate::stack_and_chart::tree_with_spans;
use crate::trial::{Trial, for_seeds};

const ACCEPTED: &str = "accepted";
const REJECTED: &str = "rejected";
const CHAINED: &str = "rejected for chaining a non-associative operator, or for too loose a level";

#[test]
fn levels_choose_the_tree_that_pratt_does() {
    for_seeds(300, &[ACCEPTED, REJECTED, CHAINED], |trial| {
        let table = Table::random(&mut trial.rng);
        trial.with_parsers(table.to_string(), true, |trial, stack, chart| {
            for size in (1..=8).cycle().take(16) {
                trial.input = table.expression(&mut trial.rng, size);
                let accepted = compare(trial, &table, stack, chart);
                trial.saw(if accepted { ACCEPTED } else { CHAINED });

                trial.input = damaged(&mut trial.rng, &trial.input, &table.alphabet());
                let accepted = compare(trial, &table, stack, chart);
                trial.saw(if accepted { ACCEPTED } else { REJECTED });
            }
        });
    });
}

/// Tells whether the input is in the language.
fn compare(trial: &Trial<'_>, table: &Table, stack: &Parser<'_>, chart: &Parser<'_>) -> bool {
    let input = &trial.input;
    let expected = table.parse(input);
    let found = match chart.tree(input) {
        Ok(tree) => Some(tree.to_string()),
        Err(error) if matches!(error.kind(), ErrorKind::Syntax(_)) => None,
        Err(error) => panic!("{error}"),
    };
    assert_eq!(found, expected, "chart, then Pratt");
    assert_eq!(tree_with_spans(stack, input), tree_with_spans(chart, input), "stack, then chart");
    expected.is_some()
}
