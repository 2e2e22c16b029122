//! A DFA for an ABNF grammar without recursion, which is the speed to aim for.
//!
//! The pattern is the start rule, with each name replaced by its definition. The `abnf` crate reads
//! the grammar, so the DFA's verdicts owe nothing to our compiler.

use std::cell::RefCell;

use abnf::types::{Node, Rule, TerminalValues};
use regex_automata::dfa::{Automaton, StartKind, dense};
use regex_automata::{Anchored, Input, MatchKind, hybrid};

use crate::Fallible;
use crate::names::{DENSE_DFA, LAZY_DFA};

/// The construction of a dense DFA gives up when its sets of NFA states take this many bytes.
const DENSE_LIMIT: usize = 2 << 20;
const LAZY_CACHE_BYTES: usize = 16 << 20;

/// The core rules of RFC 5234, appendix B.1.
pub const CORE_RULES: &str = r#"ALPHA = %x41-5A / %x61-7A
BIT = "0" / "1"
CHAR = %x01-7F
CR = %x0D
CRLF = CR LF
CTL = %x00-1F / %x7F
DIGIT = %x30-39
DQUOTE = %x22
HEXDIG = DIGIT / "A" / "B" / "C" / "D" / "E" / "F"
HTAB = %x09
LF = %x0A
LWSP = *(WSP / CRLF WSP)
OCTET = %x00-FF
SP = %x20
VCHAR = %x21-7E
WSP = SP / HTAB
"#;

pub enum Dfa {
    Dense(Box<dense::DFA<Vec<u32>>>),
    /// Some regular languages have too many states to build them all, such as that of RFC 5424.
    /// This DFA builds those that the input reaches, and keeps them from one run to the next.
    Lazy(Box<(hybrid::dfa::DFA, RefCell<hybrid::dfa::Cache>)>),
}

impl Dfa {
    /// Returns `None` if `start` reaches a recursive rule.
    pub fn new(grammar: &str, start: &str) -> Fallible<Option<Self>> {
        let (own, core) = (abnf::rulelist(grammar)?, abnf::rulelist(CORE_RULES)?);
        let mut translator = Translator { own: &own, core: &core, open_rules: Vec::new() };
        let Some(pattern) = translator.rule(start) else { return Ok(None) };
        let pattern = format!(r"{pattern}\z");
        let config = dense::Config::new()
            .start_kind(StartKind::Anchored)
            .match_kind(MatchKind::All)
            .determinize_size_limit(Some(DENSE_LIMIT));
        match dense::Builder::new().configure(config).build(&pattern) {
            Err(error) if error.is_size_limit_exceeded() => {}
            dense => return Ok(Some(Self::Dense(Box::new(dense?)))),
        }
        let config =
            hybrid::dfa::Config::new().match_kind(MatchKind::All).cache_capacity(LAZY_CACHE_BYTES);
        let lazy = hybrid::dfa::Builder::new().configure(config).build(&pattern)?;
        let cache = RefCell::new(lazy.create_cache());
        Ok(Some(Self::Lazy(Box::new((lazy, cache)))))
    }

    pub fn name(&self) -> &'static str {
        match self {
            Self::Dense(_) => DENSE_DFA,
            Self::Lazy(_) => LAZY_DFA,
        }
    }

    pub fn accepts(&self, text: &str) -> bool {
        let input = Input::new(text).anchored(Anchored::Yes);
        let found = match self {
            Self::Dense(dense) => dense.try_search_fwd(&input),
            Self::Lazy(lazy) => lazy.0.try_search_fwd(&mut lazy.1.borrow_mut(), &input),
        };
        found.expect("the DFA never gives up").is_some()
    }
}

struct Translator<'a> {
    own: &'a [Rule],
    core: &'a [Rule],
    /// The rules that are being expanded. Meeting one of them again is recursion.
    open_rules: Vec<&'a str>,
}

impl<'a> Translator<'a> {
    fn rule(&mut self, name: &'a str) -> Option<String> {
        if self.open_rules.iter().any(|open| open.eq_ignore_ascii_case(name)) {
            return None;
        }
        let defines = |rule: &Rule| rule.name().eq_ignore_ascii_case(name);
        let rules = if self.own.iter().any(defines) { self.own } else { self.core };
        assert!(rules.iter().any(defines), "`{name}` is not defined");
        self.open_rules.push(name);
        let pattern = self.group(rules.iter().filter(|it| defines(it)).map(Rule::node), "|");
        self.open_rules.pop();
        pattern
    }

    fn group(
        &mut self,
        nodes: impl IntoIterator<Item = &'a Node>,
        separator: &str,
    ) -> Option<String> {
        let parts = nodes.into_iter().map(|node| self.node(node)).collect::<Option<Vec<_>>>()?;
        Some(format!("(?:{})", parts.join(separator)))
    }

    fn node(&mut self, node: &'a Node) -> Option<String> {
        Some(match node {
            Node::Alternatives(nodes) => self.group(nodes, "|")?,
            Node::Concatenation(nodes) => self.group(nodes, "")?,
            Node::Repetition { repeat, .. } if repeat.max() == Some(0) => String::new(),
            Node::Repetition { repeat, node } => {
                let most = repeat.max().map_or_else(String::new, |most| most.to_string());
                format!("(?:{}){{{},{most}}}", self.node(node)?, repeat.min().unwrap_or(0))
            }
            Node::Rulename(name) => self.rule(name)?,
            Node::Group(node) => self.node(node)?,
            Node::Optional(node) => format!("(?:{})?", self.node(node)?),
            Node::String(literal) => {
                let flags = if literal.is_case_sensitive() { "" } else { "i-u" };
                let codes: String = literal.value().chars().map(|it| escape(it.into())).collect();
                format!("(?{flags}:{codes})")
            }
            Node::TerminalValues(TerminalValues::Range(low, high)) => {
                format!("[{}-{}]", escape(*low), escape(*high))
            }
            Node::TerminalValues(TerminalValues::Concatenation(codes)) => {
                codes.iter().copied().map(escape).collect()
            }
            Node::Prose(prose) => panic!("<{prose}> is prose, not grammar"),
        })
    }
}

fn escape(code: u32) -> String {
    format!(r"\x{{{code:X}}}")
}
