//! Deciding whether one of two readings may be dropped without the chart's help.

use super::paths::Level;
use crate::tables::Tables;

/// What settles an ambiguity in one parse.
#[derive(Clone, Copy)]
pub(crate) struct Preference<'t> {
    pub tables: &'t Tables<'t>,
    /// Whether any reading of a `#[text]` rule will do.
    pub ignores_inside_text: bool,
}

impl Preference<'_> {
    /// Whether the chart is sure to drop the reading of `loser` too, and to report no ambiguity.
    /// Both paths have reached the same place in the same rules, and `winner` sorts first.
    ///
    /// The chart alone can weigh whole trees, explain an ambiguity, and compare readings that stand
    /// on different precedence levels, or that precedence has made of one alternative.
    pub(super) fn settles(self, winner: &[Level], loser: &[Level]) -> bool {
        let tables = self.tables;
        let takes_first = tables.shape.takes_first && !tables.shape.has_weights;
        let Some((one, other)) = winner.iter().zip(loser).find(|(a, b)| a.key() != b.key()) else {
            // The loser may end in a frame of the stack, where the winner has a longer node.
            return winner.get(loser.len()).is_some_and(|node| {
                let is_muted = tables.symbols.get(tables.positions.get(node.position).lhs).is_muted;
                takes_first || (self.ignores_inside_text && is_muted)
            });
        };
        let symbol = tables.symbols.get(tables.positions.get(one.position).lhs);
        if one.later_ends != other.later_ends {
            return takes_first || (self.ignores_inside_text && symbol.is_muted);
        }
        let first_variant =
            |it: &Level| tables.list(tables.position_details.get(it.position).variants).get(0);
        let [one, other] = [one, other].map(first_variant);
        let [rule, other_rule] = [one, other].map(|rule| tables.rules.get(rule));
        let are_rivals =
            rule.lhs == other_rule.lhs && !rule.is_level_change && !other_rule.is_level_change;
        (one == other && takes_first)
            || (are_rivals && rule.standing.beats(other_rule.standing, takes_first))
            || (self.ignores_inside_text && symbol.is_opaque)
    }
}
