//! Running the transitions that the compiler built: one table load for each byte.

use crate::lexer::{Lexer, Text};
use crate::tables::{BuiltRowId, Entry, Tables};
use crate::util::Offset;

/// Whether the built transitions accept `text`. If not, it may have a syntax error, or it may need
/// a state that was not built.
pub(crate) fn accepts(tables: &Tables<'_>, entry: Entry, text: &str) -> bool {
    let (cells, width) = (tables.built_cells, tables.column_classes.len());
    let (bytes, byte_columns) = (text.as_bytes(), tables.whole_byte_columns.first_256());
    let mut lexer = Text::new(text);
    let (mut row, mut at) = (entry.built_row, lexer.start() as usize);
    while row != BuiltRowId::NONE {
        // A byte that is not a whole token has column 0, where no row has a transition.
        while at < bytes.len() {
            let target =
                cells.get(usize::from(row) * width + usize::from(byte_columns.get(bytes[at])));
            if target == BuiltRowId::NONE {
                break;
            }
            (row, at) = (target, at + 1);
        }
        let token = lexer.guess(tables, at as Offset);
        let column = tables.class_columns.get(token.class);
        (row, at) = (cells.get(usize::from(row) * width + usize::from(column)), token.end as usize);
        if token.class == tables.shape.end_class() {
            return row != BuiltRowId::NONE;
        }
    }
    false
}
