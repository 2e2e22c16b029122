//! The sets of characters that are ABNF's tokens, and the names that syntax errors give them.

use marpa_runtime::__private::BYTE_ORDER_MARK;

use super::parser::sequence;
use crate::syntax::tree::{Characters, Rule, TermKind};

const SURROGATES: std::ops::RangeInclusive<u32> = 0xD800..=0xDFFF;

/// The set that holds only `character`.
pub fn exact(character: char) -> Characters {
    let name = format!("{:?}", character.to_string());
    Characters {
        ranges: vec![(character, character)],
        name,
        is_named_by_rule: false,
        is_quoted: false,
    }
}

/// The set of `character` in both cases. ABNF ignores the case of ASCII letters only.
pub fn any_case(character: char) -> Characters {
    let cases = [character.to_ascii_uppercase(), character.to_ascii_lowercase()];
    let mut ranges = cases.map(|case| (case, case)).to_vec();
    ranges.dedup();
    Characters { ranges, ..exact(character) }
}

/// The characters with codes from `low` to `high`, if there are any.
pub fn range(low: u32, high: u32) -> Option<Characters> {
    let first = if SURROGATES.contains(&low) { SURROGATES.end() + 1 } else { low };
    let last = if SURROGATES.contains(&high) { SURROGATES.start() - 1 } else { high };
    let (first, last) = (char::from_u32(first)?, char::from_u32(last).unwrap_or(char::MAX));
    if first >= last {
        return (first == last).then(|| exact(first));
    }
    let name = match first.is_ascii_alphanumeric() && last.is_ascii_alphanumeric() {
        true => format!("\"{first}\"-\"{last}\""),
        false => format!("%x{low:02X}-{high:02X}"),
    };
    Some(Characters {
        ranges: vec![(first, last)],
        name,
        is_named_by_rule: false,
        is_quoted: false,
    })
}

/// Turns a rule such as `ALPHA = %x41-5A / %x61-7A` into one token that is named after the rule.
///
/// A rule with no range in it is left alone, because an error that expects `"+"` or `"-"` says more
/// than one that expects `sign`. So is a rule whose alternatives overlap, because merging them
/// would hide an ambiguity.
pub fn merge_class(rule: &mut Rule) {
    let mut ranges: Vec<(char, char)> = Vec::new();
    for alternative in &rule.alternatives {
        let [item] = &alternative.items[..] else { return };
        let TermKind::Characters(characters) = &item.term.kind else { return };
        ranges.extend(&characters.ranges);
    }
    ranges.sort_unstable();
    let overlaps = ranges.windows(2).any(|pair| pair[0].1 >= pair[1].0);
    // The byte-order mark counts at the start of a text only as a literal.
    let has_mark = ranges.contains(&(BYTE_ORDER_MARK, BYTE_ORDER_MARK));
    if overlaps || has_mark || ranges.iter().all(|(first, last)| first == last) {
        return;
    }
    let mut term = rule.alternatives.swap_remove(0).items.swap_remove(0).term;
    let name = rule.name.text.clone();
    term.kind =
        TermKind::Characters(Characters { ranges, name, is_named_by_rule: true, is_quoted: false });
    rule.alternatives = vec![sequence(vec![term], rule.name.place)];
}
