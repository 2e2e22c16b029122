//! What the workloads share in driving logos and LALRPOP.

use logos::Logos;

/// Includes the parser that `build.rs` generated under this module's name.
macro_rules! lalrpop_parser {
    ($name:ident) => {
        lalrpop_util::lalrpop_mod!(
            #[allow(clippy::all, unused)]
            $name
        );
    };
}
pub(crate) use lalrpop_parser;

/// The tokens of `text`, in the form that LALRPOP takes.
pub fn spanned<'i, T>(text: &'i str) -> impl Iterator<Item = Result<(usize, T, usize), ()>>
where
    T: Logos<'i, Source = str, Error = (), Extras = ()>,
{
    T::lexer(text).spanned().map(|(token, span)| Ok((span.start, token?, span.end)))
}

pub fn count_tokens<'i, T>(text: &'i str) -> usize
where
    T: Logos<'i, Source = str, Error = (), Extras = ()>,
{
    T::lexer(text).count()
}
