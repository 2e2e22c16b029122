//! What the editor is told, of which file, and when.

use serde_json::json;

use crate::client::Client;

const NONE: [&str; 0] = [];
const GONE: [&str; 1] = ["gone: no rule or token is named `gone`"];
const AMBIGUOUS: &str = r#"s = e; e = e "+" e | "n";"#;

#[test]
fn they_follow_the_buffer_and_end_when_it_closes() {
    let mut client = Client::new(&[("g.marpa", r#"s = valeu; value = "a";"#)]);
    let error = client.published("g.marpa")["diagnostics"][0].take();
    assert_eq!(error["severity"], 1);
    assert_eq!(error["message"], "no rule or token is named `valeu`\nhelp: did you mean `value`?");
    let version = client.change("g.marpa", r#"s = "a"; spare = "b";"#);
    let published = client.published("g.marpa");
    assert_eq!(published["version"], version);
    assert_eq!(published["diagnostics"][0]["severity"], 2);
    client.close("g.marpa");
    assert_eq!(client.diagnostics("g.marpa"), NONE);
}

#[test]
fn the_slow_check_comes_after_the_quick_one() {
    let mut client = Client::new(&[("g.marpa", AMBIGUOUS)]);
    assert_eq!(client.diagnostics("g.marpa"), NONE);
    let warning = client.published("g.marpa")["diagnostics"][0].take();
    assert_eq!(client.extent("g.marpa", &warning["range"]), 7..8);
    let message = warning["message"].as_str().unwrap();
    assert!(message.starts_with("`e` is ambiguous") && message.contains("n+n+n"), "{message}");

    client.change("g.marpa", r#"s = "a" x:"x" => f | "b" x:"x" y:"y" => f;"#);
    assert_eq!(client.diagnostics("g.marpa"), NONE);
    assert_eq!(client.published("g.marpa")["diagnostics"][0]["severity"], 1);
}

#[test]
fn a_late_answer_never_replaces_a_newer_one() {
    let mut client = Client::new(&[("g.marpa", AMBIGUOUS)]);
    client.published("g.marpa");
    let mut last = 0;
    for turn in 0..20 {
        last = client.change("g.marpa", if turn % 2 == 0 { AMBIGUOUS } else { "s = gone;" });
    }
    while client.published("g.marpa")["version"] != last {}
    // Slow checks run in order, so none of the first file's is left after that of another.
    client.open("other.marpa", AMBIGUOUS);
    assert_eq!(client.diagnostics("other.marpa"), NONE);
    assert_eq!(client.diagnostics("other.marpa"), ["e: `e` is ambiguous"]);
    assert!(client.unread.is_empty(), "{:?}", client.unread);
}

#[test]
fn a_mistake_in_an_included_file_is_reported_there() {
    let part = "a part/é.marpa";
    let mut client =
        Client::new(&[("g.marpa", r#"include "a part/é.marpa"; s = t;"#), (part, "\nt = gone;")]);
    assert_eq!(client.diagnostics(part), GONE);
    assert_eq!(client.diagnostics("g.marpa"), NONE);

    client.change("g.marpa", r#"include "a part/é.marpa"; s = t; t = ; gone = ;"#);
    let twice = client.published(part)["diagnostics"][0].take();
    let first = json!([twice["relatedInformation"][0]["location"]]);
    assert_eq!(client.places(&first), ["g.marpa:1 t"]);

    client.change("g.marpa", "s = ;");
    assert_eq!(client.diagnostics(part), NONE);
}

#[test]
fn an_unsaved_buffer_wins_over_its_file() {
    let mut client =
        Client::new(&[("g.marpa", r#"include "part.marpa"; s = gone;"#), ("part.marpa", "t = ;")]);
    assert_eq!(client.diagnostics("g.marpa"), GONE);
    client.open("part.marpa", "gone = ;");
    assert_eq!(client.diagnostics("g.marpa"), NONE);
    client.close("part.marpa");
    assert_eq!(client.diagnostics("g.marpa"), GONE);

    client.write("part.marpa", "gone = ;");
    client.notify("workspace/didChangeWatchedFiles", json!({"changes": []}));
    assert_eq!(client.diagnostics("g.marpa"), NONE);
}

#[test]
fn a_buffer_needs_no_file() {
    let mut client = Client::new(&[("g.marpa", r#"include "new/../new/part.marpa"; s = t;"#)]);
    assert!(client.diagnostics("g.marpa")[0].contains("cannot read"));
    client.open("new/part.marpa", r#"include "../new/part.marpa"; t = ;"#);
    assert_eq!(client.diagnostics("g.marpa"), NONE);

    client.open("untitled:Untitled-1", r#"include "new/part.marpa"; s = t gone;"#);
    assert_eq!(client.diagnostics("untitled:Untitled-1"), GONE);
    client.close("untitled:Untitled-1");
    assert_eq!(client.diagnostics("untitled:Untitled-1"), NONE);
    client.open("untitled:abnf", "a = 1*gone");
    assert_eq!(client.diagnostics("untitled:abnf"), GONE);
}

#[test]
fn an_included_file_is_checked_as_part_of_its_includer() {
    let part = r#"list = item+; spare = "x";"#;
    let mut client = Client::new(&[
        ("sub/part.marpa", part),
        ("g.marpa", r#"include "sub/part.marpa"; s = list; item = "i";"#),
    ]);
    assert_eq!(client.diagnostics("sub/part.marpa"), NONE);
    client.open("g.marpa", r#"s = "i";"#);
    assert_eq!(client.diagnostics("sub/part.marpa"), ["item: no rule or token is named `item`"]);
}

#[test]
fn a_mistake_that_two_grammars_share_is_given_once() {
    let top = r#"include "part.marpa"; s = t;"#;
    let mut client =
        Client::new(&[("part.marpa", "t = gone;"), ("a.marpa", top), ("b.marpa", top)]);
    assert_eq!(client.diagnostics("part.marpa"), GONE);
}

#[test]
fn a_hopeless_grammar_gets_a_message_and_the_next_request_an_answer() {
    let deep = format!("s = {}", "(".repeat(20_000));
    let cases = [
        &deep,
        "s = n<s>; n<x> = x | n<n<x>>;",
        r#"s = (("a"{10000}){10000}){10000};"#,
        r#"include "."; s = s;"#,
    ];
    for (text, words) in cases.into_iter().zip(["limit", "without end", "limit", "no regular file"])
    {
        let mut client = Client::new(&[("g.marpa", text)]);
        assert!(client.ask("hover", "g.marpa", "^s =").is_object());
        let said = std::iter::repeat_with(|| client.published("g.marpa"))
            .find(|it| it["diagnostics"] != json!([]));
        let said = said.unwrap()["diagnostics"].to_string();
        assert!(said.contains(words), "{said}");
        client.change("g.marpa", "s = gone;");
        assert_eq!(client.diagnostics("g.marpa"), GONE);
    }
}
