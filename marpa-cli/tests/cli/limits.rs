//! Large grammars and inputs, and the limits that stop larger ones.

use crate::command::{Folder, PAIRS};

#[test]
fn limits_exit_with_4_and_name_their_flag() {
    let folder = Folder::new(PAIRS).with("in", "a".repeat(60));
    folder.run("parse g.marpa in --count --max-work 1K").expect(4, &["--max-work", "in:1:"]);
    folder.run("parse g.marpa in --count --max-memory 16K").expect(4, &["--max-memory"]);
    folder.run("show chart g.marpa in --max-work 1K").expect(4, &["--max-work"]);
    assert_eq!(folder.run("parse g.marpa in --quiet --max-work 1G --max-memory 64M").done(), "");
}

#[test]
fn a_cubic_parse_of_a_long_input_stops_at_either_limit() {
    let folder = Folder::new(PAIRS).with("in", "a".repeat(50_000));
    for mode in ["", "--quiet", "--count", "--all", "--recover"] {
        let run = |limit| folder.run(&format!("parse g.marpa in {mode} {limit}"));
        run("--max-work 100K").expect(4, &["work limit", "--max-work"]);
        run("--max-memory 64K").expect(4, &["memory limit", "--max-memory"]);
    }
}

#[test]
fn counting_keeps_to_the_work_limit() {
    // The forest is linear in size, but its count has thousands of digits.
    let grammar = r#"s = (x | y)*; x = "a"; y = "a";"#;
    let folder = Folder::new(grammar).with("in", "a".repeat(20_000));
    let forest_fits = folder.run("parse g.marpa in --all --limit 0 --max-work 600K");
    assert_eq!(forest_fits.done(), "");
    let outcome = folder.run("parse g.marpa in --count --max-work 600K");
    assert_eq!(outcome.expect(4, &["work limit", "--max-work"]).out, "");
    // 2²⁰⁰⁰⁰ has 6,021 digits.
    let count = folder.run("parse g.marpa in --count").done();
    assert_eq!((count.trim_end().len(), &count[..6]), (6021, "398027"));
}

#[test]
fn two_thousand_keywords_stay_apart_from_names() {
    let keywords: Vec<_> = (0..2000).map(|n| format!("k{n}")).collect();
    let grammar = format!(
        r#"skip " "; #[keywords] token NAME = r"[a-z0-9]+";
        s = (keyword | name)* % ","; name = NAME; keyword = "{}";"#,
        keywords.join(r#"" | ""#)
    );
    let folder = Folder::new(&grammar).with("in", keywords.join(", ") + ", k2000");
    let wanted: String =
        keywords.iter().map(|word| format!(r#" (keyword "{word}") ",""#)).collect();
    let tree = folder.run("parse g.marpa in --format sexp").done();
    assert_eq!(tree, format!("(s{wanted} (name \"k2000\"))\n"));
}

#[test]
fn one_token_may_be_many_megabytes() {
    const LENGTH: usize = 16 << 20;
    let folder = Folder::new(r#"s = "<" r"[a-z]+" ">";"#);
    let folder = folder.with("in", format!("<{}>", "x".repeat(LENGTH)));
    assert_eq!(folder.run("parse g.marpa in --count --max-memory 1M").done(), "1\n");
}

#[test]
fn includes_go_64_files_deep() {
    let chain = |files| {
        let link = |folder: Folder, n| {
            folder.with(&format!("{n}.marpa"), format!("include \"{}.marpa\";", n + 1))
        };
        let folder = (1..files).fold(Folder::empty(), link);
        folder.with(&format!("{files}.marpa"), r#"s = "a";"#).run("parse 1.marpa --text a --count")
    };
    assert_eq!(chain(64).done(), "1\n");
    chain(65).expect(4, &["includes pass the limit of 64 files", "64.marpa:1:9"]);
}

#[test]
fn a_grammar_file_ends_at_64_mebibytes() {
    let folder =
        Folder::new(r#"include "big.marpa"; s = t;"#).with_zeros("big.marpa", (64 << 20) + 1);
    let message = "`big.marpa` passes the limit of 64 MiB";
    folder.run("parse big.marpa").expect(4, &[message]);
    folder.run("parse g.marpa").expect(4, &[message, "g.marpa:1:9"]);
}

#[test]
fn rules_with_parameters_have_a_limit_on_their_terms() {
    let with_argument = |terms: usize| {
        // The group is a term too.
        let group = "a ".repeat(terms - 1);
        Folder::new(&format!(r#"s = same<({group})>; same<x> = x; a = "a";"#))
            .run("show rules g.marpa")
    };
    with_argument(1000).done();
    with_argument(1001).expect(4, &["arguments pass the limit of 1000 terms", "g.marpa:1:5"]);

    let (group, body) = ("a ".repeat(999), "x ".repeat(1001));
    let grammar = format!(r#"s = many<({group})>; many<x> = {body}; a = "a";"#);
    let words = ["rules with parameters pass the limit of 1000000 terms", "g.marpa:1:5"];
    Folder::new(&grammar).run("parse g.marpa").expect(4, &words);
}

#[test]
fn rules_with_parameters_have_a_limit_on_their_uses() {
    let uses: String = (0..10_001).map(|n| format!(r#"same<"{n}"> "#)).collect();
    let folder = Folder::new(&format!("s = {uses}; same<x> = x;"));
    folder.run("parse g.marpa").expect(4, &["pass the limit of 10000 distinct uses"]);
}
