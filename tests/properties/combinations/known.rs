//! Small grammars on which two machines or two methods once disagreed, with their right answers.

use marpa_build::Grammar;
use marpa_runtime::__private::Parser;
use marpa_runtime::{ErrorKind, Node, Span};

use super::machines::{Machines, SETTINGS};

/// Runs `test` in every setting, and a second time with what it has left in the pool.
fn in_every_setting(grammar: &str, abnf: &str, test: impl Fn(Parser<'_>)) {
    let machines = Machines::compile(grammar.to_owned(), abnf).unwrap();
    for setting in [SETTINGS, SETTINGS].concat() {
        println!("{setting:?}");
        machines.with_parser(setting, &test);
    }
}

fn trees(parser: Parser<'_>, input: &str) -> Vec<String> {
    parser.forest(input).unwrap().trees().map(|tree| tree.to_string()).collect()
}

#[test]
fn a_rank_counts_on_every_level() {
    let grammar = r#"s = e ";"; e = "x" || #[nonassoc] #[rank(-1)] e "!"?;"#;
    in_every_setting(grammar, "", |parser| {
        let both = [r#"(s (e (e (e "x") "!")) ";")"#, r#"(s (e (e "x") "!") ";")"#];
        assert_eq!(trees(parser, "x!;"), both);
        assert!(matches!(parser.tree("x!;").unwrap_err().kind(), ErrorKind::Ambiguity(_)));
        assert_eq!(parser.tree("x;").unwrap().to_string(), r#"(s (e "x") ";")"#);
    });
}

#[test]
fn the_longer_first_child_wins_on_every_level() {
    in_every_setting(r#"#![ambiguity(first)] r = "b" || #[right] r "a"?;"#, "", |parser| {
        assert_eq!(parser.tree("ba").unwrap().to_string(), r#"(r (r (r "b") "a"))"#);
    });
}

#[test]
fn an_optional_else_goes_to_the_inner_if() {
    let grammar = r#"#![ambiguity(first)] skip " "; e = "x" || "if" e ("else" e)?;"#;
    in_every_setting(grammar, "", |parser| {
        let tree = parser.tree("if if x else x").unwrap();
        assert_eq!(tree.to_string(), r#"(e "if" (e "if" (e "x") "else" (e "x")))"#);
    });
}

#[test]
fn trees_of_one_weight_have_one_order() {
    let grammar = r#"top = s+; s = #[weight(0.5)] "c" || #[level(sum)] sum "c" s;"#;
    let compiled = Grammar::from_text(grammar).unwrap().compile(None).unwrap();
    let on_chart = trees(Parser::new(&compiled.tables(), 0).chart_only(), "cccccc");
    assert_eq!(on_chart.len(), 8);
    in_every_setting(grammar, "", |parser| assert_eq!(trees(parser, "cccccc"), on_chart));
}

#[test]
fn a_rule_holds_itself_only_on_its_way_out_of_a_cycle() {
    in_every_setting(r#"r = "a" | q || #[nonassoc] r "<" r; q = r;"#, "", |parser| {
        assert_eq!(trees(parser, "a"), [r#"(r "a")"#]);
        let inner = r#"(r (q (r (r "a") "<" (r "a"))))"#;
        let both = [format!(r#"(r {inner} "<" (r "a"))"#), format!(r#"(r (r "a") "<" {inner})"#)];
        assert_eq!(trees(parser, "a<a<a"), both);
    });
}

#[test]
fn a_rank_gives_way_in_a_cycle_through_other_skips() {
    let grammar = r#"#![ambiguity(first)] skip " "; s = #[rank(-1)] "a" | u+; #[skips()] u = s;"#;
    in_every_setting(grammar, "", |parser| {
        assert!(parser.forest("a").unwrap().count().is_infinite());
        assert_eq!(parser.tree("a").unwrap().to_string(), r#"(s "a")"#);
    });
}

#[test]
fn a_blank_that_is_also_a_skip_is_expected_or_not() {
    let grammar = r#"skip r"[ \n]"; s = t | s t " "; #[skips(default, "c")] t = ")" | t t;"#;
    in_every_setting(grammar, "", |parser| {
        let error = parser.check(") )b").unwrap_err();
        assert_eq!(error.to_string(), r#"1:4: found "b", expected " ", ")" or end of input"#);
    });
}

#[test]
fn complete_accepts_what_check_does() {
    let grammar = r#"skip r"[ \n]"; s = t t "if"; #[skips(" ")] t = u "c"; u = t | " ";"#;
    in_every_setting(grammar, "", |parser| {
        let is_complete = parser.complete(" c c if").is_ok_and(|it| it.is_complete());
        assert_eq!((parser.check(" c c if").is_ok(), is_complete), (true, true));
    });
}

#[test]
fn a_bracket_that_cannot_come_opens_nothing() {
    let grammar = r#"#![indentation(brackets("(", ")"))] skip r"\s+"; include "included.abnf";
        s = "p" t x @newline "a" @newline | "q" t "(" ")" @newline;
        t = "a";"#;
    in_every_setting(grammar, "x = %x28-29\n", |parser| {
        assert_eq!(parser.tree("pa(\na").unwrap().to_string(), r#"(s "p" (t "a") (x "(") "a")"#);
        assert_eq!(parser.tree("qa(\n)").unwrap().to_string(), r#"(s "q" (t "a") "(" ")")"#);
    });
}

#[test]
fn repaired_leaves_spell_the_input_where_a_blank_is_a_token() {
    let grammar = r#"#![indentation] skip r"[ \n]"; s = " " | ")" t; t = @newline s t |;"#;
    in_every_setting(grammar, "", |parser| {
        let tree = parser.with_trivia().recover(")\n \n ").unwrap().value;
        let leaves = tree.root().descendants().filter(|node| node.is_token());
        assert_eq!(leaves.map(Node::text).collect::<String>(), ")\n \n ", "{tree}");
    });
}

#[test]
fn a_character_of_abnf_is_no_bracket() {
    let grammar = r#"#![indentation(brackets("(", ")"))] skip r"\s+"; include "included.abnf";
        s = ("p" x @newline | "q" "(" ")" @newline)+;"#;
    in_every_setting(grammar, "x = \"(\" \")\"\n", |parser| {
        assert!(parser.check("p ()\nq (\n)\np ()").is_ok());
    });
}

#[test]
fn a_span_starts_at_its_first_token_where_a_line_end_is_one() {
    let grammar = r#"#![indentation] skip r"[ \n]"; top = s @newline;
        #[skips(default, "c")] s = " " v+; v = "\n"{2,} "c" | "a" "c";"#;
    in_every_setting(grammar, "", |parser| {
        let tree = parser.tree(" ac\n\nc\n").unwrap();
        let rules = tree.root().descendants().filter(|node| node.name() == "v");
        assert_eq!(rules.map(Node::text).collect::<Vec<_>>(), ["ac", "\n\nc"]);
    });
}

#[test]
fn a_prefix_takes_no_indentation_from_the_rest() {
    let spaced = r#"#![indentation] skip r"[ \n]"; s = "a" @spaced @newline;"#;
    in_every_setting(spaced, "", |parser| assert!(parser.prefix("a\na").is_err()));
    let block = r#"#![indentation] skip r"[ \n]"; s = "a" @newline @indent "b"* @dedent;"#;
    in_every_setting(block, "", |parser| assert!(parser.prefix("a\n  a").is_err()));
}

#[test]
fn a_lookahead_before_a_line_end_awaits_the_next_line() {
    let grammar = r#"#![indentation] skip r"[ \n]"; s = "a" @next("b") @newline "b" @newline;"#;
    in_every_setting(grammar, "", |parser| {
        assert!(parser.check("a\n").unwrap_err().is_incomplete());
        assert!(!parser.check("a\na").unwrap_err().is_incomplete());
    });
}

#[test]
fn repaired_errors_are_in_order() {
    let grammar = r#"skip r"[ \n]"; include "included.abnf"; s = x;"#;
    in_every_setting(grammar, "x = z / LF\ny = SP\nz = %x62 / %x62 x %s\"a\"\n", |parser| {
        let errors = parser.recover("b \n a").unwrap().errors;
        assert!(errors.is_sorted_by_key(|it| it.error().span().start), "{errors:?}");
    });
}

#[test]
fn a_text_is_incomplete_if_any_ending_breaks_off() {
    in_every_setting(r#"skip " "; s = "aa" | s s @spaced;"#, "", |parser| {
        assert!(parser.check("aaa").unwrap_err().is_incomplete());
    });
}

#[test]
fn nothing_completes_a_line_that_allows_no_line_end() {
    let grammar = r#"#![indentation] skip r"\s+"; top = s @newline;
        #[skips()] s = of<s>; of<p> = "b"? @newline "a" | "b" | p;"#;
    in_every_setting(grammar, "", |parser| {
        assert!(parser.complete("b\n").unwrap().expected().is_empty());
        assert!(parser.check("b\na").is_err());
    });
}

#[test]
fn the_stack_does_not_scan_again_with_fewer_tokens() {
    let grammar = r#"skip r"[ \n]"; s = " " "c" | | t "\n";
        #[skips(default, "c")] t = t "\n" s | "c";"#;
    in_every_setting(grammar, "", |parser| {
        let tree = parser.tree("c\n \n\n").unwrap();
        assert_eq!(tree.to_string(), r#"(s (t (t "c") "\n" (s)) "\n")"#);
    });
    let grammar = r#"#![indentation] skip r"[ \n]"; top = s @newline; s = t{2,};
        #[skips(" ")] t = " " | s | "a" @end;"#;
    in_every_setting(grammar, "", |parser| assert!(parser.check("  \n ").is_ok()));
}

#[test]
fn a_lookahead_that_cannot_come_leaves_no_text_incomplete() {
    let grammar = r#"s = "a" || #[level(level)] t; t = u @not("ab") "a"; u = "b" level;"#;
    in_every_setting(grammar, "", |parser| {
        assert!(!parser.check("aa").unwrap_err().is_incomplete());
    });
}

#[test]
fn the_smallest_ambiguity_may_lie_in_the_group_of_a_cycle() {
    in_every_setting(r#"t = "b" | u "if"; u = (t | u) | (t | u) "a";"#, "", |parser| {
        assert_eq!(parser.tree("baif").unwrap_err().span(), Span { start: 0, end: 1 });
    });
}
