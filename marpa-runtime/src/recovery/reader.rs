//! The chart, driven over text so that it can branch off at any set and take a trial back.

use alloc::vec::Vec;

use super::Edit;
use crate::chart::{Chart, Ground, Lexeme, LexemeId, Seed, SetId};
use crate::engine::{Arrival, EveryTree, Sink, Stretch};
use crate::expectation::ERROR_MARKER;
use crate::forest::Forest;
use crate::lexer::{Lexer, Match, PatternSet, Text};
use crate::limits::{Budget, Limit};
use crate::parser::Parser;
use crate::span::{Extent, Offset, check_length};
use crate::stack::{Failure, Stack};
use crate::tables::{Entry, SymbolId, Tables};

/// Where a set stands in the text.
#[derive(Clone, Copy)]
pub(super) struct Place {
    /// The end of the token that led here.
    pub previous_end: Offset,
    /// Where the lexer goes on, which is later if text was skipped.
    pub resume: Offset,
    /// The set where that token started.
    pub before: Option<SetId>,
    /// Whether an edit led here.
    pub is_edited: bool,
}

/// Why reading ended.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Stop {
    Accepted,
    /// No wanted token stands at this offset.
    Stuck(Offset),
    /// A trial has read enough.
    Horizon,
}

/// How a trial went.
pub(super) struct Trial {
    pub stop: Stop,
    /// How many tokens it read beyond the error.
    pub gain: usize,
    /// How many sets it built.
    pub work: usize,
}

pub(super) struct Reader<'t> {
    pub tables: &'t Tables<'t>,
    pub entry: Entry,
    pub text: &'t str,
    pub budget: Budget,
    /// The token `!`, if the grammar has it.
    pub marker: Option<SymbolId>,
    /// The furthest end of a token, trials aside.
    pub reached: Offset,
    stretch: Stretch,
    lexer: Text<'t>,
    /// One for each set.
    places: Vec<Place>,
    matches: Vec<Match>,
    wanted: PatternSet,
}

impl<'t> Reader<'t> {
    pub fn new(parser: Parser<'t>, text: &'t str) -> Self {
        let tables = parser.tables;
        Self {
            tables,
            entry: parser.entry(),
            text,
            budget: Budget::new(parser.limits),
            marker: tables.shape.written_tokens().find(|&token| tables.name(token) == ERROR_MARKER),
            reached: 0,
            stretch: Stretch::default(),
            lexer: Text::new(text),
            places: Vec::new(),
            matches: Vec::new(),
            wanted: PatternSet::default(),
        }
    }

    /// Builds the first set.
    pub fn seed(&mut self, keeps_sources: bool) -> Result<(), Limit> {
        check_length(self.text)?;
        let (ground, start) = (self.ground(), self.lexer.start());
        self.stretch.chart.reset(0, 0, keeps_sources);
        self.open(Place { previous_end: start, resume: start, before: None, is_edited: false })?;
        self.stretch.chart.seed(ground, Seed::Start(self.entry.start), &mut self.budget)?;
        self.stretch.chart.close(ground, &mut self.budget)
    }

    pub fn chart(&self) -> &Chart {
        &self.stretch.chart
    }

    pub fn ground(&self) -> Ground<'t> {
        Ground { tables: self.tables, frozen: &[] }
    }

    pub fn place(&self, set: SetId) -> Place {
        self.places[usize::from(set)]
    }

    /// The tokens that `set` takes, with the end of input if it accepts.
    pub fn awaited(&self, set: SetId) -> PatternSet {
        let mut tokens = PatternSet::default();
        self.chart().expected(self.tables, set, &mut tokens);
        tokens
    }

    /// The tokens that could stand after the newest set and the skips that follow it.
    pub fn expected(&mut self) -> Result<PatternSet, Limit> {
        let last = self.chart().last();
        self.lex(last, self.place(last).resume)?;
        Ok(self.wanted.clone())
    }

    /// Whether one of `tokens` comes next after `at`.
    pub fn finds(&mut self, tokens: &PatternSet, at: Offset) -> Result<bool, Limit> {
        self.wanted.copy_from(tokens);
        self.match_wanted(at)?;
        Ok(!self.matches.is_empty())
    }

    /// The longest token of any kind after `at`, or else one character. Nothing at the end.
    pub fn token_after(&mut self, at: Offset) -> Result<Option<Extent>, Limit> {
        self.wanted.reset_to_tokens(self.tables);
        let start = self.match_wanted(at)?;
        Ok(self.text[start as usize..].chars().next().map(|character| {
            let shortest = start + character.len_utf8() as Offset;
            Extent { start, end: self.matches.last().map_or(shortest, |longest| longest.end) }
        }))
    }

    /// Reads from the newest set to the end of the input or the next error.
    pub fn read_on(&mut self) -> Result<Stop, Limit> {
        let last = self.chart().last();
        self.stretch.arrivals.clear();
        let mut next = (last, self.place(last).resume);
        loop {
            if let Some(stop) = self.step(&mut next)? {
                return Ok(stop);
            }
            self.reached = self.reached.max(next.1);
            self.budget.read_tokens(1)?;
        }
    }

    /// Reads up to `horizon` tokens beyond `error` as if `edit` were made, and takes it all back.
    pub fn try_edit(&mut self, edit: &Edit, error: Offset, horizon: usize) -> Result<Trial, Limit> {
        let (sets, lexemes) = (self.places.len(), self.chart().lexemes.len());
        let mut next = self.apply(edit)?;
        self.stretch.arrivals.clear();
        let mut gain = 0;
        let stop = loop {
            match self.step(&mut next)? {
                Some(stop) => break stop,
                None if gain == horizon => break Stop::Horizon,
                None => gain += usize::from(next.1 > error),
            }
        };
        let work = 1 + self.places.len() - sets;
        self.take_back(sets, lexemes);
        Ok(Trial { stop, gain, work })
    }

    /// The tokens that could come after `edit`.
    pub fn awaited_after(&mut self, edit: &Edit) -> Result<PatternSet, Limit> {
        let (sets, lexemes) = (self.places.len(), self.chart().lexemes.len());
        let (set, _) = self.apply(edit)?;
        let tokens = self.awaited(set);
        self.take_back(sets, lexemes);
        Ok(tokens)
    }

    /// Makes `edit` for good. The sets after its start are dropped.
    pub fn commit(&mut self, edit: &Edit) -> Result<(), Limit> {
        self.take_back(usize::from(edit.from) + 1, self.chart().lexemes.len());
        let (set, resume) = self.apply(edit)?;
        self.places[usize::from(set)] = Place { resume, is_edited: true, ..self.place(set) };
        Ok(())
    }

    /// Every reading of the input, which the newest set accepts.
    pub fn forest<G>(&mut self) -> Result<Forest<'t, G>, Limit> {
        let (tables, ground, start) = (self.tables, self.ground(), self.lexer.start());
        self.stretch.prefix.find(
            &self.stretch.chart,
            ground,
            &[tables.shape.end_token()],
            &mut self.budget,
        )?;
        let mut stack = Stack::new(start);
        let mut sink = EveryTree::new(tables);
        let budget = &mut self.budget;
        let taken = match self.stretch.prefix.links.is_empty() {
            true => sink.take_empty(self.entry, stack.reduce(0), budget),
            false => sink.take_stretch(tables, &self.stretch, &mut stack, || (), budget).map(drop),
        };
        taken.map_err(Failure::into_limit)?;
        Ok(sink.into_forest(Some(self.text), start, self.budget))
    }

    fn take_back(&mut self, sets: usize, lexemes: usize) {
        self.stretch.chart.truncate(sets);
        self.stretch.chart.lexemes.truncate(lexemes);
        self.places.truncate(sets);
    }

    /// Builds the sets of `edit`, and gives the set and the offset from which to read on.
    fn apply(&mut self, edit: &Edit) -> Result<(SetId, Offset), Limit> {
        let Place { previous_end, resume, .. } = self.place(edit.from);
        let empty = Extent { start: previous_end, end: previous_end };
        let inserted = edit.inserted.iter().map(|&token| (token, empty));
        let marker = edit.marker.map(|marker| (marker, edit.skipped.unwrap_or(empty)));
        let mut set = edit.from;
        for (token, extent) in inserted.chain(marker) {
            let lexeme = self.add_lexeme(set, extent)?;
            set = self.add_set(&[Arrival { lexeme, token }])?;
        }
        Ok((set, edit.skipped.map_or(resume, |skipped| skipped.end)))
    }

    /// Fills `matches` with the tokens that `set` takes after `at`, and gives their start.
    fn lex(&mut self, set: SetId, at: Offset) -> Result<Offset, Limit> {
        self.stretch.chart.expected(self.tables, set, &mut self.wanted);
        self.match_wanted(at)
    }

    fn match_wanted(&mut self, at: Offset) -> Result<Offset, Limit> {
        self.lexer.choose(self.tables, at, &mut self.wanted, &mut self.matches, &mut self.budget)
    }

    /// Moves `next`, a set and the offset after it, on by one set, or says why it cannot.
    fn step(&mut self, next: &mut (SetId, Offset)) -> Result<Option<Stop>, Limit> {
        let (set, at) = *next;
        let start = self.lex(set, at)?;
        if self.matches.first().is_some_and(|found| found.token == self.tables.shape.end_token()) {
            return Ok(Some(Stop::Accepted));
        }
        let matches = core::mem::take(&mut self.matches);
        for tied in matches.chunk_by(|a, b| a.end == b.end) {
            let lexeme = self.add_lexeme(set, Extent { start, end: tied[0].end })?;
            self.stretch.arrivals.send(
                self.tables,
                lexeme,
                tied,
                &mut self.lexer,
                &mut self.budget,
            )?;
        }
        self.matches = matches;
        if self.stretch.arrivals.is_empty() {
            return Ok(Some(Stop::Stuck(start)));
        }
        let mut arrivals = core::mem::take(&mut self.stretch.arrivals);
        let arrived = arrivals.receive(&mut self.budget)?;
        let set = self.add_set(arrived)?;
        self.stretch.arrivals = arrivals;
        *next = (set, self.place(set).resume);
        Ok(None)
    }

    fn add_lexeme(&mut self, origin: SetId, extent: Extent) -> Result<LexemeId, Limit> {
        let (chart, Extent { start, end }) = (&mut self.stretch.chart, extent);
        if origin == chart.last() {
            return chart.add_lexeme(start, end, &mut self.budget);
        }
        // A trial must leave an earlier set's own record of its next token alone.
        self.budget.push(&mut chart.lexemes, Lexeme { origin, start, end }).map(LexemeId)
    }

    fn add_set(&mut self, tokens: &[Arrival]) -> Result<SetId, Limit> {
        let ground = self.ground();
        let lexemes = tokens.iter().map(|arrival| self.chart().lexeme(arrival.lexeme));
        let longest = lexemes.max_by_key(|lexeme| lexeme.end);
        let (end, before) = longest.map_or((0, None), |lexeme| (lexeme.end, Some(lexeme.origin)));
        self.open(Place { previous_end: end, resume: end, before, is_edited: false })?;
        for &Arrival { lexeme, token } in tokens {
            self.stretch.chart.scan(ground, token, lexeme, &mut self.budget)?;
        }
        self.stretch.chart.close(ground, &mut self.budget)?;
        Ok(self.chart().last())
    }

    /// No lookahead filters the set, since a repair may put any token after it.
    fn open(&mut self, place: Place) -> Result<(), Limit> {
        self.budget.push(&mut self.places, place)?;
        let any_token = self.tables.shape.unknown_class();
        self.stretch.chart.open(self.tables, place.previous_end, any_token, &mut self.budget)
    }
}
