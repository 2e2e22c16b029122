//! Which machines an input meets. A search that met none of them would prove nothing.

use marpa_runtime::__private::Content;
use marpa_runtime::Limits;

use super::machines::{Machines, Setting};

pub const MACHINES: [&str; 11] = [
    "the stack alone gave a tree",
    "the chart handed back to the stack",
    "a stretch was recalled",
    "a stretch was cut short",
    "a scout ended a stretch",
    "the automaton gave a tree",
    "the automaton gave a verdict",
    "the automaton gave up",
    "the compiler's states accepted",
    "a long input was accepted",
    "an input was rejected",
];

pub fn machines_met(machines: &Machines, input: Content<'_>) -> Vec<&'static str> {
    let limits = Limits::new().work(20_000);
    let of_tree =
        |setting| machines.with_parser(setting, |it| it.with_limits(limits).tree_statistics(input));
    let (is_accepted, is_built) = machines.with_parser(Setting::Warm, |parser| {
        (parser.with_limits(limits).check(input).is_ok(), parser.accepts_with_built_states(input))
    });
    let of_verdict = machines
        .with_parser(Setting::EagerAutomaton, |it| it.with_limits(limits).statistics(input));
    let usual = of_tree(Setting::Warm);
    let is_met = [
        is_accepted && usual.to_chart == 0,
        usual.to_stack > 0,
        usual.recalled > 0,
        usual.cut_short > 0,
        of_tree(Setting::EagerScouts).scouted > 0,
        is_accepted && of_tree(Setting::EagerAutomaton).automaton_finished > 0,
        of_verdict.automaton_finished > 0,
        of_tree(Setting::LittleWork).automaton_gave_up > 0,
        is_built,
        is_accepted && input.len() >= 200,
        !is_accepted,
    ];
    MACHINES.into_iter().zip(is_met).filter_map(|(name, is_met)| is_met.then_some(name)).collect()
}
