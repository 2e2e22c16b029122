//! Nothing recurses on the depth of the input. Each test runs on a thread with the default stack.

const DEPTH: usize = 1_000_000;

#[marpa_derive::grammar]
mod brackets {
    rules! {
        pub nest = "[" inner:nest? "]" => nest;
    }
}

struct Depth;

impl brackets::Actions<'_> for Depth {
    type Nest = usize;

    fn nest(&mut self, inner: Option<usize>) -> usize {
        inner.unwrap_or(0) + 1
    }
}

const PARSER: brackets::NestParser = brackets::NestParser::new();

fn nested() -> String {
    "[".repeat(DEPTH) + &"]".repeat(DEPTH)
}

#[test]
fn parses_and_checks() {
    let text = nested();
    assert_eq!(PARSER.parse(&text, &mut Depth), Ok(DEPTH));
    assert_eq!(PARSER.check(&text), Ok(()));
    assert_eq!(PARSER.check(&text[..2 * DEPTH - 1]).unwrap_err().column(), 2 * DEPTH);
}

#[test]
fn parses_on_the_chart_alone() {
    assert_eq!(PARSER.chart_only().parse(&nested(), &mut Depth), Ok(DEPTH));
}

#[test]
fn builds_prints_and_drops_a_tree() {
    let printed = PARSER.tree(&nested()).unwrap().to_string();
    let expected = r#"(nest "[" "#.repeat(DEPTH) + &r#""]") "#.repeat(DEPTH);
    assert!(printed == expected.trim_end());
}

#[test]
fn builds_counts_evaluates_and_drops_a_forest() {
    let text = nested();
    let forest = PARSER.forest(&text).unwrap();
    assert_eq!(forest.count().to_u128(), Some(1));
    assert_eq!(forest.values(&mut Depth).next(), Some(Ok(DEPTH)));
}
