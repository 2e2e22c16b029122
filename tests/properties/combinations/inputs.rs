//! Inputs for a drawn grammar: sentences, near misses, and long ones that repeat a phrase.

use std::mem;

use fastrand::Rng;

use super::sketch::{Alternative, GENERIC, Item, LEVEL, NAMES_LEVEL, PARAMETER, Rule, Sketch};
use super::vocabulary::{BRACKETS, INDENTATION, SKIP_SAMPLES};

const SENTENCES: usize = 11;
const DAMAGED: usize = 9;
/// The most free choices in a sentence, and the most items that may be tried for it.
const MAX_CHOICES: usize = 10;
const MAX_ITEMS: usize = 150;

/// About twenty different inputs, the long ones last. `accepts` only steers the choice: a text that
/// the rules derive is kept whatever it says.
pub fn draw(rng: &mut Rng, sketch: &Sketch, accepts: impl Fn(&str) -> bool) -> Vec<String> {
    let (mut inputs, mut accepted) = (Vec::new(), Vec::new());
    for _ in 0..4 * SENTENCES {
        let Some(text) = Writer::sentence(rng, sketch) else { continue };
        if inputs.len() < SENTENCES && !inputs.contains(&text) {
            let is_accepted = accepts(&text);
            accepted.extend(is_accepted.then(|| text.clone()));
            inputs.extend((is_accepted || rng.bool()).then_some(text));
        }
    }
    let mut letters: Vec<_> = inputs.concat().chars().chain("abc \n?".chars()).collect();
    letters.sort_unstable();
    letters.dedup();
    if inputs.is_empty() {
        inputs.push(String::new());
    }
    for _ in 0..2 * (SENTENCES + DAMAGED) {
        let original = &inputs[rng.usize(..inputs.len())];
        let text = damaged(rng, original, &letters);
        if inputs.len() < SENTENCES + DAMAGED && !inputs.contains(&text) {
            inputs.push(text);
        }
    }
    if let Some(long) = (0..8).find_map(|_| pumped(rng, &accepted, &accepts)) {
        inputs.extend([damaged(rng, &long, &letters), long]);
    }
    inputs
}

/// `text` with one character added, dropped or changed, or with its end cut off.
fn damaged(rng: &mut Rng, text: &str, letters: &[char]) -> String {
    let mut characters: Vec<_> = text.chars().collect();
    let place = rng.usize(..=characters.len());
    let next = characters.len().min(place + 1);
    let letter = rng.choice(letters).copied();
    match rng.u8(..25) {
        0 => characters.insert(0, '\u{feff}'),
        1..=7 => drop(characters.splice(place..place, letter)),
        8..=13 => drop(characters.drain(place..next)),
        14..=19 => drop(characters.splice(place..next, letter)),
        _ => characters.truncate(place),
    }
    characters.into_iter().collect()
}

/// One of `sentences` with a part repeated many times, if three times still give a sentence.
fn pumped(rng: &mut Rng, sentences: &[String], accepts: impl Fn(&str) -> bool) -> Option<String> {
    let sentence = rng.choice(sentences).filter(|it| !it.is_empty())?;
    let start = sentence.floor_char_boundary(rng.usize(..sentence.len()));
    let end = sentence.ceil_char_boundary(rng.usize(start + 1..=sentence.len()));
    let (start, end) = if rng.u8(..4) == 0 { (0, sentence.len()) } else { (start, end) };
    let repeated = |times| {
        [&sentence[..start], &sentence[start..end].repeat(times), &sentence[end..]].concat()
    };
    let bytes: usize = rng.choice([30, 30, 90, 90, 300]).unwrap();
    accepts(&repeated(3)).then(|| repeated(bytes.div_ceil(end - start)))
}

/// Derives a text from the rules. It ignores precedence and conditions, so the text may be rejected.
struct Writer<'a> {
    rng: &'a mut Rng,
    sketch: &'a Sketch,
    text: String,
    /// The free choices that are left. After them the writer looks for a way out.
    choices: usize,
    items: usize,
    /// What may stand in a gap, and in how many gaps of four it does.
    skips: Vec<&'static str>,
    spacing: u8,
    /// The arguments of the open uses of the rule with a parameter.
    arguments: Vec<&'a Item>,
    /// How many blocks are open, and whether the next token starts a line.
    depth: usize,
    starts_line: bool,
}

impl<'a> Writer<'a> {
    fn sentence(rng: &'a mut Rng, sketch: &'a Sketch) -> Option<String> {
        let has_lines = sketch.header.iter().any(|it| [INDENTATION, BRACKETS].contains(it));
        let declared = SKIP_SAMPLES.iter().filter(|(skip, _)| sketch.header.contains(skip));
        let mut skips: Vec<_> = declared.flat_map(|(_, samples)| *samples).copied().collect();
        if has_lines && rng.u8(..4) > 0 {
            skips.retain(|it| !it.ends_with('\n') || it.starts_with('\\'));
        }
        let (choices, spacing) = (rng.usize(..=MAX_CHOICES), rng.choice([0, 1, 2, 4]).unwrap());
        let mut writer = Writer {
            rng,
            sketch,
            text: String::new(),
            choices,
            items: 0,
            skips,
            spacing,
            arguments: Vec::new(),
            depth: 0,
            starts_line: has_lines,
        };
        writer.choice(&sketch.rules[0].alternatives)?;
        writer.gap();
        Some(writer.text)
    }

    fn chooses_freely(&mut self) -> bool {
        let has_choices = self.choices > 0;
        self.choices -= usize::from(has_choices);
        has_choices
    }

    fn gap(&mut self) {
        if mem::take(&mut self.starts_line) {
            self.text += if self.text.is_empty() { "" } else { "\n" };
            self.text += &" ".repeat(self.depth);
        } else if self.rng.u8(..4) < self.spacing {
            self.text += self.rng.choice(&self.skips).unwrap_or(&"");
        }
    }

    fn choice(&mut self, alternatives: &'a [Alternative]) -> Option<()> {
        let names = |it: &&Alternative| it.items.iter().filter(|it| has_name(it)).count();
        // The one with more names of two, or most sentences would end at once.
        let (draws, sign) = if self.chooses_freely() { (2, -1) } else { (6, 1) };
        let chosen = (0..draws)
            .filter_map(|_| self.rng.choice(alternatives))
            .min_by_key(|it| sign * names(it) as i32)?;
        chosen.items.iter().try_for_each(|item| self.item(item))
    }

    fn rule(&mut self, name: &str) -> Option<()> {
        let has_level =
            |rule: &Rule| rule.alternatives.iter().any(|it| it.attributes.contains(&NAMES_LEVEL));
        let mut rules = self.sketch.rules.iter().chain(&self.sketch.abnf);
        self.choice(
            &rules.find(|it| it.name == name || name == LEVEL && has_level(it))?.alternatives,
        )
    }

    /// Gives `None` once the sentence has become too long.
    fn item(&mut self, item: &'a Item) -> Option<()> {
        self.items += 1;
        match item {
            _ if self.items > MAX_ITEMS => return None,
            Item::Token(token) => {
                self.gap();
                self.text += self.rng.choice(token.samples)?;
            }
            Item::Name(PARAMETER) => {
                let argument = self.arguments.pop()?;
                self.item(argument)?;
                self.arguments.push(argument);
            }
            Item::Name(name) => self.rule(name)?,
            Item::Mark("@newline" | "@line_start") => self.starts_line = true,
            Item::Mark("@indent") => self.depth += 1,
            Item::Mark("@dedent") => self.depth = self.depth.saturating_sub(1),
            Item::Mark(_) => {}
            Item::Group(alternatives) => self.choice(alternatives)?,
            Item::Repetition(list) => {
                let mut turns = list.min;
                while list.max != Some(turns) && self.rng.u8(..3) > 0 && self.chooses_freely() {
                    turns += 1;
                }
                for turn in 1..=turns {
                    self.item(&list.item)?;
                    if turn < turns || list.may_trail && self.rng.bool() {
                        list.separator.iter().try_for_each(|it| self.item(it))?;
                    }
                }
            }
            Item::Instance(argument) => {
                self.arguments.push(argument);
                self.rule(GENERIC)?;
                self.arguments.pop();
            }
        }
        Some(())
    }
}

fn has_name(item: &Item) -> bool {
    matches!(item, Item::Name(_)) || item.parts().into_iter().any(has_name)
}
