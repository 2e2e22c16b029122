//! `marpa compile`.

use crate::command::Folder;

#[test]
fn prints_formatted_rust_and_warns() {
    let folder = Folder::new(r#"pub sum = n:r"[0-9]" => digit; spare = "y";"#);
    let outcome = folder.run("compile g.marpa").expect(0, &["`spare` is never used"]);
    assert!(outcome.out.starts_with("// @generated"));
    assert!(outcome.out.contains("\npub struct SumParser"));
    assert!(outcome.out.contains("\n    fn digit("));
    syn::parse_file(&outcome.out).unwrap();
    assert_eq!(folder.run("parse g.marpa --text 1 --quiet").done(), "");
}

#[test]
fn prints_nothing_for_a_bad_grammar() {
    let outcome = Folder::new("s = t;").run("compile g.marpa").expect(2, &["g.marpa:1:5"]);
    assert_eq!(outcome.out, "");
}
