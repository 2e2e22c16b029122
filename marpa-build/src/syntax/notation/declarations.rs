//! Parsing the top level of a file: options, includes, skips, tokens and rules.

use super::attributes::{Attributes, take};
use super::cursor::{Parsed, Parser, Reported};
use super::lexeme::Kind;
use crate::source::Diagnostic;
use crate::syntax::markup::Role;
use crate::syntax::tree::{
    File, Include, Name, Origin, Rule, Skip, Term, Token, TokenBody, TokenName,
};

/// How far the parser looks for the end of attributes or parameters, to keep lookahead linear.
const LOOKAHEAD: usize = 64;

impl Parser<'_> {
    pub fn file(&mut self) -> File {
        let is_incomplete = self.lexemes.iter().any(|lexeme| lexeme.kind == Kind::Unclosed);
        let mut file = File { is_incomplete, ..File::default() };
        let mut is_at_top = true;
        while !self.at_end() {
            if self.at_option() {
                self.file_option(&mut file, is_at_top);
                continue;
            }
            is_at_top = false;
            let start = self.position;
            if self.declaration(&mut file).is_err() {
                self.recover(start);
            }
            self.declarations.push(start..self.position);
        }
        file
    }

    fn file_option(&mut self, file: &mut File, is_at_top: bool) {
        let is_indentation = self.sees(2, "[") && self.sees_word(3, "indentation");
        let decides_tokens = is_indentation || self.sees_word(3, "lexer");
        let start = self.place();
        let read = match is_indentation {
            true => self.indentation().map(|option| file.indentation.push(option)),
            false => self.option().map(|option| file.options.push(option)),
        };
        if read.is_err() {
            // It is then unknown which kinds of token are allowed.
            file.is_incomplete |= decides_tokens;
            return self.skip_attribute();
        }
        if !is_at_top {
            let message = "options belong at the top of the grammar";
            self.report(Diagnostic::error(self.since(start), message));
        }
    }

    /// Skips to the next declaration after a mistake in the one that began at `start`.
    fn recover(&mut self, start: usize) {
        // Braces are counted because a block of Rust code, written by mistake as an action, has
        // semicolons of its own.
        let mut braces = 0_usize;
        while !(self.at_end() || self.position > start && self.at_definition_outside(braces)) {
            match self.kind() {
                Kind::Punct('{') => braces += 1,
                Kind::Punct('}') => braces = braces.saturating_sub(1),
                Kind::Punct(';') if braces == 0 => return self.advance(),
                _ => {}
            }
            self.advance();
        }
    }

    /// As [`at_definition`](Self::at_definition), with `braces` braces open. Inside braces, Rust's
    /// `let x =` must not count. They may never close, though, so a definition right after a `;`
    /// does.
    fn at_definition_outside(&self, braces: usize) -> bool {
        let follows_semicolon = self.lexemes[self.position - 1].kind == Kind::Punct(';');
        (braces == 0 || follows_semicolon) && self.at_definition()
    }

    /// Whether the definition of a rule or a token starts here. In the middle of another
    /// definition, that means that a `;` is missing.
    pub fn at_definition(&self) -> bool {
        let mut ahead = 0;
        while self.sees(ahead, "#") {
            match (ahead..LOOKAHEAD).find(|&end| self.sees(end, "]")) {
                Some(end) => ahead = end + 1,
                None => return false,
            }
        }
        if (self.sees_word(ahead, "token") || self.sees_word(ahead, "skip"))
            && self.sees_equals(ahead + 2)
        {
            return true;
        }
        self.sees_rule_head(ahead) || self.sees_word(ahead, "pub") && self.sees_rule_head(ahead + 1)
    }

    /// Whether `name =` or `name<…> =` starts `ahead` lexemes on.
    fn sees_rule_head(&self, ahead: usize) -> bool {
        if !self.sees_name(ahead) {
            return false;
        }
        if !self.sees(ahead + 1, "<") {
            return self.sees_equals(ahead + 1);
        }
        let end = (ahead + 2..LOOKAHEAD).find(|&at| !(self.sees_name(at) || self.sees(at, ",")));
        end.is_some_and(|end| self.sees(end, ">") && self.sees_equals(end + 1))
    }

    /// Moves past a keyword such as `token`, unless it is the name of the rule that is being
    /// defined.
    fn eat_keyword(&mut self, word: &str) -> bool {
        !self.sees(1, "=") && !self.sees(1, "<") && self.eat_word(word)
    }

    fn declaration(&mut self, file: &mut File) -> Parsed<()> {
        let mut attributes = self.attributes();
        if self.eat_keyword("include") {
            let include = self.include(&mut attributes);
            file.is_incomplete |= include.is_err();
            file.includes.push(include?);
        } else if self.eat_keyword("skip") {
            self.skip(file, &mut attributes)?;
        } else if self.eat_keyword("token") {
            self.token(file, &mut attributes)?;
        } else {
            self.rule(file, &mut attributes)?;
        }
        self.refuse_attributes(&attributes);
        self.semicolon()
    }

    fn semicolon(&mut self) -> Parsed<()> {
        if self.eat(";") {
            return Ok(());
        }
        if !self.sees_end_of_declaration(0) {
            return Err(self.expected("`;`"));
        }
        self.report(Diagnostic::error(self.previous_place(), "expected `;` after this"));
        Ok(())
    }

    fn include(&mut self, attributes: &mut Attributes) -> Parsed<Include> {
        let path = self.path()?;
        let namespace =
            self.eat_keyword("as").then(|| self.new_name(Role::Namespace, "a name for the file"));
        let patches = take(&mut attributes.patch).unwrap_or_default();
        Ok(Include { path, namespace: namespace.transpose()?, patches })
    }

    fn skip(&mut self, file: &mut File, attributes: &mut Attributes) -> Parsed<()> {
        let mut name = None;
        if self.sees_name(0) && self.sees_equals(1) {
            name = Some(self.new_name(Role::Skip, "the skip's name")?);
            self.advance();
        }
        let text = self.text("a literal or a pattern");
        let text = text.inspect_err(|_| file.broken.extend(name.clone()))?;
        if ["|", "*", "+", "?", "("].into_iter().any(|it| self.at(it))
            || matches!(self.kind(), Kind::Text(_))
            || self.sees_name(0) && !self.sees_end_of_declaration(0)
        {
            file.broken.extend(name);
            return Err(self.report(
                Diagnostic::error(self.place(), "a skip is one literal or one pattern")
                    .help("join the parts in one pattern, or write a `skip` for each choice"),
            ));
        }
        let joins_lines = take(&mut attributes.joins_lines).is_some();
        file.skips.push(Skip { name, text, extend: take(&mut attributes.extend), joins_lines });
        Ok(())
    }

    fn token(&mut self, file: &mut File, attributes: &mut Attributes) -> Parsed<()> {
        let name = match self.kind() {
            Kind::Text(text) if !text.is_pattern => TokenName::Literal(self.text("a literal")?),
            _ => TokenName::Name(self.new_name(Role::Token, "the token's name")?),
        };
        let Ok(body) = self.token_body() else {
            match name {
                TokenName::Name(name) => file.broken.push(name),
                TokenName::Literal(_) => file.is_incomplete = true,
            }
            return Err(Reported);
        };
        let is_pattern = match &body {
            TokenBody::Text(text) => text.is_pattern,
            TokenBody::Parts(_) => true,
            TokenBody::Outside { .. } => false,
        };
        file.tokens.push(Token {
            name,
            body,
            soft_keywords: if is_pattern { take(&mut attributes.keywords) } else { None },
            extend: take(&mut attributes.extend),
            description: take(&mut attributes.description),
            docs: std::mem::take(&mut attributes.docs),
        });
        Ok(())
    }

    fn token_body(&mut self) -> Parsed<TokenBody> {
        self.expect("=")?;
        let parts = match self.kind() {
            Kind::Text(text) if self.sees_end_of_declaration(1) => {
                self.advance();
                return Ok(TokenBody::Text(text.clone()));
            }
            Kind::Text(_) => self.token_parts()?,
            _ => match self.attempt(Self::parts_before_end) {
                Some(parts) => parts,
                None => return self.outside_pattern(),
            },
        };
        Ok(TokenBody::Parts(parts))
    }

    /// The parts of a token, unless the text can only be a Rust pattern such as `Tok::Plus`.
    fn parts_before_end(&mut self) -> Option<Term> {
        let first = self.position;
        let parts = self.token_parts().ok()?;
        (self.position > first && self.sees_end_of_declaration(0)).then_some(parts)
    }

    /// Whether a declaration ends `ahead` lexemes on, even if its `;` is missing.
    fn sees_end_of_declaration(&mut self, ahead: usize) -> bool {
        self.position += ahead;
        let at_directive = self.sees_word(0, "skip") || self.sees_word(0, "include");
        let is_end = self.at(";") || self.at_end() || self.at_definition() || at_directive;
        self.position -= ahead;
        is_end
    }

    fn rule(&mut self, file: &mut File, attributes: &mut Attributes) -> Parsed<()> {
        let is_public = self.eat_keyword("pub");
        if is_public && self.sees_word(0, "token") && self.sees_name(1) {
            self.report(Diagnostic::error(self.previous_place(), "only a rule can be `pub`"));
            self.advance();
            return self.token(file, attributes);
        }
        let name = self.name("a rule, `token`, `skip` or `include`")?;
        // Any other name here is more likely the rest of a rule, after a stray `;`.
        if self.sees_equals(0) || self.at("<") || self.at(":") {
            self.mark(Role::Rule);
        }
        match self.rule_after_name(name.clone(), is_public, attributes) {
            Ok(rule) => file.rules.push(rule),
            Err(reported) => {
                file.broken.push(name);
                return Err(reported);
            }
        }
        Ok(())
    }

    fn rule_after_name(
        &mut self,
        name: Name,
        is_public: bool,
        attributes: &mut Attributes,
    ) -> Parsed<Rule> {
        let parameters = match self.eat("<") {
            true => {
                self.comma_list(">", |parser| parser.new_name(Role::Parameter, "a parameter"))?
            }
            false => Vec::new(),
        };
        self.expect("=")?;
        let (alternatives, levels) = self.levels()?;
        if !(self.at(";") || self.at_end() || self.at_definition()) {
            let has_action = alternatives.last().is_some_and(|last| last.action.is_some());
            return Err(self.expected(if has_action {
                "`|` or `;`"
            } else {
                "an item, `|` or `;`"
            }));
        }
        let text_attribute = attributes.text.take().map(|((), place)| place);
        let docs = std::mem::take(&mut attributes.docs);
        let (origin, skips) = (Origin::Notation, take(&mut attributes.skips));
        Ok(Rule {
            name,
            origin,
            parameters,
            is_public,
            text_attribute,
            skips,
            description: take(&mut attributes.description),
            docs,
            alternatives,
            levels,
        })
    }
}
