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

        let atom = |sign, close| Operator { takes_left: false, sign, close, takes_right: false };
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
                Some(Operator { takes_left, sign, close, takes_right })
            };
            let mut operators: Vec<Operator> = (0..2).filter_map(operator).collect();
            operators.truncate(rng.usize(1..=2));
            if !operators.is_empty() {
                levels.push(Level { associativity, operators });
            }
        }
        Self(levels)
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
        let Operator { takes_left, sign, close, takes_right } =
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
        let tree = self.tighter_than(self.0.len(), &mut rest)?;
        rest.is_empty().then_some(tree)
    }

    fn tighter_than(&self, limit: usize, rest: &mut &str) -> Option<String> {
        let (level, operator) = self.next_operator(rest, false)?;
        let mut tree = self.apply(level, operator, String::new(), rest)?;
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
        Some(tree)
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
        let mut tree = format!("(e{left} \"{}\"", operator.sign);
        if let Some(close) = operator.close {
            tree += &format!(" {} \"{close}\"", self.tighter_than(self.0.len(), rest)?);
            *rest = rest.strip_prefix(close)?;
        }
        if operator.takes_right {
            let nests = self.0[level].associativity == Associativity::Right;
            tree += &format!(" {}", self.tighter_than(level + usize::from(nests), rest)?);
        }
        Some(tree + ")")
    }
}

impl Display for Operator {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let left = if self.takes_left { "e " } else { "" };
        let inner = self.close.map_or_else(String::new, |close| format!(" e \"{close}\""));
        let right = if self.takes_right { " e" } else { "" };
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
            let operators: Vec<String> = level.operators.iter().map(Operator::to_string).collect();
            write!(f, "{opening} {attribute}{}", operators.join(" | "))?;
        }
        writeln!(f, ";")
    }
}
