//! `recover`: repairs that need no change to the grammar.

use marpa_runtime::{ErrorKind, Limit, Limits, Recovered, Tree};

use crate::json::ValueParser;

fn recover(text: &str) -> Recovered<Tree<'_>> {
    ValueParser::new().recover(text).unwrap()
}

fn repairs(text: &str) -> Vec<String> {
    recover(text).errors.iter().map(|error| error.repair().to_string()).collect()
}

#[test]
fn valid_input_has_no_errors() {
    let recovered = recover("[1, {}]");
    assert_eq!(recovered.errors, []);
    assert_eq!(recovered.value.to_string(), r#"(value "[" (value "1") "," (value "{" "}") "]")"#);
}

#[test]
fn says_each_repair() {
    let cases = [
        ("[1 2]", "insert `,`"),
        ("[1 : 2]", "replace `:` with `,`"),
        ("[1]]", "delete `]`"),
        (r#""a": 1}"#, "insert `{` at 1:1"),
        (r#"{"a": 1, 2}"#, "insert STRING `:`"),
        (r#"[[{"a": [1"#, "insert `]` `}` `]` `]`"),
        ("[1 @#$%^&* , 2]", "delete `@#$%^&*`"),
        ("", "insert NUMBER"),
    ];
    for (text, repair) in cases {
        assert_eq!(repairs(text), [repair], "{text}");
    }
    assert_eq!(repairs("[1 2]?"), ["insert `,`", "delete `?`"]);
    let message = recover("[1 2]").errors[0].to_string();
    assert_eq!(message, r#"1:4: found "2", expected "," or "]"; insert `,`"#);
}

#[test]
fn the_tree_marks_what_was_inserted_and_skipped() {
    let tree = recover("[[1 ? 2]] ?").value;
    let inner = r#"(value "[" (value "1") (!inserted ",") (!skipped "?") (value "2") "]")"#;
    assert_eq!(tree.to_string(), format!(r#"(value "[" {inner} "]" (!skipped "?"))"#));
    let comma = tree.root().descendants().find(|node| node.is_inserted()).unwrap();
    assert_eq!((comma.name(), comma.span()), (r#"",""#, (3..3).into()));
    assert_eq!(tree.find("!").unwrap().span(), (4..5).into());
    assert_eq!(tree.root().span(), (0..11).into());
}

#[test]
fn three_missing_commas_are_three_errors() {
    let record = |id: usize| format!(r#"{{"id": {id}, "tags": ["a", "b"], "next": null}},"#);
    let mut lines: Vec<String> = (0..20_000).map(record).collect();
    lines[99] = lines[99].replace(r#""a","#, r#""a""#);
    lines[9_999] = lines[9_999].replacen(',', "", 1);
    lines[19_000].pop();
    let text = format!("[{}\n0]", lines.join("\n"));
    let Recovered { value: tree, errors, .. } = recover(&text);
    let seen: Vec<_> =
        errors.iter().map(|it| (it.error().line(), it.repair().to_string())).collect();
    assert_eq!(seen, [100, 10_000, 19_002].map(|line| (line, "insert `,`".to_owned())));
    assert_eq!(tree.root().children().filter(|child| !child.is_token()).count(), 20_001);
}

#[test]
fn closes_any_depth() {
    let errors = recover(&"[".repeat(50_000)).errors;
    assert_eq!(errors.len(), 1);
    assert_eq!(errors[0].repair().inserted().len(), 50_000);
    assert!(errors[0].to_string().ends_with("`]` and 49988 more"));
}

#[test]
fn noise_takes_linear_work() {
    let mut rng = fastrand::Rng::with_seed(1);
    let pieces = ["[", "{", "}", ",", ":", "1 ", "\"a\"", "é", "\n"];
    let noise: String = (0..50_000).map(|_| pieces[rng.usize(..pieces.len())]).collect();
    let text = "[".repeat(100) + &noise;
    let parser = ValueParser::new().with_limits(Limits::new().work(30_000_000));
    let errors = parser.recover(&text).unwrap().errors;
    assert!(errors.len() > 1000);
    for error in errors.iter().step_by(200).map(|it| it.error()) {
        assert_eq!(*error, error.clone().locate(&text));
    }
}

#[test]
fn the_limits_hold() {
    let text = format!("[1 2{}]", ", 3".repeat(1000));
    let error = ValueParser::new().with_limits(Limits::new().work(500)).recover(&text).unwrap_err();
    assert_eq!(*error.kind(), ErrorKind::Limit(Limit::Work));
}
