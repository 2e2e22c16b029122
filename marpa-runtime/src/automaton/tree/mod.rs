//! The tree of an input that the automaton has accepted, in linear time.
//!
//! States forget where their rules began, so the tree is found by a second pass, from right to
//! left. At each token it holds the *paths* from the root to that token that some parse has. The
//! forward pass has left the transition at each token, so no path is ever a dead end.
//!
//! Under `s = ws ws "x"; ws = " "*;` the walk over two spaces and `x` goes like this. Brackets hold
//! the end of a node.
//!
//! ```text
//! token 3  "x"    s = ws ws •"x"
//! token 2  " "    s = •ws ws "x" → ws[2]          s = ws •ws "x" → ws[2]
//! token 1  " "    s = •ws ws "x" → ws[2]          s = ws •ws "x" → ws[2]
//!                 s = •ws ws "x" → ws[1]          dropped
//! ```
//!
//! Two paths through the same positions have the same readings to their left, so the choice between
//! them can be made at once. `#![ambiguity(first)]` prefers the path whose outermost differing node
//! ends later, and then the one with the earlier alternative. Going left, the end of every node on
//! a path is already known, which it would not be going right.
//!
//! Only the order of those ends matters, not their offsets. So the same few sets of paths come up
//! again and again, and each step is remembered like a transition. A third pass, from left to
//! right, follows the one path that reached the start, and sends its events.
//!
//! That order is the one that POSIX gives to the parts of a regular expression.

mod paths;
mod preference;
mod replay;
mod routes;
mod step;

use alloc::vec::Vec;

use paths::{FutureSetId, Level, PathSetId, TrunkId};
pub(super) use preference::Preference;
pub(crate) use replay::FoundTree;
pub(super) use replay::Leaf;
use step::{Findings, Scratch, Stepper};

use super::GaveUp;
use super::allowance::Allowance;
use super::transitions::{TransitionId, Transitions};
use crate::tables::{Entry, GoalSetId, PositionId};
use crate::util::{Budget, PairMap};

/// The length of `Walker::recent`, and the odd factor that spreads transitions over it.
const RECENT_STEPS: usize = 4096;
const SPREAD: u32 = 0x9E37_79B9;

/// The paths to a token, and the transition that read the token before it.
type StepKey = (PathSetId, TransitionId);

/// One remembered step of the walk.
#[derive(Clone, Copy)]
struct Step {
    paths: PathSetId,
    first_onward: u32,
}

/// The steps that walks have taken.
#[derive(Default)]
pub(super) struct Walker {
    /// The index in `steps` for a set of paths and a transition.
    known: PairMap,
    steps: Vec<Step>,
    /// Some of those steps again. Each step of a walk waits for the one before, and here that takes
    /// one load and no hashing of the paths.
    recent: Vec<Option<(StepKey, Step)>>,
    /// The end mark of the last walk, and the paths to it.
    last_end: Option<(PositionId, PathSetId)>,
    findings: Findings,
    scratch: Scratch,
    /// Scratch space for the replay.
    variants: Vec<u8>,
}

impl Walker {
    /// Walks over `leaves` from right to left. The first `settled` of them are no tokens.
    pub fn find_tree<'a>(
        &'a mut self,
        preference: Preference<'_>,
        entry: Entry,
        transitions: &mut Transitions,
        (leaves, settled): (&'a mut [Leaf], usize),
        allowance: &mut Allowance,
    ) -> Result<FoundTree<'a>, GaveUp> {
        let mut paths = self.paths_at_end(entry, &mut allowance.budget)?;
        for leaf in leaves.iter_mut().rev() {
            let key = (paths, TransitionId(leaf.link));
            let place = (paths.0 ^ leaf.link.wrapping_mul(SPREAD) >> 16) as usize % RECENT_STEPS;
            let step = match self.recent[place] {
                Some((known, step)) if known == key => step,
                _ => {
                    let step = self.step(preference, key, transitions, allowance)?;
                    self.recent[place] = Some((key, step));
                    step
                }
            };
            Step { paths, first_onward: leaf.link } = step;
        }
        let (script, variants) = (&self.findings.script, &mut self.variants);
        Ok(FoundTree { leaves, settled, entry, script, variants })
    }

    /// The one path to the mark at the end of `entry`.
    fn paths_at_end(&mut self, entry: Entry, budget: &mut Budget) -> Result<PathSetId, GaveUp> {
        if let Some((_, paths)) = self.last_end.filter(|&(mark, _)| mark == entry.end_mark) {
            return Ok(paths);
        }
        budget.extend_to(&mut self.recent, RECENT_STEPS, None)?;
        let path_sets = &mut self.findings.path_sets;
        let futures = FutureSetId(path_sets.futures.intern(&[GoalSetId::NONE], budget)?);
        let end = [Level { position: entry.end_mark, futures, ..Level::default() }];
        let paths = path_sets.store(TrunkId::EMPTY, [&end[..]].into_iter(), budget)?;
        self.last_end = Some((entry.end_mark, paths));
        Ok(paths)
    }

    #[inline(never)]
    fn step(
        &mut self,
        preference: Preference<'_>,
        (from, transition): StepKey,
        transitions: &mut Transitions,
        allowance: &mut Allowance,
    ) -> Result<Step, GaveUp> {
        let Self { known, steps, findings, scratch, .. } = self;
        if let Some(step) = known.get((from.0, transition.0)) {
            return Ok(steps[step as usize]);
        }
        let tables = preference.tables;
        let moves = transitions.moves_of(tables, transition, allowance)?;
        let (first_onward, budget) = (findings.script.onwards.len() as u32, &mut allowance.budget);
        let paths = Stepper { tables, preference, moves, findings, scratch }.step(from, budget)?;
        let step = budget.push(steps, Step { paths, first_onward })?;
        known.insert((from.0, transition.0), step, budget)?;
        Ok(Step { paths, first_onward })
    }
}
