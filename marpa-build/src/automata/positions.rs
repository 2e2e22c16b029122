//! The grammar as the automaton over Earley sets reads it.
//!
//! CHAF writes `s → a? "x" b?` as four rules, the *variants* of one piece. The automaton would
//! have to follow all four, and its walk for a tree would guess among them at every level of
//! nesting. So the variants share their *positions*, as in Glushkov's automaton of a regular
//! expression:
//!
//! ```text
//! position   can be first   next   can be last   variant bit
//! a          yes            "x"                  1
//! "x"        yes            b      yes
//! b                                yes           2
//! ```
//!
//! The bits of the positions that a node has passed tell which variant it is.

use std::collections::{BTreeMap, BTreeSet};

use marpa_runtime::__private::{PositionId, RuleId, SymbolId};

use crate::lower::bnf::Role;
use crate::lower::chaf::{Chaf, Rule, Start};
use crate::util::{Id, IdVec, graph, id};

id! {
    /// A set of symbols that can each begin with the other. One has a higher number than all that
    /// it can begin with.
    ComponentId
}

#[derive(Clone, Default)]
pub struct Position {
    pub lhs: SymbolId,
    pub symbol: SymbolId,
    pub previous: Vec<PositionId>,
    pub next: Vec<PositionId>,
    pub is_first: bool,
    pub is_last: bool,
    pub continues_list: bool,
    pub is_left_recursion: bool,
    pub preference: u32,
    /// The rules of its piece, each at the sum of the bits of its positions.
    pub variants: Vec<RuleId>,
    pub variant_bit: u8,
}

pub struct Positions {
    /// They are in the order of the components of their symbols.
    pub positions: IdVec<PositionId, Position>,
    /// For each entry point, the marks before and after its symbol in the start rule.
    pub marks: Vec<[PositionId; 2]>,
    pub components: IdVec<ComponentId, Vec<SymbolId>>,
    pub component_of: IdVec<SymbolId, ComponentId>,
}

impl Positions {
    pub fn new(chaf: &Chaf) -> Self {
        let mut positions = IdVec::default();
        let marks =
            chaf.starts.iter().map(|start| add_start(chaf, start, &mut positions)).collect();
        for rules in chaf.rules_of.values() {
            let mut rules: Vec<_> =
                rules.iter().copied().filter(|&it| !chaf.is_start(it)).collect();
            rules.sort_by_key(|&it| (chaf.production(it).standing(), chaf.rules[it].production));
            let mut preference = 0;
            for piece in
                rules.chunk_by(|&a, &b| chaf.rules[a].production == chaf.rules[b].production)
            {
                add_piece(chaf, piece, &mut preference, &mut positions);
            }
        }
        let components: IdVec<_, _> =
            graph::components(&chaf.edges_to(|rule| rule.rhs().next())).into_iter().collect();
        let mut component_of = chaf.bnf.symbols.map(|_| ComponentId::new(0));
        for (component, symbols) in components.iter() {
            symbols.iter().for_each(|&symbol| component_of[symbol] = component);
        }
        Self { positions, marks, components, component_of }.sorted_by_component()
    }

    /// The runtime sorts goals by position, and this order makes that the order of prediction.
    fn sorted_by_component(mut self) -> Self {
        let mut order: Vec<_> = self.positions.ids().collect();
        order.sort_by_key(|&id| self.component_of[self.positions[id].symbol]);
        let mut new_id = self.positions.map(|_| PositionId(0));
        order.iter().enumerate().for_each(|(index, &old)| new_id[old] = PositionId::new(index));
        let take = |&old| std::mem::take(&mut self.positions[old]);
        let mut sorted: Vec<Position> = order.iter().map(take).collect();
        let links = sorted.iter_mut().flat_map(|it| it.previous.iter_mut().chain(&mut it.next));
        links.chain(self.marks.iter_mut().flatten()).for_each(|id| *id = new_id[*id]);
        Self { positions: sorted.into_iter().collect(), ..self }
    }
}

/// Adds the start rule `mark entry mark`, and returns the marks. They make the two ends of the
/// input ordinary steps.
fn add_start(
    chaf: &Chaf,
    start: &Start,
    positions: &mut IdVec<PositionId, Position>,
) -> [PositionId; 2] {
    let rule = start.rule.or(start.empty_rule).expect("an entry point derives some input");
    let mark = Position {
        lhs: chaf.rules[rule].lhs,
        symbol: chaf.bnf.end_of_input(),
        variants: vec![rule],
        ..Position::default()
    };
    let [before, after] = [mark.clone(), mark.clone()].map(|mark| positions.push(mark));
    if start.rule.is_some() {
        let entry = positions.push(Position { symbol: start.entry, ..mark });
        link(positions, before, entry);
        link(positions, entry, after);
    }
    if start.empty_rule.is_some() {
        link(positions, before, after);
    }
    [before, after]
}

fn link(positions: &mut IdVec<PositionId, Position>, left: PositionId, right: PositionId) {
    if !positions[left].next.contains(&right) {
        positions[left].next.push(right);
        positions[right].previous.push(left);
    }
}

/// The symbols of `rule` that are not empty, each with its index among the parts.
fn filled_parts(rule: &Rule) -> impl Iterator<Item = (usize, SymbolId)> {
    let parts = rule.parts.iter().enumerate();
    parts.filter(|(_, part)| !part.is_empty).map(|(index, part)| (index, part.symbol))
}

/// Whether the standings of its productions put all readings of `symbol` in order. They do not if it
/// has a level change, or if precedence has made several productions of one alternative.
fn is_ordered_by_standing(chaf: &Chaf, symbol: SymbolId) -> bool {
    let mut owners = BTreeMap::new();
    chaf.rules_of[symbol].iter().all(|&rule| {
        let (id, production) = (chaf.rules[rule].production, chaf.production(rule));
        matches!(production.role, Role::Alternative(_))
            && *owners.entry(production.standing()).or_insert(id) == id
    })
}

/// Adds the positions of the rules of `piece`. Their preferences count on from `preference`.
fn add_piece(
    chaf: &Chaf,
    piece: &[RuleId],
    preference: &mut u32,
    positions: &mut IdVec<PositionId, Position>,
) {
    let (first, production) = (&chaf.rules[piece[0]], chaf.production(piece[0]));
    let mut uses: BTreeMap<usize, usize> = BTreeMap::new();
    for (index, _) in piece.iter().flat_map(|&rule| filled_parts(&chaf.rules[rule])) {
        *uses.entry(index).or_default() += 1;
    }
    let optional: Vec<_> = uses.iter().filter(|it| *it.1 < piece.len()).map(|it| *it.0).collect();
    debug_assert!(optional.len() <= 2, "a CHAF piece has at most two optional symbols");
    let bit = |index| optional.iter().position(|&it| it == index).map_or(0, |place| 1 << place);
    let mut variants = vec![piece[0]; 1 << optional.len()];
    for &rule in piece {
        let bits: u8 = filled_parts(&chaf.rules[rule]).map(|(index, _)| bit(index)).sum();
        variants[usize::from(bits)] = rule;
    }
    // One part can have two symbols: after the first token of an ABNF rule, no skip may come.
    // A token of indentation passes its gap on, so the parts before such a one must not share either.
    let parts: BTreeSet<_> = piece.iter().flat_map(|&it| filled_parts(&chaf.rules[it])).collect();
    let pairs = parts.iter().zip(parts.iter().skip(1));
    let last_split = pairs.filter(|(a, b)| a.0 == b.0).map(|(a, _)| a.0).max().unwrap_or(0);
    let mut known = BTreeMap::new();
    for &rule in piece {
        let mut before = None;
        for (index, symbol) in filled_parts(&chaf.rules[rule]) {
            let key = (index, symbol, before.filter(|_| index < last_split));
            let position = *known.entry(key).or_insert_with(|| {
                positions.push(Position {
                    lhs: first.lhs,
                    symbol,
                    continues_list: index + first.offset == 0
                        && production.role == Role::ContinuesList,
                    is_left_recursion: symbol == first.lhs
                        && index == 0
                        && is_ordered_by_standing(chaf, symbol),
                    preference: *preference + index as u32,
                    variants: variants.clone(),
                    variant_bit: bit(index),
                    ..Position::default()
                })
            });
            match before.replace(position) {
                Some(before) => link(positions, before, position),
                None => positions[position].is_first = true,
            }
        }
        positions[before.expect("no CHAF rule is empty")].is_last = true;
    }
    *preference += uses.last_key_value().map_or(0, |(&index, _)| index as u32 + 1);
}
