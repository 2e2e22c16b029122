//! The order of the readings of one rule over one span.
//!
//! 1. The higher rank wins.
//! 2. The heavier tree wins. Only the bocage has whole trees to weigh.
//! 3. Under `#![ambiguity(first)]`, the earlier alternative wins.
//! 4. Then the longer first child does, and so on to the right.
//!
//! A [`Standing`] holds 1 and 3. It belongs to the alternative as written, so `"if" e ("else" e)?`
//! has one standing however many rules precedence makes of it, and 4 decides among those.

use super::record::ids;

ids! {
    /// The rank and the place of an alternative. The lesser standing is preferred.
    Standing(u64);
}

impl Standing {
    pub fn new(rank: i32, alternative: u32) -> Self {
        Self(u64::from(i32::MAX.abs_diff(rank)) << 32 | u64::from(alternative))
    }

    /// The standing by rank alone.
    pub fn by_rank(self) -> Self {
        Self(self.0 >> 32 << 32)
    }

    /// Whether it wins over `other`, whatever their children are.
    pub fn beats(self, other: Self, takes_first: bool) -> bool {
        if takes_first { self < other } else { self.by_rank() < other.by_rank() }
    }
}
