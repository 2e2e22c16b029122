//! The distinct uses of rules with parameters, and the limits that make their number finite.

use std::collections::HashMap;
use std::rc::Rc;

use super::arguments::{Argument, Size};
use super::grammar::RuleId;
use super::names::{Names, TemplateId};
use crate::limits;
use crate::source::{Diagnostic, Place};
use crate::util::{Id, IdVec, id};

/// A rule that has led to itself with larger arguments so often is taken to do so for ever.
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
    /// Where it asked.
    pub place: Place,
}

pub struct Instances<'n> {
    names: &'n Names<'n>,
    table: IdVec<InstanceId, Rc<Instance>>,
    known: HashMap<(TemplateId, Vec<String>), InstanceId>,
    terms: usize,
}

impl<'n> Instances<'n> {
    pub fn new(names: &'n Names<'n>) -> Self {
        Self { names, table: IdVec::default(), known: HashMap::new(), terms: 0 }
    }

    pub fn get(&self, id: InstanceId) -> Option<Rc<Instance>> {
        (id.index() < self.table.len()).then(|| Rc::clone(&self.table[id]))
    }

    /// Which rules with parameters have an instance.
    pub fn used_templates(&self) -> IdVec<TemplateId, bool> {
        let mut is_used = self.names.templates.map(|_| false);
        self.table.values().for_each(|instance| is_used[instance.template] = true);
        is_used
    }

    /// The rule for this use. Instances are numbered after the rules without parameters.
    pub fn rule_for(&mut self, instance: Instance) -> RuleId {
        let spellings: Vec<_> =
            instance.arguments.iter().map(|argument| argument.spelling.clone()).collect();
        let id = *self
            .known
            .entry((instance.template, spellings))
            .or_insert_with(|| self.table.push(Rc::new(instance)));
        RuleId::new(self.names.rules.len() + id.index())
    }

    /// Checks arguments of this extent, in the body of `parent`, before they are built.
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

    /// Checks an instance whose body has this extent, before the body is built.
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
