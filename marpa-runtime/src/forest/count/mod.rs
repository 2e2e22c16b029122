//! The exact number of parses.

mod sum;
mod tally;

use alloc::vec;
use alloc::vec::Vec;
use core::fmt;

use super::Graph;
use crate::util::{Budget, Limit};

/// How many operations on digits count as one step of work.
const DIGITS_PER_STEP: u64 = 8;

/// The number of parses in a [`Forest`](crate::Forest). It displays as the number, or `infinite`.
///
/// ```
/// # #[marpa_derive::grammar]
/// # mod pairs { rules! { pub s = s s | "a"; } }
/// # fn main() -> Result<(), marpa_runtime::Error> {
/// // s = s s | "a";
/// let parser = pairs::SParser::new();
/// assert_eq!(parser.forest("aaaa")?.count(), 5);
/// let huge = parser.forest(&"a".repeat(80))?.count();
/// assert_eq!((huge.to_u128(), huge.to_string().len()), (None, 45));
/// # Ok(()) }
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Count {
    /// In base 2⁶⁴, lowest first. `None` is infinite.
    digits: Option<Vec<u64>>,
}

impl Count {
    pub(super) fn of(graph: &Graph<'_>, budget: &mut Budget) -> Result<Self, Limit> {
        let Graph { bocage, roots, .. } = graph;
        if roots.cyclic.is_some() || !roots.is_ambiguous {
            return Ok(Self { digits: roots.cyclic.is_none().then(|| vec![1]) });
        }
        let digits = tally::count_trees(bocage, &roots.causes, budget)?;
        // Printing it divides once for each pair of digits, at about a step each.
        budget.spend((digits.len() as u64).pow(2) / 2)?;
        Ok(Self { digits: Some(digits) })
    }

    /// Whether a rule can contain itself over one span, any number of times.
    pub fn is_infinite(&self) -> bool {
        self.digits.is_none()
    }

    /// The number, unless it is infinite or too large.
    pub fn to_u128(&self) -> Option<u128> {
        match *self.digits.as_deref()? {
            [low] => Some(low.into()),
            [low, high] => Some(u128::from(high) << 64 | u128::from(low)),
            _ => None,
        }
    }
}

impl PartialEq<u64> for Count {
    fn eq(&self, number: &u64) -> bool {
        self.to_u128() == Some(u128::from(*number))
    }
}

impl fmt::Display for Count {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        const GROUP: u128 = 10_000_000_000_000_000_000;
        let Some(mut digits) = self.digits.clone() else { return out.write_str("infinite") };
        let mut groups: Vec<u64> = Vec::new();
        while !digits.is_empty() {
            let mut remainder: u128 = 0;
            for digit in digits.iter_mut().rev() {
                let dividend = remainder << 64 | u128::from(*digit);
                (*digit, remainder) = ((dividend / GROUP) as u64, dividend % GROUP);
            }
            groups.push(remainder as u64);
            digits.pop_if(|highest| *highest == 0);
        }
        write!(out, "{}", groups.pop().unwrap_or(0))?;
        groups.iter().rev().try_for_each(|group| write!(out, "{group:019}"))
    }
}

impl fmt::Debug for Count {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}
