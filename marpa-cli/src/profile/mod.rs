//! Adds up where parses left the LR stack, for `marpa parse --profile` and the playground.
//!
//! The cost of a stretch is in the steps of the work limit: one for each token, and one for each
//! attempt to add an Earley item. Unlike time, that is the same on every run.

mod run;

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::fmt;

use marpa_build::internal::{Choice, ExitId, StackExit, StackExits};
use marpa_runtime::__private::{Content, Parser, line_and_column};
use marpa_runtime::Span;
use marpa_runtime::inspect::{Means, Stretch};

use crate::terminal::replace_all_controls;
use run::Run;

/// How many conflicts are printed, and how many choices of each.
const PRINTED_CONFLICTS: usize = 10;
const PRINTED_CHOICES: usize = 8;

pub struct Profile<'g> {
    exits: StackExits<'g>,
    inputs: u64,
    /// The inputs whose parse ended in a syntax error or at a limit.
    stopped: u64,
    pub tokens: u64,
    /// The tokens that left the stack, by what parsed them.
    pub on_chart: u64,
    pub recalled: u64,
    pub on_automaton: u64,
    costs: BTreeMap<ExitId, Cost>,
}

/// The sums over the stretches of one exit.
#[derive(Default)]
pub struct Cost {
    stretches: u64,
    tokens: u64,
    pub steps: u64,
    pub costliest: Example,
}

#[derive(Default)]
pub struct Example {
    steps: u64,
    pub span: Span,
    input_name: String,
    pub position: (usize, usize),
}

impl<'g> Profile<'g> {
    pub fn new(exits: StackExits<'g>) -> Self {
        let (inputs, stopped, tokens, on_chart, recalled, on_automaton, costs) = Default::default();
        Self { exits, inputs, stopped, tokens, on_chart, recalled, on_automaton, costs }
    }

    /// Parses one more input, and returns its stretches.
    pub fn add(
        &mut self,
        parser: Parser<'_>,
        name: &str,
        text: Content<'_>,
    ) -> Vec<(Span, ExitId)> {
        let run = Run::new(parser, text);
        self.inputs += 1;
        self.stopped += u64::from(!run.is_complete);
        self.tokens += run.tokens;
        // Finding a line takes a pass over the input, so it waits until the costliest are known.
        let mut records = BTreeMap::new();
        let mut stretches = Vec::new();
        for Stretch { state, class, span, tokens, means } in run.stretches {
            let (sum, chart_steps) = match means {
                Means::Chart { steps } => (&mut self.on_chart, steps),
                Means::Recall => (&mut self.recalled, 0),
                Means::Automaton => (&mut self.on_automaton, 0),
            };
            *sum += tokens;
            // A choice at the end of the input reads no token, but is not free.
            let steps = (tokens + chart_steps).max(1);
            let exit = self.exits.find(state, class);
            let cost = self.costs.entry(exit).or_default();
            cost.stretches += 1;
            cost.tokens += tokens;
            cost.steps += steps;
            if steps > cost.costliest.steps {
                cost.costliest.steps = steps;
                records.insert(exit, span);
            }
            stretches.push((span, exit));
        }
        for (exit, span) in records {
            let example = &mut self.costs.entry(exit).or_default().costliest;
            (example.span, example.position) = (span, line_and_column(text, span.start));
            example.input_name = name.to_owned();
        }
        stretches
    }

    pub fn has_inputs(&self) -> bool {
        self.inputs > 0
    }

    /// The exits that were taken, the costliest first.
    pub fn ranking(&self) -> Vec<(ExitId, &Cost)> {
        let mut ranking: Vec<_> = self.costs.iter().map(|(&exit, cost)| (exit, cost)).collect();
        ranking.sort_by_key(|(_, cost)| Reverse(cost.steps));
        ranking
    }

    pub fn describe(&self, exit: ExitId) -> StackExit<'g> {
        self.exits.describe(exit)
    }

    /// The steps of all stretches.
    pub fn steps(&self) -> u64 {
        self.costs.values().map(|cost| cost.steps).sum()
    }

    /// The share of tokens that left the stack, as a sentence.
    pub fn summary(&self) -> String {
        let left = self.on_chart + self.recalled + self.on_automaton;
        let (share, tokens) = (percentage(left, self.tokens), counted(self.tokens, "token", "s"));
        let until = match (self.stopped, self.inputs) {
            (0, _) => String::new(),
            (_, 1) => ", up to the error".to_owned(),
            (stopped, inputs) => format!(", up to the error in {stopped} of {inputs} inputs"),
        };
        format!("{share} of the tokens left the LR stack ({left} of {tokens}{until})")
    }

    fn write_conflict(&self, exit: ExitId, cost: &Cost, out: &mut fmt::Formatter) -> fmt::Result {
        let StackExit { reason, choices } = self.describe(exit);
        writeln!(out, "\n\n{} of the cost: {cost}", percentage(cost.steps, self.steps()))?;
        writeln!(out, "  {}", replace_all_controls(&reason))?;
        for choice in choices.iter().take(PRINTED_CHOICES) {
            let Choice { action, file_name, position: (line, column), .. } = choice;
            let line = format!("{file_name}:{line}:{column}: {action}");
            writeln!(out, "    {}", replace_all_controls(&line))?;
        }
        if choices.len() > PRINTED_CHOICES {
            writeln!(out, "    and {} more", choices.len() - PRINTED_CHOICES)?;
        }
        let Example { input_name, position: (line, column), .. } = &cost.costliest;
        write!(out, "  the costliest stretch begins at {input_name}:{line}:{column}")
    }
}

impl fmt::Display for Profile<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "profile: {}", self.summary())?;
        let ranking = self.ranking();
        if ranking.is_empty() {
            return Ok(());
        }
        let Self { on_chart, recalled, on_automaton, .. } = self;
        write!(out, "\n  {on_chart} on the chart, {recalled} in remembered stretches, ")?;
        write!(out, "{on_automaton} on the automaton")?;
        let (printed, rest) = ranking.split_at(ranking.len().min(PRINTED_CONFLICTS));
        printed.iter().try_for_each(|&(exit, cost)| self.write_conflict(exit, cost, out))?;
        if !rest.is_empty() {
            let share = percentage(rest.iter().map(|(_, cost)| cost.steps).sum(), self.steps());
            let others = counted(rest.len() as u64, "other conflict", "s");
            write!(out, "\n\n{share} of the cost: {others}")?;
        }
        Ok(())
    }
}

impl fmt::Display for Cost {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (steps, tokens) =
            (counted(self.steps, "step", "s"), counted(self.tokens, "token", "s"));
        write!(out, "{steps} for {tokens} in {}", counted(self.stretches, "stretch", "es"))
    }
}

fn percentage(part: u64, whole: u64) -> String {
    format!("{:.1}%", 100.0 * part as f64 / whole.max(1) as f64)
}

fn counted(number: u64, noun: &str, plural_ending: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { plural_ending })
}
