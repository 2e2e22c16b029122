use marpa_runtime::__private as runtime;

use crate::lower::bnf;
use crate::lower::chaf::Chaf;
use crate::tables::Compiled;

fn compiled(text: &str) -> Compiled {
    crate::Grammar::from_text(text).unwrap().compile(None).unwrap()
}

fn chaf_of(text: &str) -> Chaf {
    let grammar = crate::Grammar::from_text(text).unwrap().resolved;
    Chaf::new(&grammar, bnf::lower(&grammar, &grammar.entries, false).unwrap()).unwrap()
}

#[test]
fn the_expression_grammar_has_seven_qdfa_states() {
    let qdfa =
        compiled(r#"e = e op e | number; token op = r"[-+*]"; token number = r"[0-9]+";"#).qdfa;
    assert_eq!((qdfa.kernels.len(), qdfa.predictions.len()), (6, 1));
}

#[test]
fn chaf_rules_grow_by_three_for_each_optional_symbol() {
    let most_rules = |optional: usize| {
        let with_token_at = |place: usize| {
            let text = format!(
                r#"s = {} "x" {}; o = "o" | ;"#,
                "o ".repeat(place),
                "o ".repeat(optional - place)
            );
            let chaf = chaf_of(&text);
            chaf.rules
                .values()
                .filter(|rule| chaf.bnf.productions[rule.production].parts.len() > optional)
                .count()
        };
        (0..=optional).map(with_token_at).max().unwrap()
    };
    assert_eq!([1, 2, 4, 5, 6, 200].map(most_rules), [2, 4, 10, 13, 16, 598]);
}

#[test]
fn a_rule_with_two_hundred_optional_parts_parses() {
    let parts: String = (0..200).map(|n| format!(r#""a{n}"? "#)).collect();
    let compiled = compiled(&format!(r#"skip " "; s = {parts};"#));
    let tables = compiled.tables();
    let parser = runtime::Parser::new(&tables, 0);
    let verdicts = ["", "a0 a77 a199", "a77 a0"].map(|input| parser.tree(input).is_ok());
    assert_eq!(verdicts, [true, true, false]);
}

#[test]
fn two_thousand_keywords_are_whole_words_and_never_names() {
    let keywords: Vec<String> = (0..2000).map(|n| format!(r#""k{n}""#)).collect();
    let rules = format!("s = ({}) NAME;", keywords.join(" | "));
    let compiled = compiled(&format!(r#"skip " "; #[keywords] token NAME = r"\w+"; {rules}"#));
    let tables = compiled.tables();
    let parser = runtime::Parser::new(&tables, 0);
    let inputs = ["k0 k2000", "k1999 k7é", "k0 k1999", "k7é"];
    assert_eq!(inputs.map(|input| parser.check(input).is_ok()), [true, true, false, false]);
}

#[test]
fn only_an_action_that_can_run_gives_a_trait() {
    let cases = [
        (r#"pub s = "a";"#, false),
        (r#"pub s = "a"; t = "b" => x;"#, false),
        (r#"pub s = t; #[text] t = u; u = "b" => x;"#, false),
        (r#"pub s = t _:u; #[text] t = u; u = "b" => x;"#, true),
        (r#"pub s = "a"+ % ("," t?); t = "b" => x;"#, true),
    ];
    for (text, has_trait) in cases {
        let rust = crate::Grammar::from_text(text).unwrap().to_rust().unwrap();
        assert_eq!(rust.contains("trait Actions"), has_trait, "{text}");
    }
}

#[test]
fn a_table_of_infix_operators_takes_one_symbol_a_level() {
    let chaf =
        compiled(r#"e = "n" || #[right] e "^" e || e "*" e || e "+" e || #[nonassoc] e "<" e;"#)
            .chaf;
    assert_eq!(chaf.bnf.symbols.values().filter(|symbol| symbol.is_shown).count(), 5);
}

#[test]
fn loose_prefix_and_postfix_operators_need_no_chart() {
    let compiled = compiled(
        r#"e = "n" || #[right] e "^" e || "-" e || e "*" e || e "!" || e "+" e || "\\" e;"#,
    );
    let tables = compiled.tables();
    let statistics = runtime::Parser::new(&tables, 0).statistics(r"n^-n*n!*\n+-n!^n");
    assert_eq!(statistics.to_chart, 0);
}

#[test]
fn right_recursion_is_linear_where_lookahead_does_not_settle_it() {
    let grammars = [
        r#"s = l "a" "b"; l = "a" l | "a";"#,
        r#"s = l "a" "b"; l = "a" m | "a"; m = l tail; tail = ;"#,
        r#"s = l "a" "a" "b"; l = "a" "a" l | "a" "a" | "c";"#,
    ];
    for text in grammars {
        let compiled = compiled(text);
        let tables = compiled.tables();
        for parser in
            [runtime::Parser::new(&tables, 0), runtime::Parser::new(&tables, 0).chart_only()]
        {
            let [short, long] = [200, 2000].map(|length| {
                let input = "a".repeat(length) + "b";
                assert!(parser.tree(&input).is_ok());
                parser.statistics(&input).items
            });
            assert!(short >= 200 && long <= 11 * short, "{text}: {short} items, then {long}");
        }
    }
}

fn refusal(text: &str) -> crate::Error {
    crate::Grammar::from_text(text).and_then(|grammar| grammar.to_rust()).unwrap_err()
}

#[test]
fn names_and_types_that_rust_cannot_take_are_explained() {
    let cases = [
        (r#"pub s = a_b aB; a_b = "x" => x; aB = "y" => y;"#, "would be a second `AB`"),
        (r#"pub a_b = "x"; pub aB = "y";"#, "would be a second `ABParser`"),
        (r#"pub error = "x" =>? x;"#, "would be `Error`"),
        (r#"pub self = "x" => x;"#, "no Rust name in CamelCase"),
        (r#"pub s = "x" => self;"#, "cannot be called `self`"),
        (r#"pub s = t => s; t = "(" t* ")";"#, "the type of `t` would contain itself"),
        (r#"pub s = t => s; t = N | N N; token N = "n";"#, "`N` gives `&str`, but `N N` gives"),
        (r#"pub s = "a" => x | "b" =>? x;"#, "one can fail"),
    ];
    for (text, wanted) in cases {
        let error = refusal(text);
        assert!(!error.is_limit() && error.to_string().contains(wanted), "{text}: {error}");
    }
}

#[test]
fn every_clash_of_names_points_at_the_rule_that_came_first() {
    let rules = "pub a_b = \"x\" => x;\npub aB = \"y\" => y;\npub a__b = \"z\" => z;";
    for text in [rules.to_owned(), rules.replace("=> ", "; //")] {
        let grammar = crate::Grammar::from_text(&text).unwrap();
        let first = grammar.resolved.rules.values().next().unwrap().place;
        let mistakes = crate::emit::emit(&grammar.resolved, None).unwrap_err();
        let related: Vec<_> = mistakes.iter().flat_map(|it| &it.related).map(|it| it.0).collect();
        assert_eq!(related, [first, first], "{text}");
    }
}

#[test]
fn what_would_blow_up_is_refused_as_a_limit() {
    let doubling: String = (0..20).map(|n| format!("r{n} = r{0} r{0};", n + 1)).collect();
    let cases = [
        (r#"s = r"[ab]*a[ab]{40}";"#.to_owned(), "the lexer passes"),
        (r#"s = ("a"{1,9999}){1,9999};"#.to_owned(), "counts multiply"),
        (format!(r#"s = r0 => s; {doubling} r20 = r"a";"#), "the type of"),
    ];
    for (text, wanted) in cases {
        let error = refusal(&text);
        assert!(error.is_limit() && error.to_string().contains(wanted), "{text}: {error}");
    }
}

#[test]
fn no_skip_falls_inside_an_included_abnf_rule() {
    let folder = std::env::temp_dir().join(format!("marpa-no-skips-{}", std::process::id()));
    std::fs::create_dir_all(&folder).unwrap();
    std::fs::write(folder.join("id.abnf"), "id = [\"-\"] 2ALPHA\n").unwrap();
    std::fs::write(folder.join("g.marpa"), r#"include "id.abnf"; skip " "; pub s = id+;"#).unwrap();
    let compiled =
        crate::Grammar::from_file(folder.join("g.marpa")).unwrap().compile(None).unwrap();
    std::fs::remove_dir_all(folder).unwrap();
    let tables = compiled.tables();
    for parser in [runtime::Parser::new(&tables, 0), runtime::Parser::new(&tables, 0).chart_only()]
    {
        let verdicts =
            [" ab -cd ef", "abcd", "a b", "- ab"].map(|input| parser.check(input).is_ok());
        assert_eq!(verdicts, [true, true, false, false]);
    }
}

#[test]
fn counted_classes_of_unicode_stay_small() {
    for pattern in [r"\w{1,32}", r"\p{XID_Start}\p{XID_Continue}{0,254}"] {
        let grammar = crate::Grammar::from_text(&format!("s = r\"{pattern}\";")).unwrap();
        assert!(grammar.compile(None).unwrap().bytes.len() < 50_000, "{pattern}");
        assert_eq!(grammar.sentences(None, 1).unwrap().take(5).count(), 5);
    }
}

#[test]
fn first_pays_only_for_the_reading_that_it_prefers() {
    // Every run of these has a forest of cubic size, which a tree of 120 tokens must not build.
    let compiled = compiled(r#"#![ambiguity(first)] s = s s | "a";"#);
    let (tables, text) = (compiled.tables(), "a".repeat(120));
    let limits = marpa_runtime::Limits::new().memory(4 << 20);
    let parser = runtime::Parser::new(&tables, 0).chart_only().with_limits(limits);
    assert!(parser.tree(text.as_str()).is_ok());
    assert!(parser.forest(text.as_str()).is_err());
}
