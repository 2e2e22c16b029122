//! The session, malformed messages, and positions.

use serde_json::{Value, json};

use crate::client::Client;

const GRAMMAR: [(&str, &str); 1] = [("g.marpa", r#"s = t; t = "a";"#)];

fn code(response: Value) -> i64 {
    response["error"]["code"].as_i64().unwrap()
}

#[test]
fn a_session_has_a_beginning_and_an_end() {
    let mut client = Client::spawn(&[]);
    assert_eq!(code(client.request("shutdown", Value::Null)), -32002);
    assert_eq!(client.result("initialize", json!({}))["serverInfo"]["name"], "marpa");
    assert_eq!(code(client.request("initialize", json!({}))), -32600);
    assert_eq!(code(client.request("textDocument/unheardOf", json!({}))), -32601);
    assert_eq!(client.result("shutdown", Value::Null), Value::Null);
    assert_eq!(code(client.request("textDocument/hover", json!({}))), -32600);
    client.notify("exit", Value::Null);
    assert_eq!(client.exit_code(), Some(0));
}

#[test]
fn leaving_without_a_shutdown_exits_with_1() {
    let mut client = Client::new(&GRAMMAR);
    client.notify("exit", Value::Null);
    assert_eq!(client.exit_code(), Some(1));

    let mut client = Client::new(&GRAMMAR);
    client.send_bytes(b"Content-Length: 100\r\n\r\n{");
    assert_eq!(client.exit_code(), Some(1));
}

#[test]
fn the_server_goes_on_after_a_malformed_message() {
    let mut client = Client::new(&GRAMMAR);
    let mut check = |send: &dyn Fn(&mut Client), expected: i64| {
        send(&mut client);
        assert_eq!(code(client.receive(|it| it.get("error").is_some())), expected);
        let definition = client.ask("definition", "g.marpa", "^t;");
        assert_eq!(client.places(&definition), ["g.marpa:1 t"]);
    };
    let (deep, long) = ("[".repeat(100_000), "x".repeat(100_000) + "\r\n\r\n");
    for body in [&b"{"[..], b"", b"\"\xff\"", deep.as_bytes()] {
        check(&|client| client.send_body(body), -32700);
    }
    for body in
        ["null", "[]", "{}", r#"{"id": 900, "method": 5}"#, r#"{"id": 1e99, "method": "a"}"#]
    {
        check(&|client| client.send_body(body.as_bytes()), -32600);
    }
    let bad_frames = [
        "Content-Length: many\r\n\r\n{}",
        "Content-Length: 99999999999999\r\n\r\n{}",
        "Content-Length: 2\r\n\r\n{\"too\": \"long\"}",
        "Content-Type: text\r\n\r\n",
        &long,
    ];
    for frame in bad_frames {
        check(&|client| client.send_bytes(frame.as_bytes()), -32700);
    }
    let hover = br#"{"id": "x", "method": "textDocument/hover", "params": {"position": -1}}"#;
    check(&|client| client.send_body(hover), -32602);
}

#[test]
fn a_bad_notification_is_logged_and_an_unknown_place_has_no_answer() {
    let mut client = Client::new(&GRAMMAR);
    client.notify("textDocument/didOpen", json!(7));
    client.change("closed.marpa", "s = ;");
    for words in ["bad parameters", "not open"] {
        let logged = client.receive(|it| it["method"] == "window/logMessage");
        assert!(logged["params"]["message"].as_str().unwrap().contains(words), "{logged}");
    }
    for (name, line) in [("g.marpa", u32::MAX), ("closed.marpa", 0), ("other:thing", 0)] {
        let mut params = client.document(name);
        params["position"] = json!({"line": line, "character": u32::MAX});
        assert_eq!(client.result("textDocument/hover", params), Value::Null);
    }
}

#[test]
fn columns_are_utf16_unless_the_client_offers_another_encoding() {
    let cases = [
        (json!(null), "utf-16", 10),
        (json!(["x", "utf-8", "utf-16"]), "utf-8", 13),
        (json!(["utf-32"]), "utf-32", 9),
    ];
    for (offered, agreed, column) in cases {
        let mut client =
            Client::with_capabilities(&[], json!({"general": {"positionEncodings": offered}}));
        assert_eq!(client.capabilities["positionEncoding"], agreed);
        client.open("g.marpa", r#"s = "é😀" x;"#);
        let position = json!({"line": 0, "character": column});
        assert_eq!(client.published("g.marpa")["diagnostics"][0]["range"]["start"], position);
        let mut params = client.document("g.marpa");
        params["position"] = position.clone();
        assert_eq!(client.result("textDocument/references", params)[0]["range"]["start"], position);
    }
}

#[test]
fn any_line_end_and_a_byte_order_mark_keep_positions_right() {
    for end in ["\n", "\r\n", "\r"] {
        for mark in ["", "\u{feff}"] {
            let marpa = format!("{mark}s = t gone;\n// é\nt = \"😀\" s?;").replace('\n', end);
            let abnf = format!("{mark}a = b\n; é\nb = \"x\" [a]\n").replace('\n', end);
            let mut client = Client::new(&[("g.marpa", &marpa), ("h.abnf", &abnf)]);
            assert_eq!(client.diagnostics("g.marpa"), ["gone: no rule or token is named `gone`"]);
            let found = client.ask("references", "g.marpa", "^s?");
            assert_eq!(client.places(&found), ["g.marpa:1 s", "g.marpa:3 s"]);
            client.open_saved("h.abnf");
            let found = client.ask("references", "h.abnf", "= ^b");
            assert_eq!(client.places(&found), ["h.abnf:1 b", "h.abnf:3 b"]);
        }
    }
}

#[test]
fn a_change_may_have_ranges() {
    let mut client = Client::new(&[("g.marpa", "s = \"😀\" t;\r\nt = \"a\";")]);
    assert_eq!(client.diagnostics("g.marpa"), [""; 0]);
    let change = |line: u32, start: u32, end: u32, text: &str| {
        let at = |character| json!({"line": line, "character": character});
        json!({"range": {"start": at(start), "end": at(end)}, "text": text})
    };
    let mut params = client.document("g.marpa");
    params["contentChanges"] = json!([change(0, 9, 10, "gone"), change(0, 99, 99, " u = ;")]);
    client.notify("textDocument/didChange", params);
    client.texts.insert("g.marpa".into(), "s = \"😀\" gone; u = ;\r\nt = \"a\";".into());
    assert_eq!(client.diagnostics("g.marpa"), ["gone: no rule or token is named `gone`"]);
    let found = client.ask("definition", "g.marpa", "^u =");
    assert_eq!(client.places(&found), ["g.marpa:1 u"]);
}

#[test]
fn every_request_is_answered_at_every_stage_of_typing() {
    let marpa = "#![input(bytes)]\n#[patch(\"p.abnf\")] include \"h.abnf\" as h;\n/** é */ #[skips(W)] pub e<x> = \
                 l:h::a @not(T) =>? f || #[level(s)] r#\"é\"#i s{2} % b\"\\xFF\"; skip W = 'é'; token T = A::B(<u8>);";
    let abnf =
        "; é\na = 1*b-c [<b-c, see\n é>] %x41-5A\n) b-c = \"é\" ; é\nA =/ 0DIGIT\nDIGIT = <é>\n";
    let mut client = Client::new(&[("g.marpa", marpa), ("h.abnf", abnf), ("p.abnf", "a =/ b-c")]);
    for (name, whole) in [("h.abnf", abnf), ("g.marpa", marpa)] {
        client.open_saved(name);
        for (end, _) in whole.char_indices() {
            client.change(name, &whole[..end]);
            let mut params = client.document(name);
            params["position"] = json!({"line": 99, "character": 0});
            params["newName"] = "z".into();
            for method in ["completion", "hover", "rename", "documentSymbol", "semanticTokens/full"]
            {
                let response = client.request(&format!("textDocument/{method}"), params.clone());
                assert_ne!(response["error"]["code"], -32603, "{method} in {:?}", &whole[..end]);
            }
        }
    }
    assert!(client.unread.iter().all(|it| !it.to_string().contains("a bug in marpa")));
}
