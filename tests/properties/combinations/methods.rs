//! The methods of a parser, with answers that can be compared.

use std::fmt::Write;

use marpa_runtime::__private::{Content, Parser};
use marpa_runtime::{Error, ErrorKind, Recovered, RepairedError, Tree, Visit};

/// How many trees of a forest are compared.
const LISTED_TREES: usize = 5;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Method {
    Check,
    Tree,
    Parts,
    Forest,
    Trivia,
    Complete,
    Prefix,
    Recover,
}

pub const METHODS: [Method; 8] = [
    Method::Check,
    Method::Tree,
    Method::Parts,
    Method::Forest,
    Method::Trivia,
    Method::Complete,
    Method::Prefix,
    Method::Recover,
];

#[derive(Debug, PartialEq)]
pub struct Answer {
    /// The result as text, which leaves nothing out.
    pub value: Result<String, Error>,
    pub repaired: Vec<RepairedError>,
}

impl Method {
    pub fn answer(self, parser: Parser<'_>, input: Content<'_>) -> Answer {
        let mut repaired = Vec::new();
        let value = match self {
            Self::Check => parser.check(input).map(|()| String::new()),
            Self::Tree => parser.tree(input).map(|tree| with_spans(&tree)),
            Self::Parts => parser.parts(input, &kept_rules(parser)).map(|tree| with_spans(&tree)),
            Self::Forest => parser.forest(input).map(|forest| {
                let trees = forest.trees().take(LISTED_TREES).map(|it| with_spans(&it) + "\n");
                format!("{} trees\n{}", forest.count(), trees.collect::<String>())
            }),
            Self::Trivia => parser.with_trivia().tree(input).map(|tree| with_spans(&tree)),
            Self::Complete => parser.complete(input).map(|it| format!("{it:?}")),
            Self::Prefix => prefix(parser, input).map(|it| format!("{} bytes", it.len())),
            Self::Recover => parser.recover(input).map(|Recovered { value, errors, .. }| {
                repaired = errors;
                with_spans(&value)
            }),
        };
        Answer { value, repaired }
    }
}

impl Answer {
    pub fn is_limit(&self) -> bool {
        self.value.as_ref().is_err_and(is_limit)
    }

    /// All but the notes on errors, which a parse leaves out when it is short of work.
    pub fn without_notes(&self) -> String {
        let brief =
            |it: &Error| format!("{it} at {:?}, incomplete: {}", it.span(), it.is_incomplete());
        let repairs = self.repaired.iter().map(|it| (brief(it.error()), it.repair()));
        format!("{:?} {:?}", self.value.as_ref().map_err(brief), repairs.collect::<Vec<_>>())
    }
}

pub fn is_limit(error: &Error) -> bool {
    matches!(error.kind(), ErrorKind::Limit(_))
}

/// The rules that `parts` is asked for: every other one.
pub fn kept_rules(parser: Parser<'_>) -> Vec<&'static str> {
    let has_second = parser.find_rules(&["t"]).is_ok();
    let names = [if has_second { "t" } else { "s" }, "v", "o1", "y"].into_iter();
    names.filter(|name| parser.find_rules(&[name]).is_ok()).collect()
}

pub fn prefix<'i>(parser: Parser<'i>, input: Content<'i>) -> Result<Content<'i>, Error> {
    match input {
        Content::Text(text) => parser.prefix(text).map(Content::Text),
        Content::Bytes(bytes) => parser.prefix(bytes).map(Content::Bytes),
    }
}

/// As `(s 0..3 ("a" 0..1) (t 2..3 …))`. A `!` marks trivia and repairs.
pub fn with_spans(tree: &Tree<'_>) -> String {
    let mut text = String::new();
    for visit in tree.root().walk() {
        let Visit::Enter(node) = visit else {
            text.push(')');
            continue;
        };
        let is_marked = node.is_trivia() || node.is_inserted() || node.is_skipped();
        text += if is_marked { " (!" } else { " (" };
        text += node.name();
        write!(text, " {}..{}", node.span().start, node.span().end).unwrap();
    }
    text
}
