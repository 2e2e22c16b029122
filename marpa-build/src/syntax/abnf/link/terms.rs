//! Replacing each name and each prose by the rule that it means.

use super::{Excerpt, LinkedId, Linker, Piece, SlotKind, Target, UnitId};
use crate::source::Place;
use crate::syntax::abnf::core_rules::{core_rule, is_core};
use crate::syntax::abnf::lexemes::is_in_name;
use crate::syntax::tree::{Alternative, Name, Term, TermKind};

/// The definition in which a term stands.
pub(super) struct Site {
    pub slot: LinkedId,
    pub unit: Option<UnitId>,
    pub patch: Option<UnitId>,
    pub excerpt: Excerpt,
}

/// The rule that `<name>`, `<name, see …>` or `<name, defined in …>` names.
pub(super) fn named_by(prose: &str) -> Option<&str> {
    let inside = prose.strip_prefix('<')?.strip_suffix('>')?.trim();
    let (name, rest) = inside.split_at(inside.find(|it| !is_in_name(it)).unwrap_or(inside.len()));
    let pointer = rest.strip_prefix(',').map(|rest| rest.trim_start().to_ascii_lowercase());
    let points = pointer.is_some_and(|it| {
        let after = it.strip_prefix("see").or_else(|| it.strip_prefix("defined in"));
        after.is_some_and(|after| !after.starts_with(char::is_alphabetic))
    });
    let is_name = name.starts_with(|first: char| first.is_ascii_alphabetic());
    (is_name && (rest.is_empty() || points)).then_some(name)
}

impl Linker<'_> {
    pub(super) fn link_all(&mut self, alternatives: &mut [Alternative], site: &mut Site) {
        for item in alternatives.iter_mut().flat_map(|alternative| &mut alternative.items) {
            self.link_term(&mut item.term, site);
        }
    }

    fn link_term(&mut self, term: &mut Term, site: &mut Site) {
        let place = term.place;
        let (written, target) = match &mut term.kind {
            TermKind::Name(name, _) => (name.text.to_ascii_lowercase(), self.name(name, site)),
            TermKind::Prose(prose) => (prose.clone(), self.prose(prose, place, site)),
            TermKind::Group(alternatives) => return self.link_all(alternatives, site),
            TermKind::Optional(term) => return self.link_term(term, site),
            TermKind::Repeat(repeat) => return self.link_term(&mut repeat.term, site),
            _ => return,
        };
        let target = if let Target::Slot(id) = target { self.target(id) } else { target };
        term.kind = match target {
            Target::Slot(id) => {
                site.excerpt.uses.insert(written, id);
                TermKind::Linked(id)
            }
            Target::Notation(text) => TermKind::Name(Name { text, place }, Vec::new()),
        };
    }

    pub(super) fn own(&self, name: &str, site: &Site) -> Option<LinkedId> {
        let key = self.key(name);
        site.patch.iter().chain(&site.unit).find_map(|&it| self.scopes[it].get(&key).copied())
    }

    fn core(&mut self, name: &Name) -> Option<LinkedId> {
        if !is_core(&name.text) {
            return None;
        }
        let key = (None, name.text.to_ascii_lowercase());
        if let Some(&id) = self.implied.get(&key) {
            return Some(id);
        }
        let definition = core_rule(name)?;
        let name = definition.name.clone();
        let piece = Piece { definition, unit: None, patch: None };
        let id = self.push_slot(name, SlotKind::Core, Some(piece));
        self.implied.insert(key, id);
        Some(id)
    }

    /// Another file's request for `name`, whose prose says where the rule is to be found.
    fn request(&self, name: &str, site: &Site) -> Option<Target> {
        let slots = self.everywhere.get(&self.key(name))?;
        slots.iter().copied().find(|&id| self.slots[id].unit != site.unit).map(Target::Slot)
    }

    pub(super) fn name(&mut self, name: &Name, site: &Site) -> Target {
        let near = self.own(&name.text, site).or_else(|| self.core(name)).map(Target::Slot);
        near.or_else(|| self.elsewhere(&name.text, site.unit))
            .or_else(|| self.request(&name.text, site))
            .unwrap_or_else(|| Target::Slot(self.missing_name(name, site)))
    }

    fn prose(&mut self, prose: &str, place: Place, site: &Site) -> Target {
        let name = named_by(prose).map(|text| Name { text: text.to_owned(), place });
        let found = name.and_then(|name| self.named_in_prose(&name, prose, site));
        found.unwrap_or_else(|| Target::Slot(self.missing_prose(prose, place, site)))
    }

    pub(super) fn named_in_prose(
        &mut self,
        name: &Name,
        prose: &str,
        site: &Site,
    ) -> Option<Target> {
        let own = self.own(&name.text, site).filter(|&id| id != site.slot);
        if is_core(&name.text) {
            return own.or_else(|| self.core(name)).map(Target::Slot);
        }
        let slot = &self.slots[site.slot];
        // `<host, see [URI]>` cites another text, so a `Host` in this one is not what it means.
        let is_elsewhere = |id: LinkedId| {
            self.slots[id].name.text != name.text && (prose.contains('[') || prose.contains("RFC"))
        };
        self.elsewhere(&name.text, site.unit)
            .or_else(|| own.filter(|&id| !is_elsewhere(id)).map(Target::Slot))
            .or_else(|| slot.is_prose.then(|| self.elsewhere(&slot.name.text, site.unit))?)
    }
}
