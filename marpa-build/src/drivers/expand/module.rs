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

pub struct Module {
    /// The tokens before the body: attributes, visibility, `mod` and the name.
    head: Vec<TokenTree>,
    body: Vec<TokenTree>,
    braces: Span,
}

impl Module {
    pub fn parse(item: TokenStream) -> syn::Result<Self> {
        let mut head: Vec<_> = item.into_iter().collect();
        match (head.pop(), &head[..]) {
            (Some(TokenTree::Group(body)), [.., TokenTree::Ident(keyword), _name])
                if keyword == "mod" =>
            {
                Ok(Self { head, body: body.stream().into_iter().collect(), braces: body.span() })
            }
            _ => Err(syn::Error::new(
                Span::call_site(),
                "`grammar` belongs on a module with a body: `mod name { rules! { … } }`",
            )),
        }
    }

    /// Finds the module's one grammar, in `arguments` or in a `rules!` block. Such a block is
    /// removed from the module.
    pub fn take_grammar(&mut self, arguments: TokenStream) -> syn::Result<GrammarSource> {
        let blocks: Vec<_> = std::iter::from_fn(|| self.take_rules()).collect();
        match (file_argument.parse2(arguments)?, &blocks[..]) {
            (Some(file), []) => Ok(GrammarSource::File(file)),
            (None, [(_, rules)]) => Ok(GrammarSource::Inline(rules.clone())),
            (None, []) => Err(syn::Error::new(
                Span::call_site(),
                "the module has no grammar: put `rules! { … }` in it, or write \
                 `grammar(file = \"src/name.marpa\")`",
            )),
            (Some(_), [(span, _), ..]) | (None, [_, (span, _), ..]) => Err(syn::Error::new(
                *span,
                "the module already has a grammar; to add a file's rules, use `include \"…\";`",
            )),
        }
    }

    /// Removes the first `rules!` block, and returns its span and its contents.
    fn take_rules(&mut self) -> Option<(Span, TokenStream)> {
        let (start, span, rules) =
            self.body.windows(3).enumerate().find_map(|(index, trees)| match trees {
                [TokenTree::Ident(name), bang, TokenTree::Group(rules)]
                    if name == "rules" && is_punct(bang, '!') =>
                {
                    Some((index, name.span(), rules.stream()))
                }
                _ => None,
            })?;
        let has_semicolon = self.body.get(start + 3).is_some_and(|next| is_punct(next, ';'));
        self.body.drain(start..start + 3 + usize::from(has_semicolon));
        self.drop_attributes_before(start);
        Some((span, rules))
    }

    /// Removes the attributes just before the index `end`. A doc comment on `rules!` would
    /// otherwise attach to the next item.
    fn drop_attributes_before(&mut self, mut end: usize) {
        while let [.., hash, TokenTree::Group(_)] = &self.body[..end]
            && is_punct(hash, '#')
        {
            self.body.drain(end - 2..end);
            end -= 2;
        }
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
