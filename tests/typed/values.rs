//! The value of each kind of item, and how types flow from rule to rule.

use crate::both_paths;

#[marpa_derive::grammar]
mod items {
    rules! {
        skip " ";
        token WORD = r"[a-z]+";
        token NUMBER = r"[0-9]+";

        pub token_and_pattern = WORD r"[A-Z]";
        pub literals = "(" ("+" | "-" "-") "!"? "?"* WORD ")";
        pub labelled = a:"(" b:("+" | "-" "-") c:"!"? d:"?"* e:"IF"i => labelled;
        pub dropped = _:WORD NUMBER _:number;
        pub no_value = "(" ("+" | "-")* ")";
        pub option = WORD number?;
        pub repetitions = WORD* "/" NUMBER+ "/" WORD{2} "/" NUMBER{1,3} "/" WORD{2,};
        pub separated = number* % WORD "/" WORD+ %% ("," | NUMBER);
        pub groups = (WORD "=" number)* ("<" WORD ">" | WORD "!") (NUMBER (WORD NUMBER)?);
        pub gaps = (WORD?)+ % ",";
        pub optional_list = "[" words? "]";
        pub minimum = "[" words{2,} "]";
        pub shared = left right;
        pub sum = "[" list<number> "]" list<WORD>;

        number = digits:NUMBER => number;
        words = ("<" WORD* ">")?;
        left = "<" word:WORD => measure;
        right = ">" word:WORD => measure | word:NUMBER => measure;
        list<item> = items:item+ % "," => gather;
    }
}

/// Neither `Clone` nor `Copy` nor `Default`.
#[derive(Debug, PartialEq)]
struct Number(u32);

struct Build;

impl<'i> items::Actions<'i> for Build {
    type Labelled = (&'i str, &'i str, Option<&'i str>, Vec<&'i str>, &'i str);
    type Number = Number;
    type Left = usize;
    type ListNumber = u32;
    type ListWord = String;

    fn labelled(
        &mut self,
        a: &'i str,
        b: &'i str,
        c: Option<&'i str>,
        d: Vec<&'i str>,
        e: &'i str,
    ) -> Self::Labelled {
        (a, b, c, d, e)
    }

    fn number(&mut self, digits: &'i str) -> Number {
        Number(digits.parse().unwrap())
    }

    fn measure(&mut self, word: &'i str) -> usize {
        word.len()
    }

    fn gather_number(&mut self, items: Vec<Number>) -> u32 {
        items.iter().map(|it| it.0).sum()
    }

    fn gather_word(&mut self, items: Vec<&'i str>) -> String {
        items.concat()
    }
}

macro_rules! assert_value {
    ($parser:ident, $text:expr, $value:expr) => {
        for parser in both_paths!(items::$parser) {
            assert_eq!(parser.parse($text, &mut Build), Ok($value));
            let values: Vec<_> = parser.forest($text).unwrap().values(&mut Build).collect();
            assert_eq!(values, [Ok($value)]);
        }
    };
}

#[test]
fn tokens_and_patterns_borrow_the_input() {
    let text = String::from("ab C");
    let (word, capital) = items::TokenAndPatternParser::new().parse(&text, &mut Build).unwrap();
    assert!(std::ptr::eq(word, &text[..2]) && std::ptr::eq(capital, &text[3..]));
}

#[test]
fn literals_have_no_value() {
    assert_value!(LiteralsParser, "( - - ! ? ? ab )", "ab");
    assert_value!(LiteralsParser, "(+ab)", "ab");
}

#[test]
fn labelled_literals_give_their_text() {
    assert_value!(LabelledParser, "( - - ! ? ? iF", ("(", "- -", Some("!"), vec!["?", "?"], "iF"));
    assert_value!(LabelledParser, "(+if", ("(", "+", None, vec![], "if"));
}

#[test]
fn an_underscore_drops_a_value() {
    assert_value!(DroppedParser, "a 1 2", "1");
}

#[test]
fn an_alternative_without_values_gives_its_text() {
    assert_value!(NoValueParser, " ( + - ) ", "( + - )");
}

#[test]
fn options_and_repetitions_give_option_and_vec() {
    assert_value!(OptionParser, "a 1", ("a", Some(Number(1))));
    assert_value!(OptionParser, "a", ("a", None));
    assert_value!(
        RepetitionsParser,
        "/ 1 2 / a b / 3 4 5 / c d e",
        (vec![], vec!["1", "2"], vec!["a", "b"], vec!["3", "4", "5"], vec!["c", "d", "e"])
    );
}

#[test]
fn separators_give_nothing() {
    assert_value!(SeparatedParser, "1 x 2 / a 7 b ,", (vec![Number(1), Number(2)], vec!["a", "b"]));
    assert_value!(SeparatedParser, "/ a", (vec![], vec!["a"]));
}

#[test]
fn groups_give_their_value_or_a_tuple() {
    assert_value!(
        GroupsParser,
        "a = 1 b = 2 c ! 3 d 4",
        (vec![("a", Number(1)), ("b", Number(2))], "c", ("3", Some(("d", "4"))))
    );
    assert_value!(GroupsParser, "<c> 3", (vec![], "c", ("3", None)));
}

#[test]
fn empty_turns_are_taken_only_where_they_must_be() {
    assert_value!(GapsParser, "a,,b", vec![Some("a"), None, Some("b")]);
    assert_value!(OptionalListParser, "[]", None);
    assert_value!(OptionalListParser, "[<>]", Some(Some(vec![])));
    assert_value!(MinimumParser, "[]", vec![None, None]);
}

#[test]
fn alternatives_share_an_action() {
    assert_value!(SharedParser, "<ab >cde", (2, 3));
    assert_value!(SharedParser, "<a 1234", (1, 4));
}

#[test]
fn each_use_of_a_rule_with_parameters_has_its_own_type() {
    assert_value!(SumParser, "[1, 2, 3] a, b", (6, "ab".to_owned()));
}

#[marpa_derive::grammar]
mod opaque {
    rules! {
        skip " ";
        pub pair = blob "," mark;
        #[text] blob = "<" run ">" | mark;
        run = run run => join | mark;
        mark = "x" => mark;
    }
}

#[derive(Default)]
struct Calls(usize);

impl opaque::Actions<'_> for Calls {
    type Mark = usize;

    fn mark(&mut self) -> usize {
        self.0 += 1;
        self.0
    }
}

#[test]
fn parse_neither_looks_nor_acts_inside_a_text_rule() {
    for parser in both_paths!(opaque::PairParser) {
        assert_eq!(parser.parse(" < x x x > , x", &mut Calls(0)), Ok(("< x x x >", 1)));
        assert_eq!(parser.parse("x, x", &mut Calls(0)), Ok(("x", 1)));
        assert!(parser.tree("< x x x > , x").is_err());
        let tree = parser.tree("<x>,x").unwrap().to_string();
        assert_eq!(tree, r#"(pair (blob "<" (run (mark "x")) ">") "," (mark "x"))"#);
    }
}

#[test]
fn a_parser_is_const_send_and_sync() {
    const LIMITS: marpa_runtime::Limits = marpa_runtime::Limits::new().work(1000);
    static PARSER: items::OptionParser =
        items::OptionParser::new().with_limits(LIMITS).chart_only();
    fn assert_send_and_sync(_: &(impl Send + Sync)) {}
    assert_send_and_sync(&PARSER);
    assert_send_and_sync(&(PARSER.tree("a"), PARSER.forest("a"), PARSER.recognizer()));
    let threads = ["a 1", "b 2"].map(|text| std::thread::spawn(|| PARSER.parse(text, &mut Build)));
    let values = threads.map(|thread| thread.join().unwrap().unwrap());
    assert_eq!(values, [("a", Some(Number(1))), ("b", Some(Number(2)))]);
}

#[marpa_derive::grammar]
mod hostile {
    rules! { pub text = a:"</svg><script>" b:"\"];" c:"*/ `\u{202e}\\" => join; }
}

#[test]
fn a_literal_stays_text_in_generated_rust() {
    struct Join;
    impl<'i> hostile::Actions<'i> for Join {
        type Text = [&'i str; 3];

        fn join(&mut self, a: &'i str, b: &'i str, c: &'i str) -> [&'i str; 3] {
            [a, b, c]
        }
    }
    let literals = ["</svg><script>", "\"];", "*/ `\u{202e}\\"];
    assert_eq!(hostile::TextParser::new().parse(&literals.concat(), &mut Join), Ok(literals));
}
