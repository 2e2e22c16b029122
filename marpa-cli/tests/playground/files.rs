//! The files of the command line, and those that a grammar on the page may include.

use std::fs;

use serde_json::{Value, json};
use tempfile::TempDir;

use crate::client::{Playground, SUM, command, expect_words};

const REFUSED: &str = "is not a file in the grammar's folder";

/// A folder `work` with a grammar and other files, and some files beside that folder.
fn folders() -> TempDir {
    let root = TempDir::new().unwrap();
    let files = [
        ("work/g.marpa", SUM),
        ("work/input", "1 + 2"),
        ("work/word.abnf", "word = \"a\"\n"),
        ("work/below/word.marpa", r#"word = "a";"#),
        ("work/onward.marpa", r#"include "../outside.marpa";"#),
        ("workshop/word.marpa", r#"word = "outside";"#),
        ("outside.marpa", r#"word = "outside";"#),
        ("outside.abnf", "word = \"outside\"\n"),
    ];
    for (name, text) in files {
        let path = root.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    root
}

fn parse(playground: &Playground, grammar: &str, input: &str) -> Value {
    playground.ask("/parse", json!({ "source": "file", "grammar": grammar, "input": input })).json
}

#[test]
fn the_named_files_come_first_and_are_never_written() {
    let root = folders();
    let playground = Playground::start(root.path(), "work/g.marpa work/input --start sum");
    let first = json!({ "title": "g.marpa", "source": "file", "grammar": SUM, "input": "1 + 2", "start": "sum" });
    assert_eq!(playground.documents()[0], first);
    assert_eq!(parse(&playground, r#"s = "edited";"#, "edited")["verdict"], "accepted");
    assert_eq!(playground.documents()[0], first);
    fs::write(root.path().join("work/input"), "3").unwrap();
    assert_eq!(playground.documents()[0]["input"], "3");
}

#[test]
fn includes_in_the_folder_are_read_again_when_they_change() {
    let root = folders();
    let playground = Playground::start(&root.path().join("work"), "g.marpa");
    let grammar = r#"include "below/../below/word.marpa"; s = word;"#;
    assert_eq!(parse(&playground, grammar, "a")["verdict"], "accepted");
    fs::write(root.path().join("work/below/word.marpa"), "word = lost;").unwrap();
    let error = &parse(&playground, grammar, "a")["errors"][0];
    expect_words(&error["position"], "word.marpa:1:8");
    assert_eq!(error["range"], Value::Null);
}

#[test]
fn includes_outside_the_folder_are_refused() {
    let root = folders();
    let playground = Playground::start(root.path(), "work/g.marpa");
    let absolute = root.path().join("outside.marpa").display().to_string();
    let mut paths = vec![
        "../outside.marpa",
        "../workshop/word.marpa",
        "../absent",
        &absolute,
        "onward.marpa",
        "below",
    ];
    #[cfg(unix)]
    for (link, target, path) in
        [("link.marpa", "../outside.marpa", "link.marpa"), ("up", "..", "up/outside.marpa")]
    {
        std::os::unix::fs::symlink(target, root.path().join("work").join(link)).unwrap();
        paths.push(path);
    }
    let patch = r#"#[patch("../outside.abnf")] include "word.abnf";"#.to_owned();
    for include in paths.iter().map(|path| format!("include {path:?};")).chain([patch]) {
        let answer = parse(&playground, &format!("{include} s = word;"), "outside");
        expect_words(&answer["errors"][0]["message"], REFUSED);
    }
}

#[test]
fn a_grammar_without_a_file_includes_nothing() {
    let root = folders();
    let grammar = r#"include "word.abnf"; s = word;"#;
    for arguments in ["", "g.marpa"] {
        let playground = Playground::start(&root.path().join("work"), arguments);
        let answer = playground.about("/parse", grammar, "a").json;
        expect_words(&answer["errors"][0]["message"], "named on the command line");
        assert_eq!(parse(&playground, grammar, "a")["errors"].is_array(), arguments.is_empty());
    }
}

#[test]
fn the_flags_of_other_commands_apply() {
    let root = folders();
    let lent = Playground::start(root.path(), "work/g.marpa --with outside.marpa");
    assert_eq!(parse(&lent, "s = word;", "outside")["verdict"], "accepted");
    let patched = Playground::start(root.path(), "work/word.abnf --patch outside.abnf");
    assert_eq!(parse(&patched, "word = \"a\"\n", "outside")["verdict"], "accepted");
    fs::write(root.path().join("work/input"), b"\xff\r\n").unwrap();
    let bytes = Playground::start(root.path(), "work/word.abnf work/input --bytes");
    assert_eq!(bytes.documents()[0]["input"], "ÿ\r\n");
    assert_eq!(parse(&bytes, "word = %xFF CRLF\n", "ÿ\r\n")["verdict"], "accepted");
}

#[test]
fn a_bad_command_line_starts_no_server() {
    let root = folders();
    fs::File::create(root.path().join("huge")).unwrap().set_len(5 << 20).unwrap();
    for (arguments, words) in [
        ("absent.marpa", "cannot read `absent.marpa`"),
        ("work", "not a plain file"),
        ("work/g.marpa absent", "cannot read `absent`"),
        ("work/g.marpa --with absent", "cannot read `absent`"),
        ("work/g.marpa huge", "limit of 4 MiB"),
        ("--bytes", "need a GRAMMAR"),
    ] {
        let output = command(root.path(), arguments).output().unwrap();
        let message = String::from_utf8(output.stderr).unwrap();
        assert!(output.status.code() == Some(2) && message.contains(words), "{message}");
    }
}
