//! Paths from the root of a tree to one token, and sets of them in order of preference.

use alloc::vec::Vec;
use core::cmp::Ordering;

use crate::tables::{GoalSetId, PositionId, Tables, ids};
use crate::util::{Budget, Interner, Limit, Word, mix};

ids! {
    /// A set of futures.
    FutureSetId(u32);
    /// The first levels of a path.
    TrunkId(u32);
    /// A set of paths.
    PathSetId(u32);
}

/// One node on a path, and the child through which the path goes on.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Level {
    /// How many of the nodes that compete with this one end later in the input. They are those that
    /// other paths reach through the same levels.
    pub later_ends: u32,
    /// If this step has put the node in place of its left-recursive parent, the preference of the
    /// parent's position. Both begin at the same place, so a path need not grow by a level for each
    /// turn. The parent's place in the order is then recorded in `later_ends`.
    pub replaces: Option<u32>,
    /// The preference of `position`.
    pub preference: u32,
    pub position: PositionId,
    /// The futures with which the forward pass may have entered the node.
    pub futures: FutureSetId,
}

impl Level {
    /// The `later_ends` of a node that the walk has just entered. No node ends before it.
    pub const JUST_ENTERED: u32 = u32::MAX;

    /// A node that ends later is a longer child of the level above, which counts before its own standing.
    #[inline]
    pub fn key(self) -> [u32; 3] {
        [self.later_ends, self.replaces.unwrap_or(self.preference), self.preference]
    }
}

/// Orders two paths that start at the same depth. The lesser is preferred.
pub(super) fn compare(one: &[Level], other: &[Level]) -> Ordering {
    match one.iter().zip(other).find(|(a, b)| a.key() != b.key()) {
        Some((a, b)) => a.key().cmp(&b.key()),
        // The shorter path ends in a frame of the stack, where the other has a node that ends
        // later.
        None => other.len().cmp(&one.len()),
    }
}

/// A stored set of paths is its trunk, and then the rest of each path with an end after it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Piece {
    Trunk(TrunkId),
    Level(Level),
    End,
}

impl Word for Piece {
    fn bits(self) -> u64 {
        match self {
            Self::Trunk(trunk) => trunk.0.into(),
            Self::Level(Level { later_ends, position, futures, .. }) => {
                mix(later_ends.into(), u64::from(position.0) << 32 | u64::from(futures.0))
            }
            Self::End => u64::MAX,
        }
    }
}

/// Some paths, which are lists of levels of varying length.
#[derive(Default)]
pub(super) struct Paths {
    pub levels: Vec<Level>,
    /// Where each path ends in `levels`.
    ends: Vec<u32>,
}

impl Paths {
    pub fn clear(&mut self) {
        self.levels.clear();
        self.ends.clear();
    }

    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn get(&self, path: usize) -> &[Level] {
        let start = path.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.levels[start as usize..self.ends[path] as usize]
    }

    /// Makes a path of the levels that were added since the last one.
    pub fn end_path(&mut self) {
        self.ends.push(self.levels.len() as u32);
    }
}

/// Every set of paths that the walk has met, each stored once.
///
/// The levels that all paths of a set share are its *trunk*. Trunks are linked lists, so a step
/// costs the same at any depth of nesting.
#[derive(Default)]
pub(super) struct PathSets {
    pub futures: Interner<GoalSetId>,
    /// Each is a shorter trunk and one more level.
    trunks: Interner<Piece>,
    sets: Interner<Piece>,
    /// Scratch space: the set that is being stored, and the levels that are taken off a trunk.
    pieces: Vec<Piece>,
    taken: Vec<Level>,
}

impl TrunkId {
    pub const EMPTY: Self = Self(u32::MAX);
}

impl PathSets {
    /// Fills `paths` with those of `set`, and returns the trunk below them. They start low enough
    /// to hold every node that one step to the left can leave.
    pub fn load(&mut self, tables: &Tables<'_>, set: PathSetId, paths: &mut Paths) -> TrunkId {
        let &[Piece::Trunk(mut trunk), ref rest @ ..] = self.sets.get(set.0) else {
            unreachable!("a set starts with its trunk")
        };
        let branches = rest.split_inclusive(|&piece| piece == Piece::End);
        let level =
            |piece: &Piece| if let Piece::Level(level) = *piece { Some(level) } else { None };
        let can_leave = |level: Level| tables.position_details.get(level.position).is_first;
        let mut leaves_trunk =
            branches.clone().any(|branch| branch.iter().filter_map(level).all(can_leave));
        self.taken.clear();
        while leaves_trunk && trunk != TrunkId::EMPTY {
            let &[Piece::Trunk(shorter), Piece::Level(last)] = self.trunks.get(trunk.0) else {
                unreachable!("a trunk is a shorter one and a level")
            };
            self.taken.push(last);
            (trunk, leaves_trunk) = (shorter, can_leave(last));
        }
        paths.clear();
        for branch in branches {
            paths.levels.extend(self.taken.iter().rev());
            paths.levels.extend(branch.iter().filter_map(level));
            paths.end_path();
        }
        trunk
    }

    /// Stores `paths`, which are in order of preference and stand on `trunk`. Only the order of
    /// their ends matters, so `later_ends` is counted afresh, and equal situations get one number.
    pub fn store<'a>(
        &mut self,
        mut trunk: TrunkId,
        paths: impl Iterator<Item = &'a [Level]> + Clone,
        budget: &mut Budget,
    ) -> Result<PathSetId, Limit> {
        let first = paths.clone().next().expect("the forward pass accepted, so some path goes on");
        let shared_with = |path: &[Level]| {
            path.iter().zip(first).take_while(|(a, b)| a == b).count().min(path.len() - 1)
        };
        let shared = paths.clone().map(shared_with).min().unwrap_or(0);
        for &level in &first[..shared] {
            let level = Level { later_ends: 0, replaces: None, ..level };
            let link = [Piece::Trunk(trunk), Piece::Level(level)];
            trunk = TrunkId(self.trunks.intern(&link, budget)?);
        }
        self.pieces.clear();
        self.pieces.push(Piece::Trunk(trunk));
        let (mut previous, mut previous_start): (&[Level], usize) = (&[], 0);
        for path in paths.map(|path| &path[shared..]) {
            let start = self.pieces.len();
            let mut competes = true;
            for (depth, &level) in path.iter().enumerate() {
                let later_ends =
                    match (previous.get(depth), self.pieces.get(previous_start + depth)) {
                        (Some(rival), Some(Piece::Level(stored))) if competes => {
                            competes = rival.key() == level.key();
                            let is_tie = (rival.later_ends, rival.replaces)
                                == (level.later_ends, level.replaces);
                            stored.later_ends + u32::from(!is_tie)
                        }
                        _ => 0,
                    };
                self.pieces.push(Piece::Level(Level { later_ends, replaces: None, ..level }));
            }
            self.pieces.push(Piece::End);
            (previous, previous_start) = (path, start);
        }
        budget.spend(self.pieces.len() as u64)?;
        self.sets.intern(&self.pieces, budget).map(PathSetId)
    }
}
