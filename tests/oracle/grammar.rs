//! A grammar as a user writes it. `Display` prints it in the notation.

use std::fmt::{self, Display, Formatter};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Grammar {
    pub lexer: LexerMode,
    /// `#![ambiguity(first)]`
    pub takes_first: bool,
    /// `skip " ";`
    pub skips_spaces: bool,
    pub tokens: Vec<Token>,
    /// The first is the entry point.
    pub rules: Vec<Rule>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum LexerMode {
    #[default]
    Longest,
    Each,
    All,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Token {
    pub name: Option<String>,
    pub pattern: Pattern,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Pattern {
    Literal(String),
    /// One of these characters: `r"[ab]"`.
    OneOf(String),
    /// One or more of them: `r"[ab]+"`.
    RunOf(String),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Rule {
    pub name: String,
    pub alternatives: Vec<Alternative>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Alternative {
    pub rank: i32,
    pub weight: f64,
    pub items: Vec<Item>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Item {
    /// An index into [`Grammar::tokens`].
    Token(usize),
    /// An index into [`Grammar::rules`].
    Rule(usize),
    Group(Vec<Alternative>),
    /// An option is a repetition of at most one.
    Repetition(Box<Repetition>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Repetition {
    pub item: Item,
    pub min: usize,
    /// At least 1.
    pub max: Option<usize>,
    /// Never matches nothing.
    pub separator: Option<Item>,
    /// `%%` rather than `%`.
    pub may_trail: bool,
}

impl Alternative {
    pub fn plain(items: Vec<Item>) -> Self {
        Self { rank: 0, weight: 1.0, items }
    }
}

impl Repetition {
    pub fn has_room_after(&self, turns: usize) -> bool {
        self.max.is_none_or(|max| turns < max)
    }
}

impl Pattern {
    /// Every length at which the pattern matches the start of `text`, shortest first.
    pub fn lengths(&self, text: &str) -> Vec<usize> {
        let run = |set: &str| text.chars().take_while(|&c| set.contains(c)).count();
        match self {
            Self::Literal(word) if text.starts_with(word) => vec![word.len()],
            Self::Literal(_) => Vec::new(),
            Self::OneOf(set) => (1..=run(set).min(1)).collect(),
            Self::RunOf(set) => (1..=run(set)).collect(),
        }
    }
}

impl Display for Pattern {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Literal(word) => write!(f, "{word:?}"),
            Self::OneOf(set) => write!(f, "r\"[{set}]\""),
            Self::RunOf(set) => write!(f, "r\"[{set}]+\""),
        }
    }
}

/// The name by which rules and errors know the token.
impl Display for Token {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match &self.name {
            Some(name) => f.write_str(name),
            None => self.pattern.fmt(f),
        }
    }
}

impl Display for Grammar {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self.lexer {
            LexerMode::Longest => {}
            LexerMode::Each => writeln!(f, "#![lexer(each)]")?,
            LexerMode::All => writeln!(f, "#![lexer(all)]")?,
        }
        if self.takes_first {
            writeln!(f, "#![ambiguity(first)]")?;
        }
        if self.skips_spaces {
            writeln!(f, "skip \" \";")?;
        }
        for token in self.tokens.iter().filter(|token| token.name.is_some()) {
            writeln!(f, "token {token} = {};", token.pattern)?;
        }
        for rule in &self.rules {
            writeln!(f, "{} = {};", rule.name, self.print_choice(&rule.alternatives))?;
        }
        Ok(())
    }
}

impl Grammar {
    fn print_choice(&self, alternatives: &[Alternative]) -> String {
        let print = |Alternative { rank, weight, items }: &Alternative| {
            let rank = (*rank != 0).then(|| format!("#[rank({rank})]"));
            let weight = (*weight != 1.0).then(|| format!("#[weight({weight:?})]"));
            let items = items.iter().map(|item| self.print_item(item));
            rank.into_iter().chain(weight).chain(items).collect::<Vec<_>>().join(" ")
        };
        alternatives.iter().map(print).collect::<Vec<_>>().join(" | ")
    }

    fn print_item(&self, item: &Item) -> String {
        match item {
            Item::Token(token) => self.tokens[*token].to_string(),
            Item::Rule(rule) => self.rules[*rule].name.clone(),
            Item::Group(alternatives) => format!("({})", self.print_choice(alternatives)),
            Item::Repetition(repetition) => {
                let count = match (repetition.min, repetition.max) {
                    (0, Some(1)) => "?".to_owned(),
                    (0, None) => "*".to_owned(),
                    (1, None) => "+".to_owned(),
                    (min, None) => format!("{{{min},}}"),
                    (min, Some(max)) if min == max => format!("{{{min}}}"),
                    (min, Some(max)) => format!("{{{min},{max}}}"),
                };
                let sign = if repetition.may_trail { "%%" } else { "%" };
                let separator = match &repetition.separator {
                    Some(separator) => format!(" {sign} {}", self.print_item(separator)),
                    None => String::new(),
                };
                format!("{}{count}{separator}", self.print_item(&repetition.item))
            }
        }
    }
}
