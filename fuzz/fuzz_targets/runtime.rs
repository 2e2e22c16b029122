//! The stack and the chart alone agree, on a grammar and inputs spelt by the fuzzer's bytes.

#![no_main]

use marpa_runtime::__private::{Parser, Policy};
use marpa_runtime::Error;

/// The inputs are short, so scouts must start at once if they are to be tested.
const EAGER: Policy = Policy { tokens_before_scouting: 2, ..Policy::DEFAULT };

const HEADERS: [&str; 6] = [
    "",
    r#"#![lexer(each)] skip " ";"#,
    r#"#![lexer(all)] skip " ";"#,
    r#"skip " ";"#,
    r#"#![ambiguity(first)] skip r" +";"#,
    r#"skip r" |cc"; #[keywords(soft("a"))] token W = r"[ab]+"; spare = W;"#,
];
const SYMBOLS: [&str; 19] = [
    "@tight",
    "@spaced",
    "@end",
    r#"@not("b")"#,
    "bare",
    "s",
    "t",
    "u",
    "v",
    r#""a""#,
    r#""b""#,
    r#""c""#,
    r#""ab""#,
    r#"r"[ab]""#,
    r#"r"a+c""#,
    r#"r"b ?""#,
    r#"r"c[^c]*c""#,
    r#"("a" | t)"#,
    r#"(u "b")"#,
];
const REPETITIONS: [&str; 6] = ["?", "*", "+", "{2,3}", r#"* % "c""#, "+ %% v"];
const ATTRIBUTES: [&str; 3] = ["", "#[rank(1)]", "#[weight(0.5)]"];

fn pick(choices: &[&'static str], number: u8) -> &'static str {
    choices[usize::from(number) % choices.len()]
}

fn alternatives(bytes: &[u8]) -> String {
    let word = |&byte: &u8| match byte {
        0..128 => pick(&SYMBOLS, byte).to_owned(),
        128..200 => format!("({}{})", pick(&SYMBOLS, byte), pick(&REPETITIONS, byte / 14)),
        200..245 => format!("| {}", pick(&ATTRIBUTES, byte / 15)),
        _ => "||".to_owned(),
    };
    bytes.iter().take(12).map(word).collect::<Vec<String>>().join(" ")
}

/// All that users can see of a parse.
fn outcome(parser: Parser<'_>, input: &str) -> impl PartialEq + std::fmt::Debug + use<> {
    let tree: Result<String, Error> = parser.tree(input).map(|tree| {
        tree.root().descendants().map(|node| format!("{}{:?}", node.name(), node.span())).collect()
    });
    (parser.check(input), tree, parser.forest(input).map(|forest| forest.count()))
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some((&header, bytes)) = bytes.split_first() else { return };
    let mut sections = bytes.split(|&byte| byte == u8::MAX);
    let mut text: String = pick(&HEADERS, header).to_owned();
    for name in ["pub s", "t", "u", "v"] {
        text += &format!(" {name} = {};", alternatives(sections.next().unwrap_or_default()));
    }
    text += r#" #[skips()] bare = "a" " "? t?;"#;
    let Ok(compiled) = marpa_build::Grammar::from_text(&text).and_then(|it| it.compile(None))
    else {
        return;
    };
    let tables = compiled.tables();
    let parser = Parser::new(&tables, 0).with_policy(&EAGER);
    for section in sections.take(16) {
        let input: String =
            section.iter().take(20).map(|&byte| pick(&["a", "b", "c", " "], byte)).collect();
        assert_eq!(
            outcome(parser, &input),
            outcome(parser.chart_only(), &input),
            "{text} on {input:?}"
        );
    }
});
