//! The ways in which one rule matches one span, one level deep: groups and repetitions are
//! spelled out, and other rules are left as they are.
//!
//! Readings come in the order of `#![ambiguity(first)]`: earlier alternatives first, then longer
//! children from the left. In a list, each item and each separator is a child.

use std::cell::Cell;
use std::collections::BTreeSet;
use std::{iter, ptr};

use super::grammar::{Alternative, Grammar, Item, Repetition};
use super::spans::{Spans, furthest_first};

/// How many partial readings one input may cost before the oracle gives up on it.
const MAX_WORK: usize = 20_000;

/// A rule between two places. One that matches nothing is a [`Child::Empty`] instead.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Node {
    pub rule: usize,
    pub from: usize,
    pub to: usize,
}

#[derive(Clone, Copy)]
pub enum Child {
    Token { from: usize, to: usize },
    Node(Node),
    Empty { rule: usize },
}

#[derive(Clone)]
pub struct Reading {
    pub children: Vec<Child>,
    /// Includes the weights of empty children, but not those of nodes.
    pub weight: f64,
}

impl Reading {
    fn nothing() -> Self {
        Self { children: Vec::new(), weight: 1.0 }
    }

    fn of(child: Child) -> Self {
        Self { children: vec![child], weight: 1.0 }
    }

    fn then(mut self, next: &Self) -> Self {
        self.children.extend(&next.children);
        self.weighted(next.weight)
    }

    fn weighted(self, factor: f64) -> Self {
        Self { weight: self.weight * factor, ..self }
    }
}

impl Grammar {
    /// The one way in which `item` matches nothing, if it can.
    pub fn empty_reading(&self, item: &Item) -> Option<Reading> {
        self.empty_within(item, &[])
    }

    fn empty_within(&self, item: &Item, around: &[&[Alternative]]) -> Option<Reading> {
        match item {
            Item::Token(_) => None,
            &Item::Rule(rule) => {
                let inside = self.empty_choice(&self.rules[rule].alternatives, around)?;
                Some(Reading::of(Child::Empty { rule }).weighted(inside.weight))
            }
            Item::Group(alternatives) => self.empty_choice(alternatives, around),
            Item::Repetition(list) if list.min > 1 && list.separator.is_some() => None,
            Item::Repetition(list) => self.all_empty(iter::repeat_n(&list.item, list.min), around),
        }
    }

    /// The first alternative that can be empty without leading back to a choice `around` it.
    fn empty_choice(&self, choice: &[Alternative], around: &[&[Alternative]]) -> Option<Reading> {
        if around.iter().any(|&outer| ptr::eq(outer, choice)) {
            return None;
        }
        let around = [around, &[choice]].concat();
        choice.iter().find_map(|alternative| {
            Some(self.all_empty(alternative.items.iter(), &around)?.weighted(alternative.weight))
        })
    }

    fn all_empty<'a>(
        &self,
        mut items: impl Iterator<Item = &'a Item>,
        around: &[&[Alternative]],
    ) -> Option<Reading> {
        items.try_fold(Reading::nothing(), |all, item| {
            Some(all.then(&self.empty_within(item, around)?))
        })
    }
}

pub struct Lister<'a> {
    spans: &'a Spans<'a>,
    work: Cell<usize>,
}

impl<'a> Lister<'a> {
    pub fn new(spans: &'a Spans<'a>) -> Self {
        Self { spans, work: Cell::new(0) }
    }

    /// The readings of each rank, the highest rank first. `None` once there has been too much to list.
    pub fn readings(&self, Node { rule, from, to }: Node) -> Option<Vec<Vec<Reading>>> {
        let readings =
            self.by_rank(&self.spans.grammar.rules[rule].alternatives, from, to).collect();
        (self.work.get() <= MAX_WORK).then_some(readings)
    }

    /// The readings of an item that is known to match from `from` to `to`.
    pub fn item(&self, item: &Item, from: usize, to: usize) -> Vec<Reading> {
        match item {
            _ if from == to => self.spans.grammar.empty_reading(item).into_iter().collect(),
            Item::Token(_) => vec![Reading::of(Child::Token { from, to })],
            &Item::Rule(rule) => vec![Reading::of(Child::Node(Node { rule, from, to }))],
            Item::Group(alternatives) => {
                self.by_rank(alternatives, from, to).next().unwrap_or_default()
            }
            Item::Repetition(list) => match &list.separator {
                None => self.turns(list, 0, from, to),
                Some(separator) => self.separated(list, separator, 0, from, to),
            },
        }
    }

    fn by_rank(
        &self,
        alternatives: &[Alternative],
        from: usize,
        to: usize,
    ) -> impl Iterator<Item = Vec<Reading>> {
        let matching = alternatives.iter().filter(move |alternative| {
            self.spans.sequence_ends(&alternative.items, 1 << from) & (1 << to) != 0
        });
        let ranks: BTreeSet<_> = matching.clone().map(|alternative| alternative.rank).collect();
        ranks.into_iter().rev().map(move |rank| {
            let mut readings = Vec::new();
            for alternative in matching.clone().filter(|alternative| alternative.rank == rank) {
                let found = self.sequence(&alternative.items, from, to);
                readings.extend(found.into_iter().map(|it| it.weighted(alternative.weight)));
            }
            readings
        })
    }

    fn sequence(&self, items: &[Item], from: usize, to: usize) -> Vec<Reading> {
        match items {
            [] => done_if(from == to),
            [first, rest @ ..] => self.split(first, from, to, |at| self.sequence(rest, at, to)),
        }
    }

    /// The rest of a repetition without separators, after `taken` turns.
    fn turns(&self, list: &Repetition, taken: usize, from: usize, to: usize) -> Vec<Reading> {
        if from == to && taken >= list.min {
            return vec![Reading::nothing()];
        }
        if !list.has_room_after(taken) {
            return Vec::new();
        }
        // Empty turns only fill up to the minimum, once the text is used up.
        self.split(&list.item, from, to, |at| {
            if at > from || from == to { self.turns(list, taken + 1, at, to) } else { Vec::new() }
        })
    }

    /// The rest of a list with separators, from the item that follows `taken` others.
    fn separated(
        &self,
        list: &Repetition,
        separator: &Item,
        taken: usize,
        from: usize,
        to: usize,
    ) -> Vec<Reading> {
        if from == to && list.may_trail && taken >= list.min {
            return vec![Reading::nothing()];
        }
        if !list.has_room_after(taken) {
            return Vec::new();
        }
        self.split(&list.item, from, to, |at| {
            if at == to {
                return done_if(taken + 1 >= list.min);
            }
            self.split(separator, at, to, |at| self.separated(list, separator, taken + 1, at, to))
        })
    }

    /// Every reading of `first`, the longest first, followed by every reading of the `rest`.
    fn split(
        &self,
        first: &Item,
        from: usize,
        to: usize,
        rest: impl Fn(usize) -> Vec<Reading>,
    ) -> Vec<Reading> {
        let mut readings = Vec::new();
        for at in furthest_first(self.spans.ends(first, 1 << from)).filter(|&at| at <= to) {
            let tails = rest(at);
            let heads = if tails.is_empty() { Vec::new() } else { self.item(first, from, at) };
            self.work.set(self.work.get() + 1 + heads.len() * tails.len());
            if self.work.get() > MAX_WORK {
                return Vec::new();
            }
            for head in heads {
                readings.extend(tails.iter().map(|tail| head.clone().then(tail)));
            }
        }
        readings
    }
}

fn done_if(condition: bool) -> Vec<Reading> {
    condition.then(Reading::nothing).into_iter().collect()
}
