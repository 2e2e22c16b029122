//! The modes of the lexer: for each set of skips, the patterns that a guess has to watch.

use marpa_runtime::__private::SkipSetId;

use super::keywords::Keywords;
use crate::lower::bnf::Bnf;
use crate::util::{BitSet, Id, IdVec};

/// For each set of skips: those skips, and the terminals that may follow them. A word brings its
/// keywords along and a keyword its words, since each decides where the other matches.
pub fn patterns_of_modes(
    bnf: &Bnf,
    keywords: &Keywords<'_>,
    pattern_count: usize,
) -> IdVec<SkipSetId, BitSet> {
    let keywords_of = keywords.by_word(pattern_count);
    let mode = |(id, skips): (SkipSetId, &Vec<_>)| {
        let terminals = bnf.terminals.iter().filter(|(_, it)| it.gap.skips == id);
        let skips = skips.iter().map(|&skip| bnf.token_count() + Id::index(skip));
        let own = BitSet::of(pattern_count, terminals.map(|(it, _)| it.index()).chain(skips));
        let mut patterns = own.clone();
        for (&word, keywords) in &keywords_of {
            if own.contains(word) || own.meets(keywords) {
                patterns.insert(word);
                patterns.insert_all(keywords);
            }
        }
        patterns
    };
    bnf.gaps.skip_sets.iter().map(mode).collect()
}
