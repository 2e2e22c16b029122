//! Remembered stretches, stretches that are cut short or scouted, and packed tables, against the
//! chart alone.

use fastrand::Rng;
use marpa_build::Grammar;
use marpa_runtime::__private::{Parser, Policy};

use crate::stack_and_chart::tree_with_spans;
use crate::trial::{Trial, for_seeds};

const RECALLED: &str = "a tree used a stretch that another input had left";
const CUT_SHORT: &str = "a stretch of a tree ended while a choice was open";
const VERDICT_CUT_SHORT: &str = "a stretch of a verdict ended while a choice was open";
const SCOUTED: &str = "a scout ended a stretch of a tree";
const REJECTED_AFTER_SCOUT: &str = "an input was rejected after a scout ended a stretch";
const REJECTED: &str = "an input was rejected after a stretch was recalled";

/// Alternatives with the conflicts of C and Java: names of several kinds, rules that differ only in
/// such a name, casts, runs that split in two ways, a dangling `else`, and tokens that hide others.
const EXPRESSIONS: [&str; 14] = [
    r#"t "(" e ")""#,
    r#"v "(" e ")""#,
    r#"t "." N "(" e? ")""#,
    r#"v "." N "(" e? ")""#,
    r#"v "<"? ">"? "."? "(" e? ")" "!"?"#,
    r#"t "<"? ">"? "."? "(" e? ")" "!"?"#,
    r#""(" t ")" e"#,
    r#""(" e ")""#,
    r#"t "<" e ">""#,
    r#"e ">>" v"#,
    r#"e "<" e"#,
    r#"ts ts "{" s* "}""#,
    r#"(t | v v) ts "!""#,
    r#""!" e"#,
];
const STATEMENTS: [&str; 6] = [
    r#"ts v ";""#,
    r#""if" e ":" s"#,
    r#""if" e ":" s "else" s"#,
    r#""{" s* "}""#,
    r#"ts e s+ "end""#,
    r#"(ts ts ":")+ "end""#,
];

/// Scouts read ahead at once.
const EAGER: Policy = Policy { tokens_before_scouting: 2, ..Policy::DEFAULT };

fn some_of(rng: &mut Rng, all: &[&str], has_ranks: bool) -> String {
    let mut chosen = rng.choose_multiple(all, all.len() * 2 / 3);
    rng.shuffle(&mut chosen);
    let rank = |rng: &mut Rng| if has_ranks { rng.i32(-1..=1) } else { 0 };
    chosen.iter().map(|text| format!(" | #[rank({})] {text}", rank(rng))).collect()
}

fn grammar(rng: &mut Rng) -> String {
    let (takes_first, has_ranks) = (rng.u8(..4) > 0, rng.u8(..3) == 0);
    format!(
        r#"{} skip " "; #[keywords] token N = r"[a-z]+";
        program = s+;  s = e ";" {};  e = v {};
        t = N {};  v = N | v "." N;  ts = {};"#,
        if takes_first { "#![ambiguity(first)]" } else { "" },
        some_of(rng, &STATEMENTS, has_ranks),
        some_of(rng, &EXPRESSIONS, has_ranks),
        rng.choice(["", r#"| t "." N"#]).unwrap(),
        rng.choice(["t+", "t ts?", "t | ts t"]).unwrap(),
    )
}

#[test]
fn grammars_with_the_conflicts_of_real_languages() {
    let paths = [RECALLED, CUT_SHORT, VERDICT_CUT_SHORT, REJECTED, SCOUTED, REJECTED_AFTER_SCOUT];
    for_seeds(12, &paths, |trial| {
        trial.grammar = grammar(&mut trial.rng);
        let grammar = Grammar::from_text(&trial.grammar).unwrap();
        let compiled = [grammar.compile(None).unwrap(), grammar.compile_packed(None).unwrap()];
        let tables = compiled.each_ref().map(|it| it.tables());
        assert!(tables[0].shape.machines.is_dense && !tables[1].shape.machines.is_dense);
        let sentences = grammar.sentences(None, trial.rng.u64(..)).unwrap().max_tokens(25);
        for sentence in sentences.take(40) {
            let mut tokens: Vec<_> = sentence.split(' ').collect();
            if trial.rng.u8(..4) == 0 {
                tokens.remove(trial.rng.usize(..tokens.len()));
            }
            trial.input =
                tokens.join(if trial.rng.bool() { " " } else { "  " }).replace("> >", ">>");
            let [dense, packed] = tables.each_ref().map(|it| Parser::new(it, 0));
            compare(trial, [dense, packed.with_policy(&EAGER)]);
        }
    });
}

/// As in C, any two names may begin an old-style function, which every later declaration fits.
const DECLARATIONS: &str = r#"#![ambiguity(first)] skip " "; #[keywords] token N = r"[a-z]+";
    unit = (s | function)+;
    function = t+ v s* "{" s* "}";
    s = t+ v? ";" | t+ v "=" N (">" | ">>") N ";";
    t = N | "int" | N "<" t ">";
    v = N | "*" v;"#;

#[test]
fn a_reading_that_dies_late_changes_no_tree_and_no_error() {
    // With shared tables, the eager parser would recall the other's stretches and send no scout.
    let compiled =
        [(); 2].map(|()| Grammar::from_text(DECLARATIONS).unwrap().compile(None).unwrap());
    let tables = compiled.each_ref().map(|it| it.tables());
    let [usual, eager] = tables.each_ref().map(|it| Parser::new(it, 0));
    let pieces = ["int a b;", "a b c;", "int *a;", "int;", "a<b<c>> d;", "int a = b >> c;"];
    for_seeds(150, &[SCOUTED, REJECTED_AFTER_SCOUT], |trial| {
        let rng = &mut trial.rng;
        let piece = |place| match rng.u8(..20) {
            0..=2 => "int *f { }",
            3..=5 if place > 9 => rng.choice(["{ int a; }", "*", "= a"]).unwrap(),
            _ => rng.choice(pieces).unwrap(),
        };
        trial.input = (0..14).map(piece).collect::<Vec<_>>().join(" ");
        compare(trial, [usual, eager.with_policy(&EAGER)]);
    });
}

#[test]
fn a_reading_that_dies_late_leaves_the_rest_to_the_stack() {
    let compiled = Grammar::from_text(DECLARATIONS).unwrap().compile(None).unwrap();
    let tables = compiled.tables();
    for end in ["int *f { }", ""] {
        let text = "int a b;".to_owned() + &"int *a; ".repeat(2000) + end;
        let parser = Parser::new(&tables, 0);
        for work in [parser.statistics(&text), parser.tree_statistics(&text)] {
            assert!(work.scouted > 0 && work.items < 1000, "{work:?}");
        }
    }
}

fn compare(trial: &mut Trial<'_>, parsers: [Parser<'_>; 2]) {
    let (input, chart) = (&trial.input.clone(), parsers[0].chart_only());
    let (verdict, tree) = (chart.check(input), tree_with_spans(&chart, input));
    let parts = |parser: Parser<'_>| parser.parts(input, &["t", "s"]).map(|it| it.to_string());
    let count = |parser: Parser<'_>| parser.forest(input).map(|it| it.count());
    let (of_tree, of_verdict) = (parsers[0].tree_statistics(input), parsers[0].statistics(input));
    let scouted = parsers[1].tree_statistics(input).scouted;
    for parser in parsers {
        assert_eq!(parser.check(input), verdict, "check: stack, then chart");
        assert_eq!(tree_with_spans(&parser, input), tree, "tree: stack, then chart");
    }
    assert_eq!(parts(parsers[1]), parts(chart), "parts: stack, then chart");
    assert_eq!(count(parsers[1]), count(chart), "count: stack, then chart");
    let paths = [
        (RECALLED, tree.is_ok() && of_tree.recalled > 0),
        (CUT_SHORT, tree.is_ok() && of_tree.cut_short > 0),
        (VERDICT_CUT_SHORT, verdict.is_ok() && of_verdict.cut_short > 0),
        (SCOUTED, tree.is_ok() && scouted > 0),
        (REJECTED_AFTER_SCOUT, verdict.is_err() && scouted > 0),
        (REJECTED, verdict.is_err() && of_verdict.recalled > 0),
    ];
    paths.into_iter().filter(|&(_, was_taken)| was_taken).for_each(|(path, _)| trial.saw(path));
}
