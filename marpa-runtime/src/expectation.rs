//! Putting what the chart awaits into the user's words.

use alloc::collections::BTreeSet;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use crate::chart::Chart;
use crate::error::SyntaxError;
use crate::lexer::PatternSet;
use crate::tables::{Entry, SymbolId, Tables};

/// With more single characters than this, the message names rules instead.
const MOST_CHARACTERS: usize = 6;

/// The name of the error marker, which no input can hold.
pub(crate) const ERROR_MARKER: &str = "!";

impl SyntaxError {
    /// The error at the newest set of `chart`, which awaits the tokens in `wanted`.
    pub(crate) fn new(
        tables: &Tables<'_>,
        entry: Entry,
        chart: &Chart,
        wanted: &PatternSet,
        found: Option<String>,
    ) -> Self {
        let expected = names(tables, wanted.tokens(tables));
        let is_long = tables.shape.has_characters && expected.len() > MOST_CHARACTERS;
        let summary = is_long.then(|| names(tables, chart.awaited_symbols(tables, entry)));
        Self { found, expected, could_end: wanted.contains(tables.shape.end_token()), summary }
    }
}

/// Several symbols may share a name, and it is given once.
pub(crate) fn names(
    tables: &Tables<'_>,
    symbols: impl IntoIterator<Item = SymbolId>,
) -> Vec<String> {
    let mut seen = BTreeSet::from([ERROR_MARKER]);
    let names = symbols.into_iter().map(|symbol| tables.name(symbol));
    names.filter(|name| seen.insert(name)).map(ToString::to_string).collect()
}
