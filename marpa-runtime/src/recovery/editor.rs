//! A verdict on a text that can go back a few tokens to try an edit, and take the trial back.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::Edit;
use crate::chart::{Chart, Context, Keep, Rejection};
use crate::engine::{Bookmark, Engine, Halt, NoTree};
use crate::lexer::{
    Due, EditedText, Input, Layout, Lexer, PatternSet, Position, PositionLog, Request, Splice,
    Text, Ways,
};
use crate::parser::Parser;
use crate::tables::{ERROR_MARKER, SymbolId, Tables};
use crate::util::{Budget, Content, Extent, Limit, Offset};

/// How many tokens before an error the editor can go back.
pub(super) const REACH: usize = 48;
/// It first looks for those in so many bytes.
const NEARBY: Offset = 512;

/// How a trial went.
pub(super) struct Trial {
    /// Whether it reached the end of the input, or read as many tokens as it was allowed.
    pub is_accepted: bool,
    pub is_at_horizon: bool,
    /// How many tokens it read beyond the error, and in all.
    pub gain: usize,
    pub work: usize,
}

pub(super) struct Editor<'t> {
    pub tables: &'t Tables<'t>,
    pub text: Content<'t>,
    pub engine: Engine<'t>,
    pub lexer: Text<'t>,
    /// The edits that have been made for good.
    pub splices: Vec<Splice>,
    /// The token `!`, if the grammar has it.
    pub marker: Option<SymbolId>,
    /// The token of indentation that stands in the way at the error, if one does.
    pub obstacle: Option<Due>,
    /// The positions before the error at which an edit may be tried, in order.
    earlier: Vec<Position>,
    /// How many tokens before the error the engine stands.
    distance: usize,
    log: PositionLog,
}

impl<'t> Editor<'t> {
    /// An editor that stands at the start of the text of `lexer`, which `parser` has readied.
    pub fn new(parser: Parser<'t>, lexer: Text<'t>, keep: Keep) -> Self {
        let (tables, text) = (parser.tables, lexer.text().unwrap_or_default());
        // Only the chart keeps every place that an error marker could start from.
        let mut engine = if keep == Keep::AllItems { parser.without_policy() } else { parser }
            .engine(lexer.start());
        engine.keep = keep;
        let marker =
            tables.shape.written_tokens().find(|&token| tables.name(token) == ERROR_MARKER);
        let (splices, obstacle, earlier, distance, log) = Default::default();
        Self { tables, text, engine, lexer, splices, marker, obstacle, earlier, distance, log }
    }

    /// The chart whose newest set the editor stands at.
    pub fn chart(&self) -> (&Chart, Context<'_>) {
        self.engine.stuck_chart().expect("the editor brings the chart to where it stops")
    }

    pub fn position(&self) -> Position {
        self.engine.reader().map_or(Position::default(), |reader| reader.position)
    }

    /// The tokens that can come next, with the end of input if it can.
    pub fn awaited(&self) -> PatternSet {
        let (mut tokens, (chart, _)) = (PatternSet::default(), self.chart());
        chart.expected(self.tables, chart.last(), &mut tokens);
        tokens
    }

    /// Reads on to the next error, and tells whether there is one. The editor cannot go back from it.
    pub fn read_on(&mut self) -> Result<bool, Limit> {
        let is_stuck = self.run_to(Position::NEVER)?;
        self.obstacle = self.lexer.obstacle();
        Ok(is_stuck)
    }

    /// Reads on in the same way, but so that it can [go back](Self::go_back). If the error is known
    /// to lie `near` some offset, that saves a pass.
    pub fn find_error(&mut self, near: Option<Offset>) -> Result<bool, Limit> {
        if self.splices.is_empty() {
            self.run_to(Position::first(0))?;
        }
        self.engine.set(Bookmark::Base)?;
        let near = match near {
            Some(near) => near,
            None => match self.run(Position::NEVER, false)? {
                Some(rejection) => rejection.position.at,
                None => return Ok(false),
            },
        };
        self.find_earlier_positions(near)?;
        self.engine.go_back(Bookmark::Latest);
        if let (Some(&first), Some(&last)) = (self.earlier.first(), self.earlier.last()) {
            self.run_to(first)?;
            self.engine.set(Bookmark::Base)?;
            // The notes need the set before the last token, so the chart must read that token.
            self.run_to(last)?;
            self.engine.set(Bookmark::Latest)?;
            self.engine.go_back(Bookmark::Latest);
        }
        self.distance = 0;
        self.read_on()?;
        self.engine.set(Bookmark::Latest).map(|()| true)
    }

    /// Fills `earlier`, and leaves the latest bookmark at or before the first of them.
    fn find_earlier_positions(&mut self, near: Offset) -> Result<(), Limit> {
        let edited = self.splices.last().map(|splice| splice.to);
        let (splices, mut bytes) = (self.splices.len() as u32, NEARBY);
        loop {
            self.engine.go_back(Bookmark::Base);
            let from = Position { splices, ..Position::first(near.saturating_sub(bytes)) };
            let is_all = from.at <= edited.map_or(0, |it| it.at);
            if !is_all {
                self.run_to(from)?;
            }
            self.engine.set(Bookmark::Latest)?;
            (self.log.counts_from, self.log.room) = (Offset::MAX, 1);
            let error = self.run(Position::NEVER, true)?.map(|rejection| rejection.position);
            self.earlier.clone_from(&self.log.positions);
            self.earlier.retain(|&it| edited < Some(it) && Some(it) < error);
            if is_all || self.earlier.len() >= REACH {
                self.earlier.drain(..self.earlier.len().saturating_sub(REACH));
                return Ok(());
            }
            bytes = bytes.saturating_mul(8);
        }
    }

    /// Stands `distance` tokens before the error, unless that is out of reach.
    pub fn go_back(&mut self, distance: usize) -> Result<bool, Limit> {
        let Some(index) = self.earlier.len().checked_sub(distance) else { return Ok(false) };
        if core::mem::replace(&mut self.distance, distance) != distance {
            self.engine.go_back(Bookmark::Base);
            self.run_to(self.earlier.get(index).copied().unwrap_or(Position::NEVER))?;
            self.engine.set(Bookmark::Latest)?;
        }
        Ok(true)
    }

    /// The edit that changes nothing where the editor stands.
    pub fn empty_edit(&self) -> Edit {
        Edit { distance: self.distance, ..Edit::at(self.position()) }
    }

    /// Reads up to `horizon` tokens beyond `error` as if `edit` were made, and takes it all back.
    pub fn try_edit(&mut self, edit: &Edit, error: Offset, horizon: usize) -> Result<Trial, Limit> {
        let made = self.splices.len();
        self.add_splices(edit)?;
        self.engine.go_back(Bookmark::Latest);
        (self.log.counts_from, self.log.room) = (error, horizon);
        let is_accepted = self.run(Position::NEVER, true)?.is_none();
        self.splices.truncate(made);
        self.engine.go_back(Bookmark::Latest);
        let PositionLog { ref positions, room, .. } = self.log;
        let (gain, work) = (horizon - room, positions.len());
        Ok(Trial { is_accepted, is_at_horizon: room == 0, gain, work })
    }

    /// Makes `edit` for good. The editor must stand at its start.
    pub fn commit(&mut self, edit: &Edit) -> Result<(), Limit> {
        self.splices.truncate(edit.from.splices as usize);
        self.engine.forget_break();
        self.add_splices(edit)
    }

    /// Whether one of `tokens` comes next after `at`.
    pub fn finds(
        &mut self,
        tokens: &PatternSet,
        at: Offset,
        layout: Layout,
    ) -> Result<bool, Limit> {
        let (tables, from) = (self.tables, Position { layout, ..Position::first(at) });
        let (wanted, matches, budget) =
            (&mut tokens.clone(), &mut Vec::new(), &mut self.engine.budget);
        self.lexer.choose(&mut Request { tables, from, wanted, matches, budget })?;
        Ok(!matches.is_empty())
    }

    /// The longest token of any kind after `at`, or else one character. Nothing at the end.
    pub fn token_after(&mut self, at: Offset) -> Result<Option<Extent>, Limit> {
        let mut any = PatternSet::default();
        any.reset_to_plain_tokens(self.tables);
        let (start, found) =
            self.lexer.all_matches(self.tables, at, &mut any, &mut self.engine.budget)?;
        Ok(((start as usize) < self.text.len()).then(|| {
            let shortest = self.text.ceil_char_boundary(start as usize + 1) as Offset;
            let end = found.last().map_or(shortest, |longest| longest.after.at.max(shortest));
            Extent { start, end }
        }))
    }

    /// The edit that leaves out the token of indentation at the error.
    pub fn without_obstacle(&mut self) -> Result<Option<Edit>, Limit> {
        let Some(due) = self.obstacle.filter(|due| !due.is_for_end()) else { return Ok(None) };
        let Position { at, layout, .. } = self.position();
        let layout =
            self.lexer.blocks().without(self.text, layout, due, &mut self.engine.budget)?;
        let skipped = Some(Extent { start: at, end: at });
        Ok(Some(Edit { skipped, layout: Some(layout), ..self.empty_edit() }))
    }

    fn add_splices(&mut self, edit: &Edit) -> Result<(), Limit> {
        let Self { tables, lexer, splices, engine: Engine { budget, .. }, .. } = self;
        let (mut from, mut layout) = (edit.from, edit.from.layout);
        let mut add = |token, at, layout, budget: &mut Budget| {
            let to = Position { splices: from.splices + 1, at, layout };
            let from = core::mem::replace(&mut from, to);
            budget.push(splices, Splice { from, to, token }).map(drop)
        };
        for &token in &edit.inserted {
            if tables.shape.has_indentation {
                let role = tables.terminals.get(token).role;
                layout = lexer.blocks().with_inserted(layout, role, budget)?;
            }
            add(Some((token, edit.from.at)), edit.from.at, layout, budget)?;
        }
        let skipped = edit.skipped.unwrap_or(Extent { start: edit.from.at, end: edit.from.at });
        if edit.skipped.is_some() || edit.marker.is_some() {
            layout = edit.layout.unwrap_or(layout.after_skipped_text());
            add(edit.marker.map(|marker| (marker, skipped.start)), skipped.end, layout, budget)?;
        }
        if edit.is_final {
            add(Some((tables.shape.end_token(), skipped.end)), skipped.end, layout, budget)?;
        }
        Ok(())
    }

    /// Reads on to `fence` or an error and brings the chart there, unless the input is accepted.
    fn run_to(&mut self, fence: Position) -> Result<bool, Limit> {
        let is_stuck = self.run(fence, false)?.is_some();
        let mut input = EditedText { fence, ..EditedText::new(&mut self.lexer, &self.splices) };
        self.engine.catch_up(self.text, &mut input).map(|()| is_stuck)
    }

    fn run(&mut self, fence: Position, is_logged: bool) -> Result<Option<Box<Rejection>>, Limit> {
        self.lexer.follow(Ways::Every);
        self.log.positions.clear();
        let log = is_logged.then_some(&mut self.log);
        let mut input =
            EditedText { fence, log, ..EditedText::new(&mut self.lexer, &self.splices) };
        match self.engine.run(&mut input, &mut NoTree) {
            Err(Halt::Syntax(rejection)) => Ok(Some(rejection)),
            Err(Halt::Failed(failure)) => Err(failure.into_limit()),
            _ => Ok(None),
        }
    }
}
