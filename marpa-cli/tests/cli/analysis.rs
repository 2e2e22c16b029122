//! `marpa check`, `marpa generate` and `marpa diagram`.

use crate::command::{Folder, PAIRS, SUM};

const JSON: &str = r##"
    skip r"[ \t\r\n]+";
    token NUMBER = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";
    token STRING = r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#;
    value = "null" | "true" | "false" | NUMBER | STRING
          | "[" value* % "," "]" | "{" (STRING ":" value)* % "," "}";
"##;

#[test]
fn check_gives_a_verdict_for_each_entry_point() {
    let folder = Folder::new(r#"pub one = "a"; pub s = s s | "a";"#);
    let out = folder.run("check g.marpa").expect(3, &["ambiguous"]).out;
    assert!(out.starts_with("`one`: proved unambiguous"), "{out}");
    for word in ["`s`: ambiguous", r#"input  "aaa""#, "either", "ambiguity(first)"] {
        assert!(out.contains(word), "no {word:?} in\n{out}");
    }
    assert!(!folder.run("check g.marpa --start one").done().contains("`s`"));
    folder.run("check g.marpa --start none").expect(2, &["no rule named `none`"]);
}

#[test]
fn check_states_its_bound_and_warns_without_failing() {
    let folder = Folder::new(r#"s = "a" s "a" | "b" s "b" | "a"; spare = "c";"#);
    let out = folder.run("check g.marpa --max-tokens 4 --seconds 600").expect(0, &["`spare`"]).out;
    for word in ["no ambiguity found", "up to 4 tokens", "in `s`"] {
        assert!(out.contains(word), "no {word:?} in\n{out}");
    }
}

#[test]
fn generate_follows_its_flags() {
    let folder = Folder::new(SUM);
    let out = folder.run("generate g.marpa --count 7 --seed 1").done();
    assert_eq!(out.lines().count(), 7);
    assert_ne!(out, folder.run("generate g.marpa --count 7 --seed 2").done());
    let short = Folder::new(PAIRS).run("generate g.marpa --max-tokens 2 --format json").done();
    assert!(short.lines().all(|line| [r#""a""#, r#""aa""#].contains(&line)), "{short}");
    Folder::new(r#"s = r"a+" r"a+";"#).run("generate g.marpa").expect(2, &["lexes back"]);
}

#[test]
fn serde_accepts_generated_json() {
    let out = Folder::new(JSON).run("generate g.marpa --count 1000 --format json").done();
    let mut accepted = 0;
    for line in out.lines() {
        let sentence: String = serde_json::from_str(line).unwrap();
        match serde_json::from_str::<serde_json::Value>(&sentence) {
            Ok(_) => accepted += 1,
            Err(error) => {
                let excuses = ["out of range", "surrogate", "end of hex escape"];
                let error = error.to_string();
                assert!(excuses.iter().any(|it| error.contains(it)), "{sentence}: {error}");
            }
        }
    }
    assert!(accepted > 900, "{accepted}");
}

fn page(name: &str, grammar: &str) -> String {
    let elsewhere = tempfile::tempdir().unwrap();
    let path = elsewhere.path().join("g.html");
    let arguments = ["diagram", name, "--output", path.to_str().unwrap()];
    Folder::empty().with(name, grammar).run_with_input(&arguments, b"").done();
    std::fs::read_to_string(path).unwrap()
}

#[test]
fn a_diagram_links_rules_and_shows_comments() {
    let page = page(
        "g.marpa",
        r#"/// A whole `number`.
        token N = r"[0-9]+";
        /// Some lists.
        s = list<N, ","> | list<N, ";">;
        list<x, separator> = x+ % separator;"#,
    );
    for word in ["A whole <code>number</code>.", "Some lists.", "[0-9]+", "xlink:href=\"#N\""] {
        assert!(page.contains(word), "no {word:?} in\n{page}");
    }
    assert_eq!(page.matches("<svg").count(), 3);
    for link in page.split("href=\"").skip(1) {
        let anchor = link.split('"').next().unwrap().strip_prefix('#').unwrap();
        assert_eq!(page.matches(&format!(" id=\"{anchor}\"")).count(), 1, "{anchor}");
    }
}

#[test]
fn a_diagram_writes_out_a_set_of_characters() {
    let page = page("g.abnf", "s = CTL");
    assert!(page.contains("%x00-1F") && page.contains("%x7F") && !page.contains("%x7F-"), "{page}");
}

#[test]
fn markup_in_a_grammar_stays_text() {
    let page = page(
        "g.marpa",
        r#"/// </svg><script> `<script>`
        token T = r"</svg><script>x";
        /// </svg><script>
        s = "</svg><script>" | T | twice<"</svg><script>">;
        twice<x> = x x;"#,
    );
    assert!(!page.contains("<script"), "{page}");
    assert_eq!(page.matches("</svg>").count(), 2);
    assert!(page.contains("&lt;/svg&gt;&lt;script&gt;"));
}

#[test]
fn a_diagram_never_replaces_its_grammar() {
    let folder = Folder::new(SUM);
    folder.run("diagram g.marpa --output ./g.marpa").expect(2, &["a file of the grammar"]);
    folder.run("diagram g.marpa --output missing/g.html").expect(2, &["cannot write"]);
}
