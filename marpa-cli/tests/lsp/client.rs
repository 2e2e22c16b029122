//! A client that runs the server on a folder of its own.

use std::collections::{BTreeMap, VecDeque};
use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use serde_json::{Value, json};
use tempfile::TempDir;

/// It only turns a hang into a failure.
const PATIENCE: Duration = Duration::from_secs(120);

pub struct Client {
    folder: TempDir,
    server: Child,
    received: Receiver<Value>,
    /// The messages that came while another was awaited.
    pub unread: VecDeque<Value>,
    /// The text of each file, as the editor has it.
    pub texts: BTreeMap<String, String>,
    /// The last `id`, and the last version of any document.
    counter: i64,
    pub capabilities: Value,
}

impl Client {
    /// Writes the files and starts the server, but says nothing to it.
    pub fn spawn(files: &[(&str, &str)]) -> Self {
        let mut server = Command::new(env!("CARGO_BIN_EXE_marpa"));
        server.args(["lsp", "--stdio"]).stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut server = server.stderr(Stdio::null()).spawn().unwrap();
        let mut output = BufReader::new(server.stdout.take().unwrap());
        let (sender, received) = mpsc::channel();
        std::thread::spawn(
            move || while read(&mut output).is_some_and(|it| sender.send(it).is_ok()) {},
        );
        let folder = tempfile::Builder::new().prefix("marpa").tempdir().unwrap();
        let (unread, texts, capabilities) = Default::default();
        let mut client = Self { folder, server, received, unread, texts, counter: 0, capabilities };
        files.iter().for_each(|(name, text)| client.write(name, text));
        client
    }

    pub fn with_capabilities(files: &[(&str, &str)], capabilities: Value) -> Self {
        let mut client = Self::spawn(files);
        let params = json!({"rootUri": client.uri(""), "capabilities": capabilities});
        client.capabilities = client.result("initialize", params)["capabilities"].take();
        client.notify("initialized", json!({}));
        client
    }

    /// Starts a session in which the first of the files is open.
    pub fn new(files: &[(&str, &str)]) -> Self {
        let mut client = Self::with_capabilities(files, json!({}));
        client.open(files[0].0, files[0].1);
        client
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().canonicalize().unwrap().join(name)
    }

    /// A name with a `:` is a URI already.
    pub fn uri(&self, name: &str) -> String {
        let name = name.replace(' ', "%20").replace('é', "%C3%A9");
        if name.contains(':') { name } else { format!("file://{}", self.path(&name).display()) }
    }

    pub fn name(&self, uri: &str) -> String {
        self.texts.keys().find(|name| self.uri(name) == uri).expect(uri).clone()
    }

    pub fn write(&mut self, name: &str, text: &str) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), text).unwrap();
        self.texts.insert(name.to_owned(), text.to_owned());
    }

    pub fn send_bytes(&mut self, bytes: &[u8]) {
        self.server.stdin.as_mut().unwrap().write_all(bytes).unwrap();
    }

    pub fn send_body(&mut self, body: &[u8]) {
        self.send_bytes(
            &[format!("Content-Length: {}\r\n\r\n", body.len()).as_bytes(), body].concat(),
        );
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send_body(
            json!({"jsonrpc": "2.0", "method": method, "params": params}).to_string().as_bytes(),
        );
    }

    /// The first message that `is_wanted`.
    pub fn receive(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        if let Some(index) = self.unread.iter().position(&is_wanted) {
            return self.unread.remove(index).unwrap();
        }
        loop {
            match self.received.recv_timeout(PATIENCE) {
                Ok(message) if is_wanted(&message) => return message,
                Ok(message) => self.unread.push_back(message),
                Err(cause) => panic!("{cause}, with these unread: {:#?}", self.unread),
            }
        }
    }

    pub fn request(&mut self, method: &str, params: Value) -> Value {
        self.counter += 1;
        let id = self.counter;
        let request = json!({"jsonrpc": "2.0", "id": id, "method": method, "params": params});
        self.send_body(request.to_string().as_bytes());
        self.receive(|message| message["id"] == id && message["method"].is_null())
    }

    #[track_caller]
    pub fn result(&mut self, method: &str, params: Value) -> Value {
        let response = self.request(method, params);
        response.get("result").unwrap_or_else(|| panic!("{response}")).clone()
    }

    pub fn open(&mut self, name: &str, text: &str) {
        self.counter += 1;
        let language = if name.ends_with("abnf") { "abnf" } else { "marpa" };
        let item = json!({"uri": self.uri(name), "languageId": language, "version": self.counter, "text": text});
        self.texts.insert(name.to_owned(), text.to_owned());
        self.notify("textDocument/didOpen", json!({"textDocument": item}));
    }

    pub fn open_saved(&mut self, name: &str) {
        self.open(name, &self.texts[name].clone());
    }

    /// Returns the new version.
    pub fn change(&mut self, name: &str, text: &str) -> i64 {
        self.counter += 1;
        let document = json!({"uri": self.uri(name), "version": self.counter});
        self.texts.insert(name.to_owned(), text.to_owned());
        let params = json!({"textDocument": document, "contentChanges": [{"text": text}]});
        self.notify("textDocument/didChange", params);
        self.counter
    }

    pub fn close(&mut self, name: &str) {
        self.notify("textDocument/didClose", self.document(name));
    }

    pub fn document(&self, name: &str) -> Value {
        json!({"textDocument": {"uri": self.uri(name)}})
    }

    /// The parameters for the position of `^` in the first `context` of a file.
    pub fn at(&self, name: &str, context: &str) -> Value {
        let text = &self.texts[name];
        let offset =
            text.find(&context.replace('^', "")).expect(context) + context.find('^').unwrap();
        let lines = text[..offset].replace("\r\n", "\n");
        let lines: Vec<_> = lines.split(['\n', '\r']).collect();
        let character = lines[lines.len() - 1].encode_utf16().count();
        let mut params = self.document(name);
        params["position"] = json!({"line": lines.len() - 1, "character": character});
        params
    }

    #[track_caller]
    pub fn ask(&mut self, method: &str, name: &str, context: &str) -> Value {
        self.result(&format!("textDocument/{method}"), self.at(name, context))
    }

    /// The parameters of the next diagnostics for a file.
    pub fn published(&mut self, name: &str) -> Value {
        let uri = self.uri(name);
        self.receive(|it| {
            it["method"] == "textDocument/publishDiagnostics" && it["params"]["uri"] == uri
        })["params"]
            .take()
    }

    /// The next diagnostics for a file, each as the text at fault and the first line of the message.
    pub fn diagnostics(&mut self, name: &str) -> Vec<String> {
        let published = self.published(name);
        let describe = |it: &Value| {
            let message = it["message"].as_str().unwrap().lines().next().unwrap();
            format!("{}: {message}", &self.texts[name][self.extent(name, &it["range"])])
        };
        published["diagnostics"].as_array().unwrap().iter().map(describe).collect()
    }

    /// The bytes of a range whose columns are UTF-16.
    pub fn extent(&self, name: &str, range: &Value) -> std::ops::Range<usize> {
        let text = self.texts[name].replace("\r\n", " \n");
        let offset = |position: &Value| {
            let [line, column] =
                ["line", "character"].map(|it| position[it].as_u64().unwrap() as usize);
            let start: usize = text.split_inclusive(['\n', '\r']).take(line).map(str::len).sum();
            let units: Vec<_> = text[start..].encode_utf16().take(column).collect();
            start + String::from_utf16(&units).unwrap().len()
        };
        offset(&range["start"])..offset(&range["end"])
    }

    /// Each location as `file:line text`, with lines counted from 1.
    pub fn places(&self, locations: &Value) -> Vec<String> {
        let describe = |location: &Value| {
            let (name, range) = (self.name(location["uri"].as_str().unwrap()), &location["range"]);
            let line = range["start"]["line"].as_u64().unwrap() + 1;
            format!("{name}:{line} {}", &self.texts[&name][self.extent(&name, range)])
        };
        locations.as_array().into_iter().flatten().map(describe).collect()
    }

    /// Closes the server's input, and returns its exit code.
    pub fn exit_code(&mut self) -> Option<i32> {
        self.server.wait().unwrap().code()
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        let _ = self.server.kill();
        let _ = self.server.wait();
    }
}

fn read(output: &mut impl BufRead) -> Option<Value> {
    let mut header = String::new();
    output.read_line(&mut header).ok()?;
    output.read_line(&mut header).ok()?;
    let mut body = vec![0; header.strip_prefix("Content-Length: ")?.trim().parse().unwrap()];
    output.read_exact(&mut body).ok()?;
    Some(serde_json::from_slice(&body).unwrap())
}
