//! Inputs that invite quadratic work, under limits in proportion to their length.

use crate::command::Folder;

const LENGTH: usize = 20_000;

/// Checks `text` and builds its tree, each within so many steps and bytes for each byte of it.
#[track_caller]
fn assert_linear(grammar: &str, text: &str, steps: usize, bytes: usize) {
    let folder = Folder::new(grammar).with("in", text);
    let limits = format!("--max-work {} --max-memory {}", steps * text.len(), bytes * text.len());
    for mode in ["--quiet", "--format sexp"] {
        folder.run(&format!("parse g.marpa in {mode} {limits}")).expect(0, &[]);
    }
}

const UNDECIDED: &str = r#"s = l ";" | "(" l "aa"; l = "a" l | "a";"#;

#[test]
fn a_token_that_only_the_bottom_of_the_stack_refuses() {
    let run = "a".repeat(LENGTH) + ";";
    assert_linear(UNDECIDED, &run, 20, 200);
    // The chart would have no Leo chain here.
    assert_linear(r#"s = l ";" | "(" l "aa"; l = "a" l | "a" l "!" | "a";"#, &run, 20, 200);
    let two_tokens = r#"s = l ";" | "(" l ("aa" | "aaa"); l = "a" l | "a";"#;
    assert_linear(two_tokens, &run, 40, 200);
}

#[test]
fn trying_reductions_is_work() {
    let folder = Folder::new(UNDECIDED).with("in", "a".repeat(LENGTH) + ";");
    let line = format!("parse g.marpa in --quiet --max-work {}", 3 * LENGTH);
    folder.run(&line).expect(4, &["work limit"]);
}

#[test]
fn a_refusal_is_forgotten_with_the_frames_that_caused_it() {
    let grammar = r#"s = ("[" l ";" | "(" l "bb")*; l = "a" l | "a" | "b" l | "b";"#;
    let run = "a".repeat(40);
    let text = format!("[{run}bb;({run}bb[{run}bb;({run}bb");
    assert_eq!(Folder::new(grammar).with("in", text).run("parse g.marpa in --count").done(), "1\n");
}

#[test]
fn tokens_that_end_all_through_the_skips() {
    let skips = r##"skip r"\s+"; skip r"#[^\n]*"; skip r"/\*[^*]*\*/";"##;
    for piece in [" ", "#", "# ", "/**/", " /*a*/ #b\n", "#\n"] {
        let run = piece.repeat(LENGTH / piece.len()) + "\n";
        for lexer in ["all", "each"] {
            let grammar =
                format!(r#"#![lexer({lexer})] #![ambiguity(first)] {skips} s = r"[^;]+" ";";"#);
            assert_linear(&grammar, &format!("x{run};"), 20, 400);
            assert_linear(&grammar, &format!("{run}x;"), 20, 400);
        }
    }
}

const DIGITS: &str = "list = 1*line\nline = 1*part LF\npart = 1*HEXDIG\n";

fn bad_digits() -> Folder {
    let text = ("0123456789abcdef".repeat(2) + "\n").repeat(30) + "!";
    Folder::empty().with("g.abnf", DIGITS).with("in", text)
}

#[test]
fn recovery_needs_no_forest_for_the_first_reading() {
    let outcome = bad_digits().run("parse g.abnf in --recover --format sexp --max-memory 3M");
    assert!(outcome.expect(1, &["in:31:1", "delete `!`"]).out.ends_with("(!skipped \"!\"))\n"));
}

#[test]
fn a_syntax_error_is_reported_even_if_recovery_passes_a_limit() {
    let grammar = r#"s = "a"* "b";"#;
    let folder = Folder::new(grammar).with("in", "?".to_owned() + &"a".repeat(LENGTH));
    for (limit, name) in [("--max-work 1K", "work"), ("--max-memory 16K", "memory")] {
        let note = format!("note: recovery stopped because the {name} limit");
        let outcome = folder.run(&format!("parse g.marpa in --recover {limit}"));
        assert_eq!(outcome.expect(1, &["in:1:1", r#"found "?""#, &note]).out, "");
    }
}

#[test]
fn a_long_gap_that_one_reading_skips_and_another_reads() {
    for skip in [r#"" ""#, r#"r"\s+""#] {
        for end in [r#"",""#, r#"@same_line ",""#] {
            let grammar = format!(r#"skip {skip}; s = word {end}; #[skips()] word = "w" " "*;"#);
            assert_linear(&grammar, &format!("w{},", " ".repeat(LENGTH)), 60, 1000);
        }
    }
}
