//! Putting two readings of one node into words, for the message of an ambiguity.
//!
//! The first reading takes the preferred and-node everywhere, and the second differs from it at the
//! first node that has a choice. Each is flattened to a list of *words*: its children, and brackets
//! for the edges of groups and repetitions. The message shows the words around the first
//! difference.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use super::Ambiguity;
use crate::bocage::{Bocage, Cause, NodeId};
use crate::tables::{Part, Rule, Symbol, SymbolId, Tables};
use crate::util::{Budget, Content, Extent, Limit, Span, excerpt, sort};

/// How many words are shown before the first difference, and how many in all.
const CONTEXT: usize = 4;
const SHOWN: usize = 12;
/// How many nodes are searched for a token that both readings take differently.
const SEARCHED_FOR_TIES: usize = 4096;

#[derive(Clone, Copy, PartialEq)]
struct Child {
    symbol: SymbolId,
    is_empty: bool,
    span: Option<Span>,
}

/// A child, or the edge of a group or a repetition.
#[derive(Clone, Copy, PartialEq)]
enum Word {
    Child(Child),
    Open,
    Close,
}

/// What has yet to become words.
enum Pending {
    Part(Part, Option<Cause>),
    Word(Word),
    /// The end of a group or repetition, and whether the second choice was still to come at its
    /// start.
    End(NodeId, bool),
}

/// One reading, in words.
struct Wording {
    rule: Rule,
    words: Vec<Word>,
    /// The groups and repetitions inside which it does not differ from the first reading, sorted.
    shared_groups: Vec<NodeId>,
}

/// How far a reading is flattened.
#[derive(Clone, Copy)]
struct Depth<'a> {
    /// The groups and repetitions that stay one word, sorted. All others are replaced by their
    /// children.
    closed: &'a [NodeId],
    /// How many nodes of rules are replaced by their children too.
    rules: usize,
}

/// Flattens and compares the readings of one ambiguous node.
struct Describer<'a> {
    bocage: &'a Bocage,
    tables: &'a Tables<'a>,
    node: NodeId,
    budget: &'a mut Budget,
}

impl Bocage {
    pub(crate) fn describe_ambiguity(
        &self,
        tables: &Tables<'_>,
        node: NodeId,
        text: Option<Content<'_>>,
        budget: &mut Budget,
    ) -> Result<Ambiguity, Limit> {
        let mut describer = Describer { bocage: self, tables, node, budget };
        let mut readings = describer.readings(Depth { closed: &[], rules: 0 })?;
        if text.is_none() {
            // An outside lexer's tokens cannot be read again, so the stack may have lost what a
            // shared group held. The chart alone must say the same.
            let [Wording { shared_groups: mut shared, .. }, second] = readings;
            shared.retain(|node| second.shared_groups.binary_search(node).is_ok());
            readings = describer.readings(Depth { closed: &shared, rules: 0 })?;
        }
        let remedy = match describer.has_tied_literal()? {
            true => {
                "a literal and a token match the same text: mark the token `#[keywords]`, \
                    or give one alternative a higher `#[rank]`"
            }
            false => describer.remedy(&readings),
        };
        let [first, second] = &readings;
        if first.rule.standing != second.rule.standing || !first.children().eq(second.children()) {
            readings.iter_mut().for_each(|it| it.words.retain(|word| word.child().is_some()));
        }
        let pairs = readings[0].words.iter().zip(&readings[1].words);
        let from = pairs.take_while(|(a, b)| a == b).count().saturating_sub(CONTEXT);
        Ok(Ambiguity {
            rule: self.symbol(node).map_or("", |symbol| tables.name(symbol)).to_string(),
            remedy,
            readings: readings.map(|reading| reading.describe(tables, from, text)),
        })
    }
}

impl Describer<'_> {
    fn readings(&mut self, depth: Depth<'_>) -> Result<[Wording; 2], Limit> {
        let first = self.reading(false, depth)?;
        Ok([first, self.reading(true, depth)?])
    }

    /// The words of one reading. The `second` differs from the first at the first choice.
    fn reading(&mut self, mut second: bool, mut depth: Depth<'_>) -> Result<Wording, Limit> {
        let Self { bocage, tables, .. } = *self;
        let mut pending: Vec<Pending> = Vec::new();
        let rule = self.open(self.node, &mut second, &mut pending)?;
        let (mut words, mut shared_groups): (Vec<Word>, Vec<NodeId>) = Default::default();
        while let Some(next) = pending.pop() {
            let (part, cause) = match next {
                Pending::Part(part, cause) => (part, cause),
                Pending::Word(word) => {
                    self.budget.push(&mut words, word)?;
                    continue;
                }
                Pending::End(inner, was_second) => {
                    if second == was_second {
                        self.budget.push(&mut shared_groups, inner)?;
                    }
                    continue;
                }
            };
            if tables.is_token(part.symbol) && tables.is_layout(part.symbol) {
                continue;
            }
            let Symbol { is_shown, empty_nodes, .. } = tables.symbols.get(part.symbol);
            let child = |symbol| {
                let span = cause.and_then(|cause| bocage.extent(cause)).map(Extent::span);
                Word::Child(Child { symbol, is_empty: part.is_empty, span })
            };
            match cause.and_then(Cause::node) {
                Some(inner) if !is_shown && depth.closed.binary_search(&inner).is_err() => {
                    self.budget.push(&mut pending, Pending::End(inner, second))?;
                    self.open(inner, &mut second, &mut pending)?;
                }
                Some(inner) if depth.rules > 0 => {
                    depth.rules -= 1;
                    self.open(inner, &mut false, &mut pending)?;
                }
                _ if part.is_empty => {
                    self.budget.extend(&mut words, tables.list(empty_nodes).iter().map(child))?
                }
                _ => self.budget.push(&mut words, child(part.symbol)).map(drop)?,
            }
        }
        sort(&mut shared_groups);
        Ok(Wording { rule, words, shared_groups })
    }

    /// Puts the parts of one reading of `node` on `pending`. It takes the second at the first choice
    /// that it meets while `takes_second` is set, and then clears that.
    fn open(
        &mut self,
        mut node: NodeId,
        takes_second: &mut bool,
        pending: &mut Vec<Pending>,
    ) -> Result<Rule, Limit> {
        let Self { bocage, tables, .. } = *self;
        let mut choose = |node| {
            usize::from(
                bocage.heaviest_ands(tables, node).len() > 1 && core::mem::take(takes_second),
            )
        };
        let mut causes: Vec<Cause> = Vec::new();
        let rule = loop {
            let rule = bocage.split(tables, node, &mut choose, |cause| causes.push(cause));
            let rule = tables.rules.get(rule);
            // A change of level is nothing that the user wrote, so the alternative below it speaks.
            match causes.first().and_then(|cause| cause.node()) {
                Some(tighter) if rule.is_level_change && !bocage.ands(tighter).is_empty() => {
                    (node, causes) = (tighter, Vec::new());
                }
                _ => break rule,
            }
        };
        let mut causes = causes.into_iter();
        let parts = tables.list(rule.parts).iter();
        // Each part may have two edges.
        self.budget.reserve(pending, 3 * parts.len())?;
        let last = parts.len().saturating_sub(1);
        for (index, part) in parts.enumerate().rev() {
            let goes_on = (index == 0 && rule.continues_list) || (index == last && rule.has_rest);
            let is_group = !(goes_on
                || tables.is_token(part.symbol)
                || tables.symbols.get(part.symbol).is_shown);
            pending.extend(is_group.then_some(Pending::Word(Word::Close)));
            pending.push(Pending::Part(part, if part.is_empty { None } else { causes.next() }));
            pending.extend(is_group.then_some(Pending::Word(Word::Open)));
        }
        Ok(rule)
    }

    /// Whether the readings take one text as a literal and as another token.
    fn has_tied_literal(&mut self) -> Result<bool, Limit> {
        let tables = self.tables;
        let readings = self.readings(Depth { closed: &[], rules: SEARCHED_FOR_TIES })?;
        let [first, second] = readings
            .each_ref()
            .map(|it| it.children().filter(|child| tables.is_token(child.symbol)));
        let is_literal = |child: &Child| tables.name(child.symbol).starts_with('"');
        Ok(first.zip(second).any(|(a, b)| a.span == b.span && is_literal(&a) != is_literal(&b)))
    }

    fn remedy(&self, readings: &[Wording; 2]) -> &'static str {
        let Self { bocage, tables, node, .. } = *self;
        let own = bocage.symbol(node).map(|symbol| tables.symbols.get(symbol).written);
        let is_own = |word: Option<&Word>| {
            let Some(Word::Child(child)) = word else { return false };
            let symbol = tables.symbols.get(child.symbol);
            symbol.is_shown && Some(symbol.written) == own
        };
        let is_operator = |it: &Wording| {
            let last: Option<&Word> = it.words.iter().rfind(|word| word.child().is_some());
            it.words.len() > 1 && (is_own(it.words.first()) || is_own(last))
        };
        let [first, second] = readings.each_ref().map(|reading| reading.rule.standing);
        let has_levels = bocage.symbol(node).is_some_and(|it| tables.symbols.get(it).has_levels);
        match (readings.iter().all(is_operator), first == second) {
            (true, true) if has_levels => {
                "precedence does not reach an operand in the middle: name a level with \
                 `#[level(…)]` and use it there, or say `#![ambiguity(first)]`"
            }
            (true, false) if has_levels => {
                "the levels allow both: give one alternative a higher `#[rank]`, or restrict an \
                 operand to a level that `#[level(…)]` names"
            }
            (true, true) => {
                "give the rule precedence levels with `||`, or say `#![ambiguity(first)]`"
            }
            (true, false) => {
                "give the rule precedence levels with `||`, or one alternative a higher `#[rank]`"
            }
            (false, false) => {
                "give one alternative a higher `#[rank]`, or say `#![ambiguity(first)]`"
            }
            (false, true) => {
                "make the parts differ, give an alternative of a group a higher `#[rank]`, or say \
                 `#![ambiguity(first)]`"
            }
        }
    }
}

impl Word {
    fn child(&self) -> Option<Child> {
        if let Self::Child(child) = *self { Some(child) } else { None }
    }
}

impl Wording {
    fn children(&self) -> impl Iterator<Item = Child> {
        self.words.iter().filter_map(Word::child)
    }

    fn describe(&self, tables: &Tables<'_>, from: usize, text: Option<Content<'_>>) -> String {
        let mut words: Vec<String> = Vec::new();
        words.extend((from > 0).then(|| "…".to_string()));
        words.extend(self.words.iter().skip(from).take(SHOWN).map(|word| match word {
            Word::Child(child) => child.describe(tables, text),
            Word::Open => "[".to_string(),
            Word::Close => "]".to_string(),
        }));
        words.extend((self.words.len() > from + SHOWN).then(|| "…".to_string()));
        format!("`{}` as {}", tables.text(self.rule.text), words.join(" "))
    }
}

impl Child {
    fn describe(self, tables: &Tables<'_>, text: Option<Content<'_>>) -> String {
        let Self { symbol, is_empty, .. } = self;
        let name = tables.name(symbol);
        let is_named = tables.is_token(symbol) || tables.symbols.get(symbol).is_shown;
        match (self.span, text) {
            _ if is_empty => format!("({name})"),
            _ if tables.is_token(symbol) && name.starts_with('"') => name.to_string(),
            (Some(span), Some(text)) => format!("({name} {})", excerpt(text.part(span))),
            (Some(Span { start, end }), None) if is_named => format!("({name} {start}..{end})"),
            (Some(Span { start, end }), None) => format!("{start}..{end}"),
            (None, _) => "…".to_string(),
        }
    }
}
