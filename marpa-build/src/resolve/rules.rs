//! Turns written rules into checked ones: names become indices and parameters their arguments.

use std::collections::HashSet;

use super::arguments::{Argument, Extent, Scope};
use super::grammar::{Alternative, Item, Repeat, Rule, RuleId, Term};
use super::instances::{Instance, InstanceId, Instances};
use super::names::{Meaning, Names, TemplateId};
use super::tokens::Tokens;
use crate::limits;
use crate::source::{Diagnostic, Place};
use crate::syntax::{self, Name, Origin, TermKind};
use crate::util::{Id, IdVec};

pub struct Lowered<'s> {
    pub rules: IdVec<RuleId, Rule>,
    pub tokens: Tokens<'s>,
    /// The rules with parameters that nothing uses, and that `rules` therefore lacks.
    pub unused_definitions: Vec<Name>,
}

pub fn lower<'s>(names: &Names<'s>, tokens: Tokens<'s>, out: &mut Vec<Diagnostic>) -> Lowered<'s> {
    let mut lowering = Lowering {
        names,
        tokens,
        instances: Instances::new(names),
        current: None,
        makes_instances: true,
        unknown: HashSet::new(),
        out,
    };
    let mut rules = names.rules.map(|rule| lowering.rule(rule, &[]));
    let mut next = InstanceId::new(0);
    while let Some(instance) = lowering.instances.get(next) {
        rules.push(lowering.instance(next, &instance));
        next = InstanceId::new(next.index() + 1);
    }

    // The definitions left over are lowered only for their mistakes, so their tokens are dropped.
    let tokens = lowering.tokens.clone();
    lowering.makes_instances = false;
    let is_used = lowering.instances.used_templates();
    let unused = names.templates.ids().filter(|&id| !is_used[id]);
    let unused: Vec<&syntax::Rule> = unused.map(|id| names.templates[id]).collect();
    for rule in unused.iter().chain(&names.duplicates) {
        let argument = |name: &Name| Argument {
            term: stand_in(name.place),
            written: name.text.clone(),
            extent: Extent::default(),
        };
        lowering.rule(rule, &rule.parameters.iter().map(argument).collect::<Vec<_>>());
    }
    let unused_definitions: Vec<Name> = unused.iter().map(|rule| rule.name.clone()).collect();
    Lowered { rules, tokens, unused_definitions }
}

/// Takes the place of a term with a mistake. It derives something, so nothing follows from it.
fn stand_in(place: Place) -> Term {
    Term::Group(vec![empty_alternative(place)])
}

fn empty_alternative(place: Place) -> Alternative {
    Alternative {
        items: Vec::new(),
        action: None,
        level: 0,
        rank: 0,
        weight: None,
        docs: Vec::new(),
        place,
    }
}

struct Lowering<'n, 's> {
    names: &'n Names<'s>,
    tokens: Tokens<'s>,
    instances: Instances<'n>,
    /// The instance whose body is being lowered.
    current: Option<InstanceId>,
    /// False once a limit is passed.
    makes_instances: bool,
    /// Unknown names that have been reported: one missing definition is one mistake.
    unknown: HashSet<String>,
    out: &'n mut Vec<Diagnostic>,
}

impl Lowering<'_, '_> {
    fn instance(&mut self, id: InstanceId, instance: &Instance) -> Rule {
        let template = self.names.templates[instance.template];
        if self.makes_instances {
            let scope = Scope::new(&template.parameters, &instance.arguments);
            let extent = scope.extent(syntax::terms_of(&template.alternatives));
            let admitted = self.instances.admit_body(id, extent);
            self.stop_unless(admitted);
        }
        if !self.makes_instances {
            return checked_rule(template, &[], vec![empty_alternative(instance.place)]);
        }
        self.current = Some(id);
        self.rule(template, &instance.arguments)
    }

    fn stop_unless(&mut self, admitted: Result<(), Diagnostic>) {
        if let Err(diagnostic) = admitted {
            self.out.push(diagnostic);
            self.makes_instances = false;
        }
    }

    fn rule(&mut self, rule: &syntax::Rule, arguments: &[Argument]) -> Rule {
        let scope = Scope::new(&rule.parameters, arguments);
        checked_rule(rule, arguments, self.alternatives(&rule.alternatives, &scope))
    }

    fn alternatives(&mut self, written: &[syntax::Alternative], scope: &Scope) -> Vec<Alternative> {
        let lower = |alternative: &syntax::Alternative| Alternative {
            items: alternative.items.iter().map(|item| self.item(item, scope)).collect(),
            action: alternative.action.clone(),
            level: alternative.level,
            rank: alternative.rank,
            weight: alternative.weight,
            docs: alternative.docs.clone(),
            place: alternative.place,
        };
        written.iter().map(lower).collect()
    }

    fn item(&mut self, item: &syntax::Item, scope: &Scope) -> Item {
        Item { label: item.label.clone(), term: self.term(&item.term, scope), place: item.place }
    }

    fn term(&mut self, term: &syntax::Term, scope: &Scope) -> Term {
        let place = term.place;
        match &term.kind {
            TermKind::Name(name, arguments) => {
                self.name(name, arguments, place, scope).unwrap_or_else(|| stand_in(place))
            }
            TermKind::Text(text) => match self.tokens.in_place(text, self.out) {
                Some(token) if text.is_pattern => Term::Token(token),
                Some(token) => Term::Literal(token),
                None => stand_in(place),
            },
            TermKind::Characters(characters) => self.tokens.characters(characters, place),
            TermKind::Prose => {
                let message = "prose describes a rule in words, which no parser can match";
                self.out.push(Diagnostic::error(place, message).help(
                    "write it in ABNF; if it is a whole rule, define that rule again later in this \
                     file, or in the .marpa file that includes this one (with `_` for `-`)",
                ));
                stand_in(place)
            }
            TermKind::Span => Term::Span,
            TermKind::ErrorMarker => Term::Token(self.tokens.error_marker(place)),
            TermKind::Group(alternatives) => Term::Group(self.alternatives(alternatives, scope)),
            TermKind::Optional(term) => Term::Optional(Box::new(self.term(term, scope))),
            TermKind::Repeat(repeat) => Term::Repeat(Box::new(Repeat {
                term: self.term(&repeat.term, scope),
                min: repeat.min,
                max: repeat.max,
                separator: repeat.separator.as_ref().map(|term| self.term(term, scope)),
                may_trail: repeat.may_trail,
            })),
        }
    }

    fn name(
        &mut self,
        name: &Name,
        arguments: &[syntax::Term],
        place: Place,
        scope: &Scope,
    ) -> Option<Term> {
        let plain = match (scope.argument(name), self.names.meaning(name)) {
            (Some(argument), _) => Some(argument.term.clone()),
            (None, Some(Meaning::Rule(rule))) => Some(Term::Rule(rule)),
            (None, Some(Meaning::Token(token))) => Some(Term::Token(token)),
            (None, Some(Meaning::Template(template))) => {
                return self.use_template(template, arguments, place, scope);
            }
            (None, Some(Meaning::Broken)) => None,
            (None, None) => {
                self.report_unknown(name, scope);
                None
            }
        };
        if plain.is_some() && !arguments.is_empty() {
            self.out.push(Diagnostic::error(place, format!("`{}` takes no arguments", name.text)));
        }
        self.check_only(arguments, scope);
        plain
    }

    /// Finds the mistakes in arguments that no instance will take.
    fn check_only(&mut self, arguments: &[syntax::Term], scope: &Scope) {
        for argument in arguments {
            self.term(argument, scope);
        }
    }

    fn report_unknown(&mut self, name: &Name, scope: &Scope) {
        if self.names.is_incomplete || !self.unknown.insert(name.text.clone()) {
            return;
        }
        // Advice compares every name, so it is sought only for messages that will be shown.
        let is_shown = self.unknown.len() <= limits::MESSAGES;
        let help = is_shown.then(|| self.names.advice(name, scope.parameters)).flatten();
        let message = format!("no rule or token is named `{}`", name.text);
        self.out.push(Diagnostic { help, ..Diagnostic::error(name.place, message) });
    }

    fn use_template(
        &mut self,
        template: TemplateId,
        written: &[syntax::Term],
        place: Place,
        scope: &Scope,
    ) -> Option<Term> {
        let definition = self.names.templates[template];
        let (wanted, given) = (definition.parameters.len(), written.len());
        if wanted != given {
            let (name, plural) = (&definition.name, if wanted == 1 { "" } else { "s" });
            let message = format!("`{}` takes {wanted} argument{plural}, not {given}", name.text);
            self.out.push(Diagnostic::error(place, message).related(name.place, "defined here"));
        } else if self.makes_instances {
            let extent = scope.extent(written);
            self.stop_unless(self.instances.admit_arguments(extent, self.current, place));
        }
        if wanted != given || !self.makes_instances {
            self.check_only(written, scope);
            return None;
        }
        let argument = |term| Argument {
            term: self.term(term, scope),
            written: scope.write(term),
            extent: scope.extent([term]),
        };
        let arguments: Vec<Argument> = written.iter().map(argument).collect();
        let instance = Instance { template, arguments, parent: self.current, place };
        Some(Term::Rule(self.instances.rule_for(instance)))
    }
}

fn checked_rule(rule: &syntax::Rule, arguments: &[Argument], body: Vec<Alternative>) -> Rule {
    Rule {
        name: rule.name.text.clone(),
        arguments: arguments.iter().map(|argument| argument.written.clone()).collect(),
        docs: rule.docs.clone(),
        place: rule.name.place,
        is_text: rule.text_attribute.is_some(),
        is_unbroken: rule.origin != Origin::Notation,
        alternatives: body,
        levels: rule.levels.clone(),
    }
}
