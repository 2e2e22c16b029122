//! A client of `marpa playground` that edits the Lua grammar, as the page does on a keystroke.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::path::Path;
use std::process::{Child, Command, Stdio};

use serde_json::{Value, json};

const GRAMMAR: &str = include_str!("../../../examples/lua/lua.marpa");
const INPUT: &str = "local function fib(n)
  if n < 2 then return n end
  return fib(n - 1) + fib(n - 2)
end
print(fib(10), { x = 1, 'two' })
";

/// A running playground. Dropping it ends the process.
pub struct Playground {
    process: Child,
    /// As in `127.0.0.1:8000`.
    authority: String,
    /// It stays open between edits, as a browser's does.
    connection: Option<BufReader<TcpStream>>,
    edits: u64,
}

impl Playground {
    /// Starts the playground of the binary `marpa`.
    pub fn start(marpa: &Path) -> io::Result<Self> {
        let mut command = Command::new(marpa);
        let process =
            command.arg("playground").stdout(Stdio::piped()).stderr(Stdio::null()).spawn()?;
        let mut playground = Self { process, authority: String::new(), connection: None, edits: 0 };
        let mut line = String::new();
        BufReader::new(playground.process.stdout.take().expect("it is piped"))
            .read_line(&mut line)?;
        let authority = line.strip_prefix("http://").and_then(|rest| rest.strip_suffix("/\n"));
        playground.authority =
            authority.ok_or(io::Error::other("it printed no address"))?.to_owned();
        Ok(playground)
    }

    /// Renames a keyword of the grammar, and waits for the tree of a short program. No two edits give
    /// the same grammar, so the server has to compile each.
    pub fn edit(&mut self) -> io::Result<()> {
        self.edits += 1;
        let grammar = GRAMMAR.replace("\"goto\"", &format!("\"goto{}\"", self.edits));
        let question = json!({ "source": "marpa", "grammar": grammar, "input": INPUT });
        let answer = self.post("/parse", &question.to_string())?;
        let heading = answer.split(|&byte| byte == b'\n').next().unwrap_or_default();
        let heading: Value = serde_json::from_slice(heading)?;
        match heading["verdict"] == "accepted" {
            true => Ok(()),
            false => Err(io::Error::other(format!("the playground gave no tree: {heading}"))),
        }
    }

    fn post(&mut self, path: &str, body: &str) -> io::Result<Vec<u8>> {
        let mut connection = match self.connection.take() {
            Some(open) => open,
            None => BufReader::new(TcpStream::connect(&self.authority)?),
        };
        let (host, length) = (&self.authority, body.len());
        let request = format!(
            "POST {path} HTTP/1.1\r\nHost: {host}\r\nContent-Length: {length}\r\n\r\n{body}"
        );
        connection.get_mut().write_all(request.as_bytes())?;

        let mut length = None;
        for line in connection.by_ref().lines() {
            match line?.split_once(": ") {
                Some(("content-length", value)) => length = value.parse().ok(),
                None if length.is_some() => break,
                _ => {}
            }
        }
        let mut answer = vec![0; length.ok_or(io::Error::other("the playground hung up"))?];
        connection.read_exact(&mut answer)?;
        self.connection = Some(connection);
        Ok(answer)
    }
}

impl Drop for Playground {
    fn drop(&mut self) {
        // Both fail only if the process has ended already.
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}
