//! Random precedence tables, and a Pratt parser over them. `Display` prints a table as a rule `e`.

use std::fmt::{self, Display, Formatter};

use fastrand::Rng;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Associativity {
    Left,
    Right,
    None,
}

/// One alternative: `e? sign (e close)? e?`. Atoms and brackets have no operand on either side.
#[derive(Clone, Copy, Debug)]
pub struct Operator {
    pub takes_left: bool,
    pub sign: char,
    pub close: Option<char>,
    pub takes_right: bool,
    /// The level whose name stands between `sign` and `close`, in place of `e`.
    pub inner_level: Option<usize>,
    pub style: Style,
}

/// Ways to write an operator, which must all have its level's precedence.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Style {
    Plain,
    /// It is a rule of its own, and so a node in trees.
    OwnRule,
    /// Each operand is in a group, beside a token that no input has.
    Grouped,
    /// It stands between optional tokens that no input has.
    Padded,
    /// Its right operand may be absent.
    OptionalRight,
}

#[derive(Debug)]
pub struct Level {
    pub associativity: Associativity,
    pub operators: Vec<Operator>,
}

/// Levels from tightest to loosest. The first holds the atoms.
#[derive(Debug)]
pub struct Table(pub Vec<Level>);

impl Table {
    pub fn random(rng: &mut Rng) -> Self {
        // "-" and "+" may be both prefix and infix. No other sign has two uses.
        let mut prefixes = "~@$+-".chars().rev();
        let mut infixes = "-+*/^=&|,.".chars();
        let mut postfixes = "!#%;".chars();
        let mut pairs = [('?', ':'), ('[', ']'), ('{', '}'), ('<', '>')].into_iter();

        let atom = |sign, close| Operator {
            takes_left: false,
            sign,
            close,
            takes_right: false,
            inner_level: None,
            style: Style::Plain,
        };
        let operators = vec![atom('x', None), atom('(', Some(')'))];
        let mut levels = vec![Level { associativity: Associativity::Left, operators }];
        for _ in 0..rng.usize(1..=6) {
            let associativity = match rng.u8(..6) {
                0..3 => Associativity::Left,
                3..5 => Associativity::Right,
                _ => Associativity::None,
            };
            let operator = |_| {
                let (takes_left, takes_right, signs): (_, _, &mut dyn Iterator<Item = char>) =
                    match rng.u8(..4) {
                        0 if associativity != Associativity::None => (false, true, &mut prefixes),
                        1 if associativity != Associativity::None => (true, false, &mut postfixes),
                        _ => (true, true, &mut infixes),
                    };
                let (sign, close) = match rng.u8(..5) {
                    0 => pairs.next().map(|(open, close)| (open, Some(close)))?,
                    _ => (signs.next()?, None),
                };
                let inner_level = rng.bool().then(|| rng.usize(..levels.len()));
                let styles = [Style::OwnRule, Style::Grouped, Style::Padded];
                let style = styles.get(rng.usize(..6)).copied().unwrap_or(Style::Plain);
                Some(Operator { takes_left, sign, close, takes_right, inner_level, style })
            };
            let mut operators: Vec<Operator> = (0..2).filter_map(operator).collect();
            operators.truncate(rng.usize(1..=2));
            if !operators.is_empty() {
                levels.push(Level { associativity, operators });
            }
        }
        // With a sign that is both prefix and infix, an absent operand would be ambiguous.
        let mut table = Self(levels);
        let prefixes = table.operators().filter(|(_, it)| !it.takes_left && "+-".contains(it.sign));
        if prefixes.count() == 0 {
            let all = table.0.iter_mut().flat_map(|level| &mut level.operators);
            let prefixes = all.filter(|it| !it.takes_left && it.takes_right);
            prefixes.filter(|_| rng.bool()).for_each(|it| it.style = Style::OptionalRight);
        }
        table
    }

    fn operators(&self) -> impl Iterator<Item = (usize, Operator)> {
        let levels = self.0.iter().enumerate();
        levels.flat_map(|(index, level)| level.operators.iter().map(move |&each| (index, each)))
    }

    pub fn alphabet(&self) -> Vec<char> {
        self.operators().flat_map(|(_, each)| [Some(each.sign), each.close]).flatten().collect()
    }

    /// A sentence of the rule without its precedence, with about `size` operators.
    pub fn expression(&self, rng: &mut Rng, size: usize) -> String {
        let Some(rest) = size.checked_sub(1) else {
            return "x".to_owned();
        };
        let operators: Vec<Operator> = self.operators().skip(1).map(|(_, each)| each).collect();
        let Operator { takes_left, sign, close, takes_right, .. } =
            operators[rng.usize(..operators.len())];
        let mut operands = [takes_left, close.is_some(), takes_right].map(|has| has.then_some(0));
        for _ in 0..rest {
            let present: Vec<&mut usize> = operands.iter_mut().flatten().collect();
            *rng.choice(present).expect("only the atom has no operand") += 1;
        }
        let [left, inner, right] =
            operands.map(|size| size.map_or_else(String::new, |size| self.expression(rng, size)));
        format!("{left}{sign}{inner}{}{right}", String::from_iter(close))
    }

    /// The tree as an S-expression, or `None` if `input` is not in the language.
    pub fn parse(&self, input: &str) -> Option<String> {
        let mut rest = input;
        let (tree, _) = self.tighter_than(self.0.len(), &mut rest)?;
        rest.is_empty().then_some(tree)
    }

    /// The tree, and the level of its root.
    fn tighter_than(&self, limit: usize, rest: &mut &str) -> Option<(String, usize)> {
        let (first_level, operator) = self.next_operator(rest, false)?;
        let mut tree = self.apply(first_level, operator, String::new(), rest)?;
        let mut previous_level = None;
        while let Some((level, operator)) = self.next_operator(rest, true)
            && level < limit
        {
            if previous_level == Some(level) && self.0[level].associativity == Associativity::None {
                return None;
            }
            tree = self.apply(level, operator, format!(" {tree}"), rest)?;
            previous_level = Some(level);
        }
        Some((tree, previous_level.unwrap_or(first_level)))
    }

    fn next_operator(&self, rest: &str, takes_left: bool) -> Option<(usize, Operator)> {
        self.operators()
            .find(|(_, each)| each.takes_left == takes_left && rest.starts_with(each.sign))
    }

    /// Reads the operator and all that follows it in its alternative.
    fn apply(
        &self,
        level: usize,
        operator: Operator,
        left: String,
        rest: &mut &str,
    ) -> Option<String> {
        *rest = rest.strip_prefix(operator.sign)?;
        let mut tree = format!("{left} \"{}\"", operator.sign);
        if let Some(close) = operator.close {
            let (inner, root) = self.tighter_than(self.0.len(), rest)?;
            if operator.inner_level.is_some_and(|loosest| root > loosest) {
                return None;
            }
            tree += &format!(" {inner} \"{close}\"");
            *rest = rest.strip_prefix(close)?;
        }
        let is_absent =
            operator.style == Style::OptionalRight && self.next_operator(rest, false).is_none();
        if operator.takes_right && !is_absent {
            let nests = self.0[level].associativity == Associativity::Right;
            tree += &format!(" {}", self.tighter_than(level + usize::from(nests), rest)?.0);
        }
        Some(match operator.style {
            Style::OwnRule => format!("(e ({}{tree}))", operator.rule_name()),
            _ => format!("(e{tree})"),
        })
    }
}

impl Operator {
    fn rule_name(self) -> String {
        format!("op_{}_{}", u32::from(self.sign), self.takes_left)
    }
}

impl Display for Operator {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (left, right) = match self.style {
            Style::Grouped => (r#"(e | "L") "#, r#" ("R" | e)"#),
            Style::Padded => (r#""L"? e "#, r#" e "R"*"#),
            Style::OptionalRight => ("e ", " e?"),
            Style::Plain | Style::OwnRule => ("e ", " e"),
        };
        let left = if self.takes_left { left } else { "" };
        let operand = self.inner_level.map_or("e".to_owned(), |level| format!("level_{level}"));
        let inner = self.close.map_or_else(String::new, |close| format!(" {operand} \"{close}\""));
        let right = if self.takes_right { right } else { "" };
        write!(f, "{left}\"{}\"{inner}{right}", self.sign)
    }
}

impl Display for Table {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        for (index, level) in self.0.iter().enumerate() {
            let opening = if index == 0 { "e =" } else { "\n ||" };
            let attribute = match level.associativity {
                Associativity::Left => "",
                Associativity::Right => "#[right] ",
                Associativity::None => "#[nonassoc] ",
            };
            let spell = |operator: &Operator| match operator.style {
                Style::OwnRule => operator.rule_name(),
                _ => operator.to_string(),
            };
            let operators: Vec<_> = level.operators.iter().map(spell).collect();
            let name =
                if self.0.len() > 1 { format!("#[level(level_{index})] ") } else { String::new() };
            write!(f, "{opening} {name}{attribute}{}", operators.join(" | "))?;
        }
        writeln!(f, ";")?;
        let mut own_rules = self.operators().filter(|(_, it)| it.style == Style::OwnRule);
        own_rules.try_for_each(|(_, it)| writeln!(f, "{} = {it};", it.rule_name()))
    }
}
