//! The slots that stand for undefined names and for prose, and the messages that they hold.

use std::collections::BTreeMap;

use super::terms::{Site, named_by};
use super::{LinkedId, Linker, SlotKind};
use crate::limits;
use crate::source::{Diagnostic, Place};
use crate::syntax::abnf::lexemes::is_in_name;
use crate::syntax::tree::Name;
use crate::util::nearest;

/// How many bytes from a name an RFC may be cited, if the citation is to be about the name.
const NEARBY: usize = 200;
/// How many places of a name are searched for a citation.
const MENTIONS: usize = 100;

const HOW_TO_ADD: &str = "add it with `--with` or `include`, or define the rule in a patch";

impl Linker<'_> {
    pub(super) fn missing_name(&mut self, name: &Name, site: &Site) -> LinkedId {
        let key = (site.unit, self.key(&name.text));
        if let Some(&id) = self.implied.get(&key) {
            return id;
        }
        let message = format!("no rule or token is named `{}`", self.spelling(&name.text));
        let help = self.text_for_advice(site).map(|text| {
            let defined = self.slots.values().filter(|slot| slot.kind == SlotKind::Defined);
            let notation = self.notation.values().flatten().copied();
            let known = defined.map(|slot| slot.name.text.as_str()).chain(notation);
            let near = nearest(&name.text, known).map(|near| format!("did you mean `{near}`?"));
            let cited = cited_beside(&name.text, text)
                .map(|rfc| format!("the text cites RFC {rfc} beside it: {HOW_TO_ADD}"));
            match (cited, near) {
                (Some(cited), Some(near)) => format!("{cited}; or {near}"),
                (Some(help), None) | (None, Some(help)) => help,
                (None, None) => match cited_in_comments(text) {
                    Some(rfc) => {
                        format!("the text's rules cite RFC {rfc}; if it is there, {HOW_TO_ADD}")
                    }
                    None => format!("if another file has it, {HOW_TO_ADD}"),
                },
            }
        });
        let mistake = Diagnostic { help, ..Diagnostic::error(name.place, message) };
        let id = self.push_missing(name.clone(), mistake);
        self.implied.insert(key, id);
        id
    }

    pub(super) fn missing_prose(&mut self, prose: &str, place: Place, site: &Site) -> LinkedId {
        let rule = &self.slots[site.slot].name.text;
        let message = match named_by(prose) {
            Some(name) => {
                format!("no rule is named `{name}`, which the prose in `{rule}` asks for")
            }
            None => format!("`{rule}` is described in prose, which no parser can match"),
        };
        let cited = self.text_for_advice(site).and_then(|text| {
            let by_label = || cited_by_label(prose, text);
            first_rfc(prose).or_else(by_label).or_else(|| first_rfc(&site.excerpt.text))
        });
        let help = match cited {
            Some(rfc) => format!("the text points to RFC {rfc}: {HOW_TO_ADD}"),
            None => format!("define `{rule}` in ABNF, in a file for `--patch` or `#[patch]`"),
        };
        let name = Name { text: prose.to_owned(), place };
        self.push_missing(name, Diagnostic::error(place, message).help(help))
    }

    fn push_missing(&mut self, name: Name, mistake: Diagnostic) -> LinkedId {
        self.missing_count += 1;
        let id = self.push_slot(name, SlotKind::Missing, None);
        self.slots[id].mistake = Some(mistake);
        id
    }

    /// The text of the file. Advice costs a pass over it, so only the first mistakes get any.
    fn text_for_advice(&self, site: &Site) -> Option<&str> {
        let unit = site.unit.filter(|_| self.missing_count < limits::ADVISED_RULES)?;
        Some(&self.units[unit].0.text)
    }
}

/// The number in the first `RFC 1234` or `RFC1234` of `text`.
fn first_rfc(text: &str) -> Option<&str> {
    text.split("RFC").skip(1).find_map(|after| {
        let after = after.trim_start_matches([' ', '-', '\r', '\n']);
        let digits = after.find(|it: char| !it.is_ascii_digit()).unwrap_or(after.len());
        (digits > 0).then(|| &after[..digits])
    })
}

/// The start of `text`, as far as the end of its paragraph or [`NEARBY`] bytes.
fn rest_of_paragraph(text: &str) -> &str {
    let near = &text[..text.floor_char_boundary(NEARBY)];
    let lines = near.split_inclusive('\n').enumerate();
    let lines = lines.take_while(|(index, line)| *index == 0 || !line.trim().is_empty());
    &near[..lines.map(|(_, line)| line.len()).sum()]
}

/// The RFC that the references list under the label in `prose`, such as `[URI]`.
fn cited_by_label<'t>(prose: &str, text: &'t str) -> Option<&'t str> {
    let label = &prose[prose.find('[')?..];
    let label = &label[..=label.find(']')?];
    let entry = text
        .rmatch_indices(label)
        .take(MENTIONS)
        .find(|&(at, _)| text[..at].trim_end_matches(' ').ends_with('\n'));
    first_rfc(rest_of_paragraph(&text[entry?.0..]))
}

/// The RFC that is cited closest after a mention of `name`.
fn cited_beside<'t>(name: &str, text: &'t str) -> Option<&'t str> {
    let citations = text.match_indices(name).take(MENTIONS).filter_map(|(at, _)| {
        let after = &text[at + name.len()..];
        let is_whole = !text[..at].ends_with(is_in_name) && !after.starts_with(is_in_name);
        let after = is_whole.then(|| rest_of_paragraph(after))?;
        Some((after.find("RFC")?, first_rfc(after)?))
    });
    citations.min().map(|(_, rfc)| rfc)
}

/// The RFC that the comments of `text` cite most often.
fn cited_in_comments(text: &str) -> Option<&str> {
    let mut counts = BTreeMap::new();
    let comments = text.lines().filter_map(|line| line.split_once(" ;"));
    for rfc in comments.filter_map(|(_, comment)| first_rfc(comment)) {
        *counts.entry(rfc).or_insert(0_usize) += 1;
    }
    counts.into_iter().max_by_key(|&(_, count)| count).map(|(rfc, _)| rfc)
}
