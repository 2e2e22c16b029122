//! Resolving the bodies of rules: names become indices, and parameters become their arguments.

use std::collections::{HashMap, HashSet};

use super::arguments::{Argument, Scope, Size};
use super::grammar::{
    Alternative, Condition, GuardId, Item, Level, Repeat, Rule, RuleId, Skip, SkipId, Term, TokenId,
};
use super::instances::{Instance, InstanceId, Instances};
use super::names::{Meaning, Names, TemplateId};
use super::patterns;
use super::tokens::{Tokens, needs_text};
use crate::limits;
use crate::source::{Diagnostic, Place};
use crate::syntax::{self, Name, Origin, TermKind};
use crate::util::{Id, IdVec};

pub struct ResolvedRules<'s> {
    pub rules: IdVec<RuleId, Rule>,
    pub tokens: Tokens<'s>,
    pub guards: IdVec<GuardId, Name>,
    /// The rules with parameters that nothing uses, and that `rules` therefore lacks.
    pub unused_definitions: Vec<Name>,
}

/// Resolves every rule without parameters, and then each instance that those lead to.
pub fn resolve<'s>(
    names: &Names<'s>,
    tokens: Tokens<'s>,
    out: &mut Vec<Diagnostic>,
) -> ResolvedRules<'s> {
    let mut resolver = Resolver {
        names,
        tokens,
        instances: Instances::new(names),
        current: None,
        makes_instances: true,
        unknown: HashSet::new(),
        guards: IdVec::default(),
        known_guards: HashMap::new(),
        out,
    };
    let mut rules = names.rules.map(|rule| resolver.rule(rule, &[]));
    let mut next = InstanceId::new(0);
    while let Some(instance) = resolver.instances.get(next) {
        rules.push(resolver.instance(next, &instance));
        next = InstanceId::new(next.index() + 1);
    }

    // Unused templates and duplicate definitions are resolved only to find their mistakes. The
    // tokens are copied first, so that theirs do not enter the grammar.
    let (tokens, guards) = (resolver.tokens.clone(), resolver.guards.clone());
    resolver.makes_instances = false;
    let is_used = resolver.instances.used_templates();
    let unused = names.templates.ids().filter(|&id| !is_used[id]);
    let unused: Vec<_> = unused.map(|id| names.templates[id]).collect();
    for rule in unused.iter().chain(&names.duplicates) {
        let argument = |name: &Name| Argument {
            term: placeholder(name.place),
            spelling: name.text.clone(),
            size: Size::default(),
        };
        resolver.rule(rule, &rule.parameters.iter().map(argument).collect::<Vec<_>>());
    }
    let unused_definitions: Vec<_> = unused.iter().map(|rule| rule.name.clone()).collect();
    ResolvedRules { rules, tokens, guards, unused_definitions }
}

/// An empty group that takes the place of a term with a mistake. It is productive, so it causes no
/// further message.
fn placeholder(place: Place) -> Term {
    Term::Group(vec![empty_alternative(place)])
}

fn empty_alternative(place: Place) -> Alternative {
    Alternative {
        items: Vec::new(),
        action: None,
        level: 0,
        rank: 0,
        weight: None,
        guard: None,
        docs: Vec::new(),
        place,
    }
}

struct Resolver<'n, 's> {
    names: &'n Names<'s>,
    tokens: Tokens<'s>,
    instances: Instances<'n>,
    /// The instance whose body is being resolved.
    current: Option<InstanceId>,
    /// Whether a use of a template still makes an instance. It becomes false once a limit is
    /// passed.
    makes_instances: bool,
    /// The unknown names that have been reported, so that each is reported only once.
    unknown: HashSet<String>,
    guards: IdVec<GuardId, Name>,
    known_guards: HashMap<String, GuardId>,
    out: &'n mut Vec<Diagnostic>,
}

impl Resolver<'_, '_> {
    fn instance(&mut self, id: InstanceId, instance: &Instance) -> Rule {
        let template = self.names.templates[instance.template];
        if self.makes_instances {
            let scope = Scope::new(&template.parameters, &instance.arguments);
            let size = scope.size(syntax::terms_of(&template.alternatives));
            let within_limits = self.instances.enforce_body_limits(id, size);
            self.stop_unless(within_limits);
        }
        if !self.makes_instances {
            return resolved_rule(template, &[], vec![empty_alternative(instance.place)]);
        }
        self.current = Some(id);
        self.rule(template, &instance.arguments)
    }

    fn stop_unless(&mut self, within_limits: Result<(), Diagnostic>) {
        if let Err(diagnostic) = within_limits {
            self.out.push(diagnostic);
            self.makes_instances = false;
        }
    }

    fn rule(&mut self, rule: &syntax::Rule, arguments: &[Argument]) -> Rule {
        let scope = Scope::new(&rule.parameters, arguments);
        let mut resolved =
            resolved_rule(rule, arguments, self.alternatives(&rule.alternatives, &scope));
        if let Some(skips) = &rule.skips {
            resolved.skips = Some(self.skips(skips, &scope));
        }
        resolved
    }

    fn skips(&mut self, skips: &syntax::Skips, scope: &Scope) -> Vec<SkipId> {
        if self.tokens.has_outside_lexer {
            let help = "let your lexer skip, and write `@tight` where it must not";
            self.out.push(needs_text(skips.place, "`#[skips]`").help(help));
            return Vec::new();
        }
        let mut all: Vec<_> = skips.listed.iter().filter_map(|it| self.skip(it, scope)).collect();
        let declared =
            self.tokens.skips.iter().filter(|(_, it)| it.is_default && skips.has_default);
        all.extend(declared.map(|(id, _)| id));
        all.sort_unstable();
        all.dedup();
        all
    }

    fn skip(&mut self, term: &syntax::Term, scope: &Scope) -> Option<SkipId> {
        let skip = match &term.kind {
            TermKind::Text(text) => {
                let pattern = patterns::compile(text).map_err(|it| self.out.push(it)).ok()?;
                Skip::new(text.spelling(), pattern, term.place)
            }
            TermKind::Name(name, _)
                if let (None, Some(Meaning::Skip(id))) =
                    (scope.argument(name), self.names.meaning(name)) =>
            {
                return Some(id);
            }
            _ => {
                let id = self.single_token(term, scope)?;
                let token = &self.tokens.table[id];
                let skip = Skip::new(token.name.clone(), token.matcher.pattern()?, term.place);
                Skip { extend: token.extend.clone(), token: Some(id), ..skip }
            }
        };
        Some(self.tokens.listed_skip(skip))
    }

    /// The token that `term` must be, in a condition or in `#[skips]`.
    fn single_token(&mut self, term: &syntax::Term, scope: &Scope) -> Option<TokenId> {
        let resolved = match &term.kind {
            TermKind::Name(name, _) => self.name(name, &[], term.place, scope)?,
            TermKind::Text(text) => Term::Token(self.tokens.inline_token(text, self.out)?),
            _ => return None,
        };
        match resolved {
            Term::Token(id) | Term::Literal(id) if self.tokens.table[id].matcher.is_in_input() => {
                Some(id)
            }
            // This is the placeholder for an argument.
            Term::Group(group) if group.iter().all(|it| it.items.is_empty()) => None,
            _ => {
                let message = format!("`{}` is not a token of the input", scope.spell(term));
                let help = "name literals, patterns or tokens, since a rule cannot stand here";
                self.out.push(Diagnostic::error(term.place, message).help(help));
                None
            }
        }
    }

    fn alternatives(
        &mut self,
        alternatives: &[syntax::Alternative],
        scope: &Scope,
    ) -> Vec<Alternative> {
        let resolve = |alternative: &syntax::Alternative| Alternative {
            items: alternative.items.iter().map(|item| self.item(item, scope)).collect(),
            action: alternative.action.clone(),
            level: alternative.level,
            rank: alternative.rank,
            weight: alternative.weight,
            guard: alternative.guard.as_ref().map(|name| self.guard(name)),
            docs: alternative.docs.clone(),
            place: alternative.place,
        };
        alternatives.iter().map(resolve).collect()
    }

    fn guard(&mut self, name: &Name) -> GuardId {
        let entry = self.known_guards.entry(name.text.clone());
        *entry.or_insert_with(|| self.guards.push(name.clone()))
    }

    fn item(&mut self, item: &syntax::Item, scope: &Scope) -> Item {
        Item { label: item.label.clone(), term: self.term(&item.term, scope), place: item.place }
    }

    fn term(&mut self, term: &syntax::Term, scope: &Scope) -> Term {
        let place = term.place;
        match &term.kind {
            TermKind::Name(name, arguments) => {
                self.name(name, arguments, place, scope).unwrap_or_else(|| placeholder(place))
            }
            TermKind::Text(text) => match self.tokens.inline_token(text, self.out) {
                Some(token) if text.is_pattern => Term::Token(token),
                Some(token) => Term::Literal(token),
                None => placeholder(place),
            },
            TermKind::Characters(characters) => self.tokens.characters(characters, place, self.out),
            TermKind::Linked(id) => Term::Rule(self.names.linked[id]),
            TermKind::Prose(_) => unreachable!("linking replaces all prose"),
            TermKind::Span => Term::Span,
            TermKind::Gap(test) => Term::Condition(Condition::Gap(*test)),
            TermKind::Next { is_wanted, tokens } => {
                let tokens = tokens.iter().filter_map(|it| self.single_token(it, scope)).collect();
                Term::Condition(Condition::Next { is_wanted: *is_wanted, tokens })
            }
            TermKind::Layout(layout) => Term::Literal(self.tokens.layout(*layout, place)),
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
            (None, Some(Meaning::Level(rule, level))) => Some(Term::Level(rule, level)),
            (None, Some(Meaning::Skip(_))) => {
                let message = format!("`{}` is a skip, which no rule can match", name.text);
                let help = "leave it out, or declare it with `token`";
                self.out.push(Diagnostic::error(name.place, message).help(help));
                None
            }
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
        self.report_mistakes_in(arguments, scope);
        plain
    }

    /// Resolves arguments that no instance will take, only to report the mistakes in them.
    fn report_mistakes_in(&mut self, arguments: &[syntax::Term], scope: &Scope) {
        for argument in arguments {
            self.term(argument, scope);
        }
    }

    fn report_unknown(&mut self, name: &Name, scope: &Scope) {
        if self.names.is_incomplete || !self.unknown.insert(name.text.clone()) {
            return;
        }
        if let Some(&[first, second]) = self.names.ambiguous.get(name.text.as_str()) {
            let help =
                format!("say which: `include \"…\" as name;`, and then `name::{}`", name.text);
            return self.out.push(
                Diagnostic::error(name.place, format!("two files define `{}`", name.text))
                    .related(first, "here")
                    .related(second, "and here")
                    .help(help),
            );
        }
        // Finding advice compares the name with every other, so it is done only for messages that
        // will be shown.
        let is_shown = self.unknown.len() <= limits::MESSAGES;
        let help = is_shown.then(|| self.names.advice(name, scope.parameters)).flatten();
        let message = format!("no rule or token is named `{}`", name.text);
        self.out.push(Diagnostic { help, ..Diagnostic::error(name.place, message) });
    }

    fn use_template(
        &mut self,
        template: TemplateId,
        terms: &[syntax::Term],
        place: Place,
        scope: &Scope,
    ) -> Option<Term> {
        let definition = self.names.templates[template];
        let (wanted, given) = (definition.parameters.len(), terms.len());
        if wanted != given {
            let (name, plural) = (&definition.name, if wanted == 1 { "" } else { "s" });
            let message = format!("`{}` takes {wanted} argument{plural}, not {given}", name.text);
            self.out.push(Diagnostic::error(place, message).related(name.place, "defined here"));
        } else if self.makes_instances {
            let size = scope.size(terms);
            self.stop_unless(self.instances.enforce_argument_limits(size, self.current, place));
        }
        if wanted != given || !self.makes_instances {
            self.report_mistakes_in(terms, scope);
            return None;
        }
        let argument = |term| Argument {
            term: self.term(term, scope),
            spelling: scope.spell(term),
            size: scope.size([term]),
        };
        let arguments: Vec<_> = terms.iter().map(argument).collect();
        let instance = Instance { template, arguments, parent: self.current, place };
        Some(Term::Rule(self.instances.rule_for(instance)))
    }
}

fn resolved_rule(rule: &syntax::Rule, arguments: &[Argument], body: Vec<Alternative>) -> Rule {
    let level = |level: &syntax::Level| Level {
        associativity: level.associativity,
        name: level.name.as_ref().map(|name| name.text.clone()),
    };
    Rule {
        name: rule.name.text.clone(),
        arguments: arguments.iter().map(|argument| argument.spelling.clone()).collect(),
        description: rule.description.clone(),
        docs: rule.docs.clone(),
        place: rule.name.place,
        is_text: rule.text_attribute.is_some(),
        is_abnf: rule.origin != Origin::Notation,
        skips: (rule.origin != Origin::Notation).then(Vec::new),
        alternatives: body,
        levels: rule.levels.iter().map(level).collect(),
    }
}
