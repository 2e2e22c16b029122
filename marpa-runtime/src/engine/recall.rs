//! Remembering short stretches, so that a conflict that has been met before needs no chart.
//!
//! What the chart does in a stretch follows from what it is told: the class of each token, and the
//! state of each frame into which a rule is completed. So the stretches that begin in one LR state
//! form a tree of questions. For the `NAME` that opens a statement in C:
//!
//! ```text
//! token?  "->"  frame?  in a block   token?  NAME   it was a primary_expression; go on before NAME
//!         "*"   frame?  in a block   token?  NAME   token?  "="   it was a typedef_name …
//! ```
//!
//! The engine answers them from the lexer and the stack. If it gets to an outcome, it sends that
//! outcome's events. If not, nothing has changed: the chart runs, and leaves a [`Trail`] for next time.

use alloc::vec::Vec;
use core::ops::Range;

use super::halt::Halt;
use super::sink::{Keeps, Means, Sink};
use super::{Engine, Memo};
use crate::bocage::Event;
use crate::chart::{
    Context, PrefixSymbol, Reader, SetId, ViablePrefix, Wanted, find_preferred_prefix,
};
use crate::lexer::{Input, Lexer, Match, PatternSet, Position, Request};
use crate::stack::{ChainId, Chains, Frame, Top, Units};
use crate::tables::{LrStateId, RuleId, Tables, ids};
use crate::util::{Budget, Content, Extent, Limit, PairMap};

/// A stretch that asks more questions than this is not remembered.
const LONGEST_TRAIL: usize = 64;
/// Nothing more is remembered once there are this many answers and events.
const MOST_ENTRIES: usize = 1 << 18;

ids! {
    /// A place in the tree of questions.
    ForkId(u32);
    /// An index into `KnownStretches::wanted_sets`.
    WantedId(u32);
    /// An index into `KnownStretches::outcomes`.
    OutcomeId(u32);
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Question {
    /// The class of the next token, as the lexer guesses it.
    Guess,
    /// The state below the next lower frame.
    Frame,
    /// The one token that the exact scan finds in place of the guess.
    Exact(WantedId),
    Done(OutcomeId),
}

/// What the stack is to do.
#[derive(Clone, Copy)]
enum Move {
    /// Push the next token, with this state below it.
    Shift(LrStateId),
    Reduce(RuleId),
    /// Put the top frame into a chain of unit rules.
    Wrap(ChainId),
    /// Make one frame of this many more than one. It stands for reductions that a verdict ignores.
    Merge(u32),
}

struct Outcome {
    moves: Range<usize>,
    /// The state on top afterwards.
    state: LrStateId,
}

/// The questions that a stretch has asked so far, and their answers.
#[derive(Default)]
pub(super) struct Trail {
    /// It is `None` if the stretch is not to be remembered.
    root: Option<(u32, LrStateId)>,
    /// An exact scan stands here with the number of its set in place of what it wanted.
    answers: Vec<(Question, u32)>,
    /// The lowest frame that has been asked for.
    lowest: SetId,
}

impl Trail {
    pub fn begin(&mut self, root: Option<(u32, LrStateId)>, top: SetId) {
        (self.root, self.lowest) = (root, top);
        self.answers.clear();
    }

    pub fn forget(&mut self) {
        self.root = None;
    }

    /// Notes what the newest set of `reader` depends on.
    #[inline(always)]
    pub fn extend(&mut self, context: Context<'_>, reader: &Reader) {
        if self.root.is_some() {
            self.add_answers(context, reader);
        }
    }

    fn add_answers(&mut self, context: Context<'_>, reader: &Reader) {
        let lowest = reader.chart.lowest_read.min(self.lowest);
        let frames = &context.frames[usize::from(lowest)..usize::from(self.lowest)];
        if self.answers.len() + frames.len() > LONGEST_TRAIL {
            self.root = None;
            return;
        }
        self.answers.push((Question::Guess, reader.guess.0));
        self.answers.extend(frames.iter().rev().map(|it| (Question::Frame, it.below.0.into())));
        self.lowest = lowest;
        match reader.next[..] {
            _ if reader.is_guess_taken => {}
            [Match { token, .. }] if !reader.needs_exact_set => {
                self.answers.push((Question::Exact(WantedId(reader.chart.last().0)), token.0))
            }
            _ => self.root = None,
        }
    }
}

#[derive(Default)]
pub(super) struct KnownStretches {
    /// For a fork and an answer, the next fork with its question. The first forks are numbered by the
    /// kind of sink, and are answered with the state on top of the stack.
    forks: PairMap<(ForkId, Question)>,
    wanted_sets: Vec<PatternSet>,
    outcomes: Vec<Outcome>,
    moves: Vec<Move>,
    /// Scratch space: the tokens that have been read, and what the exact scan needs.
    tokens: Vec<Extent>,
    wanted: PatternSet,
    matches: Vec<Match>,
}

/// The code that cuts stretches short, and remembers them.
#[allow(clippy::type_complexity, reason = "each is the signature of one function")]
pub(crate) struct ShortcutCode {
    pub(super) find_preferred_prefix:
        fn(&mut ViablePrefix, &Reader, &Tables<'_>, Wanted, &mut Budget) -> Result<bool, Limit>,
    find: fn(
        &mut KnownStretches,
        Context<'_>,
        (u32, LrStateId),
        Position,
        &mut dyn Lexer,
        &mut Budget,
    ) -> Result<Option<(OutcomeId, Position)>, Limit>,
    pub(super) remember: fn(&mut Engine<'_>, Option<Units>) -> Result<(), Limit>,
    pub(super) scout: fn(&mut Engine<'_>, Content<'_>, &mut dyn Lexer) -> Result<bool, Limit>,
}

impl ShortcutCode {
    pub const ALL: Self = Self {
        find_preferred_prefix,
        find: KnownStretches::find,
        remember: |engine, units| engine.remember(units),
        scout: |engine, text, lexer| engine.scout(text, lexer),
    };
}

/// The first fork for a sink of type `S`, if its stretches can be remembered.
#[inline(always)]
pub(super) fn first_fork<P, S: Sink<P>>() -> Option<u32> {
    match S::KEEPS {
        Keeps::Verdict => Some(Units::Reduced as u32),
        _ if S::OBEYS_GUARDS || S::UNITS == Units::Reduced => None,
        _ => Some(S::UNITS as u32),
    }
}

impl KnownStretches {
    const FIRST_FORKS: usize = 3;

    /// Answers the questions from `root` on. It leaves the stretch's tokens in `tokens`, and gives the
    /// position after them.
    #[inline(never)]
    fn find(
        &mut self,
        Context { tables, mut frames }: Context<'_>,
        (root, state): (u32, LrStateId),
        mut from: Position,
        lexer: &mut dyn Lexer,
        budget: &mut Budget,
    ) -> Result<Option<(OutcomeId, Position)>, Limit> {
        self.tokens.clear();
        let (mut key, mut next) = ((root, u32::from(state.0)), None);
        while let Some((fork, question)) = self.forks.get(key) {
            let answer = match question {
                Question::Guess => {
                    if let Some((start, after)) = next {
                        from = after;
                        self.tokens.push(Extent { start, end: from.at });
                    }
                    let guess = lexer.guess(tables, from);
                    next = Some((guess.start, from.moved_to(guess.end)));
                    guess.class.0
                }
                Question::Frame => match frames.split_off_last() {
                    Some(frame) => frame.below.0.into(),
                    None => break,
                },
                Question::Exact(wanted) => {
                    self.wanted.copy_from(&self.wanted_sets[usize::from(wanted)]);
                    let Self { wanted, matches, .. } = self;
                    let scan =
                        lexer.choose(&mut Request { tables, from, wanted, matches, budget })?;
                    // Only the chart notes that the text has broken off, or keeps the exact set.
                    let (&[Match { start, after, token }], false) =
                        (&self.matches[..], scan.has_broken_off || scan.needs_exact_set)
                    else {
                        break;
                    };
                    next = Some((start, after));
                    token.0
                }
                Question::Done(outcome) => return Ok(Some((outcome, from))),
            };
            key = (fork.0, answer);
        }
        Ok(None)
    }

    /// Adds the trail of a stretch whose moves start at `first_move`.
    fn add(
        &mut self,
        tables: &Tables<'_>,
        trail: &Trail,
        reader: &Reader,
        outcome: Outcome,
    ) -> Result<(), Limit> {
        let Some((root, state)) = trail.root else { return Ok(()) };
        let budget = &mut Budget::unlimited();
        let done = Question::Done(OutcomeId(budget.push(&mut self.outcomes, outcome)?));
        let mut key = (root, u32::from(state.0));
        for &(question, answer) in trail.answers.iter().chain(&[(done, 0)]) {
            let fork = match (self.forks.get(key), question) {
                (Some((fork, Question::Exact(_))), Question::Exact(_)) => fork,
                (Some((fork, known)), _) if known == question => fork,
                // Leo's memo can spare one run of the chart a frame that another has asked for.
                (Some(_), _) => break,
                (None, mut question) => {
                    if let Question::Exact(WantedId(set)) = question {
                        reader.chart.expected(tables, SetId(set), &mut self.wanted);
                        let index = budget.push(&mut self.wanted_sets, self.wanted.clone())?;
                        question = Question::Exact(WantedId(index));
                    }
                    let fork = ForkId((Self::FIRST_FORKS + self.forks.len()) as u32);
                    self.forks.insert(key, (fork, question), budget)?;
                    fork
                }
            };
            key = (fork.0, answer);
        }
        Ok(())
    }

    /// Adds the moves that send the tree of `events`. `below` gives the state below each token.
    fn add_tree(
        &mut self,
        tables: &Tables<'_>,
        (units, events): (Units, impl Iterator<Item = Event>),
        mut below: impl FnMut() -> LrStateId,
        chains: &mut Chains,
    ) -> Result<(), Limit> {
        let mut chain = Vec::new();
        for event in events.map(Some).chain([None]) {
            if let Some(Event::Reduce(rule)) = event
                && units.passes(tables, rule, &mut chain)
            {
                continue;
            }
            if !chain.is_empty() {
                self.moves.push(Move::Wrap(chains.intern(&core::mem::take(&mut chain))?));
            }
            self.moves.extend(event.map(|event| match event {
                Event::Shift(_) => Move::Shift(below()),
                Event::Reduce(rule) => Move::Reduce(rule),
            }));
        }
        Ok(())
    }
}

impl Engine<'_> {
    /// Takes the stack through a stretch that is known, and tells whether it was one.
    #[inline(never)]
    pub(super) fn recall<'i, I: Input<'i>, S: Sink<I::Payload>>(
        &mut self,
        (code, root): (&ShortcutCode, u32),
        input: &mut I,
        sink: &mut S,
    ) -> Result<bool, Halt<S::Error>> {
        let from = self.top_position();
        let Self { tables, stack, budget, .. } = self;
        let Memo { steps, stretches } = &mut **self.memo.get_or_insert_with(|| Memo::take(tables));
        let context = Context { tables, frames: stack.live() };
        let Some((outcome, after)) =
            (code.find)(stretches, context, (root, self.state), from, input, budget)?
        else {
            return Ok(false);
        };
        let Outcome { moves, state } = &stretches.outcomes[usize::from(outcome)];
        let (start, mut tokens) = (stack.end, stretches.tokens.iter());
        budget.read_tokens(tokens.len() as u64)?;
        for &next_move in &stretches.moves[moves.clone()] {
            match next_move {
                Move::Shift(below) => {
                    let &extent = tokens.next().expect("each token has had its question");
                    stack.push(Frame::new(below, extent.start, stack.end), budget)?;
                    stack.end = extent.end;
                    sink.shift(input.take(), extent, budget)?;
                }
                Move::Reduce(rule) => stack.replay_reduce(tables, rule, sink, budget)?,
                Move::Wrap(chain) => {
                    let mut top = Top::new(stack.live(), stack.end);
                    top.pop(1, 0);
                    sink.wrap(steps.chains.get(chain), &top, budget)?;
                }
                Move::Merge(count) => stack.depth -= count as usize,
            }
        }
        sink.note_stretch(self.state, Extent { start, end: stack.end }, Means::Recall);
        (self.state, self.position, self.before_reductions) = (*state, after, None);
        self.statistics.to_chart += 1;
        self.statistics.to_stack += 1;
        self.statistics.recalled += 1;
        Ok(true)
    }

    /// Remembers the stretch that has just been handed back to the stack. A sink that keeps a tree
    /// tells how it takes `units`.
    fn remember(&mut self, units: Option<Units>) -> Result<(), Limit> {
        let (Some(stretch), Some(memo)) = (&*self.stretch, &mut *self.memo) else { return Ok(()) };
        let Memo { steps, stretches } = &mut **memo;
        if stretch.trail.root.is_none()
            || stretches.forks.len() + stretches.moves.len() > MOST_ENTRIES
        {
            return Ok(());
        }
        let (top, symbols) = (stretch.reader.chart.top(), &stretch.prefix.symbols);
        let frames = &self.stack.live()[self.stack.depth - symbols.len()..];
        // Only the first token of each symbol leaves its frame on the stack.
        let states_below = |(symbol, frame): (&PrefixSymbol, &Frame)| {
            core::iter::repeat_n(frame.below, (symbol.end.0 - symbol.origin.max(top).0) as usize)
        };
        let first_move = stretches.moves.len();
        if let Some((units, finder)) = units.zip(self.tree_finder.as_ref()) {
            let mut below = symbols.iter().zip(frames).flat_map(states_below);
            let below = || below.next().expect("each token belongs to a symbol");
            stretches.add_tree(self.tables, (units, finder.events()), below, &mut steps.chains)?;
        } else {
            for (symbol, frame) in symbols.iter().zip(frames) {
                stretches.moves.extend(states_below((symbol, frame)).map(Move::Shift));
                let merged = symbol.end.0 - symbol.origin.0 - 1;
                stretches.moves.extend((merged > 0).then_some(Move::Merge(merged)));
            }
        }
        let outcome = Outcome { moves: first_move..stretches.moves.len(), state: self.state };
        stretches.add(self.tables, &stretch.trail, &stretch.reader, outcome)
    }
}
