//! Counts too large for brute force, against plain arithmetic modulo a prime.

use fastrand::Rng;
use marpa_runtime::{Count, ErrorKind, Limit, Limits};

use crate::both_paths;

#[marpa_derive::grammar]
mod counted {
    rules! {
        pub dense = dense dense | dense "b" dense | "a" "b" | "a" | "b";
        pub list = item+;
        item = two | three;
        two = "a" | r"[a]";
        three = "b" | r"[b]" | r"b|c";
    }
}

const PRIME: u64 = 1_000_000_007;

fn remainder(count: &Count) -> u64 {
    count.to_string().bytes().fold(0, |rest, digit| (rest * 10 + u64::from(digit - b'0')) % PRIME)
}

/// One letter in `rarity` is a `b`.
fn random_text(rarity: u64, length: usize) -> String {
    let mut random = Rng::with_seed(rarity);
    (0..length).map(|_| if random.u64(..rarity) == 0 { 'b' } else { 'a' }).collect()
}

fn dense_count(text: &[u8]) -> u64 {
    let mut counts = vec![vec![0; text.len() + 1]; text.len() + 1];
    for start in (0..text.len()).rev() {
        for end in start + 1..=text.len() {
            let mut count = u64::from(end == start + 1 || &text[start..end] == b"ab");
            for split in start + 1..end {
                let after_b = if text[split] == b'b' { counts[split + 1][end] } else { 0 };
                count = (count + counts[start][split] * (counts[split][end] + after_b)) % PRIME;
            }
            counts[start][end] = count;
        }
    }
    counts[0][text.len()]
}

#[test]
fn a_dense_forest() {
    for rarity in [1, 2, 5, 30] {
        let text = random_text(rarity, 70);
        for parser in both_paths!(counted::DenseParser) {
            let count = parser.forest(&text).unwrap().count();
            assert_eq!(remainder(&count), dense_count(text.as_bytes()), "{text}");
        }
    }
}

#[test]
fn a_long_list_of_ambiguous_items() {
    let text = random_text(2, 4000);
    let expected = text.bytes().fold(1, |count, item| count * u64::from(item - b'a' + 2) % PRIME);
    for parser in both_paths!(counted::ListParser) {
        assert_eq!(remainder(&parser.forest(&text).unwrap().try_count().unwrap()), expected);
    }
}

#[test]
fn try_count_keeps_to_the_limits_of_the_parse() {
    let text = random_text(2, 20_000);
    let parser = counted::ListParser::new().with_limits(Limits::new().work(700_000));
    let error = parser.forest(&text).unwrap().try_count().unwrap_err();
    assert_eq!((error.kind(), error.span()), (&ErrorKind::Limit(Limit::Work), (0..20_000).into()));
}

#[test]
fn a_sum_that_recurs_costs_no_more_each_time() {
    let items: u64 = 80_000;
    // The count of n items has n / 64 digits, and eight digits are a step.
    let limits = Limits::new().work(items * items / 2 / 64 / 8 + 40 * items);
    let text = "a".repeat(items as usize);
    let count = counted::ListParser::new().with_limits(limits).forest(&text).unwrap().try_count();
    assert_eq!(remainder(&count.unwrap()), (0..items).fold(1, |count, _| count * 2 % PRIME));
}
