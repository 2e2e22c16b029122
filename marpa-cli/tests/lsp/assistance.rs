//! Hover, completion, symbols and semantic tokens.

use serde_json::{Value, json};

use crate::client::Client;

const CALC: &str = r#"include "h.abnf" as h;
skip SPACE = " ";
/// A whole number.
token N = r"[0-9]+";
/// A call,
/// with arguments.
pub call = "f" "(" list<e> ")";
list<x> = x+ % ",";
e = N || #[level(sum)] e "+" e;
maybe = e?;"#;
const ABNF: &str = "; The end of a line.\nline-end = CRLF ; or this\nline-end =/ 2DIGIT \"```\"\n";

fn hover(client: &mut Client, name: &str, context: &str) -> String {
    client.ask("hover", name, context)["contents"]["value"].as_str().unwrap().to_owned()
}

#[test]
fn hover_shows_the_definition_its_docs_and_a_shortest_sentence() {
    let mut client = Client::new(&[("g.marpa", CALC), ("h.abnf", ABNF)]);
    let rule = "```marpa\npub call = \"f\" \"(\" list<e> \")\";\n```\n\nA call,\nwith arguments.";
    let sentence = "\n\nA shortest sentence:\n```text\nf ( 1 )\n```";
    assert_eq!(hover(&mut client, "g.marpa", "pub ^call"), format!("{rule}{sentence}"));
    assert_eq!(
        hover(&mut client, "g.marpa", "= ^N"),
        "```marpa\ntoken N = r\"[0-9]+\";\n```\n\nA whole number."
    );
    assert!(hover(&mut client, "g.marpa", "^maybe").ends_with("is empty."));
    assert!(hover(&mut client, "g.marpa", "^x+").ends_with("`x` is a parameter of this rule."));
    let expected = "````abnf\nline-end = CRLF ; or this\nline-end =/ 2DIGIT \"```\"\n````\n\nThe end of a line.\
                    \n\nA shortest sentence:\n```text\n\"\\r\\n\"\n```";
    assert_eq!(hover(&mut client, "h.abnf", "^line-end"), expected);
    assert!(hover(&mut client, "h.abnf", "^DIGIT").contains("DIGIT = %d48-57"));

    client.change("g.marpa", &format!("{CALC} broken = ("));
    assert_eq!(hover(&mut client, "g.marpa", "pub ^call"), rule);
    client.change("g.marpa", r#"#![indentation] skip r"\s+"; s = pair @newline; pair = "a" "b";"#);
    assert!(hover(&mut client, "g.marpa", "^pair").ends_with("```text\na b\n```"));
}

#[test]
fn completion_offers_what_may_stand_at_the_cursor() {
    let mut client = Client::new(&[("g.marpa", CALC), ("h.abnf", ABNF)]);
    let mut offered = |name: &str, before: &str, typed: &str| {
        client.open(name, &format!("{before}\n{}", typed.replace('^', "")));
        let items = client.ask("completion", name, &format!("\n{typed}"));
        let labels = items.as_array().unwrap().iter().map(|it| it["label"].as_str().unwrap());
        Vec::from_iter(labels).join(" ")
    };
    let cases = [
        ("z<p> = (ca^", "CR CRLF DIGIT LF N call e h:: line_end list maybe p sum z"),
        ("z = h::^", "CR CRLF DIGIT LF line_end"),
        ("#[skips(N, ^", "N SPACE default"),
        ("#![^", "ambiguity ast deterministic indentation input lexer"),
        ("tok^;", "include pub skip token"),
        ("z = e => ^", ""),
        ("z = \"a^\";", ""),
        ("// a^", ""),
    ];
    for (typed, expected) in cases {
        assert_eq!(offered("g.marpa", CALC, typed), expected, "{typed}");
    }
    assert!(offered("g.marpa", CALC, "z = @^").contains("not same_line"));
    assert!(offered("g.marpa", CALC, "#[^").contains("level nonassoc"));
    assert!(
        offered("h.abnf", ABNF, "z = 2line-e^").ends_with("WSP call e line-end list maybe sum z")
    );
    let edit = client.ask("completion", "h.abnf", "2line-e^")[0]["textEdit"].take();
    assert_eq!(&client.texts["h.abnf"][client.extent("h.abnf", &edit["range"])], "line-e");
}

#[test]
fn symbols_are_a_tree_if_the_client_takes_one() {
    let names = |symbols: &Value| {
        Vec::from_iter(symbols.as_array().unwrap().iter().map(|it| it["name"].as_str().unwrap()))
            .join(" ")
    };
    let mut client = Client::new(&[("g.marpa", CALC), ("h.abnf", ABNF)]);
    let list = client.result("textDocument/documentSymbol", client.document("g.marpa"));
    assert_eq!(names(&list), "h SPACE N call list e sum maybe");
    assert_eq!(client.places(&json!([list[7]["location"]])), ["g.marpa:10 maybe = e?;"]);

    let takes_trees =
        json!({"textDocument": {"documentSymbol": {"hierarchicalDocumentSymbolSupport": true}}});
    let mut client = Client::with_capabilities(&[], takes_trees);
    client.open("g.marpa", &format!("{CALC} broken = ("));
    let tree = client.result("textDocument/documentSymbol", client.document("g.marpa"));
    assert_eq!(names(&tree), "h SPACE N call list e maybe broken");
    assert_eq!(names(&tree[5]["children"]), "sum");
}

/// Each token of the file as `text=type`, apart from the operators.
fn tokens(client: &mut Client, name: &str) -> String {
    let data =
        client.result("textDocument/semanticTokens/full", client.document(name))["data"].take();
    let data: Vec<usize> = serde_json::from_value(data).unwrap();
    let (mut line, mut column, mut tokens) = (0, 0, Vec::new());
    for &[down, right, length, kind, _] in data.as_chunks().0 {
        (line, column) = (line + down, if down == 0 { column + right } else { right });
        let at = |character| json!({"line": line, "character": character});
        let extent = client.extent(name, &json!({"start": at(column), "end": at(column + length)}));
        let kind = client.capabilities["semanticTokensProvider"]["legend"]["tokenTypes"][kind]
            .as_str()
            .unwrap();
        tokens.extend(
            (kind != "operator").then(|| format!("{}={kind}", &client.texts[name][extent])),
        );
    }
    tokens.join(" ")
}

#[test]
fn semantic_tokens_cover_the_file() {
    let text =
        "/*😀\r\n*/ token T = r\"a\";\r\n#[text] token<p> = l:T{2} p @end \"é\" gone => f; //c";
    let mut client =
        Client::new(&[("g.marpa", text), ("h.abnf", ";c\n\na = 1*b %x41 <a b>\nb = SP ;d")]);
    let expected = "/*😀=comment */=comment token=keyword T=enumMember r\"a\"=regexp text=decorator \
                    token=function p=parameter l=property T=enumMember 2=number p=parameter @=macro \
                    end=macro \"é\"=string gone=variable f=method //c=comment";
    assert_eq!(tokens(&mut client, "g.marpa"), expected);
    let expected = ";c=comment a=function 1*=number b=function %x41=string <a b>=string b=function \
                    SP=function ;d=comment";
    assert_eq!(tokens(&mut client, "h.abnf"), expected);
}
