//! Recovery through the grammar's error marker, `!`, which stands for the text around an error.
//!
//! Take `block = "{" (statement ";" | ! ";")* "}"` on `{ a; b ? c; d; }`, which is stuck at `?`.
//! The nearest earlier set that takes `!` is the one before `b`, and the first token from the error
//! on that can follow it is `;`. So the marker stands for `b ? c`.

use alloc::vec::Vec;

use super::Edit;
use super::editor::Editor;
use crate::chart::{Item, SetId};
use crate::lexer::{Layout, PatternSet};
use crate::tables::SymbolId;
use crate::util::{Extent, Limit, Offset};

/// How many of the places where a marker could start are tried, if they differ in what follows.
const MAX_STARTS: usize = 16;
/// After this many sets that take the marker, the search goes back by the longest steps.
const MAX_VISITS: usize = 256;

/// The marker that skips the least text after the error, and then the least before it. With it
/// comes the set at which it starts.
pub(super) fn nearest_edit(editor: &mut Editor<'_>) -> Result<Option<(SetId, Edit)>, Limit> {
    let Some(marker) = editor.marker else { return Ok(None) };
    let starts = starts(editor, marker)?;
    let error = editor.position();
    let mut at = error.at;
    let mut first_skipped: Option<Offset> = None;
    loop {
        for &(set, ref after) in &starts {
            let from =
                editor.engine.reader().map_or(error, |reader| reader.positions[usize::from(set)]);
            // The tokens of indentation that the gap of the error has had do not come again.
            let layout =
                from.layout.in_gap_of(first_skipped.map_or(error.layout, |_| Layout::START));
            if !editor.finds(after, at, layout)? {
                continue;
            }
            let (chart, context) = editor.chart();
            let start =
                if set == chart.last() { first_skipped } else { Some(chart.gap(context, set).1) };
            let skipped = start.map(|start| Extent { start, end: at });
            let edit =
                Edit { skipped, marker: Some(marker), layout: Some(layout), ..Edit::at(from) };
            return Ok(Some((set, edit)));
        }
        let Some(token) = editor.token_after(at)? else { return Ok(None) };
        editor.engine.budget.read_tokens(1)?;
        first_skipped.get_or_insert(token.start);
        at = token.end;
    }
}

/// The sets that take the marker, nearest first, each with the tokens that could follow it.
fn starts(editor: &mut Editor<'_>, marker: SymbolId) -> Result<Vec<(SetId, PatternSet)>, Limit> {
    let mut starts: Vec<(SetId, PatternSet)> = Vec::new();
    let mut visits = 0;
    let mut next = Some(editor.chart().0.last());
    while let Some(from) = next.filter(|_| starts.len() < MAX_STARTS) {
        editor.engine.budget.spend(editor.chart().0.items(from).len() as u64)?;
        if editor.chart().0.items(from).iter().any(|item| item.key.awaits(editor.tables, marker)) {
            let after = editor.engine.expected_after(from, marker)?;
            if !starts.iter().any(|(_, nearer)| after.is_subset(nearer)) {
                starts.push((from, after));
            }
            visits += 1;
        }
        next = set_before(editor, from, visits >= MAX_VISITS);
    }
    Ok(starts)
}

/// Steps over a rule that ends at `set`, since a marker inside a finished rule would undo good
/// input. `leaps` takes the longest such rule, to get out of a long list.
fn set_before(editor: &Editor<'_>, set: SetId, leaps: bool) -> Option<SetId> {
    let tables = editor.tables;
    let is_finished = |item: &&Item| !tables.states.get(item.key.state).completes.is_empty();
    let finished = editor.chart().0.items(set).iter().filter(is_finished);
    let origins = finished.map(|item| item.key.origin).filter(|&origin| origin < set);
    if leaps { origins.min() } else { origins.max() }.or_else(|| editor.chart().0.token_origin(set))
}
