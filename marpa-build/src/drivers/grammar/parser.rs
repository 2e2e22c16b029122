//! [`Grammar::parser`], which parses with a grammar that was read at run time.

use std::fmt;
use std::sync::Arc;

use marpa_runtime::__private::{self as runtime, Content, Slice, Tables};
use marpa_runtime::{Completion, Error, ErrorKind, Forest, Limits, Recognizer, Recovered, Tree};

use super::Grammar;
use crate::analysis::StackExits;
use crate::tables::Compiled;

self_cell::self_cell! {
    /// The bytes of the tables, and the views of them that trees and forests borrow.
    struct OwnedTables {
        owner: Compiled,
        #[covariant]
        dependent: Tables,
    }
}

/// A parser for one rule of a [`Grammar`], with every method of a generated parser that takes no
/// actions. Clones share their tables, and trees borrow the parser.
///
/// ```
/// let grammar = marpa_build::Grammar::from_text(r#"pair = key "=" r"[0-9]+"; key = r"[a-z]+";"#)?;
/// let parser = grammar.parser("pair")?;
/// assert_eq!(parser.tree("port=80")?.to_string(), r#"(pair (key "port") "=" "80")"#);
/// assert_eq!(parser.check("port=").unwrap_err().column(), 6);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Parser {
    tables: Arc<OwnedTables>,
    limits: Limits,
    is_chart_only: bool,
    keeps_trivia: bool,
}

impl Grammar {
    /// Compiles a parser that starts from `rule`, which need not be `pub`.
    ///
    /// Actions and guards are ignored. An outside lexer or an `#[extend]` is an error, since it needs
    /// Rust code.
    pub fn parser(&self, rule: &str) -> Result<Parser, crate::Error> {
        self.refuse_rust()?;
        self.compile(Some(rule)).map(Parser::new)
    }

    /// Explains why `parser`, which was compiled from this grammar, leaves its LR stack.
    #[doc(hidden)]
    pub fn stack_exits<'a>(&'a self, parser: &'a Parser) -> StackExits<'a> {
        StackExits::new(&self.resolved, &self.sources, parser.tables.borrow_owner())
    }
}

impl Parser {
    /// For the `marpa` command, which compiles the tables in its own way.
    #[doc(hidden)]
    pub fn new(compiled: Compiled) -> Self {
        let tables = Arc::new(OwnedTables::new(compiled, |compiled| compiled.tables()));
        Self { tables, limits: Limits::new(), is_chart_only: false, keeps_trivia: false }
    }

    #[doc(hidden)]
    pub fn tables(&self) -> &Tables<'_> {
        self.tables.borrow_dependent()
    }

    /// The runtime's own parser, with the settings of this one.
    #[doc(hidden)]
    pub fn runtime(&self) -> runtime::Parser<'_> {
        let parser = runtime::Parser::new(self.tables(), 0).with_limits(self.limits);
        let parser = if self.keeps_trivia { parser.with_trivia() } else { parser };
        if self.is_chart_only { parser.chart_only() } else { parser }
    }

    /// The same parser with other bounds on work and memory.
    #[must_use]
    pub fn with_limits(&self, limits: Limits) -> Self {
        Self { limits, ..self.clone() }
    }

    /// The same parser with only its Earley chart. It gives the same answers, more slowly.
    #[must_use]
    pub fn chart_only(&self) -> Self {
        Self { is_chart_only: true, ..self.clone() }
    }

    /// The same parser, whose trees also hold what was skipped.
    #[must_use]
    pub fn with_trivia(&self) -> Self {
        Self { keeps_trivia: true, ..self.clone() }
    }

    /// Whether `input` is in the language. Ambiguity is no error.
    pub fn check(&self, input: &(impl Input + ?Sized)) -> Result<(), Error> {
        self.runtime().check(self.content(input)?)
    }

    /// The concrete syntax tree of `input`, which must have just one.
    pub fn tree<'i>(&'i self, input: &'i (impl Input + ?Sized)) -> Result<Tree<'i>, Error> {
        self.runtime().tree(self.content(input)?)
    }

    /// The tree of `input` with only its root and the nodes of these rules.
    pub fn parts<'i>(
        &'i self,
        input: &'i (impl Input + ?Sized),
        rules: &[&str],
    ) -> Result<Tree<'i>, Error> {
        self.runtime().parts(self.content(input)?, rules)
    }

    /// Every parse of `input`.
    pub fn forest<'i>(&'i self, input: &'i (impl Input + ?Sized)) -> Result<Forest<'i>, Error> {
        self.runtime().forest(self.content(input)?)
    }

    /// Every syntax error in `input`, and a tree that marks what was inserted or skipped.
    pub fn recover<'i>(
        &'i self,
        input: &'i (impl Input + ?Sized),
    ) -> Result<Recovered<Tree<'i>>, Error> {
        self.runtime().recover(self.content(input)?)
    }

    /// The tokens that can come after `prefix`, and whether it is complete as it stands.
    pub fn complete(&self, prefix: &(impl Input + ?Sized)) -> Result<Completion, Error> {
        self.runtime().complete(self.content(prefix)?)
    }

    /// The longest start of `input` that is in the language and ends with a token.
    pub fn prefix<'i, I: Input + ?Sized>(&self, input: &'i I) -> Result<&'i I::Slice, Error> {
        let length = self.runtime().for_prefix(self.content(input)?)?.1.len();
        let whole = input.slice().content();
        let prefix = Content::Bytes(&whole.as_bytes()[..length]);
        // A grammar over bytes may end its prefix inside a character of a text.
        let is_text = matches!(whole, Content::Text(_));
        Ok(Slice::of(if is_text { as_text(prefix)? } else { prefix }))
    }

    /// A recognizer to which you feed the tokens yourself.
    pub fn recognizer(&self) -> Recognizer<'_> {
        self.runtime().recognizer(|()| None)
    }

    /// The recognizer whose methods take bytes, if the grammar has `#![input(bytes)]`.
    pub fn recognizer_of_bytes(&self) -> Option<Recognizer<'_, (), (), [u8]>> {
        self.tables().shape.reads_bytes.then(|| self.runtime().recognizer(|()| None))
    }

    /// The input in the form that the grammar reads.
    fn content<'i>(&self, input: &'i (impl Input + ?Sized)) -> Result<Content<'i>, Error> {
        let content = input.slice().content();
        match self.tables().shape.reads_bytes {
            true => Ok(Content::Bytes(content.as_bytes())),
            false => as_text(content),
        }
    }
}

/// `content` as text, or an error at the first bytes that are not UTF-8.
#[inline]
fn as_text(content: Content<'_>) -> Result<Content<'_>, Error> {
    let Content::Bytes(bytes) = content else { return Ok(content) };
    str::from_utf8(bytes).map(Content::Text).map_err(|cause| {
        let start = cause.valid_up_to();
        let end = cause.error_len().map_or(bytes.len(), |length| start + length);
        let before = Content::Text(Content::Bytes(&bytes[..start]).as_str());
        Error::new(ErrorKind::NotUtf8, (start..end).into(), Some(before))
    })
}

impl fmt::Debug for Parser {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.runtime().fmt(out)
    }
}

/// What a [`Parser`] reads: text or bytes.
///
/// A grammar with `#![input(bytes)]` reads a text as its UTF-8. Any other grammar reads bytes as
/// UTF-8, or fails with [`ErrorKind::NotUtf8`](marpa_runtime::ErrorKind::NotUtf8).
pub trait Input {
    /// `str` or `[u8]`.
    type Slice: Slice + ?Sized;

    /// The whole input.
    fn slice(&self) -> &Self::Slice;
}

impl<T: Input + ?Sized> Input for &T {
    type Slice = T::Slice;

    fn slice(&self) -> &T::Slice {
        T::slice(self)
    }
}

impl<const LENGTH: usize> Input for [u8; LENGTH] {
    type Slice = [u8];

    fn slice(&self) -> &[u8] {
        self
    }
}

macro_rules! inputs {
    ($($input:ty => $slice:ty),*) => {$(
        impl Input for $input {
            type Slice = $slice;

            fn slice(&self) -> &$slice {
                self
            }
        }
    )*};
}

inputs!(str => str, String => str, [u8] => [u8], Vec<u8> => [u8]);
