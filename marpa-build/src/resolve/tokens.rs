//! Building the table of tokens. Equal literals share one token, and so do equal patterns that are
//! written inside rules.

use std::collections::{BTreeMap, HashMap};

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir};

use super::arguments::Scope;
use super::grammar::{Layout, Matcher, Skip, SkipId, Term, Token, TokenId};
use super::names::{Declared, Meaning};
use super::options::Options;
use super::patterns;
use super::rust::{cannot_be_rust, rust};
use crate::source::{Diagnostic, Place, RustCode, Sources};
use crate::syntax::{self, Characters, Loaded, Payload, Text, TokenBody, TokenName};
use crate::util::{Id, IdVec};

/// Two tokens with equal keys are the same token.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Key {
    Literal { text: String, any_case: bool },
    Pattern { text: String, any_case: bool },
    Class(Vec<(char, char)>),
    ErrorMarker,
    Layout(Layout),
}

impl Key {
    fn of(text: &Text) -> Self {
        let any_case = text.any_case;
        match (text.is_pattern, any_case) {
            (false, _) if text.is_bytes => Self::Pattern { text: text.as_pattern(), any_case },
            (true, _) => Self::Pattern { text: text.value.clone(), any_case },
            (false, true) => Self::Literal { text: text.value.to_ascii_lowercase(), any_case },
            (false, false) => Self::Literal { text: text.value.clone(), any_case },
        }
    }
}

#[derive(Clone)]
pub struct Tokens<'s> {
    sources: &'s Sources,
    pub(super) has_outside_lexer: bool,
    reads_bytes: bool,
    /// Whether some number in ABNF is above `%xFF`.
    pub(super) has_wide_numbers: bool,
    /// Whether part of the grammar could not be read. A declaration or the `lexer` option may be in
    /// that part.
    is_incomplete: bool,
    pub(super) table: IdVec<TokenId, Token>,
    pub(super) skips: IdVec<SkipId, Skip>,
    /// The tokens that are made of parts. Their patterns are filled in once all names are known.
    pub(super) unjoined: BTreeMap<TokenId, &'s syntax::Term>,
    /// The token for each key, or `None` if that token has a mistake, which has been reported.
    shared: HashMap<Key, Option<TokenId>>,
}

impl<'s> Tokens<'s> {
    pub fn new(loaded: &'s Loaded, options: &Options) -> Self {
        Self {
            sources: &loaded.sources,
            has_outside_lexer: options.has_outside_lexer,
            reads_bytes: options.reads_bytes,
            has_wide_numbers: false,
            is_incomplete: loaded.is_incomplete,
            table: IdVec::default(),
            skips: IdVec::default(),
            unjoined: BTreeMap::new(),
            shared: HashMap::new(),
        }
    }

    pub fn declare_all(
        &mut self,
        loaded: &'s Loaded,
        out: &mut Vec<Diagnostic>,
    ) -> Vec<Declared<'s>> {
        let mut declared = Vec::new();
        for token in loaded.tokens() {
            let id = self.declare(token, out);
            match (&token.name, &token.body) {
                (TokenName::Literal(text), _) => self.declare_literal(text, id, out),
                (TokenName::Name(name), body) => {
                    declared.push((name, id.map_or(Meaning::Broken, Meaning::Token)));
                    // After `token PLUS = "+";`, a `"+"` in a rule means `PLUS`. That does not hold
                    // with `#[extend]`, where the token matches more than its literal.
                    if let (TokenBody::Text(text), None, Some(_)) = (body, token.extend, id)
                        && !text.is_pattern
                    {
                        self.shared.entry(Key::of(text)).or_insert(id);
                    }
                }
            }
        }
        declared
    }

    /// Records a declaration such as `token "+" = Tok::Plus;`.
    fn declare_literal(&mut self, text: &Text, id: Option<TokenId>, out: &mut Vec<Diagnostic>) {
        if let (Some(Some(first)), Some(_)) = (self.shared.insert(Key::of(text), id), id) {
            let message = format!("token `{}` is defined twice", text.spelling());
            let first = self.table[first].place;
            out.push(Diagnostic::error(text.place, message).related(first, "first defined here"));
        }
    }

    fn declare(&mut self, token: &'s syntax::Token, out: &mut Vec<Diagnostic>) -> Option<TokenId> {
        let (name, place) = match &token.name {
            TokenName::Name(name) => (name.text.clone(), name.place),
            TokenName::Literal(text) => (text.spelling(), text.place),
        };
        let extend = self.extend(token.extend, out);
        let matcher = match &token.body {
            TokenBody::Outside { pattern, payload } => self.outside(*pattern, *payload, out)?,
            TokenBody::Parts(parts) if self.has_outside_lexer && cannot_be_rust(parts) => {
                let help = "match a value of your type, or leave out `token` to make a rule";
                out.push(needs_text(parts.place, "a token made of parts").help(help));
                return None;
            }
            TokenBody::Parts(parts) if self.has_outside_lexer => {
                self.outside(parts.place, None, out)?
            }
            TokenBody::Text(text) if self.has_outside_lexer => {
                let help = format!("match a value of your type: `token {name} = Token::Variant;`");
                out.push(needs_text(text.place, "a token defined by its text").help(help));
                return None;
            }
            _ if matches!(token.name, TokenName::Literal(_)) && self.is_incomplete => return None,
            _ if matches!(token.name, TokenName::Literal(_)) => {
                let message = "a literal needs a declaration only with `#![lexer(extern(…))]`";
                out.push(Diagnostic::error(place, message).help("give the token a name"));
                return None;
            }
            TokenBody::Text(text) => matcher(text, &name).map_err(|error| out.push(error)).ok()?,
            TokenBody::Parts(parts) => {
                self.unjoined.insert(TokenId::new(self.table.len()), parts);
                Matcher::Pattern(Hir::fail())
            }
        };
        let soft_keywords = token.soft_keywords.as_ref();
        let soft_keywords =
            soft_keywords.map(|texts| texts.iter().map(|text| text.value.clone()).collect());
        let docs = token.docs.clone();
        let definition = match &token.body {
            TokenBody::Text(text) => Some(text.spelling()),
            TokenBody::Parts(parts) if !self.has_outside_lexer => {
                let group = Scope::new(&[], &[]).spell(parts);
                Some(group[1..group.len() - 1].to_owned())
            }
            _ => None,
        };
        let (parts, description) = (Vec::new(), token.description.clone());
        let token = Token {
            name,
            matcher,
            definition,
            parts,
            soft_keywords,
            extend,
            description,
            docs,
            place,
        };
        Some(self.table.push(token))
    }

    /// The matcher for a token of an outside lexer, whose Rust pattern is at `place`.
    fn outside(
        &self,
        place: Place,
        payload: Option<Payload>,
        out: &mut Vec<Diagnostic>,
    ) -> Option<Matcher> {
        if !self.has_outside_lexer {
            let help = "write \"text\", r\"pattern\" or `A (B | C)*`; tokens of your own type need \
                        `#![lexer(extern(Type))]` at the top";
            let diagnostic = Diagnostic::error(
                place,
                "a token is one literal or one pattern, or is made of such parts",
            );
            out.extend((!self.is_incomplete).then(|| diagnostic.help(help)));
            return None;
        }
        let hole = payload.map(|payload| payload.with_brackets);
        let Some(pattern) = RustCode::new(self.sources, place, hole) else {
            out.push(Diagnostic::error(place, "this is not a Rust pattern"));
            return None;
        };
        let payload = match payload {
            Some(payload) => Some(rust::<syn::Type>(self.sources, payload.rust_type, "type", out)?),
            None => None,
        };
        Some(Matcher::Outside { pattern, payload })
    }

    fn extend(&self, path: Option<Place>, out: &mut Vec<Diagnostic>) -> Option<RustCode> {
        let path = path?;
        if self.has_outside_lexer {
            out.push(needs_text(path, "`#[extend]`"));
        }
        rust::<syn::Path>(self.sources, path, "path", out)
    }

    /// Declares the skips. Those with a name are added to `declared`.
    pub fn declare_skips(
        &mut self,
        loaded: &'s Loaded,
        declared: &mut Vec<Declared<'s>>,
        out: &mut Vec<Diagnostic>,
    ) {
        for skip in loaded.files.iter().flat_map(|file| &file.skips) {
            let meaning = self.skip(skip, out).map(|skip| Meaning::Skip(self.skips.push(skip)));
            declared.extend(skip.name.as_ref().map(|it| (it, meaning.unwrap_or(Meaning::Broken))));
        }
    }

    fn skip(&self, skip: &syntax::Skip, out: &mut Vec<Diagnostic>) -> Option<Skip> {
        let place = skip.text.place;
        if self.has_outside_lexer {
            out.push(needs_text(place, "`skip`").help("let your lexer skip this text"));
            return None;
        }
        let extend = self.extend(skip.extend, out);
        let pattern = patterns::compile(&skip.text).map_err(|error| out.push(error)).ok()?;
        let name = skip.name.as_ref().map_or_else(|| skip.text.spelling(), |it| it.text.clone());
        Some(Skip { extend, joins_lines: skip.joins_lines, ..Skip::new(name, pattern, place) })
    }

    /// The skip for something that `#[skips]` lists. One that is the same as an earlier one is that
    /// one, so that equal lists give equal sets.
    pub fn listed_skip(&mut self, skip: Skip) -> SkipId {
        let is_same = |old: &Skip| match skip.token {
            Some(_) => old.token == skip.token,
            None => old.pattern == skip.pattern && old.extend.is_none() && !old.joins_lines,
        };
        let known = self.skips.iter().find(|(_, old)| is_same(old)).map(|(id, _)| id);
        known.unwrap_or_else(|| self.skips.push(Skip { is_default: false, ..skip }))
    }

    pub fn layout(&mut self, layout: Layout, place: Place) -> TokenId {
        self.share(Key::Layout(layout), layout.spelling(), Matcher::Layout, place)
    }

    /// The token of a literal or a pattern that is written in a rule.
    pub fn inline_token(&mut self, text: &Text, out: &mut Vec<Diagnostic>) -> Option<TokenId> {
        let key = Key::of(text);
        if let Some(&known) = self.shared.get(&key) {
            return known;
        }
        let name = text.spelling();
        let mut id = None;
        if !self.has_outside_lexer {
            match matcher(text, &name) {
                Ok(matcher) => id = Some(self.push_plain(name, matcher, text.place)),
                Err(diagnostic) => out.push(diagnostic),
            }
        } else if text.is_pattern {
            out.push(needs_text(text.place, "a pattern"));
        } else if !self.is_incomplete {
            out.push(
                Diagnostic::error(text.place, format!("no token is declared for `{name}`"))
                    .help(format!("add `token {name} = Token::Variant;`")),
            );
        }
        self.shared.insert(key, id);
        id
    }

    /// The token for one character of ABNF.
    pub fn characters(
        &mut self,
        characters: &Characters,
        place: Place,
        out: &mut Vec<Diagnostic>,
    ) -> Term {
        self.has_wide_numbers |= characters.has_number_above('\u{FF}');
        if self.reads_bytes && characters.has_number_above('\x7F') {
            return self.bytes(characters, place, out);
        }
        let name = &characters.name;
        if let [(first, last)] = characters.ranges[..]
            && first == last
        {
            let key = Key::Literal { text: first.into(), any_case: false };
            let matcher = Matcher::Literal { text: first.into(), any_case: false };
            return Term::Literal(self.share(key, name, matcher, place));
        }
        let ranges = characters.ranges.iter();
        let class = ClassUnicode::new(ranges.map(|&(low, high)| ClassUnicodeRange::new(low, high)));
        let key = Key::Class(class.iter().map(|range| (range.start(), range.end())).collect());
        let id = self.share(key, name, Matcher::Pattern(Hir::class(Class::Unicode(class))), place);
        if characters.is_named_by_rule && self.table[id].name.starts_with(['%', '"']) {
            self.table[id].name.clone_from(name);
        }
        Term::Token(id)
    }

    pub fn error_marker(&mut self, place: Place) -> TokenId {
        self.share(Key::ErrorMarker, "!", Matcher::ErrorMarker, place)
    }

    pub(super) fn share(
        &mut self,
        key: Key,
        name: &str,
        matcher: Matcher,
        place: Place,
    ) -> TokenId {
        if let Some(&Some(known)) = self.shared.get(&key) {
            return known;
        }
        let id = self.push_plain(name.to_owned(), matcher, place);
        self.shared.insert(key, Some(id));
        id
    }

    fn push_plain(&mut self, name: String, matcher: Matcher, place: Place) -> TokenId {
        self.table.push(Token {
            name,
            matcher,
            definition: None,
            parts: Vec::new(),
            soft_keywords: None,
            extend: None,
            description: None,
            docs: Vec::new(),
            place,
        })
    }

    /// Reports each soft keyword that is not a literal of the grammar.
    pub fn validate_soft_keywords(&self, loaded: &Loaded, out: &mut Vec<Diagnostic>) {
        for soft in loaded.tokens().flat_map(|token| token.soft_keywords.iter().flatten()) {
            let is_literal =
                |any_case| self.shared.contains_key(&Key::of(&Text { any_case, ..soft.clone() }));
            if soft.is_pattern || !(is_literal(false) || is_literal(true)) {
                let message =
                    format!("soft keyword `{}` is no literal of the grammar", soft.spelling());
                out.push(Diagnostic::error(soft.place, message).help("use it in a rule"));
            }
        }
    }
}

fn matcher(text: &Text, name: &str) -> Result<Matcher, Diagnostic> {
    if text.is_pattern || text.is_bytes {
        patterns::compile_token(text, name).map(Matcher::Pattern)
    } else if text.value.is_empty() {
        Err(patterns::matches_empty(text, name))
    } else {
        Ok(Matcher::Literal { text: text.value.clone(), any_case: text.any_case })
    }
}

/// The error for a feature that has no meaning when the tokens come from the user's lexer.
pub fn needs_text(place: Place, what: &str) -> Diagnostic {
    let message = format!("{what} needs the input's text, which an `extern` lexer does not give");
    Diagnostic::error(place, message)
}
