use super::{Value, parse, summarize};

#[test]
fn reads_every_kind_of_value() {
    let items = vec![Value::Null, Value::Boolean(true), Value::Number(-150.0)];
    let members = vec![("a".into(), Value::Array(items)), ("a".into(), Value::Object(vec![]))];
    assert_eq!(parse(r#" {"a": [null, true, -1.5e2], "\u0061": {}} "#), Ok(Value::Object(members)));
}

#[test]
fn decodes_escapes() {
    let cases = [
        (r#""\"\\\/\b\f\n\r\t""#, "\"\\/\u{8}\u{c}\n\r\t"),
        (r#""é\u00e9\\u0041""#, "éé\\u0041"),
        (r#""a\uD834\uDD1Eb""#, "a𝄞b"),
        (r#""\uD834\n\uDD1E\uD834""#, "\u{fffd}\n\u{fffd}\u{fffd}"),
    ];
    for (text, decoded) in cases {
        assert_eq!(parse(text), Ok(Value::String(decoded.into())));
    }
}

#[test]
fn rejects_what_the_rfc_does() {
    for text in ["", "[1,]", "01", "1.", "+1", "{1:2}", "\"\t\"", r#""\x""#, r#""\u12""#, "1 2"] {
        assert!(parse(text).is_err(), "{text}");
    }
}

#[test]
fn takes_any_depth() {
    let text = format!("{}1{}", r#"[{"a":"#.repeat(50_000), "}]".repeat(50_000));
    let summary = summarize(&parse(&text).unwrap());
    assert_eq!(summary, "an array of length 1; values: 100001, depth: 100000");
    // The finished value is dropped inside the parser.
    assert!(parse(&format!("[{text},]")).is_err());
}
