//! Joining the definitions of all ABNF files into rules, and finding what each name means.
//!
//! ```text
//! web.abnf    Host = site [ ":" port ]          uri.abnf    host = 1*ALPHA
//!             site = <host, see [URI]>                      port = *DIGIT
//!             port = <port, see [URI]>                      user = <any name>
//! ```
//!
//! `scopes` gives each name of each file a *slot*, and applies the patches and each `=/`. So `Host`
//! and `host` are two rules. `site` becomes a rule that uses `host`. The first `port` only points
//! to the second, so it becomes an *alias*, which is no rule of its own. `terms` then replaces each
//! name by the slot that it means. Where there is none, as for `<any name>`, `missing` makes a slot
//! that holds the mistake, which matters only to a start rule that reaches it.

mod marks;
mod missing;
mod scopes;
mod terms;

use std::collections::HashMap;

use super::parser::{Definition, sequence};
use super::{Unit, characters};
use crate::source::{Diagnostic, Place, SourceId};
use crate::syntax::markup::Markup;
use crate::syntax::tree::{Alternative, Name, Origin, Rule};
use crate::util::{Id, IdVec, id};

id! {
    /// An ABNF file.
    UnitId
}
id! {
    /// The slot of an ABNF rule.
    LinkedId
}

/// Why an ABNF file was read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    /// It is the grammar, so each of its rules is an entry point.
    Top,
    /// It is included, or lends its rules.
    Library,
    /// It mends this file, or else the first file that has each name.
    Patch(Option<UnitId>),
}

/// The ABNF of a grammar.
#[derive(Default)]
pub struct Linked {
    pub rules: Vec<(Rule, Notes)>,
    /// The rules of the top file, if that is ABNF.
    pub entries: Vec<LinkedId>,
    /// Whether the top file is a whole text.
    pub is_document: bool,
    /// What the notation may call the rules, as `name` and as `file::name`.
    pub exports: HashMap<String, Export>,
    pub sources: Vec<SourceId>,
}

pub enum Export {
    Rule(LinkedId),
    /// Two files define the name, at these places.
    Ambiguous([Place; 2]),
    /// The name is prose that this rule of the notation replaces.
    Notation(String),
}

/// What is known of an ABNF rule besides its alternatives.
#[derive(Clone, Debug)]
pub struct Notes {
    pub id: LinkedId,
    /// The name as ABNF spells it.
    pub name: String,
    pub kind: SlotKind,
    /// Whether the top file has it, or names it as its own.
    pub is_in_top: bool,
    /// Why no parser can use the rule. It then has one empty alternative.
    pub mistake: Option<Diagnostic>,
    /// The guesses that were made in reading it.
    pub doubts: Vec<Diagnostic>,
    /// Its definition, and each `=/`.
    pub excerpts: Vec<Excerpt>,
}

#[derive(Clone, Debug)]
pub struct Excerpt {
    pub text: String,
    /// The rule that each name, in lower case, and each prose means.
    pub uses: HashMap<String, LinkedId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SlotKind {
    Defined,
    Core,
    Missing,
}

/// What a name means.
#[derive(Clone, PartialEq, Eq)]
enum Target {
    Slot(LinkedId),
    /// The rule or token of the notation with this name.
    Notation(String),
}

/// One definition of a slot, with the files in which its names are looked up first.
struct Piece {
    definition: Definition,
    /// A core rule has no file.
    unit: Option<UnitId>,
    patch: Option<UnitId>,
}

struct Slot {
    name: Name,
    kind: SlotKind,
    unit: Option<UnitId>,
    pieces: Vec<Piece>,
    /// Whether its definition is only prose.
    is_prose: bool,
    /// Whether that prose names no other rule, and so asks for one of the slot's own name.
    is_request: bool,
    /// What the name means, if the slot is no rule of its own.
    alias: Option<Target>,
    mistake: Option<Diagnostic>,
    doubts: Vec<Diagnostic>,
}

struct Linker<'n> {
    units: IdVec<UnitId, (Unit, Purpose)>,
    /// Whether the top file is in the notation. ABNF's rules are then `#[text]`, with `_` for `-`.
    is_included: bool,
    slots: IdVec<LinkedId, Slot>,
    /// The names of each file, under the keys that [`Linker::key`] makes.
    scopes: IdVec<UnitId, HashMap<String, LinkedId>>,
    /// The slots of all files under their keys, in the order of the files.
    everywhere: HashMap<String, Vec<LinkedId>>,
    /// The names that the notation defines, under their lower-case forms.
    notation: HashMap<String, Vec<&'n str>>,
    /// The core rules and the missing ones that have been made.
    implied: HashMap<(Option<UnitId>, String), LinkedId>,
    missing_count: usize,
}

/// Links the ABNF files. `namespaces` holds the name after each `as`, and `notation` each name that
/// the other files define. The marks of the files are added to `markup`, if there is one.
pub fn link<'n>(
    units: IdVec<UnitId, (Unit, Purpose)>,
    namespaces: &[(Name, UnitId)],
    notation: impl Iterator<Item = &'n str>,
    markup: Option<&mut Markup>,
    out: &mut Vec<Diagnostic>,
) -> Linked {
    let top = units.iter().find(|(_, (_, purpose))| *purpose == Purpose::Top).map(|(id, _)| id);
    let mut linker = Linker {
        is_included: top.is_none(),
        slots: IdVec::default(),
        scopes: units.map(|_| HashMap::new()),
        everywhere: HashMap::new(),
        notation: HashMap::new(),
        implied: HashMap::new(),
        missing_count: 0,
        units,
    };
    for name in notation {
        linker.notation.entry(name.to_ascii_lowercase()).or_default().push(name);
    }
    let passages = if markup.is_some() { linker.passages() } else { Vec::new() };
    linker.fill_scopes(out);
    let mut linked = Linked {
        entries: top.map(|top| linker.entries(top)).unwrap_or_default(),
        is_document: top.is_some_and(|top| linker.units[top].0.is_document),
        sources: linker.units.values().map(|(unit, _)| unit.source).collect(),
        ..Linked::default()
    };
    let mut is_entry = linker.slots.map(|_| false);
    linked.entries.retain(|&id| !std::mem::replace(&mut is_entry[id], true));
    // Making a rule may append a core rule or a missing one.
    let mut next = 0;
    while next < linker.slots.len() {
        let id = LinkedId::new(next);
        if linker.slots[id].alias.is_none() {
            linked.rules.push(linker.rule(id, next < is_entry.len() && is_entry[id]));
        }
        next += 1;
    }
    linked.exports = linker.exports(namespaces);
    // This comes last, because it may make slots that the grammar must not have.
    if let Some(markup) = markup {
        passages.iter().for_each(|passage| linker.mark(passage, markup));
        let documents = linker.units.values().filter(|(unit, _)| unit.is_document);
        markup.documents.extend(documents.map(|(unit, _)| unit.source));
    }
    linked
}

impl Linker<'_> {
    /// The name as the rest of the grammar writes it.
    fn spelling(&self, name: &str) -> String {
        if self.is_included { name.replace('-', "_") } else { name.to_owned() }
    }

    /// A text that is equal for names that ABNF treats as the same.
    fn key(&self, name: &str) -> String {
        self.spelling(name).to_ascii_lowercase()
    }

    fn entries(&self, top: UnitId) -> Vec<LinkedId> {
        let own = self.slots.iter().filter(|(_, it)| it.unit == Some(top));
        let defined = own.filter(|(_, slot)| slot.kind != SlotKind::Core);
        let slot_of = |(id, _)| match self.target(id) {
            Target::Slot(id) => Some(id),
            Target::Notation(_) => None,
        };
        defined.filter_map(slot_of).collect()
    }

    fn rule(&mut self, id: LinkedId, is_in_top: bool) -> (Rule, Notes) {
        let (mut alternatives, mut excerpts) = (Vec::<Alternative>::new(), Vec::new());
        for Piece { definition, unit, patch } in std::mem::take(&mut self.slots[id].pieces) {
            let excerpt = Excerpt { text: definition.text, uses: HashMap::new() };
            let mut site = terms::Site { slot: id, unit, patch, excerpt };
            self.slots[id].doubts.extend(definition.doubts);
            match definition.body {
                Ok(mut body) => {
                    self.link_all(&mut body, &mut site);
                    alternatives.extend(body);
                }
                Err(mistake) => self.slots[id].mistake = Some(mistake),
            }
            excerpts.push(site.excerpt);
        }
        let slot = &mut self.slots[id];
        let (mistake, doubts) = (slot.mistake.take(), std::mem::take(&mut slot.doubts));
        let (Name { text: name, place }, kind) = (slot.name.clone(), slot.kind);
        if mistake.is_some() {
            alternatives = vec![sequence(Vec::new(), place)];
        }
        let mut rule = Rule {
            name: Name { text: self.spelling(&name), place },
            origin: Origin::Abnf,
            is_public: false,
            skips: None,
            description: None,
            text_attribute: self.is_included.then_some(place),
            alternatives,
            parameters: Vec::new(),
            docs: Vec::new(),
            levels: Vec::new(),
        };
        characters::merge_class(&mut rule);
        (rule, Notes { id, name, kind, is_in_top, mistake, doubts, excerpts })
    }

    fn exports(&self, namespaces: &[(Name, UnitId)]) -> HashMap<String, Export> {
        let name_of = |id: LinkedId| self.slots[id].name.text.replace('-', "_");
        let export = |id| match self.target(id) {
            Target::Slot(id) => Export::Rule(id),
            Target::Notation(name) => Export::Notation(name),
        };
        let mut exports = HashMap::new();
        let (definite, fallbacks): (Vec<_>, Vec<_>) = self.slots.ids().partition(|&id| {
            let slot = &self.slots[id];
            slot.kind == SlotKind::Defined && slot.alias.is_none() && !slot.is_prose
        });
        for id in definite {
            let entry = exports.entry(name_of(id)).or_insert(Export::Rule(id));
            if let Export::Rule(first) = *entry
                && first != id
            {
                *entry = Export::Ambiguous([first, id].map(|it| self.slots[it].name.place));
            }
        }
        for id in fallbacks.into_iter().filter(|&id| self.slots[id].kind != SlotKind::Missing) {
            exports.entry(name_of(id)).or_insert_with(|| export(id));
        }
        for (namespace, unit) in namespaces {
            let core = self.implied.iter().filter(|((unit, _), _)| unit.is_none());
            for &id in self.scopes[*unit].values().chain(core.map(|(_, id)| id)) {
                let path = format!("{}::{}", namespace.text, name_of(id));
                exports.entry(path).or_insert_with(|| export(id));
            }
        }
        exports
    }
}
