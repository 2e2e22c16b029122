//! Grammars that are read at run time: their parsers, their messages and `#![deterministic]`.

use marpa_build::Grammar;
use marpa_runtime::{ErrorKind, Limit, Limits};

const SUMS: &str = r#"skip " "; pub list = "[" sum* % "," "]"; sum = sum "+" sum | r"[0-9é]";"#;

#[test]
fn a_parser_has_every_method_without_actions() {
    let parser = Grammar::from_text(SUMS).unwrap().parser("list").unwrap();
    for parser in [parser.chart_only(), parser] {
        assert_eq!(parser.check(&String::from("[1+2+3]")), Ok(()));
        assert_eq!(parser.tree("[1]").unwrap().to_string(), r#"(list "[" (sum "1") "]")"#);
        assert_eq!(parser.parts("[1]", &["sum"]).unwrap().to_string(), r#"(list (sum "1"))"#);
        assert_eq!(parser.forest("[1+2+3]").unwrap().count(), 2);
        assert_eq!(parser.recover("[1 2]").unwrap().errors.len(), 1);
        assert_eq!(parser.complete("[1,").unwrap().expected(), [r#"r"[0-9é]""#]);
        assert_eq!(parser.prefix("[é] and more"), Ok("[é]"));
        assert!(!parser.recognizer().is_complete() && parser.recognizer_of_bytes().is_none());
        let error = parser.with_limits(Limits::new().work(5)).check("[1+1+1+1+1+1]").unwrap_err();
        assert_eq!(error.kind(), &ErrorKind::Limit(Limit::Work));
    }
}

#[test]
fn threads_share_a_grammar_and_a_parser() {
    let grammar = Grammar::from_text(SUMS).unwrap();
    let parser = grammar.parser("list").unwrap();
    std::thread::scope(|scope| {
        scope.spawn(|| assert!(parser.check("[]").is_ok()));
        scope.spawn(|| assert!(grammar.parser("sum").unwrap().check("1+2").is_ok()));
    });
}

#[test]
fn either_kind_of_grammar_takes_text_and_bytes() {
    let text = Grammar::from_text(SUMS).unwrap().parser("list").unwrap();
    assert_eq!(text.prefix(b"[1]x"), Ok(&b"[1]"[..]));
    assert_eq!(
        text.check(b"[\xC3\xA9,\xFF]").unwrap_err().to_string(),
        "1:4: the input is not UTF-8"
    );

    let bytes = Grammar::from_text(r#"#![input(bytes)] s = b"\xC3" "a"*;"#).unwrap();
    let bytes = bytes.parser("s").unwrap();
    assert_eq!(bytes.tree(b"\xC3a").unwrap().root().bytes(), b"\xC3a");
    assert_eq!(bytes.check("é").unwrap_err().column(), 2);
    assert_eq!(bytes.prefix("é").unwrap_err().kind(), &ErrorKind::NotUtf8);
    assert!(bytes.recognizer_of_bytes().is_some());
}

#[test]
fn what_cannot_run_is_refused() {
    for (grammar, rule, words) in [
        (SUMS, "sun", "did you mean `sum`?"),
        (r#"#[extend(f)] token A = "a"; s = A;"#, "s", "`#[extend]` needs Rust code"),
        ("#![lexer(extern(T))] token A = T::A; s = A;", "s", "an outside lexer needs Rust code"),
    ] {
        let error = Grammar::from_text(grammar).unwrap().parser(rule).unwrap_err();
        assert!(error.diagnostics()[0].message().contains(words), "{error}");
    }
}

#[test]
fn messages_have_their_file_and_place() {
    let folder = tempfile::tempdir().unwrap();
    let [top, part] = ["top.marpa", "part.marpa"].map(|name| folder.path().join(name));
    std::fs::write(&top, "include \"part.marpa\";\ns = t;\nt = \"b\";").unwrap();
    std::fs::write(&part, "\r\nt = \"é\" gone;").unwrap();
    let error = Grammar::from_file(&top).unwrap_err();
    let all = error.diagnostics().iter().flat_map(|it| it.related().iter().chain([it]));
    let places: Vec<_> = all.map(|it| (it.file(), it.line(), it.column(), it.span())).collect();
    for (file, line, column, span) in [(&top, 3, 1, 29..30), (&part, 2, 1, 2..3)] {
        let place = (Some(file.as_path()), Some(line), Some(column), Some(span.into()));
        assert!(places.contains(&place), "no {place:?} in {places:?}");
    }

    let missing = Grammar::from_file(folder.path().join("gone.marpa")).unwrap_err();
    assert!(matches!(missing.diagnostics(), [only] if only.span().is_none()));
    let warnings = Grammar::from_text("s = \"é\"; spare = ;").unwrap().warnings();
    assert_eq!(warnings[0].diagnostic().column(), Some(10));
}

#[test]
fn deterministic_gives_an_example_for_each_place_that_needs_the_chart() {
    let read = |rules| Grammar::from_text(&format!("#![deterministic] {rules}"));
    for (rules, examples) in [
        (r#"e = "n" | e "+" e;"#, &[r#""n+n+n", where the choice comes after "n+n""#][..]),
        (r#"skip " "; s = a "x" "y" | b "x" "z"; a = "w"; b = "w";"#, &[r#""w x y""#]),
        (r#"pub s = "x"; pub t = "(" e ")"; e = "n" | e e;"#, &[r#""(nnn)""#]),
        (r#"s = r"[a-c]" "x" | r"[c-e]" "y";"#, &[r#""cx", where the choice comes at the start"#]),
        (r#"s = s | "a";"#, &[r#"is "a""#]),
        ("#![lexer(extern(T))] token A = T::A; s = A | s s;", &[r#""A A A""#]),
        (r#"s = "a" x | "b" y; x = x x | "1"; y = y y | "2";"#, &[r#""a111""#, r#""b222""#]),
    ] {
        let error = read(rules).unwrap_err();
        assert_eq!(error.diagnostics().len(), examples.len(), "{error}");
        for (message, example) in error.diagnostics().iter().zip(examples) {
            assert!(message.help().is_some_and(|help| help.contains(example)), "{error}");
        }
    }
    assert!(read(r#"#![lexer(each)] s = "a";"#).unwrap_err().to_string().contains("overlap"));
    assert!(read(r#"s = "x" | "if" s @not("else") | "if" s "else" s;"#).is_ok());
    // A rule that no entry point reaches is checked when a parse starts from it.
    let grammar = read(r#"pub e = "n" || e "+" e; spare = spare spare | "x";"#).unwrap();
    assert!(grammar.parser("e").is_ok() && grammar.parser("spare").is_err());
}
