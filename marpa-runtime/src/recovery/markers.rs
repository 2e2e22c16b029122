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

/// The marker that skips the least text after the error, and then the least before it.
pub(super) fn nearest_edit(editor: &mut Editor<'_>, _: Offset) -> Result<Option<Edit>, Limit> {
    let Some(marker) = editor.marker else { return Ok(None) };
    let starts = starts(editor, marker)?;
    let last = editor.chart().last();
    let mut at = editor.place(last).resume;
    let mut first_skipped: Option<Offset> = None;
    loop {
        for &(from, ref after) in &starts {
            // The tokens of indentation that the gap of the error has had do not come again.
            let gap = first_skipped.map_or(editor.place(last).layout, |_| Layout::default());
            let layout = editor.place(from).layout.in_gap_of(gap);
            if !editor.finds(after, at, layout)? {
                continue;
            }
            let start = match from == last {
                true => first_skipped,
                false => Some(editor.chart().gap(editor.context(), from).1),
            };
            let skipped = start.map(|start| Extent { start, end: at });
            return Ok(Some(Edit {
                skipped,
                marker: Some(marker),
                layout: Some(layout),
                ..Edit::at(from)
            }));
        }
        let Some(token) = editor.token_after(at)? else { return Ok(None) };
        editor.budget.read_tokens(1)?;
        first_skipped.get_or_insert(token.start);
        at = token.end;
    }
}

/// The sets that take the marker, nearest first, each with the tokens that could follow it.
fn starts(editor: &mut Editor<'_>, marker: SymbolId) -> Result<Vec<(SetId, PatternSet)>, Limit> {
    let mut starts: Vec<(SetId, PatternSet)> = Vec::new();
    let mut visits = 0;
    let mut next = Some(editor.chart().last());
    while let Some(from) = next.filter(|_| starts.len() < MAX_STARTS) {
        editor.budget.spend(editor.chart().items(from).len() as u64)?;
        if editor.chart().items(from).iter().any(|item| item.key.awaits(editor.tables, marker)) {
            let edit = Edit { marker: Some(marker), ..Edit::at(from) };
            let after = editor.awaited_after(&edit)?;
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
    let finished = editor.chart().items(set).iter().filter(is_finished);
    let origins = finished.map(|item| item.key.origin).filter(|&origin| origin < set);
    if leaps { origins.min() } else { origins.max() }.or(editor.place(set).before)
}
