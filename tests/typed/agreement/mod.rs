//! On random inputs, the values, spans and order of actions agree with the tree, and the stack
//! agrees with the chart alone, for the built-in lexer and for an outside one.

mod grammars;
mod inputs;
mod trace;

use marpa_runtime::{Error, ErrorKind, Tree};

use self::trace::{Trace, Value};

/// All that one parser made of one input.
struct Outcome<'i> {
    verdict: Result<(), Error>,
    tree: Result<Tree<'i>, Error>,
    value: Result<Value, Error>,
    trace: Trace,
}

/// How many inputs ended in each way, so that a test cannot pass on errors alone.
#[derive(Debug, Default)]
struct Tally {
    parsed: usize,
    rejected: usize,
    ambiguous: usize,
}

impl Tally {
    fn compare(&mut self, text: &str, [stack, chart]: [Outcome<'_>; 2]) {
        assert_eq!(stack.verdict, chart.verdict, "{text:?}");
        assert_eq!(stack.value, chart.value, "{text:?}");
        for outcome in [&stack, &chart] {
            let tree = outcome.tree.as_ref().map(|tree| trace::value_of(tree.root()));
            assert_eq!(tree.map_err(Error::clone), outcome.value, "{text:?}");
            if let Ok(tree) = &outcome.tree {
                outcome.trace.assert_follows(tree, text);
            }
        }
        match &stack.value {
            Ok(_) => {
                assert_eq!(stack.trace, chart.trace, "{text:?}");
                assert_eq!(stack.verdict, Ok(()), "{text:?}");
                self.parsed += 1;
            }
            Err(error) if matches!(error.kind(), ErrorKind::Ambiguity(_)) => {
                assert_eq!(stack.verdict, Ok(()), "{text:?}");
                self.ambiguous += 1;
            }
            Err(error) => {
                assert_eq!(stack.verdict.as_ref(), Err(error), "{text:?}");
                self.rejected += 1;
            }
        }
    }

    fn assert_varied(&self, is_ambiguous: bool) {
        assert!(self.parsed >= 100 && self.rejected >= 20, "{self:?}");
        assert_eq!(self.ambiguous > 0, is_ambiguous, "{self:?}");
    }
}

/// Compiles the rules once for each lexer, and tests both. Each token must match its own name in
/// lower case. Each alternative has an action that takes `@span` first and then all its children.
macro_rules! agreement {
    (
        $name:ident, ambiguous: $is_ambiguous:literal,
        tokens { $($token:ident = $pattern:tt),* }
        rules { $($rules:tt)* }
        types { $($type:ident),* }
        actions { $($rule:ident: $action:ident($($child:ident: $child_type:ty),*);)* }
    ) => {
        mod $name {
            use marpa_runtime::Span;

            use crate::agreement::inputs::{Sentence, Tok, sentences};
            use crate::agreement::trace::{Trace, Value};
            use crate::agreement::{Outcome, Tally, agreement};

            #[marpa_derive::grammar]
            mod built_in {
                rules! { skip " "; $(token $token = $pattern;)* $($rules)* }
            }

            #[marpa_derive::grammar]
            mod outside {
                use super::Tok;
                rules! {
                    #![lexer(extern(Tok<'i>))]
                    $(token $token = Tok($pattern, <&'i str>);)*
                    $($rules)*
                }
            }

            agreement!(@impl built_in { $($type),* } $($rule $action($($child: $child_type),*))*);
            agreement!(@impl outside { $($type),* } $($rule $action($($child: $child_type),*))*);

            fn inputs() -> Vec<Sentence> {
                let tokens = [$((stringify!($token), $pattern)),*];
                sentences(built_in::StartParser::new().recognizer(), &tokens)
            }

            #[test]
            fn with_the_built_in_lexer() {
                let mut tally = Tally::default();
                for Sentence { text, .. } in &inputs() {
                    tally.compare(text, crate::both_paths!(built_in::StartParser).map(|parser| {
                        let mut trace = Trace::default();
                        let value = parser.parse(text, &mut trace);
                        Outcome { verdict: parser.check(text), tree: parser.tree(text), value, trace }
                    }));
                }
                tally.assert_varied($is_ambiguous);
            }

            #[test]
            fn with_an_outside_lexer() {
                let mut tally = Tally::default();
                for input in &inputs() {
                    let outcomes = crate::both_paths!(outside::StartParser).map(|parser| {
                        let mut trace = Trace::default();
                        let value = parser.parse(input.tokens(), &mut trace);
                        let tree = parser.tree(input.tokens()).map(|it| it.with_text(&input.text));
                        Outcome { verdict: parser.check(input.tokens()), tree, value, trace }
                    });
                    tally.compare(&input.text, outcomes);
                }
                tally.assert_varied($is_ambiguous);
            }
        }
    };
    (
        @impl $module:ident { $($type:ident),* }
        $($rule:ident $action:ident($($child:ident: $child_type:ty),*))*
    ) => {
        impl<'i> $module::Actions<'i> for Trace {
            $(type $type = Value;)*
            $(fn $action(&mut self, span: Span, $($child: $child_type),*) -> Value {
                self.record(stringify!($rule), span, &[$(&$child),*])
            })*
        }
    };
}
use agreement;
