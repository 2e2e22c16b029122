//! The actions, which build the tree and refuse the few things that the grammar lets through.

use std::fmt;

use marpa_runtime::Span;

use crate::lua::Actions;
use crate::strings::{unbracket, unquote};
use crate::syntax::{
    Attribute, BlockId, Expression, ExpressionId, Field, Function, Nodes, Parameters, Range,
    Statement, StatementKind,
};

#[derive(Debug, PartialEq)]
pub enum Mistake {
    LateShebang,
    MalformedNumber,
    EscapeTooLarge,
    UnknownAttribute,
    AttributeTouchesSign,
    /// A statement starts with this `(`, which Lua reads as a call.
    ReadAsCall(Span),
}

impl fmt::Display for Mistake {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::LateShebang => "only the very first line may start with `#`",
            Self::MalformedNumber => "malformed number: it runs into the text beside it",
            Self::EscapeTooLarge => "an escape in this string is too large",
            Self::UnknownAttribute => "unknown attribute, expected `const` or `close`",
            Self::AttributeTouchesSign => "`>=` is one token: put a space after the attribute",
            Self::ReadAsCall(_) => "this `(` calls what comes before it: put a `;` between them",
        })
    }
}

pub struct BuildTree<'i> {
    pub source: &'i str,
    pub nodes: Nodes<'i>,
}

type Expressions = Vec<ExpressionId>;

impl<'i> Actions<'i> for BuildTree<'i> {
    type Error = Mistake;
    type Chunk = BlockId;
    type Shebang = ();
    type Statement = Statement<'i>;
    type ReturnStatement = Statement<'i>;
    type Attribute = Attribute;
    type Expression = ExpressionId;
    type Arguments = Expressions;
    type Body = Function<'i>;
    type Parameters = Parameters<'i>;
    type Field = Field<'i>;

    fn shebang(&mut self, span: Span) -> Result<(), Mistake> {
        matches!(&self.source[..span.start], "" | "\u{feff}")
            .then_some(())
            .ok_or(Mistake::LateShebang)
    }

    /// Weights only choose between readings, so they cannot reject `a = b (c).d = 1`. Its one reading
    /// has two statements, but Lua takes `b (c)` as a call.
    fn block(
        &mut self,
        mut statements: Vec<Statement<'i>>,
        last: Option<Statement<'i>>,
    ) -> Result<BlockId, Mistake> {
        for pair in statements.windows(2) {
            let start = pair[1].span.start;
            if self.source[start..].starts_with('(') && self.nodes.ends_callable(&pair[0]) {
                return Err(Mistake::ReadAsCall(Span { start, end: start + 1 }));
            }
        }
        statements.extend(last);
        Ok(self.nodes.add_block(statements))
    }

    fn empty(&mut self, span: Span) -> Statement<'i> {
        Statement { kind: StatementKind::Empty, span }
    }

    fn assign(&mut self, targets: Expressions, values: Expressions, span: Span) -> Statement<'i> {
        Statement { kind: StatementKind::Assign { targets, values }, span }
    }

    fn call_statement(&mut self, call: ExpressionId, span: Span) -> Statement<'i> {
        Statement { kind: StatementKind::Call(call), span }
    }

    fn label(&mut self, name: &'i str, span: Span) -> Statement<'i> {
        Statement { kind: StatementKind::Label(name), span }
    }

    fn break_loop(&mut self, span: Span) -> Statement<'i> {
        Statement { kind: StatementKind::Break, span }
    }

    fn goto(&mut self, label: &'i str, span: Span) -> Statement<'i> {
        Statement { kind: StatementKind::Goto(label), span }
    }

    fn do_block(&mut self, body: BlockId, span: Span) -> Statement<'i> {
        Statement { kind: StatementKind::Do(body), span }
    }

    fn while_loop(&mut self, condition: ExpressionId, body: BlockId, span: Span) -> Statement<'i> {
        Statement { kind: StatementKind::While { condition, body }, span }
    }

    fn repeat_loop(&mut self, body: BlockId, condition: ExpressionId, span: Span) -> Statement<'i> {
        Statement { kind: StatementKind::Repeat { body, condition }, span }
    }

    fn if_chain(
        &mut self,
        branches: Vec<(ExpressionId, BlockId)>,
        otherwise: Option<BlockId>,
        span: Span,
    ) -> Statement<'i> {
        Statement { kind: StatementKind::If { branches, otherwise }, span }
    }

    fn numeric_for(
        &mut self,
        name: &'i str,
        start: ExpressionId,
        limit: ExpressionId,
        step: Option<ExpressionId>,
        body: BlockId,
        span: Span,
    ) -> Statement<'i> {
        let range = Range { start, limit, step };
        Statement { kind: StatementKind::NumericFor { name, range, body }, span }
    }

    fn generic_for(
        &mut self,
        names: Vec<&'i str>,
        values: Expressions,
        body: BlockId,
        span: Span,
    ) -> Statement<'i> {
        Statement { kind: StatementKind::GenericFor { names, values, body }, span }
    }

    fn function_statement(
        &mut self,
        path: Vec<&'i str>,
        method: Option<&'i str>,
        function: Function<'i>,
        span: Span,
    ) -> Statement<'i> {
        let function = Box::new(function);
        Statement { kind: StatementKind::Function { path, method, function }, span }
    }

    fn local_function(
        &mut self,
        name: &'i str,
        function: Function<'i>,
        span: Span,
    ) -> Statement<'i> {
        Statement { kind: StatementKind::LocalFunction { name, function }, span }
    }

    fn local(
        &mut self,
        names: Vec<(&'i str, Option<Attribute>)>,
        values: Option<Expressions>,
        span: Span,
    ) -> Statement<'i> {
        Statement { kind: StatementKind::Local { names, values: values.unwrap_or_default() }, span }
    }

    fn return_values(&mut self, values: Option<Expressions>, span: Span) -> Statement<'i> {
        Statement { kind: StatementKind::Return(values.unwrap_or_default()), span }
    }

    fn attribute(&mut self, name: &'i str, span: Span) -> Result<Attribute, Mistake> {
        match name {
            _ if self.source[span.end..].starts_with('=') => Err(Mistake::AttributeTouchesSign),
            "const" => Ok(Attribute::Const),
            "close" => Ok(Attribute::Close),
            _ => Err(Mistake::UnknownAttribute),
        }
    }

    fn constant(&mut self, word: &'i str) -> ExpressionId {
        self.nodes.add_expression(match word {
            "nil" => Expression::Nil,
            "..." => Expression::Varargs,
            _ => Expression::Boolean(word == "true"),
        })
    }

    /// Our lexer tries only the tokens that can come next, so it accepts `1or 2` and `a...5`. Lua's
    /// lexer takes the longest token and refuses them.
    fn numeral(&mut self, text: &'i str, span: Span) -> Result<ExpressionId, Mistake> {
        let continues = |next: char| next.is_ascii_alphanumeric() || matches!(next, '_' | '.');
        let joins_dots = text.starts_with('.') && self.source[..span.start].ends_with('.');
        if joins_dots || self.source[span.end..].starts_with(continues) {
            return Err(Mistake::MalformedNumber);
        }
        Ok(self.nodes.add_expression(Expression::Numeral(text)))
    }

    fn function(&mut self, function: Function<'i>) -> ExpressionId {
        self.nodes.add_expression(Expression::Function(function))
    }

    fn binary(
        &mut self,
        left: ExpressionId,
        operator: &'i str,
        right: ExpressionId,
    ) -> ExpressionId {
        self.nodes.add_expression(Expression::Binary { left, operator, right })
    }

    fn unary(&mut self, operator: &'i str, operand: ExpressionId) -> ExpressionId {
        self.nodes.add_expression(Expression::Unary { operator, operand })
    }

    fn parenthesized(&mut self, inner: ExpressionId) -> ExpressionId {
        self.nodes.add_expression(Expression::Parenthesized(inner))
    }

    fn name(&mut self, name: &'i str) -> ExpressionId {
        self.nodes.add_expression(Expression::Name(name))
    }

    fn index(&mut self, table: ExpressionId, key: ExpressionId) -> ExpressionId {
        self.nodes.add_expression(Expression::Index { table, key })
    }

    fn member(&mut self, table: ExpressionId, name: &'i str) -> ExpressionId {
        self.nodes.add_expression(Expression::Member { table, name })
    }

    fn call(
        &mut self,
        callee: ExpressionId,
        method: Option<&'i str>,
        arguments: Expressions,
    ) -> ExpressionId {
        self.nodes.add_expression(Expression::Call { callee, method, arguments })
    }

    fn argument_list(&mut self, values: Option<Expressions>) -> Expressions {
        values.unwrap_or_default()
    }

    fn sole_argument(&mut self, value: ExpressionId) -> Expressions {
        vec![value]
    }

    fn short_string(&mut self, quoted: &'i str) -> Result<ExpressionId, Mistake> {
        let string = Expression::String(unquote(quoted).ok_or(Mistake::EscapeTooLarge)?);
        Ok(self.nodes.add_expression(string))
    }

    fn long_string(&mut self, bracketed: &'i str) -> ExpressionId {
        self.nodes.add_expression(Expression::String(unbracket(bracketed)))
    }

    fn body(&mut self, parameters: Parameters<'i>, body: BlockId) -> Function<'i> {
        Function { parameters, body }
    }

    fn named_parameters(&mut self, names: Vec<&'i str>, dots: Option<&'i str>) -> Parameters<'i> {
        Parameters { names, is_variadic: dots.is_some() }
    }

    fn unnamed_parameters(&mut self, dots: Option<&'i str>) -> Parameters<'i> {
        Parameters { names: Vec::new(), is_variadic: dots.is_some() }
    }

    fn table(&mut self, fields: Vec<Field<'i>>) -> ExpressionId {
        self.nodes.add_expression(Expression::Table(fields))
    }

    fn keyed_field(&mut self, key: ExpressionId, value: ExpressionId) -> Field<'i> {
        Field::Keyed { key, value }
    }

    fn named_field(&mut self, name: &'i str, value: ExpressionId) -> Field<'i> {
        Field::Named { name, value }
    }

    fn positional_field(&mut self, value: ExpressionId) -> Field<'i> {
        Field::Positional(value)
    }
}
