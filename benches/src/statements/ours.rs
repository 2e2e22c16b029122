//! Marpa. One grammar serves both programs: its conflict costs only where a `move` occurs.

use super::syntax::{Block, Expr, Operator, Statement};

#[marpa_derive::grammar(file = "src/statements/ours.marpa")]
mod grammar {}

pub fn parse(text: &str) -> Block<'_> {
    grammar::BlockParser::new().parse(text, &mut Build).expect("a valid program")
}

#[cfg(feature = "unreleased")]
pub fn parse_with<'i>(
    policy: &'static marpa_runtime::__private::Policy,
    text: &'i str,
) -> Block<'i> {
    let parser = <grammar::BlockParser as marpa_runtime::EntryPoint>::PARSER.with_policy(policy);
    let input = marpa_runtime::__private::Text::new(text);
    parser.parse_input::<grammar::BlockParser, _, _>(input, &mut Build).expect("a valid program")
}

pub fn parse_on_chart(text: &str) -> Block<'_> {
    grammar::BlockParser::new().chart_only().parse(text, &mut Build).expect("a valid program")
}

pub fn check(text: &str) {
    grammar::BlockParser::new().check(text).expect("a valid program");
}

struct Build;

macro_rules! binary_actions {
    ($($action:ident => $operator:ident,)*) => {$(
        fn $action(&mut self, left: Expr<'i>, right: Expr<'i>) -> Expr<'i> {
            Expr::binary(left, Operator::$operator, right)
        }
    )*};
}

impl<'i> grammar::Actions<'i> for Build {
    type Statement = Statement<'i>;
    type Variable = &'i str;
    type Cursor = &'i str;
    type Expr = Expr<'i>;

    fn declare(&mut self, name: &'i str, value: Expr<'i>) -> Statement<'i> {
        Statement::Let(name, value)
    }

    fn assign(&mut self, name: &'i str, value: Expr<'i>) -> Statement<'i> {
        Statement::Assign(name, value)
    }

    fn print(&mut self, value: Expr<'i>) -> Statement<'i> {
        Statement::Print(value)
    }

    fn leave(&mut self, value: Expr<'i>) -> Statement<'i> {
        Statement::Return(value)
    }

    fn stop(&mut self) -> Statement<'i> {
        Statement::Break
    }

    fn resume(&mut self) -> Statement<'i> {
        Statement::Continue
    }

    fn branch(
        &mut self,
        test: Expr<'i>,
        body: Block<'i>,
        other: Option<Block<'i>>,
    ) -> Statement<'i> {
        Statement::If(test, body, other)
    }

    fn repeat(&mut self, test: Expr<'i>, body: Block<'i>) -> Statement<'i> {
        Statement::While(test, body)
    }

    fn each(&mut self, name: &'i str, items: Expr<'i>, body: Block<'i>) -> Statement<'i> {
        Statement::For(name, items, body)
    }

    fn function(&mut self, name: &'i str, names: Vec<&'i str>, body: Block<'i>) -> Statement<'i> {
        Statement::Function(name, names, body)
    }

    fn move_variable(&mut self, variable: &'i str, name: &'i str) -> Statement<'i> {
        Statement::MoveVariable(variable, name)
    }

    fn move_cursor(&mut self, cursor: &'i str, line: &'i str) -> Statement<'i> {
        Statement::MoveCursor(cursor, line)
    }

    fn variable(&mut self, name: &'i str) -> &'i str {
        name
    }

    fn cursor(&mut self, name: &'i str) -> &'i str {
        name
    }

    fn nil(&mut self) -> Expr<'i> {
        Expr::Nil
    }

    fn yes(&mut self) -> Expr<'i> {
        Expr::Bool(true)
    }

    fn no(&mut self) -> Expr<'i> {
        Expr::Bool(false)
    }

    fn number(&mut self, digits: &'i str) -> Expr<'i> {
        Expr::Number(digits)
    }

    fn name(&mut self, name: &'i str) -> Expr<'i> {
        Expr::Name(name)
    }

    fn call(&mut self, name: &'i str, arguments: Vec<Expr<'i>>) -> Expr<'i> {
        Expr::Call(name, arguments)
    }

    fn negate(&mut self, operand: Expr<'i>) -> Expr<'i> {
        Expr::Negate(Box::new(operand))
    }

    fn not(&mut self, operand: Expr<'i>) -> Expr<'i> {
        Expr::Not(Box::new(operand))
    }

    binary_actions! {
        multiply => Multiply,
        divide => Divide,
        remainder => Remainder,
        add => Add,
        subtract => Subtract,
        shift_left => ShiftLeft,
        shift_right => ShiftRight,
        bit_and => BitAnd,
        bit_or => BitOr,
        less_equal => LessEqual,
        less => Less,
        greater_equal => GreaterEqual,
        greater => Greater,
        equal => Equal,
        not_equal => NotEqual,
        and => And,
        or => Or,
    }
}
