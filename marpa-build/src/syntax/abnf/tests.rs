use crate::testing::{assert_one_mistake, one_line, read};

#[test]
fn reads_abnf() {
    let page_break = "   a = b\r\n\r\nAuthor   Standards Track   [Page 9]\r\n\u{c}\r\n\
                      RFC 1   Title   May 2000\r\n\r\n   / \"!\" ; end\r\nParts:\r\n   b = \"?\"";
    let cases = [
        (
            "cmd = \"go\" / %s\"P\" / %i\"d\"\r\nCMD =/ %x41.42 / %d48-57 / %b1011010\r\n",
            r#"pub cmd = "g" "o" | "P" | "d" | "A" "B" | "0"-"9" | "Z";"#,
        ),
        (
            "  an-id = 2*3digit [ \"-\" TAG ] *1\"ab\" 0<x> \"\"\n  tag = 1*( %x80-FFFFFFFFF )",
            r#"pub an-id = DIGIT{2,3} ("-" tag)? ("a" "b"){0,1}; pub tag = %x80-FFFFFFFF{1,}; DIGIT = DIGIT;"#,
        ),
        (
            "s = char CRLF\nchar = \"k\"\nCRLF = %x0A",
            r#"pub s = char CRLF; pub char = "k"; pub CRLF = "\n";"#,
        ),
        (
            "s = t SP\nt = <later>\nSP = <core>\nT = \"t\"",
            r#"pub s = T SP; pub T = "t"; pub SP = " ";"#,
        ),
        ("s = %x30-39 / low\nlow = %x30-34 / %x35-39", "pub s = low | low; pub low = low;"),
        ("s = \"a\" / t\nt = t", r#"pub s = "a" | t; t = t;"#),
        (page_break, r#"pub a = b | "!"; pub b = "?";"#),
    ];
    for (text, expected) in cases {
        for name in ["g.abnf", "g.txt"] {
            let grammar = read(&[(name, text)]).unwrap().resolved;
            assert_eq!(one_line(&grammar), expected);
            assert!(grammar.takes_first && grammar.rules.values().all(|rule| rule.is_abnf));
        }
    }
}

#[test]
fn equal_sets_share_a_token_and_start_rules_ignore_case() {
    let grammar =
        read(&[("g.abnf", "s = \"a\" \"A\" %x61 %s\"a\" \"-\" %x2D\nAn-End = s")]).unwrap();
    assert_eq!(grammar.resolved.tokens.len(), 3);
    assert_eq!(grammar.start_rule(Some("an-end")).unwrap(), grammar.resolved.entries[1]);
    assert!(grammar.warnings().is_empty());
}

#[test]
fn included_rules_are_text_and_take_their_prose_from_outside() {
    let grammar = read(&[
        ("top.marpa", r#"include "id.abnf"; s = short_id SP; the_rest = "!"; token SP = "_";"#),
        ("id.abnf", "short-id = SP the-rest\nthe-rest = <see the text>\n"),
    ])
    .unwrap();
    let expected = r##"pub s = short_id SP; the_rest = "!"; #[text] short_id = SP the_rest; #[text] SP = " ";"##;
    assert_eq!(one_line(&grammar.resolved), expected);
    assert!(!grammar.resolved.takes_first);
}

#[test]
fn one_mistake_gives_one_message() {
    let deep = format!("s = {}\"a\"{}", "(".repeat(100_000), ")".repeat(100_000));
    let cases: &[(&str, &[&str])] = &[
        ("s = \"a\" rest\nrest = <see the text>\n", &["2:8", "prose", "define"]),
        ("s = valeu\nvalue = \"a\"", &["1:5", "mean `value`"]),
        ("s = \"a\"\nS = \"b\"", &["2:1", "defined twice"]),
        ("s = t\nt =/ \"b\"", &["2:1", "never defines"]),
        ("s = T\nt = \"a\" 'b'\n  / u\nu = s", &["2:9", "%s\"b\""]),
        ("s = ( t\nt = \"a\"", &["2:1", "`)`", "the next rule"]),
        ("s = \"a\nt = s", &["1:5", "ends this"]),
        ("s = %xD800-DFFF", &["no Unicode character"]),
        ("s = 3*2\"a\"", &["at least 3"]),
        ("s = *99999\"a\"", &["limit"]),
        ("s = s", &["derives nothing"]),
        ("s = <no end\nt = s", &["1:5", "no `>`"]),
        ("s = 3#2\"a\"", &["at least 3"]),
        ("s =", &["expected an element"]),
        ("; nothing", &["no rule"]),
        (&deep, &["limit"]),
    ];
    for (text, words) in cases {
        assert_one_mistake(&[("g.abnf", text)], words);
    }
}
