//! Parsing the right-hand side of a rule: precedence levels, alternatives, items and terms.

use std::num::IntErrorKind;

use super::attributes::{Attributes, take, unknown};
use super::cursor::{Parsed, Parser, Reported};
use super::lexeme::Kind;
use crate::limits;
use crate::source::{Diagnostic, Place};
use crate::syntax::tree::{
    Action, Alternative, Associativity, GapTest, Item, Label, Layout, Level, Repeat, Term, TermKind,
};

/// The items that begin with `@`, each with that sign.
pub fn items_with_at_sign() -> Vec<&'static str> {
    let mut known = vec!["@span", "@next", "@not"];
    known.extend(GapTest::ALL.map(GapTest::spelling));
    known.extend(Layout::ALL.map(Layout::spelling));
    known
}

impl Parser<'_> {
    /// Parses a rule's alternatives. If it has a `||`, it also returns its levels.
    pub fn levels(&mut self) -> Parsed<(Vec<Alternative>, Vec<Level>)> {
        let mut alternatives = Vec::new();
        let mut levels = Vec::new();
        let mut opens_level = true;
        let mut docs_before_bar: &[String] = &[];
        loop {
            let (mut alternative, mut attributes) = self.alternative()?;
            if opens_level {
                let (associativity, level) =
                    (attributes.associativity.take(), attributes.level.take());
                levels.push(Attributes { associativity, level, ..Attributes::default() });
            }
            self.refuse_attributes(&attributes);
            alternative.level = levels.len() - 1;
            alternative.docs.splice(0..0, docs_before_bar.iter().cloned());
            alternatives.push(alternative);
            docs_before_bar = &self.peek(0).docs;
            opens_level = self.eat("||");
            if !opens_level && !self.eat("|") {
                break;
            }
        }
        if let [only] = &levels[..] {
            self.refuse_attributes(only);
            levels.clear();
        }
        let levels = levels.iter_mut().map(|it| Level {
            associativity: take(&mut it.associativity).unwrap_or(Associativity::Left),
            name: take(&mut it.level),
        });
        Ok((alternatives, levels.collect()))
    }

    /// Parses the parts of a token, as a group without its parentheses.
    pub fn token_parts(&mut self) -> Parsed<Term> {
        let start = self.place();
        let mut alternatives = Vec::new();
        while alternatives.is_empty() || self.eat("|") {
            let (alternative, attributes) = self.alternative()?;
            self.refuse_attributes(&attributes);
            if let Some(action) = &alternative.action {
                let diagnostic = Diagnostic::error(action.place, "a token cannot have an action");
                return Err(self.report(diagnostic.help("leave out `token` to make a rule")));
            }
            alternatives.push(alternative);
            if self.at("||") {
                return Err(self.report(
                    Diagnostic::error(self.place(), "a token has no precedence levels")
                        .help("write `|`, or leave out `token` to make a rule"),
                ));
            }
        }
        self.finish_term(TermKind::Group(alternatives), start)
    }

    /// Parses one alternative. It also returns the attributes before it that it did not use.
    fn alternative(&mut self) -> Parsed<(Alternative, Attributes)> {
        let mut attributes = self.attributes();
        let (start, first) = (self.place(), self.position);
        let mut items = Vec::new();
        while !self.at_definition() {
            match self.kind() {
                Kind::Punct('#') if self.at_attribute() => {
                    let misplaced = self.attributes();
                    self.refuse_attributes(&misplaced);
                }
                Kind::Name(_) | Kind::RawName(_) | Kind::Text(_) | Kind::Punct('(' | '@' | '!') => {
                    items.push(self.item()?);
                }
                _ => break,
            }
        }
        let action = self.action()?;
        let alternative = Alternative {
            items,
            action,
            level: 0,
            rank: take(&mut attributes.rank).unwrap_or(0),
            weight: take(&mut attributes.weight),
            guard: take(&mut attributes.guard),
            docs: std::mem::take(&mut attributes.docs),
            // An empty alternative has no text, so messages point at the `|` or `;` that ends it.
            place: if self.position == first { start } else { self.since(start) },
        };
        Ok((alternative, attributes))
    }

    fn action(&mut self) -> Parsed<Option<Action>> {
        if !self.eat("=>") {
            return Ok(None);
        }
        let can_fail = self.eat("?");
        if self.at("{") || self.sees(1, "(") || self.sees(1, "::") {
            return Err(self.report(
                Diagnostic::error(self.place(), "an action is a name, not Rust code")
                    .help("write `=> name`, and the code in the method `name` of `Actions`"),
            ));
        }
        let name = self.name("the name of an action")?;
        Ok(Some(Action { name: name.text, can_fail, place: name.place }))
    }

    fn item(&mut self) -> Parsed<Item> {
        let start = self.place();
        let mut label = Label::None;
        if self.sees_name(0) && self.sees(1, ":") && !self.sees(1, "::") {
            label = match self.eat_word("_") {
                true => Label::Dropped,
                false => Label::Named(self.name("a label")?.text),
            };
            self.advance();
        }
        Ok(Item { label, term: self.term()?, place: self.since(start) })
    }

    fn term(&mut self) -> Parsed<Term> {
        let start = self.place();
        let mut term = self.primary()?;
        loop {
            let kind = if self.eat("?") {
                TermKind::Optional(Box::new(term))
            } else if let Some((min, max)) = self.bounds()? {
                let may_trail = self.eat("%%");
                let separator =
                    if may_trail || self.eat("%") { Some(self.separator()?) } else { None };
                TermKind::Repeat(Box::new(Repeat { term, min, max, separator, may_trail }))
            } else if self.at("%") {
                return Err(self.report(
                    Diagnostic::error(self.place(), "a separator needs a repetition before it")
                        .help("write `item* % \",\"` or `item+ % \",\"`"),
                ));
            } else {
                return Ok(term);
            };
            term = self.finish_term(kind, start)?;
        }
    }

    fn separator(&mut self) -> Parsed<Term> {
        let separator = self.primary()?;
        if matches!(self.kind(), Kind::Punct('?' | '*' | '+' | '{')) {
            return Err(self.report(
                Diagnostic::error(self.place(), "this could apply to the separator or to the list")
                    .help("say which with parentheses: `x+ % (sep?)` or `(x+ % sep)?`"),
            ));
        }
        Ok(separator)
    }

    /// Parses `*`, `+` or `{m,n}` if one comes next, and returns its minimum and maximum count.
    fn bounds(&mut self) -> Parsed<Option<(u32, Option<u32>)>> {
        let start = self.place();
        if self.eat("*") {
            return Ok(Some((0, None)));
        }
        if self.eat("+") {
            return Ok(Some((1, None)));
        }
        if !self.eat("{") {
            return Ok(None);
        }
        let min = self.count()?;
        let max = match self.eat(",") {
            true if self.at("}") => None,
            true => Some(self.count()?),
            false => Some(min),
        };
        self.expect("}")?;
        Repeat::validate_bounds(min, max, self.since(start))
            .map_err(|mistake| self.report(mistake))?;
        Ok(Some((min, max)))
    }

    fn count(&mut self) -> Parsed<u32> {
        let Kind::Number(digits) = self.kind() else { return Err(self.expected("a count")) };
        match digits.replace('_', "").parse::<u32>() {
            Ok(count) if count <= limits::REPETITION_COUNT => {
                self.advance();
                Ok(count)
            }
            Err(error) if *error.kind() != IntErrorKind::PosOverflow => {
                Err(self.expected("a whole number"))
            }
            _ => Err(self.report(Diagnostic::repeated_too_often(self.place()))),
        }
    }

    /// Parses a term without the operators that may follow it.
    fn primary(&mut self) -> Parsed<Term> {
        let start = self.place();
        let kind = if self.eat("(") {
            TermKind::Group(self.nested(|parser| parser.group(start))?)
        } else if self.eat("!") {
            TermKind::ErrorMarker
        } else if self.eat("@") {
            self.after_at_sign()?
        } else if matches!(self.kind(), Kind::Text(_)) {
            TermKind::Text(self.text("a literal")?)
        } else {
            let mut name = self.name("a name, a literal, a pattern or a group")?;
            if self.eat("::") {
                let rule = self.name("the name of a rule")?;
                (name.text, name.place) =
                    (format!("{}::{}", name.text, rule.text), self.since(start));
            }
            let arguments = match self.eat("<") {
                true => self.nested(|parser| parser.comma_list(">", Self::term))?,
                false => Vec::new(),
            };
            TermKind::Name(name, arguments)
        };
        self.finish_term(kind, start)
    }

    fn after_at_sign(&mut self) -> Parsed<TermKind> {
        let mut name = self.name("`span` after `@`, or a condition such as `tight`")?;
        name.text.insert(0, '@');
        if let Some(test) = GapTest::ALL.into_iter().find(|it| it.spelling() == name.text) {
            return Ok(TermKind::Gap(test));
        }
        if let Some(layout) = Layout::ALL.into_iter().find(|it| it.spelling() == name.text) {
            return Ok(TermKind::Layout(layout));
        }
        match name.text.as_str() {
            "@span" => Ok(TermKind::Span),
            "@next" | "@not" => {
                let tokens = self.in_parentheses(Self::lookahead)?;
                Ok(TermKind::Next { is_wanted: name.text == "@next", tokens })
            }
            _ => Err(self.report(unknown("item", &name, &items_with_at_sign()))),
        }
    }

    fn lookahead(&mut self) -> Parsed<Vec<Term>> {
        let mut tokens = Vec::new();
        while tokens.is_empty() || self.eat("|") {
            tokens.push(self.single_token("a literal, a pattern or a token")?);
        }
        if self.at(")") || self.at(";") {
            return Ok(tokens);
        }
        Err(self.report(
            Diagnostic::error(self.place(), "a condition looks at one token")
                .help("write `|` between tokens, or make one `token` of several parts"),
        ))
    }

    /// Parses a literal, a pattern or a name without arguments.
    pub fn single_token(&mut self, what: &str) -> Parsed<Term> {
        let start = self.place();
        let kind = match self.kind() {
            Kind::Text(_) => TermKind::Text(self.text(what)?),
            _ => TermKind::Name(self.name(what)?, Vec::new()),
        };
        self.finish_term(kind, start)
    }

    fn group(&mut self, open: Place) -> Parsed<Vec<Alternative>> {
        let mut alternatives = Vec::new();
        loop {
            let (mut alternative, attributes) = self.alternative()?;
            self.refuse_attributes(&attributes);
            if let Some(action) = alternative.action.take() {
                self.report(
                    Diagnostic::error(action.place, "an action cannot stand inside a group")
                        .help("make the group a rule of its own"),
                );
            }
            alternatives.push(alternative);
            if self.eat("||") {
                self.report(
                    Diagnostic::error(self.previous_place(), "a group has no precedence levels")
                        .help("write `|`, or make the group a rule of its own"),
                );
            } else if self.eat(")") {
                return Ok(alternatives);
            } else if !self.eat("|") {
                let diagnostic = self.unexpected("`)`");
                return Err(diagnostic.map_or(Reported, |diagnostic| {
                    self.report(diagnostic.related(open, "the group starts here"))
                }));
            }
        }
    }

    /// Parses what stands inside brackets, keeping the recursion within the limit.
    fn nested<T>(&mut self, inside: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.depth == limits::NESTING {
            return Err(self.report(Diagnostic::nested_too_deeply(self.previous_place())));
        }
        self.depth += 1;
        let value = inside(self);
        self.depth -= 1;
        value
    }

    fn finish_term(&mut self, kind: TermKind, start: Place) -> Parsed<Term> {
        Term::new(kind, self.since(start)).map_err(|diagnostic| self.report(diagnostic))
    }
}
