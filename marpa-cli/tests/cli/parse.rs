//! The flags, formats and exit codes of `marpa parse`.

use std::io::{Read, Write};

use serde_json::{Value, json};

use crate::command::{Folder, PAIRS, SUM};

#[test]
fn prints_a_tree_in_three_formats() {
    let folder = Folder::new(SUM);
    let indented = "sum 0..3\n  sum 0..1\n    N \"1\" 0..1\n  \"+\" 1..2\n  N \"2\" 2..3\n";
    assert_eq!(folder.run("parse g.marpa --text 1+2").done(), indented);
    let sexp = folder.run("parse g.marpa --text 1+2 --format sexp").done();
    assert_eq!(sexp, "(sum (sum \"1\") \"+\" \"2\")\n");
    let printed = folder.run("parse g.marpa --text 1+2 --format json").done();
    let token = |name, text, at| json!({"token": name, "text": text, "start": at, "end": at + 1});
    let first = json!({"rule": "sum", "start": 0, "end": 1, "children": [token("N", "1", 0)]});
    let children = [first, token("\"+\"", "+", 1), token("N", "2", 2)];
    let wanted = json!({"rule": "sum", "start": 0, "end": 3, "children": children});
    assert_eq!(serde_json::from_str::<Value>(&printed).unwrap(), wanted);
}

#[test]
fn json_keeps_any_text_and_empty_rules() {
    let text = "\"];\\\n\u{1b}</svg><script>é";
    let folder = Folder::new(r#"s = none r"(?s).+"; none = ;"#).with("in", text);
    let printed = folder.run("parse g.marpa in --format json").done();
    let tree: Value = serde_json::from_str(&printed).unwrap();
    assert_eq!(tree["children"][0]["children"], json!([]));
    assert_eq!(tree["children"][1]["text"], text);
}

#[test]
fn deeply_nested_brackets_print_in_linear_size() {
    // A recursion would have 33 bytes of an 8 MiB stack for each level.
    const DEPTH: usize = 250_000;
    let text = "[".repeat(DEPTH) + &"]".repeat(DEPTH);
    let folder = Folder::new(r#"s = "[" s? "]";"#).with("in", text);
    assert_eq!(folder.run("parse g.marpa in --count").done(), "1\n");
    let sexp = folder.run("parse g.marpa in --format sexp").done();
    assert_eq!(sexp.matches("(s ").count(), DEPTH);
    let printed = folder.run("parse g.marpa in --format json").done();
    assert_eq!(printed.matches("\"children\"").count(), DEPTH);
}

#[test]
fn the_indent_is_capped() {
    let folder = Folder::new(r#"s = "[" s? "]";"#).with("in", "[".repeat(5000) + &"]".repeat(5000));
    let tree = folder.run("parse g.marpa in").done();
    assert!(tree.lines().all(|line| line.len() < 100));
    assert!(tree.contains("[4999] s 4999..5001\n"));
}

#[test]
fn ambiguity_is_an_error_only_where_one_tree_is_wanted() {
    let folder = Folder::new(PAIRS);
    folder.run("parse g.marpa --text aaaa").expect(3, &["`s` is ambiguous", "<text>:1:"]);
    assert_eq!(folder.run("parse g.marpa --text aaaa --quiet").done(), "");
    assert_eq!(folder.run("parse g.marpa --text aaaa --count").done(), "5\n");
    let all = folder.run("parse g.marpa --text aaaa --all --format sexp").done();
    assert_eq!(all.lines().count(), 5);
    let two = folder.run("parse g.marpa --text aaaa --all --limit 2 --format sexp").done();
    assert!(two.lines().eq(all.lines().take(2)));
    let indented = folder.run("parse g.marpa --text aaa --all").done();
    assert_eq!(indented.split("\n\n").count(), 2);
}

#[test]
fn counts_past_any_machine_word() {
    let folder = Folder::new(PAIRS).with("in", "a".repeat(101));
    let catalan = "896519947090131496687170070074100632420837521538745909320\n";
    assert_eq!(folder.run("parse g.marpa in --count").done(), catalan);
}

#[test]
fn starts_from_any_rule_and_takes_text_with_a_hyphen() {
    let folder = Folder::new(r#"s = "x" minus; minus = "-1";"#);
    let tree = folder.run("parse g.marpa --start minus --text -1 --format sexp").done();
    assert_eq!(tree, "(minus \"-1\")\n");
    folder.run("parse g.marpa --start minas --text -1").expect(2, &["did you mean `minus`"]);
}

#[test]
fn a_bad_command_line_exits_with_2() {
    let folder = Folder::new(SUM).with("in", "1");
    for flags in [
        "--all --count",
        "--count --quiet",
        "--limit 1",
        "--limit 1 --count",
        "--text 1",
        "--format yaml",
        "--max-memory lots",
    ] {
        folder.run(&format!("parse g.marpa in {flags}")).expect(2, &["--help"]);
    }
    folder.run("parse missing.marpa in").expect(2, &["cannot read `missing.marpa`"]);
}

#[test]
fn help_has_examples_and_there_is_a_version() {
    let folder = Folder::empty();
    for command in ["", "parse", "show", "compile"] {
        assert!(folder.run(&format!("{command} --help")).done().contains("Example"), "{command}");
    }
    assert_eq!(folder.run("--version").done(), format!("marpa {}\n", env!("CARGO_PKG_VERSION")));
}

#[test]
fn says_what_needs_rust() {
    let extended = Folder::new(r#"#[extend(crate::comment)] skip r"/\*"; s = "a";"#);
    extended
        .run("parse g.marpa --text a")
        .expect(0, &["warning", "cannot call Rust", "g.marpa:1:"]);
    let outside = Folder::new("#![lexer(extern(Token))] token A = Token::A; s = A;");
    outside.run("parse g.marpa --text a").expect(2, &["outside lexer", "g.marpa:1:"]);
    assert!(outside.run("show rules g.marpa").done().contains('A'));
}

#[test]
fn a_closed_pipe_ends_it_quietly() {
    // These trees would take centuries to print.
    let folder = Folder::new(PAIRS);
    let mut child = folder.command(&["parse", "g.marpa", "--all"]).spawn().unwrap();
    child.stdin.take().unwrap().write_all(&[b'a'; 40]).unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[test]
fn a_closed_standard_error_keeps_the_exit_code() {
    let folder = Folder::new(SUM);
    let mut child = folder.command(&["parse", "g.marpa"]).spawn().unwrap();
    drop(child.stderr.take());
    child.stdin.take().unwrap().write_all(b"+").unwrap();
    assert_eq!(child.wait().unwrap().code(), Some(1));
}

#[test]
fn recovers_from_every_error_and_prints_a_tree() {
    let folder = Folder::new(SUM).with("in", "1 + + 2 +\n3 ? + 4");
    let words = ["in:1:5", "insert N", "in:2:3", "delete `?`"];
    let sexp = folder.run("parse g.marpa in --recover --format sexp").expect(1, &words).out;
    assert!(sexp.contains("(!inserted N)") && sexp.contains(r#"(!skipped "?")"#), "{sexp}");
    let indented = folder.run("parse g.marpa in --recover").out;
    assert!(indented.contains("N 3..3 (inserted)") && indented.contains("\"?\" 12..13 (skipped)"));
    let printed = folder.run("parse g.marpa in --recover --format json").out;
    let skipped = json!({"token": "!", "start": 12, "end": 13, "skipped": true, "text": "?"});
    assert_eq!(serde_json::from_str::<Value>(&printed).unwrap()["children"][1], skipped);
    let valid = folder.run("parse g.marpa --text 1 --recover --format sexp").done();
    assert_eq!(valid, "(sum \"1\")\n");
}
