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

use std::collections::{BTreeSet, HashMap};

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
    /// The other rules that are a whole alternative of it, or of one another. Each has its place in
    /// an order in which a rule follows those that it holds, and its forms.
    inner: HashMap<RuleId, (usize, BTreeSet<Form>)>,
}

/// An alternative, and the rule that it is a whole alternative of. One of a group has none.
#[derive(Clone, Copy)]
pub struct Sequence<'a> {
    pub alternative: &'a Alternative,
    pub of_rule: Option<RuleId>,
}

/// What one item of a sequence can be.
struct Slot {
    /// The forms of its matches that are not empty.
    forms: BTreeSet<Form>,
    may_be_absent: bool,
}

impl<'g> Operands<'g> {
    pub fn new(grammar: &'g Grammar, nullable: &'g Nullable, rule: RuleId) -> Self {
        let mut operands = Self { grammar, nullable, rule, inner: HashMap::new() };
        for alternative in grammar.rules[rule].alternatives.iter().filter(|it| it.level > 0) {
            operands.enter(alternative, &mut vec![rule]);
        }
        operands
    }

    /// Records the forms of the rule that is all of `alternative`, if there is one.
    fn enter(&mut self, alternative: &Alternative, path: &mut Vec<RuleId>) {
        let Some(id) = whole_rule(alternative) else { return };
        let rule = &self.grammar.rules[id];
        let is_new = !self.inner.contains_key(&id) && !path.contains(&id);
        if !is_new || !rule.levels.is_empty() || path.len() > limits::NESTING {
            return;
        }
        path.push(id);
        rule.alternatives.iter().for_each(|alternative| self.enter(alternative, path));
        path.pop();
        let sequences = rule.alternatives.iter().map(|it| Sequence::of_rule(id, it));
        let forms = sequences.flat_map(|sequence| self.forms(sequence, false)).collect();
        self.inner.insert(id, (self.inner.len(), forms));
    }

    /// The forms of the other rule that is all of `sequence`, if precedence looks inside it.
    fn inner_forms(
        &self,
        Sequence { alternative, of_rule }: Sequence<'_>,
    ) -> Option<&BTreeSet<Form>> {
        let (order, forms) = self.inner.get(&whole_rule(alternative)?)?;
        let is_entered = match of_rule? {
            outer if outer == self.rule => alternative.level > 0,
            outer => self.inner.get(&outer).is_none_or(|(later, _)| order < later),
        };
        is_entered.then_some(forms)
    }

    pub fn is_operand(&self, term: &Term) -> bool {
        matches!(term, Term::Rule(id) | Term::Level(id, _) if *id == self.rule)
    }

    /// The forms that `sequence` can have. An empty match is closed, and counts if `with_empty`.
    pub fn forms(&self, sequence: Sequence<'_>, with_empty: bool) -> BTreeSet<Form> {
        let slots = self.slots(sequence);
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

    fn slots(&self, sequence: Sequence<'_>) -> Vec<Slot> {
        let inner = self.inner_forms(sequence);
        let slot = |term: &Term| Slot {
            forms: match (term, inner) {
                (Term::Rule(_), Some(forms)) => forms.clone(),
                _ => self.term_forms(term),
            },
            may_be_absent: !self.is_operand(term) && self.nullable.contains(term),
        };
        sequence.alternative.items.iter().map(|item| slot(&item.term)).collect()
    }

    fn term_forms(&self, term: &Term) -> BTreeSet<Form> {
        match term {
            _ if self.is_operand(term) => BTreeSet::from([[true; 2]]),
            _ if term.is_textless() => BTreeSet::new(),
            Term::Optional(inner) => self.term_forms(inner),
            Term::Group(all) => {
                all.iter().flat_map(|it| self.forms(Sequence::of_group(it), false)).collect()
            }
            _ => BTreeSet::from([CLOSED]),
        }
    }

    /// The ways in which `sequence` can have `sides`. No input matches in two of them.
    pub fn cases(
        &self,
        sequence: Sequence<'_>,
        sides: Sides,
        size: &mut Budget,
    ) -> Result<Vec<Case>, Diagnostic> {
        let slots = self.slots(sequence);
        let [lefts, rights] = [0, 1].map(|side| reach(&slots, side));
        let work = lefts.len().max(1).saturating_mul(rights.len().max(1)) - 1;
        size.spend(work.saturating_mul(slots.len()), sequence.alternative.place)?;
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

/// The rule that is the only item of `alternative` to match text.
fn whole_rule(alternative: &Alternative) -> Option<RuleId> {
    let mut terms = alternative.items.iter().map(|item| &item.term).filter(|it| !it.is_textless());
    match (terms.next(), terms.next()) {
        (Some(Term::Rule(rule)), None) => Some(*rule),
        _ => None,
    }
}

impl<'a> Sequence<'a> {
    pub fn of_rule(rule: RuleId, alternative: &'a Alternative) -> Self {
        Self { alternative, of_rule: Some(rule) }
    }

    pub fn of_group(alternative: &'a Alternative) -> Self {
        Self { alternative, of_rule: None }
    }
}
