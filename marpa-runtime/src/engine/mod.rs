//! One parse: which machine runs when.
//!
//! The LR stack is about ten times as fast as the chart, but it can follow only one reading. So a
//! parse runs on the stack wherever one token settles the next step, and on the chart across the
//! *stretches* in between.
//!
//! # The hand-over
//!
//! ```text
//! s = "(" pair ")";    pair = a "," "x" | b "," "y";    a = "n";    b = "n";
//! ```
//!
//! On `(n,y)`, the stack cannot tell before `,` whether `n` is an `a` or a `b`.
//!
//! | Next | Machine | What happens |
//! |---|---|---|
//! | `(`, `n` | stack | Both are shifted. The frames are `"(" "n"`. |
//! | `,` | chart | The table has a conflict, so a stretch begins. Each frame's LR state serves as an Earley set, and nothing is copied. The newest set has `pair = a • "," "x"` and `pair = b • "," "y"`. |
//! | `y` | chart | Only `pair = b "," • "y"` can take it. All parses now begin with `"(" b ","`, so the stretch ends. |
//! | `y` | | The sink gets the tree of `b`, and the token `,`. The frames become `"(" b ","`. |
//! | `y`, `)` | stack | The parse goes on as if the stack had reduced `b` itself. |
//!
//! - A stretch begins where `lr_loop` meets a conflict, a tie between tokens or a syntax error.
//! - `stretch` reads on until the parses that are still alive share one viable prefix.
//! - `Engine::hand_back` gives the trees of those symbols to the sink, and pushes the symbols.
//!
//! An LR state is a set of dotted rules whose origins lie a fixed number of frames down, which is
//! why it can serve as an Earley set. McPeak and Necula's Elkhound (2004) switches between an LR
//! stack and a GLR parser in the same spirit.
//!
//! # Shortcuts
//!
//! A stretch also ends as soon as it is certain which reading will be chosen. And `recall` remembers
//! short stretches, so most conflicts of a long input never reach the chart. In a long one,
//! `scouting` reads ahead to find the reading that lasts.
//!
//! # The automaton
//!
//! When `policy` finds that the chart is doing badly, the stretch pauses, and `attempt` lets the
//! automaton try the rest of the input. If that gives up, the stretch goes on.
//!
//! # Going on
//!
//! A parse that is stuck has lost nothing, so it can be run again once its input has changed.
//! Recovery, completion and the plans for gaps rest on that, and `bookmarks` takes a trial back.

mod attempt;
mod bookmarks;
mod every_tree;
mod halt;
mod lr_loop;
mod policy;
mod recall;
mod scouting;
mod second_look;
mod sink;
mod stretch;

use alloc::boxed::Box;

pub(crate) use bookmarks::Bookmark;
use bookmarks::Bookmarks;
pub(crate) use every_tree::EveryTree;
pub(crate) use halt::Halt;
use lr_loop::Pause;
pub use policy::Policy;
use policy::{Attempt, Trigger};
use recall::KnownStretches;
pub(crate) use recall::ShortcutCode;
use scouting::Scouting;
use second_look::SecondLook;
pub use sink::Means;
pub(crate) use sink::{ChooseTree, Handover, Keeps, NoTree, Sink, TreeFinder};
use stretch::{Ending, Stretch};

use crate::bocage::Bocage;
use crate::chart::{Chart, Context, Keep, Reader, Rejection, Seed, Wanted};
use crate::lexer::{Input, Lexer, Position};
use crate::stack::{Failure, Frame, KnownSteps, Stack};
use crate::tables::{Entry, LrStateId, Shape, Tables};
use crate::util::{Budget, Extent, Kept, LazyBox, Limit, Limits, Offset};

/// Counts of work, for tests.
#[derive(Clone, Copy, Debug, Default)]
pub struct Statistics {
    /// Tokens that direct code shifted.
    pub direct_tokens: u64,
    /// Earley items added.
    pub items: u64,
    /// Hand-overs from the stack to the chart.
    pub to_chart: u64,
    /// Hand-overs back, before the end of the input.
    pub to_stack: u64,
    /// The stretches among those that were known, and so needed no chart.
    pub recalled: u64,
    /// The stretches that ended while a choice was open.
    pub cut_short: u64,
    /// The stretches that a scout ended.
    pub scouted: u64,
    /// Attempts in which the automaton finished the parse.
    pub automaton_finished: u64,
    /// Attempts after which the chart went on.
    pub automaton_gave_up: u64,
    /// Transitions of the automaton that this parse worked out.
    pub new_transitions: u64,
}

/// What the parses of one grammar have worked out for the stack. It changes only their speed.
#[derive(Default)]
struct Memo {
    steps: KnownSteps,
    stretches: KnownStretches,
}

impl Memo {
    /// Takes one from the grammar's pool, or makes an empty one.
    #[inline(never)]
    fn take(tables: &Tables<'_>) -> Box<Self> {
        tables.automata.take().unwrap_or_default()
    }
}

/// What a parse asks of one stretch.
#[derive(Clone, Copy)]
struct Needs {
    /// Whether the chart is to list every source.
    sources: bool,
    /// Which reading is wanted, if the stretch may end as soon as that one is certain.
    wanted: Option<Wanted>,
    /// Where its trail starts, if it is to leave one.
    first_fork: Option<u32>,
    /// After how many tokens it is to pause for a scout.
    first_scout: usize,
}

impl Needs {
    const VERDICT: Self =
        Self { sources: false, wanted: None, first_fork: None, first_scout: usize::MAX };
}

/// The state of one parse.
pub(crate) struct Engine<'t> {
    pub tables: &'t Tables<'t>,
    pub entry: Entry,
    uses_stack: bool,
    pub budget: Budget,
    pub stack: Stack,
    /// The LR state on top of the stack.
    state: LrStateId,
    /// The position on top of the stack, but for its offset, which the stack has.
    position: Position,
    /// The state and the depth from before the reductions that led the stack to give up, if any did.
    before_reductions: Option<(LrStateId, usize)>,
    second_look: SecondLook,
    memo: LazyBox<Memo>,
    scouting: LazyBox<Scouting>,
    bookmarks: LazyBox<Bookmarks>,
    /// Most parses never leave the stack, so this is allocated at the first stretch.
    stretch: LazyBox<Kept<Stretch>>,
    tree_finder: LazyBox<Kept<TreeFinder>>,
    /// Present if the parser has linked it, whether or not the tables have.
    pub choose_tree: Option<ChooseTree>,
    /// How the last stretch ended, if no sink has taken it yet.
    pending: Option<Ending>,
    /// Whether the automaton is stuck further on than the stack and the chart have come.
    is_behind: bool,
    /// Whether the stack has undone reductions that the sink has been told of.
    has_undone_reductions: bool,
    /// The last position at which the input was accepted.
    pub accepted_at: Option<Position>,
    /// Whether the text has ended inside a token that could have come.
    pub has_broken_off: bool,
    /// Which items the sets of its stretches keep.
    pub keep: Keep,
    /// When to try the automaton. The chart alone has no policy for that.
    policy: Option<&'static Policy>,
    trigger: Trigger,
    statistics: Statistics,
}

impl<'t> Engine<'t> {
    #[inline]
    pub fn new(
        tables: &'t Tables<'t>,
        entry: Entry,
        limits: Limits,
        policy: Option<&'static Policy>,
        start: Offset,
    ) -> Self {
        Self {
            tables,
            entry,
            // The stack has no states for an ending that only a prefix can have.
            uses_stack: policy.is_some() && tables.shape.machines.has_stack && !entry.is_for_prefix,
            policy,
            trigger: Trigger::NEVER,
            budget: Budget::new(limits),
            stack: Stack::new(start),
            state: entry.lr_start,
            before_reductions: None,
            second_look: SecondLook::default(),
            memo: LazyBox::EMPTY,
            scouting: LazyBox::EMPTY,
            stretch: LazyBox::EMPTY,
            tree_finder: LazyBox::EMPTY,
            choose_tree: None,
            pending: None,
            position: Position::first(start),
            bookmarks: LazyBox::EMPTY,
            is_behind: false,
            has_undone_reductions: false,
            accepted_at: None,
            has_broken_off: false,
            keep: Keep::UsefulItems,
            statistics: Statistics::default(),
        }
    }

    pub fn statistics(&self) -> Statistics {
        let items = self.reader().map_or(0, |reader| reader.chart.items_added);
        let cut_short = self.stretch.as_ref().map_or(0, |stretch| stretch.cut_short);
        Statistics { items, cut_short, ..self.statistics }
    }

    /// The reader of the last stretch, if there has been one.
    pub fn reader(&self) -> Option<&Reader> {
        self.stretch.as_ref().map(|stretch| &stretch.reader)
    }

    /// The chart that a syntax error stopped, unless the automaton found the error.
    pub fn stuck_chart(&self) -> Option<(&Chart, Context<'_>)> {
        let reader = self.reader().filter(|_| !self.is_behind)?;
        Some((&reader.chart, Context { tables: self.tables, frames: self.stack.live() }))
    }

    /// Whether it is stuck, and can go on with the same sink.
    pub fn is_stuck_intact(&self) -> bool {
        (self.is_behind || self.pending == Some(Ending::Stuck)) && !self.has_undone_reductions
    }

    /// The stretch that an error has cut off, if any: the LR state below it, its chart and its steps.
    pub fn open_stretch(&self) -> Option<(LrStateId, &Chart, u64)> {
        let stretch = self.stretch.as_ref().filter(|it| it.reader.position.at > self.stack.end)?;
        Some((self.state, &stretch.reader.chart, stretch.steps))
    }

    /// The bocage of the last stretch that needed one.
    pub fn last_bocage(&self) -> Option<&Bocage> {
        self.tree_finder.as_ref().map(|finder| &finder.bocage)
    }

    /// The end of the last token that either machine read.
    pub fn reached(&self) -> Offset {
        self.reader().map_or(0, |reader| reader.position.at).max(self.stack.end)
    }

    #[inline(always)]
    fn top_position(&self) -> Position {
        self.position.moved_to(self.stack.end)
    }

    /// Parses the rest of `input` into `sink`.
    #[inline]
    pub fn run<'i, I: Input<'i>, S: Sink<I::Payload>>(
        &mut self,
        input: &mut I,
        sink: &mut S,
    ) -> Result<(), Halt<S::Error>> {
        let verdict = match self.run_machines(input, sink) {
            // An input with several ends may have been accepted before its last reading was stuck.
            Err(Halt::Syntax(_)) if S::KEEPS == Keeps::Verdict && self.accepted_at.is_some() => {
                Ok(())
            }
            verdict => verdict,
        };
        if let Some(memo) = self.memo.take() {
            self.tables.automata.put(memo);
        }
        if self.scouting.is_some() {
            self.end_scouting();
        }
        // A parse that was stopped may have left its scratch space in use.
        if verdict.is_err() {
            self.stretch.iter_mut().for_each(|it| it.is_kept = false);
            self.tree_finder.iter_mut().for_each(|it| it.is_kept = false);
        }
        verdict
    }

    /// The grammar's switches. Where they are constants, the code that they rule out is not linked.
    #[inline(always)]
    fn shape<P, S: Sink<P>>(&self) -> &Shape {
        &S::TABLES.unwrap_or(self.tables).shape
    }

    #[inline]
    fn run_machines<'i, I: Input<'i>, S: Sink<I::Payload>>(
        &mut self,
        input: &mut I,
        sink: &mut S,
    ) -> Result<(), Halt<S::Error>> {
        self.set_trigger(S::KEEPS, input.text());
        self.is_behind = false;
        let machines = self.shape::<_, S>().machines;
        // Where few nodes are kept, the automaton is faster even than the stack.
        if matches!(S::KEEPS, Keeps::Verdict | Keeps::Parts)
            && machines.starts_on_automaton
            && self.pending.is_none()
            && self.trigger.may_try_at_start
            && self.try_automaton(Attempt::AtStart, input, sink)?
        {
            return Ok(());
        }
        let has_shortcuts = machines.has_shortcuts && self.uses_stack;
        let shortcuts = self.tables.linked.shortcuts.filter(|_| has_shortcuts);
        // Recalling a stretch reads ahead, which only a text allows.
        let recalls = (shortcuts.zip(recall::first_fork::<_, S>()))
            .filter(|_| input.text().is_some() && self.policy.is_some_and(|it| it.recalls));
        let may_scout = S::KEEPS != Keeps::Forest && machines.has_scouts;
        let scouts = shortcuts.zip(input.text()).filter(|_| may_scout);
        let cuts_early = machines.cuts_early && self.policy.is_some_and(|it| it.cuts_early);
        let wanted = shortcuts.filter(|_| cuts_early).and(self.wanted_reading::<_, S>());
        loop {
            let recalls = recalls.filter(|_| !self.trigger.awaits_automaton());
            let mut ending = match self.pending {
                Some(ending @ (Ending::Agreement | Ending::EndOfInput)) => ending,
                Some(_) => self.resume_chart(input)?,
                None => {
                    if self.uses_stack
                        && let Pause::Accepted = self.run_stack(input, sink)?
                    {
                        self.accepted_at = Some(self.top_position());
                        break;
                    }
                    sink.note_pause(&self.stack);
                    if let Some(recalls) = recalls
                        && self.recall(recalls, input, sink)?
                    {
                        continue;
                    }
                    let needs = Needs {
                        sources: S::KEEPS != Keeps::Verdict,
                        wanted,
                        first_fork: recalls.map(|(_, fork)| fork),
                        first_scout: scouts.map_or(usize::MAX, |_| self.first_scout()),
                    };
                    self.run_chart(input, needs)?
                }
            };
            loop {
                self.pending = Some(ending);
                match (ending, scouts) {
                    (Ending::Stuck, _) => return Err(Halt::Syntax(self.rejection())),
                    (Ending::Agreement | Ending::EndOfInput, _) => break,
                    (Ending::Undecided, Some((code, text))) if (code.scout)(self, text, input)? => {
                        ending = Ending::Agreement;
                        continue;
                    }
                    (Ending::Paused(attempt), _)
                        if S::KEEPS != Keeps::Forest
                            && machines.has_automaton
                            && self.try_automaton(attempt, input, sink)? =>
                    {
                        return Ok(());
                    }
                    _ => ending = self.run_stretch(input)?,
                }
            }
            self.hand_back(input, sink)?;
            if self.pending.take() == Some(Ending::EndOfInput) {
                break;
            }
            if let Some((code, _)) = recalls {
                (code.remember)(self, (S::KEEPS != Keeps::Verdict).then_some(S::UNITS))?;
            }
        }
        Ok(self.take_if_empty(sink)?)
    }

    /// Tells `sink` of an input that has ended without a token.
    #[inline]
    fn take_if_empty<P, S: Sink<P>>(&mut self, sink: &mut S) -> Result<(), Failure<S::Error>> {
        match self.stack.depth {
            0 => sink.take_empty(self.tables, self.entry, self.stack.end, &mut self.budget),
            _ => Ok(()),
        }
    }

    /// Which reading a sink of type `S` wants, if it can be told before a choice has closed.
    #[inline]
    fn wanted_reading<P, S: Sink<P>>(&self) -> Option<Wanted> {
        let shape = self.shape::<P, S>();
        let is_settled = (shape.takes_first || shape.has_ranks) && !shape.has_weights;
        match S::KEEPS {
            Keeps::Verdict => Some(Wanted::Any),
            Keeps::Forest => None,
            _ => (is_settled && !S::OBEYS_GUARDS).then_some(Wanted::Preferred),
        }
    }

    /// Runs one stretch on top of the stack.
    fn run_chart(&mut self, lexer: &mut dyn Lexer, needs: Needs) -> Result<Ending, Limit> {
        self.statistics.to_chart += u64::from(self.uses_stack);
        self.begin_stretch(lexer, needs)?;
        let ending = self.run_stretch(lexer)?;
        let read_nothing = self.reader().is_some_and(|reader| reader.chart.lexemes.is_empty());
        match self.before_reductions.take() {
            // LALR lookaheads are a superset, so the stack reduced for a token that cannot come.
            // Only the state before those reductions knows every token that could have come.
            Some(earlier) if ending == Ending::Stuck && read_nothing => {
                ((self.state, self.stack.depth), self.has_undone_reductions) = (earlier, true);
                self.run_chart(lexer, needs)
            }
            _ => Ok(ending),
        }
    }

    fn begin_stretch(&mut self, lexer: &mut dyn Lexer, needs: Needs) -> Result<(), Limit> {
        let Needs { sources, wanted, first_fork, first_scout } = needs;
        if self.stretch.as_ref().is_some_and(|it| it.is_bookmarked) {
            self.shelve_stretch();
        }
        let position = self.top_position();
        let stretch = &mut ***self.stretch.get_or_insert_with(|| Box::new(self.budget.buffers()));
        let seed = match self.uses_stack {
            true => Seed::TopOfStack(self.state),
            false => Seed::Start(self.entry.start),
        };
        let unchanged = self.stack.mark_seen_by_chart();
        let keeps_sources = sources || first_scout < usize::MAX;
        stretch.reader.chart.reset(self.stack.depth, unchanged, keeps_sources);
        stretch.trail.begin(first_fork.map(|fork| (fork, self.state)), stretch.reader.chart.top());
        (stretch.wanted, stretch.steps, stretch.reader.keep) = (wanted, 0, self.keep);
        (stretch.needs_sources, stretch.next_scout) = (sources, first_scout);
        stretch.sets_with_several_ends.clear();
        // The stack has just failed at the first token, so the first search comes after it.
        (stretch.pause, stretch.next_choice, stretch.next_reading_ahead) = (1, 1, 0);
        let context = Context { tables: self.tables, frames: self.stack.live() };
        stretch.reader.begin(context, seed, position, lexer, &mut self.budget)?;
        stretch.trail.extend(context, &stretch.reader);
        Ok(())
    }

    /// Goes on with the stretch of an earlier run, whose next tokens may have changed.
    #[cold]
    fn resume_chart(&mut self, lexer: &mut dyn Lexer) -> Result<Ending, Limit> {
        let stretch = self.stretch.get_or_insert_default();
        stretch.trail.forget();
        stretch.reader.find_next_tokens(self.tables, lexer, &mut self.budget)?;
        self.run_stretch(lexer)
    }

    fn run_stretch(&mut self, lexer: &mut dyn Lexer) -> Result<Ending, Limit> {
        let context = Context { tables: self.tables, frames: self.stack.live() };
        let stretch = &mut ***self.stretch.get_or_insert_default();
        let ending =
            stretch.run(context, self.uses_stack, &mut self.trigger, lexer, &mut self.budget)?;
        self.has_broken_off |= stretch.reader.has_broken_off;
        self.accepted_at = self.accepted_at.max(stretch.reader.accepted_at);
        if ending == Ending::EndOfInput {
            stretch.take_whole_input(self.entry.symbol, &mut self.budget)?;
        }
        Ok(ending)
    }

    /// The syntax error that the last stretch ended in.
    #[cold]
    pub fn rejection(&mut self) -> Box<Rejection> {
        let rejection = self.stretch.get_or_insert_default().reader.rejection(self.tables);
        Box::new(Rejection { has_broken_off: self.has_broken_off, ..rejection })
    }

    /// Gives the stretch that has ended to `sink`, and puts its symbols on the stack.
    #[inline(never)]
    fn hand_back<'i, I: Input<'i>, S: Sink<I::Payload>>(
        &mut self,
        input: &mut I,
        sink: &mut S,
    ) -> Result<(), Halt<S::Error>> {
        let Stretch { reader, prefix, steps, .. } = &***self.stretch.get_or_insert_default();
        let extent = Extent { start: self.stack.end, end: reader.position.at };
        self.position = reader.position;
        // There are no symbols if the input was empty.
        let Some(first) = prefix.symbols.first() else { return Ok(()) };
        let kept_frames = usize::from(first.origin);
        let state = self.stack.live().get(kept_frames).map_or(self.state, |frame| frame.below);
        let handover = Handover {
            tables: self.tables,
            chart: &reader.chart,
            symbols: &prefix.symbols,
            stack: &mut self.stack,
            tree_finder: &mut self.tree_finder,
            choose_tree: self.tables.linked.choose_tree.or(self.choose_tree),
        };
        sink.take_stretch(handover, || input.release(), &mut self.budget)?;
        sink.note_stretch(self.state, extent, Means::Chart { steps: *steps });
        (self.stack.depth, self.state) = (kept_frames, state);
        Ok(self.push_prefix(matches!(S::KEEPS, Keeps::OneTree | Keeps::Parts))?)
    }

    /// Pushes a frame for each symbol of the viable prefix. If a sink `has_replayed` their trees,
    /// that has left frames above the stack which know their starts.
    fn push_prefix(&mut self, has_replayed: bool) -> Result<(), Limit> {
        let Stretch { reader: Reader { chart, .. }, prefix, .. } =
            &***self.stretch.get_or_insert_default();
        let goes_on = self.pending == Some(Ending::Agreement);
        for symbol in &prefix.symbols {
            let frames = &self.stack.frames()[..usize::from(chart.top())];
            let context = Context { tables: self.tables, frames };
            let (previous_end, start) = chart.gap(context, symbol.origin);
            // Where readings disagree on a gap, tokens leave one set from several places.
            let start = match symbol.lexeme {
                _ if has_replayed => self.stack.frames()[self.stack.depth].start,
                lexeme => lexeme.map_or(start, |lexeme| chart.lexeme(lexeme).start),
            };
            self.stack.end = chart.gap(context, symbol.end).0;
            self.stack.push(Frame::new(self.state, start, previous_end), &mut self.budget)?;
            if goes_on {
                self.state = self.tables.state_after(self.state, symbol.symbol);
            }
        }
        self.statistics.to_stack += u64::from(goes_on);
        Ok(())
    }
}
