//! Finding the smallest span with two readings, and putting both into words.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use super::{Bocage, Cause, LabelKind, NodeId, Roots};
use crate::error::Ambiguity;
use crate::limits::{Budget, Limit};
use crate::quote::excerpt;
use crate::span::Span;
use crate::tables::{Part, RuleId, SymbolId, Tables};

/// How many children are shown before the readings part, and from there on.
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

struct Reading {
    rule: RuleId,
    children: Vec<Child>,
}

impl Bocage {
    /// The smallest node of a user's rule that ranks, weights and `first` leave with two readings.
    pub fn smallest_ambiguity(
        &self,
        tables: &Tables<'_>,
        roots: &Roots,
        looks_inside_text: bool,
        budget: &mut Budget,
    ) -> Result<Option<NodeId>, Limit> {
        if tables.shape.takes_first || !roots.has_choice {
            return Ok(None);
        }
        let starts: &[Cause] = match &roots.cyclic {
            Some(cyclic) if !tables.shape.has_weights => core::slice::from_ref(cyclic),
            _ => &roots.causes,
        };
        let readings = |node: NodeId| match looks_inside_text || !self.is_opaque(tables, node) {
            true => self.heaviest_ands(node),
            false => &[],
        };
        let (mut has_choice, order): (Vec<bool>, Vec<NodeId>) = budget.lend(|budget| {
            let order: Vec<NodeId> = self.post_order_through(starts, NodeId(0), readings, budget)?;
            Ok((budget.filled(self.nodes.len(), false)?, order))
        })?;
        for &node in &order {
            let is_part =
                |child: NodeId| has_choice[usize::from(child)] && !self.is_shown(tables, child);
            has_choice[usize::from(node)] = match readings(node) {
                [] => false,
                [only] => only.children().into_iter().flatten().any(is_part),
                _ => true,
            };
        }
        let is_root = |node: NodeId| starts.iter().any(|start| start.node() == Some(node));
        let ambiguous = order.into_iter().filter(|&node| has_choice[usize::from(node)]);
        let rules = ambiguous.filter(|&node| self.is_shown(tables, node) || is_root(node));
        Ok(rules.min_by_key(|&node| {
            let Span { start, end } = self.node(node).extent.span();
            (end.saturating_sub(start), start)
        }))
    }

    fn is_opaque(&self, tables: &Tables<'_>, node: NodeId) -> bool {
        let symbol: SymbolId = match self.node(node).label.kind() {
            LabelKind::Symbol(symbol) => symbol,
            LabelKind::Prefix(dotted) => tables.rules.get(tables.dotted.get(dotted).rule).lhs,
        };
        tables.symbols.get(symbol).is_opaque
    }

    pub fn describe_ambiguity(
        &self,
        tables: &Tables<'_>,
        node: NodeId,
        text: Option<&str>,
    ) -> Ambiguity {
        let readings: [Reading; 2] =
            [false, true].map(|second| self.reading(tables, node, second, 0));
        let [first, second] = &readings;
        let shared =
            first.children.iter().zip(&second.children).take_while(|(a, b)| a == b).count();
        let from: usize = shared.saturating_sub(CONTEXT);
        Ambiguity {
            rule: self.symbol(node).map_or("", |symbol| tables.name(symbol)).to_string(),
            remedy: self.remedy(tables, node, &readings),
            readings: readings.each_ref().map(|reading| reading.describe(tables, from, text)),
        }
    }

    /// The children of `node` in a tree. The `second` reading parts from the first at its first
    /// chance. Up to `inner_rules` rules below it are replaced by their own children.
    fn reading(
        &self,
        tables: &Tables<'_>,
        node: NodeId,
        mut second: bool,
        mut inner_rules: usize,
    ) -> Reading {
        let mut pending: Vec<(Part, Option<Cause>)> = Vec::new();
        let mut open = |node: NodeId, may_part: bool, pending: &mut Vec<(Part, Option<Cause>)>| {
            let mut choose = |node: NodeId| {
                usize::from(
                    may_part && self.heaviest_ands(node).len() > 1 && core::mem::take(&mut second),
                )
            };
            let mut causes: Vec<Cause> = Vec::new();
            let rule: RuleId = self.split(tables, node, &mut choose, |cause| causes.push(cause));
            let mut causes = causes.into_iter();
            let parts = tables.list(tables.rules.get(rule).parts).iter().rev();
            pending
                .extend(parts.map(|part| (part, if part.is_empty { None } else { causes.next() })));
            rule
        };
        let mut reading = Reading { rule: open(node, true, &mut pending), children: Vec::new() };
        while let Some((part, cause)) = pending.pop() {
            let symbol = tables.symbols.get(part.symbol);
            match cause.and_then(Cause::node) {
                Some(inner) if !symbol.is_shown || inner_rules > 0 => {
                    inner_rules = inner_rules.saturating_sub(1);
                    open(inner, !symbol.is_shown, &mut pending);
                }
                _ if part.is_empty => {
                    let nodes = tables.list(symbol.empty_nodes).iter();
                    reading.children.extend(nodes.map(|empty| Child {
                        symbol: empty,
                        is_empty: true,
                        span: None,
                    }));
                }
                _ => {
                    let span =
                        cause.and_then(|cause| self.extent(cause)).map(|extent| extent.span());
                    reading.children.push(Child { symbol: part.symbol, is_empty: false, span });
                }
            }
        }
        reading
    }

    fn remedy(&self, tables: &Tables<'_>, node: NodeId, readings: &[Reading; 2]) -> &'static str {
        let [first, second] = [false, true].map(|second| {
            let children =
                self.reading(tables, node, second, SEARCHED_FOR_TIES).children.into_iter();
            children.filter(|child| tables.is_token(child.symbol))
        });
        let is_literal = |child: &Child| tables.name(child.symbol).starts_with('"');
        if first.zip(second).any(|(a, b)| a.span == b.span && is_literal(&a) != is_literal(&b)) {
            return "a literal and a token match the same text: mark the token `#[keywords]`, \
                    or give one alternative a higher `#[rank]`";
        }
        let own = self.symbol(node).map(|symbol| tables.symbols.get(symbol).written);
        let is_own = |child: Option<&Child>| {
            let symbol = child.map(|child| tables.symbols.get(child.symbol));
            symbol.is_some_and(|symbol| symbol.is_shown && Some(symbol.written) == own)
        };
        let is_operator = |it: &Reading| {
            it.children.len() > 1 && (is_own(it.children.first()) || is_own(it.children.last()))
        };
        let [first, second] =
            readings.each_ref().map(|reading| tables.rules.get(reading.rule).order);
        match (readings.iter().all(is_operator), first == second) {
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

impl Reading {
    fn describe(&self, tables: &Tables<'_>, from: usize, text: Option<&str>) -> String {
        let mut words: Vec<String> = Vec::new();
        words.extend((from > 0).then(|| "…".to_string()));
        words.extend(
            self.children.iter().skip(from).take(SHOWN).map(|child| child.describe(tables, text)),
        );
        words.extend((self.children.len() > from + SHOWN).then(|| "…".to_string()));
        format!("`{}` as {}", tables.text(tables.rules.get(self.rule).text), words.join(" "))
    }
}

impl Child {
    fn describe(self, tables: &Tables<'_>, text: Option<&str>) -> String {
        let Self { symbol, is_empty, .. } = self;
        let name: &str = tables.name(symbol);
        match (self.span, text) {
            _ if is_empty => format!("({name})"),
            _ if tables.is_token(symbol) && name.starts_with('"') => name.to_string(),
            // The start of a list that the stack had already reduced, with an outside lexer.
            _ if !tables.is_token(symbol) && !tables.symbols.get(symbol).is_shown => {
                "…".to_string()
            }
            (Some(span), Some(text)) => format!("({name} {})", excerpt(span.text_in(text))),
            (Some(Span { start, end }), None) => format!("({name} {start}..{end})"),
            (None, _) => "…".to_string(),
        }
    }
}
