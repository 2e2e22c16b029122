//! Finding the operands of a rule with precedence levels: the uses of the rule itself that can be
//! the first or the last thing that an alternative matches.
//!
//! Whether they are can depend on the input. In `e "*" e "also"?`, the second `e` is an operand only
//! if `"also"` is absent. So an alternative has up to four *forms*, by which of its sides are open,
//! and each form is an operator of its own:
//!
//! ```text
//! open on both sides       e "*" e          the tail matches nothing
//! open on the left only    e "*" e "also"   the tail matches something
//! ```
//!
//! A form is lowered to one production for each of its [`Case`]s.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::ptr;

use super::Emptiness;
use crate::limits;
use crate::resolve::{Alternative, Grammar, Nullable, RuleId, Term};
use crate::source::{Budget, Diagnostic};

/// Whether an operand is the first thing matched, and whether one is the last.
pub type Form = [bool; 2];

/// For each side, whether it must be open or closed. It is `None` where that does not matter.
pub type Sides = [Option<bool>; 2];

pub const CLOSED: Form = [false; 2];

/// One way in which an alternative can have the sides that are asked of it: for each item, whether
/// it is empty, and which sides it must have in turn.
pub type Case = Vec<(Emptiness, Sides)>;

pub struct Operands<'g> {
    grammar: &'g Grammar,
    nullable: &'g Nullable,
    /// The rule whose operands these are.
    pub rule: RuleId,
    /// The forms of the other rules that are a whole alternative of it, or of one another.
    inner: HashMap<RuleId, BTreeSet<Form>>,
    /// The uses of those rules that precedence looks inside. They are known by address, since an
    /// equal term elsewhere is an ordinary use.
    entered: HashSet<*const Term>,
}

/// What one item of a sequence can be.
struct Slot {
    /// The forms of its matches that are not empty.
    forms: BTreeSet<Form>,
    may_be_absent: bool,
}

impl<'g> Operands<'g> {
    pub fn new(grammar: &'g Grammar, nullable: &'g Nullable, rule: RuleId) -> Self {
        let mut operands =
            Self { grammar, nullable, rule, inner: HashMap::new(), entered: HashSet::new() };
        for alternative in grammar.rules[rule].alternatives.iter().filter(|it| it.level > 0) {
            operands.enter(alternative, &mut vec![rule]);
        }
        operands
    }

    /// Looks inside the rule that is all of `alternative`, if there is one.
    fn enter(&mut self, alternative: &Alternative, path: &mut Vec<RuleId>) {
        let mut whole = whole_term(alternative);
        while let Some(Term::Optional(inner)) = whole {
            whole = Some(inner);
        }
        match whole {
            Some(Term::Group(all)) => all.iter().for_each(|it| self.enter(it, path)),
            Some(term @ Term::Rule(id)) => {
                self.record_forms(*id, path);
                self.entered.extend(self.inner.contains_key(id).then_some(ptr::from_ref(term)));
            }
            _ => {}
        }
    }

    /// Adds the rule `id` to `inner`, unless it has levels of its own or `path` is inside it.
    fn record_forms(&mut self, id: RuleId, path: &mut Vec<RuleId>) {
        let rule = &self.grammar.rules[id];
        let is_new = !self.inner.contains_key(&id) && !path.contains(&id);
        if !is_new || !rule.levels.is_empty() || path.len() > limits::NESTING {
            return;
        }
        path.push(id);
        rule.alternatives.iter().for_each(|alternative| self.enter(alternative, path));
        path.pop();
        let forms = rule.alternatives.iter().flat_map(|it| self.forms(it, false)).collect();
        self.inner.insert(id, forms);
    }

    pub fn is_operand(&self, term: &Term) -> bool {
        matches!(term, Term::Rule(id) | Term::Level(id, _) if *id == self.rule)
    }

    /// The forms that `alternative` can have. An empty match is closed, and counts if `with_empty`.
    pub fn forms(&self, alternative: &Alternative, with_empty: bool) -> BTreeSet<Form> {
        let slots = self.slots(alternative);
        let mut forms = BTreeSet::new();
        // These are the left sides of the matches so far that are not empty.
        let mut lefts = BTreeSet::new();
        let mut may_be_empty = true;
        for slot in &slots {
            let mut longer = BTreeSet::new();
            for &[left, right] in &slot.forms {
                longer.extend(
                    lefts.iter().chain(may_be_empty.then_some(&left)).map(|&it| [it, right]),
                );
            }
            if !slot.may_be_absent {
                (forms, may_be_empty) = (BTreeSet::new(), false);
            }
            forms.extend(longer);
            lefts = forms.iter().map(|form: &Form| form[0]).collect();
        }
        forms.extend((may_be_empty && with_empty).then_some(CLOSED));
        forms
    }

    fn slots(&self, alternative: &Alternative) -> Vec<Slot> {
        let slot = |term: &Term| Slot {
            forms: self.term_forms(term),
            may_be_absent: !self.is_operand(term) && self.nullable.contains(term),
        };
        alternative.items.iter().map(|item| slot(&item.term)).collect()
    }

    fn term_forms(&self, term: &Term) -> BTreeSet<Form> {
        match term {
            _ if self.is_operand(term) => BTreeSet::from([[true; 2]]),
            _ if term.is_textless() => BTreeSet::new(),
            Term::Rule(id) if self.entered.contains(&ptr::from_ref(term)) => self.inner[id].clone(),
            Term::Optional(inner) => self.term_forms(inner),
            Term::Group(all) => all.iter().flat_map(|it| self.forms(it, false)).collect(),
            _ => BTreeSet::from([CLOSED]),
        }
    }

    /// The ways in which `alternative` can have `sides`. No input matches in two of them.
    pub fn cases(
        &self,
        alternative: &Alternative,
        sides: Sides,
        size: &mut Budget,
    ) -> Result<Vec<Case>, Diagnostic> {
        let slots = self.slots(alternative);
        let [lefts, rights] = [0, 1].map(|side| reach(&slots, side));
        let work = lefts.len().max(1).saturating_mul(rights.len().max(1)) - 1;
        size.spend(work.saturating_mul(slots.len()), alternative.place)?;
        let lefts = cases_of_side(&slots, &lefts, 0, sides[0]);
        let rights = cases_of_side(&slots, &rights, 1, sides[1]);
        let pairs = lefts.iter().flat_map(|left| rights.iter().map(move |right| (left, right)));
        let both = |(left, right): (&Case, &Case)| {
            let item = |(index, slot): (usize, &Slot)| {
                let ((one, [left, _]), (other, [_, right])) = (left[index], right[index]);
                let emptiness = match (one, other) {
                    (Emptiness::Any, only) | (only, Emptiness::Any) => only,
                    _ => Some(one).filter(|&it| it == other)?,
                };
                let sides: Sides = [left, right];
                let fits =
                    |form: &Form| (0..2).all(|it| sides[it].is_none_or(|open| open == form[it]));
                let is_possible = sides == [None; 2] || slot.forms.iter().any(fits);
                // An item without operands needs no symbol of its own for being closed.
                let has_operands = slot.forms.iter().any(|&form| form != CLOSED);
                is_possible.then_some((emptiness, if has_operands { sides } else { [None; 2] }))
            };
            slots.iter().enumerate().map(item).collect::<Option<Case>>()
        };
        Ok(pairs.filter_map(both).collect())
    }
}

/// The items that can be the outermost on one side that is not empty, from the edge inwards and as
/// far as the last that can be an operand.
fn reach(slots: &[Slot], side: usize) -> Vec<usize> {
    let mut inwards: Vec<_> = (0..slots.len()).collect();
    if side == 1 {
        inwards.reverse();
    }
    let required = inwards.iter().position(|&index| !slots[index].may_be_absent);
    inwards.truncate(required.map_or(slots.len(), |position| position + 1));
    while inwards.pop_if(|index| !slots[*index].forms.iter().any(|form| form[side])).is_some() {}
    inwards
}

/// The ways in which one side of a sequence can be open or closed: one for each item within its
/// `reach`, and one in which all of those are empty.
fn cases_of_side(slots: &[Slot], reach: &[usize], side: usize, is_open: Option<bool>) -> Vec<Case> {
    let mut case: Case = vec![(Emptiness::Any, [None; 2]); slots.len()];
    let Some(is_open) = is_open else { return vec![case] };
    let mut cases = Vec::new();
    for &index in reach {
        let may_be_absent = slots[index].may_be_absent;
        if slots[index].forms.iter().any(|form| form[side] == is_open) {
            let mut outermost = case.clone();
            outermost[index].0 = if may_be_absent { Emptiness::NotEmpty } else { Emptiness::Any };
            outermost[index].1[side] = Some(is_open);
            cases.push(outermost);
        }
        if !may_be_absent {
            return cases;
        }
        case[index].0 = Emptiness::Empty;
    }
    cases.extend((!is_open).then_some(case));
    cases
}

/// The only item of `alternative` to match text.
fn whole_term(alternative: &Alternative) -> Option<&Term> {
    let mut terms = alternative.items.iter().map(|item| &item.term).filter(|it| !it.is_textless());
    terms.next().filter(|_| terms.next().is_none())
}
