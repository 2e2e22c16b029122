//! Moving all that the rules ask of a gap into the token after it.
//!
//! The parser then knows nothing of gaps. It has several terminals for one token, and the lexer
//! gives it those whose gap is as they ask. No rule is empty by now, so each gap lies between two
//! symbols of one rule. The second is replaced by a copy, marked `~`, whose first token asks for the
//! rule's skips, and for the conditions that stand there:
//!
//! ```text
//! shift → ">" @tight ">"        becomes        shift → ">" ~">"
//! ```
//!
//! A condition at the end of a rule tests a gap of some other rule. So each symbol that can end in
//! one has a copy for each outcome, and the rule that owns the gap pairs those with the terminals.
//! With `E` for a gap before `"else"` and `N` for any other:
//!
//! ```text
//! s → "if" s @not("else")       becomes        s~N → "if" s~N
//! s → "if" s "else" s                          s~N → "if" s~E "else" s~N
//!                                              s~E → "if" s~E "else" s~E
//! ```
//!
//! One gap has one outcome, so the next token picks the copy and no conflict is added. For the same
//! reason all the readings of a span stay in one symbol, where ranks compare them. This is the
//! intersection with a finite automaton of Bar-Hillel, Perles and Shamir (1961).

use std::collections::HashMap;

use marpa_runtime::__private::{Fact, Facts, Part, SkipSetId, SymbolId};

use super::empty::{Empties, EmptyId, spread_bits};
use super::rule::Rule;
use crate::limits;
use crate::lower::bnf::{Bnf, Gap, Inference, Symbol, Terminal};
use crate::resolve::{Grammar, Matcher};
use crate::source::{Budget, Diagnostic, Place};
use crate::util::{Id, IdVec, graph};

/// One way for the input of an entry point to end.
#[derive(Clone, Copy)]
pub(super) struct Ending {
    /// The index of the entry point.
    pub entry: usize,
    /// The left-hand side of the start rule for input with tokens.
    pub lhs: SymbolId,
    /// The entry point's symbol as it matches an input without tokens, if it can.
    pub empty: Option<SymbolId>,
    /// What the last gap must be like.
    pub facts: Facts,
    /// Whether only a prefix can end so, since it takes text after the end.
    pub is_for_prefix: bool,
}

/// A symbol between two gaps, of which `after` has just the facts that it tests.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Placed {
    of: SymbolId,
    before: Gap,
    after: Facts,
}

/// A rule that has been copied up to a symbol that is not empty, and the gap before that symbol.
type Partial = (Vec<Part>, Gap);

struct Copier<'a> {
    grammar: &'a Grammar,
    bnf: &'a Bnf,
    empties: &'a mut Empties,
    inference: Inference<'a>,
    /// For each symbol, the facts that it tests where it is empty, and those of the gap after it
    /// that it tests where it is not.
    tested_if_empty: IdVec<SymbolId, u64>,
    tested_after: IdVec<SymbolId, u64>,
    /// The symbols of `bnf`, and after them the copies. They are sorted into place at the end.
    symbols: IdVec<SymbolId, Symbol>,
    copies: HashMap<Placed, SymbolId>,
    unfinished: Vec<(Placed, SymbolId)>,
    terminals: HashMap<Terminal, SymbolId>,
    empty_copies: HashMap<(SymbolId, Facts), Option<SymbolId>>,
    derivations: HashMap<Facts, IdVec<SymbolId, Option<EmptyId>>>,
    size: Budget,
    /// The place of the rule that is being copied.
    place: Place,
}

/// Rewrites `rules`, adds the copies to `bnf` and `empties`, and returns the ways in which each
/// entry point can end.
pub(super) fn move_into_tokens(
    grammar: &Grammar,
    bnf: &mut Bnf,
    empties: &mut Empties,
    rules: &mut Vec<Rule>,
) -> Result<Vec<Ending>, Diagnostic> {
    // The symbols of pieces are never empty.
    while empties.of_symbol.len() < bnf.symbols.len() {
        empties.of_symbol.push(None);
    }
    let mut copier = Copier::new(grammar, bnf, empties, rules);
    let mut endings = Vec::new();
    for entry in 0..bnf.starts.len() {
        endings.extend(copier.endings(entry)?);
    }
    if bnf.gaps.is_uniform() {
        return Ok(endings);
    }
    let mut originals = bnf.symbols.map(|_| Vec::new());
    std::mem::take(rules).into_iter().for_each(|rule| originals[rule.lhs].push(rule));
    while let Some((copy, lhs)) = copier.unfinished.pop() {
        for rule in &originals[copy.of] {
            rules.extend(copier.rule(rule, copy)?.into_iter().map(|parts| Rule {
                lhs,
                parts,
                ..rule.clone()
            }));
        }
    }
    let Copier { symbols, terminals, .. } = copier;
    let terminals = keep_useful(bnf, &symbols, terminals, &endings, rules);
    renumber(bnf, empties, symbols, terminals, rules, &mut endings);
    Ok(endings)
}

impl<'a> Copier<'a> {
    fn new(grammar: &'a Grammar, bnf: &'a Bnf, empties: &'a mut Empties, rules: &[Rule]) -> Self {
        let tested_if_empty = empties.facts_tested(bnf);
        let (mut tested, mut edges) = (bnf.symbols.map(|_| 0), bnf.symbols.map(|_| Vec::new()));
        for rule in rules.iter().filter(|_| bnf.gaps.has_conditions) {
            let last = rule.parts.iter().rev().take_while(|part| part.is_empty);
            last.for_each(|part| tested[rule.lhs] |= tested_if_empty[part.symbol]);
            edges[rule.lhs].extend(rule.rhs().next_back());
        }
        Self {
            grammar,
            bnf,
            empties,
            inference: Inference::new(grammar, &bnf.gaps),
            tested_if_empty,
            tested_after: spread_bits(tested, &edges),
            symbols: bnf.symbols.clone(),
            copies: HashMap::new(),
            unfinished: Vec::new(),
            terminals: HashMap::new(),
            empty_copies: HashMap::new(),
            derivations: HashMap::new(),
            size: Budget::new(
                limits::RULE_SYMBOLS,
                "symbols in its rules, with skips and conditions written out",
            ),
            place: bnf.productions[bnf.starts[0]].place,
        }
    }

    fn endings(&mut self, entry: usize) -> Result<Vec<Ending>, Diagnostic> {
        let start = &self.bnf.productions[self.bnf.starts[entry]];
        let (symbol, skips) = (start.parts[0].symbol, self.bnf.symbols[start.lhs].skips);
        let tested = self.tested_after[start.lhs] | self.tested_if_empty[symbol];
        self.place = start.place;
        let at_end = self.outcomes(tested, self.inference.at_end(skips), true)?;
        let at_cut = self.outcomes(tested, Facts::AT_CUT, true)?;
        let mut all: Vec<_> = at_end.iter().map(|facts| facts.only(tested)).collect();
        let at_cut: Vec<_> =
            at_cut.iter().map(|it| it.only(tested)).filter(|it| !all.contains(it)).collect();
        all.extend(at_cut);
        let mut endings = Vec::new();
        for (index, facts) in all.into_iter().enumerate() {
            let before = Gap { skips, facts: Facts::NONE };
            let lhs = self.nonterminal(Placed { of: start.lhs, before, after: facts });
            let empty = self.empty(symbol, facts)?;
            endings.push(Ending { entry, lhs, empty, facts, is_for_prefix: index >= at_end.len() });
        }
        Ok(endings)
    }

    /// Every way to settle the facts with a bit in `tested`, in a gap that has `known`. Those in
    /// which less is skipped come first.
    fn outcomes(
        &mut self,
        tested: u64,
        known: Facts,
        may_be_first: bool,
    ) -> Result<Vec<Facts>, Diagnostic> {
        let mut outcomes = vec![known];
        for fact in Fact::among(tested & !known.known) {
            let values = [fact == Fact::TIGHT, fact != Fact::TIGHT];
            let both = outcomes.iter().flat_map(|facts| values.map(|it| facts.with(fact, it)));
            outcomes = both.filter(|&it| self.inference.is_possible(it, may_be_first)).collect();
            self.size.spend(outcomes.len(), self.place)?;
        }
        Ok(outcomes)
    }

    /// The right-hand sides that `rule` has in `copy`.
    fn rule(&mut self, rule: &Rule, copy: Placed) -> Result<Vec<Vec<Part>>, Diagnostic> {
        self.place = self.bnf.productions[rule.production].place;
        let filled: Vec<_> = (0..rule.parts.len()).filter(|&it| !rule.parts[it].is_empty).collect();
        let leading = &rule.parts[..filled[0]];
        let mut partials: Vec<Partial> = Vec::new();
        for facts in self.outcomes(self.tested_by(leading), copy.before.facts, true)? {
            partials.extend(
                self.empties_in(leading, facts)?.map(|it| (it, Gap { facts, ..copy.before })),
            );
        }
        let mut is_in_first_gap = true;
        for (number, &index) in filled.iter().enumerate() {
            let (symbol, next) = (rule.parts[index].symbol, filled.get(number + 1));
            let between = &rule.parts[index + 1..next.copied().unwrap_or(rule.parts.len())];
            // A token of indentation does not end the gap that it stands in.
            is_in_first_gap &= self.matcher(symbol).is_some_and(|it| matches!(it, Matcher::Layout));
            let skips =
                if is_in_first_gap { copy.before.skips } else { self.symbols[rule.lhs].skips };
            let outcomes = match next {
                Some(&next) => {
                    self.outcomes_before(rule.parts[next].symbol, skips, symbol, between)?
                }
                None => vec![copy.after],
            };
            let mut longer = Vec::new();
            for (mut parts, before) in partials {
                for (number, &facts) in outcomes.iter().enumerate() {
                    let Some(empties) = self.empties_in(between, facts)? else { continue };
                    let Some(symbol) =
                        self.symbol(rule, Placed { of: symbol, before, after: facts })
                    else {
                        continue;
                    };
                    let is_last = number + 1 == outcomes.len();
                    let mut parts =
                        if is_last { std::mem::take(&mut parts) } else { parts.clone() };
                    self.size.spend(if is_last { 1 } else { parts.len() + 1 }, self.place)?;
                    parts.push(Part { symbol, is_empty: false });
                    parts.extend(empties);
                    longer.push((parts, Gap { skips, facts }));
                }
            }
            partials = longer;
        }
        Ok(partials.into_iter().map(|(parts, _)| parts).collect())
    }

    /// The outcomes of a gap that `last` and then the parts `between` test, and that `next` follows.
    fn outcomes_before(
        &mut self,
        next: SymbolId,
        skips: SkipSetId,
        last: SymbolId,
        between: &[Part],
    ) -> Result<Vec<Facts>, Diagnostic> {
        let tested = self.tested_after[last] | self.tested_by(between);
        if tested == 0 {
            return Ok(vec![Facts::NONE]);
        }
        let known = match self.bnf.is_token(next) {
            true => self.inference.before_token(skips, self.bnf.terminals[next].token),
            false => self.of_inner_gaps(),
        };
        Ok(self.outcomes(tested, known, false)?.iter().map(|it| it.only(tested)).collect())
    }

    /// The facts of every gap that a terminal follows. Only one of indentation follows the last.
    fn of_inner_gaps(&self) -> Facts {
        match self.grammar.indentation {
            Some(_) => Facts::NONE,
            None => Facts::NONE.with(Fact::END, false),
        }
    }

    fn tested_by(&self, empty_parts: &[Part]) -> u64 {
        empty_parts.iter().fold(0, |all, part| all | self.tested_if_empty[part.symbol])
    }

    fn matcher(&self, symbol: SymbolId) -> Option<&'a Matcher> {
        let token = self.bnf.is_token(symbol).then(|| self.bnf.terminals[symbol].token);
        token.map(|token| &self.grammar.tokens[token].matcher)
    }

    /// The symbol for `copy` within `rule`, unless no input can match it.
    fn symbol(&mut self, rule: &Rule, copy: Placed) -> Option<SymbolId> {
        let Placed { of, before: Gap { mut skips, facts }, .. } = copy;
        let inner = self.of_inner_gaps();
        facts.and(inner)?;
        match self.matcher(of) {
            None => {
                let before = Gap { skips, facts: facts.only(!inner.known) };
                return Some(self.nonterminal(Placed { before, ..copy }));
            }
            Some(Matcher::ErrorMarker) => return Some(of),
            Some(Matcher::Layout) => skips = SkipSetId::DEFAULT,
            Some(_) => {}
        }
        let plain = self.bnf.terminals[of];
        let known = if facts == Facts::NONE {
            facts
        } else {
            self.inference.before_token(skips, plain.token)
        };
        facts.and(known).filter(|&all| self.inference.is_possible(all, true))?;
        let gap = Gap { skips, facts: facts.only(!known.known) };
        let is_character = self.grammar.rules[self.symbols[rule.lhs].rule].is_abnf;
        // A character of ABNF is no bracket, so it cannot share the terminal of one.
        let mut brackets = self.grammar.indentation.iter().flat_map(|it| &it.brackets).flatten();
        let is_false_bracket =
            is_character && !plain.is_character && brackets.any(|&it| it == plain.token);
        if gap == plain.gap && !is_false_bracket {
            return Some(of);
        }
        let entry = self.terminals.entry(Terminal { gap, is_character, ..plain });
        Some(*entry.or_insert_with(|| {
            self.empties.of_symbol.push(None);
            self.symbols.push(self.bnf.symbols[of].clone())
        }))
    }

    fn nonterminal(&mut self, copy: Placed) -> SymbolId {
        let copy = Placed { after: copy.after.only(self.tested_after[copy.of]), ..copy };
        if let Some(&known) = self.copies.get(&copy) {
            return known;
        }
        let (has_before, has_after) = (copy.before != Gap::default(), copy.after != Facts::NONE);
        let mut symbol = copy.of;
        if has_before || has_after {
            let original = &self.bnf.symbols[copy.of];
            let before = if has_before { "~" } else { "" };
            let after = if has_after { format!("~{:b}", copy.after.values) } else { String::new() };
            let name = format!("{before}{}{after}", original.name);
            symbol = self.add(Symbol { name, ..original.clone() }, None);
        }
        self.copies.insert(copy, symbol);
        self.unfinished.push((copy, symbol));
        symbol
    }

    fn add(&mut self, symbol: Symbol, empty: Option<EmptyId>) -> SymbolId {
        self.empties.of_symbol.push(empty);
        self.symbols.push(symbol)
    }

    /// The empty `parts` as they are in a gap with `facts`, unless one cannot be empty there.
    fn empties_in(
        &mut self,
        parts: &[Part],
        facts: Facts,
    ) -> Result<Option<Vec<Part>>, Diagnostic> {
        let part = |symbol| Part { symbol, is_empty: true };
        parts.iter().map(|it| Ok(self.empty(it.symbol, facts)?.map(part))).collect()
    }

    /// The symbol that is empty as `symbol` is in a gap with `facts`, if it can be.
    fn empty(&mut self, symbol: SymbolId, facts: Facts) -> Result<Option<SymbolId>, Diagnostic> {
        let facts = facts.only(self.tested_if_empty[symbol]);
        if facts == Facts::NONE {
            return Ok(self.empties.is_nullable(symbol).then_some(symbol));
        }
        if let Some(&known) = self.empty_copies.get(&(symbol, facts)) {
            return Ok(known);
        }
        if !self.derivations.contains_key(&facts) {
            self.size.spend(self.bnf.productions.len(), self.place)?;
            self.derivations.insert(facts, self.empties.adopt(Empties::new(self.bnf, facts)?));
        }
        let derivation = self.derivations[&facts][symbol];
        let copy = derivation.map(|it| self.add(self.bnf.symbols[symbol].clone(), Some(it)));
        self.empty_copies.insert((symbol, facts), copy);
        Ok(copy)
    }
}

/// Drops the rules that derive nothing, and returns the new terminals that the others still use.
fn keep_useful(
    bnf: &Bnf,
    symbols: &IdVec<SymbolId, Symbol>,
    terminals: HashMap<Terminal, SymbolId>,
    endings: &[Ending],
    rules: &mut Vec<Rule>,
) -> Vec<(SymbolId, Terminal)> {
    let tokens = bnf.terminals.ids().chain(terminals.values().copied());
    let clauses = tokens.map(|token| (token, Vec::new()));
    let clauses: Vec<_> =
        clauses.chain(rules.iter().map(|it| (it.lhs, it.rhs().collect()))).collect();
    let is_productive = graph::derivable(symbols.len(), &clauses);
    rules.retain(|rule| rule.rhs().all(|symbol| is_productive[symbol]));
    let mut edges = symbols.map(|_| Vec::new());
    rules.iter().for_each(|rule| edges[rule.lhs].extend(rule.rhs()));
    let is_reached = graph::reachable(&edges, endings.iter().map(|ending| ending.lhs));
    rules.retain(|rule| is_reached[rule.lhs]);
    rules.sort_by_key(|rule| rule.production);
    let mut used: Vec<_> =
        terminals.into_iter().filter(|it| is_reached[it.1]).map(|(a, b)| (b, a)).collect();
    used.sort_by_key(|(symbol, terminal)| (terminal.token, *symbol));
    used
}

/// Puts the new `terminals` after the old ones, since tokens come first among the symbols.
fn renumber(
    bnf: &mut Bnf,
    empties: &mut Empties,
    symbols: IdVec<SymbolId, Symbol>,
    terminals: Vec<(SymbolId, Terminal)>,
    rules: &mut [Rule],
    endings: &mut [Ending],
) {
    let mut order: Vec<_> = bnf.terminals.ids().chain(terminals.iter().map(|it| it.0)).collect();
    let mut is_terminal = symbols.map(|_| false);
    order.iter().for_each(|&symbol| is_terminal[symbol] = true);
    order.extend(symbols.ids().filter(|&symbol| !is_terminal[symbol]));
    let mut new_id = symbols.map(|_| SymbolId(0));
    order.iter().enumerate().for_each(|(index, &old)| new_id[old] = SymbolId::new(index));
    bnf.symbols = order.iter().map(|&old| symbols[old].clone()).collect();
    empties.of_symbol = order.iter().map(|&old| empties.of_symbol[old]).collect();
    for (_, terminal) in terminals {
        bnf.terminals.push(terminal);
    }
    let update = |symbol: &mut SymbolId| *symbol = new_id[*symbol];
    for id in bnf.productions.ids() {
        let production = &mut bnf.productions[id];
        update(&mut production.lhs);
        production.parts.iter_mut().for_each(|part| update(&mut part.symbol));
    }
    for rule in rules {
        update(&mut rule.lhs);
        rule.parts.iter_mut().for_each(|part| update(&mut part.symbol));
    }
    for Ending { lhs, empty, .. } in endings {
        [lhs].into_iter().chain(empty).for_each(update);
    }
}
