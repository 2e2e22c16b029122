//! The tables behind the notes on a syntax error, its list of expected tokens, and trivia.

use std::collections::{BTreeMap, BTreeSet};

use marpa_runtime::__private::{
    Description, DescriptionId, Keyword, NonassocLevel, RuleId, SkipName, SymbolId, TokenKind,
    is_word_byte,
};
use regex_syntax::hir::HirKind;

use super::brackets::brackets;
use super::writer::Writer;
use crate::lower::bnf::{Role, Terminal};
use crate::lower::chaf::{Chaf, Rule};
use crate::resolve::{Associativity, Grammar, Matcher, Token};
use crate::util::{BitSet, Id, IdVec, graph};

/// A rule that is a choice of more tokens than this says little about any one of them.
const LONG_CHOICE: usize = 20;

/// Writes the tables.
pub fn write_messages(grammar: &Grammar, chaf: &Chaf, writer: &mut Writer) {
    let terminals = &chaf.bnf.terminals;
    let literals = terminals.map(|terminal| literal(&grammar.tokens[terminal.token]));
    for (token, terminal) in terminals.iter() {
        let matcher = &grammar.tokens[terminal.token].matcher;
        let kind = kind(terminal, matcher, literals[token].as_deref());
        writer.sections.token_kinds.push(kind);
        if let (TokenKind::KEYWORD, Matcher::Literal { text, any_case }) = (kind, matcher)
            && text.chars().nth(1).is_some()
        {
            let keyword = Keyword { token, text: writer.name(text), any_case: *any_case };
            writer.sections.keywords.push(keyword);
        }
    }
    writer.sections.token_kinds.push(TokenKind::DELIMITER);
    writer.sections.brackets = brackets(chaf, &literals);
    for skip in grammar.skips.values() {
        let row = SkipName { name: writer.name(&skip.name), is_named: !skip.name.contains('"') };
        writer.sections.skip_names.push(row);
    }
    write_long_choices(chaf, writer);
    write_nonassoc_levels(grammar, chaf, writer);
    write_descriptions(grammar, chaf, writer);
}

/// The text of a token that matches only one.
fn literal(token: &Token) -> Option<String> {
    match &token.matcher {
        _ if token.extend.is_some() => None,
        Matcher::Literal { text, .. } => Some(text.clone()),
        Matcher::Pattern(pattern) => match pattern.kind() {
            HirKind::Literal(bytes) => Some(String::from_utf8_lossy(&bytes.0).into_owned()),
            _ => None,
        },
        _ => token.name.strip_prefix('"')?.strip_suffix('"').map(str::to_owned),
    }
}

fn kind(terminal: &Terminal, matcher: &Matcher, literal: Option<&str>) -> TokenKind {
    match literal {
        _ if terminal.is_character => TokenKind::CHARACTER,
        _ if !matcher.is_in_input() => TokenKind::DELIMITER,
        None => TokenKind::PATTERN,
        Some(")" | "]" | "}" | "," | ";") => TokenKind::DELIMITER,
        Some(text) if text.bytes().all(is_word_byte) && text.contains(char::is_alphabetic) => {
            TokenKind::KEYWORD
        }
        Some(_) => TokenKind::PUNCTUATION,
    }
}

fn write_long_choices(chaf: &Chaf, writer: &mut Writer) {
    let only_token = |&rule: &RuleId| match chaf.rules[rule].parts[..] {
        [only] if chaf.bnf.is_token(only.symbol) => Some(only.symbol.index()),
        _ => None,
    };
    for rules in chaf.rules_of.values() {
        let tokens = rules.iter().filter_map(only_token);
        if tokens.clone().count() > LONG_CHOICE {
            let tokens = writer.bits(&BitSet::of(chaf.bnf.token_count(), tokens));
            writer.sections.long_choices.push(tokens);
        }
    }
}

/// For each symbol, the tokens that it can begin with.
fn first_tokens(chaf: &Chaf) -> IdVec<SymbolId, BitSet> {
    let own = |symbol: SymbolId| chaf.bnf.is_token(symbol).then_some(symbol.index());
    let mut first: IdVec<SymbolId, BitSet> =
        chaf.bnf.symbols.ids().map(|it| BitSet::of(chaf.bnf.token_count(), own(it))).collect();
    graph::union_reachable(&mut first, &chaf.edges_to(|rule| rule.rhs().next()));
    first
}

fn write_nonassoc_levels(grammar: &Grammar, chaf: &Chaf, writer: &mut Writer) {
    let mut levels: BTreeMap<_, Vec<RuleId>> = BTreeMap::new();
    for (id, rule) in chaf.rules.iter() {
        let (lhs, Role::Alternative(index)) =
            (&chaf.bnf.symbols[rule.lhs], chaf.production(id).role)
        else {
            continue;
        };
        let written = &grammar.rules[lhs.rule];
        if lhs.is_shown
            && let Some(alternative) = written.alternatives.get(index as usize)
            && let Some(level) = written.levels.get(alternative.level)
            && level.associativity == Associativity::None
        {
            levels.entry((lhs.rule, alternative.level)).or_default().push(id);
        }
    }
    if levels.is_empty() {
        return;
    }
    let first = first_tokens(chaf);
    for rules in levels.into_values() {
        let mut tokens = BitSet::new(chaf.bnf.token_count());
        for symbol in after_left_operand(chaf, &rules) {
            tokens.insert_all(&first[symbol]);
        }
        let operators = writer.list(tokens.members().map(SymbolId::new));
        let level = NonassocLevel { rules: writer.list(rules), operators };
        writer.sections.nonassoc_levels.push(level);
    }
}

/// The symbols that follow the left operand in the `rules` of one level. The operand may stand in a
/// group or in another rule.
fn after_left_operand(chaf: &Chaf, rules: &[RuleId]) -> BTreeSet<SymbolId> {
    let symbols = &chaf.bnf.symbols;
    let written = symbols[chaf.rules[rules[0]].lhs].rule;
    // Each rule comes with the symbol that follows it.
    let mut pending: Vec<(&Rule, Option<SymbolId>)> =
        rules.iter().map(|&rule| (&chaf.rules[rule], None)).collect();
    let (mut seen, mut followers) = (BTreeSet::new(), BTreeSet::new());
    while let Some((rule, outer)) = pending.pop() {
        let mut rhs = rule.rhs();
        let (Some(first), next) = (rhs.next(), rhs.next().or(outer)) else { continue };
        if symbols[first].is_shown && symbols[first].rule == written {
            followers.extend(next);
        } else if seen.insert((first, next)) {
            pending.extend(chaf.rules_of[first].iter().map(|&it| (&chaf.rules[it], next)));
        }
    }
    followers
}

fn write_descriptions(grammar: &Grammar, chaf: &Chaf, writer: &mut Writer) {
    let bnf = &chaf.bnf;
    let words_of = |symbol: SymbolId| match &bnf.symbols[symbol] {
        _ if symbol < bnf.end_of_input() => {
            grammar.tokens[bnf.terminals[symbol].token].description.as_deref()
        }
        row => grammar.rules[row.rule].description.as_deref().filter(|_| row.is_shown),
    };
    let described: Vec<(SymbolId, &str)> =
        bnf.symbols.ids().filter_map(|it| Some((it, words_of(it)?))).collect();
    if described.is_empty() {
        return;
    }
    let mut outermost = bnf.symbols.map(|_| BitSet::new(described.len()));
    (0_usize..).zip(&described).for_each(|(index, &(symbol, _))| outermost[symbol].insert(index));
    let mut all = outermost.clone();
    graph::union_reachable(&mut all, &chaf.edges_to(|rule| rule.rhs().next()));
    let unless_described = |rule: &Rule| rule.rhs().next().filter(|_| words_of(rule.lhs).is_none());
    graph::union_reachable(&mut outermost, &chaf.edges_to(unless_described));
    let id = |index: usize| DescriptionId(index as u32);
    let first = first_tokens(chaf);
    for (index, &(symbol, words)) in described.iter().enumerate() {
        // Of two symbols that can begin with each other, the earlier counts as the outer.
        let is_inner = |&other: &usize| other > index || !all[described[other].0].contains(index);
        let row = Description {
            words: writer.name(words),
            first_tokens: writer.bits(&first[symbol]),
            inner: writer.list(all[symbol].members().filter(is_inner).map(id)),
        };
        writer.sections.descriptions.push(row);
    }
    writer.sections.outermost_descriptions =
        outermost.values().map(|it| writer.list(it.members().map(id))).collect();
}
