//! One step of the walk: from the paths to one token, to the paths to the token before it.
//!
//! A path goes *up* out of each node whose first child it is in, moves *left* by one child, and
//! goes *down* through last children to a token. The moves of the forward pass say which of those
//! children really ended there.

use alloc::vec::Vec;

use super::paths::{FutureSetId, Level, PathSetId, PathSets, Paths, compare};
use super::preference::Preference;
use super::replay::{Onward, Operation, Script};
use super::routes::{RouteId, Routes};
use crate::automaton::GaveUp;
use crate::automaton::successors::Move;
use crate::tables::{Goal, GoalSetId, PositionId, Tables, ids};
use crate::util::{Budget, Limit, sort};

ids! {
    /// An index into `Scratch::descents`.
    DescentId(u32);
}

/// One level that the way down has added to a path, or put in place of another.
#[derive(Clone, Copy)]
struct Descent {
    level: Level,
    /// The route to the level's node, without its own position.
    route: RouteId,
    /// The descent before it. The first is the move to the left.
    from: Option<DescentId>,
}

/// A path to the token before, until it is known whether a better one has the same route.
#[derive(Clone, Copy)]
struct Candidate {
    /// The path that it came from, and the depth at which that moved left.
    source: usize,
    depth: usize,
    last: DescentId,
    route: RouteId,
}

/// What all steps so far have found.
#[derive(Default)]
pub(super) struct Findings {
    pub path_sets: PathSets,
    pub script: Script,
}

/// The buffers of one step.
#[derive(Default)]
pub(super) struct Scratch {
    /// The paths that the step starts from.
    sources: Paths,
    candidates: Vec<Candidate>,
    candidate_paths: Paths,
    /// The candidates that are kept, in order of preference.
    order: Vec<usize>,
    descents: Vec<Descent>,
    routes: Routes,
    /// The route to each level of one source.
    route_prefixes: Vec<RouteId>,
    /// The futures with which one child was completed.
    children: Vec<GoalSetId>,
}

pub(super) struct Stepper<'a> {
    pub tables: &'a Tables<'a>,
    pub preference: Preference<'a>,
    /// The moves of the forward pass over the token that the step goes to, sorted.
    pub moves: &'a [Move],
    pub findings: &'a mut Findings,
    pub scratch: &'a mut Scratch,
}

impl Stepper<'_> {
    /// Returns the paths to the token before those of `set`, and adds an [`Onward`] for each.
    pub fn step(&mut self, set: PathSetId, budget: &mut Budget) -> Result<PathSetId, GaveUp> {
        let trunk = self.findings.path_sets.load(self.tables, set, &mut self.scratch.sources);
        budget.spend(self.scratch.sources.levels.len() as u64)?;
        self.scratch.candidates.clear();
        self.scratch.candidate_paths.clear();
        self.scratch.descents.clear();
        self.scratch.routes.reset();
        for source in 0..self.scratch.sources.len() {
            self.go_up(source, budget)?;
        }
        self.choose_candidates()?;
        for index in 0..self.scratch.order.len() {
            self.add_onward(self.scratch.candidates[self.scratch.order[index]], budget)?;
        }
        let paths =
            self.scratch.order.iter().map(|&candidate| self.scratch.candidate_paths.get(candidate));
        Ok(self.findings.path_sets.store(trunk, paths, budget)?)
    }

    /// Tries a move to the left at each depth that the path `source` can go up to.
    fn go_up(&mut self, source: usize, budget: &mut Budget) -> Result<(), GaveUp> {
        let tables = self.tables;
        let Scratch { sources, routes, route_prefixes, .. } = self.scratch;
        let length = sources.get(source).len();
        route_prefixes.clear();
        route_prefixes.push(Routes::EMPTY);
        for (depth, level) in sources.get(source)[..length - 1].iter().enumerate() {
            route_prefixes.push(routes.extended(route_prefixes[depth], level.position, budget)?);
        }
        for depth in (0..length).rev() {
            let (level, route) =
                (self.scratch.sources.get(source)[depth], self.scratch.route_prefixes[depth]);
            let detail = tables.position_details.get(level.position);
            for position in tables.list(detail.previous).iter() {
                if self.moves_at(position, level.futures, budget)?.next().is_none() {
                    continue;
                }
                // Sources come in order of preference, so the first to make a move keeps it.
                let target = self.scratch.routes.extended(route, position, budget)?;
                match self.scratch.routes.claim(target, source) {
                    Some(winner) => self.settle_sources(winner, source)?,
                    None => {
                        let level = self.level(position, level.later_ends, level.futures);
                        self.go_down(source, depth, Descent { level, route, from: None }, budget)?;
                    }
                }
            }
            if !detail.is_first {
                break;
            }
        }
        Ok(())
    }

    /// Adds a candidate for each way down from `first` to a token.
    fn go_down(
        &mut self,
        source: usize,
        depth: usize,
        first: Descent,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        let tables = self.tables;
        let mut next = budget.push(&mut self.scratch.descents, first)?;
        while let Some(&Descent { level, route, .. }) = self.scratch.descents.get(next as usize) {
            let this = DescentId(next);
            let below = self.scratch.routes.extended(route, level.position, budget)?;
            next += 1;
            budget.spend(1)?;
            let mut children = core::mem::take(&mut self.scratch.children);
            let mut is_leaf = false;
            children.clear();
            for &Move { child, .. } in self.moves_at(level.position, level.futures, budget)? {
                children.extend(child);
                is_leaf |= child.is_none();
            }
            if is_leaf {
                self.add_candidate(Candidate { source, depth, last: this, route: below }, budget)?;
            }
            if !children.is_empty() {
                budget.spend(children.len() as u64)?;
                sort(&mut children);
                children.dedup();
                let futures =
                    FutureSetId(self.findings.path_sets.futures.intern(&children, budget)?);
                let (later_ends, route) = match self.gives_way_to_child(level) {
                    true => (level.later_ends, route),
                    false => (Level::JUST_ENTERED, below),
                };
                let is_left_recursion =
                    tables.position_details.get(level.position).is_left_recursion;
                let replaces = is_left_recursion.then_some(level.preference);
                let symbol = tables.position_symbols.get(level.position);
                for position in tables.list(tables.last_positions.get(symbol)).iter() {
                    if self.moves_at(position, futures, budget)?.next().is_some() {
                        let level = Level { replaces, ..self.level(position, later_ends, futures) };
                        let descent = Descent { level, route, from: Some(this) };
                        budget.push(&mut self.scratch.descents, descent)?;
                    }
                }
            }
            self.scratch.children = children;
        }
        Ok(())
    }

    fn level(&self, position: PositionId, later_ends: u32, futures: FutureSetId) -> Level {
        let preference = self.tables.position_details.get(position).preference;
        Level { later_ends, replaces: None, preference, position, futures }
    }

    /// Whether the child takes the place of `level` on the path. The earlier turns of a repetition
    /// or of a left recursion do, or a path would be as long as the list.
    fn gives_way_to_child(&self, level: Level) -> bool {
        let detail = self.tables.position_details.get(level.position);
        detail.continues_list || detail.is_left_recursion
    }

    /// The moves past `position` with one of `futures`.
    fn moves_at(
        &self,
        position: PositionId,
        futures: FutureSetId,
        budget: &mut Budget,
    ) -> Result<impl Iterator<Item = &Move> + use<'_>, Limit> {
        let (moves, futures) = (self.moves, self.findings.path_sets.futures.get(futures.0));
        budget.spend(futures.len() as u64)?;
        Ok(futures.iter().flat_map(move |&future| {
            let goal = Goal::new(position, future);
            moves[moves.partition_point(|it| it.goal < goal)..]
                .iter()
                .take_while(move |it| it.goal == goal)
        }))
    }

    fn add_candidate(&mut self, candidate: Candidate, budget: &mut Budget) -> Result<(), Limit> {
        let mut levels = core::mem::take(&mut self.scratch.candidate_paths.levels);
        let start = levels.len();
        // The way up from the token gives the levels in reverse.
        for (steps, Descent { level, .. }) in self.descents_up_from(candidate.last).enumerate() {
            if steps == 0 || !self.gives_way_to_child(level) {
                budget.push(&mut levels, level)?;
            }
        }
        let unchanged = &self.scratch.sources.get(candidate.source)[..candidate.depth];
        budget.extend(&mut levels, unchanged.iter().rev().copied())?;
        levels[start..].reverse();
        budget.spend((levels.len() - start) as u64)?;
        self.scratch.candidate_paths.levels = levels;
        self.scratch.candidate_paths.end_path();
        budget.push(&mut self.scratch.candidates, candidate).map(drop)
    }

    fn descents_up_from(&self, last: DescentId) -> impl Iterator<Item = Descent> {
        let descent = |id: DescentId| self.scratch.descents[usize::from(id)];
        core::iter::successors(Some(descent(last)), move |below| below.from.map(descent))
    }

    /// Fills `order` with the best candidate of each route, in order of preference.
    fn choose_candidates(&mut self) -> Result<(), GaveUp> {
        let path = |candidate| self.scratch.candidate_paths.get(candidate);
        self.scratch.order.clear();
        self.scratch.order.extend(0..self.scratch.candidates.len());
        // The sort is stable, so a tie goes to the better source.
        self.scratch.order.sort_by(|&a, &b| compare(path(a), path(b)));
        self.scratch.routes.release_all();
        let mut kept = 0;
        for index in 0..self.scratch.order.len() {
            let candidate = self.scratch.order[index];
            let Candidate { route, source, .. } = self.scratch.candidates[candidate];
            match self.scratch.routes.claim(route, candidate) {
                None => {
                    self.scratch.order[kept] = candidate;
                    kept += 1;
                }
                Some(winner) if compare(path(winner), path(candidate)).is_ne() => {
                    self.settle(path(winner), path(candidate))?;
                }
                Some(winner) => {
                    self.settle_sources(self.scratch.candidates[winner].source, source)?
                }
            }
        }
        self.scratch.order.truncate(kept);
        Ok(())
    }

    fn settle_sources(&self, winner: usize, loser: usize) -> Result<(), GaveUp> {
        self.settle(self.scratch.sources.get(winner), self.scratch.sources.get(loser))
    }

    /// Two paths have met, and the walk can go on only if it may drop `loser`.
    fn settle(&self, winner: &[Level], loser: &[Level]) -> Result<(), GaveUp> {
        if self.preference.settles(winner, loser) { Ok(()) } else { Err(GaveUp::Ambiguous) }
    }

    /// Records what happens between the token of `candidate` and that of its source: the nodes that
    /// the walk entered end, and those that it left begin.
    fn add_onward(&mut self, candidate: Candidate, budget: &mut Budget) -> Result<(), Limit> {
        let tables = self.tables;
        let mut operations = core::mem::take(&mut self.findings.script.operations);
        let start = operations.len() as u32;
        let mut add = |operation: Option<Operation>| budget.extend(&mut operations, operation);
        let variant_bit = |level: Level| {
            let detail = tables.position_details.get(level.position);
            (tables.list(detail.variants).len() > 1).then_some(detail.variant_bit)
        };
        let descents = self.descents_up_from(candidate.last);
        for (steps, Descent { level, from, .. }) in descents.enumerate() {
            if steps > 0 && self.gives_way_to_child(level) {
                add(variant_bit(level).map(Operation::Begin))?;
            }
            if from.is_some() {
                add(Some(Operation::end_of(tables, level.position)))?;
            }
        }
        let source = &self.scratch.sources.get(candidate.source)[candidate.depth..];
        add(variant_bit(source[0]).filter(|&bit| bit != 0).map(Operation::Pass))?;
        for &level in &source[1..] {
            add(variant_bit(level).map(Operation::Begin))?;
        }
        let onward = Onward::new(candidate.source as u32, &operations, start);
        self.findings.script.operations = operations;
        budget.push(&mut self.findings.script.onwards, onward).map(drop)
    }
}
