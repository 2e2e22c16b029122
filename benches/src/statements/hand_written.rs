//! Recursive descent with precedence climbing, over a hand-written lexer.

use super::lexer::Token;
use super::syntax::{Block, Expr, Operator, Statement};

pub fn parse(text: &str) -> Option<Block<'_>> {
    let mut parser = Parser { text, start: 0, end: 0, token: None };
    parser.advance();
    let block = parser.block()?;
    (parser.start == text.len()).then_some(block)
}

struct Parser<'i> {
    text: &'i str,
    /// Where `token` starts.
    start: usize,
    /// Where `token` ends.
    end: usize,
    /// `None` at the end of the input, and at a character that starts no token.
    token: Option<Token<'i>>,
}

impl<'i> Parser<'i> {
    /// Takes the current token and reads the next.
    fn advance(&mut self) -> Option<Token<'i>> {
        self.extend_while(|byte| matches!(byte, b' ' | b'\n' | b'\r' | b'\t'));
        self.start = self.end;
        let next = self.lex();
        std::mem::replace(&mut self.token, next)
    }

    fn extend_while(&mut self, wanted: impl Fn(u8) -> bool) {
        let rest = &self.text.as_bytes()[self.end..];
        self.end += rest.iter().position(|&byte| !wanted(byte)).unwrap_or(rest.len());
    }

    fn lex(&mut self) -> Option<Token<'i>> {
        let (token, length) = match self.text.as_bytes()[self.start..] {
            [b'a'..=b'z' | b'A'..=b'Z' | b'_', ..] => {
                self.extend_while(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
                return Some(word(&self.text[self.start..self.end]));
            }
            [b'0'..=b'9', ..] => {
                self.extend_while(|byte| byte.is_ascii_digit());
                return Some(Token::Number(&self.text[self.start..self.end]));
            }
            [b'<', b'<', ..] => (Token::ShiftLeft, 2),
            [b'>', b'>', ..] => (Token::ShiftRight, 2),
            [b'<', b'=', ..] => (Token::LessEqual, 2),
            [b'>', b'=', ..] => (Token::GreaterEqual, 2),
            [b'=', b'=', ..] => (Token::Equal, 2),
            [b'!', b'=', ..] => (Token::NotEqual, 2),
            [b'<', ..] => (Token::Less, 1),
            [b'>', ..] => (Token::Greater, 1),
            [b'=', ..] => (Token::Assign, 1),
            [b'*', ..] => (Token::Star, 1),
            [b'/', ..] => (Token::Slash, 1),
            [b'%', ..] => (Token::Percent, 1),
            [b'+', ..] => (Token::Plus, 1),
            [b'-', ..] => (Token::Minus, 1),
            [b'&', ..] => (Token::Ampersand, 1),
            [b'|', ..] => (Token::Bar, 1),
            [b'(', ..] => (Token::Open, 1),
            [b')', ..] => (Token::Close, 1),
            [b',', ..] => (Token::Comma, 1),
            [b';', ..] => (Token::Semicolon, 1),
            _ => return None,
        };
        self.end += length;
        Some(token)
    }

    #[inline(always)]
    fn eat(&mut self, token: Token<'i>) -> bool {
        let found = self.token == Some(token);
        if found {
            self.advance();
        }
        found
    }

    #[inline(always)]
    fn expect(&mut self, token: Token<'i>) -> Option<()> {
        self.eat(token).then_some(())
    }

    /// A `part` and the token that must follow it.
    #[inline(always)]
    fn before<T>(&mut self, part: impl Fn(&mut Self) -> Option<T>, end: Token<'i>) -> Option<T> {
        let value = part(self)?;
        self.expect(end)?;
        Some(value)
    }

    fn name(&mut self) -> Option<&'i str> {
        match self.advance()? {
            Token::Name(name) => Some(name),
            _ => None,
        }
    }

    /// The items after an opening bracket, and the closing one.
    fn list<T>(&mut self, item: impl Fn(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        let mut items: Vec<T> = Vec::new();
        while !self.eat(Token::Close) {
            if !items.is_empty() {
                self.expect(Token::Comma)?;
            }
            items.push(item(self)?);
        }
        Some(items)
    }

    fn block(&mut self) -> Option<Block<'i>> {
        let mut block: Block<'i> = Vec::new();
        while !matches!(self.token, None | Some(Token::End | Token::Else)) {
            block.push(self.statement()?);
        }
        Some(block)
    }

    fn statement(&mut self) -> Option<Statement<'i>> {
        Some(match self.advance()? {
            Token::Let => Statement::Let(
                self.before(Self::name, Token::Assign)?,
                self.before(Self::expr, Token::Semicolon)?,
            ),
            Token::Name(name) => {
                self.expect(Token::Assign)?;
                Statement::Assign(name, self.before(Self::expr, Token::Semicolon)?)
            }
            Token::Print => Statement::Print(self.before(Self::expr, Token::Semicolon)?),
            Token::Return => Statement::Return(self.before(Self::expr, Token::Semicolon)?),
            Token::Break => self.expect(Token::Semicolon).map(|()| Statement::Break)?,
            Token::Continue => self.expect(Token::Semicolon).map(|()| Statement::Continue)?,
            Token::If => {
                let condition = self.before(Self::expr, Token::Then)?;
                let body = self.block()?;
                let otherwise = if self.eat(Token::Else) { Some(self.block()?) } else { None };
                self.expect(Token::End)?;
                Statement::If(condition, body, otherwise)
            }
            Token::While => Statement::While(
                self.before(Self::expr, Token::Do)?,
                self.before(Self::block, Token::End)?,
            ),
            Token::For => Statement::For(
                self.before(Self::name, Token::In)?,
                self.before(Self::expr, Token::Do)?,
                self.before(Self::block, Token::End)?,
            ),
            Token::Function => Statement::Function(
                self.before(Self::name, Token::Open)?,
                self.list(Self::name)?,
                self.before(Self::block, Token::End)?,
            ),
            _ => return None,
        })
    }

    fn expr(&mut self) -> Option<Expr<'i>> {
        self.tighter_than(0)
    }

    fn tighter_than(&mut self, floor: u8) -> Option<Expr<'i>> {
        let mut left = self.operand()?;
        while let Some((operator, power)) = self.token.and_then(infix)
            && power > floor
        {
            self.advance();
            left = Expr::binary(left, operator, self.tighter_than(power)?);
        }
        Some(left)
    }

    fn operand(&mut self) -> Option<Expr<'i>> {
        Some(match self.advance()? {
            Token::Number(digits) => Expr::Number(digits),
            Token::Name(name) if self.eat(Token::Open) => Expr::Call(name, self.list(Self::expr)?),
            Token::Name(name) => Expr::Name(name),
            Token::True => Expr::Bool(true),
            Token::False => Expr::Bool(false),
            Token::Nil => Expr::Nil,
            Token::Open => self.before(Self::expr, Token::Close)?,
            Token::Minus => Expr::Negate(Box::new(self.operand()?)),
            Token::Not => Expr::Not(Box::new(self.operand()?)),
            _ => return None,
        })
    }
}

fn word(text: &str) -> Token<'_> {
    match text {
        "let" => Token::Let,
        "print" => Token::Print,
        "return" => Token::Return,
        "break" => Token::Break,
        "continue" => Token::Continue,
        "if" => Token::If,
        "then" => Token::Then,
        "else" => Token::Else,
        "end" => Token::End,
        "while" => Token::While,
        "do" => Token::Do,
        "for" => Token::For,
        "in" => Token::In,
        "function" => Token::Function,
        "true" => Token::True,
        "false" => Token::False,
        "nil" => Token::Nil,
        "not" => Token::Not,
        "and" => Token::And,
        "or" => Token::Or,
        _ => Token::Name(text),
    }
}

/// The operator that a token stands for, and how tightly it binds.
fn infix(token: Token<'_>) -> Option<(Operator, u8)> {
    Some(match token {
        Token::Star => (Operator::Multiply, 9),
        Token::Slash => (Operator::Divide, 9),
        Token::Percent => (Operator::Remainder, 9),
        Token::Plus => (Operator::Add, 8),
        Token::Minus => (Operator::Subtract, 8),
        Token::ShiftLeft => (Operator::ShiftLeft, 7),
        Token::ShiftRight => (Operator::ShiftRight, 7),
        Token::Ampersand => (Operator::BitAnd, 6),
        Token::Bar => (Operator::BitOr, 5),
        Token::LessEqual => (Operator::LessEqual, 4),
        Token::Less => (Operator::Less, 4),
        Token::GreaterEqual => (Operator::GreaterEqual, 4),
        Token::Greater => (Operator::Greater, 4),
        Token::Equal => (Operator::Equal, 3),
        Token::NotEqual => (Operator::NotEqual, 3),
        Token::And => (Operator::And, 2),
        Token::Or => (Operator::Or, 1),
        _ => return None,
    })
}
