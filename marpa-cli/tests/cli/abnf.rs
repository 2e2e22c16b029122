//! `marpa abnf`.

use crate::command::Folder;

const TEXT: &str = r#"The Sample Protocol

   A list names hosts:

      ; At least one.
      Hosts = 1#Host
      Host  = site [ ":" digit ]   ; a port is short
            | "-"
      site  = <host, see [URI],
               Section 2>
      digit = "0"

   Elsewhere it is printed wrongly:

      digit = "1"
"#;

const PLAIN: &str = r#"Host  = site [ ":" digit ]   ; a port is short
      / "-"
site  = host-2
; Note: `digit` is defined in two ways, on lines 11 and 15; line 11 was taken.
digit = "0"
host-2 = 1*DIGIT-2
DIGIT-2 = %d48-57
"#;

fn folder() -> Folder {
    Folder::empty().with("rfc.txt", TEXT).with("uri.abnf", "host = 1*DIGIT\nspare = gone\n")
}

#[test]
fn prints_what_the_start_rule_needs_with_distinct_names() {
    let outcome = folder().run("abnf rfc.txt --with uri.abnf --start host");
    assert_eq!((outcome.code, outcome.out.as_str()), (0, PLAIN));
    assert!(outcome.err.contains("lines 11 and 15; line 11 was taken"), "{outcome:?}");
    let checked = folder().run("check rfc.txt --with uri.abnf");
    assert!(checked.err.contains("lines 11 and 15; line 11 was taken"), "{checked:?}");
}

#[test]
fn writes_lists_out() {
    let plain = folder().run("abnf rfc.txt --with uri.abnf").out;
    assert!(plain.starts_with("; At least one.\nHosts = (") && !plain.contains('#'), "{plain}");
    let folder = Folder::empty().with("g.abnf", plain);
    let code = |text| folder.run_with_input(&["parse", "g.abnf", "--text", text], b"").code;
    assert_eq!([", 12:0 ,,-,", "1", ",", "1 2"].map(code), [0, 0, 1, 1]);
}

#[test]
fn refuses_the_notation() {
    let outcome = Folder::empty().with("g.marpa", "s = ;").run("abnf g.marpa");
    assert!(outcome.code == 2 && outcome.err.contains("`s` is not written in ABNF"), "{outcome:?}");
}

#[test]
fn a_kept_rule_shows_its_text_in_every_format() {
    let parse = "parse rfc.txt --with uri.abnf --keep site --text 12:0";
    assert_eq!(folder().run(parse).done(), "Hosts 0..4\n  site \"12\" 0..2\n");
    let json = folder().run(&format!("{parse} --format json")).done();
    assert!(
        json.contains(r#"{"rule":"site","start":0,"end":2,"text":"12","children":[]}"#),
        "{json}"
    );
}
