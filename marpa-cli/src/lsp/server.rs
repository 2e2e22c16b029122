//! The server's life, from `initialize` to `exit`, and which module answers each message.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{Receiver, Sender};
use std::time::{Duration, Instant};

use lsp_server::{ErrorCode, Message, Notification, Request, RequestId, Response};
use serde_json::{Value, from_value, json};

use super::diagnostics::{Checked, Diagnostics};
use super::hover::Hovers;
use super::lines::Encoding;
use super::protocol::{ChangeParams, DocumentParams, OpenParams, Refusal};
use super::transport::Incoming;
use super::worker::guarded;
use super::workspace::Workspace;
use super::{completion, highlighting, navigation, rename, search, symbols, uri};

/// The protocol's `MessageType` for a warning.
const WARNING: u8 = 2;
/// The protocol's `TextDocumentSyncKind` for whole texts. With those, a lost message costs one edit.
const WHOLE_TEXTS: u8 = 1;

pub enum Event {
    Incoming(Incoming),
    EndOfInput,
    Checked(Checked),
    /// The shortest sentence for a hover, if there is one.
    Sentence(RequestId, Option<String>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Starting,
    Running,
    ShutDown,
}

pub struct Server {
    phase: Phase,
    /// What the client has said that it can do.
    capabilities: Value,
    workspace: Workspace,
    diagnostics: Diagnostics,
    hovers: Hovers,
    outbox: Vec<Message>,
}

impl Server {
    pub fn new(events: &Sender<Event>) -> Self {
        Self {
            phase: Phase::Starting,
            capabilities: Value::Null,
            workspace: Workspace::default(),
            diagnostics: Diagnostics::new(events.clone()),
            hovers: Hovers::new(events.clone()),
            outbox: Vec::new(),
        }
    }

    /// Runs until the client leaves, and tells whether it asked to shut down first.
    pub fn serve(&mut self, queue: &Receiver<Event>, out: &mut impl Write) -> io::Result<bool> {
        loop {
            let until = |deadline: Instant| deadline.saturating_duration_since(Instant::now());
            match queue.recv_timeout(self.hovers.deadline().map_or(Duration::MAX, until)) {
                Ok(Event::Incoming(Incoming::Message(message))) => match message {
                    Message::Notification(it) if it.method == "exit" => break,
                    Message::Notification(notification) => self.notified(notification),
                    Message::Request(request) => self.requested(request),
                    Message::Response(_) => {}
                },
                Ok(Event::Incoming(Incoming::Malformed(malformed))) => malformed.answer(out)?,
                Ok(Event::EndOfInput) => break,
                Ok(Event::Checked(it)) => self.diagnostics.accept(it, &self.workspace.documents),
                Ok(Event::Sentence(id, sentence)) => {
                    self.outbox
                        .extend(self.hovers.finish(&id, sentence.as_deref()).map(Message::from));
                }
                Err(_) => self.outbox.extend(self.hovers.give_up().map(Message::from)),
            }
            if self.phase == Phase::Running {
                let due = self.diagnostics.publish(&self.workspace.documents);
                self.outbox.extend(due.into_iter().map(Message::from));
            }
            self.outbox.drain(..).try_for_each(|message| message.write(out))?;
        }
        Ok(self.phase == Phase::ShutDown)
    }

    fn requested(&mut self, Request { id, method, params }: Request) {
        let answer = guarded(|| self.answer(&id, &method, params)).unwrap_or_else(|| {
            Err(Refusal::new(
                ErrorCode::InternalError,
                "the request failed, which is a bug in marpa",
            ))
        });
        let response = match answer {
            Ok(None) => return,
            Ok(Some(result)) => Response { id, response_result: Ok(result) },
            Err(Refusal { code, message }) => Response::new_err(id, code as i32, message),
        };
        self.outbox.push(response.into());
    }

    /// Returns `None` if the result will come later.
    fn answer(
        &mut self,
        id: &RequestId,
        method: &str,
        params: Value,
    ) -> Result<Option<Value>, Refusal> {
        let refuse = |code, reason: &str| Err(Refusal::new(code, reason));
        match (self.phase, method) {
            (Phase::Starting, "initialize") => return Ok(Some(self.initialize(params))),
            (Phase::Starting, _) => {
                return refuse(ErrorCode::ServerNotInitialized, "`initialize` comes first");
            }
            (Phase::Running, "initialize") => {
                return refuse(ErrorCode::InvalidRequest, "`initialize` comes only once");
            }
            (Phase::ShutDown, _) => {
                return refuse(ErrorCode::InvalidRequest, "the server has shut down");
            }
            (Phase::Running, _) => {}
        }
        let result = match method {
            "shutdown" => {
                self.phase = Phase::ShutDown;
                self.outbox.extend(std::iter::from_fn(|| self.hovers.give_up()).map(Message::from));
                None
            }
            "textDocument/hover" => {
                return Ok(self.hovers.begin(&self.workspace, id, &from_value(params)?));
            }
            "textDocument/definition" => {
                navigation::definition(&self.workspace, &from_value(params)?)
            }
            "textDocument/references" => {
                self.refresh_for_mentions();
                navigation::references(&self.workspace, &from_value(params)?)
            }
            "textDocument/prepareRename" => {
                Some(rename::prepare(&self.workspace, &from_value(params)?)?)
            }
            "textDocument/rename" => {
                self.refresh_for_mentions();
                Some(rename::rename(&self.workspace, &from_value(params)?)?)
            }
            "textDocument/completion" => {
                completion::complete(&self.workspace, &from_value(params)?)
            }
            "textDocument/documentSymbol" => {
                let as_tree =
                    self.can("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport");
                self.file(params)?
                    .and_then(|file| symbols::symbols(&self.workspace, &file, as_tree))
            }
            "textDocument/semanticTokens/full" => {
                self.file(params)?.and_then(|file| highlighting::tokens(&self.workspace, &file))
            }
            _ => {
                return refuse(
                    ErrorCode::MethodNotFound,
                    &format!("the server has no method `{method}`"),
                );
            }
        };
        Ok(Some(result.unwrap_or_default()))
    }

    fn can(&self, capability: &str) -> bool {
        self.capabilities.pointer(capability) == Some(&Value::Bool(true))
    }

    fn file(&self, params: Value) -> Result<Option<PathBuf>, Refusal> {
        let DocumentParams { text_document } = from_value(params)?;
        Ok(self.workspace.documents.file_of(&text_document.uri))
    }

    fn initialize(&mut self, params: Value) -> Value {
        self.phase = Phase::Running;
        self.capabilities = params["capabilities"].clone();
        let offered =
            self.capabilities["general"]["positionEncodings"].as_array().into_iter().flatten();
        let encoding =
            offered.filter_map(Value::as_str).find_map(Encoding::named).unwrap_or_default();
        self.workspace.documents.encoding = encoding;
        self.workspace.folders = folders(&params["workspaceFolders"]);
        if self.workspace.folders.is_empty() {
            self.workspace.folders.extend(params["rootUri"].as_str().and_then(uri::to_path));
        }
        json!({
            "serverInfo": {"name": "marpa", "version": env!("CARGO_PKG_VERSION")},
            "capabilities": {
                "positionEncoding": encoding.name(),
                "textDocumentSync": {"openClose": true, "change": WHOLE_TEXTS, "save": true},
                "hoverProvider": true,
                "definitionProvider": true,
                "referencesProvider": true,
                "renameProvider": {"prepareProvider": true},
                "completionProvider": {"triggerCharacters": completion::TRIGGERS},
                "documentSymbolProvider": true,
                "semanticTokensProvider": {"legend": highlighting::legend(), "full": true},
                "workspace": {"workspaceFolders": {"supported": true, "changeNotifications": true}},
            },
        })
    }

    /// A notification has no response, so what is wrong with one goes to the editor's log.
    fn notified(&mut self, Notification { method, params }: Notification) {
        if self.phase == Phase::Running
            && let Some(Err(Refusal { message, .. })) = guarded(|| self.follow(&method, params))
        {
            self.warn("window/logMessage", &format!("`{method}` was ignored: {message}"));
        }
    }

    fn follow(&mut self, method: &str, params: Value) -> Result<(), Refusal> {
        match method {
            "initialized" => self.watch_files(),
            "textDocument/didOpen" => {
                let OpenParams { text_document } = from_value(params)?;
                let folder =
                    self.workspace.folders.first().map_or(Path::new("."), PathBuf::as_path);
                let file = self.workspace.documents.open(text_document, folder);
                self.refresh(|it| it == file);
            }
            "textDocument/didChange" => {
                let ChangeParams { text_document, content_changes } = from_value(params)?;
                let Workspace { documents, graph, .. } = &mut self.workspace;
                let file =
                    documents.file_of(&text_document.uri).filter(|it| documents.get(it).is_some());
                let file = file.ok_or_else(|| {
                    Refusal::new(ErrorCode::InvalidParams, "the document is not open")
                })?;
                documents.change(&file, text_document.version, content_changes);
                graph.update(&file, documents);
                self.diagnostics.update(&self.workspace, |it| it == file);
            }
            "textDocument/didClose" => {
                if let Some(file) = self.file(params)? {
                    self.workspace.documents.close(&file);
                    self.refresh(|it| it == file);
                }
            }
            "textDocument/didSave" | "workspace/didChangeWatchedFiles" => {
                let documents = self.workspace.documents.clone();
                self.refresh(|file| documents.get(file).is_none());
            }
            "workspace/didChangeWorkspaceFolders" => {
                let removed = folders(&params["event"]["removed"]);
                self.workspace.folders.retain(|folder| !removed.contains(folder));
                self.workspace.folders.extend(folders(&params["event"]["added"]));
                self.refresh(|_| false);
            }
            _ => {}
        }
        Ok(())
    }

    /// Asks to be told when a file changes on disk, if the client can do that.
    fn watch_files(&mut self) {
        if self.can("/workspace/didChangeWatchedFiles/dynamicRegistration") {
            let params = json!({"registrations": [{
                "id": "grammars",
                "method": "workspace/didChangeWatchedFiles",
                "registerOptions": {"watchers": [{"globPattern": "**/*.{marpa,abnf,txt}"}]},
            }]});
            self.outbox.push(
                Request::new(0.into(), "client/registerCapability".to_owned(), params).into(),
            );
        }
    }

    fn refresh(&mut self, has_changed: impl Fn(&Path) -> bool) {
        self.workspace.refresh();
        self.diagnostics.update(&self.workspace, has_changed);
    }

    /// A list of mentions must not miss a file that another program has just written.
    fn refresh_for_mentions(&mut self) {
        self.refresh(|_| false);
        if self.workspace.is_partial {
            let limit = search::ENTRIES;
            let message = format!(
                "only {limit} files of the workspace were searched, so a closed grammar may have been missed"
            );
            self.warn("window/showMessage", &message);
        }
    }

    fn warn(&mut self, method: &str, message: &str) {
        let params = json!({"type": WARNING, "message": message});
        self.outbox.push(Notification { method: method.to_owned(), params }.into());
    }
}

/// The paths in a list of the protocol's `WorkspaceFolder`s.
fn folders(list: &Value) -> Vec<PathBuf> {
    list.as_array()
        .into_iter()
        .flatten()
        .filter_map(|it| uri::to_path(it["uri"].as_str()?))
        .collect()
}
