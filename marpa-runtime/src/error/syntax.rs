//! Putting the tokens that the chart awaits into the user's words.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt;

use super::{END, SyntaxError};
use crate::chart::Rejection;
use crate::lexer::PatternSet;
use crate::tables::{ERROR_MARKER, Entry, Facts, SymbolId, Tables, TokenKind};
use crate::util::{BitSet, Bits, without_repeats};

/// With more single characters than this, the message names rules instead.
const MAX_CHARACTERS: usize = 6;
/// An excerpt shortens a list of more names than the first of these to at most the second.
const LONGEST_LIST: usize = 20;
const SHORTENED_LIST: usize = 12;

impl SyntaxError {
    pub(crate) fn new(
        tables: &Tables<'_>,
        entry: Entry,
        rejection: &Rejection,
        found: Option<String>,
    ) -> Self {
        let wanted = &rejection.wanted;
        let expected = names(tables, wanted.tokens(tables));
        let is_long = tables.shape.has_characters && expected.len() > MAX_CHARACTERS;
        let mut undescribed = wanted.clone();
        let described = descriptions(tables, entry, rejection, &mut undescribed);
        let symbols = match is_long && described.is_empty() {
            true => named_symbols(tables, entry, rejection),
            false => undescribed.tokens(tables).collect(),
        };
        let after_described = |symbols| [described.clone(), names(tables, symbols)].concat();
        let summary = (is_long || !described.is_empty()).then(|| after_described(symbols.clone()));
        let shortlist = (summary.as_ref().unwrap_or(&expected).len() > LONGEST_LIST).then(|| {
            let mut names = after_described(most_telling(tables, wanted, &symbols));
            names.truncate(SHORTENED_LIST);
            names
        });
        let could_end = wanted.contains(tables.shape.end_token());
        let is_incomplete = match found {
            Some(_) => rejection.has_broken_off,
            None => could_end || wanted.tokens(tables).next().is_some(),
        };
        // A condition may have failed at the end itself, which is then not what is missing.
        let could_end = could_end && found.is_some();
        let ruled_out = match tables.shape.has_gaps && expected.is_empty() && !could_end {
            true => ruled_out(tables, entry, &rejection.before_conditions),
            false => Vec::new(),
        };
        Self {
            found,
            expected,
            could_end,
            is_incomplete,
            summary,
            shortlist,
            ruled_out,
            notes: Vec::new(),
            #[cfg(feature = "lalrpop")]
            lalrpop: Default::default(),
        }
    }

    /// What the message says was expected.
    pub(super) fn listed(&self) -> &[String] {
        self.summary.as_ref().unwrap_or(&self.expected)
    }

    /// Writes the message with these `names`, and last the words for the `rest`.
    pub(super) fn write(
        &self,
        names: &[String],
        rest: Option<&str>,
        out: &mut fmt::Formatter<'_>,
    ) -> fmt::Result {
        write!(out, "found {}", self.found().unwrap_or(END))?;
        let names = names.iter().chain(&self.ruled_out).map(String::as_str);
        let names: Vec<&str> = names.chain(self.could_end.then_some(END)).chain(rest).collect();
        for (index, name) in names.iter().enumerate() {
            let joint = match index {
                0 => ", expected ",
                _ if index + 1 == names.len() => " or ",
                _ => ", ",
            };
            write!(out, "{joint}{name}")?;
        }
        Ok(())
    }
}

/// The words of the outermost described symbols that could have come. The tokens that could begin
/// those leave `tokens`.
fn descriptions(
    tables: &Tables<'_>,
    entry: Entry,
    rejection: &Rejection,
    tokens: &mut PatternSet,
) -> Vec<String> {
    let mut words: Vec<String> = Vec::new();
    if tables.descriptions.len() == 0 {
        return words;
    }
    let awaited = if rejection.is_at_start { &[entry.symbol][..] } else { &rejection.awaited };
    let [mut possible, mut inner] = [(); 2].map(|()| BitSet::new(tables.descriptions.len()));
    for &symbol in awaited {
        for id in tables.list(tables.outermost_descriptions.get(symbol)).iter() {
            let description = tables.descriptions.get(id);
            if rejection.wanted.meets(tables.list(description.first_tokens)) {
                possible.insert(id);
                tables.list(description.inner).iter().for_each(|it| inner.insert(it));
                tokens.remove_all(tables.list(description.first_tokens));
            }
        }
    }
    for (index, description) in tables.descriptions.iter().enumerate() {
        let own = tables.text(description.words);
        if possible.contains(index) && !inner.contains(index) && !words.iter().any(|it| it == own) {
            words.push(own.into());
        }
    }
    words
}

/// The `symbols` that say the most, first. Where any of SQL's four hundred soft keywords could come
/// as a name, those are left out.
fn most_telling(tables: &Tables<'_>, wanted: &PatternSet, symbols: &[SymbolId]) -> Vec<SymbolId> {
    let mut telling = wanted.clone();
    for choice in tables.long_choices.iter().map(|choice| tables.list(choice)) {
        if tables.shape.written_tokens().all(|it| !choice.has(it.into()) || wanted.contains(it)) {
            telling.remove_all(choice);
        }
    }
    if telling.tokens(tables).next().is_none() {
        telling.copy_from(wanted);
    }
    let kind = |symbol| match tables.is_token(symbol) {
        true => Some(tables.token_kinds.get(symbol))
            .filter(|&kind| kind <= TokenKind::PATTERN || telling.contains(symbol)),
        false => Some(TokenKind::PATTERN),
    };
    let mut sorted = Vec::new();
    for own in (0..=TokenKind::CHARACTER.0).map(TokenKind) {
        sorted.extend(symbols.iter().filter(|&&symbol| kind(symbol) == Some(own)));
    }
    sorted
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
    let mut seen = BitSet::new(tables.symbols.len());
    while let Some(symbol) = pending.pop() {
        if !seen.contains(symbol) && !is_named(symbol) {
            pending.extend(first_symbols(symbol));
        }
        seen.insert(symbol);
    }
    let symbols = seen.members().map(|index| SymbolId(index as u32));
    symbols.filter(|&symbol| is_named(symbol) && symbol != tables.shape.end_token()).collect()
}

/// Each of `terminals` with its conditions, such as `"(" on the same line`.
fn ruled_out(tables: &Tables<'_>, entry: Entry, terminals: &PatternSet) -> Vec<String> {
    let describe = |terminal: SymbolId| match terminal == tables.shape.end_token() {
        true if tables.shape.has_indentation && entry.last_facts == Facts::NONE => {
            format!("{END} with no @newline or @dedent before it")
        }
        true => format!("{END}{}", tables.text(entry.last_conditions)),
        false => {
            format!("{}{}", tables.name(terminal), tables.text(tables.conditions.get(terminal)))
        }
    };
    let real = (0..tables.shape.tokens)
        .map(SymbolId)
        .filter(|&it| terminals.contains(it) && tables.name(it) != ERROR_MARKER);
    without_repeats(real.map(describe).collect())
}

/// The names of `symbols`, without the error marker. Several symbols may share a name, which is
/// given once.
pub(crate) fn names(
    tables: &Tables<'_>,
    symbols: impl IntoIterator<Item = SymbolId>,
) -> Vec<String> {
    let names = symbols.into_iter().map(|symbol| tables.name(symbol));
    without_repeats(names.filter(|&name| name != ERROR_MARKER).map(ToString::to_string).collect())
}
