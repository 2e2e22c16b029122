//! The three verdicts, on grammars whose answer is known.

use std::time::Duration;

use marpa_build::{Proof, Search, Verdict, Witness};

use crate::{JSON, LUA, read};

/// Searches only three tokens deep, so anything longer is found from the conflicts.
fn verdict(text: &str) -> Verdict {
    let search = Search::new().max_tokens(3).max_time(Duration::MAX);
    read(text).check_with(None, search).unwrap().findings.remove(0).verdict
}

#[track_caller]
fn witness(text: &str) -> Witness {
    match verdict(text) {
        Verdict::Ambiguous(witness) => witness,
        other => panic!("{other}"),
    }
}

#[test]
fn proves_json_and_calc() {
    let calc = r#"skip r"\s+"; token N = r"[0-9]+";
        e = N | "(" e ")" || #[right] e "^" e || "-" e || e "*" e || e "+" e | e "-" e;"#;
    for text in [JSON, calc] {
        assert!(matches!(verdict(text), Verdict::Proved(Proof::Deterministic)), "{text}");
    }
}

#[test]
fn what_the_grammar_settles_is_not_reported() {
    let first = verdict(r#"#![ambiguity(first)] s = s s | "a";"#);
    assert!(matches!(first, Verdict::Proved(Proof::TakesFirst)));
    let ranked = verdict(r#"s = #[rank(1)] a | b; a = "x"; b = "x";"#);
    assert!(matches!(ranked, Verdict::NoneFound(_)));
}

#[test]
fn finds_a_call_or_a_new_statement_in_lua() {
    let unsettled: String = LUA.replace("#[weight(0.5)]", "");
    let witness = witness(&unsettled);
    assert_eq!(witness.ambiguity.rule(), "block");
    assert_eq!(witness.input, r#"a "" ( a ) """#);
}

#[test]
fn finds_a_dangling_else_deep_in_a_language() {
    let witness = witness(
        r#"skip " "; #[keywords] token ID = r"[a-z]+";
        unit = "package" ID ";" class+;
        class = "class" ID "{" (field | method)* "}";
        field = modifier* type ID ";";
        method = modifier* type ID "(" (type ID)* % "," ")" block;
        modifier = "static" | "final";
        type = ID | type "[" "]" | ID "<" type+ % "," ">";
        block = "{" statement* "}";
        statement = block | "do" e ";" | "while" "(" e ")" statement
            | "if" "(" e ")" statement ("else" statement)?;
        e = ID | "(" e ")" | "(" type ")" "!" ID || e "." ID || e "*" e || e "+" e || e "<" e;"#,
    );
    assert_eq!(witness.ambiguity.rule(), "statement");
    assert!(witness.input.contains("if ( a ) if ( a ) { } else { }"), "{}", witness.input);
}

#[test]
fn a_tie_counts_only_where_both_tokens_fit() {
    let tied = r#"skip " "; token ID = r"[a-z]+"; s = "1" "2" "3" ("nil" | ID);"#;
    assert_eq!(witness(tied).input, "1 2 3 nil");
    assert!(matches!(verdict(&tied.replace("token", "#[keywords] token")), Verdict::Proved(_)));
    assert!(matches!(verdict(&tied.replace('|', "")), Verdict::Proved(_)));
}

#[test]
fn cycles_and_overlapping_tokens_are_never_proved() {
    assert_eq!(witness(r#"s = "a" "b" "c" t; t = t | "d";"#).input, "abcd");
    assert_eq!(witness(r#"#![lexer(each)] s = "a" "b" | "ab";"#).input, "ab");
    let Verdict::NoneFound(unproved) = verdict(r#"#![lexer(all)] s = "a";"#) else { panic!() };
    assert!(unproved.chart_places[0].to_string().contains("overlap"));
}

#[test]
fn an_extended_token_may_tie_with_a_longer_one() {
    let text = r#"#[extend(end)] token LONG = r"\["; s = LONG | "[]";"#;
    assert!(matches!(verdict(text), Verdict::NoneFound(_)));
}

#[test]
fn names_the_places_that_run_on_the_chart() {
    let text = r#"s = a "x" "y" | b "x" "z"; a = "w"; b = "w";"#;
    let Verdict::NoneFound(unproved) = verdict(text) else { panic!() };
    assert_eq!(unproved.tokens, 3);
    let rules: Vec<[&str; 2]> = unproved.chart_places.iter().map(|it| it.rules()).collect();
    assert_eq!(rules, [["a", "b"]]);
}

#[test]
fn an_outside_lexer_gets_the_names_of_its_tokens() {
    let text = r#"#![lexer(extern(Tok))] token N = Tok::N; token PLUS = Tok::Plus;
        e = N | e PLUS e;"#;
    assert_eq!(witness(text).input, "N PLUS N PLUS N");
}

#[test]
fn no_recipe_is_ambiguous() {
    for block in include_str!("../../docs/recipes.md").split("```marpa").skip(1) {
        let grammar = marpa_build::Grammar::from_text(block.split("```").next().unwrap()).unwrap();
        let search = marpa_build::Search::new().max_time(std::time::Duration::from_millis(100));
        let report = grammar.check_with(None, search).unwrap();
        assert!(!report.is_ambiguous() && report.warnings.is_empty(), "{block}{report}");
    }
}
