//! Tokens from the user's own lexer.

use alloc::collections::VecDeque;
use alloc::string::String;
use core::convert::Infallible;

use super::{Found, Input, Lexer, Lookahead, Match, Position, Request, Scan, class_of};

use crate::tables::{SymbolId, Tables};
use crate::util::{Content, Limit, Offset};

/// An item from an outside lexer: `(start, token, end)`, or a `Result` of that.
///
/// ```
/// use marpa_runtime::Spanned;
///
/// let item: Result<(usize, char, usize), &str> = Ok((0, '+', 1));
/// assert_eq!(Spanned::<char>::into_result(item), Ok((0, '+', 1)));
/// ```
pub trait Spanned<T> {
    /// What the lexer gives in place of a token.
    type Error;

    /// The token between its offsets.
    fn into_result(self) -> Result<(usize, T, usize), Self::Error>;
}

impl<T> Spanned<T> for (usize, T, usize) {
    type Error = Infallible;

    #[inline(always)]
    fn into_result(self) -> Result<Self, Infallible> {
        Ok(self)
    }
}

impl<T, L> Spanned<T> for Result<(usize, T, usize), L> {
    type Error = L;

    #[inline(always)]
    fn into_result(self) -> Self {
        self
    }
}

/// An iterator of tokens, read one ahead. `classify` finds a token's place in the grammar.
#[doc(hidden)]
pub struct Outside<T, I: Iterator<Item: Spanned<T>>, C> {
    tokens: I,
    classify: C,
    lookahead: Option<Lookahead>,
    token: Option<T>,
    /// What the iterator gave in place of the next token, if it gave no token to parse.
    failure: Option<Found<<I::Item as Spanned<T>>::Error>>,
    /// The tokens that the chart has read, which await the end of the stretch.
    held: VecDeque<T>,
}

impl<T, I: Iterator<Item: Spanned<T>>, C: Fn(&T) -> Option<SymbolId>> Outside<T, I, C> {
    pub fn new(tokens: I, classify: C) -> Self {
        let held = VecDeque::new();
        Self { tokens, classify, lookahead: None, token: None, failure: None, held }
    }

    /// The next token as the grammar writes it, whatever it asks of its gap.
    #[inline(always)]
    fn peek(&mut self, tables: &Tables<'_>, at: Offset) -> Lookahead {
        let lookahead = match self.lookahead {
            Some(lookahead) => lookahead,
            None => self.read(tables, at),
        };
        self.lookahead = Some(lookahead);
        lookahead
    }

    #[inline(always)]
    fn pass(&mut self) -> T {
        self.lookahead = None;
        self.token.take().expect("the parser takes only a token that it has seen")
    }

    #[inline(always)]
    fn read(&mut self, tables: &Tables<'_>, at: Offset) -> Lookahead {
        let unknown = Lookahead::unknown(tables, at);
        match self.tokens.next().map(Spanned::into_result) {
            None => return Lookahead { class: tables.shape.end_class(), ..unknown },
            Some(Err(error)) => self.failure = Some(Found::LexerError(error)),
            Some(Ok((start, token, end))) => match (start.try_into(), end.try_into()) {
                (Ok(start), Ok(end)) => {
                    let class = (self.classify)(&token).map_or(unknown.class, class_of);
                    self.token = Some(token);
                    return Lookahead { class, start, end };
                }
                _ => self.failure = Some(Found::OffsetTooLarge),
            },
        }
        unknown
    }
}

impl<T, I: Iterator<Item: Spanned<T>>, C: Fn(&T) -> Option<SymbolId>> Lexer for Outside<T, I, C> {
    fn start(&self) -> Offset {
        0
    }

    #[inline(always)]
    fn guess(&mut self, tables: &Tables<'_>, from: Position) -> Lookahead {
        let lookahead = self.peek(tables, from.at);
        match tables.shape.has_conditions && tables.has_copies(lookahead.class) {
            true => Lookahead { class: tables.shape.unknown_class(), ..lookahead },
            false => lookahead,
        }
    }

    fn choose(&mut self, request: &mut Request<'_>) -> Result<Scan, Limit> {
        let Request { tables, from, ref mut wanted, ref mut matches, .. } = *request;
        let Lookahead { class, start, end } = self.peek(tables, from.at);
        let (token, after) = (SymbolId(class.0), from.moved_to(end));
        matches.clear();
        if tables.shape.has_conditions && token < tables.shape.end_token() {
            let facts = tables.facts_before(token, start == from.at);
            for terminal in tables.terminals_of(token) {
                if tables.terminals.get(terminal).facts.and(facts).is_none() {
                    wanted.remove(terminal);
                } else if wanted.contains(terminal) {
                    matches.push(Match { start, after, token: terminal });
                }
            }
        } else if tables.is_token(token) && wanted.contains(token) {
            matches.push(Match { start, after, token });
        }
        Ok(Scan::at(start))
    }

    fn hold(&mut self) -> Result<(), Limit> {
        self.held.try_reserve(1).map_err(|_| Limit::Allocation)?;
        let token = self.pass();
        self.held.push_back(token);
        Ok(())
    }
}

impl<'i, T, I, C> Input<'i> for Outside<T, I, C>
where
    I: Iterator<Item: Spanned<T>>,
    C: Fn(&T) -> Option<SymbolId>,
{
    type Payload = T;
    type Error = <I::Item as Spanned<T>>::Error;

    fn text(&self) -> Option<Content<'i>> {
        None
    }

    #[inline(always)]
    fn take(&mut self) -> T {
        self.pass()
    }

    fn release(&mut self) -> T {
        self.held.pop_front().expect("a stretch releases only the tokens that it held")
    }

    fn describe(&mut self, tables: &Tables<'_>, at: Offset) -> Found<Self::Error> {
        let Lookahead { class, end, .. } = self.peek(tables, at);
        let name = match self.failure.take() {
            Some(failure) => return failure,
            None if class == tables.shape.end_class() => return Found::End,
            None if class == tables.shape.unknown_class() => "a token that the grammar lacks",
            None => tables.name(SymbolId(class.0)),
        };
        Found::Token { description: String::from(name), end }
    }
}
