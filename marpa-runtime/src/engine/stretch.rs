//! A stretch: one run of the chart, from where the LR stack gives up to where it can go on.
//!
//! The module above has a worked example.

use alloc::vec::Vec;

use super::policy::{Attempt, Trigger};
use super::recall::Trail;
use crate::chart::{Context, PrefixSymbol, Reader, SetId, ViablePrefix, Wanted};
use crate::lexer::Lexer;
use crate::tables::{SymbolId, Tables};
use crate::util::{Budget, Limit, Reusable};

/// After a search for the end of a stretch fails, one token passes without a search for every so
/// many items that it looked at. That keeps the cost of all searches linear.
const ITEMS_PER_PAUSE: usize = 16;
/// For a verdict, the chart lists the sources that a scout needs in only this many sets of a stretch.
const SETS_WITH_SOURCES: usize = 128;

/// How a stretch ended.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Ending {
    /// Every parse has the symbols of the viable prefix, and the stack can go on after them.
    Agreement,
    /// No token is left, and the input was accepted.
    EndOfInput,
    /// No token is left that the newest set takes. The stretch can go on if the input changes.
    Stuck,
    /// It has only paused, so that the automaton can be tried.
    Paused(Attempt),
    /// It has only paused, so that a scout can read ahead.
    Undecided,
}

#[derive(Default)]
pub(crate) struct Stretch {
    pub reader: Reader,
    /// The symbols that replace the stretch on the stack, once it has ended.
    pub prefix: ViablePrefix,
    /// The sets that overlapping tokens reach from different ends, as `a` and `a ` do where a space
    /// is skipped. A frame records only one end, so such a set cannot become one.
    pub(super) sets_with_several_ends: Vec<SetId>,
    /// How many tokens are to pass before the next search for the end of the stretch.
    pub(super) pause: usize,
    /// Which reading the parse wants, if the stretch may end as soon as that one is certain.
    pub(super) wanted: Option<Wanted>,
    /// How many tokens it must have read before the next search for that reading.
    pub(super) next_choice: usize,
    /// How many it must have read before the next scout, and before the next that may read ahead.
    pub(super) next_scout: usize,
    pub(super) next_reading_ahead: usize,
    /// Whether the sink needs every source.
    pub(super) needs_sources: bool,
    /// Whether a bookmark points into it, so that the next stretch needs another chart.
    pub(super) is_bookmarked: bool,
    pub(super) trail: Trail,
    /// The steps that its sets have taken.
    pub(super) steps: u64,
    /// How many stretches have ended while a choice was open.
    pub(super) cut_short: u64,
}

impl Reusable for Stretch {
    fn reset(&mut self) {
        (self.reader.chart.items_added, self.cut_short, self.is_bookmarked) = (0, 0, false);
        self.reader.chart.reset(0, 0, false);
    }
}

impl Stretch {
    /// Reads on until the stretch ends or pauses. It ends before the input does only if it
    /// `may_hand_back`.
    pub(super) fn run(
        &mut self,
        context: Context<'_>,
        may_hand_back: bool,
        trigger: &mut Trigger,
        lexer: &mut dyn Lexer,
        budget: &mut Budget,
    ) -> Result<Ending, Limit> {
        let tables = context.tables;
        loop {
            if may_hand_back && self.could_become_frames(tables) {
                if self.parses_agree(tables, budget)? || self.winner_is_certain(tables, budget)? {
                    return Ok(Ending::Agreement);
                }
                if self.reader.chart.lexemes.len() >= self.next_scout {
                    return Ok(Ending::Undecided);
                }
            }
            if self.reader.chart.lexemes.len() == SETS_WITH_SOURCES {
                self.reader.chart.keeps_sources = self.needs_sources;
            }

            let work_before = budget.work_left();
            if !self.reader.step(context, lexer, budget)? {
                let is_stuck = self.reader.accepting.is_empty();
                return Ok(if is_stuck { Ending::Stuck } else { Ending::EndOfInput });
            }
            let steps = work_before - budget.work_left();
            self.steps += steps;
            budget.read_tokens(1)?;

            let reader = &self.reader;
            self.trail.extend(context, reader);
            if tables.shape.overlaps
                && reader.last_lexemes().any(|lexeme| lexeme.end != reader.position.at)
            {
                budget.push(&mut self.sets_with_several_ends, reader.chart.last())?;
            }
            // A stretch that is stuck already has nothing to gain.
            if !reader.next.is_empty()
                && let Some(attempt) = trigger.attempt_after(steps, reader.position.at)
            {
                return Ok(Ending::Paused(attempt));
            }
        }
    }

    /// Makes the prefix the whole input, as the symbol `entry`. It has one for each set that accepts,
    /// and so several only where readings disagree on the last gap.
    pub(super) fn take_whole_input(
        &mut self,
        entry: SymbolId,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        self.prefix.symbols.clear();
        for &end in self.reader.accepting.iter().filter(|&&set| set != SetId(0)) {
            let whole = PrefixSymbol { symbol: entry, origin: SetId(0), end, lexeme: None };
            budget.push(&mut self.prefix.symbols, whole)?;
        }
        Ok(())
    }

    /// Whether every reading that the sink needs passes through the newest set, and goes on.
    #[inline]
    fn could_become_frames(&self, tables: &Tables<'_>) -> bool {
        let reader = &self.reader;
        reader.must_go_on(tables)
            && reader.is_between_tokens()
            && !reader.needs_exact_set
            && (reader.accepting.is_empty() || !self.needs_sources)
    }

    /// Whether the reading that the parse wants has a viable prefix, whatever the rest of the input.
    #[inline]
    fn winner_is_certain(
        &mut self,
        tables: &Tables<'_>,
        budget: &mut Budget,
    ) -> Result<bool, Limit> {
        let tokens = self.reader.chart.lexemes.len();
        let Some(wanted) = self.wanted.filter(|_| tokens >= self.next_choice) else {
            return Ok(false);
        };
        // A search costs more than a set, so in a long stretch they grow rarer.
        self.next_choice = tokens + 1 + tokens / 16;
        let Some(code) = tables.linked.shortcuts else { return Ok(false) };
        let Self { prefix, reader, .. } = self;
        let is_found = (code.find_preferred_prefix)(prefix, reader, tables, wanted, budget)?;
        self.cut_short += u64::from(is_found);
        Ok(is_found)
    }

    /// Whether all parses that take the next token share one viable prefix that frames can hold.
    #[inline]
    fn parses_agree(&mut self, tables: &Tables<'_>, budget: &mut Budget) -> Result<bool, Limit> {
        if self.pause > 0 {
            self.pause -= 1;
            return Ok(false);
        }
        let is_found = self.prefix.find(&self.reader, tables, budget)?;
        self.pause = self.prefix.cost / ITEMS_PER_PAUSE;
        let has_one_end = |set| self.sets_with_several_ends.binary_search(&set).is_err();
        Ok(is_found && self.prefix.symbols.iter().all(|symbol| has_one_end(symbol.end)))
    }
}
