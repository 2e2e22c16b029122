//! What each name means. Rules, levels, tokens and skips of all files share one namespace.

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use super::grammar::{RuleId, TokenId};
use crate::source::{Diagnostic, Place, SourceId};
use crate::syntax::{Loaded, Name, Origin, Rule};
use crate::util::{IdVec, id, nearest};

id! {
    /// A template, which is a rule with parameters.
    TemplateId
}

#[derive(Clone, Copy)]
pub enum Meaning {
    Rule(RuleId),
    Template(TemplateId),
    Token(TokenId),
    /// The level at this index of a rule.
    Level(RuleId, usize),
    Skip,
    /// The definition has a mistake, which has been reported.
    Broken,
}

/// The name of a token or a skip, and what it means.
pub type Declared<'s> = (&'s Name, Meaning);

#[derive(Default)]
pub struct Names<'s> {
    /// The rules without parameters.
    pub rules: IdVec<RuleId, &'s Rule>,
    pub templates: IdVec<TemplateId, &'s Rule>,
    /// Second definitions of a name, whose bodies may hold mistakes of their own.
    pub duplicates: Vec<&'s Rule>,
    /// Whether part of the grammar could not be read. An unknown name is then not reported.
    pub is_incomplete: bool,
    meanings: HashMap<&'s str, (Meaning, Place)>,
    /// The core rules that each ABNF file uses. In that file they hide all other meanings.
    core_rules: HashMap<(SourceId, &'s str), RuleId>,
}

impl<'s> Names<'s> {
    pub fn collect(
        loaded: &'s Loaded,
        declared: &[Declared<'s>],
        out: &mut Vec<Diagnostic>,
    ) -> Self {
        let mut names = Self { is_incomplete: loaded.is_incomplete, ..Self::default() };
        for &(name, meaning) in declared {
            names.define(name, meaning, out);
        }
        let (definite, fallbacks): (Vec<_>, Vec<_>) =
            loaded.rules().partition(|rule| matches!(rule.origin, Origin::Notation | Origin::Abnf));
        for rule in definite {
            if let Some(&(_, other)) = names.meanings.get(rule.name.text.as_str()) {
                out.push(defined_twice(&rule.name, other));
                names.duplicates.push(rule);
                continue;
            }
            let meaning = match rule.parameters.is_empty() {
                true => Meaning::Rule(names.rules.push(rule)),
                false => Meaning::Template(names.templates.push(rule)),
            };
            names.define(&rule.name, meaning, out);
            names.define_levels(rule, meaning, out);
        }
        for name in loaded.files.iter().flat_map(|file| &file.broken) {
            names.meanings.entry(&name.text).or_insert((Meaning::Broken, name.place));
        }
        fallbacks.into_iter().for_each(|rule| names.define_if_free(rule));
        names
    }

    fn define_levels(&mut self, rule: &'s Rule, meaning: Meaning, out: &mut Vec<Diagnostic>) {
        for (index, level) in rule.levels.iter().enumerate() {
            let Some(name) = &level.name else { continue };
            if let Meaning::Rule(id) = meaning {
                self.define(name, Meaning::Level(id, index), out);
                continue;
            }
            let message = "a level of a rule with parameters cannot have a name";
            let help = "a name could not say which use it means: make this use a rule of its own";
            out.push(Diagnostic::error(name.place, message).help(help));
            self.define(name, Meaning::Broken, out);
        }
    }

    /// Defines a core rule or a rule in prose, neither of which replaces another meaning of its
    /// name.
    fn define_if_free(&mut self, rule: &'s Rule) {
        let (name, place) = (rule.name.text.as_str(), rule.name.place);
        if rule.origin == Origin::AbnfProse && self.meanings.contains_key(name) {
            return;
        }
        let id = self.rules.push(rule);
        self.meanings.entry(name).or_insert((Meaning::Rule(id), place));
        if rule.origin == Origin::AbnfCore {
            self.core_rules.insert((place.source, name), id);
        }
    }

    fn define(&mut self, name: &'s Name, meaning: Meaning, out: &mut Vec<Diagnostic>) {
        match self.meanings.entry(&name.text) {
            Entry::Occupied(first) => out.push(defined_twice(name, first.get().1)),
            Entry::Vacant(free) => drop(free.insert((meaning, name.place))),
        }
    }

    pub fn meaning(&self, name: &Name) -> Option<Meaning> {
        match self.core_rules.get(&(name.place.source, name.text.as_str())) {
            Some(&rule) => Some(Meaning::Rule(rule)),
            None => self.meanings.get(name.text.as_str()).map(|&(meaning, _)| meaning),
        }
    }

    /// Advice for an unknown name that is used in a rule with these parameters.
    pub fn advice(&self, name: &Name, parameters: &[Name]) -> Option<String> {
        if matches!(name.text.as_str(), "skip" | "include") {
            return Some(format!("is a `;` missing before `{}`?", name.text));
        }
        let parameters = parameters.iter().map(|parameter| parameter.text.as_str());
        let near = nearest(&name.text, self.meanings.keys().copied().chain(parameters))?;
        Some(format!("did you mean `{near}`?"))
    }
}

fn defined_twice(name: &Name, other: Place) -> Diagnostic {
    let (first, second) = (name.place.min(other), name.place.max(other));
    Diagnostic::error(second, format!("`{}` is defined twice", name.text))
        .related(first, "first defined here")
        .help("rename one, or join their alternatives with `|`")
}
