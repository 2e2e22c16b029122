//! Feeding a lexer's tokens to the chart, one Earley set at a time.
//!
//! Everything that runs the chart over input does so through a [`Reader`]: a stretch of a parse,
//! recovery, completion and `marpa show`. They differ only in when they stop.
//!
//! ```text
//! reader.begin(start)                  the first set, and the tokens that follow it
//! while !stop && reader.step() {}      the set after those tokens, and the tokens that follow it
//! ```

use alloc::vec::Vec;

use super::token_queue::TokenQueue;
use super::{Chart, Context, Lexeme, Rejection, ScannedToken, Seed, SetContents, SetId};
use crate::lexer::{Lexer, Lookahead, Match, PatternSet};
use crate::tables::{ClassId, Tables};
use crate::util::{Budget, Extent, Limit, Offset};

/// Which items a new set keeps.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Keep {
    /// Every item, as is needed if another token may later be tried after the set.
    #[default]
    AllItems,
    /// Only the items that can go on with the token that comes next.
    UsefulItems,
}

#[derive(Default)]
pub(crate) struct Reader {
    pub chart: Chart,
    keep: Keep,
    /// The set that the next tokens follow. It is the newest, unless recovery has gone back.
    current: SetId,
    /// The offset from which the lexer looked for the next tokens.
    pub reached: Offset,
    /// The offset at which they start, after any skips.
    pub next_start: Offset,
    /// The next tokens that the current set can take, shortest first.
    pub next: Vec<Match>,
    /// Every token that the current set can take. It is up to date whenever `next` is empty.
    pub wanted: PatternSet,
    /// The class that the lexer guessed for the next token, and whether `next` comes from that.
    pub guess: ClassId,
    pub is_guess_taken: bool,
    queue: TokenQueue,
}

impl Reader {
    /// Adds the first set to a chart that has been reset, and finds the tokens after it.
    pub fn begin(
        &mut self,
        context: Context<'_>,
        seed: Seed,
        at: Offset,
        keep: Keep,
        lexer: &mut dyn Lexer,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        // A guess names one token, and so cannot stand for several that overlap.
        self.keep = if context.tables.shape.overlaps { Keep::AllItems } else { keep };
        self.reached = at;
        self.queue.clear();
        self.add_set(context, Some(seed), lexer, budget)
    }

    /// Goes on from `set` at the offset `at`, and forgets the tokens that were waiting.
    pub fn resume(
        &mut self,
        context: Context<'_>,
        set: SetId,
        at: Offset,
        lexer: &mut dyn Lexer,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        (self.current, self.reached) = (set, at);
        self.queue.clear();
        self.find_next_tokens(context, lexer, budget)
    }

    /// Reads the next tokens, adds the set that they lead to, and finds the tokens after that.
    /// Returns `false`, with no set added, if there is no token to read: a syntax error.
    #[inline(always)]
    pub fn step(
        &mut self,
        context: Context<'_>,
        lexer: &mut dyn Lexer,
        budget: &mut Budget,
    ) -> Result<bool, Limit> {
        debug_assert!(!self.is_at_end(context), "the end of input leads to no set");
        self.queue.begin_step();
        match self.next.first() {
            // Tokens that cannot overlap all have the same end.
            Some(&Match { end, .. }) if !context.tables.shape.overlaps => {
                let extent = Extent { start: self.next_start, end };
                let lexeme = self.chart.add_lexeme(self.current, extent, budget)?;
                lexer.hold()?;
                self.queue.push_nearest(lexeme, &self.next, budget)?;
                self.reached = end;
            }
            _ => match self.queue_overlapping_tokens(context, lexer, budget)? {
                Some(end) => self.reached = end,
                None => return Ok(false),
            },
        }
        self.add_set(context, None, lexer, budget)?;
        Ok(true)
    }

    /// Queues the next tokens, and returns the end of those that lead to the next set, if any do.
    #[inline(never)]
    fn queue_overlapping_tokens(
        &mut self,
        context: Context<'_>,
        lexer: &mut dyn Lexer,
        budget: &mut Budget,
    ) -> Result<Option<Offset>, Limit> {
        for tied in self.next.chunk_by(|a, b| a.end == b.end) {
            let extent = Extent { start: self.next_start, end: tied[0].end };
            let lexeme = self.chart.add_lexeme(self.current, extent, budget)?;
            self.queue.push(context.tables, lexeme, tied, lexer, budget)?;
        }
        self.queue.release_nearest(budget)?;
        Ok(self.chart.longest_lexeme(self.queue.nearest()).map(|lexeme| lexeme.end))
    }

    /// Whether the input has ended, and the current set accepts it.
    #[inline]
    pub fn is_at_end(&self, context: Context<'_>) -> bool {
        self.next.first().is_some_and(|next| next.token == context.tables.shape.end_token())
    }

    /// Whether every parse that goes on passes through the newest set. One that is still inside
    /// a long token does not.
    #[inline]
    pub fn is_between_tokens(&self) -> bool {
        !self.queue.has_waiting()
    }

    /// The syntax error, once [`step`](Self::step) has found no token to read.
    pub fn rejection(&self, tables: &Tables<'_>) -> Rejection {
        let mut before_conditions = Vec::new();
        if tables.shape.has_gaps {
            let mut terminals = PatternSet::default();
            self.chart.expected(tables, self.current, &mut terminals);
            before_conditions.extend(terminals.tokens(tables));
            let end = tables.shape.end_token();
            before_conditions.extend(terminals.contains(end).then_some(end));
        }
        Rejection {
            before_conditions,
            at: self.next_start,
            wanted: self.wanted.clone(),
            awaited: self.chart.awaited_symbols(tables),
            is_at_start: self.chart.last() == SetId(0),
            has_broken_off: false,
        }
    }

    /// The lexemes that led to the newest set.
    pub fn last_lexemes(&self) -> impl Iterator<Item = Lexeme> {
        self.last_tokens().iter().map(|token| self.chart.lexeme(token.lexeme))
    }

    /// The tokens that led to the newest set.
    pub fn last_tokens(&self) -> &[ScannedToken] {
        self.queue.nearest()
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
        let contents = seed.map_or(SetContents::Scan(self.queue.nearest()), SetContents::Seed);
        (self.guess, self.is_guess_taken) = (unknown, false);
        if self.keep == Keep::UsefulItems
            && let Lookahead { class, start, end } = lexer.guess(tables, self.reached)
            && class != unknown
        {
            self.guess = class;
            self.current = self.chart.add_set(context, contents, self.reached, class, budget)?;
            self.next.clear();
            for token in tables.list(tables.classes.get(class)).iter() {
                if self.chart.takes(tables, token) {
                    self.next.push(Match { end, token });
                }
            }
            if !self.next.is_empty() {
                (self.next_start, self.is_guess_taken) = (start, true);
                return Ok(());
            }
            self.chart.drop_last_set();
        }
        self.current = self.chart.add_set(context, contents, self.reached, unknown, budget)?;
        self.find_next_tokens(context, lexer, budget)
    }

    fn find_next_tokens(
        &mut self,
        Context { tables, .. }: Context<'_>,
        lexer: &mut dyn Lexer,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        self.chart.expected(tables, self.current, &mut self.wanted);
        self.next_start =
            lexer.choose(tables, self.reached, &mut self.wanted, &mut self.next, budget)?;
        Ok(())
    }
}
