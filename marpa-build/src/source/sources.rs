//! The files and macro tokens that a grammar came from, which give each [`Place`] its meaning.

use std::fmt;
use std::path::PathBuf;

use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};

use super::diagnostic::{Place, SourceId};
use crate::util::IdVec;

/// The name that an outside token's pattern gives to its payload.
const PAYLOAD: &str = "__payload";

/// All the sources of one grammar.
#[derive(Clone, Debug)]
pub struct Sources<Tokens = Vec<MacroToken>>(IdVec<SourceId, Source<Tokens>>);

/// The sources without the tokens of any macro, which cannot pass between threads.
pub type Files = Sources<()>;

#[derive(Clone, Debug)]
pub enum Source<Tokens = Vec<MacroToken>> {
    File(SourceFile),
    Macro(Tokens),
}

/// A Rust type, path or pattern in a grammar. It holds no tokens, so it can pass between threads.
#[derive(Clone, Debug)]
pub struct RustCode {
    /// The tokens, printed.
    text: String,
    place: Place,
    /// The part of `place` that `__payload` replaces.
    payload: Option<Place>,
}

impl RustCode {
    /// Returns `None` if the text at `place` is not valid tokens.
    pub fn new(sources: &Sources, place: Place, payload: Option<Place>) -> Option<Self> {
        Some(Self { text: sources.rust(place, payload)?.to_string(), place, payload })
    }

    /// The tokens. With the sources of a macro, they have the spans of the user's own.
    pub fn tokens(&self, macro_sources: Option<&Sources>) -> TokenStream {
        let tokens = match macro_sources {
            Some(sources) => sources.rust(self.place, self.payload),
            None => self.text.parse().ok(),
        };
        tokens.expect("the same text gave valid tokens before")
    }
}

impl fmt::Display for RustCode {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.text)
    }
}

#[derive(Clone, Debug)]
pub struct SourceFile {
    /// What messages call the file.
    pub name: String,
    /// Where the file was read from, or `None` for a grammar that was given as text.
    pub path: Option<PathBuf>,
    /// The contents, without a byte-order mark.
    pub text: String,
    /// The `include` or the `file =` that asked for the file.
    pub named_at: Option<Place>,
}

/// A macro's token, with groups flattened so that nothing recurses on their depth.
#[derive(Clone, Debug)]
pub enum MacroToken {
    Leaf(TokenTree),
    Open(Delimiter, Span),
    Close(Delimiter, Span),
}

impl MacroToken {
    /// Lists the tokens of `stream` in order, with an `Open` and a `Close` around each group's.
    pub fn flatten(stream: TokenStream) -> Vec<Self> {
        let mut flat = Vec::new();
        let mut open = vec![(stream.into_iter(), None)];
        while let Some((trees, _)) = open.last_mut() {
            match trees.next() {
                // `macro_rules!` wraps its arguments in groups without delimiters. They mean
                // nothing in the notation.
                Some(TokenTree::Group(group)) if group.delimiter() == Delimiter::None => {
                    open.push((group.stream().into_iter(), None));
                }
                Some(TokenTree::Group(group)) => {
                    flat.push(Self::Open(group.delimiter(), group.span_open()));
                    let close = Self::Close(group.delimiter(), group.span_close());
                    let inner = group.stream();
                    // Dropping the group first leaves one owner, so the stream is not copied.
                    drop(group);
                    open.push((inner.into_iter(), Some(close)));
                }
                Some(leaf) => flat.push(Self::Leaf(leaf)),
                None => flat.extend(open.pop().and_then(|(_, close)| close)),
            }
        }
        flat
    }

    fn span(&self) -> Span {
        match self {
            Self::Leaf(tree) => tree.span(),
            Self::Open(_, span) | Self::Close(_, span) => *span,
        }
    }
}

impl Default for Sources {
    fn default() -> Self {
        Self(IdVec::default())
    }
}

impl<Tokens> Sources<Tokens> {
    pub fn file(&self, id: SourceId) -> Option<&SourceFile> {
        match &self.0[id] {
            Source::File(file) => Some(file),
            Source::Macro(_) => None,
        }
    }

    pub fn files(&self) -> impl Iterator<Item = &SourceFile> {
        self.0.ids().filter_map(|id| self.file(id))
    }

    /// The path of every file that was read.
    pub fn paths(&self) -> Vec<PathBuf> {
        self.files().filter_map(|file| file.path.clone()).collect()
    }
}

impl Sources {
    pub fn add(&mut self, source: Source) -> SourceId {
        self.0.push(source)
    }

    pub fn get(&self, id: SourceId) -> &Source {
        &self.0[id]
    }

    pub fn into_files(self) -> Files {
        let without_tokens = |source| match source {
            Source::File(file) => Source::File(file),
            Source::Macro(_) => Source::Macro(()),
        };
        Sources(self.0.into_values().map(without_tokens).collect())
    }

    /// The span of a place's first token. For a place in a file, it is that of the macro's token
    /// that led to the file.
    pub fn span(&self, place: Place) -> Span {
        self.end_spans(place).0
    }

    /// The spans of the first and the last token of a place. Stable Rust cannot join them into one.
    pub fn end_spans(&self, mut place: Place) -> (Span, Span) {
        loop {
            match &self.0[place.source] {
                Source::File(SourceFile { named_at: Some(outer), .. }) => place = *outer,
                Source::File(_) => return (Span::call_site(), Span::call_site()),
                Source::Macro(tokens) => {
                    let span = |index| {
                        let token = tokens.get(index as usize).or(tokens.last());
                        token.map_or_else(Span::call_site, MacroToken::span)
                    };
                    return (span(place.start), span(place.end.saturating_sub(1).max(place.start)));
                }
            }
        }
    }

    /// The Rust tokens at `place`, with the part at `payload` replaced by the name `__payload`.
    /// Returns `None` if the text is not valid tokens.
    pub fn rust(&self, place: Place, payload: Option<Place>) -> Option<TokenStream> {
        let whole = place.range();
        let hole = payload.map_or(whole.end..whole.end, Place::range);
        let (before, after) = (whole.start..hole.start, hole.end..whole.end);
        match &self.0[place.source] {
            Source::File(SourceFile { text, .. }) => {
                let name = if payload.is_some() { PAYLOAD } else { "" };
                format!("{} {name} {}", &text[before], &text[after]).parse().ok()
            }
            Source::Macro(tokens) => {
                let name = Ident::new(PAYLOAD, Span::call_site());
                let name = payload.map(|_| MacroToken::Leaf(name.into()));
                regroup(tokens[before].iter().chain(&name).chain(&tokens[after]))
            }
        }
    }
}

/// Undoes [`MacroToken::flatten`], unless the brackets do not match.
fn regroup<'t>(tokens: impl Iterator<Item = &'t MacroToken>) -> Option<TokenStream> {
    let mut outer = Vec::new();
    let mut trees = Vec::new();
    for token in tokens {
        match token {
            MacroToken::Leaf(tree) => trees.push(tree.clone()),
            MacroToken::Open(_, span) => outer.push((std::mem::take(&mut trees), *span)),
            MacroToken::Close(delimiter, _) => {
                let (siblings, span) = outer.pop()?;
                let inner = std::mem::replace(&mut trees, siblings);
                let mut group = Group::new(*delimiter, inner.into_iter().collect());
                group.set_span(span);
                trees.push(group.into());
            }
        }
    }
    outer.is_empty().then(|| trees.into_iter().collect())
}
