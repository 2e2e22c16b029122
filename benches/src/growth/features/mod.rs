//! A case of growth for each feature that real languages need of a grammar.

use std::hint::black_box;

use super::{Case, check_and_tree};

#[marpa_derive::grammar(file = "src/growth/features/holes.marpa")]
mod holes {}

#[marpa_derive::grammar(file = "src/growth/features/disputed_gaps.marpa")]
mod disputed_gaps {}

#[marpa_derive::grammar(file = "src/growth/features/conditions.marpa")]
mod conditions {}

#[marpa_derive::grammar(file = "src/growth/features/levels.marpa")]
mod levels {}

#[marpa_derive::grammar(file = "src/growth/features/outline.marpa")]
mod outline {}

#[marpa_derive::grammar(file = "src/growth/features/guards.marpa")]
mod guards {}

pub fn cases() -> impl Iterator<Item = Case> {
    let pairs = [
        check_and_tree!("Strings with holes", holes::EParser, 5_000, |n| {
            "'a ${ b + 'c ${d}' } e' + ".repeat(n) + "f"
        }),
        check_and_tree!("Nested holes", holes::EParser, 5_000, |n| {
            "' ${ ".repeat(n) + "a" + &" } '".repeat(n)
        }),
        check_and_tree!("Gaps that a token wins", disputed_gaps::WordsParser, 3_000, |n| {
            "w  , ".repeat(n)
        }),
        check_and_tree!("One long disputed gap", disputed_gaps::WordsParser, 10_000, |n| {
            format!("w{},", " ".repeat(n))
        }),
        check_and_tree!("Gaps that a skip wins", disputed_gaps::CallsParser, 2_000, |n| {
            "w w! w w. ".repeat(n)
        }),
        check_and_tree!("Conditions", conditions::StatementsParser, 2_000, |n| {
            "if if x(x) >> x > x\nelse x\n".repeat(n)
        }),
        check_and_tree!("Precedence through rules and levels", levels::EParser, 5_000, |n| {
            "x * x between x / x and x + x and x like x escape x and ".repeat(n) + "x"
        }),
        check_and_tree!("Flat indentation", outline::ItemsParser, 5_000, |n| {
            "x\n  x\n\n  (x\nx)\n    x\n".repeat(n)
        }),
        check_and_tree!("Deep indentation", outline::ItemsParser, 500_000, staircase),
    ];
    pairs.into_iter().flatten().chain([GUARDS, PREFIX, PREFIXES])
}

const GUARDS: Case = Case {
    name: "Guards, parse",
    size: 2_000,
    input: |n| "t * a; a * b; a * b * c; ".repeat(n),
    work: |text, limits| {
        let parser = guards::StatementsParser::new().with_limits(limits);
        parser.parse(text, &mut OneType).expect("a sentence");
    },
};

const PREFIX: Case = Case {
    name: "One long prefix",
    size: 10_000,
    input: |n| "a + ".repeat(n) + "a } and the rest",
    work: |text, limits| {
        black_box(holes::EParser::new().with_limits(limits).prefix(text).expect("a prefix"));
    },
};

/// This turns quadratic if a call reads on past its prefix.
const PREFIXES: Case = Case {
    name: "Many short prefixes",
    size: 2_000,
    input: |n| "a + 'b';".repeat(n),
    work: |mut text, limits| {
        let parser = holes::EParser::new().with_limits(limits);
        while !text.is_empty() {
            text = &text[parser.prefix(text).expect("a prefix").len() + ";".len()..];
        }
    },
};

/// Each line is deeper than the last. The size is in bytes, since those grow as the depth's square.
fn staircase(bytes: usize) -> String {
    (0..(2 * bytes).isqrt()).map(|depth| " ".repeat(depth) + "x\n").collect()
}

struct OneType;

impl<'i> guards::Actions<'i> for OneType {
    type Statements = ();

    fn is_type(&self, name: &'i str) -> bool {
        name == "t"
    }

    fn done(&mut self) {}
}
