//! An error with the line that it is on.

use std::fmt::Display;

use marpa_runtime::Span;

/// The most characters shown on either side of an error's start.
const CONTEXT: usize = 60;

/// `LINE:COLUMN: message`, and below it the source with `span` underlined.
pub fn report(source: &str, span: Span, message: impl Display) -> String {
    let (before, after) = source.split_at(span.start);
    let line = 1 + before.matches('\n').count();
    let left = before.rsplit('\n').next().unwrap_or("").trim_start_matches('\u{feff}');
    let column = 1 + left.chars().count();
    let printable = |it: char| if it.is_control() { ' ' } else { it };
    let left: String = left.chars().skip(column.saturating_sub(CONTEXT)).map(printable).collect();
    let right = after.chars().take_while(|it| !matches!(it, '\r' | '\n')).take(CONTEXT);
    let right: String = right.map(printable).collect();
    let width = source[span.start..span.end].chars().take(right.chars().count()).count();
    let (indent, marks) = (" ".repeat(left.chars().count()), "^".repeat(width.max(1)));
    format!("{line}:{column}: {message}\n  | {left}{right}\n  | {indent}{marks}")
}
