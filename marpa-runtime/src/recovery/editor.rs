//! A chart over text that can branch off at any set to try an edit, and take the trial back.

use alloc::vec::Vec;

use super::Edit;
use crate::chart::{
    Chart, Context, Keep, Lexeme, Reader, ScannedToken, Seed, SetContents, SetId, ViablePrefix,
};
use crate::engine::{EveryTree, Halt, Handover, Sink};
use crate::forest::Forest;
use crate::lexer::{Candidate, Due, Input, Layout, Lexer, Match, PatternSet, Setting, Text};
use crate::parser::Parser;
use crate::stack::{Failure, Stack};
use crate::tables::{ERROR_MARKER, Entry, SymbolId, Tables};
use crate::util::{Budget, Content, Extent, Limit, Offset, check_length};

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
    pub layout: Layout,
}

/// The size of the chart at some time.
#[derive(Clone, Copy)]
pub(super) struct Mark {
    sets: usize,
    lexemes: usize,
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
    pub text: Content<'t>,
    pub budget: Budget,
    /// The token `!`, if the grammar has it.
    pub marker: Option<SymbolId>,
    /// The furthest end of a token that was read outside a trial.
    pub reached: Offset,
    /// The token of indentation that stood in the way of the last error, if one did.
    pub obstacle: Option<Due>,
    reader: Reader,
    lexer: Text<'t>,
    /// The place of each set.
    places: Vec<SetPlace>,
    /// Scratch space for looking at tokens that the chart does not read.
    matches: Vec<Match>,
    wanted: PatternSet,
}

impl<'t> Editor<'t> {
    pub fn new(parser: Parser<'t>, text: Content<'t>) -> Self {
        let tables = parser.tables;
        Self {
            tables,
            entry: parser.entry(),
            text,
            budget: Budget::new(parser.limits),
            marker: tables.shape.written_tokens().find(|&token| tables.name(token) == ERROR_MARKER),
            reached: 0,
            reader: Reader::default(),
            lexer: Text::with_setting(tables, text, parser.setting()),
            obstacle: None,
            places: Vec::new(),
            matches: Vec::new(),
            wanted: PatternSet::default(),
        }
    }

    /// Lets the text go on after its end, which then closes no line and no block.
    pub fn leave_open(&mut self) {
        self.lexer = Text::with_setting(
            self.tables,
            self.text,
            Setting { is_open: true, ..self.lexer.setting() },
        );
    }

    /// Builds the first set.
    pub fn seed(&mut self, keeps_sources: bool) -> Result<(), Limit> {
        check_length(self.text)?;
        let (context, start) = (self.context(), self.lexer.start());
        self.reader.chart.reset(0, 0, keeps_sources || self.tables.may_disagree());
        let place = SetPlace {
            previous_end: start,
            resume: start,
            before: None,
            is_edited: false,
            layout: Layout::default(),
        };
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

    /// Whether the text has ended inside a token that could have come since the last edit.
    pub fn has_broken_off(&self) -> bool {
        self.lexer.has_broken_off()
    }

    /// The tokens that `set` takes, with the end of input if it accepts.
    pub fn awaited(&self, set: SetId) -> PatternSet {
        let mut tokens = PatternSet::default();
        self.chart().expected(self.tables, set, &mut tokens);
        tokens
    }

    /// Whether one of `tokens` comes next after `at`.
    pub fn finds(
        &mut self,
        tokens: &PatternSet,
        at: Offset,
        layout: Layout,
    ) -> Result<bool, Limit> {
        self.wanted.copy_from(tokens);
        self.set_layout(layout);
        self.lexer.choose(
            self.tables,
            at,
            &mut self.wanted,
            &mut self.matches,
            &mut self.budget,
        )?;
        Ok(!self.matches.is_empty())
    }

    /// The longest token of any kind after `at`, or else one character. Nothing at the end.
    pub fn token_after(&mut self, at: Offset) -> Result<Option<Extent>, Limit> {
        self.wanted.reset_to_plain_tokens(self.tables);
        let (start, found) =
            self.lexer.candidates(self.tables, at, None, &mut self.wanted, &mut self.budget)?;
        Ok(((start as usize) < self.text.len()).then(|| {
            let shortest = self.text.ceil_char_boundary(start as usize + 1) as Offset;
            Extent {
                start,
                end: found.last().map_or(shortest, |longest| longest.extent.end.max(shortest)),
            }
        }))
    }

    /// Reads from the newest set to the end of the input or the next error.
    pub fn read_on(&mut self) -> Result<Stop, Limit> {
        let last = self.chart().last();
        self.resume(last, self.place(last).resume, self.place(last).layout)?;
        loop {
            if self.tables.may_disagree() && core::mem::take(&mut self.lexer.reading().lacks_plan) {
                self.lexer.reading().plan = Some(self.plan()?);
                return self.read_on();
            }
            if let Some(stop) = self.step()? {
                self.obstacle = self.lexer.obstacle();
                return Ok(stop);
            }
            self.reached = self.reached.max(self.reader.reached);
            self.budget.read_tokens(1)?;
        }
    }

    /// Reads up to `horizon` tokens beyond `error` as if `edit` were made, and takes it all back.
    pub fn try_edit(&mut self, edit: &Edit, error: Offset, horizon: usize) -> Result<Trial, Limit> {
        let mark = self.mark();
        let (set, at, layout) = self.apply(edit)?;
        self.resume(set, at, layout)?;
        let mut gain = 0;
        let stop = loop {
            match self.step()? {
                Some(stop) => break stop,
                None if gain == horizon => break Stop::Horizon,
                None => gain += usize::from(self.reader.reached > error),
            }
        };
        let work = 1 + self.places.len() - mark.sets;
        self.take_back(mark);
        Ok(Trial { stop, gain, work })
    }

    /// The tokens that could come after `edit`.
    pub fn awaited_after(&mut self, edit: &Edit) -> Result<PatternSet, Limit> {
        let mark = self.mark();
        let (set, ..) = self.apply(edit)?;
        let tokens = self.awaited(set);
        self.take_back(mark);
        Ok(tokens)
    }

    /// Makes `edit` for good. The sets after its start are dropped.
    pub fn commit(&mut self, edit: &Edit) -> Result<(), Limit> {
        self.take_back(Mark { sets: usize::from(edit.from) + 1, ..self.mark() });
        self.lexer.forget_break();
        if self.tables.shape.has_gaps {
            let reading = self.lexer.reading();
            (reading.plan, reading.lacks_plan, reading.is_over) = (None, false, edit.is_final);
        }
        let (set, resume, layout) = self.apply(edit)?;
        self.places[usize::from(set)] =
            SetPlace { resume, layout, is_edited: true, ..self.place(set) };
        Ok(())
    }

    /// Every reading of the input, which the newest set accepts.
    pub fn forest<G>(&mut self) -> Result<Forest<'t, G>, Limit> {
        let mut sink = EveryTree::new();
        self.hand_over(self.tables, &mut sink).map_err(Failure::into_limit)?;
        Ok(Forest::new(self.tables, sink, Some(self.text), self.lexer.start(), self.budget))
    }

    /// Gives the input, which the newest set accepts, to a `sink` that needs no one reading of it
    /// under `tables`.
    pub fn hand_over<S: Sink<()>>(
        &mut self,
        tables: &Tables<'_>,
        sink: &mut S,
    ) -> Result<(), Failure<S::Error>> {
        let (context, start, mut prefix) =
            (self.context(), self.lexer.start(), ViablePrefix::default());
        let budget = &mut self.budget;
        prefix.find(&self.reader, context, budget)?;
        if prefix.symbols.is_empty() {
            return sink.take_empty(tables, self.entry, start, budget);
        }
        let handover = Handover {
            tables,
            chart: &self.reader.chart,
            symbols: &prefix.symbols,
            stack: &mut Stack::new(start),
            tree_finder: &mut None,
            choose_tree: tables.linked.choose_tree,
        };
        match sink.take_stretch(handover, || (), budget) {
            Err(Halt::Failed(failure)) => Err(failure),
            _ => Ok(()),
        }
    }

    pub fn mark(&self) -> Mark {
        Mark { sets: self.places.len(), lexemes: self.chart().lexemes.len() }
    }

    /// Cuts the chart back to what it was.
    pub fn take_back(&mut self, Mark { sets, lexemes }: Mark) {
        self.reader.chart.truncate(sets);
        self.reader.chart.lexemes.truncate(lexemes);
        self.places.truncate(sets);
    }

    /// Builds the sets of `edit`, and gives the set, the offset and the layout from which to read on.
    pub fn apply(&mut self, edit: &Edit) -> Result<(SetId, Offset, Layout), Limit> {
        let SetPlace { previous_end, resume, mut layout, .. } = self.place(edit.from);
        let empty = Extent { start: previous_end, end: previous_end };
        let inserted = edit.inserted.iter().map(|&token| (token, empty));
        let marker = edit.marker.map(|marker| (marker, edit.skipped.unwrap_or(empty)));
        let mut set = edit.from;
        for (token, extent) in inserted.chain(marker) {
            if self.tables.shape.has_indentation {
                let role = self.tables.terminals.get(token).role;
                layout = self.lexer.blocks().with_inserted(layout, role, &mut self.budget)?;
            }
            let scanned = self.add_lexeme(set, token, extent)?;
            set = self.add_set(&[scanned], layout)?;
        }
        let layout =
            edit.layout.unwrap_or(edit.skipped.map_or(layout, |_| layout.after_skipped_text()));
        Ok((set, edit.skipped.map_or(resume, |skipped| skipped.end), layout))
    }

    /// The edit that leaves out the token of indentation at which the newest set is stuck.
    pub fn without_obstacle(&mut self) -> Result<Option<Edit>, Limit> {
        let Some(due) = self.obstacle.filter(|due| !due.is_for_end()) else { return Ok(None) };
        let from = self.chart().last();
        let SetPlace { resume, layout, .. } = self.place(from);
        let layout = self.lexer.blocks().without(self.text, layout, due, &mut self.budget)?;
        let skipped = Some(Extent { start: resume, end: resume });
        Ok(Some(Edit { skipped, layout: Some(layout), ..Edit::at(from) }))
    }

    /// Every token that `set` takes and the text has next, in any reading.
    pub fn candidates(&mut self, set: SetId) -> Result<Vec<Candidate>, Limit> {
        let SetPlace { resume, layout, .. } = self.place(set);
        self.reader.chart.expected(self.tables, set, &mut self.wanted);
        Ok(self
            .lexer
            .candidates(self.tables, resume, Some(layout), &mut self.wanted, &mut self.budget)?
            .1)
    }

    /// The next token of indentation, if the text ended at `set`.
    pub fn due_at_cut(&mut self, set: SetId) -> Result<Option<Due>, Limit> {
        if !self.tables.shape.has_indentation {
            return Ok(None);
        }
        let SetPlace { resume, layout, .. } = self.place(set);
        self.lexer.blocks().due_at_cut(self.text, layout, resume, set == SetId(0), &mut self.budget)
    }

    /// Whether the conditions at the end of the entry point hold if the text ends at `at`.
    pub fn may_be_cut(&mut self, at: Offset) -> Result<bool, Limit> {
        self.lexer.holds_at_cut(self.tables, at, self.entry.last_facts, &mut self.budget)
    }

    pub fn add_lexeme(
        &mut self,
        origin: SetId,
        token: SymbolId,
        extent: Extent,
    ) -> Result<ScannedToken, Limit> {
        Ok(ScannedToken {
            lexeme: self.reader.chart.add_lexeme(origin, extent, &mut self.budget)?,
            token,
        })
    }

    /// Adds the set that `tokens` lead to. They all end at one place.
    pub fn add_set(&mut self, tokens: &[ScannedToken], layout: Layout) -> Result<SetId, Limit> {
        let (context, lexeme) = (self.context(), self.chart().lexeme(tokens[0].lexeme));
        let (contents, any_token) = (SetContents::Scan(tokens), self.tables.shape.unknown_class());
        let set = self.reader.chart.add_set(
            context,
            contents,
            lexeme.end,
            any_token,
            &mut self.budget,
        )?;
        self.record_place(lexeme, layout).map(|()| set)
    }

    fn set_layout(&mut self, layout: Layout) {
        if self.tables.shape.has_indentation {
            self.lexer.reading().layout = layout;
        }
    }

    fn resume(&mut self, set: SetId, at: Offset, layout: Layout) -> Result<(), Limit> {
        self.set_layout(layout);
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
            Some(lexeme) => {
                let has_layout = self.tables.shape.has_indentation;
                let layout =
                    if has_layout { self.lexer.reading().layout } else { Layout::default() };
                self.record_place(lexeme, layout).map(|()| None)
            }
            None => Ok(Some(Stop::Stuck(self.reader.next_start))),
        }
    }

    /// Records the place of the newest set, which `lexeme` led to.
    fn record_place(
        &mut self,
        Lexeme { origin, end, .. }: Lexeme,
        layout: Layout,
    ) -> Result<(), Limit> {
        let place = SetPlace {
            previous_end: end,
            resume: end,
            before: Some(origin),
            is_edited: false,
            layout,
        };
        self.budget.push(&mut self.places, place).map(drop)
    }
}
