//! Random grammars. The compiler refuses some of them.

use fastrand::Rng;

use super::features::Feature::{self, *};
use super::features::{self, Features};
use super::sketch::{
    Alternative, GENERIC, Item, LEVEL, NAMES_LEVEL, PARAMETER, Repetition, Rule, Sketch,
};
use super::vocabulary::{self as words, TOKENS, Token};

const RULES: [&str; 4] = ["s", "t", "u", "v"];
const ABNF_RULES: [&str; 3] = ["x", "y", "z"];
/// The names of operators that are rules of their own.
const OPERATORS: [&str; 3] = ["o1", "o2", "o3"];
const MAX_NESTING: usize = 2;

/// A grammar, and the features that it has.
pub fn grammar(rng: &mut Rng) -> (Sketch, Features) {
    let allowed = features::draw(rng);
    let mut drawer = Drawer {
        rng,
        allowed,
        used: Features::new(),
        sketch: Sketch::default(),
        tokens: Vec::new(),
        names: Vec::new(),
        operators: Vec::new(),
    };
    drawer.header();
    drawer.included_rules();
    drawer.rules();
    (drawer.sketch, drawer.used)
}

struct Drawer<'a> {
    rng: &'a mut Rng,
    allowed: Features,
    used: Features,
    sketch: Sketch,
    /// What the items may be.
    tokens: Vec<&'static Token>,
    names: Vec<&'static str>,
    /// The operators that have been given rules of their own.
    operators: Vec<Rule>,
}

impl Drawer<'_> {
    fn one_in(&mut self, cases: u8) -> bool {
        self.rng.u8(..cases) == 0
    }

    /// Decides to use `feature` in one of so many cases, if it is allowed.
    fn uses(&mut self, feature: Feature, cases: u8) -> bool {
        let is_used = self.allowed.contains(&feature) && self.one_in(cases);
        self.used.extend(is_used.then_some(feature));
        is_used
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.rng.usize(..choices.len())]
    }

    fn header(&mut self) {
        let mut header = Vec::new();
        header.extend(self.uses(First, 1).then_some(words::FIRST));
        header.extend(self.uses(Bytes, 1).then_some(words::BYTES));
        if self.uses(Indentation, 1) {
            header.push(if self.uses(Brackets, 1) { words::BRACKETS } else { words::INDENTATION });
            header.push(self.pick(&[words::BLANK, words::BLANKS]));
        } else {
            if self.uses(EachLongest, 1) {
                header.push(words::EACH);
            } else if self.uses(EveryLength, 1) {
                header.push(words::ALL);
            }
            if self.uses(Skips, 1) {
                header.push(self.pick(&[words::SPACE, words::SPACE, words::BLANK, words::BLANKS]));
            }
        }
        header.extend(self.uses(NamedSkips, 1).then_some(words::COMMENT));
        header.extend(self.uses(JoinedLines, 1).then_some(words::JOINT));
        self.sketch.header = header;
    }

    /// Chooses two to five plain characters, and some of the other tokens.
    fn choose_tokens(&mut self, is_fit: fn(&Token) -> bool) {
        let plain = self.rng.usize(2..=5);
        self.tokens = TOKENS[..plain].iter().collect();
        for token in TOKENS.iter().filter(|it| is_fit(it)) {
            if token.feature.is_some_and(|it| self.allowed.contains(&it)) && !self.one_in(3) {
                self.tokens.push(token);
            }
        }
    }

    fn included_rules(&mut self) {
        if !(self.uses(MostlyAbnf, 1) || self.uses(UsedAbnf, 1) || self.uses(UnusedAbnf, 1)) {
            return;
        }
        self.choose_tokens(|token| token.in_abnf.is_some());
        self.names = ABNF_RULES[..self.rng.usize(1..=ABNF_RULES.len())].to_vec();
        let in_abnf =
            Features::from([EmptyAlternatives, Cycles, Twins, Groups, Repetitions, Counts]);
        let allowed = self.allowed.clone();
        self.allowed = &allowed & &in_abnf;
        self.sketch.abnf = self.names.clone().into_iter().map(|name| self.rule(name)).collect();
        self.allowed = allowed;
    }

    fn rules(&mut self) {
        let included =
            if self.used.contains(&UnusedAbnf) { Vec::new() } else { self.names.clone() };
        if self.used.contains(&MostlyAbnf) {
            let alternatives = vec![Alternative::of(vec![Item::Name(included[0])])];
            return self.sketch.rules.push(Rule {
                attributes: Vec::new(),
                name: "s",
                alternatives,
            });
        }
        self.choose_tokens(|_| true);
        let own = &RULES[..self.pick(&[1, 1, 2, 2, 2, 3, 3, 4])];
        self.names = [own, &included].concat();
        self.sketch.rules = own.iter().map(|name| self.rule(name)).collect();
        self.use_every_rule(&self.names.clone()[1..]);
        if self.used.contains(&Indentation) {
            self.add_lines();
        } else if self.uses(Repetitions, 3) {
            // Any phrase can then be repeated into a long input.
            let end = self.one_in(2).then(|| self.token());
            let phrase = Alternative::of([Item::Name("s")].into_iter().chain(end).collect());
            self.add_entry_point(vec![Item::Group(vec![phrase]).repeated(1, None)]);
        }
        self.sketch.rules.append(&mut self.operators);
        if self.used.contains(&Parameters) {
            self.allowed.retain(|it| ![Parameters, Levels, Cycles, TextRules].contains(it));
            self.names = vec![PARAMETER];
            let generic = self.rule(GENERIC);
            self.sketch.rules.push(generic);
        }
    }

    /// Puts each of `names` that no rule has yet into one of the rules before it.
    fn use_every_rule(&mut self, names: &[&'static str]) {
        for (index, &name) in names.iter().enumerate() {
            let earlier = self.sketch.rules[..self.sketch.rules.len().min(index + 1)].to_vec();
            let earlier = Sketch { rules: earlier, ..Sketch::default() };
            if !earlier.items().iter().any(|it| matches!(it, Item::Name(used) if *used == name)) {
                let user = &mut self.sketch.rules[self.rng.usize(..earlier.rules.len())];
                let alternative = self.rng.usize(..user.alternatives.len());
                let items = &mut user.alternatives[alternative].items;
                items.insert(self.rng.usize(..=items.len()), Item::Name(name));
            }
        }
    }

    /// Adds `top = (s @newline (@indent top @dedent)?)+`, or else ends `s` with a line.
    fn add_lines(&mut self) {
        let group = |items| Item::Group(vec![Alternative::of(items)]);
        if self.one_in(4) {
            return self.add_entry_point(vec![Item::Name("s"), Item::Mark("@newline")]);
        }
        let block = group(vec![Item::Mark("@indent"), Item::Name("top"), Item::Mark("@dedent")]);
        let line = group(vec![Item::Name("s"), Item::Mark("@newline"), block.repeated(0, Some(1))]);
        self.add_entry_point(vec![line.repeated(1, None)]);
    }

    fn add_entry_point(&mut self, items: Vec<Item>) {
        let alternatives = vec![Alternative::of(items)];
        self.sketch.rules.insert(0, Rule { attributes: Vec::new(), name: "top", alternatives });
    }

    fn rule(&mut self, name: &'static str) -> Rule {
        let has_levels = self.uses(Levels, if name == RULES[0] { 1 } else { 3 });
        let count = self.rng.usize(1..=if has_levels { 1 } else { 2 });
        let mut alternatives: Vec<_> = (0..count).map(|_| self.alternative(0)).collect();
        // Without a way out, most rules would derive nothing.
        if has_levels && self.one_in(2) {
            alternatives = vec![Alternative::of(vec![self.token()])];
        } else if !self.one_in(4) {
            let tokens = (0..self.rng.usize(1..=2)).map(|_| self.token()).collect();
            let place = self.rng.usize(..=alternatives.len());
            alternatives.insert(place, self.annotated(tokens));
        }
        if self.uses(Twins, 2) {
            let original = alternatives[self.rng.usize(..alternatives.len())].items.clone();
            let twin = self.with_one_other_item(original);
            alternatives.push(self.annotated(twin));
        }
        if has_levels {
            (0..self.rng.usize(1..=3)).for_each(|index| alternatives.push(self.level(name, index)));
        }
        if self.uses(Cycles, 2) {
            let condition = self.condition(2);
            let itself = if self.one_in(2) { Item::Name(name) } else { self.name() };
            let items = condition.into_iter().chain([itself]).collect();
            alternatives.insert(self.rng.usize(1..=alternatives.len()), self.annotated(items));
        }
        let mut attributes = Vec::new();
        if self.uses(OwnSkips, 2) {
            attributes.push(self.pick(words::OWN_SKIPS));
        }
        attributes.extend(self.uses(TextRules, 3).then_some("#[text]"));
        attributes.extend(self.uses(Descriptions, 2).then_some(r#"#[describe("a phrase")]"#));
        Rule { attributes, name, alternatives }
    }

    fn with_one_other_item(&mut self, mut items: Vec<Item>) -> Vec<Item> {
        let place = self.rng.usize(..=items.len());
        items.splice(place..items.len().min(place + 1), [self.item(1)]);
        items
    }

    /// The operator of the rule `name` with this index. Most open a level.
    fn level(&mut self, name: &'static str, index: usize) -> Alternative {
        let mut items = self.operator(name);
        if let Some(&name) = OPERATORS.get(self.operators.len())
            && self.uses(OperandsElsewhere, 3)
        {
            let alternatives = vec![self.annotated(items)];
            self.operators.push(Rule { attributes: Vec::new(), name, alternatives });
            items = vec![Item::Name(name)];
        }
        let mut alternative = self.annotated(items);
        alternative.opens_level = index == 0 || !self.one_in(3);
        if alternative.opens_level {
            let associativity =
                [None, None, Some("#[left]"), Some("#[right]"), Some("#[nonassoc]")];
            alternative.attributes.extend(self.pick(&associativity));
            if !self.names.contains(&LEVEL) && self.uses(NamedLevels, 2) {
                alternative.attributes.push(NAMES_LEVEL);
                self.names.push(LEVEL);
            }
        }
        alternative
    }

    fn operator(&mut self, name: &'static str) -> Vec<Item> {
        let (operand, sign) = (Item::Name(name), self.token());
        let mut items = match self.rng.u8(..8) {
            0..=2 => vec![operand.clone(), sign, operand.clone()],
            3 | 4 => vec![sign, operand.clone()],
            5 => vec![operand.clone(), sign],
            6 => vec![operand.clone(), self.item(1), operand.clone()],
            _ => vec![operand.clone(), self.item(1)],
        };
        if self.uses(OptionalTails, 2) {
            let sign = self.token();
            let tail = match self.rng.u8(..4) {
                0 => vec![sign],
                1 => vec![sign, self.name()],
                _ => vec![sign, operand],
            };
            let tail = Item::Group(vec![Alternative::of(tail)]).repeated(0, Some(1));
            match self.rng.u8(..6) {
                0 => items.insert(0, tail),
                1 => *items.last_mut().unwrap() = tail,
                _ => items.push(tail),
            }
        }
        if let Some(condition) = self.condition(6) {
            items.insert(self.rng.usize(..=items.len()), condition);
        }
        items
    }

    fn alternative(&mut self, depth: usize) -> Alternative {
        let length = match depth {
            _ if self.uses(EmptyAlternatives, 5) => return Alternative::default(),
            // Long enough that a rule with many empty parts must be cut into pieces.
            0 if self.one_in(12) => self.rng.usize(4..=6),
            0 => self.rng.usize(1..=3),
            _ => self.rng.usize(1..=2),
        };
        let mut items: Vec<_> = (0..length).map(|_| self.item(depth)).collect();
        // A cycle turns the stack off, so few should arise by chance.
        if depth == 0 && matches!(items[..], [Item::Name(_)]) && !self.one_in(3) {
            items.insert(self.rng.usize(..2), self.token());
        }
        if let Some(mark) = self.condition(3).or_else(|| self.rare_mark()) {
            items.insert(self.rng.usize(..=items.len()), mark);
        }
        self.annotated(items)
    }

    fn annotated(&mut self, items: Vec<Item>) -> Alternative {
        let mut attributes = Vec::new();
        if self.uses(Ranks, 3) {
            attributes.push(self.pick(&["#[rank(1)]", "#[rank(1)]", "#[rank(2)]", "#[rank(-1)]"]));
        }
        if self.uses(Weights, 3) {
            attributes.push(self.pick(&["#[weight(0.5)]", "#[weight(0.3)]", "#[weight(2.0)]"]));
        }
        if items.iter().any(|it| matches!(it, Item::Token(_))) && self.uses(Guards, 3) {
            attributes.push("#[when(holds)]");
        }
        Alternative { opens_level: false, attributes, items }
    }

    fn condition(&mut self, cases: u8) -> Option<Item> {
        if self.uses(GapConditions, cases) {
            Some(Item::Mark(self.pick(words::GAP_CONDITIONS)))
        } else {
            self.uses(Lookaheads, cases).then(|| Item::Mark(self.pick(words::LOOKAHEADS)))
        }
    }

    fn rare_mark(&mut self) -> Option<Item> {
        if self.uses(Indentation, 10) {
            Some(Item::Mark(self.pick(&["@newline", "@newline", "@indent", "@dedent"])))
        } else {
            self.uses(ErrorMarker, 4).then_some(Item::Mark("!"))
        }
    }

    fn item(&mut self, depth: usize) -> Item {
        let item = self.primary(depth);
        let (min, max) = if self.uses(Repetitions, 4) {
            self.pick(&[(0, Some(1)), (0, None), (1, None)])
        } else if self.uses(Counts, 6) {
            self.pick(&[(2, Some(2)), (0, Some(2)), (1, Some(3)), (2, None)])
        } else {
            return item;
        };
        let separator = (max != Some(1) && self.uses(Separators, 2)).then(|| self.token());
        let may_trail = separator.is_some() && self.one_in(2);
        Item::Repetition(Box::new(Repetition { item, min, max, separator, may_trail }))
    }

    fn primary(&mut self, depth: usize) -> Item {
        if depth < MAX_NESTING && self.uses(Groups, 6) {
            let mut alternatives = vec![self.alternative(depth + 1)];
            if alternatives[0].items.is_empty() || self.one_in(2) {
                alternatives.push(Alternative::of(vec![self.item(depth + 1)]));
            }
            Item::Group(alternatives)
        } else if depth < MAX_NESTING && self.uses(Parameters, 5) {
            Item::Instance(Box::new(self.item(depth + 1)))
        } else if self.rng.u8(..5) < 2 {
            self.name()
        } else {
            self.token()
        }
    }

    fn name(&mut self) -> Item {
        Item::Name(self.names[self.rng.usize(..self.names.len())])
    }

    fn token(&mut self) -> Item {
        let token = self.tokens[self.rng.usize(..self.tokens.len())];
        self.used.extend(token.feature);
        Item::Token(token)
    }
}
