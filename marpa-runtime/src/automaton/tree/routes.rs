//! The routes of one step: the lists of positions that its paths go through.
//!
//! Two paths with the same route have the same readings to their left, so only the better one is
//! kept. The routes form a trie, in which equal routes have the same number.

use alloc::vec::Vec;
use core::iter::successors;

use crate::tables::{PositionId, ids};
use crate::util::{Budget, Limit};

ids! {
    /// A route.
    RouteId(u32);
}

#[derive(Clone, Copy, Default)]
struct Route {
    last_position: PositionId,
    /// The routes that are one position longer are a linked list.
    first_longer: Option<RouteId>,
    next: Option<RouteId>,
    /// The number of the first path that took it.
    owner: Option<usize>,
}

#[derive(Default)]
pub(super) struct Routes(Vec<Route>);

impl Routes {
    /// The route with no position.
    pub const EMPTY: RouteId = RouteId(0);

    /// Forgets all routes but the empty one.
    pub fn reset(&mut self) {
        self.0.clear();
        self.0.push(Route::default());
    }

    /// `route` with one more position.
    pub fn extended(
        &mut self,
        route: RouteId,
        position: PositionId,
        budget: &mut Budget,
    ) -> Result<RouteId, Limit> {
        let get = |id: RouteId| self.0[usize::from(id)];
        let next = get(route).first_longer;
        let mut longer = successors(next, |&id| get(id).next);
        if let Some(known) = longer.find(|&id| get(id).last_position == position) {
            return Ok(known);
        }
        let new = Route { last_position: position, next, ..Route::default() };
        let new = RouteId(budget.push(&mut self.0, new)?);
        self.0[usize::from(route)].first_longer = Some(new);
        Ok(new)
    }

    /// Returns the path that took `route` first. If there is none, `path` takes it.
    pub fn claim(&mut self, route: RouteId, path: usize) -> Option<usize> {
        let owner = &mut self.0[usize::from(route)].owner;
        let earlier = *owner;
        *owner = earlier.or(Some(path));
        earlier
    }

    pub fn release_all(&mut self) {
        self.0.iter_mut().for_each(|route| route.owner = None);
    }
}
