//! What each name means. Rules, levels, tokens and skips of all files share one namespace.
//! An ABNF rule has its name there too, unless the notation defines that name.

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use super::grammar::{RuleId, SkipId, TokenId};
use crate::source::{Diagnostic, Place};
use crate::syntax::{Export, LinkedId, Loaded, Name, Rule};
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
    Skip(SkipId),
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
    pub linked: HashMap<LinkedId, RuleId>,
    /// The names that two ABNF files define, with both places.
    pub ambiguous: HashMap<&'s str, [Place; 2]>,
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
        for rule in loaded.rules() {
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
        names.define_abnf(loaded);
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

    fn define_abnf(&mut self, loaded: &'s Loaded) {
        for (rule, notes) in &loaded.abnf.rules {
            self.linked.insert(notes.id, self.rules.push(rule));
        }
        for (name, export) in &loaded.abnf.exports {
            let meaning = match export {
                Export::Rule(id) => {
                    let id = self.linked[id];
                    (Meaning::Rule(id), self.rules[id].name.place)
                }
                Export::Notation(name) => match self.meanings.get(name.as_str()) {
                    Some(&meaning) => meaning,
                    None => continue,
                },
                Export::Ambiguous(places) => {
                    self.ambiguous.insert(name, *places);
                    continue;
                }
            };
            self.meanings.entry(name).or_insert(meaning);
        }
    }

    fn define(&mut self, name: &'s Name, meaning: Meaning, out: &mut Vec<Diagnostic>) {
        match self.meanings.entry(&name.text) {
            Entry::Occupied(first) => out.push(defined_twice(name, first.get().1)),
            Entry::Vacant(free) => drop(free.insert((meaning, name.place))),
        }
    }

    pub fn meaning(&self, name: &Name) -> Option<Meaning> {
        self.meanings.get(name.text.as_str()).map(|&(meaning, _)| meaning)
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
