//! The warnings that only the check gives.

use std::time::Duration;

use marpa_build::Search;

use crate::{JSON, LUA, read};

/// The first line of each warning.
fn warnings(text: &str) -> Vec<String> {
    let report = read(text).check_with(None, Search::new().max_time(Duration::ZERO)).unwrap();
    let title = |text: String| text.lines().next().unwrap().replace("warning: ", "");
    report.warnings.iter().map(ToString::to_string).map(title).collect()
}

#[test]
fn real_grammars_have_none() {
    assert_eq!([warnings(JSON), warnings(LUA)].concat(), [""; 0]);
}

#[test]
fn a_cycle_is_reported_once_for_all_entry_points() {
    assert_eq!(warnings(r#"pub s = s "x"? | "a"; pub t = s;"#), ["rule `s` is in a cycle"]);
}

#[test]
fn duplicate_alternatives() {
    assert_eq!(warnings(r#"s = "a" x:"b"+ | "c" | "a" "b"+;"#), ["duplicate alternative"]);
    assert_eq!(warnings(r#"s = "a" ("b" | "b");"#), ["duplicate alternative"]);
    assert_eq!(warnings(r#"s = "a" "b"+ | "a" "b"*;"#), [""; 0]);
}

#[test]
fn tokens_that_can_never_win() {
    let keywords = r#"#[keywords] token WORD = r"a|b"; s = WORD | "a" "b";"#;
    assert_eq!(warnings(keywords), ["token `WORD` can never win"]);
    let skipped = r#"#![lexer(each)] skip " "; token INDENT = r"  +"; s = INDENT | "a";"#;
    assert_eq!(warnings(skipped), ["token `INDENT` can never win"]);
}

#[test]
fn empty_in_ways_that_run_different_actions() {
    let expected = ["rule `s` can be empty in ways that run different actions"];
    assert_eq!(warnings(r#"s = "a"? => one | "b"* => other;"#), expected);
    assert_eq!(warnings(r#"s = t | u; t = "a"? => one; u = "b"? => other;"#), expected);
    assert_eq!(warnings(r#"s = "a"? => same | "b"* => same;"#), [""; 0]);
}
