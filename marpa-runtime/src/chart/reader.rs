//! Feeding a lexer's tokens to the chart, one Earley set at a time.
//!
//! ```text
//! reader.begin(start)                  the first set, and the tokens that follow it
//! while !stop && reader.step() {}      the set after those tokens, and the tokens that follow it
//! ```

use alloc::vec::Vec;

use super::{
    Chart, Context, Lexeme, Rejection, ScannedToken, Seed, SetContents, SetId, TokenQueue,
};
use crate::lexer::{Lexer, Lookahead, Match, PatternSet, Position, Request};
use crate::tables::{ClassId, Tables};
use crate::util::{Budget, Limit, Offset};

/// Which items a new set keeps.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Keep {
    /// Only the items that can go on with the token that comes next, if any does.
    #[default]
    UsefulItems,
    /// Every item, and the position of the set, so that another token can be tried after it.
    AllItems,
}

#[derive(Default)]
pub(crate) struct Reader {
    pub chart: Chart,
    pub keep: Keep,
    /// Where the newest set stands, and where each does if it keeps all items.
    pub position: Position,
    pub positions: Vec<Position>,
    /// The next tokens that the newest set can take, in order.
    pub next: Vec<Match>,
    /// The offset at which the first of them starts, or else should have.
    next_start: Offset,
    /// Every token that the newest set can take. It is up to date whenever `next` is empty.
    wanted: PatternSet,
    /// The class that the lexer guessed for the next token, and whether `next` comes from that.
    pub guess: ClassId,
    pub is_guess_taken: bool,
    /// Whether `next` could differ if fewer tokens were wanted, as they are by one viable prefix.
    pub needs_exact_set: bool,
    /// The sets after which the input has ended in some reading, and the furthest of their positions.
    pub accepting: Vec<SetId>,
    pub accepted_at: Option<Position>,
    /// Whether the text has ended inside a token that some set wanted.
    pub has_broken_off: bool,
    /// The tokens that led to the newest set, and those that lead to later ones.
    nearest: Vec<ScannedToken>,
    waiting: TokenQueue<Position>,
}

/// All that a reader needs to go back to one of its sets.
#[derive(Default)]
pub(crate) struct ReaderMark {
    pub set: SetId,
    pub position: Position,
    lexemes: usize,
    waiting: TokenQueue<Position>,
}

impl Reader {
    /// Adds the first set to a chart that has been reset, and finds the tokens after it.
    pub fn begin(
        &mut self,
        context: Context<'_>,
        seed: Seed,
        position: Position,
        lexer: &mut dyn Lexer,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        (self.position, self.accepted_at, self.has_broken_off) = (position, None, false);
        self.positions.clear();
        self.accepting.clear();
        self.waiting.clear();
        self.add_set(context, Some(seed), lexer, budget)
    }

    /// Reads the next tokens, adds the set that they lead to, and finds the tokens after that.
    /// Returns `false`, with no set added, if there is no token to read.
    #[inline(always)]
    pub fn step(
        &mut self,
        context: Context<'_>,
        lexer: &mut dyn Lexer,
        budget: &mut Budget,
    ) -> Result<bool, Limit> {
        self.nearest.clear();
        match self.only_lexeme(context.tables).filter(|_| self.is_between_tokens()) {
            Some(only) => {
                let lexeme = self.chart.add_lexeme(self.chart.last(), only.extent(), budget)?;
                lexer.hold()?;
                for &Match { token, .. } in &self.next {
                    budget.push(&mut self.nearest, ScannedToken { lexeme, token })?;
                }
                self.position = only.after;
            }
            None if self.take_nearest_tokens(context.tables, lexer, budget)? => {}
            None => return Ok(false),
        }
        self.add_set(context, None, lexer, budget).map(|()| true)
    }

    /// Steps until there is no token to read. From the start of each of `detours`, which are in
    /// order and after the first set, it goes on at its end.
    pub fn read_to_end(
        &mut self,
        context: Context<'_>,
        mut detours: &[[Position; 2]],
        lexer: &mut dyn Lexer,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        loop {
            if let [[start, end], later @ ..] = detours
                && *start == self.position
            {
                (self.position, detours) = (*end, later);
                // The set keeps only the items for its next token, which is now another.
                self.chart.drop_last_set();
                self.add_set(context, None, lexer, budget)?;
            }
            if !self.step(context, lexer, budget)? {
                return Ok(());
            }
            budget.read_tokens(1)?;
        }
    }

    /// One of the next tokens, if they all have the same text and none is the end of input.
    #[inline(always)]
    pub fn only_lexeme(&self, tables: &Tables<'_>) -> Option<Match> {
        let end = tables.shape.end_token();
        let (first, last) = (self.next.first()?, self.next.last()?);
        (last.token != end && (self.is_guess_taken || first.ties_with(last))).then_some(*first)
    }

    /// Queues the next tokens, takes those that lead to the next set, and tells whether any do.
    #[inline(never)]
    fn take_nearest_tokens(
        &mut self,
        tables: &Tables<'_>,
        lexer: &mut dyn Lexer,
        budget: &mut Budget,
    ) -> Result<bool, Limit> {
        if lexer.stops_at(self.position) {
            return Ok(false);
        }
        let is_end = |next: &Match| next.token == tables.shape.end_token();
        for tied in self.next.chunk_by(|a, b| a.ties_with(b) && !is_end(b)) {
            if is_end(&tied[0]) {
                budget.push(&mut self.accepting, self.chart.last())?;
                self.accepted_at = self.accepted_at.max(Some(self.position));
                continue;
            }
            let lexeme = self.chart.add_lexeme(self.chart.last(), tied[0].extent(), budget)?;
            let earleme =
                tied[0].after.moved_to(lexer.earleme(tables, tied[0].after.at, budget)?);
            let tokens = tied.iter().map(|&Match { token, .. }| ScannedToken { lexeme, token });
            self.waiting.push(earleme, tokens, budget)?;
        }
        let Some(earleme) = self.waiting.nearest() else { return Ok(false) };
        self.waiting.release(&mut self.nearest, budget)?;
        let longest = self.chart.longest_lexeme(&self.nearest);
        self.position = earleme.moved_to(longest.map_or(earleme.at, |lexeme| lexeme.end));
        Ok(true)
    }

    /// Whether a token comes next, and the input cannot end here.
    #[inline]
    pub fn must_go_on(&self, tables: &Tables<'_>) -> bool {
        !self.next.is_empty() && self.next.iter().all(|next| next.token != tables.shape.end_token())
    }

    /// Whether every parse that goes on passes through the newest set. One that is still inside
    /// a long token does not.
    #[inline]
    pub fn is_between_tokens(&self) -> bool {
        self.waiting.nearest().is_none()
    }

    /// The syntax error, once [`step`](Self::step) has found no token to read.
    pub fn rejection(&self, tables: &Tables<'_>) -> Rejection {
        let mut before_conditions = PatternSet::default();
        self.chart.expected(tables, self.chart.last(), &mut before_conditions);
        Rejection {
            position: self.position,
            at: self.next_start,
            wanted: self.wanted.clone(),
            before_conditions,
            awaited: self.chart.awaited_symbols(tables),
            is_at_start: self.chart.last() == SetId(0),
            has_broken_off: self.has_broken_off,
        }
    }

    /// The lexemes that led to the newest set.
    pub fn last_lexemes(&self) -> impl Iterator<Item = Lexeme> {
        self.nearest.iter().map(|token| self.chart.lexeme(token.lexeme))
    }

    /// A mark at the newest set, which no token has left.
    pub fn mark(&self) -> ReaderMark {
        let (set, lexemes) = (self.chart.last(), self.chart.lexemes.len());
        ReaderMark { set, position: self.position, lexemes, waiting: self.waiting.clone() }
    }

    /// Drops all that it has read since `mark`. The next tokens must then be found again.
    pub fn go_back(&mut self, mark: &ReaderMark) {
        let sets = (mark.set.0 - self.chart.top().0) as usize + 1;
        self.chart.truncate(sets);
        self.chart.lexemes.truncate(mark.lexemes);
        self.positions.truncate(sets);
        self.accepting.clear();
        self.waiting.clone_from(&mark.waiting);
        (self.position, self.accepted_at, self.has_broken_off) = (mark.position, None, false);
    }

    /// Adds the set of `seed`, or else that of the nearest tokens, and fills `next`.
    ///
    /// The lexer needs the set to know which tokens to look for, and the set needs the next token to
    /// leave out useless items. So the token is guessed first. If the set cannot take the guess, it
    /// is built again in full, and the lexer looks for exactly what it wants.
    #[inline(always)]
    fn add_set(
        &mut self,
        context: Context<'_>,
        seed: Option<Seed>,
        lexer: &mut dyn Lexer,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        let (tables, unknown) = (context.tables, context.tables.shape.unknown_class());
        let contents = seed.map_or(SetContents::Scan(&self.nearest), SetContents::Seed);
        self.guess = unknown;
        if self.keep == Keep::AllItems {
            budget.push(&mut self.positions, self.position)?;
        } else if let Lookahead { class, start, end } = lexer.guess(tables, self.position)
            && class != unknown
        {
            self.guess = class;
            self.chart.add_set(context, contents, self.position.at, class, budget)?;
            self.next.clear();
            for token in tables.list(tables.classes.get(class)).iter() {
                if self.chart.takes(tables, token) {
                    self.next.push(Match { start, after: self.position.moved_to(end), token });
                }
            }
            if !self.next.is_empty() {
                (self.next_start, self.is_guess_taken, self.needs_exact_set) = (start, true, false);
                return Ok(());
            }
            self.chart.drop_last_set();
        }
        self.chart.add_set(context, contents, self.position.at, unknown, budget)?;
        self.find_next_tokens(tables, lexer, budget)
    }

    /// Fills `next` by the exact scan.
    pub fn find_next_tokens(
        &mut self,
        tables: &Tables<'_>,
        lexer: &mut dyn Lexer,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        self.chart.expected(tables, self.chart.last(), &mut self.wanted);
        let Self { position: from, ref mut wanted, next: ref mut matches, .. } = *self;
        let scan = lexer.choose(&mut Request { tables, from, wanted, matches, budget })?;
        (self.next_start, self.is_guess_taken) = (scan.start, false);
        self.has_broken_off |= scan.has_broken_off;
        self.needs_exact_set = scan.needs_exact_set;
        Ok(())
    }
}
