//! Reading ahead to learn which of a few viable prefixes outlives the others.
//!
//! In C, `typedef T U;` may also begin an old-style function `T`, whose first parameter is declared
//! by `U;`. Every declaration after it fits that reading too, so it dies only at the next function,
//! perhaps thousands of tokens on. Here each prefix becomes a state, and all take the tokens in step:
//!
//! ```text
//!                                      int x;     int f()    {
//! unit                                 alive      alive      alive
//! unit specifiers declarator list      alive      alive      dead
//! ```
//!
//! The next `typedef` starts the same reading again. So the states that a dead prefix went through
//! are remembered as *doomed* at their offsets, and no token is read ahead for it twice.

use alloc::vec::Vec;

use super::allowance::{Allowance, GaveUp};
use super::transitions::{Row, Transitions};
use super::{Automaton, Job};
use crate::chart::PrefixSymbol;
use crate::lexer::Lexer;
use crate::tables::SymbolId;
use crate::util::{Budget, Limit, Offset, PairMap};

/// The offset of a runner that has accepted the input.
const PAST_THE_END: Offset = Offset::MAX;

/// What one parse has learned by reading ahead. It holds for the states of one automaton.
#[derive(Default)]
pub(crate) struct Scout {
    /// Offsets with a state that dies by the horizon.
    doomed: PairMap<()>,
    /// Some reading of the parse lives at least to here, on the tokens that the lexer guesses.
    pub horizon: Offset,
    /// How many transitions it has followed.
    pub steps: u64,
}

/// One prefix, or several that have come to the same state.
struct Runner {
    only_prefix: Option<usize>,
    row: Row,
    /// Its offsets and states so far.
    trail: Vec<(Offset, Row)>,
}

impl Scout {
    /// The one of `prefixes` that outlives all others. They stand on the frames of `job`, and end at
    /// its offset. It reads ahead for at most `most_steps`.
    pub fn find_survivor(
        &mut self,
        Automaton { account, for_verdicts: transitions, .. }: &mut Automaton,
        job: Job<'_>,
        lexer: &mut dyn Lexer,
        prefixes: &[Vec<PrefixSymbol>],
        most_steps: u64,
        budget: Budget,
    ) -> Result<Option<usize>, GaveUp> {
        if job.from.at >= self.horizon {
            self.doomed = PairMap::default();
        }
        account.spend(job.bounds, budget, |allowance| {
            let runners = self.line_up(transitions, job, prefixes, allowance)?;
            // What this parse learns is freed with it, so the automaton is not charged.
            let mut own_budget = budget;
            self.race(transitions, job, lexer, runners, most_steps, (allowance, &mut own_budget))
        })
    }

    fn line_up(
        &mut self,
        transitions: &mut Transitions,
        Job { tables, entry, frames, .. }: Job<'_>,
        prefixes: &[Vec<PrefixSymbol>],
        allowance: &mut Allowance,
    ) -> Result<Vec<Runner>, GaveUp> {
        let mut below = alloc::vec![transitions.start(tables, entry, allowance)?.1];
        let mut follow = |row, symbol: SymbolId| {
            self.steps += 1;
            transitions.follow_symbols(tables, row, [symbol], allowance).map(|it| it.1)
        };
        for (index, &symbol) in frames.iter().enumerate() {
            below.push(follow(below[index], symbol)?);
        }
        let runner = |(index, prefix): (usize, &Vec<PrefixSymbol>)| {
            let first = below[usize::from(prefix[0].origin)];
            let row = prefix.iter().try_fold(first, |row, it| follow(row, it.symbol))?;
            Ok(Runner { only_prefix: Some(index), row, trail: Vec::new() })
        };
        prefixes.iter().enumerate().map(runner).collect()
    }

    fn race(
        &mut self,
        transitions: &mut Transitions,
        Job { tables, from, .. }: Job<'_>,
        lexer: &mut dyn Lexer,
        mut runners: Vec<Runner>,
        most_steps: u64,
        (allowance, budget): (&mut Allowance, &mut Budget),
    ) -> Result<Option<usize>, GaveUp> {
        let (mut at, last_step) = (from.at, self.steps + most_steps);
        loop {
            self.thin_out(&mut runners, at, budget)?;
            if let [last] = &runners[..] {
                return Ok(last.only_prefix);
            }
            if self.steps >= last_step || at == PAST_THE_END {
                return Ok(None);
            }
            let guess = lexer.guess(tables, from.moved_to(at));
            let column = tables.class_columns.get(guess.class);
            for Runner { row, trail, .. } in &mut runners {
                budget.push(trail, (at, *row))?;
                *row = transitions.follow(tables, *row, column, allowance)?.1;
            }
            self.steps += runners.len() as u64;
            // Only the chart, with all readings, can look for another token or explain an error.
            if runners.iter().all(|it| !it.row.is_state()) {
                return Ok(None);
            }
            at = if guess.class == tables.shape.end_class() { PAST_THE_END } else { guess.end };
            self.horizon = self.horizon.max(at);
        }
    }

    /// Removes the runners that are dead or doomed at `at`, and joins those in the same state.
    fn thin_out(
        &mut self,
        runners: &mut Vec<Runner>,
        at: Offset,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        for index in (0..runners.len()).rev() {
            let row = runners[index].row;
            if !row.is_state() || self.doomed.get((at, row.0)).is_some() {
                for (at, row) in runners.remove(index).trail {
                    self.doomed.insert((at, row.0), (), budget)?;
                }
            } else if let Some(twin) = runners[..index].iter().position(|it| it.row == row) {
                let Runner { trail, .. } = runners.remove(index);
                runners[twin].only_prefix = None;
                budget.extend(&mut runners[twin].trail, trail)?;
            }
        }
        Ok(())
    }
}
