//! What passes the limits on work and memory, and what does not.

use marpa_runtime::{ErrorKind, Limit, Limits};

use crate::both_paths;

#[marpa_derive::grammar]
mod each {
    rules! {
        #![lexer(each)]
        pub letters = ("a" | r"a+b")+;
    }
}

#[marpa_derive::grammar]
mod all {
    rules! {
        #![lexer(all)]
        pub word = r"a+";
    }
}

#[test]
fn reading_text_again_is_work() {
    let text = "a".repeat(3000) + "b";
    for parser in both_paths!(each::LettersParser) {
        let error = parser.with_limits(Limits::new().work(100_000)).check(&text).unwrap_err();
        assert_eq!(error.kind(), &ErrorKind::Limit(Limit::Work));
    }
}

#[test]
fn the_matches_at_one_place_take_memory() {
    let text = "a".repeat(100_000);
    for parser in both_paths!(all::WordParser) {
        let error = parser.with_limits(Limits::new().memory(100_000)).check(&text).unwrap_err();
        assert_eq!((error.kind(), error.span().start), (&ErrorKind::Limit(Limit::Memory), 0));
    }
}

#[marpa_derive::grammar]
mod shapes {
    rules! {
        pub left = left "a" | "a";
        pub right = "a" right | "a";
        // At every token the run may end or go on, so only Leo's memo keeps this linear.
        pub unsettled = right "a" "a";
        pub far = ("a" | r"a+!")+;
    }
}

#[test]
fn recursion_and_tokens_that_may_run_far_take_linear_work() {
    let text = "a".repeat(10_000);
    let limits = Limits::new().work(100 * text.len() as u64);
    macro_rules! assert_linear {
        ($($parser:ident),*) => {$(
            for parser in both_paths!(shapes::$parser) {
                let tree = parser.with_limits(limits).tree(&text);
                assert_eq!(tree.map(|tree| tree.root().text()), Ok(&*text), stringify!($parser));
            }
        )*};
    }
    assert_linear!(LeftParser, RightParser, UnsettledParser, FarParser);
}

#[marpa_derive::grammar]
mod choices {
    rules! {
        pub items = (item ";")* => done;
        item = #[weight(0.5)] r"[a]" | #[weight(0.4)] r"[ab]";
    }
}

struct Length;

impl<'i> choices::Actions<'i> for Length {
    type Items = usize;

    fn done(&mut self, items: Vec<&'i str>) -> usize {
        items.len()
    }
}

#[test]
fn the_memory_of_one_stretch_serves_the_next() {
    let parser = choices::ItemsParser::new().with_limits(Limits::new().memory(50_000));
    assert_eq!(parser.parse(&"a;".repeat(10_000), &mut Length), Ok(10_000));
}
