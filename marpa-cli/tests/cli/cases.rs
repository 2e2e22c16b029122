//! Small grammars with their right answers, from `tests/cases/`.

use std::collections::BTreeMap;

use serde::Deserialize;

use crate::command::{Folder, Outcome};

#[derive(Deserialize)]
struct Cases {
    case: Vec<Case>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Case {
    name: String,
    grammar: Option<String>,
    abnf: Option<String>,
    #[serde(default)]
    files: BTreeMap<String, String>,
    #[serde(default)]
    inputs: Vec<Input>,
    /// The words that the refusal of the grammar must contain.
    bad_grammar: Option<Vec<String>>,
    /// Words that `marpa check` prints, and words that it does not.
    #[serde(default)]
    check_says: Vec<String>,
    #[serde(default)]
    check_omits: Vec<String>,
}

#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Input {
    text: String,
    /// The input in place of `text`, one byte to a character.
    bytes: Option<String>,
    start: Option<String>,
    flags: Vec<String>,
    /// The output of `--count`: a number or a string.
    count: Option<toml::Value>,
    /// The one tree, as `--format sexp` prints it.
    tree: Option<String>,
    /// All trees, in any order.
    trees: Option<Vec<String>>,
    /// All trees, in this order.
    ranked: Option<Vec<String>>,
    /// `LINE:COLUMN` of the rejection.
    error: Option<String>,
    /// The exit code of a plain parse.
    exit: Option<i32>,
    /// Words that standard error has.
    says: Vec<String>,
    /// Words that it lacks.
    omits: Vec<String>,
}

fn faults(folder: &Folder, grammar: &str, want: &Input) -> Vec<String> {
    let parse = |flags: &[&str]| -> Outcome {
        let mut arguments = [&["parse", grammar], flags].concat();
        arguments.extend(want.start.iter().flat_map(|start| ["--start", start]));
        arguments.extend(want.flags.iter().map(String::as_str));
        let bytes: Option<Vec<_>> =
            want.bytes.as_ref().map(|it| it.chars().map(|byte| byte as u8).collect());
        folder.run_with_input(&arguments, bytes.as_deref().unwrap_or(want.text.as_bytes()))
    };
    let count = want.count.as_ref().map(|it| it.as_str().map_or(it.to_string(), str::to_owned));
    let listed = &["--all", "--format", "sexp"];
    let outputs = [
        (&["--count"][..], count.map(|count| vec![count]), false),
        (&listed[1..], want.tree.clone().map(|tree| vec![tree]), false),
        (listed, want.trees.clone(), true),
        (listed, want.ranked.clone(), false),
    ];
    let mut faults = Vec::new();
    for (flags, wanted, in_any_order) in outputs {
        let Some(mut wanted) = wanted else { continue };
        let outcome = parse(flags);
        let mut lines: Vec<&str> = outcome.out.split_terminator('\n').collect();
        if in_any_order {
            lines.sort_unstable();
            wanted.sort_unstable();
        }
        if outcome.code != 0 || lines != wanted {
            faults.push(format!("{flags:?}: wanted {wanted:?}, got {outcome:?}"));
        }
    }
    if want.error.is_some() || want.exit.is_some() {
        let outcome = parse(&[]);
        let has = |word| outcome.err.contains(word);
        if outcome.code != want.exit.unwrap_or(1)
            || !want.says.iter().chain(&want.error).all(has)
            || want.omits.iter().any(has)
        {
            faults.push(format!("wanted {want:?}, got {outcome:?}"));
        }
    }
    faults
}

fn check(cases: &str) {
    let mut all_faults = Vec::new();
    for mut case in toml::from_str::<Cases>(cases).unwrap().case {
        let name = if case.abnf.is_some() { "g.abnf" } else { "g.marpa" };
        let folder = Folder::empty().with(name, case.abnf.or(case.grammar).unwrap());
        let folder = case.files.iter().fold(folder, |folder, (path, text)| folder.with(path, text));
        let refusal = |says| Input { exit: Some(2), says, ..Input::default() };
        case.inputs.extend(case.bad_grammar.map(refusal));
        if case.check_says.is_empty() && case.check_omits.is_empty() {
            assert!(!case.inputs.is_empty(), "{} checks nothing", case.name);
        } else {
            let outcome = folder.run_with_input(&["check", name], b"");
            let has = |word: &String| outcome.out.contains(word) || outcome.err.contains(word);
            if !case.check_says.iter().all(has) || case.check_omits.iter().any(has) {
                all_faults.push(format!("{}: check gave {outcome:?}", case.name));
            }
        }
        for input in &case.inputs {
            let placed = |fault| format!("{}: {:?}: {fault}", case.name, input.text);
            all_faults.extend(faults(&folder, name, input).into_iter().map(placed));
        }
    }
    assert!(all_faults.is_empty(), "{}", all_faults.join("\n"));
}

#[test]
fn core() {
    check(include_str!("../cases/core.toml"));
}

#[test]
fn bad_grammars() {
    check(include_str!("../cases/bad-grammars.toml"));
}

#[test]
fn ambiguity() {
    check(include_str!("../cases/ambiguity.toml"));
}

#[test]
fn composition() {
    check(include_str!("../cases/composition.toml"));
}

#[test]
fn precedence() {
    check(include_str!("../cases/precedence.toml"));
}

#[test]
fn tokens() {
    check(include_str!("../cases/tokens.toml"));
}

#[test]
fn choices() {
    check(include_str!("../cases/choices.toml"));
}

#[test]
fn abnf() {
    check(include_str!("../cases/abnf.toml"));
}

#[test]
fn bytes() {
    check(include_str!("../cases/bytes.toml"));
}

#[test]
fn gaps() {
    check(include_str!("../cases/gaps.toml"));
}

#[test]
fn messages() {
    check(include_str!("../cases/messages.toml"));
}

#[test]
fn agreement() {
    check(include_str!("../cases/agreement.toml"));
}
