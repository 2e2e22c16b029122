//! Recovery through the grammar's error marker, `!`, which stands for the text around an error.

use alloc::vec::Vec;

use super::Edit;
use super::reader::Reader;
use crate::chart::{Item, SetId};
use crate::lexer::PatternSet;
use crate::limits::Limit;
use crate::span::{Extent, Offset};
use crate::tables::SymbolId;

/// How many of the places where a marker could start are tried, if they differ in what follows.
const MOST_STARTS: usize = 16;
/// How many places are looked at.
const MOST_VISITS: usize = 256;

/// The marker that skips the least text after the error, and then the least before it.
pub(super) fn nearest_edit(reader: &mut Reader<'_>, _: Offset) -> Result<Option<Edit>, Limit> {
    let Some(marker) = reader.marker else { return Ok(None) };
    let starts = starts(reader, marker)?;
    let last = reader.chart().last();
    let mut at = reader.place(last).resume;
    let mut first_skipped: Option<Offset> = None;
    loop {
        for &(from, ref after) in &starts {
            if !reader.finds(after, at)? {
                continue;
            }
            let start = match from == last {
                true => first_skipped,
                false => Some(reader.chart().gap(reader.ground(), from).1),
            };
            let skipped = start.map(|start| Extent { start, end: at });
            return Ok(Some(Edit { from, inserted: Vec::new(), skipped, marker: Some(marker) }));
        }
        let Some(token) = reader.token_after(at)? else { return Ok(None) };
        reader.budget.read_tokens(1)?;
        first_skipped.get_or_insert(token.start);
        at = token.end;
    }
}

/// The sets that take the marker, nearest first, each with the tokens that could follow it.
fn starts(reader: &mut Reader<'_>, marker: SymbolId) -> Result<Vec<(SetId, PatternSet)>, Limit> {
    let mut starts: Vec<(SetId, PatternSet)> = Vec::new();
    let mut visits = 0;
    let mut next = Some(reader.chart().last());
    while let Some(from) = next.filter(|_| starts.len() < MOST_STARTS) {
        reader.budget.spend(1)?;
        if reader.chart().items(from).iter().any(|item| item.core.awaits(reader.tables, marker)) {
            let edit = Edit { from, inserted: Vec::new(), skipped: None, marker: Some(marker) };
            let after = reader.awaited_after(&edit)?;
            if !starts.iter().any(|(_, nearer)| after.is_subset(nearer)) {
                starts.push((from, after));
            }
            visits += 1;
        }
        next = set_before(reader, from, visits >= MOST_VISITS);
    }
    Ok(starts)
}

/// Steps over a rule that ends at `set`, since a marker inside a finished rule would undo good
/// input. `leaps` takes the longest such rule, to get out of a long list.
fn set_before(reader: &Reader<'_>, set: SetId, leaps: bool) -> Option<SetId> {
    let tables = reader.tables;
    let is_finished = |item: &&Item| !tables.states.get(item.core.state).completes.is_empty();
    let finished = reader.chart().items(set).iter().filter(is_finished);
    let origins = finished.map(|item| item.core.origin).filter(|&origin| origin < set);
    if leaps { origins.min() } else { origins.max() }.or(reader.place(set).before)
}
