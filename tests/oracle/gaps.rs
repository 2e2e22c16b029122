//! Random grammars with skips and conditions, and their trees by brute force.
//!
//! Every token is one character. So a reading of a text is a choice of the blanks that it skips,
//! and those are tried in order, reading before skipping. `Display` prints the grammar.

use std::fmt::{self, Display, Formatter};

use fastrand::Rng;

pub const ALPHABET: [char; 4] = ['a', 'b', ' ', '\n'];

/// The blanks that a rule may skip, and how its attribute says so.
pub const SKIPS: [(&str, &str); 3] = [(" \n", "default"), ("", ""), (" ", "\" \"")];
const GAP_TESTS: [&str; 5] = ["tight", "spaced", "same_line", "line_start", "end"];

#[derive(Clone, Copy)]
pub enum Item {
    Token(char),
    Rule(usize),
    Gap(&'static str),
    Next(bool, char),
}

pub struct Rule {
    /// An index into [`SKIPS`], unless the rule has those of its user.
    pub skips: Option<usize>,
    pub alternatives: Vec<(i32, Vec<Item>)>,
}

/// A rule may reach itself only after a token.
pub struct GapGrammar(pub Vec<Rule>);

/// A text, and the offsets of its tokens.
struct Reading<'a> {
    grammar: &'a GapGrammar,
    text: &'a str,
    tokens: Vec<usize>,
    /// Where the input ends. For a prefix, lookaheads see the text after that.
    end: usize,
}

impl GapGrammar {
    pub fn random(rng: &mut Rng) -> Self {
        let count = rng.usize(2..=4);
        let has_conditions = rng.u8(..4) > 0;
        let rule = |own: usize| {
            let skips = rng.bool().then(|| [0, 1, 1, 2][rng.usize(..4)]);
            let skips = if own == 1 && rng.bool() { Some(1) } else { skips };
            let alternative = |_| {
                let (mut items, mut has_token) = (Vec::new(), false);
                for _ in 0..rng.usize(..=4) {
                    let letter = ALPHABET[rng.usize(..2)];
                    let used = rng.usize(..count);
                    items.push(match rng.u8(..10) {
                        0 if has_conditions => Item::Gap(GAP_TESTS[rng.usize(..5)]),
                        1 if has_conditions => {
                            Item::Next(rng.u8(..3) == 0, ALPHABET[rng.usize(..3)])
                        }
                        // A token beats a skip, so a blank is a token only where nothing is skipped.
                        2 | 3 if has_token && skips == Some(1) => Item::Token(' '),
                        // A rule reaches itself only after a token, so there is no cycle.
                        2..=6 if has_token || used > own => Item::Rule(used),
                        _ => Item::Token(letter),
                    });
                    has_token |= matches!(items.last(), Some(Item::Token(_)));
                }
                (i32::from(rng.u8(..8) == 0), items)
            };
            let mut alternatives: Vec<_> = (0..3).map(alternative).collect();
            alternatives.truncate(rng.usize(1..=3));
            let letter = Item::Token(ALPHABET[rng.usize(..2)]);
            alternatives.push((0, vec![letter]));
            // Readings disagree where a rule that can end in a space stands before a gap.
            if own == 0 {
                alternatives.push((0, vec![Item::Rule(1)]));
                alternatives.push((0, vec![Item::Rule(1), letter]));
            } else if skips == Some(1) {
                alternatives.push((0, vec![letter, Item::Token(' ')]));
            }
            Rule { skips, alternatives }
        };
        Self((0..count).map(rule).collect())
    }

    /// Every tree of `text`, and whether a reading that skips more has one too.
    pub fn trees(&self, text: &str) -> (Vec<String>, bool) {
        let mut readings =
            self.readings(text, text.len()).map(|it| it.whole()).filter(|it| !it.is_empty());
        (readings.next().unwrap_or_default(), readings.next().is_some())
    }

    /// The trees of every reading, as if no token beat a skip. Beside them it tells whether one of those
    /// readings skips no blank that is a token anywhere, so that no lexer can miss it.
    pub fn possible_trees(&self, text: &str) -> (Vec<String>, bool) {
        let (mut all, mut is_certain) = (Vec::new(), false);
        for reading in self.readings(text, text.len()) {
            let mut skipped = (0..=reading.tokens.len()).flat_map(|it| reading.gap(it).chars());
            let trees = reading.whole();
            is_certain |= !trees.is_empty() && !skipped.any(|blank| self.has_token(blank));
            all.extend(trees);
        }
        (all, is_certain)
    }

    fn has_token(&self, character: char) -> bool {
        let mut items = self.0.iter().flat_map(|rule| &rule.alternatives).flat_map(|it| &it.1);
        items.any(|item| matches!(item, Item::Token(token) if *token == character))
    }

    /// The length of the longest prefix that is in the language and ends with a token.
    pub fn prefix(&self, text: &str) -> Option<usize> {
        let ends_with_token = |it: &Reading<'_>| it.gap(it.tokens.len()).is_empty();
        (0..=text.len()).rfind(|&end| {
            self.readings(text, end).filter(ends_with_token).any(|it| !it.whole().is_empty())
        })
    }

    fn readings<'a>(&'a self, text: &'a str, end: usize) -> impl Iterator<Item = Reading<'a>> {
        let is_either = |blank| blank == b' ' || blank == b'\n' && self.has_token('\n');
        let spaces: Vec<_> = (0..end).rev().filter(|&at| is_either(text.as_bytes()[at])).collect();
        (0..1 << spaces.len()).map(move |skipped: u32| {
            let is_token = |&at: &usize| match spaces.iter().position(|&space| space == at) {
                Some(bit) => skipped >> bit & 1 == 0,
                None => text.as_bytes()[at] != b'\n',
            };
            Reading { grammar: self, text, tokens: (0..end).filter(is_token).collect(), end }
        })
    }
}

impl Reading<'_> {
    fn whole(&self) -> Vec<String> {
        let skips = self.grammar.0[0].skips.unwrap_or(0);
        let has_ends = self.allows(skips, 0) && self.allows(skips, self.tokens.len());
        if has_ends { self.rule(0, 0, 0, self.tokens.len()) } else { Vec::new() }
    }

    fn gap_start(&self, index: usize) -> usize {
        index.checked_sub(1).map_or(0, |before| self.tokens[before] + 1)
    }

    /// The gap before the token `index`.
    fn gap(&self, index: usize) -> &str {
        &self.text[self.gap_start(index)..self.tokens.get(index).copied().unwrap_or(self.end)]
    }

    fn allows(&self, skips: usize, index: usize) -> bool {
        self.gap(index).chars().all(|blank| SKIPS[skips].0.contains(blank))
    }

    fn rule(&self, id: usize, outer_skips: usize, from: usize, to: usize) -> Vec<String> {
        let rule = &self.grammar.0[id];
        let skips = rule.skips.unwrap_or(outer_skips);
        let mut ranked = Vec::new();
        for (rank, items) in &rule.alternatives {
            ranked
                .extend(self.items(items, skips, from, from, to).into_iter().map(|it| (*rank, it)));
        }
        // A rule that matches nothing has one tree, without children.
        if from == to {
            return Vec::from_iter(ranked.first().map(|_| format!("(r{id})")));
        }
        let highest = ranked.iter().map(|(rank, _)| *rank).max();
        ranked.retain(|(rank, _)| Some(*rank) == highest);
        ranked.into_iter().map(|(_, children)| format!("(r{id}{children})")).collect()
    }

    /// The children that `items` give from `at` to `to`, in a rule that starts at `from`.
    fn items(
        &self,
        items: &[Item],
        skips: usize,
        from: usize,
        at: usize,
        to: usize,
    ) -> Vec<String> {
        if from < at && at < to && !self.allows(skips, at) {
            return Vec::new();
        }
        let Some((&first, rest)) = items.split_first() else {
            return Vec::from_iter((at == to).then(String::new));
        };
        let mut all = Vec::new();
        for split in at..=to {
            for head in self.item(first, skips, at, split) {
                let tails = self.items(rest, skips, from, split, to);
                all.extend(tails.iter().map(|tail| format!("{head}{tail}")));
            }
        }
        all
    }

    fn item(&self, item: Item, skips: usize, from: usize, to: usize) -> Vec<String> {
        let (gap, is_last) = (self.gap(from), from == self.tokens.len());
        let holds = match item {
            Item::Rule(id) => {
                return self.rule(id, skips, from, to).iter().map(|it| format!(" {it}")).collect();
            }
            Item::Token(wanted) => {
                let is_there = to == from + 1 && self.text[self.tokens[from]..].starts_with(wanted);
                return Vec::from_iter(is_there.then(|| format!(" {:?}", wanted.to_string())));
            }
            Item::Gap("tight") => gap.is_empty(),
            Item::Gap("spaced") => !gap.is_empty(),
            Item::Gap("same_line") => !gap.contains('\n'),
            Item::Gap("line_start") => gap.contains('\n') || from == 0 || is_last,
            Item::Gap(_) => is_last,
            Item::Next(is_wanted, next) => {
                let rest = &self.text[self.gap_start(from)..];
                rest.trim_start_matches(|it| SKIPS[skips].0.contains(it)).starts_with(next)
                    == is_wanted
            }
        };
        Vec::from_iter((holds && from == to).then(String::new))
    }
}

impl Display for GapGrammar {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(f, r#"skip " "; skip "\n";"#)?;
        for (id, Rule { skips, alternatives }) in self.0.iter().enumerate() {
            skips.iter().try_for_each(|&skips| write!(f, "#[skips({})] ", SKIPS[skips].1))?;
            write!(f, "r{id}")?;
            for (index, (rank, items)) in alternatives.iter().enumerate() {
                write!(f, " {} #[rank({rank})]", if index == 0 { "=" } else { "|" })?;
                items.iter().try_for_each(|item| match item {
                    Item::Token(token) => write!(f, " \"{token}\""),
                    Item::Rule(id) => write!(f, " r{id}"),
                    Item::Gap(test) => write!(f, " @{test}"),
                    Item::Next(true, token) => write!(f, " @next(\"{token}\")"),
                    Item::Next(false, token) => write!(f, " @not(\"{token}\")"),
                })?;
            }
            writeln!(f, ";")?;
        }
        Ok(())
    }
}
