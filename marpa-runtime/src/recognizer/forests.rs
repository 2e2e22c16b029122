//! What a recognizer has found so far.

use alloc::vec::Vec;
use core::ops::Range;

use super::{Recognizer, RecognizerError};
use crate::bocage::{Builder, ChartView};
use crate::chart::{Completion, PrefixSymbol};
use crate::forest::{Forest, Graph};
use crate::parser::EntryPoint;
use crate::tables::{Entry, Symbol, SymbolId};
use crate::util::{Budget, Limit, Slice, Span, sort};

/// A rule that ends at the current earleme.
///
/// ```
/// # #[marpa_derive::grammar]
/// # mod greeting { rules! { pub greeting = word "!"; word = "hi"; } }
/// # fn main() -> Result<(), marpa_runtime::RecognizerError> {
/// // greeting = word "!";  word = "hi";
/// let mut recognizer = greeting::GreetingParser::new().recognizer();
/// recognizer.offer(recognizer.expected()[0], 1, (0..2).into())?;
/// recognizer.advance()?;
/// let completed = recognizer.completed()[0];
/// assert_eq!((completed.rule, completed.start), ("word", 0));
/// # Ok(()) }
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Completed<'t> {
    /// The earleme at which it starts.
    pub start: usize,
    /// Its name.
    pub rule: &'t str,
}

impl<'t, G, P, T: ?Sized> Recognizer<'t, G, P, T> {
    /// The rules that the last advance completed, the longest first. Empty ones are not listed.
    pub fn completed(&self) -> Vec<Completed<'t>> {
        let tables = self.parser.tables;
        let completions =
            self.set_at(self.earleme).map(|set| self.chart.completions(self.context(), set));
        let shown =
            completions.into_iter().flatten().filter(|it| tables.symbols.get(it.symbol).is_shown);
        let describe = |Completion { origin, symbol }| Completed {
            start: self.sets[usize::from(origin)].0,
            rule: tables.name(symbol),
        };
        let mut completed: Vec<Completed<'t>> = shown.map(describe).collect();
        sort(&mut completed);
        completed.dedup();
        completed
    }
}

impl<'t, G, P: Clone, T: Slice + ?Sized> Recognizer<'t, G, P, T> {
    /// The forest of the input so far. The spans of the tokens refer to `text`; with an outside
    /// lexer it may be empty.
    pub fn forest<'i>(&self, text: &'i T) -> Result<Forest<'i, G, P>, RecognizerError>
    where
        't: 'i,
    {
        self.with_text(self.graph_of_entry(self.parser.entry(), 0..self.earleme)?, text)
    }

    /// The forest of another entry point of the same grammar between two earlemes, with its types.
    /// The chart holds a rule only where the parse could use one.
    pub fn forest_of<'i, H: EntryPoint>(
        &self,
        earlemes: Range<usize>,
        text: &'i T,
    ) -> Result<Forest<'i, H, P>, RecognizerError>
    where
        't: 'i,
    {
        if !H::PARSER.tables.is_same_grammar(self.parser.tables) {
            return Err(RecognizerError::NoParse);
        }
        self.with_text(self.graph_of_entry(H::PARSER.entry(), earlemes)?, text)
    }

    /// The forest of any rule between two earlemes, without types.
    pub fn forest_of_rule<'i>(
        &self,
        rule: &str,
        earlemes: Range<usize>,
        text: &'i T,
    ) -> Result<Forest<'i, (), P>, RecognizerError>
    where
        't: 'i,
    {
        let root = self.find(&earlemes, |symbol| self.parser.tables.name(symbol) == rule)?;
        self.with_text(self.graph_of(root)?, text)
    }

    fn graph_of_entry(
        &self,
        entry: Entry,
        earlemes: Range<usize>,
    ) -> Result<Graph<'t>, RecognizerError> {
        let tables = self.parser.tables;
        let wanted = tables.symbols.get(entry.symbol);
        let empty_rule = tables.rules.get(entry.empty_rule);
        let may_be_empty =
            empty_rule.length == 0 && tables.symbols.get(empty_rule.lhs).written == wanted.written;
        if earlemes.start == earlemes.end && may_be_empty {
            let set = self.set_at(earlemes.end).ok_or(RecognizerError::NoParse)?;
            let at = self.chart.gap(self.context(), set).0;
            let mut graph = Graph::new(tables, at, self.budget);
            graph.roots.causes.push(graph.bocage.add_empty(entry, at, &mut Budget::unlimited())?);
            return Ok(graph);
        }
        // Conditions make copies of a rule for what follows it. The whole input is the entry's own.
        let exact = self.find(&earlemes, |symbol| symbol == entry.symbol);
        let is_copy = |symbol| {
            let Symbol { written, is_muted, .. } = tables.symbols.get(symbol);
            written == wanted.written && !is_muted
        };
        Ok(self.graph_of(exact.or_else(|_| self.find(&earlemes, is_copy))?)?)
    }

    /// The loosest precedence level of a `wanted` rule that the chart holds there.
    fn find(
        &self,
        earlemes: &Range<usize>,
        wanted: impl Fn(SymbolId) -> bool,
    ) -> Result<PrefixSymbol, RecognizerError> {
        let tables = self.parser.tables;
        let sets = self.set_at(earlemes.start).zip(self.set_at(earlemes.end));
        let (origin, end) = sets.ok_or(RecognizerError::NoParse)?;
        let completions = self.chart.completions(self.context(), end).into_iter();
        let mut symbols: Vec<SymbolId> =
            completions.filter(|it| it.origin == origin).map(|it| it.symbol).collect();
        symbols.retain(|&symbol| tables.symbols.get(symbol).is_shown && wanted(symbol));
        let changes = || {
            tables.rules.iter().filter(|rule| rule.is_level_change && symbols.contains(&rule.lhs))
        };
        let is_loosest = |&symbol: &SymbolId| {
            changes().all(|rule| tables.dotted.get(rule.first_dotted).symbol != symbol)
        };
        let symbol: SymbolId =
            symbols.iter().copied().find(is_loosest).ok_or(RecognizerError::NoParse)?;
        Ok(PrefixSymbol { symbol, origin, end, lexeme: None })
    }

    fn graph_of(&self, root: PrefixSymbol) -> Result<Graph<'t>, Limit> {
        let (chart, context, mut builder) = (&self.chart, self.context(), Builder::for_any_root());
        let mut graph = Graph::new(context.tables, chart.gap(context, root.origin).0, self.budget);
        let view = ChartView { chart, context, frame_nodes: &[] };
        builder.build(&mut graph.bocage, view, &[root], &mut graph.budget)?;
        Ok(Graph { roots: builder.roots, ..graph })
    }

    /// Makes a forest of `graph`, unless the span of some token does not fit `text`.
    fn with_text<'i, H>(
        &self,
        graph: Graph<'i>,
        text: &'i T,
    ) -> Result<Forest<'i, H, P>, RecognizerError> {
        let text = text.content();
        let is_textless = text.is_empty() && size_of::<P>() > 0;
        let fits = |Span { start, end }| text.is_char_boundary(start) && text.is_char_boundary(end);
        if !is_textless && !graph.bocage.leaves.iter().all(|leaf| fits(leaf.span())) {
            return Err(RecognizerError::BadSpan);
        }
        let text = (!is_textless).then_some(text);
        Ok(Forest::new(Graph { text, ..graph }, self.payloads.clone()))
    }
}
