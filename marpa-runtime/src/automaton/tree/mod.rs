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
use crate::tables::{Entry, GoalSetId};
use crate::util::PairMap;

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
    findings: Findings,
    scratch: Scratch,
}

impl Walker {
    /// Walks over `leaves` from right to left. The first `settled` of them are no tokens.
    pub fn find_tree(
        &mut self,
        preference: Preference<'_>,
        entry: Entry,
        transitions: &mut Transitions,
        (mut leaves, settled): (Vec<Leaf>, usize),
        allowance: &mut Allowance,
    ) -> Result<FoundTree<'_>, GaveUp> {
        let (path_sets, budget) = (&mut self.findings.path_sets, &mut allowance.budget);
        let futures = FutureSetId(path_sets.futures.intern(&[GoalSetId::NONE], budget)?);
        let end = [Level {
            later_ends: 0,
            replaces: None,
            preference: 0,
            position: entry.end_mark,
            futures,
        }];
        let mut paths = path_sets.store(TrunkId::EMPTY, [&end[..]].into_iter(), budget)?;
        for leaf in leaves.iter_mut().rev() {
            let step = match self.known.get((paths.0, leaf.link)) {
                Some(step) => step,
                None => self.add_step(
                    preference,
                    paths,
                    TransitionId(leaf.link),
                    transitions,
                    allowance,
                )?,
            };
            Step { paths, first_onward: leaf.link } = self.steps[step as usize];
        }
        Ok(FoundTree { leaves, settled, script: &self.findings.script })
    }

    #[inline(never)]
    fn add_step(
        &mut self,
        preference: Preference<'_>,
        from: PathSetId,
        transition: TransitionId,
        transitions: &mut Transitions,
        allowance: &mut Allowance,
    ) -> Result<u32, GaveUp> {
        let Self { known, steps, findings, scratch } = self;
        let tables = preference.tables;
        let moves = transitions.moves_of(tables, transition, allowance)?;
        let (first_onward, budget) = (findings.script.onwards.len() as u32, &mut allowance.budget);
        let paths = Stepper { tables, preference, moves, findings, scratch }.step(from, budget)?;
        let step = budget.push(steps, Step { paths, first_onward })?;
        known.insert((from.0, transition.0), step, budget)?;
        Ok(step)
    }
}
