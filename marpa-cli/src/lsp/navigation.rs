//! Going to a definition, and finding every mention of a name.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::path::PathBuf;

use marpa_build::internal::{Mark, Place, Referent};
use serde_json::{Value, json};

use super::protocol::{PositionParams, ReferenceParams};
use super::view::{Cursor, View};
use super::workspace::Workspace;

/// A name in a shared file may have a definition in each grammar that includes the file.
pub fn definition(workspace: &Workspace, at: &PositionParams) -> Option<Value> {
    let file = workspace.documents.file_of(&at.text_document.uri)?;
    let mut locations = BTreeSet::new();
    for cursor in workspace.views(&file).filter_map(|view| Cursor::new(view, &file, at.position)) {
        let places = match cursor.name()?.1 {
            Referent::Defined(place) => vec![*place],
            Referent::Ambiguous(places) => places.to_vec(),
            Referent::File(source) => vec![Place::new(*source, 0..0)],
            Referent::Core(..) | Referent::Unresolved(_) => Vec::new(),
        };
        locations.extend(places.into_iter().map(|place| cursor.view.location(place)));
    }
    (!locations.is_empty()).then(|| json!(locations))
}

pub fn references(workspace: &Workspace, params: &ReferenceParams) -> Option<Value> {
    let cursor = workspace.cursor(&params.at)?;
    let mentions = Mentions::new(workspace, &cursor.view, cursor.name()?.0);
    let wants_definitions = params.context.as_ref().is_none_or(|it| it.include_declaration);
    let marks = mentions.marks().filter(|(_, mark)| wants_definitions || !mark.role.defines());
    Some(json!(BTreeSet::from_iter(marks.map(|(view, mark)| view.location(mark.place)))))
}

/// All the mentions of one name, in every grammar that has any.
///
/// If `a.marpa` and `b.marpa` each define the `item` that their shared `list.marpa` uses, the three
/// files must agree on it. So the set grows until no grammar ties another mention to one in it.
pub struct Mentions {
    pub views: Vec<View>,
    /// The offsets at which the mentions start, in each file.
    starts: BTreeMap<PathBuf, BTreeSet<u32>>,
}

impl Mentions {
    pub fn new(workspace: &Workspace, view: &View, mark: &Mark) -> Self {
        let first = (view.file_of(mark.place).to_owned(), BTreeSet::from([mark.place.start]));
        let mut mentions = Self { views: Vec::new(), starts: BTreeMap::from([first]) };
        let mut searched = HashSet::new();
        loop {
            for file in mentions.starts.keys().filter(|&file| searched.insert(file.clone())) {
                for view in workspace.views(file) {
                    if mentions.views.iter().all(|known| known.root != view.root) {
                        mentions.views.push(view);
                    }
                }
            }
            if !mentions.grow() {
                return mentions;
            }
        }
    }

    /// Adds the marks that mean the same as one in the set, and tells whether there were any.
    fn grow(&mut self) -> bool {
        let mut has_grown = false;
        for view in &self.views {
            let known = view.index.marks.iter().filter(|mark| self.contains(view, mark));
            let referents: HashSet<_> = known.filter_map(|mark| mark.referent.as_ref()).collect();
            for mark in &view.index.marks {
                if mark.referent.as_ref().is_some_and(|it| referents.contains(it)) {
                    let starts = self.starts.entry(view.file_of(mark.place).to_owned());
                    has_grown |= starts.or_default().insert(mark.place.start);
                }
            }
        }
        has_grown
    }

    fn contains(&self, view: &View, mark: &Mark) -> bool {
        self.starts.get(view.file_of(mark.place)).is_some_and(|it| it.contains(&mark.place.start))
    }

    /// A mention in a shared file comes once for each grammar.
    pub fn marks(&self) -> impl Iterator<Item = (&View, &Mark)> {
        let all =
            self.views.iter().flat_map(|view| view.index.marks.iter().map(move |it| (view, it)));
        all.filter(|(view, mark)| self.contains(view, mark))
    }
}
