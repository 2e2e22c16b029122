//! Definitions and references.

use serde_json::json;

use crate::client::Client;

pub const RFC: &str = "\
Network Working Group

   The stamp of a parcel is written as follows, in one line.

      stamp = day \"T\" hour
      day   = 2DIGIT

   An hour is no harder, and has two digits.

      hour  = 2DIGIT
";

/// Checks where the definition of each `^` in the file `name` is.
#[track_caller]
fn check(client: &mut Client, name: &str, cases: &[(&str, &str)]) {
    for (context, expected) in cases {
        let found = client.ask("definition", name, context);
        assert_eq!(client.places(&found).join(", "), *expected, "{context}");
    }
}

#[test]
fn every_kind_of_name_in_the_notation_has_its_definition() {
    let text = r#"include "part.marpa";
        skip SPACE = " ";
        token DIGIT = r"[0-9]";
        token PAIR = DIGIT DIGIT;
        #[skips(SPACE, default)] pub s = e:list<e> @not(PAIR) r#type => e;
        list<e> = e+ % sum;
        e = DIGIT || #[level(sum)] e "+" e;"#;
    let mut client = Client::new(&[("g.marpa", text), ("part.marpa", "\ntype = ;")]);
    let cases = [
        ("(^SPACE", "g.marpa:2 SPACE"),
        ("DIGIT^;", "g.marpa:3 DIGIT"),
        ("(PA^IR)", "g.marpa:4 PAIR"),
        (":^list", "g.marpa:6 list"),
        (":list<^e", "g.marpa:7 e"),
        ("^e+", "g.marpa:6 e"),
        ("% ^sum", "g.marpa:7 sum"),
        ("r#^type", "part.marpa:2 type"),
        ("\"^part", "part.marpa:1 "),
        ("^e:list", ""),
        ("=> ^e", ""),
        ("^default", ""),
    ];
    check(&mut client, "g.marpa", &cases);
    let mut params = client.at("g.marpa", "^e = DIGIT");
    params["context"] = json!({"includeDeclaration": false});
    let found = client.result("textDocument/references", params);
    assert_eq!(client.places(&found), ["g.marpa:5 e", "g.marpa:7 e", "g.marpa:7 e"]);
}

#[test]
fn navigation_works_around_and_inside_mistakes() {
    let text = "s = broken (a ] x:b => a;\nbroken<p> = p [ p;\na = b\nb = \"b\" gone;";
    let mut client = Client::new(&[("g.marpa", text)]);
    let cases = [
        ("= ^broken", "g.marpa:2 broken"),
        ("(^a", "g.marpa:3 a"),
        ("x:^b", "g.marpa:4 b"),
        ("=> ^a", ""),
        ("[ ^p", "g.marpa:2 p"),
        ("^gone", ""),
    ];
    check(&mut client, "g.marpa", &cases);
    for open in ["\"x", "r\"x", "r#\"x", "/* x"] {
        client.change("g.marpa", &format!("s = a b {open};\na = \"a\";\nb = \"b\";\nc = \"c\";"));
        check(&mut client, "g.marpa", &[("a ^b", "g.marpa:3 b")]);
    }
    client.open("h.abnf", "a = b ) c\nb = 'b'\nc = \"c\"\n");
    check(&mut client, "h.abnf", &[("^b )", "h.abnf:2 b"), (") ^c", "h.abnf:3 c")]);
}

#[test]
fn abnf_has_its_own_rules_for_names() {
    let top = r#"include "uri.abnf" as uri; #[patch("fix.abnf")] include "web.abnf";
        s = uri::host URI_part host Site port;
        own_rule = "x";"#;
    let uri = "host = 1*ALPHA\nURI-part = HOST own-rule\nuri-PART =/ \"/\"\nport = DIGIT\n";
    let web = "host = \"w\"\nSite = <uri-part, see [URI]> host old\nport = <port, see [URI]>\nold = <words here>\n";
    let mut client = Client::new(&[
        ("g.marpa", top),
        ("uri.abnf", uri),
        ("web.abnf", web),
        ("fix.abnf", "OLD = host\n"),
    ]);
    let cases = [
        ("^uri::", "g.marpa:1 uri"),
        ("uri::^host", "uri.abnf:1 host"),
        ("^URI_part", "uri.abnf:2 URI-part"),
        ("^host Site", "uri.abnf:1 host, web.abnf:1 host"),
        ("^port", "uri.abnf:4 port"),
        ("^fix", "fix.abnf:1 "),
    ];
    check(&mut client, "g.marpa", &cases);
    let cases = [("^HOST", "uri.abnf:1 host"), ("^own-rule", "g.marpa:3 own_rule"), ("^ALPHA", "")];
    check(&mut client, "uri.abnf", &cases);
    check(
        &mut client,
        "web.abnf",
        &[("> ^host", "web.abnf:1 host"), ("host ^old", "fix.abnf:1 OLD")],
    );
    check(&mut client, "fix.abnf", &[("^host", "web.abnf:1 host")]);
    let found = client.ask("references", "g.marpa", "^URI_part");
    let expected =
        ["g.marpa:2 URI_part", "uri.abnf:2 URI-part", "uri.abnf:3 uri-PART", "web.abnf:2 uri-part"];
    assert_eq!(client.places(&found), expected);
}

#[test]
fn the_text_of_an_rfc_is_a_target() {
    let mut client = Client::new(&[
        ("g.marpa", r#"include "rfc.txt" as rfc; s = rfc::hour;"#),
        ("rfc.txt", RFC),
    ]);
    check(&mut client, "g.marpa", &[("^hour", "rfc.txt:10 hour")]);
    let found = client.ask("references", "g.marpa", "^hour");
    assert_eq!(client.places(&found), ["g.marpa:1 hour", "rfc.txt:5 hour", "rfc.txt:10 hour"]);
}
