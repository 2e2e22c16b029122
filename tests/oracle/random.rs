//! Random grammars. They are small and share three letters, so that short inputs go deep.

use fastrand::Rng;

use super::grammar::{Alternative, Grammar, Item, LexerMode, Pattern, Repetition, Rule, Token};

const RULE_NAMES: [&str; 5] = ["s", "t", "u", "v", "w"];
const WEIGHTS: [f64; 6] = [0.1, 0.25, 0.3, 0.5, 0.7, 2.0];
const MAX_NESTING: usize = 2;

/// What a random grammar may contain.
#[derive(Clone, Copy, Debug, Default)]
pub struct Features {
    pub empty_rules: bool,
    /// Not together with `weights`, nor with `ranks` inside groups, which the oracle cannot judge.
    pub cycles: bool,
    /// Puts a rule's own name first in some alternatives. Recursion also arises by chance.
    pub left_recursion: bool,
    /// Puts it last.
    pub right_recursion: bool,
    pub groups: bool,
    /// `?`, `*` and `+`.
    pub repetitions: bool,
    /// `{m}`, `{m,}` and `{m,n}`.
    pub counts: bool,
    /// `%` and `%%`, on the repetitions that the two above allow.
    pub separators: bool,
    pub tied_tokens: bool,
    pub long_tokens: bool,
    pub skip: bool,
    pub lexer: LexerMode,
    pub ranks: bool,
    pub weights: bool,
    pub takes_first: bool,
}

impl Features {
    /// A random mix of plain rules and tokens. Leaving features out lets the others meet more often.
    pub fn plain(rng: &mut Rng) -> Self {
        Self {
            empty_rules: rng.bool(),
            cycles: rng.u8(..4) == 0,
            left_recursion: rng.bool(),
            right_recursion: rng.bool(),
            tied_tokens: rng.u8(..3) == 0,
            long_tokens: rng.u8(..3) == 0,
            skip: rng.u8(..3) == 0,
            ..Self::default()
        }
    }

    /// As [`Self::plain`], with a mix of groups, repetitions and lists too.
    pub fn extended(rng: &mut Rng) -> Self {
        Self {
            groups: rng.bool(),
            repetitions: rng.u8(..4) != 0,
            counts: rng.bool(),
            separators: rng.bool(),
            ..Self::plain(rng)
        }
    }

    /// As [`Self::extended`], with long tokens for `lexer` to overlap.
    pub fn overlapping(rng: &mut Rng, lexer: LexerMode) -> Self {
        Self { lexer, long_tokens: true, ..Self::extended(rng) }
    }
}

/// A grammar with the given features. Its entry point may derive nothing.
pub fn grammar(rng: &mut Rng, features: Features) -> Grammar {
    assert!(!(features.cycles && (features.weights || (features.ranks && features.groups))));
    loop {
        let tokens = tokens(rng, features);
        let rule_count = rng.usize(1..=RULE_NAMES.len());
        let mut maker = Maker { rng, features, token_count: tokens.len(), rule_count };
        let grammar = Grammar {
            lexer: features.lexer,
            takes_first: features.takes_first,
            skips_spaces: features.skip,
            tokens,
            rules: (0..rule_count).map(|rule| maker.rule(rule)).collect(),
        };
        // A few barren grammars are enough to see that the compiler refuses them.
        let wanted = grammar.derives_something() || rng.u8(..20) == 0;
        if wanted && (features.cycles || !grammar.has_cycle()) {
            return grammar;
        }
    }
}

fn tokens(rng: &mut Rng, features: Features) -> Vec<Token> {
    let unnamed = |pattern: Pattern| Token { name: None, pattern };
    let literal = |word: &str| unnamed(Pattern::Literal(word.to_owned()));
    let named = |name: &str, pattern: Pattern| Token { name: Some(name.to_owned()), pattern };

    let mut tokens = Vec::from(["a", "b", "c"].map(literal));
    tokens.truncate(rng.usize(2..=3));
    if features.tied_tokens {
        let mut tied = [
            unnamed(Pattern::OneOf("ab".to_owned())),
            named("LETTER", Pattern::OneOf("bc".to_owned())),
        ];
        rng.shuffle(&mut tied);
        tokens.extend_from_slice(&tied[..rng.usize(1..=2)]);
    }
    if features.long_tokens {
        let mut long = [
            literal("aa"),
            literal("ab"),
            literal("aba"),
            unnamed(Pattern::RunOf("a".to_owned())),
            named("WORD", Pattern::RunOf("ab".to_owned())),
        ];
        rng.shuffle(&mut long);
        tokens.extend_from_slice(&long[..rng.usize(1..=3)]);
    }
    tokens
}

struct Maker<'a> {
    rng: &'a mut Rng,
    features: Features,
    token_count: usize,
    rule_count: usize,
}

impl Maker<'_> {
    fn one_in(&mut self, cases: u8) -> bool {
        self.rng.u8(..cases) == 0
    }

    fn rule(&mut self, rule: usize) -> Rule {
        let mut alternatives: Vec<Alternative> =
            (0..self.rng.usize(1..=3)).map(|_| self.alternative(0)).collect();
        for Alternative { items, .. } in &mut alternatives {
            if self.features.left_recursion && self.one_in(6) {
                items.insert(0, Item::Rule(rule));
            }
            if self.features.right_recursion && self.one_in(6) {
                items.push(Item::Rule(rule));
            }
        }
        if self.features.cycles && self.one_in(3) {
            let unit = Alternative::plain(vec![Item::Rule(self.rng.usize(..=rule))]);
            alternatives.insert(self.rng.usize(..=alternatives.len()), unit);
        }
        Rule { name: RULE_NAMES[rule].to_owned(), alternatives }
    }

    fn alternative(&mut self, depth: usize) -> Alternative {
        let length = match depth {
            _ if self.features.empty_rules && self.one_in(4) => 0,
            // Long enough that a rule with many empty parts must be cut into pieces.
            0 if self.one_in(12) => self.rng.usize(4..=6),
            0 => self.rng.usize(1..=3),
            _ => self.rng.usize(1..=2),
        };
        let items = (0..length).map(|_| self.item(depth)).collect();
        self.annotated(items)
    }

    fn annotated(&mut self, items: Vec<Item>) -> Alternative {
        let mut alternative = Alternative::plain(items);
        if self.features.ranks && self.rng.bool() {
            alternative.rank = self.rng.u32(1..=2) as i32;
        }
        if self.features.weights && !self.one_in(4) {
            alternative.weight = WEIGHTS[self.rng.usize(..WEIGHTS.len())];
        }
        alternative
    }

    fn item(&mut self, depth: usize) -> Item {
        let item = self.primary(depth);
        let (min, max) = if self.features.repetitions && self.one_in(4) {
            [(0, Some(1)), (0, None), (1, None)][self.rng.usize(..3)]
        } else if self.features.counts && self.one_in(6) {
            let min = self.rng.usize(..=3);
            (min, (!self.one_in(3)).then(|| (min + self.rng.usize(..=2)).max(1)))
        } else {
            return item;
        };
        let is_list = self.features.separators && max != Some(1) && self.rng.bool();
        let separator = is_list.then(|| self.separator());
        let may_trail = is_list && self.rng.bool();
        Item::Repetition(Box::new(Repetition { item, min, max, separator, may_trail }))
    }

    fn primary(&mut self, depth: usize) -> Item {
        if self.features.groups && depth < MAX_NESTING && self.one_in(5) {
            let alternatives: Vec<Alternative> =
                (0..self.rng.usize(1..=3)).map(|_| self.alternative(depth + 1)).collect();
            if alternatives.iter().any(|alternative| !alternative.items.is_empty()) {
                return Item::Group(alternatives);
            }
        }
        if self.rng.u8(..5) < 2 {
            Item::Rule(self.rng.usize(..self.rule_count))
        } else {
            self.token()
        }
    }

    fn separator(&mut self) -> Item {
        if !(self.features.groups && self.one_in(3)) {
            return self.token();
        }
        let alternative = |_| {
            let tokens = (0..self.rng.usize(1..=2)).map(|_| self.token()).collect();
            self.annotated(tokens)
        };
        Item::Group((0..2).map(alternative).collect())
    }

    fn token(&mut self) -> Item {
        Item::Token(self.rng.usize(..self.token_count))
    }
}
