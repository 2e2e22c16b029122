//! `marpa lsp` with the Lua grammar open, for timing its answer to an edit.

use std::error::Error;
use std::io::{BufRead, BufReader, Read, Write};
use std::path::Path;
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};

use serde_json::{Value, json};

type Fallible<T> = Result<T, Box<dyn Error>>;

const LUA: &str = include_str!("../../../examples/lua/lua.marpa");
/// The buffer has no file, so the time does not depend on what lies beside one.
const URI: &str = "untitled:lua";

pub struct LanguageServer {
    process: Child,
    input: ChildStdin,
    output: BufReader<ChildStdout>,
    version: u64,
}

impl LanguageServer {
    /// Starts the server of the command `marpa`, opens the grammar, and waits for its diagnostics.
    pub fn start(marpa: &Path) -> Fallible<Self> {
        let mut process =
            Command::new(marpa).arg("lsp").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
        let input = process.stdin.take().ok_or("the server has no input")?;
        let output = BufReader::new(process.stdout.take().ok_or("the server has no output")?);
        let mut server = Self { process, input, output, version: 0 };
        server.send(json!({"id": 0, "method": "initialize", "params": {"capabilities": {}}}))?;
        server.receive()?;
        server.send(json!({"method": "initialized", "params": {}}))?;
        let document = json!({"uri": URI, "languageId": "marpa", "version": 0, "text": LUA});
        server.send(
            json!({"method": "textDocument/didOpen", "params": {"textDocument": document}}),
        )?;
        server.await_diagnostics(None)?;
        Ok(server)
    }

    /// Sends one edit, and waits for its diagnostics. Each edit ends the grammar with another unused
    /// rule, whose warning shows that the server has read all of the new text.
    pub fn edit(&mut self) -> Fallible<()> {
        self.version += 1;
        let rule = format!("spare_{}", self.version);
        let params = json!({
            "textDocument": {"uri": URI, "version": self.version},
            "contentChanges": [{"text": format!("{LUA}{rule} = NAME;\n")}],
        });
        self.send(json!({"method": "textDocument/didChange", "params": params}))?;
        self.await_diagnostics(Some(&rule))
    }

    fn await_diagnostics(&mut self, unused_rule: Option<&str>) -> Fallible<()> {
        loop {
            let params = self.receive()?["params"].take();
            if params["version"] != self.version {
                continue;
            }
            let first = params["diagnostics"][0]["message"].as_str();
            return match (unused_rule, first) {
                (None, None) => Ok(()),
                (Some(rule), Some(it)) if it.contains(&format!("`{rule}` is never used")) => Ok(()),
                _ => Err(format!("unexpected diagnostics: {params}").into()),
            };
        }
    }

    fn send(&mut self, mut message: Value) -> Fallible<()> {
        message["jsonrpc"] = "2.0".into();
        let body = message.to_string();
        Ok(self
            .input
            .write_all(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes())?)
    }

    fn receive(&mut self) -> Fallible<Value> {
        // The server writes one header, and then an empty line.
        let mut header = String::new();
        self.output.read_line(&mut header)?;
        self.output.read_line(&mut header)?;
        let length = header.strip_prefix("Content-Length:").ok_or("the server has stopped")?;
        let mut body = vec![0; length.trim().parse()?];
        self.output.read_exact(&mut body)?;
        Ok(serde_json::from_slice(&body)?)
    }
}

impl Drop for LanguageServer {
    fn drop(&mut self) {
        // Either fails only if the server has already gone.
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}
