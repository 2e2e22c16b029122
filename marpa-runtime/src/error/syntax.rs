//! Putting the tokens that the chart awaits into the user's words.

use alloc::collections::BTreeSet;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use super::SyntaxError;
use super::conditions::ruled_out;
use crate::chart::Rejection;
use crate::tables::{ERROR_MARKER, Entry, SymbolId, Tables};

/// With more single characters than this, the message names rules instead.
const MAX_CHARACTERS: usize = 6;

impl SyntaxError {
    /// The text `has_broken_off` if it ends inside a token that could have come.
    pub(crate) fn new(
        tables: &Tables<'_>,
        entry: Entry,
        rejection: &Rejection,
        found: Option<String>,
        has_broken_off: bool,
    ) -> Self {
        let wanted = &rejection.wanted;
        let expected = names(tables, wanted.tokens(tables));
        let is_long = tables.shape.has_characters && expected.len() > MAX_CHARACTERS;
        let summary = is_long.then(|| names(tables, named_symbols(tables, entry, rejection)));
        let could_end = wanted.contains(tables.shape.end_token());
        let is_incomplete =
            has_broken_off || found.is_none() && (could_end || !expected.is_empty());
        // A condition may have failed at the end itself, which is then not what is missing.
        let could_end = could_end && found.is_some();
        let ruled_out = match expected.is_empty() && !could_end {
            true => ruled_out(tables, entry, &rejection.before_conditions),
            false => Vec::new(),
        };
        Self { found, expected, could_end, is_incomplete, summary, ruled_out }
    }
}

/// What could have come, with each rule standing for all the tokens that it can start with.
fn named_symbols(tables: &Tables<'_>, entry: Entry, rejection: &Rejection) -> Vec<SymbolId> {
    let first_symbols = |lhs| {
        let rules = tables.rules.iter().filter(move |rule| rule.lhs == lhs && rule.length > 0);
        rules.map(|rule| tables.dotted.get(rule.first_dotted).symbol)
    };
    let mut pending = match rejection.is_at_start {
        // The name of the entry point would say nothing.
        true => first_symbols(entry.symbol).collect(),
        false => rejection.awaited.clone(),
    };
    let is_named = |symbol| tables.is_token(symbol) || tables.symbols.get(symbol).is_shown;
    let mut seen = BTreeSet::new();
    while let Some(symbol) = pending.pop() {
        if seen.insert(symbol) && !is_named(symbol) {
            pending.extend(first_symbols(symbol));
        }
    }
    seen.into_iter()
        .filter(|&symbol| is_named(symbol) && symbol != tables.shape.end_token())
        .collect()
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
