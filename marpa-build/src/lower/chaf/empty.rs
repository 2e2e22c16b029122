//! Choosing the one way in which each nullable symbol matches nothing.
//!
//! The parser never looks inside an empty symbol, but a tree or a value must still be built for it.
//! So the derivation is fixed here: a symbol takes its first production that can be empty without
//! leading back to a symbol that is already being derived.
//!
//! With `a = b | ; b = a | ;`, an empty `a` is `a → b` and then `b →`, because `b → a` would loop.
//! An empty `b` is likewise `b → a` and then `a →`. The choice thus depends on the ancestors, but
//! only on those in the same cycle, so a symbol outside any cycle has just one derivation.

use std::collections::HashMap;

use marpa_runtime::__private::{Facts, SymbolId};

use crate::limits;
use crate::lower::bnf::{Bnf, Emptiness, Part, Production, ProductionId};
use crate::source::{Budget, Diagnostic};
use crate::util::graph::{self, CycleId, Edges};
use crate::util::{Id, IdVec, id};

id! {
    /// A derivation of the empty input.
    EmptyId
}
id! {
    /// The position of a symbol among the members of its cycle.
    MemberId
}

/// One way to derive the empty input: a production, with all of its parts empty.
pub struct EmptyDerivation {
    pub production: ProductionId,
    /// The derivation of each part of the production.
    pub children: Vec<EmptyId>,
    /// The sum of the log weights of all the productions in the derivation.
    pub log_weight: f64,
}

/// The empty derivations of a grammar.
pub struct Empties {
    pub derivations: IdVec<EmptyId, EmptyDerivation>,
    /// The derivation that each symbol takes, or `None` for a symbol that is never empty.
    pub of_symbol: IdVec<SymbolId, Option<EmptyId>>,
}

/// A symbol to derive as empty, and the ancestors that its derivation must not use, sorted.
type Goal = (SymbolId, Vec<SymbolId>);

struct Finder<'a> {
    bnf: &'a Bnf,
    /// For each symbol, its productions that can be empty.
    options: IdVec<SymbolId, Vec<ProductionId>>,
    cycle_of: IdVec<SymbolId, Option<CycleId>>,
    cycle_members: HashMap<CycleId, Vec<SymbolId>>,
    /// The goals met so far. Each gets the derivation with the same index.
    goals: IdVec<EmptyId, Goal>,
    known: HashMap<Goal, EmptyId>,
    steps: Budget,
}

impl Empties {
    /// The derivations in a gap that has `facts`. A condition that they leave open counts as true.
    pub fn new(bnf: &Bnf, facts: Facts) -> Result<Self, Diagnostic> {
        let mut finder = Finder::new(bnf, facts);
        let of_symbol: IdVec<SymbolId, Option<EmptyId>> = (bnf.symbols.ids())
            .map(|symbol| {
                (!finder.options[symbol].is_empty()).then(|| finder.intern((symbol, Vec::new())))
            })
            .collect();
        let mut derivations: IdVec<EmptyId, EmptyDerivation> = IdVec::default();
        while derivations.len() < finder.goals.len() {
            derivations.push(finder.derive(EmptyId::new(derivations.len()))?);
        }
        let edges = derivations.map(|it| it.children.clone());
        for id in graph::components(&edges).into_iter().flatten() {
            let below: f64 =
                derivations[id].children.iter().map(|&child| derivations[child].log_weight).sum();
            derivations[id].log_weight += below;
        }
        Ok(Self { derivations, of_symbol })
    }

    /// Takes over the derivations of `other`, and returns the one that each symbol has there.
    pub fn adopt(&mut self, other: Self) -> IdVec<SymbolId, Option<EmptyId>> {
        let first = self.derivations.len();
        let moved = |id: EmptyId| EmptyId::new(first + id.index());
        for mut derivation in other.derivations.into_values() {
            derivation.children.iter_mut().for_each(|child| *child = moved(*child));
            self.derivations.push(derivation);
        }
        other.of_symbol.map(|id| id.map(moved))
    }

    /// For each symbol, a bit for each fact that can decide whether and how it matches nothing.
    pub fn facts_tested(&self, bnf: &Bnf) -> IdVec<SymbolId, u64> {
        let (mut tested, mut edges) = (bnf.symbols.map(|_| 0), bnf.symbols.map(|_| Vec::new()));
        for production in bnf.productions.values() {
            if production.parts.iter().all(|part| self.may_be_empty(part)) {
                tested[production.lhs] |= production.condition.known;
                edges[production.lhs].extend(production.symbols());
            }
        }
        spread_bits(tested, &edges)
    }

    pub fn is_nullable(&self, symbol: SymbolId) -> bool {
        self.of_symbol[symbol].is_some()
    }

    pub fn may_be_empty(&self, part: &Part) -> bool {
        part.emptiness != Emptiness::NotEmpty && self.is_nullable(part.symbol)
    }

    pub fn log_weight(&self, symbol: SymbolId) -> f64 {
        self.of_symbol[symbol].map_or(0.0, |empty| self.derivations[empty].log_weight)
    }

    /// The outermost nodes that appear in a tree where `symbol` matches nothing.
    pub fn shown_nodes(
        &self,
        bnf: &Bnf,
        symbol: SymbolId,
        nodes: &mut Budget,
    ) -> Result<Vec<SymbolId>, Diagnostic> {
        let mut shown = Vec::new();
        let mut pending: Vec<_> = self.of_symbol[symbol].into_iter().collect();
        while let Some(empty) = pending.pop() {
            let EmptyDerivation { production, children, .. } = &self.derivations[empty];
            let &Production { lhs, place, .. } = &bnf.productions[*production];
            nodes.spend(1, place)?;
            match bnf.symbols[lhs].is_shown {
                true => shown.push(lhs),
                false => pending.extend(children.iter().rev()),
            }
        }
        Ok(shown)
    }
}

/// Gives each symbol the bits of all that it reaches.
pub(super) fn spread_bits(
    mut bits: IdVec<SymbolId, u64>,
    edges: &Edges<SymbolId>,
) -> IdVec<SymbolId, u64> {
    for component in graph::components(edges) {
        let reached = component.iter().flat_map(|&symbol| &edges[symbol]).chain(&component);
        let all = reached.fold(0, |all, &symbol| all | bits[symbol]);
        component.iter().for_each(|&symbol| bits[symbol] = all);
    }
    bits
}

impl<'a> Finder<'a> {
    fn new(bnf: &'a Bnf, facts: Facts) -> Self {
        let candidates = || {
            bnf.productions
                .iter()
                .filter(|(_, it)| it.parts.iter().all(|part| part.emptiness != Emptiness::NotEmpty))
                .filter(|(_, it)| it.condition.and(facts).is_some())
        };
        let clauses: Vec<_> =
            candidates().map(|(_, it)| (it.lhs, it.symbols().collect())).collect();
        let is_nullable = graph::derivable(bnf.symbols.len(), &clauses);
        let mut options = bnf.symbols.map(|_| Vec::new());
        let mut edges = bnf.symbols.map(|_| Vec::new());
        for ((id, _), (lhs, needs)) in candidates().zip(clauses) {
            if needs.iter().all(|&symbol| is_nullable[symbol]) {
                options[lhs].push(id);
                edges[lhs].extend(needs);
            }
        }
        let cycle_of = graph::cycles(&edges);
        let mut cycle_members: HashMap<_, Vec<_>> = HashMap::new();
        for (symbol, cycle) in cycle_of.iter() {
            cycle.iter().for_each(|&cycle| cycle_members.entry(cycle).or_default().push(symbol));
        }
        let steps = Budget::new(limits::EMPTY_STEPS, "steps to find how its rules match nothing");
        Self {
            bnf,
            options,
            cycle_of,
            cycle_members,
            goals: IdVec::default(),
            known: HashMap::new(),
            steps,
        }
    }

    fn intern(&mut self, goal: Goal) -> EmptyId {
        *self.known.entry(goal).or_insert_with_key(|goal| self.goals.push(goal.clone()))
    }

    /// Chooses the production for `goal`, and adds a goal for each of its parts.
    fn derive(&mut self, goal: EmptyId) -> Result<EmptyDerivation, Diagnostic> {
        let (symbol, mut ancestors) = self.goals[goal].clone();
        let cycle = self.cycle_of[symbol];
        ancestors.push(symbol);
        ancestors.sort_unstable();
        let id = match cycle {
            Some(cycle) => self.first_acyclic_production(symbol, cycle, &ancestors)?,
            None => self.options[symbol][0],
        };
        let production = &self.bnf.productions[id];
        let children = production.parts.iter().map(|part| {
            let may_lead_back = cycle.is_some() && self.cycle_of[part.symbol] == cycle;
            self.intern((part.symbol, if may_lead_back { ancestors.clone() } else { Vec::new() }))
        });
        Ok(EmptyDerivation {
            production: id,
            children: children.collect(),
            log_weight: production.log_weight,
        })
    }

    /// The first production of `symbol` that can be empty without any of the symbols `ancestors`.
    fn first_acyclic_production(
        &mut self,
        symbol: SymbolId,
        cycle: CycleId,
        ancestors: &[SymbolId],
    ) -> Result<ProductionId, Diagnostic> {
        let members = &self.cycle_members[&cycle];
        let needs = |id| {
            let symbols = self.bnf.productions[id].symbols();
            symbols.filter_map(|it| members.binary_search(&it).ok()).map(MemberId::new).collect()
        };
        let mut clauses = Vec::new();
        for (index, member) in members.iter().enumerate() {
            if ancestors.binary_search(member).is_err() {
                clauses.extend(
                    self.options[*member].iter().map(|&id| (MemberId::new(index), needs(id))),
                );
            }
        }
        let place = self.bnf.productions[self.options[symbol][0]].place;
        self.steps.spend(members.len() + clauses.len(), place)?;
        let can_be_empty = graph::derivable(members.len(), &clauses);
        let acyclic = self.options[symbol]
            .iter()
            .find(|&&id| needs(id).into_iter().all(|fact| can_be_empty[fact]));
        Ok(*acyclic.expect("the parent chose this symbol because it has a way out"))
    }
}
