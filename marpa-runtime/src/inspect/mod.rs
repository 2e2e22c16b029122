//! Plain data about the inside of a parse, for `marpa show` and `marpa parse --profile`.

mod bocage;
mod chart;
mod profile;
mod steps;

pub use crate::engine::Means;
pub use bocage::{AndNode, Cause, OrLabel, OrNode, OrNodeId, or_nodes};
pub use chart::{EarleySet, FullChart, Item, ItemName, LeoItem, Predecessor, Source};
pub use profile::{Profile, Stretch, profile};
pub use steps::{Step, steps};

/// The number of an Earley set.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Earleme(pub u32);

impl From<crate::chart::SetId> for Earleme {
    fn from(set: crate::chart::SetId) -> Self {
        Self(set.0)
    }
}
