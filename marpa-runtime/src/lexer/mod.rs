//! Where tokens come from: the built-in lexer over text, or the user's own.
//!
//! The parser asks in two ways. [`Lexer::guess`] is quick: it takes the longest match among all
//! tokens, and that is nearly always the one wanted. If the parser cannot take it,
//! [`Lexer::choose`] looks again at only the tokens that the parser wants. In `List<List<T>>` the
//! guess before the last two bytes is `>>`, which the parser refuses, and the second look finds
//! `>`.

mod checkpoints;
mod conditions;
mod edited_text;
mod exact;
mod gaps;
mod layout;
mod mode;
mod outside;
mod pattern_set;
mod position;
mod probes;
mod runs;
mod scan;
mod skips;
mod text;
mod ways;

use alloc::string::String;
use alloc::vec::Vec;

pub(crate) use edited_text::{EditedText, PositionLog, Splice};
pub(crate) use layout::{Due, Layout};
pub use outside::{Outside, Spanned};
pub(crate) use pattern_set::PatternSet;
pub(crate) use position::{Match, Position};
pub(crate) use probes::follow_until_break;
pub use runs::{after_range, after_run, after_spaces};
pub(crate) use scan::{Lexing, Scanner};
pub(crate) use skips::{SkipsAfter, skips_after};
pub(crate) use text::found_at;
pub use text::{Text, scan_on};
pub use ways::Setting;
pub(crate) use ways::{GapCode, Ways};

use crate::tables::{ClassId, LrStateId, SymbolId, Tables};
use crate::util::{Budget, Content, Limit, Offset};

/// The next token, as the lexer guesses it.
#[derive(Clone, Copy, Debug)]
pub struct Lookahead {
    pub(crate) class: ClassId,
    pub(crate) start: Offset,
    pub(crate) end: Offset,
}

impl Lookahead {
    /// The guess after `at` that leaves all to the exact scan.
    #[inline(always)]
    pub(crate) fn unknown(tables: &Tables<'_>, at: Offset) -> Self {
        Self { class: tables.shape.unknown_class(), start: at, end: at }
    }
}

/// What [`Lexer::choose`] is asked.
pub struct Request<'a> {
    pub(crate) tables: &'a Tables<'a>,
    pub(crate) from: Position,
    /// The tokens to look for. Those that the gap rules out leave it.
    pub(crate) wanted: &'a mut PatternSet,
    /// It gets those that go to the parser, in order.
    pub(crate) matches: &'a mut Vec<Match>,
    pub(crate) budget: &'a mut Budget,
}

/// What [`Lexer::choose`] has found out beside the tokens.
#[derive(Clone, Copy, Default)]
pub struct Scan {
    /// Where the first of them starts, or else where one should have.
    pub(crate) start: Offset,
    /// Whether the text ends inside something that it looked for, so that more text could change
    /// the outcome.
    pub(crate) has_broken_off: bool,
    /// Whether a wanted token that it does not give may have changed the outcome. The LR tables
    /// want more tokens than can come, so the stack cannot rely on such a scan.
    pub(crate) needs_exact_set: bool,
}

impl Scan {
    #[inline]
    pub(crate) fn at(start: Offset) -> Self {
        Self { start, ..Self::default() }
    }
}

/// The part of a token source that the chart uses, which need not know the type of the tokens.
pub trait Lexer {
    /// Where the first token may start.
    fn start(&self) -> Offset;

    /// The longest match after `from` among all tokens, wanted or not. If the parser can take it, it
    /// is right. The class is the unknown one where this quick look does not settle it.
    fn guess(&mut self, tables: &Tables<'_>, from: Position) -> Lookahead;

    /// A second guess where gaps differ, among the terminals that can stand where `state` is, with
    /// the layout after it. If the parser can take it, it is right.
    fn guess_in_mode(
        &mut self,
        _tables: &Tables<'_>,
        _from: Position,
        _state: LrStateId,
        _budget: &mut Budget,
    ) -> Result<Option<(Lookahead, Layout)>, Limit> {
        Ok(None)
    }

    /// The exact scan.
    fn choose(&mut self, request: &mut Request<'_>) -> Result<Scan, Limit>;

    /// Moves past the token, and keeps its payload for [`Input::release`].
    fn hold(&mut self) -> Result<(), Limit> {
        Ok(())
    }

    /// The offset that names the Earley set after a token that ends at `end`. Tokens that are sure
    /// to be followed by the same tokens share one.
    fn earleme(&mut self, _: &Tables<'_>, end: Offset, _: &mut Budget) -> Result<Offset, Limit> {
        Ok(end)
    }

    /// Whether the parse is to pause at `position`, even if longer tokens are under way.
    fn stops_at(&self, _position: Position) -> bool {
        false
    }

    /// The offset up to which a machine may read the text after `from` without asking for tokens.
    fn plain_until(&self, _from: Position) -> Offset {
        0
    }
}

/// A source of tokens.
pub trait Input<'i>: Lexer {
    /// What a token brings beside its span.
    type Payload;
    /// What the source gives in place of a token.
    type Error;
    /// Whether its positions count splices.
    const IS_EDITED: bool = false;

    /// The whole input, if it is text. Only a text can be read more than once.
    fn text(&self) -> Option<Content<'i>>;

    /// How many bytes of text follow `at`, if direct code may guess its tokens from there on.
    #[inline(always)]
    fn bytes_to_guess(&self, _at: Offset) -> Option<u64> {
        None
    }

    /// Moves past the token.
    fn take(&mut self) -> Self::Payload;

    /// Gives up the oldest payload that [`Lexer::hold`] kept.
    fn release(&mut self) -> Self::Payload;

    /// Readies it for a parse with `setting`. Few grammars need it.
    fn begin(&mut self, _setting: Setting) {}

    /// The same input for other parses, if this one is stuck only because readings disagree on a gap.
    fn awaiting_ways(&mut self) -> Option<EditedText<'_, 'i>> {
        None
    }

    /// Says what stands at `at`, where no wanted token does.
    fn describe(&mut self, tables: &Tables<'_>, at: Offset) -> Found<Self::Error>;
}

/// What stands where a parse stopped.
pub enum Found<L> {
    Token {
        description: String,
        end: Offset,
    },
    /// A token of indentation, or indentation that is wrong.
    Layout(&'static str),
    End,
    /// An outside lexer gave this in place of a token.
    LexerError(L),
    /// An outside lexer gave a token that lies beyond 4 GiB.
    OffsetTooLarge,
}

/// The class of one token alone.
pub(crate) fn class_of(token: SymbolId) -> ClassId {
    ClassId(token.0)
}
