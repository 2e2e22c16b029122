//! The tokens, skips and conditions of drawn grammars. They share a few characters, so they collide.

use super::features::Feature::{self, *};

pub struct Token {
    /// The feature that it needs, if any.
    pub feature: Option<Feature>,
    pub spelling: &'static str,
    pub declaration: Option<&'static str>,
    pub in_abnf: Option<&'static str>,
    /// Some texts that it matches.
    pub samples: &'static [&'static str],
}

/// Where the input is bytes, this character of a drawn input stands for the byte FF.
pub const NOT_UTF8: char = '\u{ff}';

impl Token {
    const fn new(spelling: &'static str, samples: &'static [&'static str]) -> Self {
        Self { feature: None, spelling, declaration: None, in_abnf: None, samples }
    }

    const fn needs(self, feature: Feature) -> Self {
        Self { feature: Some(feature), ..self }
    }

    const fn declared(self, declaration: &'static str) -> Self {
        Self { declaration: Some(declaration), ..self }
    }

    const fn abnf(self, spelling: &'static str) -> Self {
        Self { in_abnf: Some(spelling), ..self }
    }
}

pub static TOKENS: &[Token] = &[
    Token::new(r#""a""#, &["a"]).abnf(r#"%s"a""#),
    Token::new(r#""b""#, &["b"]).abnf("%x62"),
    Token::new(r#""c""#, &["c"]).abnf(r#""c""#),
    Token::new(r#""(""#, &["("]).abnf(r#""(""#),
    Token::new(r#"")""#, &[")"]).abnf(r#"")""#),
    Token::new(r#"" ""#, &[" "]).abnf("SP").needs(BlankTokens),
    Token::new(r#""\n""#, &["\n"]).abnf("LF").needs(BlankTokens),
    Token::new(r#""aa""#, &["aa"]).needs(LongLiterals),
    Token::new(r#""ab""#, &["ab"]).abnf(r#"%s"ab""#).needs(LongLiterals),
    Token::new(r#""if""#, &["if"]).needs(LongLiterals),
    Token::new(r#""é"i"#, &["é", "É"]).needs(LongLiterals),
    Token::new(r#"r"[a]+""#, &["a", "aaa"]).needs(Patterns),
    Token::new(r#"r"[ab]+""#, &["a", "b", "ab", "bba"]).needs(Patterns),
    Token::new(r#"r"a ?""#, &["a", "a "]).needs(Patterns),
    Token::new(r#"r"\([^)]*\)""#, &["()", "(a \n)"]).needs(Patterns),
    Token::new(r#"r"[ab]""#, &["a", "b"]).abnf("%x61-62").needs(Ties),
    Token::new(r#"r"[bc]""#, &["b", "c"]).abnf("%x62-63").needs(Ties),
    Token::new("NAME", &["n", "ab", "iff"])
        .declared(r#"#[keywords] token NAME = r"[a-z]+";"#)
        .needs(Keywords),
    Token::new("WORD", &["b", "ba"])
        .declared(r#"#[keywords(soft("b"))] #[describe("a word")] token WORD = r"[ab]+";"#)
        .needs(Keywords),
    Token::new("PAIR", &["ac", "bbca"])
        .declared(r#"token HALF = r"[ab]+"; token PAIR = HALF "c" HALF?;"#)
        .needs(CompoundTokens),
    Token::new(r#"b"\xFF""#, &["\u{ff}"]).abnf("%xFF").needs(Bytes),
];

pub const SPACE: &str = r#"skip " ";"#;
pub const BLANK: &str = r#"skip r"[ \n]";"#;
pub const BLANKS: &str = r#"skip r"\s+";"#;
pub const COMMENT: &str = r##"skip COMMENT = r"#[^\n]*";"##;
pub const JOINT: &str = r#"#[joins_lines] skip "\\\n";"#;

/// Each skip, and some texts that it matches.
pub const SKIP_SAMPLES: &[(&str, &[&str])] = &[
    (SPACE, &[" ", " ", "  "]),
    (BLANK, &[" ", " ", " ", "\n"]),
    (BLANKS, &[" ", " ", "\n", " \r\n"]),
    (COMMENT, &["#a\n"]),
    (JOINT, &["\\\n"]),
];

pub const OWN_SKIPS: &[&str] = &[
    "#[skips()]",
    "#[skips()]",
    r#"#[skips(" ")]"#,
    "#[skips(default)]",
    r#"#[skips(default, "c")]"#,
];

pub const GAP_CONDITIONS: &[&str] = &["@tight", "@spaced", "@same_line", "@line_start", "@end"];
pub const LOOKAHEADS: &[&str] = &[
    r#"@next("a")"#,
    r#"@next("b")"#,
    r#"@not("a")"#,
    r#"@not("b")"#,
    r#"@not(" ")"#,
    r#"@not("ab")"#,
    r#"@next("(" | r"[bc]")"#,
];

pub const FIRST: &str = "#![ambiguity(first)]";
pub const EACH: &str = "#![lexer(each)]";
pub const ALL: &str = "#![lexer(all)]";
pub const BYTES: &str = "#![input(bytes)]";
pub const INDENTATION: &str = "#![indentation]";
pub const BRACKETS: &str = r#"#![indentation(brackets("(", ")"))]"#;
