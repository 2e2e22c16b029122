//! Putting the tokens that the chart awaits into the user's words.

use alloc::collections::BTreeSet;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use super::SyntaxError;
use crate::chart::Reader;
use crate::tables::{ERROR_MARKER, Entry, SymbolId, Tables};

/// With more single characters than this, the message names rules instead.
const MAX_CHARACTERS: usize = 6;

impl SyntaxError {
    /// The error of a reader that has found no token to read.
    pub(crate) fn new(
        tables: &Tables<'_>,
        entry: Entry,
        Reader { chart, wanted, .. }: &Reader,
        found: Option<String>,
    ) -> Self {
        let expected = names(tables, wanted.tokens(tables));
        let is_long = tables.shape.has_characters && expected.len() > MAX_CHARACTERS;
        let summary = is_long.then(|| names(tables, chart.awaited_symbols(tables, entry)));
        Self { found, expected, could_end: wanted.contains(tables.shape.end_token()), summary }
    }
}

/// The names of `symbols`, without the error marker. Several symbols may share a name, which is
/// given once.
pub(crate) fn names(
    tables: &Tables<'_>,
    symbols: impl IntoIterator<Item = SymbolId>,
) -> Vec<String> {
    let mut seen = BTreeSet::from([ERROR_MARKER]);
    let names = symbols.into_iter().map(|symbol| tables.name(symbol));
    names.filter(|name| seen.insert(name)).map(ToString::to_string).collect()
}
