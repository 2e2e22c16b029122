//! Messages in and out, each after a `Content-Length` header.
//!
//! lsp-server's own reader stops at the first malformed message, and allocates whatever a header
//! asks for. This one reports the message, and goes on at the next header.

use std::io::{self, BufRead, Read, Write};

use lsp_server::{ErrorCode, Message};
use serde_json::{Value, json};

/// The most bytes in one message. It leaves room for the largest grammar file, with its escapes.
const MESSAGE_BYTES: u64 = 256 << 20;
/// The most bytes that are kept of the end of a line, in the search for a header.
const HEADER_BYTES: usize = 1024;

pub enum Incoming {
    Message(Message),
    Malformed(Malformed),
}

pub struct Malformed {
    /// The `id` that it has, or null.
    id: Value,
    code: ErrorCode,
    reason: String,
}

fn malformed(id: Value, code: ErrorCode, reason: impl Into<String>) -> Incoming {
    Incoming::Malformed(Malformed { id, code, reason: reason.into() })
}

/// Returns `None` once the input has ended or failed.
pub fn read(input: &mut impl BufRead) -> Option<Incoming> {
    let (mut length, mut has_headers) = (None, false);
    loop {
        let line = end_of_line(input)?.to_ascii_lowercase();
        if line.trim().is_empty() && has_headers {
            break;
        }
        has_headers |= !line.trim().is_empty();
        // After a wrong length, the header follows the rest of a body on the same line.
        if let Some((_, digits)) = line.rsplit_once("content-length:") {
            length = digits.trim().parse::<u64>().ok();
        }
    }
    let Some(length) = length.filter(|&length| length <= MESSAGE_BYTES) else {
        let reason =
            format!("a message needs a `Content-Length` of at most {} MiB", MESSAGE_BYTES >> 20);
        return Some(malformed(Value::Null, ErrorCode::ParseError, reason));
    };
    let mut body = Vec::new();
    let count = input.take(length).read_to_end(&mut body).ok()?;
    (count as u64 == length).then(|| parse(&body))
}

/// Reads a line of any length, and returns its last bytes.
fn end_of_line(input: &mut impl BufRead) -> Option<String> {
    let mut line = Vec::new();
    while !line.ends_with(b"\n") {
        line.drain(..line.len().saturating_sub(HEADER_BYTES));
        if input.take(HEADER_BYTES as u64).read_until(b'\n', &mut line).ok()? == 0 {
            return None;
        }
    }
    Some(String::from_utf8_lossy(&line).into_owned())
}

fn parse(body: &[u8]) -> Incoming {
    let value: Value = match serde_json::from_slice(body) {
        Ok(value) => value,
        Err(cause) => {
            let reason = format!("the message is not JSON: {cause}");
            return malformed(Value::Null, ErrorCode::ParseError, reason);
        }
    };
    let id = Some(&value["id"]).filter(|id| id.is_number() || id.is_string()).cloned();
    let is_object = value.is_object();
    match serde_json::from_value(value) {
        // A request whose `id` does not fit would pass for a notification, and get no answer.
        Ok(Message::Notification(_)) if id.is_some() => {
            let reason = "an `id` is a string, or a whole number of 32 bits";
            malformed(id.unwrap_or_default(), ErrorCode::InvalidRequest, reason)
        }
        Ok(message) if is_object => Incoming::Message(message),
        _ => {
            let reason = "the message is no request, response or notification";
            malformed(id.unwrap_or_default(), ErrorCode::InvalidRequest, reason)
        }
    }
}

impl Malformed {
    /// Writes the response, which lsp-server cannot since its `id` may be null.
    pub fn answer(self, out: &mut impl Write) -> io::Result<()> {
        let error = json!({"code": self.code as i32, "message": self.reason});
        let body = json!({"jsonrpc": "2.0", "id": self.id, "error": error}).to_string();
        write!(out, "Content-Length: {}\r\n\r\n{body}", body.len())?;
        out.flush()
    }
}
