//! Recursive descent over bytes, with no separate lexer.

use super::Value;

pub fn parse(text: &str) -> Option<Value<'_>> {
    let mut parser = Parser { text, position: 0 };
    let value = parser.value()?;
    parser.next_token().is_none().then_some(value)
}

/// The bytes that stand for themselves in a string.
static PLAIN: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = 0x20;
    while byte < table.len() {
        table[byte] = !matches!(byte as u8, b'"' | b'\\');
        byte += 1;
    }
    table
};

struct Parser<'i> {
    text: &'i str,
    position: usize,
}

impl<'i> Parser<'i> {
    fn peek(&self) -> Option<u8> {
        self.text.as_bytes().get(self.position).copied()
    }

    fn eat(&mut self, byte: u8) -> bool {
        let found = self.peek() == Some(byte);
        self.position += usize::from(found);
        found
    }

    /// Steps over the bytes that are `wanted`, and counts them.
    fn eat_while(&mut self, wanted: impl Fn(u8) -> bool) -> usize {
        let rest = &self.text.as_bytes()[self.position..];
        let length = rest.iter().position(|&byte| !wanted(byte)).unwrap_or(rest.len());
        self.position += length;
        length
    }

    /// Skips white space and shows the byte after it.
    fn next_token(&mut self) -> Option<u8> {
        loop {
            match self.peek()? {
                b' ' | b'\n' | b'\r' | b'\t' => self.position += 1,
                byte => return Some(byte),
            }
            // Indentation comes in long runs.
            self.eat_while(|byte| byte == b' ');
        }
    }

    #[inline(always)]
    fn value(&mut self) -> Option<Value<'i>> {
        match self.next_token()? {
            b'{' => self.list(b'}', Self::member).map(Value::Object),
            b'[' => self.list(b']', Self::value).map(Value::Array),
            b'"' => self.string().map(Value::String),
            b't' => self.word("true").map(|()| Value::Bool(true)),
            b'f' => self.word("false").map(|()| Value::Bool(false)),
            b'n' => self.word("null").map(|()| Value::Null),
            _ => self.number().map(Value::Number),
        }
    }

    #[inline(never)]
    fn list<T>(&mut self, close: u8, item: impl Fn(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        self.position += 1;
        let mut items = Vec::new();
        if self.next_token()? != close {
            items.push(item(self)?);
            while self.next_token()? == b',' {
                self.position += 1;
                items.push(item(self)?);
            }
        }
        self.eat(close).then_some(items)
    }

    #[inline(always)]
    fn member(&mut self) -> Option<(&'i str, Value<'i>)> {
        self.next_token()?;
        let key = self.string()?;
        self.next_token()?;
        self.eat(b':').then_some(())?;
        Some((key, self.value()?))
    }

    fn word(&mut self, word: &str) -> Option<()> {
        let found = self.text.as_bytes()[self.position..].starts_with(word.as_bytes());
        found.then(|| self.position += word.len())
    }

    #[inline(always)]
    fn string(&mut self) -> Option<&'i str> {
        let start = self.position;
        self.eat(b'"').then_some(())?;
        loop {
            self.eat_while(|byte| PLAIN[usize::from(byte)]);
            self.position += match &self.text.as_bytes()[self.position..] {
                [b'"', ..] => break,
                [b'\\', b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't', ..] => 2,
                [b'\\', b'u', rest @ ..] if rest.get(..4)?.iter().all(u8::is_ascii_hexdigit) => 6,
                _ => return None,
            };
        }
        self.position += 1;
        self.text.get(start..self.position)
    }

    #[inline(always)]
    fn number(&mut self) -> Option<&'i str> {
        let start = self.position;
        self.eat(b'-');
        if !self.eat(b'0') {
            self.digits()?;
        }
        if self.eat(b'.') {
            self.digits()?;
        }
        if self.eat(b'e') || self.eat(b'E') {
            self.position += usize::from(matches!(self.peek(), Some(b'+' | b'-')));
            self.digits()?;
        }
        self.text.get(start..self.position)
    }

    fn digits(&mut self) -> Option<()> {
        (self.eat_while(|byte| byte.is_ascii_digit()) > 0).then_some(())
    }
}
