//! A small alphabet for the characters beyond ASCII.
//!
//! Over UTF-8, a class such as `\w` takes about 300 states, and `\w{1,32}` takes them 32 times. But
//! the patterns of one grammar tell only a few kinds of character apart. So if some pattern would be
//! that large, each kind becomes one *letter*, a byte from 0x80 on, and the DFA reads those:
//!
//! ```text
//! patterns    r"\w{1,32}"   "é"
//! letters     0x80: no word character    0x81: any word character but é    0x82: é
//! ```
//!
//! Only the exact scan looks the letters up, so other grammars keep their DFA over bytes.

use std::collections::{BTreeSet, HashMap};
use std::ops::RangeInclusive;

use regex_syntax::hir::{Class, ClassBytes, ClassBytesRange, Hir, HirKind};

use crate::limits;

const FIRST_LETTER: u8 = 0x80;
const BEYOND_ASCII: char = '\u{80}';

/// The characters from the first to the second, inclusive.
type Range = (char, char);

pub struct Letters {
    /// Each character from which on the letter is another, in order.
    pub runs: Vec<(char, u8)>,
    last: u8,
}

impl Letters {
    /// The letters for `patterns`, unless they need none or there would be too many.
    pub fn new(patterns: &[Hir]) -> Option<Self> {
        patterns.iter().find(|pattern| weight(pattern) > limits::CLASS_RANGES)?;
        let mut sets = BTreeSet::new();
        patterns.iter().for_each(|pattern| collect_sets(pattern, &mut sets));
        let after = |last: char| (last..=char::MAX).nth(1);
        let bounds = sets.iter().flatten().flat_map(|&(first, last)| [Some(first), after(last)]);
        let starts: BTreeSet<_> = bounds.flatten().chain([BEYOND_ASCII]).collect();
        let (mut known, mut runs) = (HashMap::new(), Vec::new());
        for start in starts {
            let kind: Vec<_> = sets.iter().map(|set| contains(set, start)).collect();
            let count = known.len();
            let number = *known.entry(kind).or_insert(count);
            // One byte stays free, so that the DFA has room for one more column.
            let letter = (FIRST_LETTER..u8::MAX - 1).nth(number)?;
            runs.push((start, letter));
        }
        Some(Self { last: runs.iter().map(|run| run.1).max()?, runs })
    }

    pub fn all(&self) -> RangeInclusive<u8> {
        FIRST_LETTER..=self.last
    }

    /// The same pattern over letters.
    pub fn translate(&self, pattern: &Hir) -> Hir {
        let parts = || pattern.kind().subs().iter().map(|part| self.translate(part)).collect();
        match pattern.kind() {
            HirKind::Literal(literal) => {
                let text = String::from_utf8_lossy(&literal.0);
                Hir::literal(text.chars().map(|it| self.letter_of(it)).collect::<Vec<_>>())
            }
            HirKind::Class(Class::Unicode(class)) => {
                let ascii = class.iter().filter(|it| it.start().is_ascii());
                let ascii = ascii
                    .map(|it| ClassBytesRange::new(it.start() as u8, it.end().min('\x7F') as u8));
                let set = sets_of(pattern).concat();
                let others = self.runs.iter().filter(|(start, _)| contains(&set, *start));
                let others = others.map(|&(_, letter)| ClassBytesRange::new(letter, letter));
                Hir::class(Class::Bytes(ClassBytes::new(ascii.chain(others))))
            }
            HirKind::Repetition(repetition) => {
                Hir::repetition(repetition.with(self.translate(&repetition.sub)))
            }
            HirKind::Alternation(_) => Hir::alternation(parts()),
            HirKind::Concat(_) | HirKind::Capture(_) => Hir::concat(parts()),
            _ => pattern.clone(),
        }
    }

    fn letter_of(&self, character: char) -> u8 {
        let later = self.runs.partition_point(|&(start, _)| start <= character);
        later.checked_sub(1).map_or(character as u8, |run| self.runs[run].1)
    }

    /// A character that `letter` stands for.
    pub fn character_of(&self, letter: u8) -> char {
        self.runs.iter().find(|run| run.1 == letter).map_or(letter.into(), |run| run.0)
    }
}

/// The sets of characters beyond ASCII that a literal or a class tells from the rest.
fn sets_of(pattern: &Hir) -> Vec<Vec<Range>> {
    match pattern.kind() {
        HirKind::Literal(literal) => {
            let text = String::from_utf8_lossy(&literal.0);
            text.chars().filter(|it| !it.is_ascii()).map(|it| vec![(it, it)]).collect()
        }
        HirKind::Class(Class::Unicode(class)) => {
            let ranges = class.iter().filter(|it| !it.end().is_ascii());
            vec![ranges.map(|it| (it.start().max(BEYOND_ASCII), it.end())).collect()]
        }
        _ => Vec::new(),
    }
}

fn collect_sets(pattern: &Hir, sets: &mut BTreeSet<Vec<Range>>) {
    sets.extend(sets_of(pattern));
    pattern.kind().subs().iter().for_each(|part| collect_sets(part, sets));
}

fn contains(set: &[Range], character: char) -> bool {
    set.get(set.partition_point(|range| range.1 < character)).is_some_and(|it| it.0 <= character)
}

/// How many ranges beyond ASCII the classes of `pattern` have, with its counts written out.
fn weight(pattern: &Hir) -> usize {
    let parts = pattern.kind().subs().iter().map(weight).fold(0, usize::saturating_add);
    match pattern.kind() {
        HirKind::Class(_) => sets_of(pattern).concat().len(),
        HirKind::Repetition(it) => parts.saturating_mul(it.max.unwrap_or(it.min).max(1) as usize),
        _ => parts,
    }
}
