//! The distinct uses of rules with parameters, and the limits that keep their number finite.
//!
//! A rule with parameters is a *template*, and each distinct list of arguments makes an *instance*
//! of it, which is an ordinary rule. With `list<x> = x | list<x> x;`, the use `list<"a">` makes one
//! instance, and the `list<x>` in its body is that same instance again. But
//! `nest<x> = x | nest<nest<x>>;` asks for a larger instance each time. That stops at a limit, and
//! the chain of instances then shows which template to blame.

use std::collections::HashMap;
use std::rc::Rc;

use super::arguments::{Argument, Size};
use super::grammar::RuleId;
use super::names::{Names, TemplateId};
use crate::limits;
use crate::source::{Diagnostic, Place};
use crate::util::{Id, IdVec, id};

/// Once a limit is passed, a template that led to itself with larger arguments this many times is
/// reported as growing without end.
const GROWTH_STEPS: usize = 3;

id! {
    /// One use of a rule with parameters.
    InstanceId
}

pub struct Instance {
    pub template: TemplateId,
    pub arguments: Vec<Argument>,
    /// The instance whose body first asked for this one.
    pub parent: Option<InstanceId>,
    /// The place of that first use.
    pub place: Place,
}

pub struct Instances<'n> {
    names: &'n Names<'n>,
    table: IdVec<InstanceId, Rc<Instance>>,
    /// The instances by their template and the spellings of their arguments.
    known: HashMap<(TemplateId, Vec<String>), InstanceId>,
    /// The number of terms in the bodies of all instances so far.
    terms: usize,
}

impl<'n> Instances<'n> {
    pub fn new(names: &'n Names<'n>) -> Self {
        Self { names, table: IdVec::default(), known: HashMap::new(), terms: 0 }
    }

    pub fn get(&self, id: InstanceId) -> Option<Rc<Instance>> {
        (id.index() < self.table.len()).then(|| Rc::clone(&self.table[id]))
    }

    /// Tells for each template whether it has an instance.
    pub fn used_templates(&self) -> IdVec<TemplateId, bool> {
        let mut is_used = self.names.templates.map(|_| false);
        self.table.values().for_each(|instance| is_used[instance.template] = true);
        is_used
    }

    /// The rule for this use, which is added if it is new. Instances are numbered after the rules
    /// without parameters.
    pub fn rule_for(&mut self, instance: Instance) -> RuleId {
        let spellings: Vec<_> =
            instance.arguments.iter().map(|argument| argument.spelling.clone()).collect();
        let id = *self
            .known
            .entry((instance.template, spellings))
            .or_insert_with(|| self.table.push(Rc::new(instance)));
        RuleId::new(self.names.rules.len() + id.index())
    }

    /// Fails if arguments of this size, in the body of `parent`, pass a limit. It is called before
    /// they are built.
    pub fn enforce_argument_limits(
        &self,
        size: Size,
        parent: Option<InstanceId>,
        place: Place,
    ) -> Result<(), Diagnostic> {
        let passed = if size.height > limits::NESTING {
            Diagnostic::nested_too_deeply(place)
        } else if size.terms > limits::ARGUMENT_TERMS {
            let limit = limits::ARGUMENT_TERMS;
            Diagnostic::limit(place, format!("these arguments pass the limit of {limit} terms"))
        } else {
            return Ok(());
        };
        Err(self.endless_growth(parent).unwrap_or(passed))
    }

    /// Fails if an instance whose body has this size passes a limit. It is called before the body
    /// is built.
    pub fn enforce_body_limits(&mut self, id: InstanceId, size: Size) -> Result<(), Diagnostic> {
        let place = self.table[id].place;
        let limit = |limit, what| {
            let message = format!("rules with parameters pass the limit of {limit} {what}");
            Diagnostic::limit(place, message)
        };
        self.terms += size.terms;
        let passed = if size.height > limits::NESTING {
            Diagnostic::nested_too_deeply(place)
        } else if self.table.len() > limits::INSTANCES {
            limit(limits::INSTANCES, "distinct uses")
        } else if self.terms > limits::INSTANCE_TERMS {
            limit(limits::INSTANCE_TERMS, "terms")
        } else {
            return Ok(());
        };
        Err(self.endless_growth(Some(id)).unwrap_or(passed))
    }

    /// Looks among the uses that led to `last` for a rule that keeps enlarging its own arguments.
    fn endless_growth(&self, last: Option<InstanceId>) -> Option<Diagnostic> {
        let mut later = HashMap::new();
        for id in std::iter::successors(last, |&id| self.table[id].parent) {
            let instance = &self.table[id];
            let size: usize = instance.arguments.iter().map(|argument| argument.size.terms).sum();
            let (smallest, steps) = later.entry(instance.template).or_insert((size, 0));
            if size < *smallest {
                (*smallest, *steps) = (size, *steps + 1);
            }
            if *steps == GROWTH_STEPS {
                let name = &self.names.templates[instance.template].name;
                let message = format!("the arguments of `{}` grow without end", name.text);
                return Some(
                    Diagnostic::error(name.place, message)
                        .related(instance.place, "each use leads to a larger one")
                        .help("where a rule leads back to itself, pass its parameters unchanged"),
                );
            }
        }
        None
    }
}
