//! Reads as much of the notation as the model holds, so that known answers can be given as text.
//! It trusts its input, and panics on anything else.

use super::grammar::{Alternative, Grammar, Item, LexerMode, Pattern, Repetition, Rule, Token};

pub fn read(text: &str) -> Grammar {
    // A rule may be used before it is defined, so the first pass only collects names.
    let mut reader = Reader { rest: text, grammar: Grammar::default(), defined: Vec::new() };
    reader.statements();
    reader.grammar.rules = reader.defined;
    let mut reader = Reader { rest: text, grammar: reader.grammar, defined: Vec::new() };
    reader.statements();
    Grammar { rules: reader.defined, ..reader.grammar }
}

struct Reader<'a> {
    rest: &'a str,
    grammar: Grammar,
    defined: Vec<Rule>,
}

impl<'a> Reader<'a> {
    fn eat(&mut self, text: &str) -> bool {
        self.rest = self.rest.trim_start();
        self.rest.strip_prefix(text).map(|rest| self.rest = rest).is_some()
    }

    /// Takes the text before `end`, and `end` itself.
    fn until(&mut self, end: &str) -> &'a str {
        let (before, after) = self.rest.split_once(end).expect("a closing mark");
        self.rest = after;
        before
    }

    fn statements(&mut self) {
        while !self.rest.trim().is_empty() {
            if self.eat("#![lexer(each)]") {
                self.grammar.lexer = LexerMode::Each;
            } else if self.eat("#![lexer(all)]") {
                self.grammar.lexer = LexerMode::All;
            } else if self.eat("#![ambiguity(first)]") {
                self.grammar.takes_first = true;
            } else if self.eat("skip \" \";") {
                self.grammar.skips_spaces = true;
            } else if self.eat("token ") {
                let name = Some(self.until(" =").to_owned());
                let pattern = self.pattern().expect("a pattern");
                self.intern(Token { name, pattern });
                self.until(";");
            } else {
                self.eat("pub ");
                let name = self.until(" =").to_owned();
                let alternatives = self.choice(";");
                self.defined.push(Rule { name, alternatives });
            }
        }
    }

    fn choice(&mut self, end: &str) -> Vec<Alternative> {
        let mut alternatives = Vec::new();
        let mut current = Alternative::plain(Vec::new());
        while !self.eat(end) {
            if self.eat("|") {
                alternatives.push(current);
                current = Alternative::plain(Vec::new());
            } else if self.eat("#[rank(") {
                current.rank = self.until(")]").parse().expect("a rank");
            } else if self.eat("#[weight(") {
                current.weight = self.until(")]").parse().expect("a weight");
            } else {
                current.items.push(self.item());
            }
        }
        alternatives.push(current);
        alternatives
    }

    fn item(&mut self) -> Item {
        let item = self.primary();
        let (min, max) = if self.eat("?") {
            (0, Some(1))
        } else if self.eat("*") {
            (0, None)
        } else if self.eat("+") {
            (1, None)
        } else if self.eat("{") {
            let counts = self.until("}");
            let (min, max) = counts.split_once(',').unwrap_or((counts, counts));
            (min.parse().expect("a count"), max.parse().ok())
        } else {
            return item;
        };
        let may_trail = self.eat("%%");
        let separator = (may_trail || self.eat("%")).then(|| self.primary());
        Item::Repetition(Box::new(Repetition { item, min, max, separator, may_trail }))
    }

    fn primary(&mut self) -> Item {
        if self.eat("(") {
            return Item::Group(self.choice(")"));
        }
        if let Some(pattern) = self.pattern() {
            return Item::Token(self.intern(Token { name: None, pattern }));
        }
        let length = self.rest.find(|c: char| !c.is_alphanumeric()).filter(|&length| length > 0);
        let name;
        (name, self.rest) = self.rest.split_at(length.expect("a name"));
        let Grammar { tokens, rules, .. } = &self.grammar;
        match tokens.iter().position(|token| token.name.as_deref() == Some(name)) {
            Some(token) => Item::Token(token),
            None if rules.is_empty() => Item::Rule(0),
            None => Item::Rule(rules.iter().position(|rule| rule.name == name).expect("a rule")),
        }
    }

    fn pattern(&mut self) -> Option<Pattern> {
        if self.eat("r\"[") {
            let set = self.until("]").to_owned();
            Some(if self.until("\"") == "+" { Pattern::RunOf(set) } else { Pattern::OneOf(set) })
        } else {
            self.eat("\"").then(|| Pattern::Literal(self.until("\"").to_owned()))
        }
    }

    fn intern(&mut self, token: Token) -> usize {
        let tokens = &mut self.grammar.tokens;
        tokens.iter().position(|known| *known == token).unwrap_or_else(|| {
            tokens.push(token);
            tokens.len() - 1
        })
    }
}
