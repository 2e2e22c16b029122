//! The recognizer for callers who feed tokens themselves.

mod error;
mod forests;
mod history;

use alloc::vec::Vec;
use core::fmt;
use core::hash::{Hash, Hasher};
use core::marker::PhantomData;

pub use error::RecognizerError;
pub use forests::Completed;
pub use history::Checkpoint;
use history::{History, Step};

use crate::chart::{
    Chart, Context, Lexeme, LexemeId, ScannedToken, Seed, SetContents, SetId, TokenQueue,
};
use crate::lexer::{Lexer, Match, PatternSet, Text};
use crate::parser::Parser;
use crate::tables::{ERROR_MARKER, Fact, Facts, SymbolId};
use crate::util::{Budget, Extent, Limit, Offset, Slice, Span, check_length, sort_by_key};

/// A token of the grammar.
///
/// ```
/// # #[marpa_derive::grammar]
/// # mod greeting { rules! { pub greeting = "hi" "!"; } }
/// # fn main() {
/// // greeting = "hi" "!";
/// let recognizer = greeting::GreetingParser::new().recognizer();
/// let hi = recognizer.token("hi").unwrap();
/// assert_eq!(hi.name(), r#""hi""#);
/// assert_eq!(recognizer.expected(), [hi]);
/// # }
/// ```
#[derive(Clone, Copy)]
pub struct Token<'t> {
    symbol: SymbolId,
    name: &'t str,
    /// The terminal that the lexer found for it, which has seen the gap before it.
    lexed: Option<SymbolId>,
}

impl PartialEq for Token<'_> {
    fn eq(&self, other: &Self) -> bool {
        (self.symbol, self.name) == (other.symbol, other.name)
    }
}

impl Eq for Token<'_> {}

impl Hash for Token<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.symbol.hash(state);
    }
}

impl<'t> Token<'t> {
    /// The token as the grammar writes it: `NUMBER`, `"+"`, `r"[a-z]"`.
    pub fn name(self) -> &'t str {
        self.name
    }
}

impl fmt::Debug for Token<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.name)
    }
}

/// An Earley recognizer that you feed one *earleme*, or position, at a time.
///
/// At each earleme, see what is [`expected`](Self::expected), [`offer`](Self::offer) any number of
/// tokens, each with a length in earlemes, and [`advance`](Self::advance). A call that fails changes
/// nothing, so you can try another token or invent one.
///
/// `G` is the generated parser, `P` the token type of an outside lexer, and `T` the type of the
/// input, which is `[u8]` under `#![input(bytes)]`.
///
/// ```
/// # #[marpa_derive::grammar]
/// # mod greeting { rules! { pub greeting = "hi" "!"; } }
/// # fn main() -> Result<(), marpa_runtime::RecognizerError> {
/// // greeting = "hi" "!";
/// let mut recognizer = greeting::GreetingParser::new().recognizer();
/// recognizer.offer(recognizer.token("hi").unwrap(), 1, (0..2).into())?;
/// recognizer.advance()?;
///
/// // The text lacks its "!", so invent one.
/// recognizer.offer(recognizer.expected()[0], 1, (2..2).into())?;
/// recognizer.advance()?;
/// assert!(recognizer.is_complete());
/// # Ok(()) }
/// ```
pub struct Recognizer<'t, G = (), P = (), T: ?Sized = str> {
    parser: Parser<'t>,
    classify: fn(&P) -> Option<SymbolId>,
    chart: Chart,
    budget: Budget,
    /// The limit that the first set passed, if it did. Every offer then fails with it.
    failure: Option<Limit>,
    earleme: usize,
    /// The earleme of each set, and where the tokens that led to it start in `arrived`. Earlemes at
    /// which no token ends have no set.
    sets: Vec<(usize, usize)>,
    arrived: Vec<ScannedToken>,
    waiting: TokenQueue<usize>,
    /// The payload of each lexeme.
    payloads: Vec<P>,
    history: History,
    entry_point: PhantomData<G>,
    input: PhantomData<fn(&T)>,
}

impl<'t, G, T: Slice + ?Sized> Recognizer<'t, G, (), T> {
    /// Offers `token` at the current earleme, as `length` earlemes long. Its value is the text of
    /// `span`, which may be empty for a token that you invent.
    pub fn offer(
        &mut self,
        token: Token<'_>,
        length: usize,
        span: Span,
    ) -> Result<(), RecognizerError> {
        let tables = self.parser.tables;
        if !tables.is_token(token.symbol) || tables.name(token.symbol) != token.name {
            return Err(RecognizerError::Unexpected);
        }
        let lexed =
            token.lexed.filter(|&it| tables.is_token(it) && tables.written(it) == token.symbol);
        let terminals = match lexed {
            Some(terminal) if self.takes(terminal) => Vec::from([terminal]),
            _ => self.terminals_for(token.symbol, span),
        };
        self.offer_terminals(&terminals, (), length, span)
    }

    /// The expected tokens that the grammar's own lexer would find in `text` after the byte `at`
    /// and any skips. There are none if `at` is no place in `text`, or if that passes a limit.
    pub fn lex(&self, text: &T, at: usize) -> Vec<(Token<'t>, Span)> {
        let text = text.content();
        if check_length(text).is_err() || !text.is_char_boundary(at) {
            return Vec::new();
        }
        let (tables, mut budget) = (self.parser.tables, self.budget);
        let mut lexer = Text::with_setting(text, self.parser.setting());
        let at = lexer.start().max(at as Offset);
        let found = lexer.all_matches(tables, at, &mut self.wanted(), &mut budget);
        let token = |found: Match| Token { lexed: Some(found.token), ..self.token_of(found.token) };
        let found = found.into_iter().flat_map(|(_, found)| found);
        found
            .filter(|it| it.after.at > it.start)
            .map(|it| (token(it), it.extent().span()))
            .collect()
    }
}

impl<'t> Parser<'t> {
    /// `classify` gives the grammar's token for a token of an outside lexer.
    pub fn recognizer<G, P, T: ?Sized>(
        self,
        classify: fn(&P) -> Option<SymbolId>,
    ) -> Recognizer<'t, G, P, T> {
        let mut recognizer = Recognizer {
            parser: self,
            classify,
            chart: Chart::default(),
            budget: Budget::new(self.limits),
            failure: None,
            earleme: 0,
            sets: Vec::new(),
            arrived: Vec::new(),
            waiting: TokenQueue::default(),
            payloads: Vec::new(),
            history: History::default(),
            entry_point: PhantomData,
            input: PhantomData,
        };
        recognizer.chart.reset(0, 0, true);
        recognizer.failure = recognizer.add_set(0).err();
        recognizer
    }
}

impl<'t, G, P, T: ?Sized> Recognizer<'t, G, P, T> {
    fn context(&self) -> Context<'t> {
        Context::without_stack(self.parser.tables)
    }

    fn token_of(&self, symbol: SymbolId) -> Token<'t> {
        let tables = self.parser.tables;
        Token { symbol: tables.written(symbol), name: tables.name(symbol), lexed: None }
    }

    fn takes(&self, terminal: SymbolId) -> bool {
        self.has_set() && self.chart.takes(self.parser.tables, terminal)
    }

    /// The terminals of `token` that can start here, as far as its span tells what the gap is like.
    /// A line ends in the gap only if nothing else lets the token come.
    fn terminals_for(&self, token: SymbolId, span: Span) -> Vec<SymbolId> {
        let tables = self.parser.tables;
        let wanted = || tables.terminals_of(token).filter(|&it| self.takes(it));
        if !tables.shape.has_gaps || !self.has_set() {
            return wanted().collect();
        }
        let is_tight = self.chart.gap(self.context(), self.chart.last()).0 as usize == span.start;
        let lines = |has_line_end: bool| {
            let is_first = has_line_end || self.earleme == 0;
            Facts::NONE.with(Fact::LINE_END, has_line_end).with(Fact::LINE_START, is_first)
        };
        // A token of indentation says nothing of the token after it.
        let facts = if tables.is_layout(token) {
            Facts::NONE
        } else {
            tables.facts_before(token, is_tight)
        };
        let fitting = |lines: Facts| -> Vec<_> {
            let asked = |terminal| tables.terminals.get(terminal).facts.and(lines)?.and(facts);
            wanted().filter(|&terminal| asked(terminal).is_some()).collect()
        };
        let mut found = Some(fitting(lines(false)))
            .filter(|it| !it.is_empty())
            .unwrap_or_else(|| fitting(lines(true)));
        let allows_gap = |&it: &SymbolId| {
            let skips = tables.skip_sets.get(tables.terminals.get(it).skips).skips;
            tables.list(skips).iter().any(|word| word != 0)
        };
        if !is_tight && found.iter().any(allows_gap) {
            found.retain(allows_gap);
        }
        // These differ in facts that are not known, so taking several would only repeat readings.
        found.truncate(if tables.is_layout(token) { 1 } else { found.len() });
        found
    }

    fn set_at(&self, earleme: usize) -> Option<SetId> {
        self.sets
            .binary_search_by_key(&earleme, |&(earleme, _)| earleme)
            .ok()
            .map(|set| SetId(set as u32))
    }

    fn has_set(&self) -> bool {
        self.sets.last().is_some_and(|&(earleme, _)| earleme == self.earleme)
    }

    fn wanted(&self) -> PatternSet {
        let mut wanted = PatternSet::default();
        match self.has_set() {
            true => self.chart.expected(self.parser.tables, self.chart.last(), &mut wanted),
            false => wanted.reset(self.parser.tables),
        }
        wanted
    }

    /// The current earleme, from 0.
    pub fn earleme(&self) -> usize {
        self.earleme
    }

    /// The token that the grammar writes as `name`. A literal may be given without its quotes.
    pub fn token(&self, name: &str) -> Option<Token<'t>> {
        let tokens = self.parser.tables.shape.written_tokens().map(|token| self.token_of(token));
        let is_literal = |it: &Token<'_>| {
            it.name.strip_prefix('"').and_then(|it| it.strip_suffix('"')) == Some(name)
        };
        let mut tokens = tokens.filter(|token| token.name != ERROR_MARKER);
        tokens.clone().find(|token| token.name == name).or_else(|| tokens.find(is_literal))
    }

    /// The tokens that can start at the current earleme. None can where no token ends.
    pub fn expected(&self) -> Vec<Token<'t>> {
        let wanted = self.wanted();
        let tokens = wanted.tokens(self.parser.tables).map(|symbol| self.token_of(symbol));
        let mut tokens: Vec<_> = tokens.filter(|token| token.name != ERROR_MARKER).collect();
        sort_by_key(&mut tokens, |token| token.symbol);
        tokens.dedup();
        tokens
    }

    /// Whether the tokens up to the current earleme are a whole input.
    pub fn is_complete(&self) -> bool {
        self.has_set() && self.chart.takes(self.parser.tables, self.parser.tables.shape.end_token())
    }

    /// Offers a token of an outside lexer at the current earleme, as `length` earlemes long. It is
    /// cloned only if it is accepted.
    pub fn offer_value(
        &mut self,
        token: &P,
        length: usize,
        span: Span,
    ) -> Result<(), RecognizerError>
    where
        P: Clone,
    {
        let symbol = (self.classify)(token).ok_or(RecognizerError::Unexpected)?;
        let terminals = self.terminals_for(symbol, span);
        self.check_offer(&terminals, length, span)?;
        self.offer_terminals(&terminals, token.clone(), length, span)
    }

    /// Checks that the token can be offered, and returns the earleme at which it would end.
    fn check_offer(
        &self,
        terminals: &[SymbolId],
        length: usize,
        span: Span,
    ) -> Result<usize, RecognizerError> {
        let end = self.earleme.checked_add(length).filter(|_| length > 0);
        match self.failure {
            Some(limit) => Err(limit.into()),
            None if span.start > span.end => Err(RecognizerError::BadSpan),
            None if span.end > Offset::MAX as usize => Err(Limit::InputLength.into()),
            None if end.is_some() && terminals.is_empty() => Err(RecognizerError::Unexpected),
            None => end.ok_or(RecognizerError::BadLength),
        }
    }

    fn offer_terminals(
        &mut self,
        terminals: &[SymbolId],
        payload: P,
        length: usize,
        span: Span,
    ) -> Result<(), RecognizerError> {
        let end = self.check_offer(terminals, length, span)?;
        let mut offers = self.history.last_offers().zip(self.chart.lexemes.iter().rev());
        let is_same = |((token, its_end), lexeme): (_, &Lexeme)| {
            terminals.contains(&token) && its_end == end && lexeme.extent().span() == span
        };
        // A token with a payload may differ from another in that alone.
        if size_of::<P>() == 0 && offers.any(is_same) {
            return Err(RecognizerError::Duplicate);
        }
        drop(offers);
        self.budget.read_tokens(1)?;
        self.budget.reserve(&mut self.payloads, 1)?;
        self.history.reserve(&mut self.budget)?;
        let extent = Extent { start: span.start as Offset, end: span.end as Offset };
        let lexeme = self.chart.add_lexeme(self.chart.last(), extent, &mut self.budget)?;
        let tokens = terminals.iter().map(|&token| ScannedToken { lexeme, token });
        self.waiting
            .push(end, tokens, &mut self.budget)
            .inspect_err(|_| _ = self.chart.lexemes.pop())?;
        self.payloads.push(payload);
        self.history.record(Step::Offer(terminals[0], end));
        Ok(())
    }

    /// Moves to the next earleme. It fails if no offered token reaches that far.
    pub fn advance(&mut self) -> Result<(), RecognizerError> {
        let arrival = self.waiting.nearest().ok_or(RecognizerError::Exhausted)?;
        self.history.reserve(&mut self.budget)?;
        if arrival == self.earleme + 1 {
            let first = self.arrived.len();
            self.add_set(arrival).inspect_err(|_| self.take_back_set(arrival, first))?;
        }
        self.earleme += 1;
        self.history.record(Step::Advance);
        Ok(())
    }

    fn add_set(&mut self, earleme: usize) -> Result<(), Limit> {
        let context = self.context();
        let first = self.arrived.len();
        self.waiting.release(&mut self.arrived, &mut self.budget)?;
        let arriving = &self.arrived[first..];
        let end = self.chart.longest_lexeme(arriving).map_or(0, |lexeme| lexeme.end);
        let contents = match earleme {
            0 => SetContents::Seed(Seed::Start(self.parser.entry().start)),
            _ => SetContents::Scan(arriving),
        };
        let any_token = context.tables.shape.unknown_class();
        self.chart.add_set(context, contents, end, any_token, &mut self.budget)?;
        self.budget.push(&mut self.sets, (earleme, first)).map(drop)
    }

    /// Drops what the chart has beyond `sets`, and lets the arrived tokens from `first` on wait for
    /// `earleme` again.
    fn take_back_set(&mut self, earleme: usize, first: usize) {
        self.chart.truncate(self.sets.len());
        Budget::or_panic(|budget| self.waiting.push(earleme, self.arrived.drain(first..), budget));
    }

    /// A checkpoint of the current earleme, with the tokens offered at it so far.
    pub fn checkpoint(&self) -> Checkpoint {
        self.history.checkpoint()
    }

    /// Undoes every offer and advance since `checkpoint`. Later checkpoints become stale.
    pub fn rewind(&mut self, checkpoint: Checkpoint) -> Result<(), RecognizerError> {
        for step in self.history.take_since(checkpoint).ok_or(RecognizerError::StaleCheckpoint)? {
            match step {
                Step::Offer(..) => {
                    self.payloads.pop();
                    self.chart.lexemes.pop();
                }
                Step::Advance => {
                    if let Some((earleme, first)) = self.sets.pop_if(|set| set.0 == self.earleme) {
                        self.take_back_set(earleme, first);
                    }
                    self.earleme -= 1;
                }
            }
        }
        self.waiting.withdraw_from(LexemeId(self.chart.lexemes.len() as u32));
        Ok(())
    }
}

impl<G, P, T: ?Sized> fmt::Debug for Recognizer<'_, G, P, T> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = out.debug_struct("Recognizer");
        fields
            .field("earleme", &self.earleme)
            .field("expected", &self.expected())
            .finish_non_exhaustive()
    }
}
