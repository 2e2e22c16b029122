//! What a generated parser's methods do. The `marpa` command uses it directly.

mod completion;
mod diagnose;
mod endings;
mod guards;
mod plan;
mod prefix;
mod trivia;

use core::convert::Infallible;
use core::fmt;

pub use completion::Completion;
use diagnose::{error_for, find_ambiguity, refuse_too_long, unsettled};
pub(crate) use plan::{Planner, settle_ways};
use trivia::Trivia;

use crate::automaton;
use crate::engine::{
    ChooseTree, Engine, EveryTree, Halt, Keeps, NoTree, Policy, Sink, Statistics, TreeFinder,
};
use crate::error::{Error, ErrorKind, UnknownRule};
use crate::forest::{Forest, Graph};
use crate::lexer::{Input, Lexer, Text};
use crate::tables::{Entry, EntryId, Tables};
use crate::tree::{PartsBuilder, Tree, TreeBuilder, kept_rules};
use crate::util::{Budget, Content, Limits, Offset, Span};
use crate::values::{Evaluate, Evaluator};

/// One entry point of a grammar, and how to run it.
#[derive(Clone, Copy)]
#[doc(hidden)]
pub struct Parser<'t> {
    pub tables: &'t Tables<'t>,
    entry: EntryId,
    pub(crate) limits: Limits,
    /// When to try the automaton. Without one, the chart runs alone.
    policy: Option<&'static Policy>,
    /// What the chart alone needs for a tree, even where the tables have not linked it.
    choose_tree: Option<ChooseTree>,
    /// The ending that the lexer sees, once the input's is settled. It differs from `entry` for a
    /// prefix whose ending depends on what followed.
    lexer_ending: Option<EntryId>,
    /// Present if its trees hold what was skipped.
    trivia: Option<&'static Trivia>,
}

/// Implemented by each generated parser, so that a [`Recognizer`](crate::Recognizer) can be asked for its rule.
/// Only generated code implements it.
///
/// ```
/// use marpa_runtime::{EntryPoint, Recognizer};
///
/// /// Whether the rule of the parser `P` matches the first token that was fed.
/// fn starts_with<P: EntryPoint, G>(recognizer: &Recognizer<'_, G>, text: &str) -> bool {
///     recognizer.forest_of::<P>(0..1, text).is_ok()
/// }
/// ```
pub trait EntryPoint {
    #[doc(hidden)]
    const PARSER: Parser<'static>;
}

impl fmt::Debug for Parser<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Parser")
            .field("limits", &self.limits)
            .field("uses_stack", &self.uses_stack())
            .finish_non_exhaustive()
    }
}

impl<'t> Parser<'t> {
    pub const fn new(tables: &'t Tables<'t>, entry: u32) -> Self {
        Self {
            tables,
            entry: EntryId(entry),
            limits: Limits::new(),
            policy: Some(&Policy::DEFAULT),
            choose_tree: None,
            lexer_ending: None,
            trivia: None,
        }
    }

    pub const fn with_limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    pub const fn chart_only(self) -> Self {
        Self { policy: None, choose_tree: Some(TreeFinder::choose), ..self }
    }

    /// For tests, which make the automaton start and give up on small inputs.
    pub const fn with_policy(self, policy: &'static Policy) -> Self {
        Self { policy: Some(policy), ..self }
    }

    /// The same parser with another view of its grammar.
    pub(crate) fn with_tables(self, tables: &'t Tables<'t>) -> Self {
        Self { tables, ..self }
    }

    /// The same parser for verdicts on the chart alone.
    pub(crate) fn without_policy(self) -> Self {
        Self { policy: None, ..self }
    }

    pub(crate) fn without_trivia(self) -> Self {
        Self { trivia: None, ..self }
    }

    fn uses_stack(self) -> bool {
        self.policy.is_some() && self.tables.shape.machines.has_stack
    }

    #[inline]
    pub(crate) fn entry(self) -> Entry {
        self.tables.entries.get(self.entry)
    }

    #[inline]
    pub(crate) fn engine(self, start: Offset) -> Engine<'t> {
        let mut engine = Engine::new(self.tables, self.entry(), self.limits, self.policy, start);
        engine.choose_tree = self.choose_tree;
        engine
    }

    #[inline]
    pub fn check<'i>(self, text: impl Into<Content<'i>>) -> Result<(), Error> {
        self.check_input(Text::new(text))
    }

    /// Whether the states that the compiler built are enough to accept `text`.
    #[inline]
    pub fn accepts_with_built_states<'i>(self, text: impl Into<Content<'i>>) -> bool {
        let text = text.into();
        let may_run = self.policy.is_some() && self.tables.shape.machines.starts_on_automaton;
        may_run
            && Budget::new(self.limits).read_tokens(text.len() as u64).is_ok()
            && automaton::accepts(self.tables, self.entry(), text)
    }

    pub fn tree(self, text: impl Into<Content<'t>>) -> Result<Tree<'t>, Error> {
        self.tree_of_text(Text::new(text))
    }

    /// This is not generic, so every crate that builds trees can use this crate's copy of the engine.
    fn tree_of_text(self, text: Text<'t>) -> Result<Tree<'t>, Error> {
        self.tree_of_input(text)
    }

    pub fn parts(self, text: impl Into<Content<'t>>, rules: &[&str]) -> Result<Tree<'t>, Error> {
        self.parts_of_input(Text::new(text), rules)
    }

    /// Fails as `parts` would on these names, with no input.
    pub fn find_rules(self, rules: &[&str]) -> Result<(), UnknownRule> {
        kept_rules(self.tables, rules).map(drop)
    }

    pub fn forest(self, text: impl Into<Content<'t>>) -> Result<Forest<'t>, Error> {
        self.forest_of_input(Text::new(text))
    }

    /// The work that a check of `text` takes, whatever its verdict.
    pub fn statistics<'i>(self, text: impl Into<Content<'i>>) -> Statistics {
        self.measure(text.into(), &mut NoTree)
    }

    /// The work that the tree of `text` takes, up to any error.
    pub fn tree_statistics(self, text: impl Into<Content<'t>>) -> Statistics {
        let text = text.into();
        self.measure(text, &mut TreeBuilder::new(self.tables, Some(text)))
    }

    /// The work that running `actions` over `text` takes, up to any error.
    pub fn parse_statistics<'i, G: Evaluate<'i, A>, A>(
        self,
        text: impl Into<Content<'i>>,
        actions: &mut A,
    ) -> Statistics {
        let text = text.into();
        self.measure(text, &mut Evaluator::<G::Values, A, ()>::new(actions, Some(text)))
    }

    pub(crate) fn measure(self, text: Content<'_>, sink: &mut impl Sink<()>) -> Statistics {
        let mut input = Text::new(text);
        let Ok(parser) = self.begin::<(), ()>(&mut input) else { return Statistics::default() };
        let mut engine = parser.engine(input.start());
        let _verdict = parser.drive(&mut engine, &mut input, sink);
        engine.statistics()
    }

    #[inline]
    pub fn check_input<'i, I: Input<'i>>(
        self,
        input: I,
    ) -> Result<(), Error<Infallible, I::Error>> {
        refuse_too_long(input.text())?;
        match input.text().is_some_and(|text| self.accepts_with_built_states(text)) {
            true => Ok(()),
            false => self.check_on_engine(input),
        }
    }

    #[inline(never)]
    fn check_on_engine<'i, I: Input<'i>>(
        self,
        mut input: I,
    ) -> Result<(), Error<Infallible, I::Error>> {
        let parser = self.begin(&mut input)?;
        let mut engine = parser.engine(input.start());
        parser
            .drive(&mut engine, &mut input, &mut NoTree)
            .map_err(|halt| error_for(parser, halt, &mut engine, &mut input))
    }

    pub(crate) fn tree_builder(self, text: Option<Content<'t>>) -> TreeBuilder<'t> {
        TreeBuilder::new(self.tables, text).keeping(self.limits.keeps_memory)
    }

    pub fn tree_of_input<I: Input<'t>>(
        self,
        input: I,
    ) -> Result<Tree<'t>, Error<Infallible, I::Error>> {
        let mut builder = self.tree_builder(input.text());
        self.run(input, &mut builder)?;
        self.finish_tree(builder.finish())
    }

    pub fn parts_of_input<I: Input<'t>>(
        self,
        input: I,
        rules: &[&str],
    ) -> Result<Tree<'t>, Error<Infallible, I::Error>> {
        let unknown =
            |rule| Error::new(ErrorKind::UnknownRule(rule), Span::default(), input.text());
        let kept = kept_rules(self.tables, rules).map_err(unknown)?;
        if let (Some(trivia), Some(text)) = (self.trivia, input.text()) {
            return (trivia.parts)(self, text, &kept).map_err(Error::widened);
        }
        let mut builder = PartsBuilder::new(self.tables, input.text(), kept);
        self.run(input, &mut builder).map(|()| builder.finish())
    }

    pub fn forest_of_input<G, I: Input<'t>>(
        self,
        mut input: I,
    ) -> Result<Forest<'t, G, I::Payload>, Error<Infallible, I::Error>> {
        let parser = self.begin(&mut input)?;
        let mut engine = parser.engine(input.start());
        let mut sink = EveryTree::new();
        sink.bocage = engine.budget.buffers();
        parser
            .drive(&mut engine, &mut input, &mut sink)
            .map_err(|halt| error_for(parser, halt, &mut engine, &mut input))?;
        let (EveryTree { bocage, payloads, roots, .. }, text) = (sink, input.text());
        let trivia = self.trivia.map(|trivia| (trivia.add, self.entry()));
        let empty = Graph::new(self.tables, input.start(), engine.budget);
        Ok(Forest::new(Graph { text, bocage, roots, trivia, ..empty }, payloads))
    }

    #[inline]
    pub fn parse_input<'i, G: Evaluate<'i, A, I::Payload>, A, I: Input<'i>>(
        self,
        input: I,
        actions: &mut A,
    ) -> Result<G::Value, Error<G::Error, I::Error>> {
        let mut evaluator = Evaluator::new(actions, input.text());
        self.run(input, &mut evaluator).map(|()| G::finish(&mut evaluator.values))
    }

    /// Runs `engine` to the end of `input`, also past a gap on which readings disagree.
    #[inline(always)]
    pub(crate) fn drive<'i, I: Input<'i>, S: Sink<I::Payload>>(
        self,
        engine: &mut Engine<'t>,
        input: &mut I,
        sink: &mut S,
    ) -> Result<(), Halt<S::Error>> {
        loop {
            let verdict = engine.run(input, sink);
            let planner =
                self.tables.linked.planner.filter(|_| matches!(verdict, Err(Halt::Syntax(_))));
            let Some((settle_ways, input)) =
                planner.and_then(|it| Some((it, input.awaiting_ways()?)))
            else {
                return verdict;
            };
            settle_ways(self, engine, input, S::KEEPS).map_err(Halt::with_action_error)?;
            if S::KEEPS == Keeps::Verdict {
                return Ok(());
            }
        }
    }

    /// Sends the one tree of `input` to `sink`.
    #[inline]
    fn run<'i, I: Input<'i>, S: Sink<I::Payload>>(
        self,
        mut input: I,
        sink: &mut S,
    ) -> Result<(), Error<S::Error, I::Error>> {
        let parser = self.begin(&mut input)?;
        let mut engine = parser.engine(input.start());

        // Both conditions are constants, so the code that they rule out is not linked.
        let may_be_ambiguous =
            S::TABLES.is_none_or(|tables| !tables.shape.machines.is_deterministic);
        match parser.drive(&mut engine, &mut input, sink) {
            Ok(()) => Ok(()),
            Err(Halt::Unsettled(node)) if S::OBEYS_GUARDS => {
                Err(unsettled(parser, node, &engine, input.text().unwrap_or_default()))
            }
            Err(Halt::Ambiguous) if may_be_ambiguous => {
                Err(parser.explain_ambiguity(engine, input, S::SEES_INSIDE_TEXT))
            }
            Err(halt) => Err(error_for(parser, halt, &mut engine, &mut input)),
        }
    }

    /// The error for an input in which one stretch was ambiguous. A later syntax error takes
    /// precedence, and a later ambiguity may be smaller. So this builds the forest of the whole
    /// input, or of as much as an outside lexer still has.
    #[cold]
    fn explain_ambiguity<'i, I: Input<'i>, E>(
        self,
        mut engine: Engine<'t>,
        mut input: I,
        looks_inside_text: bool,
    ) -> Error<E, I::Error> {
        if input.text().is_some() && self.uses_stack() {
            engine = self.engine(input.start());
        }
        match find_ambiguity(self, &mut engine, &mut input, looks_inside_text) {
            Ok((ambiguity, span)) => {
                Error::new(ErrorKind::Ambiguity(ambiguity), span, input.text())
            }
            Err(halt) => error_for(self, halt.with_action_error(), &mut engine, &mut input),
        }
    }
}
