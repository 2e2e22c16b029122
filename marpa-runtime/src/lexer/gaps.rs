//! Finding the next tokens where gaps differ.
//!
//! The wanted terminals are divided by the skips that they allow. For each set of skips the lexer
//! crosses the gap as usual, and leaves out the terminals whose conditions fail where they would
//! start. In `'a ${ b }'`, after `a` only terminals with no skips are wanted, so the space is text.
//!
//! Two sets can find tokens that start at different places. Which of those readings wins is known
//! only at the end of the input, so the lexer then follows a [`Plan`].

use alloc::vec::Vec;

use super::layout::{Blocks, Due, Layout, Lines};
use super::mode::Modes;
use super::reading::Setting;
use super::scan::Scanner;
use super::skips::Skips;
use super::{Match, PatternSet};
use crate::tables::{Fact, FactTest, Facts, Role, SkipSetId, SymbolId, Tables};
use crate::util::{Budget, Content, Extent, Limit, Offset, sort_by_key};

/// A terminal that the text has next, under some set of skips.
#[derive(Clone, Copy)]
pub(crate) struct Candidate {
    pub token: SymbolId,
    /// A token of indentation starts where its gap ends, and ends where the gap starts. So it adds
    /// nothing to either edge of a span.
    pub extent: Extent,
    /// The layout once the parser has taken it.
    pub layout: Layout,
}

/// The gaps of the reading that wins.
#[derive(Clone, Default)]
pub(crate) struct Plan {
    /// The gaps that are not empty, in order.
    pub gaps: Vec<Extent>,
    /// The plan holds for the gaps that start before this offset.
    pub horizon: Offset,
}

impl Plan {
    /// Whether a token that the gap at `at` leads to is on the plan.
    pub fn allows(&self, at: Offset, token: Extent) -> bool {
        let mut later =
            self.gaps[self.gaps.partition_point(|gap| gap.end <= at)..].iter().peekable();
        let start = later.next_if(|gap| gap.start == at).map_or(at, |gap| gap.end);
        token.start == start && later.next().is_none_or(|gap| token.end <= gap.start)
    }
}

/// The text, and the parse that reads it.
#[derive(Clone, Copy)]
pub(super) struct Source<'a> {
    pub tables: &'a Tables<'a>,
    pub text: Content<'a>,
    /// Where the first gap starts.
    pub first: Offset,
    pub setting: Setting,
}

/// A gap, as far as it has been crossed.
#[derive(Clone, Copy)]
pub(super) struct Gap {
    pub extent: Extent,
    /// The start of the last line that starts in it.
    pub line: Option<Offset>,
}

impl Gap {
    /// Lengthens it by a skip that ends at `end`.
    #[inline(always)]
    pub fn pass(&mut self, text: Content<'_>, end: Offset, joins_lines: impl FnOnce() -> bool) {
        let start = core::mem::replace(&mut self.extent.end, end);
        let skipped = &text.as_bytes()[start as usize..end as usize];
        if let Some(last) = skipped.iter().rposition(|it| matches!(it, b'\n' | b'\r'))
            && !joins_lines()
        {
            self.line = Some(start + last as Offset + 1);
        }
    }
}

#[derive(Default)]
pub(super) struct Gaps {
    pub scanner: Scanner,
    pub blocks: Blocks,
    pub modes: Modes,
    /// The result of the last search, by start and then by end.
    pub candidates: Vec<Candidate>,
    /// The token of indentation that stood in the way of the last search, if one did.
    pub obstacle: Option<Due>,
    /// The lookaheads that are known of the gap at `looked_from`.
    lookaheads: Facts,
    looked_from: Offset,
    /// For each set of skips, the gaps that have been crossed from inside another.
    inner_gaps: Vec<Skips>,
    /// The gap that was crossed last, if it was not empty.
    last_gap: Option<Gap>,
    /// Scratch space.
    all_wanted: PatternSet,
    own: PatternSet,
    competing: PatternSet,
    probe: PatternSet,
    matches: Vec<Match>,
}

impl Gaps {
    /// Fills `candidates` with the `wanted` terminals after `at`, and returns the furthest place at
    /// which one could have started. Those that could not start there leave `wanted`.
    pub fn search(
        &mut self,
        source: Source<'_>,
        at: Offset,
        layout: Option<Layout>,
        wanted: &mut PatternSet,
        budget: &mut Budget,
    ) -> Result<Offset, Limit> {
        let tables = source.tables;
        let end_token = tables.shape.end_token();
        self.candidates.clear();
        self.obstacle = None;
        self.all_wanted.copy_from(&*wanted);
        wanted.reset(tables);
        let mut furthest = at;
        let ending =
            self.all_wanted.contains(end_token).then(|| tables.entries.get(source.setting.entry));
        for (id, set) in (0..).map(SkipSetId).zip(tables.skip_sets.iter()) {
            let wants_end = ending.is_some_and(|it| it.last_skips == id);
            let last_facts = ending.filter(|_| wants_end).map(|it| it.last_facts);
            if !wants_end && !self.all_wanted.meets(tables.list(set.terminals)) {
                continue;
            }
            self.own.copy_from(&self.all_wanted);
            self.own.keep_only(tables.list(set.terminals));
            let gap = self.cross(source, at, id, budget)?;
            let start = gap.extent.end;
            if start as usize == source.text.len()
                && let Some(facts) = last_facts
                && self.all_hold(source, gap, facts, budget)?
            {
                self.matches.push(Match { end: start, token: end_token });
            }
            self.add_candidates(source, gap, layout, budget)?;
            if start > furthest {
                furthest = start;
                wanted.reset(tables);
            }
            if start == furthest {
                self.add_still_wanted(source, gap, last_facts, wanted);
            }
        }
        sort_by_key(&mut self.candidates, |it| (it.extent.start, it.extent.end, it.token));
        self.candidates.dedup_by_key(|it| (it.extent.end, it.token));
        if !tables.shape.overlaps && self.candidates.len() > 1 {
            self.keep_longest();
        }
        Ok(furthest)
    }

    /// Passes the skips of `set`, and fills `matches` with the terminals of `own` that follow them.
    /// It leaves in `competing` those whose conditions hold there.
    fn cross(
        &mut self,
        source: Source<'_>,
        at: Offset,
        id: SkipSetId,
        budget: &mut Budget,
    ) -> Result<Gap, Limit> {
        let Source { tables, text, .. } = source;
        let set = tables.skip_sets.get(id);
        let mut gap = self.leap(source, at, id, budget)?;
        loop {
            let start = gap.extent.end;
            self.drop_failing(source, gap, budget)?;
            self.competing.insert_all(tables.list(set.skips));
            let (matches, mut skip) = (&mut self.matches, (start, false));
            matches.clear();
            self.scanner.scan(
                tables,
                text,
                start as usize,
                &self.competing,
                budget,
                |pattern, end, budget| {
                    let (token, end) = (SymbolId(pattern.0), end as Offset);
                    if tables.is_token(token) {
                        budget.push(matches, Match { end, token })?;
                    } else {
                        skip = skip.max((end, tables.joins_lines(pattern)));
                    }
                    Ok(())
                },
            )?;
            let (skip_end, is_joining) = skip;
            if skip_end == start
                || !tables.shape.overlaps && matches.iter().any(|it| it.end >= skip_end)
            {
                self.last_gap = Some(gap).filter(|_| start > at).or(self.last_gap);
                return Ok(gap);
            }
            gap.pass(text, skip_end, || is_joining);
        }
    }

    /// The gap at `at`, as far as it can be told without a look at each of its skips.
    ///
    /// Where one reading skips a run of spaces and another reads them one by one, the rest of the run
    /// is asked for after each. That would be quadratic if each answer took a pass over it.
    fn leap(
        &mut self,
        source: Source<'_>,
        at: Offset,
        id: SkipSetId,
        budget: &mut Budget,
    ) -> Result<Gap, Limit> {
        let Source { tables, text, .. } = source;
        let mut gap = Gap { extent: Extent { start: at, end: at }, line: None };
        let is_inside = |last: &Gap| last.extent.start < at && at < last.extent.end;
        let Some(last) = self.last_gap.filter(is_inside) else { return Ok(gap) };
        if self.own.meets(tables.list(tables.skip_sets.get(id).rivals))
            || tables.joining_skips.len() > 0
        {
            return Ok(gap);
        }
        if self.inner_gaps.is_empty() {
            self.inner_gaps.extend(tables.skip_sets.iter().map(|set| {
                self.probe.copy_from(tables.list(set.skips));
                Skips::new(self.probe.clone())
            }));
        }
        let end = self.inner_gaps[usize::from(id)].after(tables, text, at, budget)?;
        match end == last.extent.end {
            true => (gap.extent.end, gap.line) = (end, last.line.filter(|&line| line > at)),
            false => gap.pass(text, end, || false),
        }
        Ok(gap)
    }

    /// Whether the text has ended inside a token or a skip that was looked for.
    pub fn has_broken_off(&self) -> bool {
        self.scanner.has_broken_off || self.inner_gaps.iter().any(Skips::has_broken_off)
    }

    /// Sets `competing` to the terminals of `own` whose conditions hold of `gap`.
    fn drop_failing(
        &mut self,
        source: Source<'_>,
        gap: Gap,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        let tables = source.tables;
        self.competing.copy_from(&self.own);
        for (fact, test) in (0..).map(Fact).zip(tables.fact_tests.iter()) {
            let [if_true, if_false] = [test.if_true, test.if_false].map(|it| tables.list(it));
            if self.competing.meets(if_true) || self.competing.meets(if_false) {
                let is_true = self.is_true(source, gap, fact, budget)?;
                self.competing.remove_all(if is_true { if_false } else { if_true });
            }
        }
        Ok(())
    }

    /// Adds to `wanted` the terminals that could have followed `gap`. At the end of the text the gap
    /// may yet grow, which mends most conditions.
    fn add_still_wanted(
        &mut self,
        source: Source<'_>,
        gap: Gap,
        last_facts: Option<Facts>,
        wanted: &mut PatternSet,
    ) {
        let tables = source.tables;
        let facts = source.facts(gap);
        let lasting =
            facts.only(Fact::TIGHT.bit() & !facts.values | Fact::LINE_END.bit() & facts.values);
        if gap.extent.end as usize == source.text.len() {
            self.competing.copy_from(&self.own);
            for fact in Fact::among(lasting.known).filter(|_| tables.shape.has_conditions) {
                let FactTest { if_true, if_false, .. } = tables.fact_tests.get(fact);
                self.competing.remove_all(tables.list(if fact == Fact::TIGHT {
                    if_true
                } else {
                    if_false
                }));
            }
        }
        wanted.insert_all(&self.competing);
        if last_facts.is_some_and(|facts| facts.and(lasting).is_some()) {
            wanted.insert(tables.shape.end_token());
        }
    }

    /// Turns `matches` into candidates, unless a token of indentation comes before them.
    fn add_candidates(
        &mut self,
        source: Source<'_>,
        gap: Gap,
        layout: Option<Layout>,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        let Source { tables, text, .. } = source;
        let Extent { start: at, end: start } = gap.extent;
        let Some(mut layout) = layout else {
            let plain = |&Match { token, end }| Candidate {
                token,
                extent: Extent { start, end },
                layout: Layout::default(),
            };
            return budget.extend(&mut self.candidates, self.matches.iter().map(plain));
        };
        if let Some(due) = self.blocks.due(text, &mut layout, source.lines(gap), budget)? {
            self.obstacle = Some(due);
            let is_due = |&it: &SymbolId| {
                self.competing.contains(it) && tables.terminals.get(it).role == due.role
            };
            for token in tables.layout_terminals.iter().filter(is_due) {
                let extent = Extent { start, end: at };
                budget
                    .push(&mut self.candidates, Candidate { token, extent, layout: due.taken })?;
            }
            return Ok(());
        }
        let longest = self.matches.iter().map(|it| it.end).max();
        let tied = self.matches.iter().filter(|it| Some(it.end) == longest);
        let role = tied.clone().map(|it| tables.terminals.get(it.token).role).max();
        let layout = layout.after(role.unwrap_or(Role::NONE));
        for &Match { token, end } in tied {
            budget.push(
                &mut self.candidates,
                Candidate { token, extent: Extent { start, end }, layout },
            )?;
        }
        Ok(())
    }

    /// Keeps only the longest of the candidates that start at one place.
    fn keep_longest(&mut self) {
        let mut longest: Option<Extent> = None;
        self.candidates.reverse();
        self.candidates.retain(|&Candidate { extent, .. }| {
            let known = longest.filter(|it| it.start == extent.start).unwrap_or(extent);
            longest = Some(known);
            known.end == extent.end
        });
        self.candidates.reverse();
    }

    /// Whether `facts` are true of the empty gap at `at`, if the input were cut there.
    pub fn hold_at_cut(
        &mut self,
        source: Source<'_>,
        at: Offset,
        facts: Facts,
        budget: &mut Budget,
    ) -> Result<bool, Limit> {
        let gap = Gap { extent: Extent { start: at, end: at }, line: None };
        let lookaheads = facts.only(!Facts::AT_CUT.known);
        Ok(facts.and(Facts::AT_CUT).is_some() && self.all_hold(source, gap, lookaheads, budget)?)
    }

    #[inline]
    pub fn all_hold(
        &mut self,
        source: Source<'_>,
        gap: Gap,
        facts: Facts,
        budget: &mut Budget,
    ) -> Result<bool, Limit> {
        for fact in Fact::among(facts.known) {
            if Some(self.is_true(source, gap, fact, budget)?) != facts.get(fact) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn is_true(
        &mut self,
        source: Source<'_>,
        gap: Gap,
        fact: Fact,
        budget: &mut Budget,
    ) -> Result<bool, Limit> {
        if self.looked_from != gap.extent.start {
            (self.looked_from, self.lookaheads) = (gap.extent.start, Facts::NONE);
        }
        if let Some(value) = source.facts(gap).get(fact).or(self.lookaheads.get(fact)) {
            return Ok(value);
        }
        let Source { tables, text, .. } = source;
        let FactTest { looks_for, skips, .. } = tables.fact_tests.get(fact);
        self.probe.copy_from(tables.list(tables.skip_sets.get(skips).skips));
        let mut start = gap.extent.start;
        while let end = self.scanner.longest(tables, text, start, &self.probe, budget)?
            && end > start
        {
            start = end;
        }
        self.probe.copy_from(tables.list(looks_for));
        let value = self.scanner.longest(tables, text, start, &self.probe, budget)? > start;
        self.lookaheads = self.lookaheads.with(fact, value);
        Ok(value)
    }
}

impl Source<'_> {
    #[inline(always)]
    pub fn lines(self, Gap { extent, line }: Gap) -> Lines {
        let is_first = extent.start == self.first;
        let is_last = extent.end as usize == self.text.len();
        Lines { line: line.or(is_first.then_some(self.first)), end: extent.end, is_first, is_last }
    }

    /// The facts of `gap` that need no look at the text after it.
    fn facts(self, Gap { extent, line }: Gap) -> Facts {
        let is_last = extent.end as usize == self.text.len();
        (Facts::NONE.with(Fact::TIGHT, extent.start == extent.end))
            .with(Fact::LINE_END, line.is_some())
            .with(Fact::LINE_START, line.is_some() || is_last || extent.start == self.first)
            .with(Fact::END, is_last)
    }
}
