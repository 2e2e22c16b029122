//! Taking apart the module that the macro is put on. Its own items pass through without being
//! parsed.

use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};
use syn::parse::{ParseStream, Parser};
use syn::{Ident, LitStr, Token};

pub enum GrammarSource {
    /// The inside of `rules! { … }`.
    Inline(TokenStream),
    /// The value of `file =`.
    File(LitStr),
}

/// A grammar to compile, with the attributes that its `rules!` had.
pub struct Request {
    pub source: GrammarSource,
    /// Its `#[cfg]` attributes.
    pub conditions: TokenStream,
    /// Its `#[allow]`, `#[deny]` and the like.
    pub lints: TokenStream,
}

impl Request {
    fn new(source: GrammarSource) -> Self {
        Self { source, conditions: TokenStream::new(), lints: TokenStream::new() }
    }
}

/// A `rules!` block.
struct Block {
    span: Span,
    rules: TokenStream,
    /// The `#` and the brackets of each attribute.
    attributes: Vec<(TokenTree, Group)>,
}

pub struct Module {
    /// The tokens before the body: attributes, visibility, `mod` and the name.
    head: Vec<TokenTree>,
    body: Vec<TokenTree>,
    braces: Span,
}

impl Module {
    pub fn parse(item: TokenStream) -> syn::Result<Self> {
        let mut head = unwrapped(item, |trees| trees.iter().any(|it| is_name(it, "mod")));
        match (head.pop(), &head[..]) {
            (Some(TokenTree::Group(body)), [.., TokenTree::Ident(keyword), _name])
                if keyword == "mod" =>
            {
                let has_rules = |trees: &[TokenTree]| find_rules(trees).is_some();
                Ok(Self { head, body: unwrapped(body.stream(), has_rules), braces: body.span() })
            }
            _ => Err(syn::Error::new(
                Span::call_site(),
                "`grammar` belongs on a module with a body: `mod name { rules! { … } }`",
            )),
        }
    }

    /// Finds the module's grammar, in `arguments` or in a `rules!` block, which is removed from the
    /// module. There may be several blocks if each has a `#[cfg]`.
    pub fn take_grammars(&mut self, arguments: TokenStream) -> syn::Result<Vec<Request>> {
        let blocks: Vec<_> = std::iter::from_fn(|| self.take_rules()).collect();
        let file = file_argument.parse2(arguments)?;
        let mut requests = Vec::from_iter(file.map(GrammarSource::File).map(Request::new));
        for block in blocks {
            let span = block.span;
            requests.push(self.request(block)?);
            if requests.len() > 1 && requests.iter().any(|it| it.conditions.is_empty()) {
                let message =
                    "the module already has a grammar; to add a file's rules, use `include \"…\";`";
                return Err(syn::Error::new(span, message));
            }
        }
        if requests.is_empty() {
            let message = "the module has no grammar: put `rules! { … }` in it, or write \
                           `grammar(file = \"src/name.marpa\")`";
            return Err(syn::Error::new(Span::call_site(), message));
        }
        Ok(requests)
    }

    /// Gives each attribute of `block` its meaning. Doc comments move to the module.
    fn request(&mut self, block: Block) -> syn::Result<Request> {
        let mut request = Request::new(GrammarSource::Inline(block.rules));
        let mut docs = Vec::new();
        for (hash, brackets) in block.attributes {
            let name = unwrapped(brackets.stream(), |_| true).first().map(ToString::to_string);
            let span = brackets.span();
            let attribute = [hash, brackets.into()];
            match name.as_deref() {
                Some("cfg") => request.conditions.extend(attribute),
                Some("allow" | "expect" | "warn" | "deny" | "forbid") => {
                    request.lints.extend(attribute);
                }
                Some("doc") => docs.extend(attribute),
                // The formatter has read it already.
                Some("rustfmt") => {}
                _ => {
                    let message = "`rules!` takes only `#[cfg]`, lint levels and doc comments; \
                                   put this attribute on the module";
                    return Err(syn::Error::new(span, message));
                }
            }
        }
        self.head.splice(0..0, docs);
        Ok(request)
    }

    /// Removes the first `rules!` block and its attributes.
    fn take_rules(&mut self) -> Option<Block> {
        let (mut start, span, rules) = find_rules(&self.body)?;
        let has_semicolon = self.body.get(start + 3).is_some_and(|next| is_punct(next, ';'));
        let end = start + 3 + usize::from(has_semicolon);
        let mut attributes = Vec::new();
        while let [.., hash, TokenTree::Group(brackets)] = &self.body[..start]
            && is_punct(hash, '#')
        {
            attributes.insert(0, (hash.clone(), brackets.clone()));
            start -= 2;
        }
        self.body.drain(start..end);
        Some(Block { span, rules, attributes })
    }

    /// The module, with `items` after its own.
    pub fn with_items(self, items: TokenStream) -> TokenStream {
        let mut body: TokenStream = self.body.into_iter().collect();
        body.extend([items]);
        let mut body = Group::new(Delimiter::Brace, body);
        body.set_span(self.braces);
        self.head.into_iter().chain([body.into()]).collect()
    }
}

/// The index, the span and the contents of the first `rules!` block in `trees`.
fn find_rules(trees: &[TokenTree]) -> Option<(usize, Span, TokenStream)> {
    trees.windows(3).enumerate().find_map(|(index, trees)| match trees {
        [name, bang, TokenTree::Group(rules)] if is_name(name, "rules") && is_punct(bang, '!') => {
            Some((index, name.span(), rules.stream()))
        }
        _ => None,
    })
}

/// The trees of `stream`. `macro_rules!` wraps an `$i:item` in a group without delimiters, and each
/// such group whose contents are `wanted` is replaced by those.
fn unwrapped(stream: TokenStream, wanted: fn(&[TokenTree]) -> bool) -> Vec<TokenTree> {
    let contents = |tree: TokenTree| match &tree {
        TokenTree::Group(group) if group.delimiter() == Delimiter::None => {
            let inner = unwrapped(group.stream(), wanted);
            if wanted(&inner) { inner } else { vec![tree] }
        }
        _ => vec![tree],
    };
    stream.into_iter().flat_map(contents).collect()
}

fn is_name(tree: &TokenTree, wanted: &str) -> bool {
    matches!(tree, TokenTree::Ident(name) if name == wanted)
}

fn is_punct(tree: &TokenTree, wanted: char) -> bool {
    matches!(tree, TokenTree::Punct(punct) if punct.as_char() == wanted)
}

/// Parses the macro's arguments, which are `file = "…"` or nothing.
fn file_argument(input: ParseStream<'_>) -> syn::Result<Option<LitStr>> {
    if input.is_empty() {
        return Ok(None);
    }
    let start = input.span();
    if !input.parse::<Ident>().is_ok_and(|name| name == "file") {
        return Err(syn::Error::new(start, "the only argument is `file = \"…\"`"));
    }
    input.parse::<Token![=]>()?;
    let file: LitStr = input.parse()?;
    input.parse::<Option<Token![,]>>()?;
    Ok(Some(file))
}
