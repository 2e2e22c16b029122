use crate::Grammar;
use crate::testing::{Folder, assert_says};
use crate::util::Random;

const TITLE: &str = "\u{feff}\n\nSample Working Group                  A. Writer\n\n1.  Stamps\n\n";
const PAGE_BREAK: &str =
    "\n\nWriter     Informational     [Page 2]\n\u{c}\nRFC 0000     Stamps     May 2030\n\n\n";

fn read(body: &str) -> Result<Grammar, crate::Error> {
    let text = format!("{TITLE}{}", body.replace("<PAGE>\n", PAGE_BREAK));
    Grammar::from_file(Folder::with(&[("rfc.txt", &text)]).0.join("rfc.txt"))
}

/// The rules that `s` needs on one line without comments, and the warnings about them.
fn rules_of(body: &str) -> (String, String) {
    let (text, warnings) = read(body).unwrap().to_abnf(Some("s")).unwrap();
    let lines = text.lines().map(|line| line.split(';').next().unwrap());
    let words: Vec<_> = lines.flat_map(str::split_whitespace).collect();
    (words.join(" "), warnings.iter().map(ToString::to_string).collect())
}

#[test]
fn finds_rules_in_any_layout_without_a_doubt() {
    let bodies = [
        "   s = t / \"b\"\n   t = \"a\"\n",
        "s = t\n  / \"b\"\n\nThe rule is short.\n\nt = \"a\"",
        "\ts = t |\n\t\t\"b\"\n\tt = \"a\"\n",
        "   s = t\n<PAGE>\n       / \"b\"\n   t = \"a\"\n",
        "   s = t /\n<PAGE>\n   \"b\"\n<PAGE>\n   t = \"a\"\n<PAGE>\n      And so it ends, for now.\n",
        "   s = t\n\n       ; the other\n\n       / \"b\"\n   t\n      = \"a\"\n",
        "   s = t / \"b\"\n\n      Note that this rule is short\n\n   t = \"a\"\n\n        Figure 1\n",
        "   s = t / \"b\"\n\n      |  Note: it is short.\n\n   t = \"a\"\n\n      |  and so is this\n",
        "   <CODE BEGINS>\n     s = t / \"b\"\n     t = \"a\"\n     <CODE ENDS>\n",
        "   For example:\n\n      t=noon\n      s = $1\n\n   So:\n\n   s = t / \"b\"\n   t = \"a\"\n",
        "   s = t / \"b\" ; one\n   t = \"a\"\n\nA.  Collected\n\n   s = t\n    / \"b\"\n   t = \"a\"\n",
        "   s = t / \"b\"\n\n   It is:\n\n   t = \"a\"\n\n   u = ( broken\n",
    ];
    for body in bodies {
        for line_end in ["\n", "\r\n"] {
            let found = rules_of(&body.replace('\n', line_end).replace(">\r\n", ">\n"));
            assert_eq!(found, (r#"s = t / "b" t = "a""#.into(), String::new()), "{body}");
        }
    }
}

#[test]
fn says_what_it_guessed() {
    let cases: [(&str, &str, &[&str]); 8] = [
        (
            "   t = \"x\"\n\n   In truth:\n\n   s = t\n   t = DIGIT 0borrowed\n",
            "s = t t = DIGIT 0borrowed",
            &["line 12 was taken"],
        ),
        (
            "   t = #0\"a\"\n\n   Collected:\n\n   s = t\n   t = \"a\"\n",
            r#"s = t t = *( *( " " / %x09 ) "," )"#,
            &["line 7 was taken"],
        ),
        (
            "   t = \"x\"\n\n   In truth:\n\n   s = t\n   t = \"a\"\n",
            r#"s = t t = "a""#,
            &["lines 7 and 12", "line 12 was taken"],
        ),
        (
            "   s = t\n   t = \"a\"\n\n   More loosely:\n\n   u = t\n   t = *\"a\"\n",
            r#"s = t t = "a""#,
            &["lines 8 and 13", "line 8 was taken"],
        ),
        (
            "   s = \"a\" ; as in\n           the past\n       \"b\"\n",
            r#"s = "a" "b""#,
            &["line 8", "comment"],
        ),
        ("   s = \"a\"\n       which is all that it takes\n", r#"s = "a""#, &["line 8", "as text"]),
        ("   s = \"a\"\n\n       \"b\"\n", r#"s = "a" "b""#, &["line 9", "part of the rule `s`"]),
        ("   s = t\n\n   So:\n\n   t=\"a\"\n", r#"s = t t="a""#, &["line 11", "example"]),
    ];
    for (body, rules, words) in cases {
        let (found, warnings) = rules_of(body);
        assert_eq!(found, rules, "{body}");
        assert_says(&warnings, words);
    }
}

#[test]
fn a_mistake_counts_only_for_the_rules_that_reach_it() {
    let cases: [(&str, &[&str]); 5] = [
        ("   s = t word\n\n   u = t ; as in RFC 1234\n", &["`word`", "rules cite RFC 1234"]),
        ("   s = t\n       \"a\" + t\n", &["rfc.txt:8:12", "found '+'"]),
        ("   s = t word\n\n   The rule word comes from RFC 1234.\n", &["`word`", "RFC 1234"]),
        ("   s = <word, see [RFC1234]>\n", &["`word`", "RFC 1234"]),
        (
            "   s = <word, see [W]>\n\n   [W]  Writer, \"Words\",\n        RFC 1234.\n",
            &["RFC 1234"],
        ),
    ];
    for (body, words) in cases {
        let grammar = read(&format!("{body}\n   t = \"t\"\n")).unwrap();
        assert!(grammar.compile(Some("t")).is_ok());
        assert_says(&grammar.compile(Some("s")).err().unwrap().to_string(), words);
        assert_says(&grammar.warnings()[0].to_string(), &["no parser for `s`"]);
        let rust = grammar.to_rust().unwrap();
        assert!(rust.contains("TParser") && !rust.contains("SParser"));
    }
}

#[test]
fn a_text_without_rules_is_one_error() {
    let error = read(&"   Where x = y, nothing (much) is <said.\n".repeat(5_000)).unwrap_err();
    assert_says(&error.to_string(), &["no rules were found"]);
    assert_eq!(error.to_string().matches("error").count(), 1);
}

#[test]
fn any_text_is_a_grammar_or_an_error() {
    const PIECES: [&str; 32] = [
        "\n   s = ",
        "\n   t = ",
        "\n   T =/ ",
        "\n   digit = ",
        "\nu=",
        "\n      ",
        "\n\n",
        "\r",
        "\t",
        "<PAGE>\n",
        " s ",
        " t ",
        " HEXDIG ",
        " some words here ",
        "\"a\"",
        "\"",
        "%xD800",
        "%x30-39",
        "(",
        ")",
        "[ t ]",
        " / ",
        "|",
        "2#3",
        "#",
        "*",
        "<",
        ">",
        "<t, see [é]>",
        " ; é ",
        "=",
        "\u{a0}",
    ];
    let mut random = Random::new(14);
    for _ in 0..400 {
        let pieces = (0..random.below(14)).map(|_| *random.choice(&PIECES).unwrap());
        let body: String = ["   v = DIGIT\n   s = "].into_iter().chain(pieces).collect();
        let Ok(grammar) = read(&body) else { continue };
        // What is printed must be a grammar again.
        let (plain, _) = grammar.to_abnf(None).unwrap();
        if let Err(error) = crate::testing::read(&[("plain.abnf", &plain)]) {
            panic!("{body:?} gave\n{plain}\n{error}");
        }
        drop(grammar.compile_with(Some("s"), 0));
    }
}
