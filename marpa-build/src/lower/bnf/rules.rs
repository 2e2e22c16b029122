//! Lowering the rules and terms of the resolved grammar to productions.
//!
//! It starts from the entry points, and puts each rule that it meets on a queue. So only what the
//! entry points reach is lowered.

use std::collections::{HashMap, VecDeque};

use marpa_runtime::__private::{Facts, SkipSetId, SymbolId};

use super::builder::{BnfBuilder, Context, ValueUse};
use super::operands::Case;
use super::precedence::{AllowedAlternative, Bounds, Edges, Precedence};
use super::repeat::List;
use super::terminals::terminals;
use super::{Argument, Bnf, Build, Emptiness, Gaps, Part, Production, Role, Symbol};
use crate::limits;
use crate::resolve::{
    Alternative, Condition, Grammar, GuardId, Label, Matcher, Nullable, Repeat, RuleId, Term,
    TokenId,
};
use crate::source::{Diagnostic, Place};
use crate::util::{Id, IdVec};

/// One of the symbols that a rule becomes.
///
/// A rule with precedence levels has a variant for each pair of bounds that is used. A rule that is
/// used both outside and below `#[text]` also has a muted variant, because the LR stack must know
/// at each reduction whether to run an action.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Variant {
    rule: RuleId,
    bounds: Bounds,
    /// What another rule's precedence asks of this one, which is a whole alternative there.
    edges: Option<Edges>,
    skips: SkipSetId,
    is_muted: bool,
}

/// A key that is equal for equal groups, optional terms and repetitions, so that they share a
/// symbol. Two separate symbols for `x*` could be a conflict for the LR stack.
#[derive(PartialEq, Eq, Hash)]
enum Structure {
    /// A group, with the parts, the arguments, the guard, the rank and the weight of each
    /// alternative. The weight is kept as its bits, since an `f64` cannot be hashed.
    Group(Vec<GroupAlternative>),
    Optional(SymbolId),
    List(List),
    Condition(Facts),
}

type GroupAlternative = (Vec<Part>, Vec<Argument>, Option<GuardId>, i32, u64);

struct Lowerer<'g> {
    grammar: &'g Grammar,
    builder: BnfBuilder,
    nullable: &'g Nullable,
    precedences: IdVec<RuleId, Precedence<'g>>,
    /// For each rule, the bounds that allow all of its alternatives.
    loosest: IdVec<RuleId, Bounds>,
    variants: HashMap<Variant, SymbolId>,
    /// The variants that have a symbol but no productions yet.
    unfinished: VecDeque<(Variant, SymbolId)>,
    /// The symbol of each structure. The `bool` tells whether it stands in an ABNF rule, whose
    /// tokens are characters.
    shared: HashMap<(Structure, ValueUse, SkipSetId, bool), SymbolId>,
}

/// Lowers all that `entries` reach. If `has_values` is false, every action is ignored.
pub fn lower(grammar: &Grammar, entries: &[RuleId], has_values: bool) -> Result<Bnf, Diagnostic> {
    let nullable = &Nullable::new(grammar);
    let precedences: IdVec<RuleId, Precedence<'_>> =
        grammar.rules.ids().map(|id| Precedence::new(grammar, nullable, id)).collect();
    let mut lowerer = Lowerer {
        grammar,
        builder: BnfBuilder::new(only_tokens(grammar, entries[0], has_values), has_values),
        nullable,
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

/// A grammar with the symbols for the tokens and the end of input, and no productions yet.
fn only_tokens(grammar: &Grammar, rule: RuleId, has_values: bool) -> Bnf {
    let terminals = terminals(grammar);
    let token = |name: &str, has_value| Symbol {
        name: name.to_owned(),
        rule,
        is_shown: false,
        has_value,
        is_opaque: false,
        skips: SkipSetId::DEFAULT,
    };
    let mut symbols = terminals.map(|terminal| {
        let declared = &grammar.tokens[terminal.token];
        token(
            &declared.name,
            has_values && matches!(declared.matcher, Matcher::Outside { payload: Some(_), .. }),
        )
    });
    symbols.push(token("end of input", false));
    Bnf {
        symbols,
        terminals,
        productions: IdVec::default(),
        starts: Vec::new(),
        gaps: Gaps::new(grammar),
    }
}

impl Lowerer<'_> {
    /// A production that hands on the value of its only part.
    fn passing(&self, lhs: SymbolId, part: SymbolId, place: Place) -> Production {
        let text = self.grammar.rule_text(self.builder.bnf.symbols[part].rule);
        let mut production = Production::new(lhs, text, place);
        production.parts.push(Part { symbol: part, emptiness: Emptiness::Any });
        if self.builder.bnf.symbols[lhs].has_value {
            (production.build, production.arguments) = (Build::Pass, vec![Argument::of_part(0)]);
        }
        production
    }

    /// Adds the production `rule' → rule` for an entry point.
    fn add_start(&mut self, rule: RuleId) -> Result<(), Diagnostic> {
        let value_use = if self.builder.has_values { ValueUse::Kept } else { ValueUse::Muted };
        let skips = self.skips_of(rule, SkipSetId::DEFAULT);
        let context =
            Context { rule, skips, value_use, place: self.grammar.rules[rule].place, turns: 1 };
        let start = self.builder.add_hidden(format!("{}'", self.grammar.rule_text(rule)), context);
        let entry = self.rule_symbol(rule, self.loosest[rule], None, context);
        let production = self.builder.add(self.passing(start, entry, context.place))?;
        debug_assert_eq!(
            production.index(),
            self.builder.bnf.starts.len(),
            "the start productions come first"
        );
        self.builder.bnf.starts.push(production);
        Ok(())
    }

    /// The skips of `rule`, where the rule that uses it has `outer`.
    fn skips_of(&mut self, rule: RuleId, outer: SkipSetId) -> SkipSetId {
        let own = self.grammar.rules[rule].skips.as_ref();
        own.map_or(outer, |skips| self.builder.bnf.gaps.skip_set(skips))
    }

    /// The symbol for a variant of `rule`. A new one is queued, and gets its productions later.
    fn rule_symbol(
        &mut self,
        rule: RuleId,
        bounds: Bounds,
        edges: Option<Edges>,
        Context { skips, value_use, .. }: Context,
    ) -> SymbolId {
        let skips = self.skips_of(rule, skips);
        let variant =
            Variant { rule, bounds, edges, skips, is_muted: value_use == ValueUse::Muted };
        *self.variants.entry(variant).or_insert_with(|| {
            let mut name = self.grammar.rule_text(rule);
            if bounds != self.loosest[rule] {
                name += &bounds.to_string();
            }
            name.extend(edges.map(|edges| edges.to_string()));
            let is_opaque =
                self.builder.has_values && (variant.is_muted || self.grammar.rules[rule].is_text);
            let symbol = Symbol {
                name,
                rule,
                is_shown: true,
                has_value: !variant.is_muted,
                is_opaque,
                skips,
            };
            let symbol = self.builder.bnf.symbols.push(symbol);
            self.unfinished.push_back((variant, symbol));
            symbol
        })
    }

    /// Adds the productions of `variant`, whose symbol is `lhs`.
    fn add_variant(&mut self, variant: Variant, lhs: SymbolId) -> Result<(), Diagnostic> {
        let rule = &self.grammar.rules[variant.rule];
        let value_use =
            if variant.is_muted || rule.is_text { ValueUse::Muted } else { ValueUse::Kept };
        let context = Context {
            rule: variant.rule,
            skips: variant.skips,
            value_use,
            place: rule.place,
            turns: 1,
        };
        self.builder.size.spend(self.precedences[variant.rule].cost(), rule.place)?;
        let (tighter, own) = self.precedences[variant.rule].split(variant.bounds);
        if let Some(bounds) = tighter {
            let same = if variant.is_muted { ValueUse::Muted } else { ValueUse::Kept };
            let tighter = self.rule_symbol(
                variant.rule,
                bounds,
                None,
                Context { value_use: same, ..context },
            );
            self.builder.add(Production {
                role: Role::LevelChange,
                ..self.passing(lhs, tighter, rule.place)
            })?;
        }
        for allowed in own {
            let alternative = &rule.alternatives[allowed.alternative];
            let allowed = AllowedAlternative { edges: allowed.edges.or(variant.edges), ..allowed };
            for mut production in self.alternative(alternative, allowed, context)? {
                if rule.is_text && !variant.is_muted {
                    production.build = Build::Text;
                }
                self.builder.add(Production { lhs, ..production })?;
            }
        }
        Ok(())
    }

    /// Lowers each case in which `alternative` has the edges that `allowed` asks for. The caller fills
    /// in the left-hand sides.
    fn alternative(
        &mut self,
        alternative: &Alternative,
        allowed: AllowedAlternative,
        context: Context,
    ) -> Result<Vec<Production>, Diagnostic> {
        let length = alternative.items.len();
        let Some(edges) = allowed.edges else {
            let case = vec![(Emptiness::Any, [None; 2]); length];
            return Ok(vec![self.case(alternative, allowed, &case, context)?]);
        };
        let operands = &self.precedences[edges.rule].operands;
        let cases = operands.cases(alternative, edges.sides, &mut self.builder.size)?;
        cases.iter().map(|case| self.case(alternative, allowed, case, context)).collect()
    }

    fn case(
        &mut self,
        alternative: &Alternative,
        allowed: AllowedAlternative,
        case: &Case,
        context: Context,
    ) -> Result<Production, Diagnostic> {
        let mut production = Production::new(
            SymbolId(0),
            self.grammar.alternative_text(alternative),
            alternative.place,
        );
        for (item, &(emptiness, sides)) in alternative.items.iter().zip(case) {
            let value_use = match context.value_use {
                ValueUse::Kept if !self.has_value(&item.term, &item.label) => ValueUse::Dropped,
                value_use => value_use,
            };
            let edges = allowed.edges.and_then(|edges| edges.narrowed(sides));
            let context = Context { value_use, place: item.place, ..context };
            let symbol = match item.term {
                Term::Span => None,
                _ => Some(self.term(&item.term, edges, context)?),
            };
            if value_use == ValueUse::Kept {
                let label =
                    if let Label::Named(name) = &item.label { Some(name.clone()) } else { None };
                production
                    .arguments
                    .push(Argument { part: symbol.map(|_| production.parts.len()), label });
            }
            production.parts.extend(symbol.map(|symbol| Part { symbol, emptiness }));
        }
        production.build = match &alternative.action {
            _ if context.value_use != ValueUse::Kept => Build::Nothing,
            Some(action) => Build::Action(action.clone()),
            None if production.arguments.is_empty() => Build::Text,
            None => Build::Pass,
        };
        Ok(Production {
            role: Role::Alternative(allowed.alternative as u32),
            guard: alternative.guard,
            rank: alternative.rank,
            log_weight: alternative.weight.map_or(0.0, f64::ln),
            docs: alternative.docs.clone(),
            ..production
        })
    }

    /// Whether an item with this term and label contributes a value to its alternative.
    fn has_value(&self, term: &Term, label: &Label) -> bool {
        match (label, term) {
            (Label::Dropped, _) | (_, Term::Condition(_)) | (Label::None, Term::Literal(_)) => {
                false
            }
            (Label::Named(_), _) | (_, Term::Rule(_) | Term::Level(..) | Term::Span) => true,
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

    /// The symbol that stands for those matches of `term` that have `edges`.
    fn term(
        &mut self,
        term: &Term,
        edges: Option<Edges>,
        context: Context,
    ) -> Result<SymbolId, Diagnostic> {
        match term {
            Term::Span => unreachable!("`@span` is only ever an item of a rule's own alternative"),
            Term::Token(token) | Term::Literal(token) => Ok(SymbolId::new(token.index())),
            Term::Rule(rule) => Ok(self.use_of_rule(*rule, None, edges, context)),
            Term::Level(rule, level) => Ok(self.use_of_rule(*rule, Some(*level), edges, context)),
            Term::Condition(condition) => self.condition(term, condition, context),
            Term::Group(alternatives) => self.group(term, alternatives, edges, context),
            Term::Optional(inner) => self.optional(term, inner, edges, context),
            Term::Repeat(repeat) => self.repeat(term, repeat, context),
        }
    }

    /// A symbol that matches nothing, and only where `condition` holds.
    fn condition(
        &mut self,
        term: &Term,
        condition: &Condition,
        context: Context,
    ) -> Result<SymbolId, Diagnostic> {
        let condition = self.builder.bnf.gaps.facts_of(condition, context.skips, context.place)?;
        self.share(term, Structure::Condition(condition), context, |builder, empty| {
            let build =
                if context.value_use == ValueUse::Kept { Build::Pass } else { Build::Nothing };
            builder.add(Production { condition, build, ..empty }).map(drop)
        })
    }

    fn use_of_rule(
        &mut self,
        rule: RuleId,
        level: Option<usize>,
        edges: Option<Edges>,
        context: Context,
    ) -> SymbolId {
        let (bounds, edges) = match edges {
            Some(Edges { rule: own, operands: [left, right], .. }) if own == rule => {
                (left.or(right), None)
            }
            _ => (None, edges),
        };
        let bounds = bounds.unwrap_or(self.loosest[rule]);
        let bounds = level.map_or(bounds, |level| self.precedences[rule].up_to(level, bounds));
        self.rule_symbol(rule, bounds, edges, context)
    }

    /// The symbol for `structure`. If it is new, `define` is called to add its productions, and
    /// gets one with no parts to copy from.
    fn share(
        &mut self,
        term: &Term,
        structure: Structure,
        context: Context,
        define: impl FnOnce(&mut BnfBuilder, Production) -> Result<(), Diagnostic>,
    ) -> Result<SymbolId, Diagnostic> {
        let key =
            (structure, context.value_use, context.skips, self.grammar.rules[context.rule].is_abnf);
        if let Some(&symbol) = self.shared.get(&key) {
            return Ok(symbol);
        }
        let text = self.grammar.term_text(term);
        let symbol = self.builder.add_hidden(text.clone(), context);
        self.shared.insert(key, symbol);
        define(&mut self.builder, Production::new(symbol, text, context.place))?;
        Ok(symbol)
    }

    fn group(
        &mut self,
        term: &Term,
        all: &[Alternative],
        edges: Option<Edges>,
        context: Context,
    ) -> Result<SymbolId, Diagnostic> {
        let mut productions = Vec::new();
        for (index, alternative) in all.iter().enumerate() {
            let allowed = AllowedAlternative { alternative: index, edges };
            productions.extend(self.alternative(alternative, allowed, context)?);
        }
        let key = |it: &Production| {
            (it.parts.clone(), it.arguments.clone(), it.guard, it.rank, it.log_weight.to_bits())
        };
        let structure = Structure::Group(productions.iter().map(key).collect());
        self.share(term, structure, context, |builder, Production { lhs, .. }| {
            productions
                .into_iter()
                .try_for_each(|it| builder.add(Production { lhs, ..it }).map(drop))
        })
    }

    fn optional(
        &mut self,
        term: &Term,
        inner: &Term,
        edges: Option<Edges>,
        context: Context,
    ) -> Result<SymbolId, Diagnostic> {
        let symbol = self.term(inner, edges, context)?;
        self.share(term, Structure::Optional(symbol), context, |builder, mut absent| {
            let mut present = Production {
                parts: vec![Part { symbol, emptiness: Emptiness::NotEmpty }],
                ..absent.clone()
            };
            if context.value_use == ValueUse::Kept {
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
        context: Context,
    ) -> Result<SymbolId, Diagnostic> {
        let &Repeat { min, max, may_trail, .. } = repeat;
        let turns = context.turns * u64::from(max.unwrap_or(min).max(1));
        if turns > limits::NESTED_TURNS {
            let message =
                format!("these counts multiply past the limit of {} turns", limits::NESTED_TURNS);
            return Err(Diagnostic::limit(context.place, message)
                .help("repeat without a bound, and check the length after parsing"));
        }
        let item = self.term(&repeat.term, None, Context { turns, ..context })?;
        let value_use =
            if context.value_use == ValueUse::Kept { ValueUse::Dropped } else { context.value_use };
        let separator = repeat
            .separator
            .as_ref()
            .map(|it| self.term(it, None, Context { value_use, turns, ..context }));
        let has_empty_items = self.nullable.contains(&repeat.term);
        let list =
            List { item, separator: separator.transpose()?, min, max, may_trail, has_empty_items };
        self.share(term, Structure::List(list), context, |builder, template| {
            list.write(builder, context, template)
        })
    }
}
