//! Lua's syntax tree. Nodes refer to each other by index, so a tree of any depth can be dropped and
//! printed without recursion.

#![allow(dead_code, reason = "the example only prints the tree")]

use std::borrow::Cow;
use std::ops::Index;

use marpa_runtime::Span;

#[derive(Clone, Copy, Debug)]
pub struct ExpressionId(usize);

#[derive(Clone, Copy, Debug)]
pub struct BlockId(usize);

/// All the nodes of a file, children before their parents.
#[derive(Debug, Default)]
pub struct Nodes<'i> {
    pub expressions: Vec<Expression<'i>>,
    pub blocks: Vec<Vec<Statement<'i>>>,
}

#[derive(Debug)]
pub struct Chunk<'i> {
    pub nodes: Nodes<'i>,
    pub body: BlockId,
}

#[derive(Debug)]
pub struct Statement<'i> {
    pub kind: StatementKind<'i>,
    pub span: Span,
}

#[derive(Debug)]
pub enum StatementKind<'i> {
    Empty,
    Assign { targets: Vec<ExpressionId>, values: Vec<ExpressionId> },
    Call(ExpressionId),
    Label(&'i str),
    Break,
    Goto(&'i str),
    Do(BlockId),
    While { condition: ExpressionId, body: BlockId },
    Repeat { body: BlockId, condition: ExpressionId },
    If { branches: Vec<(ExpressionId, BlockId)>, otherwise: Option<BlockId> },
    NumericFor { name: &'i str, range: Range, body: BlockId },
    GenericFor { names: Vec<&'i str>, values: Vec<ExpressionId>, body: BlockId },
    Function { path: Vec<&'i str>, method: Option<&'i str>, function: Box<Function<'i>> },
    LocalFunction { name: &'i str, function: Function<'i> },
    Local { names: Vec<(&'i str, Option<Attribute>)>, values: Vec<ExpressionId> },
    Return(Vec<ExpressionId>),
}

#[derive(Debug)]
pub struct Range {
    pub start: ExpressionId,
    pub limit: ExpressionId,
    pub step: Option<ExpressionId>,
}

#[derive(Debug)]
pub enum Attribute {
    Const,
    Close,
}

#[derive(Debug)]
pub enum Expression<'i> {
    Nil,
    Boolean(bool),
    Varargs,
    /// The numeral is kept as it was written.
    Numeral(&'i str),
    /// Lua's strings are bytes. Those without escapes are borrowed from the input.
    String(Cow<'i, [u8]>),
    Table(Vec<Field<'i>>),
    Function(Function<'i>),
    Name(&'i str),
    Index {
        table: ExpressionId,
        key: ExpressionId,
    },
    Member {
        table: ExpressionId,
        name: &'i str,
    },
    Call {
        callee: ExpressionId,
        method: Option<&'i str>,
        arguments: Vec<ExpressionId>,
    },
    /// Brackets have a node because in Lua they cut several values down to one.
    Parenthesized(ExpressionId),
    Unary {
        operator: &'i str,
        operand: ExpressionId,
    },
    Binary {
        left: ExpressionId,
        operator: &'i str,
        right: ExpressionId,
    },
}

#[derive(Debug)]
pub enum Field<'i> {
    Keyed { key: ExpressionId, value: ExpressionId },
    Named { name: &'i str, value: ExpressionId },
    Positional(ExpressionId),
}

#[derive(Debug)]
pub struct Function<'i> {
    pub parameters: Parameters<'i>,
    pub body: BlockId,
}

#[derive(Debug)]
pub struct Parameters<'i> {
    pub names: Vec<&'i str>,
    pub is_variadic: bool,
}

impl<'i> Nodes<'i> {
    pub fn add_expression(&mut self, expression: Expression<'i>) -> ExpressionId {
        self.expressions.push(expression);
        ExpressionId(self.expressions.len() - 1)
    }

    pub fn add_block(&mut self, statements: Vec<Statement<'i>>) -> BlockId {
        self.blocks.push(statements);
        BlockId(self.blocks.len() - 1)
    }

    /// Whether a `(` after `statement` would be a call of the end of it.
    pub fn ends_callable(&self, statement: &Statement<'i>) -> bool {
        let mut last = match &statement.kind {
            StatementKind::Call(last) | StatementKind::Repeat { condition: last, .. } => {
                Some(*last)
            }
            StatementKind::Assign { values, .. } | StatementKind::Local { values, .. } => {
                values.last().copied()
            }
            _ => None,
        };
        while let Some(expression) = last {
            last = match self[expression] {
                Expression::Unary { operand, .. } => Some(operand),
                Expression::Binary { right, .. } => Some(right),
                Expression::Name(_)
                | Expression::Index { .. }
                | Expression::Member { .. }
                | Expression::Call { .. }
                | Expression::Parenthesized(_) => return true,
                _ => None,
            };
        }
        false
    }
}

impl<'i> Index<ExpressionId> for Nodes<'i> {
    type Output = Expression<'i>;

    fn index(&self, id: ExpressionId) -> &Expression<'i> {
        &self.expressions[id.0]
    }
}

impl<'i> Index<BlockId> for Nodes<'i> {
    type Output = [Statement<'i>];

    fn index(&self, id: BlockId) -> &[Statement<'i>] {
        &self.blocks[id.0]
    }
}
