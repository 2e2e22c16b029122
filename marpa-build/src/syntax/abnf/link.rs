//! Joining the definitions of an ABNF file into rules.
//!
//! `=/` adds alternatives to an earlier rule, and names ignore case. A definition in prose yields
//! to one in ABNF. A core rule such as `DIGIT` is added where the file uses it without defining it.

use std::collections::HashMap;

use super::characters;
use super::parser::{Definition, Parser};
use crate::source::{Diagnostic, Place, SourceId};
use crate::syntax::tree::{Alternative, File, GrammarOption, Name, Origin, Rule, Term, TermKind};
use crate::util::{Id, IdVec, id};

/// Whether an ABNF file is the whole grammar, or is included by another file.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// The file is the grammar: each rule is an entry point, and the first reading wins.
    Top,
    /// Another file includes it. Its rules are `#[text]`, with `_` for `-` in their names.
    Included,
}

/// The rules that every ABNF grammar may use (RFC 5234, appendix B.1).
const CORE_RULES: [&str; 16] = [
    "ALPHA = %d65-90 / %d97-122",
    "BIT = %d48 / %d49",
    "CHAR = %d1-127",
    "CR = %d13",
    "CRLF = CR LF",
    "CTL = %d0-31 / %d127",
    "DIGIT = %d48-57",
    "DQUOTE = %d34",
    r#"HEXDIG = DIGIT / "A" / "B" / "C" / "D" / "E" / "F""#,
    "HTAB = %d9",
    "LF = %d10",
    "LWSP = *(WSP / CRLF WSP)",
    "OCTET = %d0-255",
    "SP = %d32",
    "VCHAR = %d33-126",
    "WSP = SP / HTAB",
];

/// Makes a file's syntax tree from its definitions. `broken` names those that had a syntax error.
pub fn link(
    source: SourceId,
    definitions: Vec<Definition>,
    broken: Vec<Name>,
    role: Role,
    out: &mut Vec<Diagnostic>,
) -> File {
    let mut linker = Linker { role, rules: IdVec::default(), known: HashMap::new() };
    let (additions, definitions): (Vec<_>, Vec<_>) =
        definitions.into_iter().partition(|definition| definition.is_addition);
    for definition in definitions {
        linker.define(definition, out);
    }
    linker.replace_core_prose();
    let broken: Vec<_> = broken.into_iter().map(|name| linker.define_broken(name)).collect();
    for addition in additions {
        linker.add(addition, out);
    }
    linker.resolve_rules();
    let take_first = (GrammarOption::TakeFirst, Place::new(source, 0..0));
    let options: Vec<_> = (role == Role::Top).then_some(take_first).into_iter().collect();
    File { options, rules: linker.rules.into_values().collect(), broken, ..File::default() }
}

id! {
    /// A rule of this file.
    LinkedId
}

enum Known {
    Rule(LinkedId),
    /// The definition has a mistake, so only the spelling of its name is known.
    Broken(String),
}

struct Linker {
    role: Role,
    rules: IdVec<LinkedId, Rule>,
    /// The defined names, under the keys that [`Linker::key`] makes.
    known: HashMap<String, Known>,
}

impl Linker {
    /// The name as the rest of the grammar writes it.
    fn spelling(&self, name: &str) -> String {
        if self.role == Role::Included { name.replace('-', "_") } else { name.to_owned() }
    }

    /// A text that is equal for names that ABNF treats as the same.
    fn key(&self, name: &Name) -> String {
        self.spelling(&name.text).to_ascii_lowercase()
    }

    fn rule(&self, Definition { name, alternatives, .. }: Definition, origin: Origin) -> Rule {
        Rule {
            is_public: self.role == Role::Top && origin != Origin::AbnfCore,
            text_attribute: (self.role == Role::Included).then_some(name.place),
            name: Name { text: self.spelling(&name.text), place: name.place },
            origin,
            alternatives,
            parameters: Vec::new(),
            docs: Vec::new(),
            levels: Vec::new(),
        }
    }

    fn push(&mut self, rule: Rule) {
        self.known.insert(self.key(&rule.name), Known::Rule(self.rules.push(rule)));
    }

    fn define(&mut self, definition: Definition, out: &mut Vec<Diagnostic>) {
        let origin = if is_prose(&definition) { Origin::AbnfProse } else { Origin::Abnf };
        let rule = self.rule(definition, origin);
        let Some(&Known::Rule(id)) = self.known.get(&self.key(&rule.name)) else {
            return self.push(rule);
        };
        let first = &mut self.rules[id];
        if first.origin == Origin::AbnfProse {
            *first = rule;
        } else if origin != Origin::AbnfProse {
            out.push(
                Diagnostic::error(
                    rule.name.place,
                    format!("`{}` is defined twice", rule.name.text),
                )
                .related(first.name.place, "first defined here")
                .help("`=/` adds alternatives to a rule; ABNF ignores the case of names"),
            );
        }
    }

    /// Replaces prose such as `DIGIT = <defined in RFC 5234>` by the core rule of that name.
    fn replace_core_prose(&mut self) {
        for id in self.rules.ids() {
            let rule = &mut self.rules[id];
            if rule.origin == Origin::AbnfProse
                && let Some(core) = core_rule(&rule.name)
            {
                (rule.alternatives, rule.origin) = (core.alternatives, Origin::Abnf);
            }
        }
    }

    fn define_broken(&mut self, name: Name) -> Name {
        let text = self.spelling(&name.text);
        self.known.entry(self.key(&name)).or_insert_with(|| Known::Broken(text.clone()));
        Name { text, ..name }
    }

    fn add(&mut self, addition: Definition, out: &mut Vec<Diagnostic>) {
        match self.find(&addition.name) {
            Some(&Known::Rule(id)) => self.rules[id].alternatives.extend(addition.alternatives),
            Some(Known::Broken(_)) => {}
            None => {
                let name = &addition.name;
                let message =
                    format!("`=/` adds to `{}`, which this file never defines", name.text);
                out.push(Diagnostic::error(name.place, message).help("write `=` the first time"));
                self.push(self.rule(addition, Origin::Abnf));
            }
        }
    }

    /// Finds the file's own rule of this name. Failing that, it adds the core rule, if there is
    /// one.
    fn find(&mut self, name: &Name) -> Option<&Known> {
        let key = self.key(name);
        if !self.known.contains_key(&key) {
            self.push(self.rule(core_rule(name)?, Origin::AbnfCore));
        }
        self.known.get(&key)
    }

    fn resolve_rules(&mut self) {
        // Resolving a name may append a core rule, which has names of its own.
        for id in (0..).map(LinkedId::new) {
            if id.index() == self.rules.len() {
                break;
            }
            let mut alternatives = std::mem::take(&mut self.rules[id].alternatives);
            self.resolve_all(&mut alternatives);
            self.rules[id].alternatives = alternatives;
            characters::merge_class(&mut self.rules[id]);
        }
    }

    fn resolve_all(&mut self, alternatives: &mut [Alternative]) {
        for item in alternatives.iter_mut().flat_map(|alternative| &mut alternative.items) {
            self.resolve(&mut item.term);
        }
    }

    /// Respells each name in `term` as its definition spells it. An unknown name is kept, since
    /// another file may define it.
    fn resolve(&mut self, term: &mut Term) {
        match &mut term.kind {
            TermKind::Name(name, _) => {
                name.text = match self.find(name) {
                    Some(&Known::Rule(id)) => self.rules[id].name.text.clone(),
                    Some(Known::Broken(spelling)) => spelling.clone(),
                    None => self.spelling(&name.text),
                };
            }
            TermKind::Group(alternatives) => self.resolve_all(alternatives),
            TermKind::Optional(term) => self.resolve(term),
            TermKind::Repeat(repeat) => self.resolve(&mut repeat.term),
            _ => {}
        }
    }
}

fn is_prose(definition: &Definition) -> bool {
    let [only] = &definition.alternatives[..] else { return false };
    matches!(&only.items[..], [item] if matches!(item.term.kind, TermKind::Prose))
}

/// The core rule called `name`, if any. Messages about it will point at this use of the name.
fn core_rule(name: &Name) -> Option<Definition> {
    let is_named = |rule: &&str| {
        rule.split_once(' ').is_some_and(|(core, _)| core.eq_ignore_ascii_case(&name.text))
    };
    Parser::with_fixed_place(name.place, CORE_RULES.into_iter().find(is_named)?).definition().ok()
}
