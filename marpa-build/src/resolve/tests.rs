use std::path::Path;

use super::grammar::{Associativity, Grammar, Matcher};
use crate::source::{MacroToken, Source, Sources};
use crate::syntax::{Companions, load};
use crate::testing::{assert_one_mistake, assert_says, one_line, read};

/// Checks a grammar as a file and as a macro's tokens.
fn both_ways(text: &str) -> [Grammar; 2] {
    let mut sources = Sources::default();
    let top = sources.add(Source::Macro(MacroToken::flatten(text.parse().unwrap())));
    let from_tokens =
        super::resolve(&load(sources, top, &Companions::default(), Path::new(""))).unwrap().0;
    [crate::Grammar::from_text(text).unwrap().resolved, from_tokens]
}

#[test]
fn reads_the_notation() {
    let same = [
        r#"pub e = n:"1" @span =>? one | _:"(" e ")" || e "+" e => add | ! => lost;"#,
        r#"pub s = #[rank(-2)] #[weight(0.25)] (#[rank(1)] "a"i |) | | r"b+"?;"#,
        r#"pub s = "a"{2,4} % "," "b"{3,} %% (";" | ":");"#,
        r##"pub s = r#"""#;"##,
        r#"pub token = skip include pub; skip = "a"; include = "b"; pub = "c";"#,
        r#"#[text] pub größe = "\n\"é";"#,
    ];
    let changed = [
        (r#"r#type = r#fn:"\x41\u{42}"*; /* a /* b */ */"#, r#"pub type = fn:"AB"{0,};"#),
        (r#"token PLUS = "+"; s = "+" PLUS;"#, "pub s = PLUS PLUS;"),
        (r#"s = #[weight(1e-2)] "a"{3};"#, r#"pub s = #[weight(0.01)] "a"{3,3};"#),
        (
            r#"s = l<l<"a">>=> f; l<x> = x | l<x> x;"#,
            r#"pub s = l<l<"a">> => f; l<"a"> = "a" | l<"a"> "a"; l<l<"a">> = l<"a"> | l<l<"a">> l<"a">;"#,
        ),
        (
            r#"s = p<"a"?, ("b" s)>; p<x, y> = x | p<y, x>;"#,
            r#"pub s = p<"a"?, ("b" s)>; p<"a"?, ("b" s)> = "a"? | p<("b" s), "a"?>; p<("b" s), "a"?> = ("b" s) | p<"a"?, ("b" s)>;"#,
        ),
    ];
    for (text, expected) in same.map(|text| (text, text)).into_iter().chain(changed) {
        for grammar in both_ways(text) {
            assert_eq!(one_line(&grammar), expected);
        }
    }
}

#[test]
fn keeps_docs_and_levels() {
    let text = "//! File.\n/// Rule.\n#[text]\n/** More. */ e = \"1\"\n/// Power.\n\
                || #[right] e \"^\" e || #[nonassoc] e \"<\" e;";
    for grammar in both_ways(text) {
        let rule = &grammar.rules[grammar.entries[0]];
        assert_eq!(rule.docs, [" Rule.", " More. "]);
        assert_eq!(rule.alternatives[1].docs, [" Power."]);
        let levels: Vec<_> = rule.levels.iter().map(|level| level.associativity).collect();
        assert_eq!(levels, [Associativity::Left, Associativity::Right, Associativity::None]);
    }
}

#[test]
fn reads_outside_tokens() {
    let text = r#"#![lexer(extern(Tok<'i>))]
        token NUM = Tok::Num(<Vec<i64>>);
        token "+" = Tok::<'i>::Sign('+');
        token ID = Tok::Id { name: <&'i str>, .. };
        s = NUM "+" ID;"#;
    let expected = [
        "Tok::Num(__payload) Vec<i64>",
        "Tok::<'i>::Sign('+') ",
        "Tok::Id{name:__payload,..} &'istr",
    ];
    for grammar in both_ways(text) {
        let bare = |tokens: &crate::source::RustCode| tokens.to_string().replace(' ', "");
        let found = grammar.tokens.values().map(|token| match &token.matcher {
            Matcher::Outside { pattern, payload } => {
                format!("{} {}", bare(pattern), payload.as_ref().map(bare).unwrap_or_default())
            }
            other => format!("{other:?}"),
        });
        assert_eq!(found.collect::<Vec<_>>(), expected);
        assert_eq!(grammar.outside_token.as_ref().map(bare).unwrap(), "Tok<'i>");
    }
}

#[test]
fn one_mistake_gives_one_message() {
    let cases: &[(&str, &[&str])] = &[
        ("s = \"a\"\n  | valeu valeu;\nvalue = \"b\";", &["2:5", "`valeu`", "mean `value`"]),
        ("item = \"a\";\nitem = \"b\";", &["2:1", "`item` is defined twice"]),
        ("s = t\nt = \"b\";", &["1:5", "`;`"]),
        ("s = t\n#[text] pub t = \"b\";", &["1:5", "`;`"]),
        ("s = T\ntoken T = \"b\";", &["1:5", "`;`"]),
        ("s = \"a\"\nskip \" \";", &["`;` missing"]),
        ("token PAD = r\"x*\";\ns = PAD* \"b\";", &["PAD", "empty"]),
        ("s = \"\";", &["empty"]),
        ("s = T;\ntoken T = r\"ab[a-\";", &["2:15", "unclosed"]),
        (r#"s = r"if\b";"#, &["1:9", "look-around", "#[keywords]"]),
        (r#"s = r"a(?=b)";"#, &["look-around"]),
        (r#"s = r"(?-u:\xff)";"#, &["UTF-8"]),
        ("forever = \"a\" forever;", &["`forever` derives nothing"]),
        ("s = (t | t)+; t = \"a\"{2} % t;", &["`s` derives nothing"]),
        ("s = \"a\"\n  | 'abc';", &["2:5", "\"abc\""]),
        ("s = N;\ntoken N = \"\\d+\";", &["2:12", "r\"\\d+\""]),
        ("s = N; token N = [0-9]+;", &["one literal or one pattern"]),
        ("s = N; token N = \"a\" || \"b\";", &["no precedence levels"]),
        ("", &["1:1", "rule"]),
        ("\u{feff}s = t;\r\n", &["1:5"]),
        ("s = t \"a;\nt = ;", &["1:7", "ends this literal"]),
        ("s = t; /* t = ;", &["ends this comment"]),
        ("s = (t\nt = \"a\";", &["2:1", "`)`", "the group starts here"]),
        ("s = t; t ::= \"a\";", &["expected `=`"]),
        ("s = [\"a\"];", &["optional part"]),
        ("s = \"a\"b;", &["suffix"]),
        ("s = \"a\" => { x; };", &["not Rust code"]),
        ("s = (\"a\" => f);", &["inside a group"]),
        ("#[text] s = \"a\" => f;", &["cannot have an action"]),
        ("s = x:\"a\" x:\"b\";", &["label `x` is used twice"]),
        ("s = (@span);", &["`@span` cannot"]),
        ("s = \"a\"{3,2};", &["at least 3 and at most 2"]),
        ("s = \"a\" % \",\";", &["needs a repetition"]),
        ("#[txt] s = ;", &["mean `text`"]),
        ("#[rank(1)] s = ;", &["before an alternative"]),
        ("s = #[right] \"a\";", &["with `||`"]),
        ("s = \"a\" || s s | #[right] s;", &["first alternative of a level"]),
        ("s = #[weight(0)] ;", &["above zero"]),
        ("s = ; #![lexer(all)]", &["at the top"]),
        ("#![lexer(all)] #![lexer(each)] s = ;", &["only one lexer"]),
        ("#[extend(1 + 2)] skip \"a\"; s = ;", &["not a Rust path"]),
        ("#[keywords(soft(\"x\"))] token N = r\"x\"; s = N;", &["soft keyword"]),
        ("s = l; l<x> = x;", &["takes 1 argument, not 0"]),
        ("s = s<\"a\"> | ;", &["takes no arguments"]),
        ("s = ; l<item> = itme;", &["mean `item`"]),
        ("s = l<\"a\"> l<\"b\">; l<x> = x y;", &["named `y`"]),
        ("s = ; pub l<x> = x;", &["cannot be `pub`"]),
        ("s = nest<\"a\">; nest<x> = x | nest<nest<x>>;", &["`nest` grow without end"]),
        ("s = n<\"a\">; n<x> = x | n<(x x)>;", &["`n` grow without end"]),
        ("s = n<\"a\">; n<x> = x | n<x?> | n<x*>;", &["`n` grow without end"]),
        ("include \"gone.marpa\"; s = t;", &["1:9", "gone.marpa"]),
        ("#![lexer(extern(T))] s = \"+\";", &["token \"+\" = "]),
        ("#![lexer(extern(T))] s = r\"a\";", &["a pattern needs"]),
        ("#![lexer(extern(T))] skip \" \"; s = ;", &["`skip` needs"]),
        ("#![lexer(extern(T))] #[text] s = ;", &["`#[text]` needs"]),
        ("#![lexer(extern(T))] token A = T(<u8>, <u8>); s = A;", &["one payload"]),
        ("#![lexer(exterm(T))] token A = T::A; s = A;", &["mean `extern`"]),
    ];
    for (text, words) in cases {
        assert!(!assert_one_mistake(&[("g.marpa", text)], words).is_limit(), "{text}");
    }
}

#[test]
fn reports_independent_mistakes_together() {
    let text = "s = a b c;\na = ) ;\nb = r\"(\";\nd = 'x';";
    let message = crate::Grammar::from_text(text).unwrap_err().to_string();
    assert_says(&message, &["1:9", "2:5", "3:7", "4:5"]);
    assert_eq!(message.matches("error:").count(), 4);
}

#[test]
fn refuses_what_passes_a_limit() {
    let deep = |open: &str, close: &str| {
        format!("s = {}\"a\"{}; l<x> = x;", open.repeat(100_000), close.repeat(100_000))
    };
    let doubling = (0..20).map(|n| format!("l{n}<x> = l{}<(x x)>;", n + 1)).collect::<String>();
    let branching = (0..20).map(|n| format!("l{n}<x> = l{0}<x?> l{0}<x*>;", n + 1));
    let cases = [
        deep("(", ")"),
        deep("", "?"),
        deep("l<", ">"),
        format!("s = r\"{}a{}\";", "(".repeat(100_000), ")".repeat(100_000)),
        format!("#![lexer(extern({}T))] s = ;", "&".repeat(100_000)),
        "s = (\"a\"{1,99999}){1,99999};".to_owned(),
        format!("s = l0<\"a\">; {doubling} l20<x> = x;"),
        format!("s = l0<\"a\">; {} l20<x> = x;", branching.collect::<String>()),
    ];
    for text in cases {
        let error = assert_one_mistake(&[("g.marpa", &text)], &["limit", "g.marpa:1:"]);
        assert!(error.is_limit() && error.to_string().len() < 1000, "{error}");
    }
}

#[test]
fn checks_a_long_chain_of_rules() {
    let chain: String = (0..20_000).map(|n| format!("r{n} = \"k{n}\" r{};\n", n + 1)).collect();
    let grammar = crate::Grammar::from_text(&format!("{chain} r20000 = ;")).unwrap();
    assert_eq!((grammar.resolved.tokens.len(), grammar.warnings().len()), (20_000, 0));
}

#[test]
fn warns_of_what_is_useless() {
    let text = "token T = \"t\"; s = | dead; dead = dead; spare = \"x\"; _kept = ; l<x> = x;";
    let grammar = crate::Grammar::from_text(text).unwrap();
    let messages: Vec<_> = grammar.warnings.iter().map(|warning| &warning.message).collect();
    let expected = [
        "token `T` is never used",
        "rule `dead` derives nothing: no finite input matches it",
        "rule `spare` is never used",
        "rule `l` is never used",
    ];
    assert_eq!(messages, expected);
    assert!(grammar.start_rule(Some("spare")).is_ok());
    assert_says(&grammar.start_rule(Some("spar")).unwrap_err().to_string(), &["mean `spare`"]);
    assert_says(&grammar.start_rule(Some("dead")).unwrap_err().to_string(), &["derives nothing"]);
}

#[test]
fn joins_included_files() {
    let grammar = read(&[
        ("top.marpa", r#"include "sub/left.marpa"; include "common.marpa"; s = left N;"#),
        ("sub/left.marpa", r#"include "../common.marpa"; include "../top.marpa"; pub left = N;"#),
        ("common.marpa", r#"token N = r"[0-9]+"; spare = N;"#),
    ])
    .unwrap();
    assert_eq!(one_line(&grammar.resolved), "pub s = left N; pub left = N; spare = N;");
    assert_eq!((grammar.files().len(), grammar.warnings().len()), (3, 0));

    let clash = [("top.marpa", "include \"b.marpa\"; s = ;"), ("b.marpa", "\n s = ;")];
    assert_one_mistake(&clash, &["b.marpa:2:2", "top.marpa:1:20", "defined twice"]);
}
