//! Random sentences of known grammars.

use std::collections::HashSet;

use crate::{LUA, read};

fn sentences(text: &str, seed: u64, count: usize) -> Vec<String> {
    read(text).sentences(None, seed).unwrap().take(count).collect()
}

#[test]
fn a_seed_fixes_them_and_they_vary() {
    let first = sentences(LUA, 1, 100);
    assert_eq!(first[..10], sentences(LUA, 1, 10));
    assert_ne!(first[..10], sentences(LUA, 2, 10));
    assert!(first.iter().collect::<HashSet<_>>().len() > 80);
}

#[test]
fn they_reach_every_alternative_however_deep() {
    let level = |n: usize| format!("r{n} = \"x{n}\" | \"(\" r{} \")\";\n", n + 1);
    let text = format!("skip \" \"; {} r60 = \"x60\";", (0..60).map(level).collect::<String>());
    let all = sentences(&text, 0, 125);
    let words: HashSet<&str> = all.iter().flat_map(|sentence| sentence.split(' ')).collect();
    assert!((0..=60).all(|n| words.contains(format!("x{n}").as_str())));
}

#[test]
fn they_stay_within_the_bound_on_explosive_and_cyclic_rules() {
    let grammar = read(r#"s = s s s s | s | t | "a"; t = s | ;"#);
    let lengths = grammar.sentences(None, 3).unwrap().max_tokens(9).map(|it| it.len());
    let lengths: HashSet<usize> = lengths.take(200).collect();
    assert_eq!(lengths, (0..=9).collect());
}

#[test]
fn a_name_is_never_a_keyword() {
    let text = r#"skip " "; #[keywords] token ID = r"[ab]"; s = ID ID | "a" "!";"#;
    let all: HashSet<String> = sentences(text, 0, 30).into_iter().collect();
    assert_eq!(all, HashSet::from(["b b", "a !"].map(String::from)));
}

#[test]
fn it_ends_where_there_is_no_sentence_to_give() {
    assert_eq!(sentences(r#"s = r"a+" r"a+";"#, 0, 1), [""; 0]);
    let doubling = |n: usize| format!("r{n} = r{0} r{0};", n + 1);
    for levels in [20, 70] {
        let text = format!("{} r{levels} = \"a\";", (0..levels).map(doubling).collect::<String>());
        assert!(read(&text).sentences(None, 0).is_err());
    }
}
