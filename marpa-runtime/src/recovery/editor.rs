//! A chart over text that can branch off at any set to try an edit, and take the trial back.

use alloc::vec::Vec;

use super::Edit;
use crate::chart::{
    Chart, Context, Keep, Lexeme, Reader, ScannedToken, Seed, SetContents, SetId, ViablePrefix,
};
use crate::engine::{EveryTree, Halt, Handover, Sink};
use crate::forest::Forest;
use crate::lexer::{Lexer, Match, PatternSet, Text};
use crate::parser::Parser;
use crate::stack::Stack;
use crate::tables::{ERROR_MARKER, Entry, SymbolId, Tables};
use crate::util::{Budget, Extent, Limit, Offset, check_length};

/// Where a set stands in the text.
#[derive(Clone, Copy)]
pub(super) struct SetPlace {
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
    /// A trial has read as many tokens as it was allowed.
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

pub(super) struct Editor<'t> {
    pub tables: &'t Tables<'t>,
    pub entry: Entry,
    pub text: &'t str,
    pub budget: Budget,
    /// The token `!`, if the grammar has it.
    pub marker: Option<SymbolId>,
    /// The furthest end of a token that was read outside a trial.
    pub reached: Offset,
    reader: Reader,
    lexer: Text<'t>,
    /// The place of each set.
    places: Vec<SetPlace>,
    /// Scratch space for looking at tokens that the chart does not read.
    matches: Vec<Match>,
    wanted: PatternSet,
}

impl<'t> Editor<'t> {
    pub fn new(parser: Parser<'t>, text: &'t str) -> Self {
        let tables = parser.tables;
        Self {
            tables,
            entry: parser.entry(),
            text,
            budget: Budget::new(parser.limits),
            marker: tables.shape.written_tokens().find(|&token| tables.name(token) == ERROR_MARKER),
            reached: 0,
            reader: Reader::default(),
            lexer: Text::new(text),
            places: Vec::new(),
            matches: Vec::new(),
            wanted: PatternSet::default(),
        }
    }

    /// Builds the first set.
    pub fn seed(&mut self, keeps_sources: bool) -> Result<(), Limit> {
        check_length(self.text)?;
        let (context, start) = (self.context(), self.lexer.start());
        self.reader.chart.reset(0, 0, keeps_sources);
        let place = SetPlace { previous_end: start, resume: start, before: None, is_edited: false };
        self.budget.push(&mut self.places, place)?;
        // A repair may put any token after any set, so no item can be left out.
        let (seed, keep) = (Seed::Start(self.entry.start), Keep::AllItems);
        self.reader.begin(context, seed, start, keep, &mut self.lexer, &mut self.budget)
    }

    pub fn reader(&self) -> &Reader {
        &self.reader
    }

    pub fn chart(&self) -> &Chart {
        &self.reader.chart
    }

    pub fn context(&self) -> Context<'t> {
        Context { tables: self.tables, frames: &[] }
    }

    pub fn place(&self, set: SetId) -> SetPlace {
        self.places[usize::from(set)]
    }

    /// The tokens that `set` takes, with the end of input if it accepts.
    pub fn awaited(&self, set: SetId) -> PatternSet {
        let mut tokens = PatternSet::default();
        self.chart().expected(self.tables, set, &mut tokens);
        tokens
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
        self.resume(last, self.place(last).resume)?;
        loop {
            if let Some(stop) = self.step()? {
                return Ok(stop);
            }
            self.reached = self.reached.max(self.reader.reached);
            self.budget.read_tokens(1)?;
        }
    }

    /// Reads up to `horizon` tokens beyond `error` as if `edit` were made, and takes it all back.
    pub fn try_edit(&mut self, edit: &Edit, error: Offset, horizon: usize) -> Result<Trial, Limit> {
        let (sets, lexemes) = (self.places.len(), self.chart().lexemes.len());
        let (set, at) = self.apply(edit)?;
        self.resume(set, at)?;
        let mut gain = 0;
        let stop = loop {
            match self.step()? {
                Some(stop) => break stop,
                None if gain == horizon => break Stop::Horizon,
                None => gain += usize::from(self.reader.reached > error),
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
        self.places[usize::from(set)] = SetPlace { resume, is_edited: true, ..self.place(set) };
        Ok(())
    }

    /// Every reading of the input, which the newest set accepts.
    pub fn forest<G>(&mut self) -> Result<Forest<'t, G>, Limit> {
        let (tables, context, start) = (self.tables, self.context(), self.lexer.start());
        let (mut prefix, mut sink) = (ViablePrefix::default(), EveryTree::new());
        let budget = &mut self.budget;
        prefix.find(&self.reader, context, budget)?;
        let handover = Handover {
            tables,
            chart: &self.reader.chart,
            symbols: &prefix.symbols,
            stack: &mut Stack::new(start),
            tree_finder: &mut None,
        };
        let taken = match prefix.symbols.is_empty() {
            true => sink.take_empty(tables, self.entry, start, budget).map_err(Halt::from),
            false => sink.take_stretch(handover, || (), budget),
        };
        if let Err(Halt::Failed(failure)) = taken {
            return Err(failure.into_limit());
        }
        Ok(Forest::new(tables, sink, Some(self.text), start, self.budget))
    }

    /// Cuts the chart back to this many sets and lexemes.
    fn take_back(&mut self, sets: usize, lexemes: usize) {
        self.reader.chart.truncate(sets);
        self.reader.chart.lexemes.truncate(lexemes);
        self.places.truncate(sets);
    }

    /// Builds the sets of `edit`, and gives the set and the offset from which to read on.
    fn apply(&mut self, edit: &Edit) -> Result<(SetId, Offset), Limit> {
        let SetPlace { previous_end, resume, .. } = self.place(edit.from);
        let empty = Extent { start: previous_end, end: previous_end };
        let inserted = edit.inserted.iter().map(|&token| (token, empty));
        let marker = edit.marker.map(|marker| (marker, edit.skipped.unwrap_or(empty)));
        let mut set = edit.from;
        for (token, extent) in inserted.chain(marker) {
            let (context, chart, budget) =
                (self.context(), &mut self.reader.chart, &mut self.budget);
            let lexeme = chart.add_lexeme(set, extent, budget)?;
            let contents = SetContents::Scan(&[ScannedToken { lexeme, token }]);
            let any_token = self.tables.shape.unknown_class();
            set = chart.add_set(context, contents, extent.end, any_token, budget)?;
            self.record_place(self.chart().lexeme(lexeme))?;
        }
        Ok((set, edit.skipped.map_or(resume, |skipped| skipped.end)))
    }

    /// Fills `matches` with the `wanted` tokens after `at`, and gives their start.
    fn match_wanted(&mut self, at: Offset) -> Result<Offset, Limit> {
        self.lexer.choose(self.tables, at, &mut self.wanted, &mut self.matches, &mut self.budget)
    }

    fn resume(&mut self, set: SetId, at: Offset) -> Result<(), Limit> {
        self.reader.resume(self.context(), set, at, &mut self.lexer, &mut self.budget)
    }

    /// Adds one set, or says why there is none to add.
    fn step(&mut self) -> Result<Option<Stop>, Limit> {
        let context = self.context();
        if self.reader.is_at_end(context) {
            return Ok(Some(Stop::Accepted));
        }
        self.reader.step(context, &mut self.lexer, &mut self.budget)?;
        match self.chart().longest_lexeme(self.reader.last_tokens()) {
            Some(lexeme) => self.record_place(lexeme).map(|()| None),
            None => Ok(Some(Stop::Stuck(self.reader.next_start))),
        }
    }

    /// Records the place of the newest set, which `lexeme` led to.
    fn record_place(&mut self, Lexeme { origin, end, .. }: Lexeme) -> Result<(), Limit> {
        let place =
            SetPlace { previous_end: end, resume: end, before: Some(origin), is_edited: false };
        self.budget.push(&mut self.places, place).map(drop)
    }
}
