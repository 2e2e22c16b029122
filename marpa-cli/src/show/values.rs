//! Prints the steps of the evaluation stack, as text or as a graph.

use std::io::{self, Write};

use marpa_runtime::inspect::Step;

use super::dot::{self, Label};
use super::names::Names;

/// Only this many entries at the top of the stack are shown, which keeps the output linear.
const SHOWN_ENTRIES: usize = 6;

fn action(step: Step, names: Names<'_>) -> String {
    match step {
        Step::Shift(span) => format!("push {}", names.excerpt(span)),
        Step::Reduce { rule, .. } => format!("reduce {}", names.finished_rule(rule)),
    }
}

/// No action runs, so a rule's name and its text stand for its value.
fn value(step: Step, names: Names<'_>) -> String {
    match step {
        Step::Shift(span) => names.excerpt(span),
        Step::Reduce { rule, span, .. } => {
            format!("{}({})", names.symbol(names.tables.rules.get(rule).lhs), names.excerpt(span))
        }
    }
}

/// Takes from `stack` the entries that `step` uses up.
fn take_children<T>(stack: &mut Vec<T>, step: Step) -> Vec<T> {
    match step {
        Step::Shift(_) => Vec::new(),
        Step::Reduce { children, .. } => stack.split_off(stack.len().saturating_sub(children)),
    }
}

pub fn write_text(steps: &[Step], names: Names<'_>, out: &mut impl Write) -> io::Result<()> {
    const MAX_ACTION_WIDTH: usize = 48;
    let lengths = steps.iter().map(|&step| action(step, names).chars().count());
    let width = lengths.max().unwrap_or(0).min(MAX_ACTION_WIDTH);
    let digits = steps.len().to_string().len();
    let mut stack = Vec::new();
    for (number, &step) in (1_usize..).zip(steps) {
        take_children(&mut stack, step);
        stack.push(value(step, names));
        let hidden = stack.len().saturating_sub(SHOWN_ENTRIES);
        write!(out, "{number:>digits$}  {:width$}  stack:", action(step, names))?;
        if hidden > 0 {
            write!(out, " [{hidden} more]")?;
        }
        writeln!(out, " {}", stack[hidden..].join(" "))?;
    }
    Ok(())
}

/// Draws each step above the steps whose values it takes.
pub fn write_dot(steps: &[Step], names: Names<'_>, out: &mut impl Write) -> io::Result<()> {
    dot::begin("values", "ordering=out, ranksep=0.3", out)?;
    let mut stack = Vec::new();
    for (number, &step) in (1_usize..).zip(steps) {
        let title = format!("{number}: {}", action(step, names));
        let (label, style) = match step {
            Step::Shift(_) => (title, dot::TOKEN_STYLE),
            Step::Reduce { .. } => (format!("{title}\n{}", value(step, names)), "style=rounded"),
        };
        writeln!(out, "  V{number} [label={}, {style}];", Label(&label))?;
        for child in take_children(&mut stack, step) {
            writeln!(out, "  V{number} -> V{child} [dir=back];")?;
        }
        stack.push(number);
    }
    writeln!(out, "}}")
}
