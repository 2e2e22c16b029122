//! Seeded programs.

use fastrand::Rng;

const OPERATORS: [&str; 17] =
    ["*", "/", "%", "+", "-", "<<", ">>", "&", "|", "<", "<=", ">", ">=", "==", "!=", "and", "or"];

/// Several begin as keywords do, which is the hard case for a lexer.
const NAMES: [&str; 14] = [
    "i",
    "n",
    "x",
    "count",
    "index",
    "total",
    "format",
    "letter",
    "ending",
    "order",
    "done",
    "buffer_size",
    "next_item",
    "value2",
];

/// How far a deterministic parser would have to look ahead.
#[derive(Clone, Copy, PartialEq)]
pub enum Lookahead {
    One,
    /// One statement in 20 is a `move`.
    SometimesTwo,
}

pub fn program(bytes: usize, lookahead: Lookahead) -> String {
    let mut writer = Writer { rng: Rng::with_seed(4), lookahead };
    let mut text = String::new();
    while text.len() < bytes {
        text += &writer.statement(0);
    }
    text
}

struct Writer {
    rng: Rng,
    lookahead: Lookahead,
}

impl Writer {
    fn pick(&mut self, words: &[&'static str]) -> &'static str {
        words[self.rng.usize(..words.len())]
    }

    fn block(&mut self, depth: usize) -> String {
        let statements: String =
            (0..self.rng.u8(1..5)).map(|_| self.statement(depth + 1)).collect();
        format!("\n{statements}{}", "  ".repeat(depth))
    }

    fn statement(&mut self, depth: usize) -> String {
        let indent = "  ".repeat(depth);
        let name = self.pick(&NAMES);
        if self.lookahead == Lookahead::SometimesTwo && self.rng.u8(..20) == 0 {
            return format!("{indent}move {name} to {};\n", self.pick(&["total", "12"]));
        }
        let value = self.expression(0);
        let statement = match self.rng.u8(..if depth < 4 { 15 } else { 10 }) {
            0..3 => format!("let {name} = {value};"),
            3..6 => format!("{name} = {value};"),
            6 => format!("print {value};"),
            7 => format!("return {value};"),
            8 => "break;".to_owned(),
            9 => "continue;".to_owned(),
            10 => format!("if {value} then{}end", self.block(depth)),
            11 => format!("if {value} then{}else{}end", self.block(depth), self.block(depth)),
            12 => format!("while {value} do{}end", self.block(depth)),
            13 => format!("for {name} in {value} do{}end", self.block(depth)),
            _ => {
                let parameters = NAMES[..self.rng.usize(..4)].join(", ");
                format!("function {name}({parameters}){}end", self.block(depth))
            }
        };
        format!("{indent}{statement}\n")
    }

    fn expression(&mut self, depth: usize) -> String {
        let mut text = self.operand(depth);
        while self.rng.bool() {
            text += &format!(" {} {}", self.pick(&OPERATORS), self.operand(depth));
        }
        text
    }

    fn operand(&mut self, depth: usize) -> String {
        match self.rng.u8(..if depth < 3 { 14 } else { 11 }) {
            0..6 => self.pick(&NAMES).to_owned(),
            6..10 => self.rng.u32(..1000).to_string(),
            10 => self.pick(&["true", "false", "nil"]).to_owned(),
            11 => format!("{}{}", self.pick(&["-", "not "]), self.operand(depth + 1)),
            12 => format!("({})", self.expression(depth + 1)),
            _ => {
                let arguments: Vec<String> =
                    (0..self.rng.u8(..4)).map(|_| self.expression(depth + 1)).collect();
                format!("{}({})", self.pick(&NAMES), arguments.join(", "))
            }
        }
    }
}
