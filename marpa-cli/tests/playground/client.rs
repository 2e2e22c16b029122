//! A playground in a folder of its own, and just enough HTTP to talk to it.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::path::Path;
use std::process::{Child, Command, Stdio};

use serde_json::{Value, json};

pub const SUM: &str = r#"skip " "; token N = r"[0-9]+"; sum = N | sum "+" N;"#;
pub const AMBIGUOUS: &str = r#"e = e "+" e | "n";"#;

pub struct Playground {
    child: Child,
    /// As in `127.0.0.1:8000`.
    pub authority: String,
}

pub struct Reply {
    pub status: u16,
    pub head: String,
    pub body: Vec<u8>,
}

/// An answer, with each tree as lines such as `..sum 0..1`. A `*` ends the line of a difference.
pub struct Answer {
    pub json: Value,
    pub trees: Vec<Vec<String>>,
}

pub fn command(folder: &Path, arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_marpa"));
    command.arg("playground").args(arguments.split_whitespace()).current_dir(folder);
    command
}

impl Playground {
    pub fn without_files() -> Self {
        Self::start(Path::new("."), "")
    }

    pub fn start(folder: &Path, arguments: &str) -> Self {
        let mut command = command(folder, arguments);
        let child = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
        let mut playground = Self { child, authority: String::new() };
        let mut line = String::new();
        BufReader::new(playground.child.stdout.take().unwrap()).read_line(&mut line).unwrap();
        let port = line.strip_prefix("http://127.0.0.1:").and_then(|it| it.strip_suffix("/\n"));
        playground.authority = format!("127.0.0.1:{}", port.expect("an address comes first"));
        playground
    }

    pub fn connect(&self) -> TcpStream {
        TcpStream::connect(&self.authority).unwrap()
    }

    /// Sends `message` as it is, and reads until the server closes the connection.
    pub fn send(&self, message: &[u8]) -> Reply {
        let (mut stream, mut bytes) = (self.connect(), Vec::new());
        // A server that refuses a message may hang up before it has read all of it.
        let _ = stream.write_all(message);
        let _ = stream.read_to_end(&mut bytes);
        let end = bytes.windows(4).position(|it| it == b"\r\n\r\n").expect("a reply has a head");
        let head = String::from_utf8(bytes[..end].to_vec()).unwrap();
        Reply { status: head[9..12].parse().unwrap(), head, body: bytes[end + 4..].to_vec() }
    }

    /// The start of a request, up to its last header. `line` is a method and a path.
    pub fn head(&self, line: &str) -> String {
        format!("{line} HTTP/1.1\r\nHost: {}\r\nConnection: close\r\n", self.authority)
    }

    pub fn request(&self, line: &str, body: &str) -> Reply {
        self.send(
            format!("{}Content-Length: {}\r\n\r\n{body}", self.head(line), body.len()).as_bytes(),
        )
    }

    pub fn documents(&self) -> Vec<Value> {
        serde_json::from_slice(&self.request("GET /documents", "").body).unwrap()
    }

    pub fn ask(&self, path: &str, question: Value) -> Answer {
        let Reply { status, body, .. } =
            self.request(&format!("POST {path}"), &question.to_string());
        assert_eq!(status, 200, "{}", String::from_utf8_lossy(&body));
        let end = body.iter().position(|&byte| byte == b'\n').map_or(body.len(), |at| at + 1);
        let json: Value = serde_json::from_slice(&body[..end]).unwrap();
        let words = body[end..].as_chunks().0.iter().map(|&word| u32::from_le_bytes(word) as usize);
        let words: Vec<_> = words.collect();
        let mut lines = words.as_chunks().0.iter().map(|&[label, start, end, depth]| {
            let name = json["labels"][label]["name"].as_str().unwrap();
            let (indent, mark) = (".".repeat((depth / 2).min(9)), "*".repeat(depth % 2));
            format!("{indent}{name} {start}..{end}{mark}")
        });
        let sizes = json["treeSizes"].as_array().into_iter().flatten();
        let trees =
            sizes.map(|it| lines.by_ref().take(it.as_u64().unwrap() as usize).collect()).collect();
        Answer { json, trees }
    }

    /// Asks about a grammar in the notation that has no file.
    pub fn about(&self, path: &str, grammar: &str, input: &str) -> Answer {
        self.ask(path, json!({ "source": "marpa", "grammar": grammar, "input": input }))
    }

    #[track_caller]
    pub fn expect_to_answer(&self) {
        assert_eq!(self.about("/parse", SUM, "1+2").json["verdict"], "accepted");
    }
}

impl Drop for Playground {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

#[track_caller]
pub fn expect_words(value: &Value, words: &str) {
    assert!(value.as_str().is_some_and(|text| text.contains(words)), "no {words:?} in {value}");
}
