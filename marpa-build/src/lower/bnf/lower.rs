//! From the checked grammar to plain rules, making only what the entry points reach.

use std::collections::{HashMap, VecDeque};

use marpa_runtime::__private::SymbolId;

use super::builder::{BnfBuilder, Fate, Setting};
use super::precedence::{Allowed, Bounds, Precedence};
use super::repeat::List;
use super::terminals::terminals;
use super::{Argument, Bnf, Build, Fill, Part, Production, Role, Symbol};
use crate::limits;
use crate::resolve::{
    Alternative, Grammar, Label, Matcher, Nullable, Repeat, RuleId, Term, TokenId,
};
use crate::source::{Diagnostic, Place};
use crate::util::{Id, IdVec};

/// A rule within precedence bounds. One that is used both outside and below `#[text]` has a muted
/// copy, since the stack must know at each reduction whether to run an action.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Variant {
    rule: RuleId,
    bounds: Bounds,
    is_muted: bool,
}

/// Equal terms share a symbol. Two copies of `x*` would be a conflict for the LR stack.
#[derive(PartialEq, Eq, Hash)]
enum Structure {
    /// The parts, the arguments, the rank and the bits of the weight of each alternative.
    Group(Vec<(Vec<Part>, Vec<Argument>, i32, u64)>),
    Optional(SymbolId),
    List(List),
}

struct Lowerer<'g> {
    grammar: &'g Grammar,
    builder: BnfBuilder,
    nullable: Nullable,
    precedences: IdVec<RuleId, Precedence<'g>>,
    loosest: IdVec<RuleId, Bounds>,
    variants: HashMap<Variant, SymbolId>,
    unfinished: VecDeque<(Variant, SymbolId)>,
    /// The flag says whether the term is in ABNF.
    shared: HashMap<(Structure, Fate, bool), SymbolId>,
}

/// Without `has_values` every action is ignored.
pub fn lower(grammar: &Grammar, entries: &[RuleId], has_values: bool) -> Result<Bnf, Diagnostic> {
    let precedences: IdVec<RuleId, Precedence<'_>> =
        grammar.rules.iter().map(|(id, rule)| Precedence::new(id, rule)).collect();
    let mut lowerer = Lowerer {
        grammar,
        builder: BnfBuilder::new(only_tokens(grammar, entries[0], has_values), has_values),
        nullable: Nullable::new(grammar),
        loosest: precedences.map(Precedence::loosest),
        precedences,
        variants: HashMap::new(),
        unfinished: VecDeque::new(),
        shared: HashMap::new(),
    };
    for &entry in entries {
        lowerer.add_start(entry)?;
    }
    while let Some((variant, symbol)) = lowerer.unfinished.pop_front() {
        lowerer.add_variant(variant, symbol)?;
    }
    Ok(lowerer.builder.bnf)
}

fn only_tokens(grammar: &Grammar, rule: RuleId, has_values: bool) -> Bnf {
    let terminals = terminals(grammar);
    let token = |name: &str, has_value| Symbol {
        name: name.to_owned(),
        rule,
        is_shown: false,
        has_value,
        is_opaque: false,
    };
    let mut symbols = terminals.map(|terminal| {
        let written = &grammar.tokens[terminal.token];
        token(
            &written.name,
            has_values && matches!(written.matcher, Matcher::Outside { payload: Some(_), .. }),
        )
    });
    symbols.push(token("end of input", false));
    Bnf { symbols, terminals, productions: IdVec::default(), starts: Vec::new() }
}

impl Lowerer<'_> {
    /// A production that hands on the value of its only part.
    fn passing(&self, lhs: SymbolId, part: SymbolId, place: Place) -> Production {
        let mut production =
            Production::new(lhs, self.builder.bnf.symbols[part].name.clone(), place);
        production.parts.push(Part { symbol: part, fill: Fill::Any });
        if self.builder.bnf.symbols[lhs].has_value {
            (production.build, production.arguments) = (Build::Pass, vec![Argument::of_part(0)]);
        }
        production
    }

    fn add_start(&mut self, rule: RuleId) -> Result<(), Diagnostic> {
        let fate = if self.builder.has_values { Fate::Kept } else { Fate::Muted };
        let setting = Setting { rule, fate, place: self.grammar.rules[rule].place, turns: 1 };
        let start = self.builder.add_hidden(format!("{}'", self.grammar.rule_text(rule)), setting);
        let entry = self.rule_symbol(rule, self.loosest[rule], fate);
        let production = self.builder.add(self.passing(start, entry, setting.place))?;
        self.builder.bnf.starts.push(production);
        Ok(())
    }

    fn rule_symbol(&mut self, rule: RuleId, bounds: Bounds, fate: Fate) -> SymbolId {
        let variant = Variant { rule, bounds, is_muted: fate == Fate::Muted };
        *self.variants.entry(variant).or_insert_with(|| {
            let mut name = self.grammar.rule_text(rule);
            if bounds != self.loosest[rule] {
                let level =
                    |bound: Option<usize>| bound.map_or("-".to_owned(), |level| level.to_string());
                name += &format!("[{},{}]", level(bounds.left), level(bounds.right));
            }
            let is_opaque =
                self.builder.has_values && (variant.is_muted || self.grammar.rules[rule].is_text);
            let symbol =
                Symbol { name, rule, is_shown: true, has_value: !variant.is_muted, is_opaque };
            let symbol = self.builder.bnf.symbols.push(symbol);
            self.unfinished.push_back((variant, symbol));
            symbol
        })
    }

    fn add_variant(&mut self, variant: Variant, lhs: SymbolId) -> Result<(), Diagnostic> {
        let rule = &self.grammar.rules[variant.rule];
        let fate = if variant.is_muted || rule.is_text { Fate::Muted } else { Fate::Kept };
        let setting = Setting { rule: variant.rule, fate, place: rule.place, turns: 1 };
        self.builder.size.spend(self.precedences[variant.rule].cost(), rule.place)?;
        let (tighter, own) = self.precedences[variant.rule].split(variant.bounds);
        if let Some(bounds) = tighter {
            let same = if variant.is_muted { Fate::Muted } else { Fate::Kept };
            let tighter = self.rule_symbol(variant.rule, bounds, same);
            self.builder.add(Production {
                role: Role::LevelChange,
                ..self.passing(lhs, tighter, rule.place)
            })?;
        }
        for allowed in own {
            let mut production = self.alternative(&rule.alternatives, allowed, setting)?;
            if rule.is_text && !variant.is_muted {
                production.build = Build::Text;
            }
            self.builder.add(Production { lhs, ..production })?;
        }
        Ok(())
    }

    /// The caller fills in the left-hand side.
    fn alternative(
        &mut self,
        all: &[Alternative],
        allowed: Allowed,
        setting: Setting,
    ) -> Result<Production, Diagnostic> {
        let written = &all[allowed.alternative];
        let mut production =
            Production::new(SymbolId(0), self.grammar.alternative_text(written), written.place);
        for (index, item) in written.items.iter().enumerate() {
            let fate = match setting.fate {
                Fate::Kept if !self.has_value(&item.term, &item.label) => Fate::Dropped,
                fate => fate,
            };
            let operand = allowed.operands.into_iter().flatten().find(|&(item, _)| item == index);
            let symbol = match operand {
                Some((_, bounds)) => Some(self.rule_symbol(setting.rule, bounds, fate)),
                None if matches!(item.term, Term::Span) => None,
                None => {
                    Some(self.term(&item.term, Setting { fate, place: item.place, ..setting })?)
                }
            };
            if fate == Fate::Kept {
                let label =
                    if let Label::Named(name) = &item.label { Some(name.clone()) } else { None };
                production
                    .arguments
                    .push(Argument { part: symbol.map(|_| production.parts.len()), label });
            }
            production.parts.extend(symbol.map(|symbol| Part { symbol, fill: Fill::Any }));
        }
        production.build = match &written.action {
            _ if setting.fate != Fate::Kept => Build::Nothing,
            Some(action) => Build::Action(action.clone()),
            None if production.arguments.is_empty() => Build::Text,
            None => Build::Pass,
        };
        Ok(Production {
            role: Role::Alternative(allowed.alternative as u32),
            rank: written.rank,
            log_weight: written.weight.map_or(0.0, f64::ln),
            docs: written.docs.clone(),
            ..production
        })
    }

    fn has_value(&self, term: &Term, label: &Label) -> bool {
        match (label, term) {
            (Label::Dropped, _) | (Label::None, Term::Literal(_)) => false,
            (Label::Named(_), _) | (_, Term::Rule(_) | Term::Span) => true,
            (_, Term::Token(token)) => {
                self.grammar.outside_token.is_none() || self.has_payload(*token)
            }
            (_, Term::Optional(inner)) => self.has_value(inner, label),
            (_, Term::Repeat(repeat)) => self.has_value(&repeat.term, label),
            (_, Term::Group(alternatives)) => {
                let mut items = alternatives.iter().flat_map(|alternative| &alternative.items);
                items.any(|item| self.has_value(&item.term, &item.label))
            }
        }
    }

    fn has_payload(&self, token: TokenId) -> bool {
        self.builder.bnf.symbols[SymbolId::new(token.index())].has_value
    }

    fn term(&mut self, term: &Term, setting: Setting) -> Result<SymbolId, Diagnostic> {
        match term {
            Term::Span => unreachable!("`@span` is only ever an item of a rule's own alternative"),
            Term::Token(token) | Term::Literal(token) => Ok(SymbolId::new(token.index())),
            Term::Rule(rule) => Ok(self.rule_symbol(*rule, self.loosest[*rule], setting.fate)),
            Term::Group(alternatives) => self.group(term, alternatives, setting),
            Term::Optional(inner) => self.optional(term, inner, setting),
            Term::Repeat(repeat) => self.repeat(term, repeat, setting),
        }
    }

    /// The symbol for `structure`. If it is new, `define` gives it its productions.
    fn share(
        &mut self,
        term: &Term,
        structure: Structure,
        setting: Setting,
        define: impl FnOnce(&mut BnfBuilder, Production) -> Result<(), Diagnostic>,
    ) -> Result<SymbolId, Diagnostic> {
        let key = (structure, setting.fate, self.grammar.rules[setting.rule].is_unbroken);
        if let Some(&symbol) = self.shared.get(&key) {
            return Ok(symbol);
        }
        let text = self.grammar.term_text(term);
        let symbol = self.builder.add_hidden(text.clone(), setting);
        self.shared.insert(key, symbol);
        define(&mut self.builder, Production::new(symbol, text, setting.place))?;
        Ok(symbol)
    }

    fn group(
        &mut self,
        term: &Term,
        all: &[Alternative],
        setting: Setting,
    ) -> Result<SymbolId, Diagnostic> {
        let lowered = (0..all.len()).map(|alternative| {
            self.alternative(all, Allowed { alternative, operands: [None; 2] }, setting)
        });
        let productions: Vec<Production> = lowered.collect::<Result<_, _>>()?;
        let outline = |it: &Production| {
            (it.parts.clone(), it.arguments.clone(), it.rank, it.log_weight.to_bits())
        };
        let structure = Structure::Group(productions.iter().map(outline).collect());
        self.share(term, structure, setting, |builder, Production { lhs, .. }| {
            productions
                .into_iter()
                .try_for_each(|it| builder.add(Production { lhs, ..it }).map(drop))
        })
    }

    fn optional(
        &mut self,
        term: &Term,
        inner: &Term,
        setting: Setting,
    ) -> Result<SymbolId, Diagnostic> {
        let symbol = self.term(inner, setting)?;
        self.share(term, Structure::Optional(symbol), setting, |builder, mut absent| {
            let mut present =
                Production { parts: vec![Part { symbol, fill: Fill::NotEmpty }], ..absent.clone() };
            if setting.fate == Fate::Kept {
                (absent.build, present.build) = (Build::Option, Build::Option);
                present.arguments.push(Argument::of_part(0));
            }
            builder.add(absent)?;
            builder.add(present).map(drop)
        })
    }

    fn repeat(
        &mut self,
        term: &Term,
        repeat: &Repeat,
        setting: Setting,
    ) -> Result<SymbolId, Diagnostic> {
        let &Repeat { min, max, may_trail, .. } = repeat;
        let turns = setting.turns * u64::from(max.unwrap_or(min).max(1));
        if turns > limits::NESTED_TURNS {
            let message =
                format!("these counts multiply past the limit of {} turns", limits::NESTED_TURNS);
            return Err(Diagnostic::limit(setting.place, message)
                .help("repeat without a bound, and check the length after parsing"));
        }
        let item = self.term(&repeat.term, Setting { turns, ..setting })?;
        let fate = if setting.fate == Fate::Kept { Fate::Dropped } else { setting.fate };
        let separator =
            repeat.separator.as_ref().map(|it| self.term(it, Setting { fate, turns, ..setting }));
        let has_empty_items = self.nullable.contains(&repeat.term);
        let list =
            List { item, separator: separator.transpose()?, min, max, may_trail, has_empty_items };
        self.share(term, Structure::List(list), setting, |builder, blank| {
            list.write(builder, setting, blank)
        })
    }
}
