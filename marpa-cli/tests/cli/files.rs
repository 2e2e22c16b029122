//! Several files, files as people save them, and the errors that point into them.

use crate::command::{Folder, PAIRS, SUM};

fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    format!("\u{feff}{text}").encode_utf16().flat_map(unit).collect()
}

/// The ways to save `text`, whose lines end in LF.
fn savings(text: &str) -> [Vec<u8>; 7] {
    [
        text.into(),
        text.trim_end().into(),
        format!("\u{feff}{text}").into(),
        text.replace('\n', "\r\n").into(),
        text.replace(' ', "\t").into(),
        utf16(text, u16::to_le_bytes),
        utf16(text, u16::to_be_bytes),
    ]
}

#[test]
fn tries_every_file_and_returns_the_highest_code() {
    let folder = Folder::new(PAIRS).with("good", "a").with("wrong", "b").with("twofold", "aaa");
    let outcome = folder.run("parse g.marpa twofold missing wrong good --format sexp");
    let outcome = outcome.expect(3, &["twofold:1:1", "`missing`", "wrong:1:1"]);
    assert_eq!(outcome.out, "(s \"a\")\n");
    assert!(!outcome.err.contains("good"));
    folder.run("parse g.marpa --quiet wrong twofold").expect(1, &["wrong:1:1"]);
    assert_eq!(folder.run("parse g.marpa good twofold --count").done(), "1\n2\n");
    assert!(folder.run("parse g.marpa good good").done().starts_with("==> good <==\ns 0..1\n"));
}

#[test]
fn reads_standard_input() {
    let folder = Folder::new(SUM);
    assert_eq!(folder.run_with_input(&["parse", "g.marpa", "-", "--count"], b"1").done(), "1\n");
    folder.run_with_input(&["parse", "g.marpa"], b"1+\n+").expect(1, &["<stdin>:2:1", "N"]);
}

#[test]
fn every_way_of_saving_gives_the_same_result() {
    let grammars = savings(&format!("// é\n{SUM}\n"));
    let inputs = savings("1 +\n2\n").into_iter().zip(savings("1\n+ é\n"));
    for (grammar, (good, wrong)) in grammars.into_iter().zip(inputs) {
        let folder = Folder::empty().with("g.marpa", grammar).with("wrong", wrong);
        let tree = folder.run_with_input(&["parse", "g.marpa", "--format", "sexp"], &good).done();
        assert_eq!(tree, "(sum (sum \"1\") \"+\" \"2\")\n");
        folder.run("parse g.marpa wrong").expect(1, &["wrong:2:3", "found \"é\""]);
    }
}

#[test]
fn other_encodings_are_named() {
    let folder = Folder::new(SUM).with("old", b"1\n+ caf\xe9");
    folder.run("parse g.marpa old").expect(2, &["old:2:6", "Latin-1"]);
    folder.run_with_input(&["parse", "g.marpa"], b"\xe9").expect(2, &["<stdin>:1:1", "0xE9"]);
}

#[test]
fn an_error_on_a_huge_line_has_a_short_excerpt() {
    let text = format!("{0}?{0}", "1".repeat(5_000_000));
    let outcome = Folder::new(SUM).with("in", text).run("parse g.marpa in");
    let outcome = outcome.expect(1, &["in:1:5000001", "111?111"]);
    assert!(outcome.err.len() < 500, "{}", outcome.err);
}

#[test]
fn messages_hold_no_control_characters() {
    for text in ["\u{1b}[2J\u{7}\0", "\u{9b}2J\u{7f}", "1\u{8}\r\u{202e}"] {
        let outcome =
            Folder::new(SUM).with("in", text).run("parse g.marpa in").expect(1, &["in:1"]);
        let is_harmful = |it: char| it != '\n' && (it.is_control() || it == '\u{202e}');
        assert!(!outcome.err.contains(is_harmful), "{:?}", outcome.err);
    }
}

#[test]
fn a_control_character_in_a_pattern_is_named_by_its_escape() {
    let folder = Folder::new("s = r\"\u{1b}c\u{9b}\";").with("in", "\u{1b}c\u{9b}");
    for line in ["parse g.marpa in", "show rules g.marpa", "show chart g.marpa in"] {
        let out = folder.run(line).done();
        assert!(out.contains(r#"r"\x1Bc\x9B""#), "{out:?}");
        assert!(!out.contains(|it: char| it != '\n' && it.is_control()), "{out:?}");
    }
}
