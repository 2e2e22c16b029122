//! Choosing, for each name, the one candidate that defines it.
//!
//! A text may print a rule in its place, again in a collected grammar, and a third time to make a
//! point. Neither the first nor the last is always the one that is meant, so [`Merit`] ranks them.

use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};

use super::extent::Candidate;
use crate::source::Diagnostic;
use crate::syntax::abnf::lexemes::{Kind, significant, unwrapped};
use crate::syntax::abnf::parser::Definition;

/// The reasons to take a candidate, the strongest first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Merit {
    looks_like_a_rule: bool,
    is_valid: bool,
    is_more_than_prose: bool,
    /// A collected grammar may write a `#` list out as senders must send it, which accepts less.
    has_list: bool,
    is_used_in_its_block: bool,
    defines_all_its_names: bool,
    has_neighbours: bool,
    line: Reverse<usize>,
}

/// Where the candidates stand, and where their names are used.
#[derive(Default)]
struct Context {
    block_sizes: HashMap<usize, usize>,
    /// For each name in lower case, the blocks in which another rule uses it.
    users: HashMap<String, HashSet<usize>>,
    /// Whether the text writes its rules with no space around `=`.
    is_tight: bool,
}

/// One definition for each name, in the order in which the names come, and then each `=/` once.
pub fn choose(candidates: Vec<Candidate>) -> Vec<Definition> {
    let context = Context::new(&candidates);
    let mut by_name: HashMap<_, Vec<_>> = HashMap::new();
    let (mut additions, mut seen) = (Vec::new(), HashSet::new());
    for candidate in candidates {
        if !candidate.definition.is_addition {
            by_name.entry(key(&candidate)).or_default().push(candidate);
        } else if context.is_worth_keeping(&candidate)
            && seen.insert((key(&candidate), wording(&candidate)))
        {
            additions.push(candidate.definition);
        }
    }
    let mut chosen: Vec<_> = by_name.into_values().filter_map(|it| context.choose(it)).collect();
    chosen.sort_by_key(|&(position, _)| position);
    chosen.into_iter().map(|(_, definition)| definition).chain(additions).collect()
}

impl Context {
    fn new(candidates: &[Candidate]) -> Self {
        let sound = || candidates.iter().filter(|it| is_valid(it) && it.survey.unknown == 0);
        let is_tight = sound().all(|it| it.is_tight);
        let mut context = Self { is_tight, ..Self::default() };
        for candidate in candidates.iter().filter(|it| is_valid(it)) {
            if !context.looks_like_a_rule(candidate) && candidate.survey.unknown > 0 {
                continue;
            }
            *context.block_sizes.entry(candidate.block).or_default() += 1;
            let own = &candidate.definition.name.text;
            for (kind, name) in significant(&candidate.definition.text) {
                if kind == Kind::Name && !name.eq_ignore_ascii_case(own) {
                    let users = context.users.entry(name.to_ascii_lowercase()).or_default();
                    users.insert(candidate.block);
                }
            }
        }
        context
    }

    fn looks_like_a_rule(&self, candidate: &Candidate) -> bool {
        let Candidate { survey, is_tight, .. } = candidate;
        let is_sentence = survey.is_words(3) && survey.elements == 0;
        match is_valid(candidate) {
            true if *is_tight => self.is_tight && survey.unknown == 0,
            true => !is_sentence,
            false => !is_tight && survey.elements > 0 && !survey.is_words(1),
        }
    }

    /// Whether a candidate should define its name, if there is no better one.
    fn is_worth_keeping(&self, candidate: &Candidate) -> bool {
        let is_used = self.users.contains_key(&key(candidate));
        let has_neighbours = self.block_sizes.contains_key(&candidate.block);
        let Candidate { is_tight, survey, .. } = candidate;
        self.looks_like_a_rule(candidate)
            || match is_valid(candidate) {
                true => is_used || !is_tight || survey.unknown == 0 && survey.elements > 1,
                false => !is_tight && (is_used || has_neighbours),
            }
    }

    fn merit(&self, candidate: &Candidate) -> Merit {
        let users = self.users.get(&key(candidate));
        Merit {
            looks_like_a_rule: self.looks_like_a_rule(candidate),
            is_valid: is_valid(candidate),
            is_more_than_prose: candidate.definition.prose().is_none(),
            has_list: significant(&candidate.definition.text)
                .any(|(kind, count)| kind == Kind::Count && count.contains('#')),
            defines_all_its_names: candidate.survey.unknown == 0,
            is_used_in_its_block: users.is_some_and(|blocks| blocks.contains(&candidate.block)),
            has_neighbours: self.block_sizes.get(&candidate.block).is_some_and(|&size| size > 1),
            line: Reverse(candidate.line),
        }
    }

    /// The best of the candidates for one name, and its position among the rules.
    fn choose(&self, mut all: Vec<Candidate>) -> Option<((bool, usize), Definition)> {
        all.retain(|candidate| self.is_worth_keeping(candidate));
        // The first rule is the default start, so one that looks doubtful must not be the first.
        let is_doubtful = |it| !(self.looks_like_a_rule(it) && is_valid(it));
        let position = all.iter().map(|it| (is_doubtful(it), it.line)).min()?;
        let best = (0..all.len()).max_by_key(|&index| self.merit(&all[index]))?;
        // Of equal printings the first is taken, since a collected grammar has no comments.
        let wanted = wording(&all[best]);
        let mut taken = all.remove(all.iter().position(|it| wording(it) == wanted)?);
        let is_plausible = self.looks_like_a_rule(&taken);
        let mut seen = HashSet::from([wanted]);
        // A plain example beside a real rule leaves nothing in doubt.
        let is_rival = |it: &Candidate| self.looks_like_a_rule(it) || !it.is_tight && is_valid(it);
        all.retain(|it| (is_rival(it) || !is_plausible) && seen.insert(wording(it)));
        let (name, line) = (&taken.definition.name, taken.line);
        let mut doubts: Vec<_> = all.iter().map(|other| two_ways(&taken, other)).collect();
        if !is_plausible && is_valid(&taken) {
            let message = format!(
                "line {line} was taken as the rule `{}`, though it may be an example",
                name.text
            );
            doubts.push(Diagnostic::warning(name.place, message));
        }
        taken.definition.doubts.extend(doubts);
        Some((position, taken.definition))
    }
}

fn two_ways(taken: &Candidate, other: &Candidate) -> Diagnostic {
    let (name, line) = (&taken.definition.name, taken.line);
    let (first, second) = (line.min(other.line), line.max(other.line));
    let message = format!(
        "`{}` is defined in two ways, on lines {first} and {second}; line {line} was taken",
        name.text
    );
    Diagnostic::warning(name.place, message)
        .related(other.definition.name.place, "this one was left out")
}

fn key(candidate: &Candidate) -> String {
    candidate.definition.name.text.to_ascii_lowercase()
}

fn is_valid(candidate: &Candidate) -> bool {
    candidate.definition.body.is_ok()
}

/// A text that is equal for definitions that differ only in layout, comments and the case of names.
fn wording(candidate: &Candidate) -> String {
    let word = |(kind, lexeme): (Kind, &str)| match kind {
        Kind::Name => lexeme.to_ascii_lowercase() + " ",
        Kind::Prose => unwrapped(lexeme),
        Kind::Bar => "/".to_owned(),
        _ => lexeme.to_owned(),
    };
    significant(&candidate.definition.text).map(word).collect()
}
