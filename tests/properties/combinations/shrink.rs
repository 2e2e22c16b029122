//! Makes a grammar and its inputs smaller, for as long as they show the same kind of finding.

use std::fmt::{self, Display, Formatter};

use marpa_runtime::Limits;

use super::checks::{Case, Check, Finding};
use super::machines::Machines;
use super::methods::Method;
use super::panics;
use super::sketch::{ABNF_FILE, Alternative, Item, Repetition, Rule, Sketch};
use super::vocabulary::TOKENS;

/// A finding, and all that it takes to see it again.
pub struct Witness {
    pub sketch: Sketch,
    /// The last one shows the finding. Those before it fill the pool.
    pub inputs: Vec<String>,
    pub check: Check,
    pub finding: Finding,
}

impl Witness {
    pub fn shrink(&mut self) {
        while self.drop_inputs() | self.shorten_input() | self.simplify_grammar() {}
    }

    fn drop_inputs(&mut self) -> bool {
        let (last, earlier) = self.inputs.split_last().expect("a witness has an input");
        let fewer = shorter(earlier).map(|earlier| [earlier, vec![last.clone()]].concat());
        fewer.collect::<Vec<_>>().into_iter().any(|it| self.adopt(self.sketch.clone(), it))
    }

    fn shorten_input(&mut self) -> bool {
        let inputs = self.inputs.clone();
        let (last, earlier) = inputs.split_last().expect("a witness has an input");
        shorter(&last.chars().collect::<Vec<_>>())
            .any(|it| self.adopt(self.sketch.clone(), [earlier, &[String::from_iter(it)]].concat()))
    }

    fn simplify_grammar(&mut self) -> bool {
        simpler_sketches(&self.sketch).into_iter().any(|it| self.adopt(it, self.inputs.clone()))
    }

    /// Takes this grammar and these inputs if they show the same kind of finding.
    fn adopt(&mut self, sketch: Sketch, inputs: Vec<String>) -> bool {
        let found = panics::catch(|| replay(&sketch, &inputs, self.check)).unwrap_or_else(Some);
        let Some(finding) = found.filter(|it| it.kind == self.finding.kind) else { return false };
        *self = Self { sketch, inputs, check: self.check, finding };
        true
    }
}

fn replay(sketch: &Sketch, inputs: &[String], check: Check) -> Option<Finding> {
    let machines = Machines::compile(sketch.to_string(), &sketch.abnf_text()).ok()?;
    let (last, earlier) = inputs.split_last()?;
    for input in earlier {
        for method in [Method::Check, Method::Tree, check.method()] {
            Case::new(sketch, &machines, input).answer(
                method,
                check.setting(),
                Limits::new().work(100_000),
            );
        }
    }
    // The second run has what the first left in the pool.
    let case = Case::new(sketch, &machines, last);
    case.run(check).and_then(|_| case.run(check)).err()
}

impl Display for Witness {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.sketch)?;
        if !self.sketch.abnf.is_empty() {
            write!(f, "{ABNF_FILE}:\n{}", self.sketch.abnf_text())?;
        }
        writeln!(f, "inputs: {:?}\n{:.700}", self.inputs, self.finding.evidence)
    }
}

/// `list` without a run of its elements, the longest runs first.
fn shorter<T: Clone>(list: &[T]) -> impl Iterator<Item = Vec<T>> {
    let halves =
        std::iter::successors(Some(list.len()), |it| Some(it / 2)).take_while(|&it| it > 3);
    let lengths = halves.chain((1..=list.len().min(3)).rev());
    lengths.flat_map(move |length| {
        let starts = (0..=list.len() - length).step_by(if length > 3 { length } else { 1 });
        starts.map(move |start| [&list[..start], &list[start + length..]].concat())
    })
}

/// `list` with one element dropped, or replaced by one that `simpler` gives for it.
fn simpler_lists<T: Clone>(list: &[T], simpler: impl Fn(&T) -> Vec<T>) -> Vec<Vec<T>> {
    let with = |index: usize, new: &[T]| [&list[..index], new, &list[index + 1..]].concat();
    let mut lists: Vec<_> = (0..list.len()).map(|index| with(index, &[])).collect();
    for (index, element) in list.iter().enumerate() {
        lists.extend(simpler(element).into_iter().map(|new| with(index, &[new])));
    }
    lists
}

fn fewer_words(words: &[&'static str]) -> impl Iterator<Item = Vec<&'static str>> + use<> {
    simpler_lists(words, |_| Vec::new()).into_iter()
}

fn simpler_sketches(sketch: &Sketch) -> Vec<Sketch> {
    let rules = simpler_lists(&sketch.rules, simpler_rules).into_iter().filter(|it| !it.is_empty());
    let abnf = simpler_lists(&sketch.abnf, simpler_rules).into_iter();
    (fewer_words(&sketch.header).map(|header| Sketch { header, ..sketch.clone() }))
        .chain(rules.map(|rules| Sketch { rules, ..sketch.clone() }))
        .chain(abnf.map(|abnf| Sketch { abnf, ..sketch.clone() }))
        .collect()
}

fn simpler_rules(rule: &Rule) -> Vec<Rule> {
    (simpler_choices(&rule.alternatives).map(|alternatives| Rule { alternatives, ..rule.clone() }))
        .chain(fewer_words(&rule.attributes).map(|attributes| Rule { attributes, ..rule.clone() }))
        .collect()
}

fn simpler_choices(choice: &[Alternative]) -> impl Iterator<Item = Vec<Alternative>> + use<> {
    simpler_lists(choice, simpler_alternatives).into_iter().filter(|it| !it.is_empty())
}

fn simpler_alternatives(old: &Alternative) -> Vec<Alternative> {
    let items = simpler_lists(&old.items, simpler_items).into_iter();
    (items.map(|items| Alternative { items, ..old.clone() }))
        .chain(
            fewer_words(&old.attributes)
                .map(|attributes| Alternative { attributes, ..old.clone() }),
        )
        .chain(old.opens_level.then(|| Alternative { opens_level: false, ..old.clone() }))
        .collect()
}

fn simpler_items(item: &Item) -> Vec<Item> {
    let mut simpler: Vec<_> = item.parts().into_iter().cloned().collect();
    let characters = TOKENS.iter().filter(|it| it.feature.is_none()).map(Item::Token);
    match item {
        Item::Token(token) if token.feature.is_none() => {}
        Item::Token(_) | Item::Name(_) => simpler.extend(characters),
        Item::Mark(_) => {}
        Item::Group(choice) => simpler.extend(simpler_choices(choice).map(Item::Group)),
        Item::Repetition(list) => {
            let with = |item| Item::Repetition(Box::new(Repetition { item, ..(**list).clone() }));
            simpler.extend(simpler_items(&list.item).into_iter().map(with));
            simpler.extend(
                list.separator.as_ref().map(|_| list.item.clone().repeated(list.min, list.max)),
            );
        }
        Item::Instance(argument) => {
            simpler
                .extend(simpler_items(argument).into_iter().map(|it| Item::Instance(Box::new(it))));
        }
    }
    simpler
}
