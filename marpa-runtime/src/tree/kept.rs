//! Finding the rules that `parts` is asked for by their names.

use alloc::borrow::ToOwned;
use alloc::vec::Vec;

use crate::error::UnknownRule;
use crate::tables::{NamedRule, Tables, loose_hash, loose_name};
use crate::util::BitSet;

/// Only this many bytes of a name are compared, since that costs the product of two lengths.
const LONGEST_NAME: usize = 100;

/// The numbers of the written rules that have these names.
pub(crate) fn kept_rules(tables: &Tables<'_>, names: &[&str]) -> Result<BitSet, UnknownRule> {
    let mut kept = BitSet::new(tables.named_rules.iter().len());
    for &name in names {
        let hash = loose_hash(name);
        let mut rows = with_hash(tables, hash);
        match (rows.next(), rows.next()) {
            (Some(only), None) if !only.is_missing && tables.text(only.name) == name => {
                kept.insert(only.written);
            }
            _ => keep_best(tables, name, with_hash(tables, hash), &mut kept)?,
        }
    }
    Ok(kept)
}

/// Adds those of `rows` that `name` means. The top file comes first, and then the exact spelling.
#[inline(never)]
fn keep_best(
    tables: &Tables<'_>,
    name: &str,
    rows: impl Iterator<Item = NamedRule> + Clone,
    kept: &mut BitSet,
) -> Result<(), UnknownRule> {
    let rows = rows.filter(|row| {
        let own = tables.text(row.name);
        !row.is_missing && (own == name || row.is_abnf && loose_name(own).eq(loose_name(name)))
    });
    let rank = |row: &NamedRule| (row.is_borrowed, tables.text(row.name) != name);
    let best = rows.clone().map(|row| rank(&row)).min().ok_or_else(|| unknown(tables, name))?;
    for row in rows.filter(|row| rank(row) == best) {
        kept.insert(row.written);
    }
    Ok(())
}

#[inline]
fn with_hash(tables: &Tables<'_>, hash: u32) -> impl Iterator<Item = NamedRule> + Clone {
    let (rows, count) = (tables.named_rules, tables.named_rules.len());
    let first = rows.partition_point(|row| row.hash < hash);
    (first..count).map(move |index| rows.get(index)).take_while(move |row| row.hash == hash)
}

#[cold]
fn unknown(tables: &Tables<'_>, name: &str) -> UnknownRule {
    let known =
        tables.named_rules.iter().filter(|row| !row.is_missing).map(|row| tables.text(row.name));
    let nearest = known.min_by_key(|&known| (slips(name, known), known)).unwrap_or_default();
    UnknownRule { name: name.to_owned(), nearest: nearest.to_owned() }
}

/// How many bytes must be added, dropped, changed or swapped to make one name of the other.
fn slips(from: &str, to: &str) -> usize {
    let [from, to] = [from, to].map(|it| loose_name(it).take(LONGEST_NAME).collect::<Vec<_>>());
    let (mut older, mut above) = (Vec::<usize>::new(), (0..=to.len()).collect::<Vec<_>>());
    for (i, &byte) in from.iter().enumerate() {
        let mut row = alloc::vec![i + 1];
        for (j, &other) in to.iter().enumerate() {
            let mut least =
                (above[j] + usize::from(byte != other)).min(row[j].min(above[j + 1]) + 1);
            if i > 0 && j > 0 && (from[i - 1], byte) == (other, to[j - 1]) {
                least = least.min(older[j - 1] + 1);
            }
            row.push(least);
        }
        (older, above) = (above, row);
    }
    above[to.len()]
}
