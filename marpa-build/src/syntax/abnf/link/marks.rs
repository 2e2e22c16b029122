//! The marks of the ABNF files.
//!
//! They come from the text of each definition and not from its tree, so they also cover a definition
//! that has a mistake, or that a patch replaces. Linking takes the definitions apart, so their
//! texts are copied before it, and the names in them are looked up after it.

use std::collections::HashMap;

use super::terms::{Site, named_by};
use super::{Excerpt, LinkedId, Linker, Purpose, SlotKind, Target, UnitId};
use crate::source::Place;
use crate::syntax::abnf::core_rules::core_referent;
use crate::syntax::abnf::lexemes::{Kind, lexemes, unwrapped};
use crate::syntax::markup::{Declaration, Mark, Markup, Referent, Role};
use crate::syntax::tree::Name;
use crate::util::Id;

/// A definition with its comments, or the text between two.
pub(super) struct Passage {
    unit: UnitId,
    start: usize,
    text: String,
    /// The role of its first name, if it is a definition.
    head: Option<Role>,
}

impl Linker<'_> {
    pub(super) fn passages(&self) -> Vec<Passage> {
        let mut passages = Vec::new();
        for (id, (unit, _)) in self.units.iter() {
            let mut previous_end = 0;
            let between = |start: usize, end: usize| {
                let text = unit.text.get(start..end).filter(|_| !unit.is_document)?.to_owned();
                Some(Passage { unit: id, start, text, head: None })
            };
            for definition in &unit.definitions {
                let text = definition.text.clone();
                let above = lexemes(&text).take_while(|(kind, _)| *kind != Kind::Name);
                let above: usize = above.map(|(_, lexeme)| lexeme.len()).sum();
                let start = definition.name.place.range().start.saturating_sub(above);
                passages.extend(between(previous_end, start));
                previous_end = start + text.len();
                let head = if definition.is_addition { Role::Addition } else { Role::Rule };
                passages.push(Passage { unit: id, start, text, head: Some(head) });
            }
            passages.extend(between(previous_end, unit.text.len()));
        }
        passages
    }

    pub(super) fn mark(&mut self, passage: &Passage, out: &mut Markup) {
        let (unit, purpose) = &self.units[passage.unit];
        let source = unit.source;
        let (unit, patch) = match *purpose {
            Purpose::Patch(host) => (host, Some(passage.unit)),
            _ => (Some(passage.unit), None),
        };
        let excerpt = Excerpt { text: String::new(), uses: HashMap::new() };
        let mut site = Site { slot: LinkedId::new(0), unit, patch, excerpt };
        let (mut head, mut docs, mut extent) = (passage.head, Vec::new(), None::<Place>);
        let (mut end, mut is_same_line) = (passage.start, true);
        for (kind, lexeme) in lexemes(&passage.text) {
            let start = end;
            end += lexeme.len();
            let place = Place::new(source, start..start + lexeme.trim_end().len());
            let mut push = |place, role, referent| out.marks.push(Mark { place, role, referent });
            match kind {
                Kind::Space => {
                    is_same_line &= !lexeme.contains('\n');
                    continue;
                }
                Kind::Comment => {
                    push(place, Role::Comment, None);
                    docs.extend(head.map(|_| lexeme.trim_start_matches(';').trim_end().to_owned()));
                    if !is_same_line {
                        continue;
                    }
                }
                Kind::Name => {
                    let target = self.name(&Name { text: lexeme.to_owned(), place }, &site);
                    if head.is_some() {
                        site.slot = self.own(lexeme, &site).unwrap_or(site.slot);
                        extent = Some(place);
                    }
                    push(place, head.take().unwrap_or(Role::Use), self.referent(target));
                }
                Kind::Prose => {
                    let prose = unwrapped(lexeme);
                    match named_by(&prose).filter(|_| extent.is_some()) {
                        Some(text) => {
                            let first = start + lexeme.find(text).unwrap_or(0);
                            let place = Place::new(source, first..first + text.len());
                            let name = Name { text: text.to_owned(), place };
                            // A request for a rule of its own name means what that name does.
                            let target = match self.own(text, &site) == Some(site.slot) {
                                true => Some(Target::Slot(site.slot)),
                                false => self.named_in_prose(&name, &prose, &site),
                            };
                            push(Place::new(source, start..first), Role::Prose, None);
                            push(place, Role::Use, target.and_then(|it| self.referent(it)));
                            push(Place::new(source, first + text.len()..end), Role::Prose, None);
                        }
                        None => push(place, Role::Prose, None),
                    }
                }
                Kind::Value => push(place, Role::Literal, None),
                Kind::Count => push(place, Role::Number, None),
                Kind::Other => push(place, Role::Other, None),
                _ => push(place, Role::Operator, None),
            }
            (extent, is_same_line) = (extent.map(|first| first.to(place)), true);
        }
        out.declarations.extend(extent.map(|place| Declaration { place, docs }));
    }

    fn referent(&self, target: Target) -> Option<Referent> {
        let slot = match if let Target::Slot(id) = target { self.target(id) } else { target } {
            Target::Slot(id) => &self.slots[id],
            Target::Notation(name) => return Some(Referent::Unresolved(name)),
        };
        let core = core_referent(&slot.name.text);
        match slot.kind {
            SlotKind::Missing => None,
            SlotKind::Defined if !slot.is_prose || core.is_none() => {
                Some(Referent::Defined(slot.name.place))
            }
            _ => core,
        }
    }
}
