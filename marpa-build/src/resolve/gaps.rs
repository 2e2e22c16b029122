//! The option `#![indentation]`, and the mistakes that a grammar can make with it and with
//! conditions.

use regex_syntax::hir::{Class, Hir, HirKind};

use super::grammar::{
    Alternative, Condition, GapTest, Grammar, Indentation, Label, Layout, LexerMode, Matcher, Term,
};
use super::mentions::{Mentions, alternatives_within, terms_within};
use super::tokens::{Tokens, needs_text};
use crate::source::{Diagnostic, Place};
use crate::syntax::{Loaded, Text};
use crate::util::graph;

/// Joins the `#![indentation]` of all files, and declares its tokens.
pub fn indentation(
    loaded: &Loaded,
    lexer: LexerMode,
    tokens: &mut Tokens<'_>,
    out: &mut Vec<Diagnostic>,
) -> Option<Indentation> {
    let options = loaded.files.iter().flat_map(|file| &file.indentation);
    let &(_, place) = options.clone().next()?;
    let layout = Layout::ALL.map(|layout| tokens.layout(layout, place));
    if tokens.has_outside_lexer {
        let help = "let your lexer give tokens for line ends and blocks";
        out.push(needs_text(place, "`#![indentation]`").help(help));
        return Some(Indentation { tokens: layout, brackets: Vec::new() });
    }
    if lexer != LexerMode::Longest {
        let message = "indentation needs one sequence of tokens, so they cannot overlap";
        out.push(Diagnostic::error(place, message).help("leave out the `lexer` option"));
    }
    let takes_line_end =
        tokens.skips.values().any(|it| !it.joins_lines && has_line_end(&it.pattern));
    if !takes_line_end && loaded.diagnostics.is_empty() {
        let message = "with indentation, the skips must be able to take a line end";
        out.push(Diagnostic::error(place, message).help(r#"add `skip r"\s+";`"#));
    }
    let mut brackets = Vec::new();
    for [open, close] in options.flat_map(|(pairs, _)| pairs) {
        let mut token = |text: &Text| tokens.inline_token(text, out);
        let Some(pair) = token(open).zip(token(close)).map(<[_; 2]>::from) else { continue };
        let is_crossed = |old: &[_; 2]| old[0] == pair[1] || old[1] == pair[0];
        if pair[0] == pair[1] || brackets.iter().any(is_crossed) {
            let message = "a bracket cannot both open and close";
            out.push(Diagnostic::error(close.place, message).help("leave this pair out"));
        }
        brackets.push(pair);
    }
    Some(Indentation { tokens: layout, brackets })
}

/// Whether a match of `pattern` can hold an LF or a CR.
fn has_line_end(pattern: &Hir) -> bool {
    let has = |end: u8| match pattern.kind() {
        HirKind::Literal(literal) => literal.0.contains(&end),
        HirKind::Class(Class::Unicode(class)) => {
            class.iter().any(|it| (it.start()..=it.end()).contains(&end.into()))
        }
        HirKind::Class(Class::Bytes(class)) => {
            class.iter().any(|it| (it.start()..=it.end()).contains(&end))
        }
        _ => false,
    };
    has(b'\n') || has(b'\r') || pattern.kind().subs().iter().any(has_line_end)
}

/// Reports the conditions and the tokens of indentation that cannot stand where they do.
pub fn validate(grammar: &Grammar, loaded: &Loaded, out: &mut Vec<Diagnostic>) {
    let mentions = grammar.rules.map(Mentions::of);
    let users = graph::reversed(&mentions.map(|it| it.rules.clone()));
    let reaches = |has: fn(&Mentions) -> bool| {
        graph::reachable(&users, mentions.ids().filter(|&id| has(&mentions[id])))
    };
    let (has_token, has_condition) =
        (reaches(|it| !it.tokens.is_empty()), reaches(|it| it.has_condition));
    let is_only_conditions = |term: &Term| {
        let own = Mentions::of_term(term);
        let has_text = !own.tokens.is_empty() || own.rules.iter().any(|&it| has_token[it]);
        !has_text && (own.has_condition || own.rules.iter().any(|&it| has_condition[it]))
    };
    if let Some(Indentation { tokens: [newline, ..], .. }) = grammar.indentation
        && !mentions.values().any(|it| it.tokens.contains(&newline))
        && out.is_empty()
        && loaded.diagnostics.is_empty()
    {
        let message = "no rule takes the `@newline` that follows the last token of every input";
        let help = "write `@newline` where a line ends, or leave out `#![indentation]`";
        out.push(Diagnostic::error(grammar.tokens[newline].place, message).help(help));
    }
    for rule in grammar.rules.values() {
        alternatives_within(&rule.alternatives).for_each(|it| refuse_labels(grammar, it, out));
        for (term, place) in terms_within(&rule.alternatives) {
            match term {
                Term::Repeat(repeat) if is_only_conditions(&repeat.term) => out.push(
                    Diagnostic::error(place, "this repeats nothing but conditions")
                        .help("a condition matches no text, so write it once"),
                ),
                Term::Condition(Condition::Gap(
                    test @ (GapTest::SameLine | GapTest::LineStart),
                )) if grammar.outside_token.is_some() => {
                    let what = format!("`{}`", test.spelling());
                    out.push(
                        needs_text(place, &what).help("let your lexer give a token for a line end"),
                    );
                }
                _ if is_layout(grammar, term)
                    && grammar.indentation.is_none()
                    && !loaded.is_incomplete =>
                {
                    out.push(without_option(&grammar.term_text(term), place));
                }
                _ => {}
            }
        }
    }
}

fn is_layout(grammar: &Grammar, term: &Term) -> bool {
    matches!(term, Term::Literal(it) if matches!(grammar.tokens[*it].matcher, Matcher::Layout))
}

fn without_option(name: &str, place: Place) -> Diagnostic {
    Diagnostic::error(place, format!("`{name}` is a token only with `#![indentation]`"))
        .help("write `#![indentation]` at the top of the grammar")
}

fn refuse_labels(grammar: &Grammar, alternative: &Alternative, out: &mut Vec<Diagnostic>) {
    for item in &alternative.items {
        let has_no_value =
            matches!(item.term, Term::Condition(_)) || is_layout(grammar, &item.term);
        if has_no_value && matches!(item.label, Label::Named(_)) {
            let message = format!("`{}` has no value", grammar.term_text(&item.term));
            out.push(Diagnostic::error(item.place, message).help("leave out the label"));
        }
    }
}
