//! Renames that are made, and renames that are refused.

use serde_json::Value;

use crate::client::Client;
use crate::navigation::RFC;

fn request(client: &mut Client, name: &str, context: &str, new_name: &str) -> Value {
    let mut params = client.at(name, context);
    params["newName"] = new_name.into();
    client.request("textDocument/rename", params)
}

/// Returns the new text of each file that changes, in the order of their names.
#[track_caller]
fn renamed(client: &mut Client, name: &str, context: &str, new_name: &str) -> Vec<String> {
    let response = request(client, name, context, new_name);
    let apply = |(uri, edits): (&String, &Value)| {
        let name = client.name(uri);
        let mut text = client.texts[&name].clone();
        for edit in edits.as_array().unwrap().iter().rev() {
            text.replace_range(
                client.extent(&name, &edit["range"]),
                edit["newText"].as_str().unwrap(),
            );
        }
        text
    };
    let Some(changes) = response["result"]["changes"].as_object() else { panic!("{response}") };
    changes.iter().map(apply).collect()
}

#[track_caller]
fn check_refused(client: &mut Client, name: &str, cases: &[(&str, &str, &str)]) {
    for (context, new_name, words) in cases {
        let response = request(client, name, context, new_name);
        let message = response["error"]["message"].as_str().unwrap_or_default();
        assert!(message.contains(words), "{context} to {new_name}: {response}");
    }
}

#[test]
fn only_the_mentions_change() {
    let text = r#"s = x:x "x" l<x> => x; /* x */ l<x> = x; x = "😀" r#x ] x;"#;
    let mut client = Client::new(&[("g.marpa", text)]);
    let prepared = client.ask("prepareRename", "g.marpa", "x:^x");
    assert_eq!(
        (client.extent("g.marpa", &prepared["range"]), &prepared["placeholder"]),
        (6..7, &"x".into())
    );
    let expected = r#"s = x:é "x" l<é> => x; /* x */ l<x> = x; é = "😀" é ] é;"#;
    assert_eq!(renamed(&mut client, "g.marpa", "x:^x", "é"), [expected]);
    let expected = r#"s = x:x "x" l<x> => x; /* x */ l<s> = s; x = "😀" r#x ] x;"#;
    assert_eq!(renamed(&mut client, "g.marpa", "= ^x; x", "s"), [expected]);

    client
        .change("g.marpa", "#![lexer(extern(T))] token Plus = Plus; token T = T::Plus; s = Plus;");
    let expected = "#![lexer(extern(T))] token P = Plus; token T = T::Plus; s = P;";
    assert_eq!(renamed(&mut client, "g.marpa", "token ^Plus", "P"), [expected]);
}

#[test]
fn a_rename_reaches_every_grammar_that_shares_the_name() {
    let top = r#"include "../list.marpa"; s = list; item = "i";"#;
    let files = [
        ("a/a.marpa", top),
        ("b/b.marpa", top),
        ("list.marpa", "list = item+;"),
        ("z.marpa", "item = ;"),
    ];
    let mut client = Client::new(&files);
    let [items, lists] =
        [("item", "one"), ("= list", "= all")].map(|(old, new)| top.replace(old, new));
    assert_eq!(renamed(&mut client, "a/a.marpa", "^item", "one"), [&items, &items, "list = one+;"]);
    client.open("list.marpa", "\nlist = item*;");
    assert_eq!(
        renamed(&mut client, "list.marpa", "^list", "all"),
        [&lists, &lists, "\nall = item*;"]
    );
}

#[test]
fn each_syntax_gets_its_own_spelling() {
    let top = r#"include "h.abnf" as h; s = h::my_rule my_rule; h = ;"#;
    let abnf = "my-rule = \"a\" 0MY-RULE ; my-rule\nMy-Rule =/ <my-rule>\n";
    let mut client = Client::new(&[("g.marpa", top), ("h.abnf", abnf)]);
    let expected =
        [top.replace("my_rule", "a_b"), "a-b = \"a\" 0a-b ; my-rule\na-b =/ <a-b>\n".into()];
    assert_eq!(renamed(&mut client, "g.marpa", "^my_rule", "a_b"), expected);
    assert_eq!(renamed(&mut client, "h.abnf", "^My-Rule", "a-b"), expected);
    let expected = r#"include "h.abnf" as n; s = n::my_rule my_rule; h = ;"#;
    assert_eq!(renamed(&mut client, "g.marpa", "^h::", "n"), [expected]);
}

#[test]
fn a_name_that_would_change_the_grammar_is_refused() {
    let text = r#"skip W = " "; #[skips(W)] s = l:a list<a> gone => f; a = "a"; list<x> = x a;"#;
    let mut client = Client::new(&[("g.marpa", text), ("h.abnf", "a = b DIGIT\nb = \"b\"\n")]);
    let cases = [
        ("^a =", "s", "is taken"),
        ("^a =", "x", "`a` on line 1 of `g.marpa` would change its meaning"),
        ("<^x", "a", "is taken"),
        ("^W", "default", "read differently"),
        ("^a =", "a b", "no name"),
        ("^a =", "a-b", "no name"),
        ("^a =", "", "no name"),
        ("^a =", "_", "no name"),
        ("^gone", "b", "nothing defines it"),
        ("^l:", "b", "only a rule"),
        ("=> ^f", "b", "only a rule"),
    ];
    check_refused(&mut client, "g.marpa", &cases);
    let cases = [
        ("^b", "A", "is taken"),
        ("^b", "digit", "is taken"),
        ("^b", "é", "no name in ABNF"),
        ("^DIGIT", "d", "core rule"),
    ];
    check_refused(&mut client, "h.abnf", &cases);
}

#[test]
fn a_name_with_mentions_out_of_reach_is_refused() {
    let mut client =
        Client::new(&[("g.marpa", r#"include "rfc.txt"; s = day;"#), ("rfc.txt", RFC)]);
    check_refused(&mut client, "g.marpa", &[("^day", "d", "`rfc.txt`, a whole text")]);
    for text in [r#"s = t; include "gone.marpa";"#, "s = t \"a;\nt = s;"] {
        client.change("g.marpa", text);
        check_refused(&mut client, "g.marpa", &[("^s =", "d", "cannot be read")]);
    }
}
