//! What a drawn grammar may contain.
//!
//! A grammar with every feature accepts next to nothing, and runs on the chart alone. So each
//! grammar gets a few, and over many grammars any few of them meet.

use std::collections::BTreeSet;

use fastrand::Rng;

macro_rules! features {
    ($($(#[$doc:meta])* $name:ident: $percent:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub enum Feature {
            $($(#[$doc])* $name,)*
        }

        /// Each feature, and how many grammars in a hundred may have it.
        pub const FEATURES: &[(Feature, u8)] = &[$((Feature::$name, $percent),)*];
    };
}

features! {
    Levels: 40,
    NamedLevels: 30,
    /// An operator with an optional part at its end, as `"if" e ("else" e)?`.
    OptionalTails: 60,
    /// An operator that is a rule of its own.
    OperandsElsewhere: 40,
    Ranks: 30,
    Weights: 15,
    First: 45,
    Guards: 6,
    EmptyAlternatives: 35,
    /// A rule is all that it matches, perhaps through another rule, level or gap.
    Cycles: 15,
    /// Two alternatives that differ in one item.
    Twins: 50,
    Groups: 50,
    Repetitions: 65,
    Counts: 20,
    Separators: 30,
    Parameters: 15,
    TextRules: 20,
    Descriptions: 15,
    ErrorMarker: 8,
    Skips: 70,
    NamedSkips: 20,
    JoinedLines: 15,
    /// `#[skips(…)]`
    OwnSkips: 35,
    /// Tokens that are also skips.
    BlankTokens: 35,
    LongLiterals: 30,
    Patterns: 25,
    Ties: 25,
    Keywords: 15,
    CompoundTokens: 10,
    /// The conditions that look at the gap itself.
    GapConditions: 20,
    Lookaheads: 15,
    Indentation: 12,
    Brackets: 50,
    EachLongest: 8,
    EveryLength: 6,
    Bytes: 10,
    UsedAbnf: 18,
    UnusedAbnf: 10,
    /// The notation only names a rule of the included file.
    MostlyAbnf: 7,
}

pub type Features = BTreeSet<Feature>;

use Feature::*;

/// What the brute-force parser of plain rules knows.
const PLAIN: &[Feature] = &[
    Ranks,
    Weights,
    First,
    EmptyAlternatives,
    Cycles,
    Twins,
    Groups,
    Repetitions,
    Counts,
    Separators,
    Skips,
    BlankTokens,
    LongLiterals,
    Patterns,
    Ties,
    EachLongest,
    EveryLength,
];

/// Single characters, and readings that disagree on what is skipped.
const GAPS: &[Feature] = &[Skips, OwnSkips, BlankTokens];
const BESIDE_GAPS: &[Feature] =
    &[Ranks, First, EmptyAlternatives, Twins, GapConditions, Lookaheads];

/// Operators whose readings `first` must choose among, on any machine.
const OPERATORS: &[Feature] = &[Levels, OptionalTails, First];
/// These leave few machines to compare.
const RESTRICTIVE: &[Feature] =
    &[Weights, Guards, Cycles, GapConditions, Lookaheads, Indentation, EachLongest, EveryLength];

const LINES: &[Feature] = &[Indentation, Brackets, BlankTokens];

/// Most grammars have a theme, which brings together features that are known to meet badly.
pub fn draw(rng: &mut Rng) -> Features {
    let (always, may_have): (&[Feature], fn(&Feature) -> bool) = match rng.u8(..16) {
        0 => (&[], |it| PLAIN.contains(it)),
        1 => (GAPS, |it| BESIDE_GAPS.contains(it)),
        2 | 3 => (GAPS, |it| !RESTRICTIVE.contains(it)),
        4 => (GAPS, |_| true),
        5..=7 => (OPERATORS, |it| !RESTRICTIVE.contains(it)),
        8 => (LINES, |_| true),
        9 => (&[Weights, Levels], |_| true),
        _ => (&[], |_| true),
    };
    let drawn = FEATURES.iter().filter(|&&(_, percent)| rng.u8(..100) < percent).map(|it| it.0);
    drawn.filter(may_have).chain(always.iter().copied()).collect()
}
