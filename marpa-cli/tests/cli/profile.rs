//! `marpa parse --profile`.

use crate::command::{Folder, PAIRS, SUM};

const LIST: &str = r#"skip r"\s+";
list = item*;
item = "(" a "," "x" ")" | "(" b "," "y" ")" | "z";
a = "n";
b = "n";"#;

#[test]
fn a_parse_that_stays_on_the_stack_has_one_line() {
    let folder = Folder::new(SUM);
    let outcome = folder.run("parse g.marpa --text 1+2 --profile").expect(0, &[]);
    assert_eq!(outcome.err, "profile: 0.0% of the tokens left the LR stack (0 of 3 tokens)\n");
    assert_eq!(outcome.out, folder.run("parse g.marpa --text 1+2").done());
}

#[test]
fn a_conflict_has_its_rules_their_lines_and_a_place_in_the_input() {
    let folder = Folder::new(LIST).with("in", "z\n (n,x) (n,y) (n,x) (n,x)");
    let outcome = folder.run("parse g.marpa in --quiet --profile").expect(
        0,
        &[
            "19.0% of the tokens left the LR stack (4 of 21 tokens)",
            "for 4 tokens in 4 stretches\n  before \",\"\n",
            "    g.marpa:4:5: end `\"n\"` in `a`\n    g.marpa:5:5: end `\"n\"` in `b`\n",
            "begins at in:2:4",
        ],
    );
    assert_eq!(outcome.out, "");
    assert!(!outcome.err.contains(" 0 in remembered stretches"), "{}", outcome.err);
}

#[test]
fn a_conflict_at_the_end_of_the_input_reads_no_token() {
    let words = ["(0 of 1 token)", "before end of input", "in `a`", "in `b`", "<text>:1:2"];
    let folder = Folder::new(r#"s = a | b; a = "n"; b = "n";"#);
    folder.run("parse g.marpa --text n --count --profile").expect(0, &words);
}

#[test]
fn the_costliest_conflict_comes_first() {
    let grammar = r#"s = (a "," "x" | b "," "y") (c "."* "x" | d "."* "y");
        a = "n"; b = "n"; c = "m"; d = "m";"#;
    let err = Folder::new(grammar).run("parse g.marpa --text n,xm........y --profile").err;
    assert!(err.find("in `c`").unwrap() < err.find("in `a`").unwrap(), "{err}");
}

#[test]
fn several_files_get_one_profile() {
    let folder = Folder::new(LIST).with("one", "z z").with("two", "z (n,y)").with("bad", "z ?");
    let words = ["(1 of 9 tokens, up to the error in 1 of 3 inputs)", "begins at two:1:5"];
    let outcome = folder.run("parse g.marpa one two bad absent --profile").expect(2, &words);
    assert_eq!(outcome.err.matches("profile:").count(), 1);
    assert!(!folder.run("parse g.marpa absent --profile").err.contains("profile:"));
}

#[test]
fn a_stretch_that_an_error_cuts_off_is_counted() {
    let words = ["error: found", "(1 of 3 tokens, up to the error)", "in `b`", "<text>:1:3"];
    Folder::new(LIST).run("parse g.marpa --text (n,z) --profile").expect(1, &words);
    let line = format!("parse g.marpa --text {} --max-work 10k --profile", "a".repeat(300));
    Folder::new(PAIRS).run(&line).expect(4, &["work limit", "g.marpa:1:5: end `s s` in `s`"]);
}

#[test]
fn an_ambiguous_input_is_profiled_to_its_end() {
    let folder = Folder::new(r#"s = (e ";")*; e = e "+" e | "n";"#);
    let words = ["ambiguous", "of 14 tokens)", "in 2 stretches"];
    folder.run("parse g.marpa --text n+n+n;n;n+n+n; --profile").expect(3, &words);
}

#[test]
fn grammars_without_a_stack_or_with_overlaps_say_so() {
    let words = ["(3 of 3 tokens)", "there is no LR stack, because the grammar has a cycle"];
    Folder::new(r#"s = s | s "a" | "a";"#)
        .run("parse g.marpa --text aaa --count --profile")
        .expect(0, &words);
    let folder = Folder::new(r#"#![lexer(all)] s = r"[0-9]+" r"[0-9]+";"#);
    folder.run("parse g.marpa --text 123 --count --profile").expect(0, &["lets tokens overlap"]);
}

#[test]
fn abnf_counts_the_tokens_of_the_automaton_even_before_an_error() {
    let folder = Folder::empty().with("g.abnf", "s = \"[\" w w \"]\"\nw = *\"-\"\n");
    let run = |end| {
        folder.run(&format!("parse g.abnf --text [{}{end} --quiet --profile", "-".repeat(99)))
    };
    run("]").expect(0, &["of 101 tokens)", "0 on the chart", "g.abnf:2:"]);
    run("?").expect(1, &["of 100 tokens, up to the error)", "g.abnf:2:"]);
}

#[test]
fn a_conflict_behind_reductions_that_were_only_tried_is_found() {
    // A name may hide the keyword `int`, so the stack stops before it reduces `int` to a `type`.
    let rules = r#"skip " "; token NAME = r"[a-z]+";
        s = result NAME "(" | type NAME ";" | type "in" "int";
        result = type; type = number; number = "int";"#;
    for grammar in [rules.to_owned(), rules.replace("NAME \"(\"", "NAME @tight \"(\"")] {
        let folder = Folder::new(&grammar).with("in", "int f(");
        folder.run("parse g.marpa in --profile").expect(0, &["end `type` in `result`"]);
    }
}

#[test]
fn the_conflicts_of_c_and_java_are_those_of_their_standards() {
    let folder = Folder::empty()
        .with("c.marpa", include_str!("../../../benches/src/languages/c11.marpa"))
        .with("java.marpa", include_str!("../../../benches/src/languages/java17.marpa"))
        .with("a.c", "int f() { T * x; if (1) if (2) ; else ; }")
        .with("A.java", "class A { int f() {} }");
    let words = ["in `typedef_name`", "in `primary_expression`", "before \"else\"", "a.c:1:34"];
    folder.run("parse c.marpa a.c --quiet --profile").expect(0, &words);
    let words = ["in `Result`", "A.java:1:15"];
    folder.run("parse java.marpa A.java --quiet --profile").expect(0, &words);
}
