//! Counting, listing, choosing, folding and weighing the parses of a forest.

use std::collections::BTreeSet;

use marpa_runtime::{Alternative, Span};

use crate::both_paths;

#[marpa_derive::grammar]
mod plain {
    rules! {
        pub pairs = l:pairs r:pairs => pair | "a" => leaf;
        pub cycle = again | "a" => leaf;
        again = cycle | "a" => leaf;
    }
}

/// Brackets its input, and counts its own calls.
struct Brackets(usize);

impl plain::Actions<'_> for Brackets {
    type Pairs = String;

    fn pair(&mut self, l: String, r: String) -> String {
        self.0 += 1;
        format!("({l}{r})")
    }

    fn leaf(&mut self) -> String {
        self.0 += 1;
        "a".to_owned()
    }
}

const PAIRS: plain::PairsParser = plain::PairsParser::new();

#[test]
fn every_parse_comes_once() {
    for parser in both_paths!(plain::PairsParser) {
        for (index, catalan) in [1, 1, 2, 5, 14, 42, 132].into_iter().enumerate() {
            let text = "a".repeat(index + 1);
            let forest = parser.forest(&text).unwrap();
            assert_eq!(forest.count().to_u128(), Some(catalan as u128));
            let values: Vec<_> = forest.values(&mut Brackets(0)).map(Result::unwrap).collect();
            assert_eq!((values.len(), BTreeSet::from_iter(values).len()), (catalan, catalan));
            assert_eq!(BTreeSet::from_iter(forest.trees().map(|it| it.to_string())).len(), catalan);
        }
    }
}

#[test]
fn a_huge_forest_is_counted_exactly_and_listed_lazily() {
    let text = "a".repeat(100);
    let forest = PAIRS.forest(&text).unwrap();
    let count = forest.count();
    assert_eq!(count.to_string(), "227508830794229349661819540395688853956041682601541047340");
    assert_eq!((count.to_u128(), count.is_infinite()), (None, false));
    assert_eq!(BTreeSet::from_iter(forest.trees().take(3).map(|it| it.to_string())).len(), 3);

    let mut actions = Brackets(0);
    assert_eq!(forest.values(&mut actions).take(3).count(), 3);
    assert_eq!(actions.0, 3 * 199);
}

#[test]
fn a_reading_gives_a_tree_and_the_value_of_that_tree() {
    let forest = PAIRS.forest("aaaaa").unwrap();
    assert_eq!(forest.readings().count(), 14);
    for (reading, tree) in forest.readings().zip(forest.trees()) {
        assert_eq!(reading.tree().to_string(), tree.to_string());
        let brackets = tree.to_string().replace(r#"(pairs "a")"#, "a").replace("pairs", "");
        assert_eq!(reading.value(&mut Brackets(0)).unwrap(), brackets.replace(' ', ""));
    }
}

#[test]
fn the_caller_chooses_a_tree() {
    let forest = PAIRS.forest("aaaaaaaa").unwrap();
    let balanced = forest.choose(|node| {
        let Span { start, end } = node.span();
        let halves = |it: Alternative<'_, '_>| {
            it.children().next().unwrap().span().end == start.midpoint(end)
        };
        node.alternatives().position(halves).unwrap()
    });
    assert_eq!(balanced.value(&mut Brackets(0)).unwrap(), "(((aa)(aa))((aa)(aa)))");
    let last = forest.choose(|_| usize::MAX).value(&mut Brackets(0));
    assert_eq!(last.unwrap(), "(a(a(a(a(a(a(aa)))))))");
}

#[test]
fn nodes_can_be_walked_and_folded() {
    let forest = PAIRS.forest("aaaaaa").unwrap();
    let root = forest.root();
    assert_eq!((root.name(), root.text(), root.alternatives().len()), (Some("pairs"), "aaaaaa", 5));
    let count = forest.fold(|node, counts| match node.is_token() {
        true => 1,
        false => {
            let ways =
                |it: Alternative<'_, '_>| it.children().map(|it| counts[it]).product::<u64>();
            node.alternatives().map(ways).sum::<u64>()
        }
    });
    assert_eq!(count, 42);
}

#[test]
fn a_cycle_counts_as_infinite_and_its_trees_end() {
    for parser in both_paths!(plain::CycleParser) {
        let forest = parser.forest("a").unwrap();
        assert!(forest.count().is_infinite());
        assert_eq!(forest.count().to_string(), "infinite");
        let trees: Vec<_> = forest.trees().map(|tree| tree.to_string()).collect();
        assert_eq!(trees, [r#"(cycle (again "a"))"#, r#"(cycle "a")"#]);
        assert_eq!(forest.values(&mut Brackets(0)).count(), 2);
        assert!(parser.parse("a", &mut Brackets(0)).is_err());
    }
}

#[marpa_derive::grammar]
mod weighted {
    rules! {
        pub tosses = toss*;
        toss = #[weight(0.001)] "a" => rare | #[weight(0.004)] "a" => common
             | #[weight(0.3)] "b" => rare | #[weight(0.5)] "b" => common;
        pub spin = #[weight(0.5)] spin | #[weight(0.25)] "a";
    }
}

struct Letters;

impl weighted::Actions<'_> for Letters {
    type Toss = char;

    fn rare(&mut self) -> char {
        'r'
    }

    fn common(&mut self) -> char {
        'c'
    }
}

fn assert_close(found: f64, wanted: f64) {
    assert!((found - wanted).abs() <= 1e-6 * wanted.abs(), "{found} is not {wanted}");
}

#[test]
fn trees_run_from_heaviest_to_lightest() {
    for parser in both_paths!(weighted::TossesParser) {
        let forest = parser.forest("ab").unwrap();
        let spelled = |value: Result<Vec<char>, _>| String::from_iter(value.unwrap());
        let values: Vec<_> = forest.values(&mut Letters).map(spelled).collect();
        assert_eq!(values, ["cc", "cr", "rc", "rr"]);
        for (tree, weight) in forest.trees().zip([0.002, 0.0012, 0.0005, 0.0003]) {
            assert_close(tree.log_weight().exp(), weight);
        }
        assert_close(forest.log_total_weight().exp(), 0.004);
        assert_eq!(parser.parse("ab", &mut Letters), Ok(vec!['c', 'c']));
    }
}

#[test]
fn weights_do_not_underflow_on_long_input() {
    let text = "a".repeat(2000) + "b";
    let parser = weighted::TossesParser::new();
    assert_eq!(parser.parse(&text, &mut Letters), Ok(vec!['c'; 2001]));
    let forest = parser.forest(&text).unwrap();
    assert_close(forest.log_total_weight(), 2000.0 * 0.005_f64.ln() + 0.8_f64.ln());
    let best: Vec<f64> = forest.trees().take(3).map(|tree| tree.log_weight()).collect();
    assert_close(best[0], 2000.0 * 0.004_f64.ln() + 0.5_f64.ln());
    assert_close((best[1] - best[0]).exp(), 0.6);
    assert_close((best[2] - best[0]).exp(), 0.25);
}

#[test]
fn the_weight_of_a_cycle_is_that_of_its_listed_trees() {
    let forest = weighted::SpinParser::new().forest("a").unwrap();
    assert_eq!(forest.trees().count(), 1);
    assert_close(forest.log_total_weight().exp(), 0.25);
}
