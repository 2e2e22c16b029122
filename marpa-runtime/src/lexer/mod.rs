//! Where tokens come from: the built-in lexer over text, or the user's own.
//!
//! The parser asks in two ways. [`Lexer::guess`] is quick: it takes the longest match among all
//! tokens, and that is nearly always the one wanted. If the parser cannot take it,
//! [`Lexer::choose`] looks again at only the tokens that the parser wants. In `List<List<T>>` the
//! guess before the last two bytes is `>>`, which the parser refuses, and the second look finds
//! `>`.

mod checkpoints;
mod gaps;
mod layout;
mod mode;
mod outside;
mod pattern_set;
mod probes;
mod reading;
mod runs;
mod scan;
mod skips;
mod text;

use alloc::string::String;
use alloc::vec::Vec;

pub(crate) use gaps::{Candidate, Plan};
pub(crate) use layout::{Due, Layout};
pub use outside::{Outside, Spanned};
pub(crate) use pattern_set::PatternSet;
pub(crate) use probes::{Probe, follow_until_break};
pub use reading::Setting;
pub(crate) use reading::{GapCode, Planner};
pub use runs::{after_range, after_run, after_spaces};
pub(crate) use scan::Match;
pub(crate) use skips::{SkipsAfter, skips_after};
pub use text::{Text, scan_on};
pub(crate) use text::{breaks_off, found_text};

use crate::tables::{ClassId, LrStateId, SymbolId, Tables};
use crate::util::{Budget, Content, Limit, Offset};

/// The next token, as the lexer guesses it.
#[derive(Clone, Copy, Debug)]
pub struct Lookahead {
    pub(crate) class: ClassId,
    pub(crate) start: Offset,
    pub(crate) end: Offset,
}

/// The part of a token source that the chart uses, which need not know the type of the tokens.
pub trait Lexer {
    /// Where the first token may start.
    fn start(&self) -> Offset;

    /// The longest match after `at` among all tokens, wanted or not. If the parser can take it, it
    /// is right. The class is the unknown one where this quick look does not settle it.
    fn guess(&mut self, tables: &Tables<'_>, at: Offset) -> Lookahead;

    /// A second guess where gaps differ, among the terminals that can stand where `state` is. If
    /// the parser can take it, it is right.
    fn guess_in_mode(
        &mut self,
        _tables: &Tables<'_>,
        _at: Offset,
        _state: LrStateId,
        _budget: &mut Budget,
    ) -> Result<Option<Lookahead>, Limit> {
        Ok(None)
    }

    /// Fills `matches` with the `wanted` tokens that go to the parser after `at`, and gives their
    /// start. Tokens that the skips before it rule out leave `wanted`.
    fn choose(
        &mut self,
        tables: &Tables<'_>,
        at: Offset,
        wanted: &mut PatternSet,
        matches: &mut Vec<Match>,
        budget: &mut Budget,
    ) -> Result<Offset, Limit>;

    /// Moves past the token, and keeps its payload for [`Input::release`].
    fn hold(&mut self) -> Result<(), Limit>;
}

/// A source of tokens.
pub trait Input<'i>: Lexer {
    /// What a token brings beside its span.
    type Payload;
    /// What the source gives in place of a token.
    type Error;

    /// The whole input, if it is text.
    fn text(&self) -> Option<Content<'i>>;

    /// How many bytes of text follow `at`, if direct code may guess its tokens from there on.
    #[inline(always)]
    fn bytes_to_guess(&self, _at: Offset) -> Option<u64> {
        None
    }

    /// Moves past the token.
    fn take(&mut self, tables: &Tables<'_>) -> Self::Payload;

    /// Gives up the oldest payload that [`Lexer::hold`] kept.
    fn release(&mut self) -> Self::Payload;

    /// Goes back to the start, for a parse with `setting`. Few grammars need it.
    fn begin(&mut self, _setting: Setting) {}

    /// What [`begin`](Self::begin) was given.
    fn setting(&self) -> Setting {
        Setting::default()
    }

    /// Whether the input has ended inside a token or a skip that was looked for.
    fn has_broken_off(&self) -> bool {
        false
    }

    /// Whether the input can be read again from the start.
    fn can_restart(&self) -> bool;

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
