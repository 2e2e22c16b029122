//! When each grammar is checked, and what the editor is told of each file.
//!
//! An edit voids the checks of every grammar that the file is part of, and starts a quick one. If
//! that finds no error, a slow one follows once the typing pauses. A file's diagnostics are those of
//! all its grammars together, so they are sent only when none of these awaits its quick check.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::mpsc::Sender;
use std::thread;
use std::time::{Duration, Instant};

use lsp_server::Notification;
use serde_json::{Value, json};

use super::checks::{self, Check, Findings};
use super::documents::Documents;
use super::server::Event;
use super::worker::{Demand, Ticket, Worker};
use super::workspace::Workspace;

/// How long a grammar must stay as it is before its slow check starts.
const PAUSE: Duration = Duration::from_millis(250);

/// A check that a worker has finished.
pub struct Checked {
    ticket: Ticket,
    check: Check,
    root: PathBuf,
    findings: Findings,
}

/// The state of one grammar that an open file is part of.
struct Root {
    files: BTreeSet<PathBuf>,
    demand: Demand,
    /// It is `None` until the quick check of the current text is done.
    findings: Option<Findings>,
}

pub struct Diagnostics {
    roots: BTreeMap<PathBuf, Root>,
    /// The files whose diagnostics are to be sent.
    due: BTreeSet<PathBuf>,
    /// The files for which the editor shows any, with the URI that they were sent under.
    shown: BTreeMap<PathBuf, String>,
    quick: Worker,
    slow: Worker,
    events: Sender<Event>,
}

impl Diagnostics {
    pub fn new(events: Sender<Event>) -> Self {
        let (roots, due, shown) = Default::default();
        let (quick, slow) = (Worker::new("quick check"), Worker::new("slow check"));
        Self { roots, due, shown, quick, slow, events }
    }

    /// Checks the grammars that are new, or have a file that `has_changed`. It forgets those that no
    /// open file is part of any more.
    pub fn update(&mut self, workspace: &Workspace, has_changed: impl Fn(&Path) -> bool) {
        let Workspace { documents, graph, .. } = workspace;
        let wanted: BTreeSet<_> = documents.files().flat_map(|file| graph.roots_of(file)).collect();
        let files_of = |root: &Path| graph.files_of(root).into_iter().map(Path::to_owned).collect();
        self.roots.retain(|path, root| {
            let is_current = wanted.contains(path)
                && !root.files.iter().any(|file| has_changed(file))
                && root.files == files_of(path);
            if !is_current {
                self.due.extend(root.files.iter().cloned());
                self.due.extend(root.findings.iter().flat_map(|it| it.by_file.keys().cloned()));
            }
            is_current
        });
        for path in wanted {
            if !self.roots.contains_key(&path) {
                let root =
                    Root { files: files_of(&path), demand: Demand::default(), findings: None };
                self.due.extend(root.files.iter().cloned());
                self.start(Check::Quick, root.demand.ticket(), path.clone(), documents);
                self.roots.insert(path, root);
            }
        }
    }

    fn start(&self, check: Check, ticket: Ticket, root: PathBuf, documents: &Documents) {
        let (worker, start) = match check {
            Check::Quick => (&self.quick, Instant::now()),
            Check::Slow => (&self.slow, Instant::now() + PAUSE),
        };
        let (documents, events) = (documents.clone(), self.events.clone());
        worker.run(ticket, move |ticket| {
            thread::sleep(start.saturating_duration_since(Instant::now()));
            if ticket.is_valid() {
                let findings = checks::run(check, &root, &documents);
                // Nobody listens once the server is on its way out.
                let _ = events.send(Event::Checked(Checked { ticket, check, root, findings }));
            }
        });
    }

    pub fn accept(&mut self, checked: Checked, documents: &Documents) {
        let Checked { ticket, check, root: path, findings } = checked;
        let Some(root) = self.roots.get_mut(&path).filter(|_| ticket.is_valid()) else { return };
        if root.findings.as_ref() != Some(&findings) {
            let both = root.findings.iter().chain([&findings]);
            self.due.extend(both.flat_map(|it| it.by_file.keys().cloned()));
        }
        let goes_on = check == Check::Quick && !findings.has_errors;
        root.findings = Some(findings);
        if goes_on {
            self.start(Check::Slow, ticket, path, documents);
        }
    }

    /// The notifications that are due and can be sent now.
    pub fn publish(&mut self, documents: &Documents) -> Vec<Notification> {
        let awaited = || self.roots.values().filter(|root| root.findings.is_none());
        let is_ready = |file: &PathBuf| !awaited().any(|root| root.files.contains(file));
        let ready: Vec<_> = self.due.extract_if(.., is_ready).collect();
        let mut notifications = Vec::new();
        for file in ready {
            let (uri, document, all) =
                (documents.uri(&file), documents.get(&file), self.of_file(&file));
            let is_sent = document.is_some() || !all.is_empty();
            // A closed file may have gone by another URI while it was open.
            if let Some(old) = self.shown.remove(&file).filter(|old| !is_sent || *old != uri) {
                notifications.push(notification(&old, None, &[]));
            }
            if is_sent {
                notifications.push(notification(&uri, document.and_then(|it| it.version), &all));
            }
            if !all.is_empty() {
                self.shown.insert(file, uri);
            }
        }
        notifications
    }

    /// A mistake that several grammars share is given once.
    fn of_file(&self, file: &Path) -> Vec<Value> {
        let mut all = Vec::new();
        let lists =
            self.roots.values().filter_map(|root| root.findings.as_ref()?.by_file.get(file));
        for diagnostic in lists.flatten() {
            if !all.contains(diagnostic) {
                all.push(diagnostic.clone());
            }
        }
        all
    }
}

fn notification(uri: &str, version: Option<i64>, diagnostics: &[Value]) -> Notification {
    let mut params = json!({"uri": uri, "diagnostics": diagnostics});
    if let Some(version) = version {
        params["version"] = version.into();
    }
    Notification { method: "textDocument/publishDiagnostics".to_owned(), params }
}
