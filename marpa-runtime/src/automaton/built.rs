//! Running the transitions that the compiler built: one table load for each byte.

use crate::lexer::{Lexer, Position, Text};
use crate::tables::{BuiltRow, ColumnId, Entry, Tables};
use crate::util::{Content, Offset};

/// Whether the built transitions accept `text`. If not, it may have a syntax error, or it may need
/// a state that was not built, or a condition that only the exact scan can test.
#[inline]
pub(crate) fn accepts(tables: &Tables<'_>, entry: Entry, text: Content<'_>) -> bool {
    let step = |row: BuiltRow, column: ColumnId| {
        tables.built_cells.get(usize::from(row) + usize::from(column))
    };
    let (bytes, byte_columns) = (text.as_bytes(), tables.whole_byte_columns.first_256());
    let start = if entry.takes_mark { 0 } else { Text::new(text).start() };
    let (mut row, mut at) = (entry.built_row, start as usize);
    while row != BuiltRow::NONE {
        // A byte that is not a whole token has column 0, where no row has a transition.
        while at < bytes.len() {
            let target = step(row, byte_columns.get(bytes[at]));
            if target == BuiltRow::NONE {
                break;
            }
            (row, at) = (target, at + 1);
        }
        let (column, end) = match at == bytes.len() {
            true if entry.last_facts.hold_after_last_byte() => (ColumnId::END, at),
            true => return false,
            false => next_token(tables, text, at),
        };
        (row, at) = (step(row, column), end);
        if column == ColumnId::END {
            return row != BuiltRow::NONE;
        }
    }
    false
}

/// The column and the end of the token that the lexer guesses after `at`.
#[inline(never)]
fn next_token(tables: &Tables<'_>, text: Content<'_>, at: usize) -> (ColumnId, usize) {
    let token = Text::new(text).guess(tables, Position::first(at as Offset));
    (tables.class_columns.get(token.class), token.end as usize)
}
