//! Finding the likely causes of a syntax error, once the parse has stopped.
//!
//! | Input | Evidence | Note |
//! |---|---|---|
//! | `["ab` | The DFA follows a wanted token beyond the error, and never accepts. | STRING began |
//! | `[a, b` | An item takes `]`, and the symbols before it have a `[` too many. | `[` is still open |
//! | `a < b < c` | A rule of a `#[nonassoc]` level ends before one of that level's operators. | `<` does not chain |
//! | `selct` | The word is one slip from a wanted keyword. | did you mean |
//!
//! The evidence is the same whichever machine ran, so the notes are too.

use alloc::vec::Vec;

use super::note::{Note, NoteKind};
use super::{Error, ErrorKind, SyntaxError};
use crate::chart::{Chart, Context, Passed, Rejection};
use crate::lexer::{Found, Lexing, PatternSet, Scanner, follow_until_break};
use crate::tables::{
    BRACKETS, Bracket, Entry, Keyword, NonassocLevel, SymbolId, Tables, TokenKind, is_word_byte,
};
use crate::util::{Budget, Content, Limit, LineIndex, Span, excerpt};

/// How many symbols are searched for an opening bracket, and from how many items.
const SEARCHED_SYMBOLS: usize = 256;
const SEARCHED_ITEMS: usize = 16;
/// How far every error may read. All errors together may also read the text this many times.
const NEARBY: usize = 4096;
const FREE_PASSES: usize = 4;

/// A syntax error, and what the parser knew there.
#[derive(Clone, Copy)]
pub(crate) struct Scene<'a> {
    pub tables: &'a Tables<'a>,
    pub entry: Entry,
    pub rejection: &'a Rejection,
    pub text: Option<Content<'a>>,
    /// The chart whose newest set is stuck. The automaton leaves none.
    pub chart: Option<(&'a Chart, Context<'a>)>,
}

/// Adds the notes to the errors of one text, in time that is linear in all.
#[derive(Default)]
pub(crate) struct Annotator {
    pub lines: LineIndex,
    /// How many bytes the earlier errors have read.
    read: usize,
}

impl Annotator {
    /// The error for what was `found` where a parse is stuck.
    pub fn error<E, L>(&mut self, scene: Scene<'_>, found: Found<L>) -> Error<E, L> {
        let Scene { tables, entry, rejection, text, .. } = scene;
        let start = rejection.at;
        let syntax = |found| ErrorKind::Syntax(SyntaxError::new(tables, entry, rejection, found));
        let (mut kind, end) = match found {
            Found::Token { description, end } => (syntax(Some(description)), end),
            Found::Layout(name) => (syntax(Some(name.into())), start),
            Found::End => (syntax(None), start),
            Found::LexerError(error) => (ErrorKind::Lexer(error), start),
            Found::OffsetTooLarge => (ErrorKind::Limit(Limit::InputLength), start),
        };
        let span = Span::between(start, end);
        if let ErrorKind::Syntax(syntax) = &mut kind {
            self.annotate(scene, span, syntax);
        }
        Error::at(kind, span, text, text.map_or((0, 0), |text| self.lines.locate(text, span.start)))
    }

    fn annotate(&mut self, scene: Scene<'_>, found: Span, syntax: &mut SyntaxError) {
        let notes = [
            scene.text.and_then(|text| self.broken_token(scene, text, found)),
            scene.chained_operator(found, syntax.found()),
            scene.text.and_then(|text| scene.misspelt_keyword(text)),
            scene.open_bracket(),
        ];
        for mut note in notes.into_iter().flatten() {
            if let Some(text) = scene.text {
                note.place = self.lines.locate(text, note.span.start);
            }
            syntax.notes.push(note);
        }
        #[cfg(feature = "lalrpop")]
        {
            let text = scene.text.map(|text| self.readable(text, found.start));
            let (view, read) = super::lalrpop::View::new(Scene { text, ..scene }, found);
            (syntax.lalrpop, self.read) = (view, self.read + read);
        }
    }

    /// The start of `text` that an error at `at` may still read.
    fn readable<'i>(&self, text: Content<'i>, at: usize) -> Content<'i> {
        let allowance = text.len().saturating_mul(FREE_PASSES).saturating_sub(self.read);
        text.part(0..text.ceil_char_boundary(at.saturating_add(allowance.max(NEARBY))))
    }

    /// A token or a skip that began at the error, or else at the token just before it, as the
    /// comment in `a /* b` does where `/` is an operator.
    fn broken_token(&mut self, scene: Scene<'_>, text: Content<'_>, found: Span) -> Option<Note> {
        let (tables, at) = (scene.tables, found.start);
        let earlier = scene.touching_token().map(|it| (it.extent.start as usize, scene.rivals(it)));
        [(at, scene.wanted_with_skips())].into_iter().chain(earlier).find_map(
            |(start, patterns)| {
                let readable = self.readable(text, at);
                let (end, pattern) = follow_until_break(tables, readable, start, at, patterns);
                self.read += end - start;
                let is_cut_short = end == readable.len() && end < text.len();
                // A word that begins as a keyword does has not begun that keyword.
                let is_other_word = start == at
                    && end <= found.end
                    && text.as_bytes()[start..end].iter().copied().all(is_word_byte);
                let pattern = pattern.filter(|_| !is_cut_short && !is_other_word)?;
                let name = match pattern.0.checked_sub(tables.shape.tokens) {
                    Some(skip) => tables.text(tables.skip_names.get(skip as usize).name),
                    None => tables.name(SymbolId(pattern.0)),
                };
                let character = Span { start: end, end: text.ceil_char_boundary(end + 1) };
                let kind = match text.as_bytes().get(end) {
                    Some(b'\n' | b'\r') => NoteKind::BrokenByLineEnd,
                    _ => NoteKind::BrokenToken,
                };
                Some(Note::new(kind, name, character))
            },
        )
    }
}

impl Scene<'_> {
    /// Whether the notes need Earley sets, which the automaton does not leave.
    pub fn needs_chart(self) -> bool {
        let tables = self.tables;
        let is_character = |token| tables.token_kinds.get(token) == TokenKind::CHARACTER;
        tables.skip_names.len() > 0
            || !tables.shape.written_tokens().all(is_character)
            || self.wanted_closings().next().is_some()
    }

    /// Whether the notes need the set before the last token, for which the chart has only a frame.
    pub fn needs_earlier_set(self) -> bool {
        self.touching_token().zip(self.chart).is_some_and(|(token, (chart, _))| {
            let is_cut = |level| self.operator_cut_short(level, token).is_some();
            token.origin <= chart.top() && self.tables.nonassoc_levels.iter().any(is_cut)
        })
    }

    /// The last token, if nothing stands between it and the error.
    fn touching_token(self) -> Option<Passed> {
        let (chart, context) = self.chart?;
        let items = chart.items(chart.last()).iter();
        let last = items.filter_map(|&item| chart.symbols_before(context, item).next());
        last.filter(|it| self.tables.is_token(it.symbol))
            .filter(|it| it.extent.start < it.extent.end && it.extent.end == self.rejection.at)
            .min_by_key(|it| (it.extent.start, it.symbol))
    }

    fn wanted_with_skips(self) -> PatternSet {
        let (tables, wanted) = (self.tables, &self.rejection.wanted);
        let mut patterns = wanted.clone();
        if wanted.contains(tables.shape.end_token()) {
            patterns.insert_skips_of(tables, self.entry.last_skips);
        }
        for token in wanted.tokens(tables) {
            patterns.insert_skips_of(tables, tables.skips_before(token));
        }
        patterns
    }

    /// What may have been meant where `token` was read: a skip, or for a pattern another pattern.
    fn rivals(self, token: Passed) -> PatternSet {
        let (tables, mut patterns) = (self.tables, PatternSet::default());
        patterns.reset(tables);
        patterns.insert_skips_of(tables, tables.skips_before(token.symbol));
        let is_pattern = |&token: &SymbolId| tables.token_kinds.get(token) == TokenKind::PATTERN;
        if is_pattern(&token.symbol) {
            tables.shape.written_tokens().filter(is_pattern).for_each(|it| patterns.insert(it));
        }
        patterns
    }

    fn chained_operator(self, found: Span, found_name: Option<&str>) -> Option<Note> {
        let (tables, (chart, context)) = (self.tables, self.chart?);
        tables.nonassoc_levels.iter().find_map(|level| {
            let ends_at = |set| {
                chart.finishes(context, set, |rule| {
                    tables.list(level.rules).iter().any(|it| it == rule)
                })
            };
            let is_operator = match self.text {
                Some(_) => self.operator_at(level, found.start) == Some(found),
                None => tables
                    .list(level.operators)
                    .iter()
                    .any(|it| Some(tables.name(it)) == found_name),
            };
            if is_operator && ends_at(chart.last()) {
                return Some(Note::new(NoteKind::ChainedOperator, found_name?, found));
            }
            let token = self.touching_token().filter(|it| it.origin >= chart.top())?;
            let span = self.operator_cut_short(level, token).filter(|_| ends_at(token.origin))?;
            Some(Note::new(NoteKind::ChainedOperator, &excerpt(self.text?.part(span)), span))
        })
    }

    /// The operator of `level` whose start was read as `token`, as `=` is in `a == b == c`.
    fn operator_cut_short(self, level: NonassocLevel, token: Passed) -> Option<Span> {
        let operator = self.operator_at(level, token.extent.start as usize);
        operator.filter(|span| span.end > self.rejection.at as usize)
    }

    fn operator_at(self, level: NonassocLevel, start: usize) -> Option<Span> {
        let (tables, text, mut scanner) = (self.tables, self.text?, <Scanner>::default());
        scanner.wanted.reset(tables);
        tables.list(level.operators).iter().for_each(|token| scanner.wanted.insert(token));
        let near = text.part(0..text.ceil_char_boundary(start.saturating_add(NEARBY)));
        let lexing = &mut Lexing { tables, text: near, budget: &mut Budget::unlimited() };
        let (_, end) = scanner.best_match(lexing, start, near.len()).ok()??;
        Some(Span { start, end })
    }

    fn misspelt_keyword(self, text: Content<'_>) -> Option<Note> {
        let (tables, start) = (self.tables, self.rejection.at as usize);
        let rest = text.as_bytes()[start..].iter().take(NEARBY);
        let span = Span { start, end: start + rest.take_while(|&&it| is_word_byte(it)).count() };
        let word = text.part(span).as_str();
        let is_meant = |keyword: &Keyword| {
            self.rejection.wanted.contains(keyword.token)
                && is_one_slip(word, tables.text(keyword.text), keyword.any_case)
        };
        let keyword = tables.keywords.iter().find(is_meant)?;
        Some(Note::new(NoteKind::MisspeltKeyword, tables.text(keyword.text), span))
    }

    fn wanted_closings(self) -> impl Iterator<Item = Bracket> {
        let Self { tables, rejection, .. } = self;
        let tokens = tables.brackets.iter().take_while(|it| tables.is_token(it.symbol));
        tokens.filter(|it| !it.opens && rejection.wanted.contains(it.symbol))
    }

    /// The innermost bracket that a wanted token would close.
    fn open_bracket(self) -> Option<Note> {
        let openings = self.wanted_closings().filter_map(|closing| {
            let before_error = Span { start: 0, end: self.rejection.at as usize };
            let opening = match self.text.filter(|_| closing.is_irregular) {
                // The symbols before the error would then depend on which reading a machine has kept.
                Some(text) => opening_in(text, before_error, closing.pair),
                None => self.opening_among_symbols(closing),
            };
            Some((opening?, closing.pair))
        });
        let (span, pair) = openings.max()?;
        let bracket = Content::Bytes(&BRACKETS[usize::from(pair)][..1]).as_str();
        Some(Note::new(NoteKind::OpenBracket, bracket, span))
    }

    fn opening_among_symbols(self, closing: Bracket) -> Option<Span> {
        let (tables, (chart, context)) = (self.tables, self.chart?);
        let items = chart.items(chart.last()).iter();
        let takers = items.filter(|item| item.key.awaits(tables, closing.symbol));
        let openings = takers.take(SEARCHED_ITEMS).filter_map(|&item| {
            let passed = chart.symbols_before(context, item).take(SEARCHED_SYMBOLS);
            let mut brackets = passed.filter_map(|it| Some((it, tables.bracket(it.symbol)?)));
            let mut closed = 0;
            let (opening, Bracket { pair, .. }) = brackets.find(|(_, bracket)| {
                closed += if bracket.opens { -1 } else { 1 };
                closed < 0
            })?;
            // A rule such as `ws "[" ws` has more than its bracket.
            let (span, text) =
                (opening.extent.span(), self.text.filter(|_| !tables.is_token(opening.symbol)));
            (pair == closing.pair)
                .then(|| text.and_then(|text| opening_in(text, span, pair)).unwrap_or(span))
        });
        openings.max()
    }
}

/// The last bracket of `pair` that `span` opens and does not close.
fn opening_in(text: Content<'_>, span: Span, pair: u8) -> Option<Span> {
    let ([open, close], mut closed) = (BRACKETS[usize::from(pair)], 0);
    let is_open = |&at: &usize| {
        let byte = text.as_bytes()[at];
        closed += i32::from(byte == close) - i32::from(byte == open);
        closed < 0
    };
    (span.start..span.end)
        .rev()
        .take(NEARBY)
        .find(is_open)
        .map(|start| Span { start, end: start + 1 })
}

/// Whether `word` is `keyword` with one character added, dropped or changed, with two swapped, or
/// in the wrong case.
fn is_one_slip(word: &str, keyword: &str, any_case: bool) -> bool {
    if word.eq_ignore_ascii_case(keyword) {
        return !any_case && word != keyword;
    }
    // A slip adds or drops at most the four bytes of one character.
    if word.len().abs_diff(keyword.len()) > 4 {
        return false;
    }
    let fold = |it: char| if any_case { it.to_ascii_lowercase() } else { it };
    let [word, keyword] = [word, keyword].map(|it| it.chars().map(fold).collect::<Vec<_>>());
    let same = word.iter().zip(&keyword).take_while(|(a, b)| a == b).count();
    match (&word[same..], &keyword[same..]) {
        ([a, b, typed @ ..], [c, d, meant @ ..]) if (a, b, typed) == (d, c, meant) => true,
        (typed, meant) => {
            let (after_typed, after_meant) = (typed.get(1..), meant.get(1..));
            after_typed == after_meant || after_typed == Some(meant) || after_meant == Some(typed)
        }
    }
}
