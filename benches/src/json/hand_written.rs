//! Recursive descent over bytes, with no separate lexer. Strings and indents go a word at a time.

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

const fn splat(byte: u8) -> u64 {
    u64::from_le_bytes([byte; 8])
}

/// The lowest bit that it sets is in the first byte that is not [`PLAIN`].
#[inline(always)]
fn string_stops(word: u64) -> u64 {
    let below = |word: u64, limit| word.wrapping_sub(splat(limit)) & !word;
    (below(word, 0x20) | below(word ^ splat(b'"'), 1) | below(word ^ splat(b'\\'), 1)) & splat(0x80)
}

struct Parser<'i> {
    text: &'i str,
    position: usize,
}

impl<'i> Parser<'i> {
    #[inline(always)]
    fn peek(&self) -> Option<u8> {
        self.text.as_bytes().get(self.position).copied()
    }

    #[inline(always)]
    fn eat(&mut self, byte: u8) -> bool {
        let found = self.peek() == Some(byte);
        self.position += usize::from(found);
        found
    }

    /// Steps over the bytes that are `wanted`, and counts them.
    #[inline(always)]
    fn eat_while(&mut self, wanted: impl Fn(u8) -> bool) -> usize {
        let rest = &self.text.as_bytes()[self.position..];
        let length = rest.iter().position(|&byte| !wanted(byte)).unwrap_or(rest.len());
        self.position += length;
        length
    }

    /// Skips white space and shows the byte after it.
    #[inline(always)]
    fn next_token(&mut self) -> Option<u8> {
        loop {
            match self.peek()? {
                byte @ b'!'.. => return Some(byte),
                b' ' | b'\r' | b'\t' => self.position += 1,
                b'\n' => {
                    self.position += 1;
                    self.eat_words(|word| word ^ splat(b' '));
                }
                _ => return None,
            }
        }
    }

    /// Steps eight bytes at a time up to the first in which `stops` sets a bit, or nearly to the end.
    #[inline(always)]
    fn eat_words(&mut self, stops: impl Fn(u64) -> u64) {
        let mut at = self.position;
        while let Some(word) = self.text.as_bytes().get(at..).and_then(<[u8]>::first_chunk) {
            let marks = stops(u64::from_le_bytes(*word));
            if marks != 0 {
                at += marks.trailing_zeros() as usize / 8;
                break;
            }
            at += 8;
        }
        self.position = at;
    }

    #[inline(always)]
    fn value(&mut self) -> Option<Value<'i>> {
        match self.next_token()? {
            b'{' => self
                .list(
                    b'}',
                    #[inline(always)]
                    |parser| parser.member(),
                )
                .map(Value::Object),
            b'[' => self
                .list(
                    b']',
                    #[inline(always)]
                    |parser| parser.value(),
                )
                .map(Value::Array),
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

    #[inline(always)]
    fn word(&mut self, word: &str) -> Option<()> {
        let found = self.text.as_bytes()[self.position..].starts_with(word.as_bytes());
        found.then(|| self.position += word.len())
    }

    #[inline(always)]
    fn string(&mut self) -> Option<&'i str> {
        let start = self.position;
        self.eat(b'"').then_some(())?;
        loop {
            self.eat_words(string_stops);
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

    #[inline(always)]
    fn digits(&mut self) -> Option<()> {
        (self.eat_while(|byte| byte.is_ascii_digit()) > 0).then_some(())
    }
}
