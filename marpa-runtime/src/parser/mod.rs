//! What a generated parser's methods do. The `marpa` command uses it directly.

mod diagnose;
mod gaps;
mod guards;
mod trivia;

use core::convert::Infallible;
use core::fmt;

use diagnose::{error_for, find_ambiguity, unsettled};
pub(crate) use gaps::plan;
use trivia::Trivia;

use crate::automaton;
use crate::engine::{
    ChooseTree, Engine, EveryTree, Halt, NoTree, Policy, Sink, Statistics, TreeFinder,
};
use crate::error::{Error, ErrorKind, UnknownRule};
use crate::forest::Forest;
use crate::lexer::{Input, Lexer, Text};
use crate::tables::{Entry, EntryId, Tables};
use crate::tree::{PartsBuilder, Tree, TreeBuilder, kept_rules};
use crate::util::{Budget, Content, Limits, Offset, Span, check_length};
use crate::values::{Evaluate, Evaluator};

/// One entry point of a grammar, and how to run it.
#[derive(Clone, Copy)]
#[doc(hidden)]
pub struct Parser<'t> {
    pub(crate) tables: &'t Tables<'t>,
    entry: EntryId,
    pub(crate) limits: Limits,
    /// When to try the automaton. Without one, the chart runs alone.
    policy: Option<&'static Policy>,
    /// What the chart alone needs for a tree, even where the tables have not linked it.
    choose_tree: Option<ChooseTree>,
    /// The ending that the lexer sees, if the input is a prefix and `entry` depends on what followed.
    cut_ending: Option<EntryId>,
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
        let mut fields = out.debug_struct("Parser");
        fields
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
            cut_ending: None,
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
        let text = text.into();
        self.measure(text, &mut NoTree)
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
        let mut engine = self.begin(&mut input).engine(input.start());
        if check_length(text).is_ok() {
            let _verdict = engine.run(&mut input, sink);
        }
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
        let parser = self.begin(&mut input);
        let mut engine = parser.engine(input.start());
        engine
            .run(&mut input, &mut NoTree)
            .map_err(|halt| error_for(parser, halt, &engine, &mut input))
    }

    pub fn tree_of_input<I: Input<'t>>(
        self,
        input: I,
    ) -> Result<Tree<'t>, Error<Infallible, I::Error>> {
        let mut builder =
            TreeBuilder::new(self.tables, input.text()).keeping(self.limits.keeps_memory);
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
            return (trivia.parts)(self, text, &kept).map_err(Error::with_lexer_error);
        }
        let mut builder = PartsBuilder::new(self.tables, input.text(), kept);
        self.run(input, &mut builder).map(|()| builder.finish())
    }

    pub fn forest_of_input<G, I: Input<'t>>(
        self,
        mut input: I,
    ) -> Result<Forest<'t, G, I::Payload>, Error<Infallible, I::Error>> {
        refuse_too_long(input.text())?;
        let parser = self.begin(&mut input);
        let mut engine = parser.engine(input.start());
        let mut sink = EveryTree::new();
        sink.bocage = engine.budget.buffers();
        engine
            .run(&mut input, &mut sink)
            .map_err(|halt| error_for(parser, halt, &engine, &mut input))?;
        let mut forest = Forest::new(self.tables, sink, input.text(), input.start(), engine.budget);
        forest.graph.trivia = self.trivia.map(|trivia| (trivia.add, self.entry()));
        Ok(forest)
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

    /// Sends the one tree of `input` to `sink`.
    #[inline]
    fn run<'i, I: Input<'i>, S: Sink<I::Payload>>(
        self,
        mut input: I,
        sink: &mut S,
    ) -> Result<(), Error<S::Error, I::Error>> {
        refuse_too_long(input.text())?;
        let parser = self.begin(&mut input);
        let mut engine = parser.engine(input.start());

        // Both conditions are constants, so the code that they rule out is not linked.
        let may_be_ambiguous =
            S::TABLES.is_none_or(|tables| !tables.shape.machines.is_deterministic);
        match engine.run(&mut input, sink) {
            Ok(()) => Ok(()),
            Err(Halt::Unsettled(node)) if S::OBEYS_GUARDS => {
                Err(unsettled(parser, node, &engine, input.text().unwrap_or_default()))
            }
            Err(Halt::Ambiguous) if may_be_ambiguous => {
                Err(parser.explain_ambiguity(engine, input, S::SEES_INSIDE_TEXT))
            }
            Err(halt) => Err(error_for(parser, halt, &engine, &mut input)),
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
        if input.can_restart() && self.uses_stack() {
            self.restart(&mut input);
            engine = self.engine(input.start());
        }
        match find_ambiguity(&mut engine, &mut input, looks_inside_text) {
            Ok((ambiguity, span)) => {
                Error::new(ErrorKind::Ambiguity(ambiguity), span, input.text())
            }
            Err(halt) => error_for(self, halt.with_action_error(), &engine, &mut input),
        }
    }
}

#[inline]
fn refuse_too_long<E, L>(text: Option<Content<'_>>) -> Result<(), Error<E, L>> {
    let checked = text.map_or(Ok(()), check_length);
    checked.map_err(|limit| Error::new(ErrorKind::Limit(limit), Span::default(), text))
}
