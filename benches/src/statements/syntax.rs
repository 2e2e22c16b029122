//! The tree that every contender builds.

pub type Block<'i> = Vec<Statement<'i>>;

#[derive(PartialEq, Hash)]
pub enum Statement<'i> {
    Let(&'i str, Expr<'i>),
    Assign(&'i str, Expr<'i>),
    Print(Expr<'i>),
    Return(Expr<'i>),
    Break,
    Continue,
    If(Expr<'i>, Block<'i>, Option<Block<'i>>),
    While(Expr<'i>, Block<'i>),
    For(&'i str, Expr<'i>, Block<'i>),
    Function(&'i str, Vec<&'i str>, Block<'i>),
    /// This and the next are told apart only by the second token after their first name.
    MoveVariable(&'i str, &'i str),
    MoveCursor(&'i str, &'i str),
}

#[derive(PartialEq, Hash)]
pub enum Expr<'i> {
    Nil,
    Bool(bool),
    Number(&'i str),
    Name(&'i str),
    Call(&'i str, Vec<Expr<'i>>),
    Negate(Box<Expr<'i>>),
    Not(Box<Expr<'i>>),
    Binary(Operator, Box<[Expr<'i>; 2]>),
}

impl Expr<'_> {
    #[inline]
    pub fn binary(left: Self, operator: Operator, right: Self) -> Self {
        Self::Binary(operator, Box::new([left, right]))
    }
}

#[derive(Clone, Copy, PartialEq, Hash)]
pub enum Operator {
    Multiply,
    Divide,
    Remainder,
    Add,
    Subtract,
    ShiftLeft,
    ShiftRight,
    BitAnd,
    BitOr,
    LessEqual,
    Less,
    GreaterEqual,
    Greater,
    Equal,
    NotEqual,
    And,
    Or,
}
