//! Giving each name of each file its slot: definitions, then patches, aliases and each `=/`.

use std::collections::HashSet;

use super::terms::named_by;
use super::{LinkedId, Linker, Piece, Purpose, Slot, SlotKind, Target, UnitId};
use crate::source::Diagnostic;
use crate::syntax::abnf::core_rules::core_rule;
use crate::syntax::abnf::parser::Definition;
use crate::syntax::tree::Name;

impl Linker<'_> {
    pub(super) fn fill_scopes(&mut self, out: &mut Vec<Diagnostic>) {
        let (mut files, mut patches) = (Vec::new(), Vec::new());
        for id in self.units.ids() {
            let (unit, purpose) = &mut self.units[id];
            out.append(&mut unit.strays);
            let list = if matches!(purpose, Purpose::Patch(_)) { &mut patches } else { &mut files };
            list.extend(unit.definitions.drain(..).map(|definition| (id, definition)));
        }
        // A file of rules has no excuse for a syntax error, unless a patch mends it.
        let replacements = patches.iter().filter(|(_, it)| !it.is_addition);
        let mended: HashSet<_> = replacements.map(|(_, it)| self.key(&it.name.text)).collect();
        let strict = files.iter().filter(|(unit, it)| {
            !self.units[*unit].0.is_document && !mended.contains(&self.key(&it.name.text))
        });
        out.extend(strict.chain(&patches).filter_map(|(_, it)| it.body.as_ref().err().cloned()));

        let (mut additions, mut replaced) = (Vec::new(), HashSet::new());
        for (unit, definition) in files {
            match definition.is_addition {
                true => additions.push(Piece { definition, unit: Some(unit), patch: None }),
                false => self.define(unit, definition, &mended, out),
            }
        }
        for (patch, definition) in patches {
            let host = self.host(patch, &definition.name);
            let piece = Piece { definition, unit: Some(host), patch: Some(patch) };
            if piece.definition.is_addition {
                additions.push(piece);
            } else {
                replaced.insert((piece.unit, self.key(&piece.definition.name.text)));
                self.replace(host, patch, piece, out);
            }
        }
        for slots in self.everywhere.values_mut() {
            slots.sort_by_key(|&id| self.slots[id].unit);
        }
        for id in self.slots.ids() {
            self.replace_core_prose(id);
            self.slots[id].is_request = self.is_request(id);
        }
        self.slots.ids().for_each(|id| self.find_alias(id));
        for piece in additions {
            // A patch replaces a whole rule, with what its file adds to it.
            let key = self.key(&piece.definition.name.text);
            if piece.patch.is_some() || !replaced.contains(&(piece.unit, key)) {
                self.add(piece);
            }
        }
    }

    pub(super) fn push_slot(
        &mut self,
        name: Name,
        kind: SlotKind,
        piece: Option<Piece>,
    ) -> LinkedId {
        self.slots.push(Slot {
            name,
            kind,
            unit: piece.as_ref().and_then(|piece| piece.unit),
            is_prose: piece.as_ref().is_some_and(|piece| piece.definition.prose().is_some()),
            pieces: piece.into_iter().collect(),
            is_request: false,
            alias: None,
            mistake: None,
            doubts: Vec::new(),
        })
    }

    fn push_defined(&mut self, unit: UnitId, piece: Piece) -> LinkedId {
        let key = self.key(&piece.definition.name.text);
        let id = self.push_slot(piece.definition.name.clone(), SlotKind::Defined, Some(piece));
        self.scopes[unit].insert(key.clone(), id);
        self.everywhere.entry(key).or_default().push(id);
        id
    }

    fn refill(&mut self, id: LinkedId, name: Name, piece: Piece) {
        let slot = &mut self.slots[id];
        slot.is_prose = piece.definition.prose().is_some();
        (slot.name, slot.pieces) = (name, vec![piece]);
    }

    fn define(
        &mut self,
        unit: UnitId,
        definition: Definition,
        mended: &HashSet<String>,
        out: &mut Vec<Diagnostic>,
    ) {
        let key = self.key(&definition.name.text);
        let piece = Piece { definition, unit: Some(unit), patch: None };
        let Some(&id) = self.scopes[unit].get(&key) else {
            self.push_defined(unit, piece);
            return;
        };
        let yields = |it: &Piece| it.definition.prose().is_some() || it.definition.body.is_err();
        if yields(&self.slots[id].pieces[0]) {
            self.refill(id, piece.definition.name.clone(), piece);
        } else if !yields(&piece) && !mended.contains(&key) {
            out.push(self.defined_twice(&piece.definition.name, id));
        }
    }

    fn defined_twice(&self, name: &Name, first: LinkedId) -> Diagnostic {
        Diagnostic::error(name.place, format!("`{}` is defined twice", self.spelling(&name.text)))
            .related(self.slots[first].name.place, "first defined here")
            .help("`=/` adds alternatives to a rule; ABNF ignores the case of names")
    }

    /// The file that the rule `name` of a patch goes into.
    fn host(&self, patch: UnitId, name: &Name) -> UnitId {
        if let Purpose::Patch(Some(host)) = self.units[patch].1 {
            return host;
        }
        let slots = self.everywhere.get(&self.key(&name.text)).into_iter().flatten();
        let ranked = slots.map(|&id| &self.slots[id]).filter_map(|slot| {
            let is_top = self.units[slot.unit?].1 == Purpose::Top;
            Some((!is_top, self.spelling(&slot.name.text) != self.spelling(&name.text), slot.unit?))
        });
        let first = || self.units.ids().next().unwrap_or(patch);
        ranked.min().map_or_else(first, |(.., unit)| unit)
    }

    fn replace(&mut self, host: UnitId, patch: UnitId, piece: Piece, out: &mut Vec<Diagnostic>) {
        let name = piece.definition.name.clone();
        let key = self.key(&name.text);
        if let Some(&first) = self.scopes[patch].get(&key) {
            return out.push(self.defined_twice(&name, first));
        }
        let is_global = self.units[patch].1 == Purpose::Patch(None);
        if is_global && self.is_included && self.in_notation(&name.text, true).is_some() {
            let message = format!("`{}` is not ABNF, so a patch cannot replace it", name.text);
            return out
                .push(Diagnostic::error(name.place, message).help("edit it where it stands"));
        }
        let id = match self.scopes[host].get(&key) {
            Some(&id) => {
                // The rule keeps its spelling, which other files and trees use.
                self.refill(id, Name { text: self.slots[id].name.text.clone(), ..name }, piece);
                id
            }
            None => self.push_defined(host, piece),
        };
        self.scopes[patch].insert(key, id);
    }

    /// Replaces prose such as `DIGIT = <defined in RFC 5234>` by the core rule of that name.
    fn replace_core_prose(&mut self, id: LinkedId) {
        let slot = &mut self.slots[id];
        if slot.is_prose
            && let Some(definition) = core_rule(&slot.name)
        {
            slot.pieces = vec![Piece { definition, unit: None, patch: None }];
        }
    }

    fn is_request(&self, id: LinkedId) -> bool {
        let slot = &self.slots[id];
        let is_own = |name| self.key(name) == self.key(&slot.name.text);
        let prose = slot.pieces.first().and_then(|piece| piece.definition.prose());
        prose.is_some_and(|prose| named_by(prose).is_none_or(is_own))
    }

    fn find_alias(&mut self, id: LinkedId) {
        let slot = &self.slots[id];
        let Some(prose) = slot.pieces[0].definition.prose() else { return };
        let (name, is_guess) = (slot.name.clone(), named_by(prose).is_none());
        let mut alias = self.in_notation(&name.text, true);
        if alias.is_none() && slot.is_request {
            // Failing a rule, a later request says better which file is still needed.
            let last = self.everywhere[&self.key(&name.text)].last();
            let later = last.filter(|&&last| last != id && self.slots[last].is_request);
            alias = self.elsewhere(&name.text, slot.unit).or(later.map(|&it| Target::Slot(it)));
        }
        if let Some(Target::Slot(other)) = alias.clone().filter(|_| is_guess) {
            let message = format!("`{}` is prose, so another file's rule was taken", name.text);
            let doubt = Diagnostic::warning(name.place, message);
            let other = &mut self.slots[other];
            other.doubts.push(doubt.related(other.name.place, "this one was taken"));
        }
        self.slots[id].alias = alias;
    }

    /// What the name of a slot means. No alias leads back to itself: it leads to a slot that is no
    /// request, or to the last request of its name.
    pub(super) fn target(&self, mut id: LinkedId) -> Target {
        loop {
            match &self.slots[id].alias {
                Some(Target::Slot(next)) => id = *next,
                Some(target) => return target.clone(),
                None => return Target::Slot(id),
            }
        }
    }

    fn in_notation(&self, name: &str, is_exact: bool) -> Option<Target> {
        let name = name.replace('-', "_");
        let known = self.notation.get(&name.to_ascii_lowercase())?;
        let found = known.iter().find(|&&it| !is_exact || it == name)?;
        Some(Target::Notation((*found).to_owned()))
    }

    /// Looks a name up in the notation and in the files other than `own`: first as it is spelled,
    /// then in any case. The slot that it gives may be an alias.
    pub(super) fn elsewhere(&self, name: &str, own: Option<UnitId>) -> Option<Target> {
        let slots = self.everywhere.get(&self.key(name)).map_or(&[][..], Vec::as_slice);
        let spelled = self.spelling(name);
        [true, false].into_iter().find_map(|is_exact| {
            let fits = |id: &LinkedId| {
                let slot = &self.slots[*id];
                slot.unit != own
                    && !slot.is_request
                    && (!is_exact || self.spelling(&slot.name.text) == spelled)
            };
            let in_abnf = || slots.iter().copied().find(fits).map(Target::Slot);
            self.in_notation(name, is_exact).or_else(in_abnf)
        })
    }

    /// Applies one `=/`.
    fn add(&mut self, piece: Piece) {
        let (name, unit) = (piece.definition.name.clone(), piece.unit);
        let key = self.key(&name.text);
        let own = unit.and_then(|unit| self.scopes[unit].get(&key).copied());
        let id = own.unwrap_or_else(|| {
            let id = self.slot_to_extend(name.clone(), unit);
            self.slots[id].unit = unit;
            if let Some(unit) = unit {
                self.scopes[unit].insert(key, id);
            }
            id
        });
        // Prose that the notation replaces is gone, with all that is added to it.
        if let Target::Slot(id) = self.target(id) {
            self.slots[id].pieces.push(piece);
        }
    }

    /// The slot for a name that a file extends and does not define.
    fn slot_to_extend(&mut self, name: Name, unit: Option<UnitId>) -> LinkedId {
        // The file gets a copy of a core rule, so that the other core rules do not change.
        if let Some(definition) = core_rule(&name) {
            let name = definition.name.clone();
            let piece = Piece { definition, unit: None, patch: None };
            return self.push_slot(name, SlotKind::Core, Some(piece));
        }
        let alias = self.elsewhere(&name.text, unit).filter(|it| matches!(it, Target::Slot(_)));
        if alias.is_none() {
            let message = format!("`=/` adds to `{}`, which this file never defines", name.text);
            let help = "write `=` the first time, or add the file that defines it";
            let mistake = Diagnostic::error(name.place, message).help(help);
            let id = self.push_slot(name, SlotKind::Defined, None);
            self.slots[id].mistake = Some(mistake);
            return id;
        }
        let id = self.push_slot(name, SlotKind::Defined, None);
        self.slots[id].alias = alias;
        id
    }
}
