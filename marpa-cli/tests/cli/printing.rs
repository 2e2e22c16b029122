//! The bytes of each format of a tree.

use crate::command::Folder;

const GRAMMAR: &str =
    r#"s = ("a" | "ab" | "\"" | "\n" | r"[\x01\x7f]" | r"é\u{80}?" | e "b")* ";"; e = "c"?;"#;
const TEXT: &str = "aab\"\n\x01\x7fé\u{80}b???";

fn printed(format: &str) -> String {
    let folder = Folder::new(GRAMMAR).with("in", TEXT);
    folder.run(&format!("parse g.marpa in --recover --format {format}")).expect(1, &[]).out
}

#[test]
fn an_s_expression_is_what_the_tree_displays() {
    let compiled = marpa_build::Grammar::from_text(GRAMMAR).unwrap().compile(None).unwrap();
    let tables = compiled.tables();
    let tree = marpa_runtime::__private::Parser::new(&tables, 0).recover(TEXT).unwrap().value;
    assert_eq!(printed("sexp"), format!("{tree}\n"));
}

#[test]
fn the_indented_format_names_a_literal_once_and_replaces_controls() {
    let wanted = [
        r#""a" 0..1"#,
        r#""ab" 1..3"#,
        r#""\"" 3..4"#,
        r#""\n" 4..5"#,
        r#"r"[\x01\x7f]" "\u0001" 5..6"#,
        r#"r"[\x01\x7f]" "�" 6..7"#,
        r#"r"é\u{80}?" "é�" 7..11"#,
    ];
    let printed = printed("tree");
    let lines: Vec<_> = printed.lines().skip(1).map(str::trim_start).take(wanted.len()).collect();
    assert_eq!(lines, wanted);
}

#[test]
fn every_format_marks_trivia() {
    let folder = Folder::empty().with("g.marpa", r#"skip " "; skip NOTE = r";.*"; s = "a";"#);
    let print = |format| {
        folder.run_with_input(&["parse", "g.marpa", "--trivia", "--format", format], b" a;").out
    };
    assert_eq!(print("tree"), "s 0..3\n  !skip \" \" 0..1\n  \"a\" 1..2\n  !NOTE \";\" 2..3\n");
    assert!(
        print("json").contains(r#"{"token":"NOTE","start":2,"end":3,"trivia":true,"text":";"}"#)
    );
}
