//! What the server says about a grammar and an input.

use std::path::Path;

use serde_json::json;

use crate::client::{AMBIGUOUS, Playground, SUM, expect_words};

#[test]
fn a_tree_has_the_offsets_of_the_browser() {
    let answer =
        Playground::without_files().about("/parse", r#"s = w ","  w; w = r"[^,]+";"#, "é😀,x");
    assert_eq!(answer.json["rules"], json!(["s", "w"]));
    let rules: Vec<_> = answer.trees[0].iter().filter(|line| !line.starts_with("..")).collect();
    assert_eq!(rules, ["s 0..5", ".w 0..3", ".\",\" 3..4", ".w 4..5"]);
}

#[test]
fn any_rule_can_be_the_start() {
    let playground = Playground::without_files();
    let parse = |start| {
        let grammar = "pair = word \"=\" word\nword = 1*ALPHA\n";
        playground
            .ask(
                "/parse",
                json!({ "source": "abnf", "grammar": grammar, "start": start, "input": "a" }),
            )
            .json
    };
    assert_eq!(parse("pair")["verdict"], "rejected");
    assert_eq!(parse("word")["verdict"], "accepted");
    let lost = parse("wort");
    expect_words(&lost["grammarProblems"][0]["message"], "did you mean `word`");
    assert_eq!(lost["rules"][1], "word");
}

#[test]
fn problems_have_their_places_and_notes() {
    let playground = Playground::without_files();
    let twice = &playground
        .about("/parse", "\u{feff}s = \"é\" t;\nt = \"a\";\nt = \"b\";", "")
        .json["errors"][0];
    assert_eq!((&twice["position"], &twice["range"]), (&json!("3:1"), &json!([21, 22])));
    assert_eq!(twice["notes"][0]["range"], json!([12, 13]));

    let answer = playground.about("/parse", r#"s = "[" "é"* "]"; spare = "x";"#, "[é?é?");
    assert_eq!(answer.json["grammarProblems"][0]["severity"], "warning");
    let errors = answer.json["inputProblems"].as_array().unwrap();
    assert_eq!(errors[0]["range"], json!([2, 3]));
    expect_words(&errors[0]["notes"][0]["message"], "still open");
    assert_eq!(errors[0]["notes"][0]["range"], json!([0, 1]));
    assert_eq!((&answer.json["verdict"], answer.trees.len()), (&json!("rejected"), 1));
}

#[test]
fn two_readings_have_their_difference_marked() {
    let playground = Playground::without_files();
    let answer = playground.about("/parse", AMBIGUOUS, "n+n+n");
    assert_eq!(
        (&answer.json["verdict"], &answer.json["count"]),
        (&json!("ambiguous"), &json!("2"))
    );
    let marked: Vec<_> = answer.trees.concat().into_iter().filter(|it| it.ends_with('*')).collect();
    assert_eq!(marked, [".e 0..3*", ".e 2..5*"]);
    let many = playground.about("/parse", AMBIGUOUS, &["n"; 41].join("+"));
    assert_eq!(many.json["count"], "about 2.62 × 10^21");
    let endless = playground.about("/parse", r#"s = s | "a";"#, "a");
    assert_eq!(endless.json["count"], "infinite");
}

#[test]
fn the_readings_differ_where_the_message_points() {
    let answer = Playground::without_files().about(
        "/parse",
        &format!(r#"s = e+ % ";"; {AMBIGUOUS}"#),
        "n+n+n;n+n+n",
    );
    assert_eq!(answer.json["count"], "4");
    let start = answer.json["inputProblems"][0]["range"][0].as_u64().unwrap();
    assert!(
        answer.trees[0].contains(&format!("..e {start}..{}*", start + 3)),
        "{:?}",
        answer.trees
    );
}

#[test]
fn readings_that_the_grammar_settles_are_compared_on_request() {
    let playground = Playground::without_files();
    for (compares, trees) in [(false, 1), (true, 2)] {
        let grammar = "s = w w\nw = *\"a\"\n";
        let question = json!({ "source": "abnf", "grammar": grammar, "input": "a", "comparesReadings": compares });
        let answer = playground.ask("/parse", question);
        assert_eq!((&answer.json["verdict"], answer.trees.len()), (&json!("accepted"), trees));
    }
}

#[test]
fn a_check_gives_a_proof_a_witness_or_the_conflicts() {
    let playground = Playground::without_files();
    assert_eq!(playground.about("/check", SUM, "").json["verdict"], "proved");
    assert_eq!(playground.about("/check", AMBIGUOUS, "").json["witness"]["input"], "n+n+n");
    let unproved =
        playground.about("/check", r#"s = a "," "x" | b "," "y"; a = "n"; b = "n";"#, "").json;
    assert_eq!(unproved["verdict"], "unproved");
    expect_words(&unproved["conflicts"][0], "in `b`");
}

#[test]
fn a_profile_points_into_both_texts() {
    let grammar = r#"s = a "," "x" | b "," "y"; a = "é"; b = "é";"#;
    let profile = Playground::without_files().about("/profile", grammar, "é,y").json;
    assert_eq!(profile["stretches"], json!([[[1, 2], 0]]));
    assert_eq!(profile["conflicts"][0]["choices"][1]["range"], json!([40, 43]));
}

#[test]
fn diagrams_escape_the_grammar() {
    let grammar = "/// <script>a</script>\ns = \"<img src=x>\" T; token T = r\"<b>\";";
    let answer = Playground::without_files().about("/diagrams", grammar, "");
    let html = answer.json["html"].as_str().unwrap();
    assert!(html.contains("<svg") && html.contains("&lt;img"), "{html}");
    assert!(["<script", "<img", "<b>"].iter().all(|tag| !html.contains(tag)), "{html}");
}

#[test]
fn every_example_parses_its_input_and_its_sentences() {
    let playground = Playground::without_files();
    let documents = playground.documents();
    assert!(documents.iter().any(|document| document["source"] == "abnf"));
    for document in documents {
        let question = |input| json!({ "source": document["source"], "grammar": document["grammar"], "input": input });
        let sentence = playground.ask("/sentence", question(json!(""))).json["sentence"].clone();
        for input in [document["input"].clone(), sentence] {
            let answer = playground.ask("/parse", question(input)).json;
            assert_eq!(answer["grammarProblems"], json!([]), "{}", document["title"]);
            assert!(answer["verdict"] == "accepted" || answer["count"].is_string(), "{answer}");
        }
    }
}

#[test]
fn characters_stand_for_bytes() {
    let (playground, grammar) =
        (Playground::without_files(), r#"#![input(bytes)] s = b"\xFF" "a";"#);
    assert_eq!(playground.about("/parse", grammar, "ÿa").trees[0][0], "s 0..2");
    let refused = playground.about("/parse", grammar, "ÿ€").json;
    assert_eq!(refused["inputProblems"][0]["range"], json!([1, 2]));
}

#[test]
fn a_deep_tree_is_sent_whole() {
    let input = "(".repeat(50_000) + &")".repeat(50_000);
    let answer = Playground::without_files().about("/parse", r#"s = "(" s? ")";"#, &input);
    assert_eq!(answer.trees[0].len(), 150_000);
}

#[test]
fn what_passes_a_limit_gets_a_message_and_the_next_request_an_answer() {
    let playground = Playground::start(Path::new("."), "--max-work 20k");
    let parse = playground.about("/parse", r#"s = s s | "a";"#, &"a".repeat(500)).json;
    expect_words(&parse["inputProblems"][0]["message"], "work limit");
    let nested = format!("s = {}\"a\"{};", "(".repeat(100_000), ")".repeat(100_000));
    expect_words(&playground.about("/parse", &nested, "").json["errors"][0]["message"], "limit");
    let huge = playground.about("/parse", r#"s = (("a"{9999}){9999}){9999};"#, "");
    expect_words(&huge.json["grammarProblems"][0]["message"], "past the limit");
    playground.expect_to_answer();
}
