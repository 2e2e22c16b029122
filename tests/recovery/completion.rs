//! `complete`.

use crate::json::ValueParser;

#[test]
fn lists_what_can_follow() {
    let open = ValueParser::new().complete(r#"{"a": [1 "#).unwrap();
    assert_eq!(open.expected(), [r#"",""#, r#""]""#]);
    assert!(!open.is_complete());
    let done = ValueParser::new().complete("[1] ").unwrap();
    assert!(done.is_complete() && done.expected().is_empty());
}

#[test]
fn a_prefix_that_leads_nowhere_is_an_error() {
    let parser = ValueParser::new();
    assert_eq!(parser.complete("[1 2").unwrap_err(), parser.check("[1 2").unwrap_err());
}
