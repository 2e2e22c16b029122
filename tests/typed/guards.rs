//! Guards, which let the actions choose between readings.

use marpa_build::Grammar;
use marpa_runtime::ErrorKind;

use crate::both_paths;

#[marpa_derive::grammar]
mod names {
    rules! {
        skip " ";
        token NAME = r"[a-z]";
        // Both readings of an item start with the earlier items, whose actions must run first.
        pub items = | items declaration ";" => declared | items product ";" => multiplied
                  | items "!" NAME ";" => defined | items ! ";" => skipped;
        declaration = (#[when(is_type)] NAME) "*" NAME | #[when(is_type)] NAME NAME;
        product = NAME "*" NAME;

        pub ranked = #[when(is_type)] NAME => low | #[rank(1)] NAME => high;
        pub tied = #[when(is_type)] NAME => low | #[when(is_also_type)] NAME => high;
    }
}

#[derive(Default)]
struct Types(String);

impl<'i> names::Actions<'i> for Types {
    type Ranked = &'static str;

    fn declared(&mut self, _: &'i str, _: (&'i str, &'i str)) -> &'i str {
        self.0 += "D";
        ""
    }

    fn multiplied(&mut self, _: &'i str, _: (&'i str, &'i str)) -> &'i str {
        self.0 += "P";
        ""
    }

    fn defined(&mut self, _: &'i str, name: &'i str) -> &'i str {
        self.0 += name;
        ""
    }

    fn skipped(&mut self, _: &'i str, _: &'i str) -> &'i str {
        ""
    }

    fn low(&mut self, _: &'i str) -> &'static str {
        "low"
    }

    fn high(&mut self, _: &'i str) -> &'static str {
        "high"
    }

    fn is_type(&self, text: &'i str) -> bool {
        self.0.contains(text)
    }

    fn is_also_type(&self, text: &'i str) -> bool {
        text == "u"
    }
}

#[test]
fn a_guard_sees_every_action_before_it() {
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..200 {
        let (mut text, mut expected) = (String::new(), String::new());
        for _ in 0..rng.usize(..12) {
            let name = rng.char('a'..='d');
            let (item, event) = match rng.u8(..5) {
                0 => (format!("!{name};"), name),
                // A guard that says no does not reject the only reading.
                1 => (format!("{name} x;"), 'D'),
                _ => (format!("{name}*x;"), if expected.contains(name) { 'D' } else { 'P' }),
            };
            text += &item;
            expected.push(event);
        }
        for parser in both_paths!(names::ItemsParser) {
            let mut types = Types::default();
            parser.parse(&text, &mut types).unwrap();
            assert_eq!(types.0, expected, "{text}");
        }
    }
}

#[test]
fn guards_come_before_ranks() {
    let parse = |text| names::RankedParser::new().parse(text, &mut Types("t".into())).unwrap();
    assert_eq!([parse("t"), parse("x")], ["low", "high"]);
}

#[test]
fn what_guards_leave_open_is_ambiguous() {
    let parse = |text| names::TiedParser::new().parse(text, &mut Types("tu".into()));
    assert_eq!(parse("t"), Ok("low"));
    for text in ["u", "x"] {
        assert!(matches!(parse(text).unwrap_err().kind(), ErrorKind::Ambiguity(_)));
    }
}

#[test]
fn recovery_obeys_guards_and_the_forest_does_not() {
    let (parser, mut types) = (names::ItemsParser::new(), Types::default());
    assert_eq!(parser.parse_recovering("?; a*b; !a; a*b;", &mut types).unwrap().errors.len(), 1);
    assert_eq!(types.0, "PaD");
    assert_eq!(parser.forest("a*b;").unwrap().count(), 2);
}

#[test]
fn the_check_reports_only_what_no_guard_settles() -> Result<(), marpa_build::Error> {
    let is_ambiguous = |text| Ok(Grammar::from_text(text)?.check()?.is_ambiguous());
    assert!(!is_ambiguous(r#"s = a | b; a = #[when(is_a)] "x"; b = #[when(is_b)] "x";"#)?);
    assert!(is_ambiguous(r#"s = a | b | "y" | b "y"?; a = #[when(is_a)] "z"; b = "x";"#)?);
    Ok(())
}
