//! Why a parse failed, and where.

mod ambiguity;
mod causes;
#[cfg(feature = "lalrpop")]
mod lalrpop;
mod note;
mod render;
mod syntax;

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::convert::Infallible;
use core::fmt;

pub(crate) use causes::{Annotator, Scene};
pub use note::Note;
pub use render::Excerpt;
pub(crate) use syntax::names;

use crate::stack::Failure;
use crate::util::{Content, Limit, Offset, Span, line_and_column};

/// A failed parse. `E` is the error of the actions, and `L` that of an outside lexer.
///
/// ```
/// # #[marpa_derive::grammar]
/// # mod list { rules! { skip r"\s+"; pub list = "[" r"[0-9]+"* % "," "]"; } }
/// # fn main() {
/// let error = list::ListParser::new().check("[1,\n 2 3]").unwrap_err();
/// assert_eq!((error.line(), error.column()), (2, 4));
/// assert_eq!(error.span(), (7..8).into());
/// # }
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Error<E = Infallible, L = Infallible>(Box<Located<E, L>>);

#[derive(Clone, PartialEq, Eq)]
struct Located<E, L> {
    kind: ErrorKind<E, L>,
    span: Span,
    line: usize,
    column: usize,
    syntax_error: Option<Error>,
    input: InputKind,
}

/// What the parser read.
#[derive(Clone, Copy, PartialEq, Eq)]
enum InputKind {
    Text,
    Bytes,
    /// The tokens of an outside lexer.
    Tokens,
}

/// The cause of an [`Error`].
///
/// ```
/// use marpa_runtime::ErrorKind;
/// # #[marpa_derive::grammar]
/// # mod sum { rules! { pub sum = sum "+" sum | r"[0-9]"; } }
/// # fn main() {
///
/// let parser = sum::SumParser::new();
/// assert!(matches!(parser.tree("1+").unwrap_err().kind(), ErrorKind::Syntax(_)));
/// assert!(matches!(parser.tree("1+2+3").unwrap_err().kind(), ErrorKind::Ambiguity(_)));
/// # }
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind<E = Infallible, L = Infallible> {
    /// The input is not in the language.
    Syntax(SyntaxError),
    /// The input has more than one reading.
    Ambiguity(Ambiguity),
    /// An action marked `=>?` failed.
    Action(E),
    /// An outside lexer gave an error in place of a token.
    Lexer(L),
    /// A limit was passed.
    Limit(Limit),
    /// `parts` was asked for a rule that the grammar does not have.
    UnknownRule(UnknownRule),
    /// A parser that was made at run time needed text, and these bytes are not UTF-8.
    NotUtf8,
}

/// A name that no rule has.
///
/// ```
/// # #[marpa_derive::grammar]
/// # mod pair { rules! { pub pair = key "=" value; key = r"[a-z]+"; value = r"[0-9]+"; } }
/// # fn main() {
/// let error = pair::PairParser::new().parts("port=80", &["valeu"]).unwrap_err();
/// let marpa_runtime::ErrorKind::UnknownRule(unknown) = error.kind() else { panic!("{error}") };
/// assert_eq!((unknown.name(), unknown.nearest()), ("valeu", "value"));
/// # }
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UnknownRule {
    pub(crate) name: String,
    pub(crate) nearest: String,
}

/// What was found, and what could have come instead.
///
/// ```
/// # #[marpa_derive::grammar]
/// # mod sum { rules! { pub sum = sum "+" sum | r"[0-9]"; } }
/// # fn main() {
/// let error = sum::SumParser::new().check("12").unwrap_err();
/// let marpa_runtime::ErrorKind::Syntax(syntax) = error.kind() else { panic!("{error}") };
/// assert_eq!(syntax.found(), Some(r#""2""#));
/// assert_eq!(syntax.expected(), [r#""+""#]);
/// assert!(syntax.could_end());
/// # }
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SyntaxError {
    pub(crate) found: Option<String>,
    pub(crate) expected: Vec<String>,
    pub(crate) could_end: bool,
    pub(crate) is_incomplete: bool,
    /// A shorter list for the message, in which descriptions and rules stand for their first tokens.
    pub(crate) summary: Option<Vec<String>>,
    /// The most telling names of the message's list, if that is long.
    shortlist: Option<Vec<String>>,
    notes: Vec<Note>,
    #[cfg(feature = "lalrpop")]
    lalrpop: lalrpop::View,
    /// If nothing could have come, the tokens that conditions ruled out, each with what it asks.
    pub(crate) ruled_out: Vec<String>,
}

/// Two readings of the smallest span that has more than one.
///
/// ```
/// # #[marpa_derive::grammar]
/// # mod sum { rules! { pub sum = sum "+" sum | r"[0-9]"; } }
/// # fn main() {
/// let error = sum::SumParser::new().tree("1+2+3").unwrap_err();
/// let marpa_runtime::ErrorKind::Ambiguity(ambiguity) = error.kind() else { panic!("{error}") };
/// assert_eq!(ambiguity.rule(), "sum");
/// assert_eq!(ambiguity.readings()[0], r#"`sum "+" sum` as (sum "1+2") "+" (sum "3")"#);
/// # }
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Ambiguity {
    pub(crate) rule: String,
    pub(crate) readings: [String; 2],
    pub(crate) remedy: &'static str,
}

impl<E, L> Error<E, L> {
    #[cold]
    #[doc(hidden)]
    pub fn new(kind: ErrorKind<E, L>, span: Span, text: Option<Content<'_>>) -> Self {
        Self::at(kind, span, text, text.map_or((0, 0), |text| line_and_column(text, span.start)))
    }

    /// An error whose line and column are already known.
    pub(crate) fn at(
        kind: ErrorKind<E, L>,
        span: Span,
        text: Option<Content<'_>>,
        (line, column): (usize, usize),
    ) -> Self {
        let input = match text {
            Some(Content::Text(_)) => InputKind::Text,
            Some(Content::Bytes(_)) => InputKind::Bytes,
            None => InputKind::Tokens,
        };
        Self(Box::new(Located { kind, span, line, column, syntax_error: None, input }))
    }

    /// The error for a failed reduction. A limit has no span of its own, and is placed at `reached`.
    pub(crate) fn from_failure(
        failure: Failure<E>,
        reached: Offset,
        text: Option<Content<'_>>,
    ) -> Self {
        match failure {
            Failure::Action(error, span) => Self::new(ErrorKind::Action(error), span, text),
            Failure::Limit(limit) => {
                Self::new(ErrorKind::Limit(limit), Span::between(reached, reached), text)
            }
        }
    }

    /// Adds the syntax error from which a recovery started.
    pub(crate) fn after(mut self, first: Self) -> Self {
        let Located { kind, span, line, column, input, .. } = *first.0;
        if let ErrorKind::Syntax(syntax) = kind {
            let kind = ErrorKind::Syntax(syntax);
            let first = Located { kind, span, line, column, syntax_error: None, input };
            self.0.syntax_error = Some(Error(Box::new(first)));
        }
        self
    }

    /// The first syntax error, if `recover` or `parse_recovering` found one and then passed a limit.
    /// The message starts with it too.
    pub fn syntax_error(&self) -> Option<&Error> {
        self.0.syntax_error.as_ref()
    }

    /// The cause.
    pub fn kind(&self) -> &ErrorKind<E, L> {
        &self.0.kind
    }

    /// The cause, by value.
    pub fn into_kind(self) -> ErrorKind<E, L> {
        self.0.kind
    }

    /// The bytes at fault: the token found, the ambiguous span, or that of the failed action.
    pub fn span(&self) -> Span {
        self.0.span
    }

    /// The likely causes of a syntax error. `Display` leaves them out, and [`render`](Self::render)
    /// prints them.
    pub fn notes(&self) -> &[Note] {
        match self.kind() {
            ErrorKind::Syntax(error) => error.notes(),
            _ => self.syntax_error().map_or(&[], Error::notes),
        }
    }

    /// Whether it is a syntax error that more input could mend, as a prompt needs to know. The input
    /// may end between two tokens or in the middle of one.
    ///
    /// ```
    /// # #[marpa_derive::grammar]
    /// # mod list { rules! { pub list = "[" "true"* % "," "]"; } }
    /// # fn main() {
    /// // list = "[" "true"* % "," "]";
    /// let is_incomplete = |text| list::ListParser::new().check(text).unwrap_err().is_incomplete();
    /// assert!(is_incomplete("[true,") && is_incomplete("[tr"));
    /// assert!(!is_incomplete("[true,]"));
    /// # }
    /// ```
    pub fn is_incomplete(&self) -> bool {
        matches!(self.kind(), ErrorKind::Syntax(error) if error.is_incomplete)
    }

    /// The line where the span starts, from 1. With an outside lexer it is 0 until
    /// [`locate`](Self::locate) supplies the text.
    pub fn line(&self) -> usize {
        self.0.line
    }

    /// The column where the span starts, from 1 and in characters, or 0 as for the line. Where the
    /// input is bytes, it counts those.
    pub fn column(&self) -> usize {
        self.0.column
    }

    /// Works out the line and the column from the text that an outside lexer read.
    #[must_use]
    pub fn locate(mut self, text: &str) -> Self {
        (self.0.line, self.0.column) = line_and_column(text, self.0.span.start);
        if let ErrorKind::Syntax(error) = &mut self.0.kind {
            error.notes.iter_mut().for_each(|it| it.place = line_and_column(text, it.span.start));
        }
        self
    }
}

impl Error {
    /// The same error, for a parse whose actions or lexer can fail.
    pub(crate) fn widened<E, L>(self) -> Error<E, L> {
        let Located { kind, span, line, column, syntax_error, input } = *self.0;
        let kind = match kind {
            ErrorKind::Syntax(error) => ErrorKind::Syntax(error),
            ErrorKind::Ambiguity(error) => ErrorKind::Ambiguity(error),
            ErrorKind::Limit(limit) => ErrorKind::Limit(limit),
            ErrorKind::UnknownRule(error) => ErrorKind::UnknownRule(error),
            ErrorKind::NotUtf8 => ErrorKind::NotUtf8,
        };
        Error(Box::new(Located { kind, span, line, column, syntax_error, input }))
    }
}

impl SyntaxError {
    /// The text found in quotes, or the name of an outside lexer's token. `None` at the end.
    pub fn found(&self) -> Option<&str> {
        self.found.as_deref()
    }

    /// Exactly the tokens that could have come, named as in the grammar.
    pub fn expected(&self) -> &[String] {
        &self.expected
    }

    /// Whether the input could have ended there.
    pub fn could_end(&self) -> bool {
        self.could_end
    }

    /// The likely causes.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }
}

impl Ambiguity {
    /// The rule that matches the span in more than one way.
    pub fn rule(&self) -> &str {
        &self.rule
    }

    /// Two of those ways, each as an alternative and the children that it matched.
    pub fn readings(&self) -> [&str; 2] {
        [&self.readings[0], &self.readings[1]]
    }

    /// What change to the grammar would settle it.
    pub fn remedy(&self) -> &str {
        self.remedy
    }
}

impl UnknownRule {
    /// The name that was asked for.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The name of the rule that is spelled most like it.
    pub fn nearest(&self) -> &str {
        &self.nearest
    }
}

impl fmt::Display for UnknownRule {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { name, nearest } = self;
        write!(out, "the grammar has no rule named `{name}`; the nearest is `{nearest}`")
    }
}

const END: &str = "end of input";

impl fmt::Display for SyntaxError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write(self.listed(), None, out)
    }
}

impl fmt::Display for Ambiguity {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { rule, readings: [first, second], remedy } = self;
        write!(out, "`{rule}` is ambiguous here\n  either {first}\n  or     {second}\n  {remedy}")
    }
}

impl<E: fmt::Display, L: fmt::Display> fmt::Display for ErrorKind<E, L> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Syntax(error) => error.fmt(out),
            Self::Ambiguity(error) => error.fmt(out),
            Self::Action(error) => error.fmt(out),
            Self::Lexer(error) => error.fmt(out),
            Self::Limit(limit) => limit.fmt(out),
            Self::UnknownRule(error) => error.fmt(out),
            Self::NotUtf8 => out.write_str("the input is not UTF-8"),
        }
    }
}

impl<E: fmt::Display, L: fmt::Display> fmt::Display for Error<E, L> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(first) = self.syntax_error() {
            return write!(out, "{first}; recovery stopped because {}", self.kind());
        }
        match self.line() {
            _ if matches!(self.kind(), ErrorKind::UnknownRule(_)) => self.kind().fmt(out),
            0 => write!(out, "byte {}: {}", self.span().start, self.kind()),
            line => write!(out, "{line}:{}: {}", self.column(), self.kind()),
        }
    }
}

impl<E: fmt::Debug, L: fmt::Debug> fmt::Debug for Error<E, L> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Located { kind, span, line, column, syntax_error, .. } = &*self.0;
        let mut fields = out.debug_struct("Error");
        fields.field("line", line).field("column", column).field("span", span);
        fields.field("kind", kind);
        if let Some(first) = syntax_error {
            fields.field("syntax_error", first);
        }
        fields.finish()
    }
}

impl<E, L> core::error::Error for Error<E, L>
where
    E: fmt::Debug + fmt::Display,
    L: fmt::Debug + fmt::Display,
{
}
