//! Parsing attributes, `#[…]`, and options, `#![…]`.
//!
//! All the attributes before a declaration or an alternative are first read into one
//! [`Attributes`]. The code for that construct takes out those that apply to it, and stores them in
//! the syntax tree. [`Parser::refuse_attributes`] then reports any that are left as misplaced.

use super::cursor::{Parsed, Parser};
use super::lexeme::Kind;
use crate::source::{Diagnostic, Place};
use crate::syntax::tree::{Associativity, GrammarOption, LexerMode, Name, Skips, Text};
use crate::util::nearest;

/// The names of the options.
pub const OPTIONS: &[&str] =
    &["lexer", "ambiguity", "indentation", "input", "ast", "deterministic"];

/// The names that are suggested for an attribute.
pub const ATTRIBUTES: &[&str] = &[
    "text",
    "skips",
    "keywords",
    "extend",
    "joins_lines",
    "left",
    "right",
    "nonassoc",
    "level",
    "rank",
    "weight",
    "patch",
    "when",
    "describe",
];

/// The attributes before a declaration or an alternative. Each has its value and its own place.
#[derive(Default)]
pub(super) struct Attributes {
    pub docs: Vec<String>,
    pub text: Option<((), Place)>,
    pub skips: Option<(Skips, Place)>,
    pub joins_lines: Option<((), Place)>,
    /// The value is the list of soft keywords.
    pub keywords: Option<(Vec<Text>, Place)>,
    /// The value is the place of the function's path.
    pub extend: Option<(Place, Place)>,
    pub associativity: Option<(Associativity, Place)>,
    pub level: Option<(Name, Place)>,
    pub patch: Option<(Vec<Text>, Place)>,
    pub rank: Option<(i32, Place)>,
    pub weight: Option<(f64, Place)>,
    pub guard: Option<(Name, Place)>,
    pub description: Option<(String, Place)>,
}

/// Removes an attribute and returns its value, so that it is not reported as misplaced.
pub(super) fn take<T>(slot: &mut Option<(T, Place)>) -> Option<T> {
    slot.take().map(|(value, _)| value)
}

fn place_of<T>(slot: &Option<(T, Place)>) -> Option<Place> {
    slot.as_ref().map(|slot| slot.1)
}

impl Parser<'_> {
    pub fn at_option(&self) -> bool {
        self.at("#") && self.sees(1, "!")
    }

    pub fn at_attribute(&self) -> bool {
        self.at("#") && self.sees(1, "[")
    }

    /// Reads attributes and the doc comments among them. After a bad attribute it goes on with the
    /// next.
    pub fn attributes(&mut self) -> Attributes {
        let mut attributes = Attributes::default();
        loop {
            attributes.docs.extend_from_slice(&self.peek(0).docs);
            if !self.at_attribute() {
                return attributes;
            }
            if self.attribute(&mut attributes).is_err() {
                self.skip_attribute();
            }
        }
    }

    /// Reports each attribute that is still in `rest`, and says where it belongs.
    pub fn refuse_attributes(&mut self, rest: &Attributes) {
        let messages = [
            (place_of(&rest.text), "`#[text]` belongs before a rule"),
            (place_of(&rest.skips), "`#[skips]` belongs before a rule"),
            (place_of(&rest.joins_lines), "`#[joins_lines]` belongs before a `skip`"),
            (place_of(&rest.keywords), "`#[keywords]` belongs before a `token` that is a pattern"),
            (place_of(&rest.extend), "`#[extend]` belongs before a `token` or a `skip`"),
            (
                place_of(&rest.associativity),
                "associativity belongs before the first alternative of a level, in a rule with `||`",
            ),
            (
                place_of(&rest.level),
                "`#[level]` belongs before the first alternative of a level, in a rule with `||`",
            ),
            (place_of(&rest.patch), "`#[patch]` belongs before an `include`"),
            (place_of(&rest.rank), "`#[rank]` belongs before an alternative"),
            (place_of(&rest.weight), "`#[weight]` belongs before an alternative"),
            (place_of(&rest.guard), "`#[when]` belongs before an alternative"),
            (place_of(&rest.description), "`#[describe]` belongs before a rule or a `token`"),
        ];
        for (place, message) in messages {
            if let Some(place) = place {
                self.report(Diagnostic::error(place, message));
            }
        }
    }

    /// Moves past the `]` of a bad attribute, but not past its declaration.
    pub fn skip_attribute(&mut self) {
        while !(self.eat("]") || self.at(";") || self.at_end()) {
            self.advance();
        }
    }

    fn attribute(&mut self, all: &mut Attributes) -> Parsed<()> {
        let start = self.place();
        self.position += 2;
        let name = self.name("an attribute")?;
        match name.text.as_str() {
            "text" => self.store(&mut all.text, (), start),
            "skips" => {
                let skips = self.skips(start)?;
                self.store(&mut all.skips, skips, start)
            }
            "joins_lines" => self.store(&mut all.joins_lines, (), start),
            "left" => self.store(&mut all.associativity, Associativity::Left, start),
            "right" => self.store(&mut all.associativity, Associativity::Right, start),
            "nonassoc" => self.store(&mut all.associativity, Associativity::None, start),
            "keywords" => {
                let soft =
                    if self.at("(") { self.in_parentheses(Self::soft_keywords)? } else { vec![] };
                self.store(&mut all.keywords, soft, start)
            }
            "extend" => {
                let path = self.in_parentheses(|parser| parser.rust("the path of a function"))?;
                self.store(&mut all.extend, path, start)
            }
            "level" => {
                let name = self.in_parentheses(|parser| parser.name("a name for the level"))?;
                self.store(&mut all.level, name, start)
            }
            "patch" => {
                self.expect("(")?;
                let files = self.comma_list(")", Self::path)?;
                self.store(&mut all.patch, files, start)
            }
            "rank" => {
                let rank = self.in_parentheses(Self::rank)?;
                self.store(&mut all.rank, rank, start)
            }
            "weight" => {
                let weight = self.in_parentheses(Self::weight)?;
                self.store(&mut all.weight, weight, start)
            }
            "when" => {
                let name = self.in_parentheses(|parser| parser.name("the name of a method"))?;
                self.store(&mut all.guard, name, start)
            }
            "describe" => {
                let words = self.in_parentheses(Self::description)?;
                self.store(&mut all.description, words, start)
            }
            "doc" => {
                self.expect("=")?;
                all.docs.push(self.text("a string")?.value);
                self.expect("]")
            }
            option if OPTIONS.contains(&option) => Err(self.report(
                Diagnostic::error(name.place, format!("`{}` is an option", name.text))
                    .help(format!("write `#![{}(…)]` at the top of the grammar", name.text)),
            )),
            _ => Err(self.report(unknown("attribute", &name, ATTRIBUTES))),
        }
    }

    /// Reads the `]` of the attribute that began at `start`, and stores its value in `slot`.
    fn store<T>(&mut self, slot: &mut Option<(T, Place)>, value: T, start: Place) -> Parsed<()> {
        self.expect("]")?;
        let place = self.since(start);
        if let Some((_, first)) = slot.replace((value, place)) {
            let diagnostic = Diagnostic::error(place, "this attribute is given twice");
            self.report(diagnostic.related(first, "first given here"));
        }
        Ok(())
    }

    pub fn in_parentheses<T>(&mut self, inside: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        self.expect("(")?;
        let value = inside(self)?;
        self.expect(")")?;
        Ok(value)
    }

    fn skips(&mut self, start: Place) -> Parsed<Skips> {
        self.expect("(")?;
        let (mut has_default, mut listed) = (false, Vec::new());
        if !self.eat(")") {
            self.comma_list(")", |parser| {
                match parser.eat_word("default") {
                    true => has_default = true,
                    false => listed.push(parser.single_token("a skip, a token or `default`")?),
                }
                Ok(())
            })?;
        }
        Ok(Skips { has_default, listed, place: self.since(start) })
    }

    fn description(&mut self) -> Parsed<String> {
        let Text { value, place, .. } = self.text("a few words in quotes")?;
        if value.trim().is_empty() || value.contains(char::is_control) {
            let diagnostic = Diagnostic::error(place, "a description is a few words on one line");
            return Err(self.report(diagnostic.help(r#"write `#[describe("an expression")]`"#)));
        }
        Ok(value)
    }

    fn soft_keywords(&mut self) -> Parsed<Vec<Text>> {
        if !self.eat_word("soft") {
            return Err(self.expected("`soft(…)`"));
        }
        self.expect("(")?;
        self.comma_list(")", |parser| parser.text("a literal"))
    }

    fn signed_number(&mut self) -> Parsed<(String, Place)> {
        let start = self.place();
        let sign = if self.eat("-") { "-" } else { "" };
        let Kind::Number(digits) = self.kind() else { return Err(self.expected("a number")) };
        self.advance();
        Ok((format!("{sign}{}", digits.replace('_', "")), self.since(start)))
    }

    fn rank(&mut self) -> Parsed<i32> {
        let (number, place) = self.signed_number()?;
        let message = "a rank is a whole number that fits an `i32`";
        number.parse().map_err(|_| self.report(Diagnostic::error(place, message)))
    }

    fn weight(&mut self) -> Parsed<f64> {
        let (number, place) = self.signed_number()?;
        let weight = number.parse().ok().filter(|weight: &f64| weight.is_finite() && *weight > 0.0);
        let message = "a weight is a finite number above zero";
        weight.ok_or_else(|| self.report(Diagnostic::error(place, message)))
    }

    pub fn option(&mut self) -> Parsed<(GrammarOption, Place)> {
        let start = self.place();
        self.position += 2;
        self.expect("[")?;
        let name = self.name("an option")?;
        let option = match name.text.as_str() {
            "lexer" => self.in_parentheses(Self::lexer_option)?,
            "ast" => GrammarOption::Ast,
            "deterministic" => GrammarOption::Deterministic,
            "input" => self.in_parentheses(|parser| match parser.eat_word("bytes") {
                true => Ok(GrammarOption::Bytes),
                false => Err(parser.expected("`bytes`")),
            })?,
            "ambiguity" => self.in_parentheses(|parser| match parser.eat_word("first") {
                true => Ok(GrammarOption::TakeFirst),
                false => Err(parser.expected("`first`")),
            })?,
            _ => return Err(self.report(unknown("option", &name, OPTIONS))),
        };
        self.expect("]")?;
        Ok((option, self.since(start)))
    }

    /// Reads `#![indentation]`, and returns its pairs of brackets.
    pub fn indentation(&mut self) -> Parsed<(Vec<[Text; 2]>, Place)> {
        let start = self.place();
        self.position += 4;
        let brackets = if self.at("(") { self.in_parentheses(Self::brackets)? } else { Vec::new() };
        self.expect("]")?;
        Ok((brackets, self.since(start)))
    }

    fn brackets(&mut self) -> Parsed<Vec<[Text; 2]>> {
        if !self.eat_word("brackets") {
            return Err(self.expected("`brackets(…)`"));
        }
        self.expect("(")?;
        let texts = self.comma_list(")", |parser| parser.text("a literal"))?;
        let (pairs, rest) = texts.as_chunks();
        let Some(single) = rest.first() else { return Ok(pairs.to_vec()) };
        let diagnostic = Diagnostic::error(single.place, "nothing closes this bracket");
        Err(self.report(diagnostic.help(r#"list them in pairs: `brackets("(", ")", "[", "]")`"#)))
    }

    fn lexer_option(&mut self) -> Parsed<GrammarOption> {
        let name = self.name("a kind of lexer")?;
        Ok(match name.text.as_str() {
            "longest" => GrammarOption::Lexer(LexerMode::Longest),
            "each" => GrammarOption::Lexer(LexerMode::Each),
            "all" => GrammarOption::Lexer(LexerMode::All),
            "extern" => GrammarOption::OutsideLexer(
                self.in_parentheses(|parser| parser.rust("the type of the tokens"))?,
            ),
            _ => {
                let known = ["longest", "each", "all", "extern"];
                return Err(self.report(unknown("lexer", &name, &known)));
            }
        })
    }
}

/// The error for a `name` that is none of the `known` ones.
pub(super) fn unknown(what: &str, name: &Name, known: &[&str]) -> Diagnostic {
    let help = match nearest(&name.text, known.iter().copied()) {
        Some(near) => format!("did you mean `{near}`?"),
        None => format!("the choices are `{}`", known.join("`, `")),
    };
    Diagnostic::error(name.place, format!("unknown {what} `{}`", name.text)).help(help)
}
