//! A grammar in the form that is drawn and shrunk. `Display` prints it in the notation.

use std::fmt::{self, Display, Formatter};

use super::vocabulary::Token;

pub const ABNF_FILE: &str = "included.abnf";

#[derive(Clone, Default)]
pub struct Sketch {
    /// Options and skips, each a line of the notation.
    pub header: Vec<&'static str>,
    /// The first is the entry point.
    pub rules: Vec<Rule>,
    /// The rules of an included file.
    pub abnf: Vec<Rule>,
}

#[derive(Clone)]
pub struct Rule {
    pub attributes: Vec<&'static str>,
    /// With its parameter, if it has one.
    pub name: &'static str,
    pub alternatives: Vec<Alternative>,
}

#[derive(Clone, Default)]
pub struct Alternative {
    /// Whether `||` stands before it.
    pub opens_level: bool,
    pub attributes: Vec<&'static str>,
    pub items: Vec<Item>,
}

#[derive(Clone)]
pub enum Item {
    Token(&'static Token),
    /// A rule, a level or a parameter.
    Name(&'static str),
    /// A condition, a token of indentation or the error marker.
    Mark(&'static str),
    Group(Vec<Alternative>),
    Repetition(Box<Repetition>),
    /// A use of the rule [`GENERIC`] with this argument.
    Instance(Box<Item>),
}

/// The one rule with a parameter, and that parameter.
pub const GENERIC: &str = "of<p>";
pub const PARAMETER: &str = "p";

/// The one named level, and the attribute that names it.
pub const LEVEL: &str = "level";
pub const NAMES_LEVEL: &str = "#[level(level)]";

#[derive(Clone)]
pub struct Repetition {
    pub item: Item,
    pub min: usize,
    pub max: Option<usize>,
    pub separator: Option<Item>,
    /// `%%` rather than `%`.
    pub may_trail: bool,
}

impl Alternative {
    pub fn of(items: Vec<Item>) -> Self {
        Self { items, ..Self::default() }
    }
}

impl Item {
    pub fn repeated(self, min: usize, max: Option<usize>) -> Self {
        let repetition = Repetition { item: self, min, max, separator: None, may_trail: false };
        Self::Repetition(Box::new(repetition))
    }

    /// The items directly inside this one.
    pub fn parts(&self) -> Vec<&Self> {
        match self {
            Self::Token(_) | Self::Name(_) | Self::Mark(_) => Vec::new(),
            Self::Group(alternatives) => alternatives.iter().flat_map(|it| &it.items).collect(),
            Self::Repetition(list) => [&list.item].into_iter().chain(&list.separator).collect(),
            Self::Instance(argument) => vec![argument],
        }
    }

    fn in_abnf(&self) -> String {
        match self {
            Self::Token(token) => token.in_abnf.expect("ABNF can state the token").to_owned(),
            Self::Group(alternatives) => format!("({})", choice_in_abnf(alternatives)),
            Self::Repetition(list) => {
                let max = list.max.map_or(String::new(), |max| max.to_string());
                format!("({}*{max}{})", list.min, list.item.in_abnf())
            }
            other => other.to_string(),
        }
    }
}

impl Sketch {
    /// Every item of the rules in the notation, at any depth.
    pub fn items(&self) -> Vec<&Item> {
        let alternatives = self.rules.iter().flat_map(|rule| &rule.alternatives);
        let mut waiting: Vec<_> = alternatives.flat_map(|it| &it.items).collect();
        let mut all = Vec::new();
        while let Some(item) = waiting.pop() {
            waiting.extend(item.parts());
            all.push(item);
        }
        all
    }

    /// The text of the included file.
    pub fn abnf_text(&self) -> String {
        let line =
            |rule: &Rule| format!("{} = {}\n", rule.name, choice_in_abnf(&rule.alternatives));
        self.abnf.iter().map(line).collect()
    }
}

fn choice_in_abnf(alternatives: &[Alternative]) -> String {
    let sequence = |alternative: &Alternative| match &alternative.items[..] {
        [] => r#""""#.to_owned(),
        items => items.iter().map(Item::in_abnf).collect::<Vec<_>>().join(" "),
    };
    alternatives.iter().map(sequence).collect::<Vec<_>>().join(" / ")
}

fn choice(alternatives: &[Alternative]) -> String {
    let mut words = Vec::new();
    for (index, alternative) in alternatives.iter().enumerate() {
        if index > 0 {
            words.push(if alternative.opens_level { "||" } else { "|" }.to_owned());
        }
        words.extend(alternative.attributes.iter().map(|&it| it.to_owned()));
        words.extend(alternative.items.iter().map(Item::to_string));
    }
    words.join(" ")
}

impl Display for Item {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Token(token) => f.write_str(token.spelling),
            Self::Name(text) | Self::Mark(text) => f.write_str(text),
            Self::Group(alternatives) => write!(f, "({})", choice(alternatives)),
            Self::Repetition(list) => list.fmt(f),
            Self::Instance(argument) => write!(f, "of<{argument}>"),
        }
    }
}

impl Display for Repetition {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.item.fmt(f)?;
        match (self.min, self.max) {
            (0, Some(1)) => f.write_str("?"),
            (0, None) => f.write_str("*"),
            (1, None) => f.write_str("+"),
            (min, None) => write!(f, "{{{min},}}"),
            (min, Some(max)) => write!(f, "{{{min},{max}}}"),
        }?;
        let sign = if self.may_trail { "%%" } else { "%" };
        self.separator.iter().try_for_each(|separator| write!(f, " {sign} {separator}"))
    }
}

impl Display for Sketch {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.header.iter().try_for_each(|line| writeln!(f, "{line}"))?;
        if !self.abnf.is_empty() {
            writeln!(f, "include {ABNF_FILE:?};")?;
        }
        let declaration = |item: &Item| match item {
            Item::Token(token) => token.declaration,
            _ => None,
        };
        let mut declarations: Vec<_> = self.items().into_iter().filter_map(declaration).collect();
        declarations.sort_unstable();
        declarations.dedup();
        declarations.iter().try_for_each(|line| writeln!(f, "{line}"))?;
        for Rule { attributes, name, alternatives } in &self.rules {
            attributes.iter().try_for_each(|attribute| write!(f, "{attribute} "))?;
            writeln!(f, "{name} = {};", choice(alternatives))?;
        }
        Ok(())
    }
}
