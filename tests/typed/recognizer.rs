//! The recognizer, fed one earleme at a time.

use marpa_runtime::{Limit, Limits, Recognizer, RecognizerError, Span};

#[marpa_derive::grammar]
mod sums {
    rules! {
        skip " ";
        token NUMBER = r"[0-9]+";
        pub sums = sum+ % ";";
        pub sum = number || l:sum "*" r:sum => multiply || l:sum "+" r:sum => add;
        number = digits:NUMBER => number;
        pub numbers = number*;
    }
}

#[marpa_derive::grammar]
mod foreign {
    rules! { pub sum = "x"; }
}

struct Eval;

impl<'i> sums::Actions<'i> for Eval {
    type Sum = u32;

    fn multiply(&mut self, l: u32, r: u32) -> u32 {
        l * r
    }

    fn add(&mut self, l: u32, r: u32) -> u32 {
        l + r
    }

    /// An invented number has no digits.
    fn number(&mut self, digits: &'i str) -> u32 {
        digits.parse().unwrap_or(0)
    }
}

type Sums = Recognizer<'static, sums::SumsParser>;

/// Reads `text` from the byte `at` on, one token to an earleme.
fn feed(recognizer: &mut Sums, text: &str, mut at: usize) {
    while let [(token, span)] = recognizer.lex(text, at)[..] {
        recognizer.offer(token, 1, span).unwrap();
        recognizer.advance().unwrap();
        at = span.end;
    }
    assert_eq!(at, text.len());
}

fn after(text: &str) -> Sums {
    let mut recognizer = sums::SumsParser::new().recognizer();
    feed(&mut recognizer, text, 0);
    recognizer
}

fn value(recognizer: &Sums, text: &str) -> Vec<u32> {
    recognizer.forest(text).unwrap().values(&mut Eval).next().unwrap().unwrap()
}

fn expected(recognizer: &Sums) -> Vec<&str> {
    let mut names: Vec<_> = recognizer.expected().iter().map(|token| token.name()).collect();
    names.sort();
    names
}

#[test]
fn says_what_is_expected_and_whether_the_input_is_whole() {
    assert_eq!((expected(&after("")), after("").is_complete()), (vec!["NUMBER"], false));
    let recognizer = after("1 + 2");
    assert_eq!(expected(&recognizer), [r#""*""#, r#""+""#, r#"";""#]);
    assert_eq!((recognizer.earleme(), recognizer.is_complete()), (3, true));
    assert_eq!(recognizer.token("-"), None);
}

#[test]
fn tokens_overlap() {
    let mut recognizer = sums::NumbersParser::new().recognizer();
    let number = recognizer.token("NUMBER").unwrap();
    for start in 0..3 {
        for end in start + 1..=3 {
            recognizer.offer(number, end - start, Span { start, end }).unwrap();
        }
        recognizer.advance().unwrap();
    }
    let forest = recognizer.forest("123").unwrap();
    let mut values: Vec<_> = forest.values(&mut Eval).map(Result::unwrap).collect();
    values.sort();
    assert_eq!(values, [vec![1, 2, 3], vec![1, 23], vec![12, 3], vec![123]]);
}

#[test]
fn nothing_is_expected_inside_a_long_token() {
    let mut recognizer = after("");
    let number = recognizer.token("NUMBER").unwrap();
    recognizer.offer(number, 2, Span::from(0..2)).unwrap();
    recognizer.advance().unwrap();
    assert!(recognizer.expected().is_empty() && !recognizer.is_complete());
    assert_eq!(recognizer.offer(number, 1, Span::from(1..2)), Err(RecognizerError::Unexpected));
    recognizer.advance().unwrap();
    assert_eq!(value(&recognizer, "42"), [42]);
}

#[test]
fn a_refused_token_changes_nothing_so_one_can_be_invented() {
    let mut recognizer = after("7+");
    let before = recognizer.checkpoint();
    let [semicolon, number] = [";", "NUMBER"].map(|name| recognizer.token(name).unwrap());
    assert_eq!(recognizer.offer(semicolon, 1, Span::from(2..3)), Err(RecognizerError::Unexpected));
    assert_eq!(recognizer.checkpoint(), before);
    recognizer.offer(number, 1, Span::from(2..2)).unwrap();
    recognizer.advance().unwrap();
    feed(&mut recognizer, "7+;5", 2);
    assert_eq!(value(&recognizer, "7+;5"), [7, 5]);
}

#[test]
fn lists_the_rules_just_completed() {
    let completed = after("1;2+3").completed();
    let completed: Vec<_> = completed.iter().map(|it| (it.start, it.rule)).collect();
    assert_eq!(completed, [(0, "sums"), (2, "sum"), (4, "number"), (4, "sum")]);
    assert!(after("1+").completed().is_empty());
}

#[test]
fn goes_back_to_a_checkpoint_again_and_again() {
    let mut recognizer = after("2");
    let checkpoint = recognizer.checkpoint();
    for (text, wanted) in [("2+3", vec![5]), ("2*3;4", vec![6, 4]), ("2", vec![2])] {
        feed(&mut recognizer, text, 1);
        assert_eq!(value(&recognizer, text), wanted);
        recognizer.rewind(checkpoint).unwrap();
        assert_eq!(recognizer.earleme(), 1);
    }
}

#[test]
fn gives_the_forest_of_another_rule_or_span() {
    let text = "1; 2+3*4; 5+";
    let recognizer = after(text);
    for (earlemes, wanted) in [(2..7, 14), (2..5, 5), (4..7, 12)] {
        let forest = recognizer.forest_of::<sums::SumParser>(earlemes, text).unwrap();
        assert_eq!(forest.values(&mut Eval).collect::<Vec<_>>(), [Ok(wanted)]);
    }
    let tree = recognizer.forest_of_rule("number", 4..5, text).unwrap().trees().next().unwrap();
    assert_eq!((tree.to_string(), tree.root().span()), (r#"(number "3")"#.into(), (5..6).into()));
}

#[test]
fn a_bad_offer_or_advance_is_an_error_value() {
    let mut recognizer = after("1+");
    let (number, span) = (recognizer.token("NUMBER").unwrap(), Span::from(2..3));
    let stranger = foreign::SumParser::new().recognizer().token("x").unwrap();
    assert_eq!(recognizer.offer(number, 0, span), Err(RecognizerError::BadLength));
    assert_eq!(recognizer.offer(number, usize::MAX, span), Err(RecognizerError::BadLength));
    assert_eq!(
        recognizer.offer(number, 1, Span { start: 3, end: 2 }),
        Err(RecognizerError::BadSpan)
    );
    assert_eq!(recognizer.offer(stranger, 1, span), Err(RecognizerError::Unexpected));
    assert_eq!(recognizer.advance(), Err(RecognizerError::Exhausted));
    assert_eq!(recognizer.offer(number, 1, span), Ok(()));
    assert_eq!(recognizer.offer(number, 1, span), Err(RecognizerError::Duplicate));
    assert_eq!(recognizer.advance(), Ok(()));
    assert_eq!(value(&recognizer, "1+2"), [3]);
    assert!(recognizer.lex("é", 1).is_empty() && recognizer.lex("", 9).is_empty());
}

#[test]
fn a_stale_checkpoint_is_an_error_value() {
    let mut recognizer = after("1");
    let early = recognizer.checkpoint();
    feed(&mut recognizer, "1+2", 1);
    let late = recognizer.checkpoint();
    recognizer.rewind(early).unwrap();
    assert_eq!(recognizer.rewind(late), Err(RecognizerError::StaleCheckpoint));
    feed(&mut recognizer, "1+2;3", 1);
    assert_eq!(recognizer.rewind(late), Err(RecognizerError::StaleCheckpoint));
    assert_eq!(value(&recognizer, "1+2;3"), [3, 3]);
}

#[test]
fn a_forest_that_the_chart_lacks_is_an_error_value() {
    let (recognizer, no_parse) = (after("1+2"), Some(RecognizerError::NoParse));
    assert_eq!(after("1+").forest("1+").err(), no_parse);
    assert_eq!(recognizer.forest("1").err(), Some(RecognizerError::BadSpan));
    assert_eq!(recognizer.forest_of::<foreign::SumParser>(0..3, "1+2").err(), no_parse);
    for (rule, start, end) in [("sum", 0, 2), ("sum", 0, 9), ("sum", 3, 0), ("nothing", 0, 3)] {
        assert_eq!(recognizer.forest_of_rule(rule, start..end, "1+2").err(), no_parse);
    }
}

#[test]
fn a_passed_limit_is_an_error_value() {
    let mut recognizer =
        sums::NumbersParser::new().with_limits(Limits::new().work(50)).recognizer();
    let number = recognizer.token("NUMBER").unwrap();
    let outcome = (0..100).try_for_each(|_| {
        recognizer.offer(number, 1, Span::default())?;
        recognizer.advance()
    });
    assert_eq!(outcome, Err(RecognizerError::Limit(Limit::Work)));
}
