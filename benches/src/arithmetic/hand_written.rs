//! Recursive descent over bytes, with no separate lexer.

use super::number;

pub fn parse(text: &str) -> Option<i64> {
    let mut parser = Parser { text, position: 0 };
    let value: i64 = parser.sum()?;
    parser.next_token().is_none().then_some(value)
}

struct Parser<'i> {
    text: &'i str,
    position: usize,
}

impl Parser<'_> {
    fn peek(&self) -> Option<u8> {
        self.text.as_bytes().get(self.position).copied()
    }

    /// Skips white space and shows the byte after it.
    fn next_token(&mut self) -> Option<u8> {
        while matches!(self.peek(), Some(b' ' | b'\n' | b'\r' | b'\t')) {
            self.position += 1;
        }
        self.peek()
    }

    fn eat(&mut self, token: u8) -> bool {
        let found = self.next_token() == Some(token);
        self.position += usize::from(found);
        found
    }

    fn sum(&mut self) -> Option<i64> {
        let mut sum: i64 = self.product()?;
        while let Some(sign @ (b'+' | b'-')) = self.next_token() {
            self.position += 1;
            let term: i64 = self.product()?;
            sum = if sign == b'+' { sum.wrapping_add(term) } else { sum.wrapping_sub(term) };
        }
        Some(sum)
    }

    fn product(&mut self) -> Option<i64> {
        let mut product = self.atom()?;
        while self.eat(b'*') {
            product = product.wrapping_mul(self.atom()?);
        }
        Some(product)
    }

    fn atom(&mut self) -> Option<i64> {
        if self.eat(b'(') {
            let value: i64 = self.sum()?;
            return self.eat(b')').then_some(value);
        }
        let start = self.position;
        while matches!(self.peek(), Some(b'0'..=b'9')) {
            self.position += 1;
        }
        (self.position > start).then(|| number(&self.text[start..self.position]))
    }
}
