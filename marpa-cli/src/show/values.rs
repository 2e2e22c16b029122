//! Prints the steps of the evaluation stack, as text or as a graph.

use std::io::{self, Write};

use marpa_runtime::__private::{Extent, RuleId, Tables};
use marpa_runtime::inspect::{self, Event};
use marpa_runtime::{Forest, Limit, Span};

use super::dot::{self, Label};
use super::names::Names;

/// Only this many entries at the top of the stack are shown, which keeps the output linear.
const SHOWN_ENTRIES: usize = 6;

/// One change to the evaluation stack.
#[derive(Clone, Copy)]
pub enum Step {
    /// Pushes a token.
    Shift(Span),
    /// Replaces the top `children` entries by the value of `rule`.
    Reduce { rule: RuleId, children: usize, span: Span },
}

/// The steps of the first reading of `forest`, in the order in which its actions would run.
pub fn steps(forest: &Forest<'_>, tables: &Tables<'_>) -> Result<Vec<Step>, Limit> {
    let (bocage, _) = inspect::bocage(forest);
    // Where each entry of the stack starts, and where the last one ends.
    let (mut starts, mut end) = (Vec::new(), 0);
    let step = |event| match event {
        Event::Shift(lexeme) => {
            let token = bocage.leaves[usize::from(lexeme)];
            starts.push(token.start);
            end = token.end;
            Step::Shift(token.span())
        }
        Event::Reduce(rule) => {
            let children = tables.rules.get(rule).length as usize;
            let start = starts.drain(starts.len() - children..).next().unwrap_or(end);
            starts.push(start);
            Step::Reduce { rule, children, span: Extent { start, end }.span() }
        }
    };
    Ok(inspect::first_events(forest)?.into_iter().map(step).collect())
}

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
