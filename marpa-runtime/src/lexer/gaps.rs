//! Finding the next tokens where gaps differ.
//!
//! The wanted terminals are divided by the skips that they allow. For each set of skips the lexer
//! crosses the gap as usual, and leaves out the terminals whose conditions fail where they would
//! start. In `'a ${ b }'`, after `a` only terminals with no skips are wanted, so the space is text.
//!
//! Two sets can find tokens that start at different places. `ways` says which of those go on.

use alloc::vec::Vec;

use super::conditions::Conditions;
use super::layout::{Blocks, Due, Layout, Lines};
use super::mode::Modes;
use super::scan::{Lexing, Scanner};
use super::skips::Skips;
use super::ways::Setting;
use super::{Match, PatternSet, Position, Request, Scan};
use crate::tables::{Fact, FactTest, Facts, Role, SkipSetId, Tables};
use crate::util::{Bits, Content, Extent, Limit, Offset, sort};

/// A gap, as far as it has been crossed.
#[derive(Clone, Copy)]
pub(super) struct Gap {
    pub extent: Extent,
    /// The start of the last line that starts in it.
    pub line: Option<Offset>,
    /// Whether it comes before the first token.
    is_first: bool,
}

impl Gap {
    #[inline(always)]
    pub fn lines(self, text: Content<'_>) -> Lines {
        let Self { extent: Extent { start, end }, line, is_first } = self;
        let is_last = end as usize == text.len();
        Lines { line: line.or(is_first.then_some(start)), end, is_first, is_last }
    }

    /// The facts that need no look at the text after it.
    pub fn facts(self, text: Content<'_>) -> Facts {
        let is_last = self.extent.end as usize == text.len();
        (Facts::NONE.with(Fact::TIGHT, self.extent.start == self.extent.end))
            .with(Fact::LINE_END, self.line.is_some())
            .with(Fact::LINE_START, self.line.is_some() || is_last || self.is_first)
            .with(Fact::END, is_last)
    }

    /// Whether no token may follow it, since it lacks the line end that `layout` has passed.
    #[inline(always)]
    pub fn is_too_short(self, layout: Layout, text: Content<'_>) -> bool {
        layout.must_end_line && self.line.is_none() && (self.extent.end as usize) < text.len()
    }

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
    pub setting: Setting,
    pub blocks: Blocks,
    pub conditions: Conditions,
    pub modes: Modes,
    /// The token of indentation that stood in the way of the last search, if one did.
    pub obstacle: Option<Due>,
    scanner: Scanner,
    /// For each set of skips, the gaps that have been crossed from inside another.
    inner_gaps: Vec<Skips>,
    /// The gap that was crossed last, if it was not empty.
    last_gap: Option<Gap>,
    /// Scratch space: the wanted terminals, those of one set of skips, and their matches.
    all_wanted: PatternSet,
    own: PatternSet,
    own_matches: Vec<Match>,
}

impl Gaps {
    /// The gap at `at`, before any of it has been crossed.
    #[inline(always)]
    pub fn empty_gap(&self, text: Content<'_>, at: Offset) -> Gap {
        let is_first = at == self.setting.start(text);
        Gap { extent: Extent { start: at, end: at }, line: None, is_first }
    }

    /// Answers `request` with the terminals of every reading. Those that could not start at the
    /// furthest place are wanted no more.
    pub fn search(&mut self, text: Content<'_>, request: &mut Request<'_>) -> Result<Scan, Limit> {
        let Request { tables, from, ref mut wanted, ref mut matches, ref mut budget } = *request;
        let lexing = &mut Lexing { tables, text, budget };
        let end_token = tables.shape.end_token();
        matches.clear();
        (self.obstacle, self.conditions.asked) = (None, 0);
        self.all_wanted.copy_from(&**wanted);
        wanted.reset(tables);
        let (mut scan, mut sets_with_matches) = (Scan::at(from.at), 0);
        let entry = self.setting.entry;
        let ending = self.all_wanted.contains(end_token).then(|| tables.entries.get(entry));
        for (id, set) in (0..).map(SkipSetId).zip(tables.skip_sets.iter()) {
            let last_facts = ending.filter(|it| it.last_skips == id).map(|it| it.last_facts);
            if last_facts.is_none() && !self.all_wanted.meets(tables.list(set.terminals)) {
                continue;
            }
            self.own.copy_from(&self.all_wanted);
            self.own.keep_only(tables.list(set.terminals));
            let (gap, has_broken_off) = self.cross(lexing, from, id)?;
            let start = gap.extent.end;
            if start as usize == text.len()
                && let Some(facts) = last_facts
                && self.conditions.all_hold(lexing, gap, facts)?
            {
                let after = from.moved_to(start);
                self.own_matches.push(Match { start, after, token: end_token });
            }
            sets_with_matches += u32::from(!self.own_matches.is_empty());
            if self.add_indentation(lexing, from, gap, matches)? {
                // A token that beat a skip has settled which token of indentation comes.
                scan.needs_exact_set |=
                    !self.own_matches.is_empty() && self.own.meets(tables.list(set.rivals));
                scan.has_broken_off |= self.obstacle_awaits_text(tables, id, gap);
            } else {
                lexing.budget.extend(matches, self.own_matches.iter().copied())?;
                scan.has_broken_off |= has_broken_off || self.could_match_otherwise(lexing, gap)?;
            }
            if start > scan.start {
                scan.start = start;
                wanted.reset(tables);
            }
            if start == scan.start {
                self.add_still_wanted(lexing, gap, last_facts, wanted);
            }
        }
        sort(matches);
        if !tables.shape.overlaps && matches.len() > 1 {
            keep_longest(matches);
        }
        let is_unsettled = || self.conditions.unsettled(from.at) != 0;
        scan.has_broken_off |= matches.is_empty() && self.obstacle.is_none() && is_unsettled();
        scan.has_broken_off |= matches.is_empty() && from.layout.follows_end;
        // One reading may skip to the end of the text, while another reads on and fails.
        scan.has_broken_off |= scan.start as usize == text.len()
            && self.obstacle.is_none_or(Due::is_for_end)
            && matches.first().is_none_or(|first| first.start < scan.start)
            && wanted.tokens(tables).next().is_some();
        // A token that lost to one of another set may still have ended the gap of its own.
        scan.needs_exact_set |= sets_with_matches > 1;
        Ok(scan)
    }

    /// Passes the skips of the set `id`, and fills `own_matches` with the terminals of `own` that
    /// follow them. It leaves in `scanner.wanted` those whose conditions hold there. With the gap
    /// comes whether the text has broken off.
    fn cross(
        &mut self,
        lexing: &mut Lexing<'_>,
        from: Position,
        id: SkipSetId,
    ) -> Result<(Gap, bool), Limit> {
        let Lexing { tables, text, .. } = *lexing;
        let (mut gap, has_broken_off) = self.leap(lexing, from.at, id)?;
        loop {
            let Self { scanner, conditions, own, own_matches, .. } = self;
            scanner.wanted.copy_from(&*own);
            conditions.drop_failing(lexing, gap, &mut scanner.wanted)?;
            if gap.is_too_short(from.layout, text) {
                scanner.wanted.reset(tables);
            }
            scanner.wanted.insert_all(tables.list(tables.skip_sets.get(id).skips));
            let skip = scanner.skip_or_tokens(lexing, from, gap.extent.end, own_matches)?;
            let Some((end, skip)) = skip else { break };
            gap.pass(text, end, || tables.joins_lines(skip));
        }
        self.last_gap = Some(gap).filter(|_| gap.extent.end > from.at).or(self.last_gap);
        Ok((gap, self.scanner.take_break() || has_broken_off))
    }

    /// The gap at `at`, as far as it can be told without a look at each of its skips.
    ///
    /// Where one reading skips a run of spaces and another reads them one by one, the rest of the run
    /// is asked for after each. That would be quadratic if each answer took a pass over it.
    fn leap(
        &mut self,
        lexing: &mut Lexing<'_>,
        at: Offset,
        id: SkipSetId,
    ) -> Result<(Gap, bool), Limit> {
        let Lexing { tables, text, .. } = *lexing;
        let mut gap = self.empty_gap(text, at);
        let is_inside = |last: &Gap| (last.extent.start..last.extent.end).contains(&at);
        let Some(last) = self.last_gap.filter(is_inside) else { return Ok((gap, false)) };
        if self.own.meets(tables.list(tables.skip_sets.get(id).rivals))
            || tables.joining_skips.len() > 0
        {
            return Ok((gap, false));
        }
        if self.inner_gaps.is_empty() {
            let sets = (0..tables.skip_sets.len() as u32).map(SkipSetId);
            self.inner_gaps.extend(sets.map(|set| Skips::of(tables, set)));
        }
        let skipped = self.inner_gaps[usize::from(id)].after(lexing, at)?;
        match skipped.start == last.extent.end {
            true => {
                (gap.extent.end, gap.line) = (skipped.start, last.line.filter(|&line| line > at))
            }
            false => gap.pass(text, skipped.start, || false),
        }
        Ok((gap, skipped.has_broken_off))
    }

    /// Whether more text could change a lookahead, and with it the terminals that follow `gap`.
    fn could_match_otherwise(&mut self, lexing: &mut Lexing<'_>, gap: Gap) -> Result<bool, Limit> {
        let (tables, extent) = (lexing.tables, gap.extent);
        let unsettled = self.conditions.unsettled(extent.start);
        if unsettled == 0 {
            return Ok(false);
        }
        let mut doubtful = PatternSet::new(tables.shape.patterns as usize);
        let is_doubtful = |&it: &_| tables.terminals.get(it).facts.known & unsettled != 0;
        self.own.tokens(tables).filter(is_doubtful).for_each(|it| doubtful.insert(it));
        let competing = core::mem::replace(&mut self.scanner.wanted, doubtful);
        let end = self.scanner.longest(lexing, extent.end)?;
        self.scanner.wanted = competing;
        let is_rival = end > extent.end && self.own_matches.iter().all(|it| it.after.at <= end);
        Ok(self.scanner.take_break() || is_rival)
    }

    /// Whether more text could change a lookahead that rules out the token of indentation in `gap`,
    /// or a token that would beat one of the skips `id` before it.
    fn obstacle_awaits_text(&self, tables: &Tables<'_>, id: SkipSetId, gap: Gap) -> bool {
        let unsettled = self.conditions.unsettled(gap.extent.start);
        let rivals = tables.list(tables.skip_sets.get(id).rivals);
        let rivals = self.own.tokens(tables).filter(|&it| rivals.has(it.into()));
        let terminals = self.obstacle.iter().flat_map(|due| due.terminals(tables)).chain(rivals);
        (terminals.filter(|&it| self.own.contains(it) && !self.scanner.wanted.contains(it)))
            .any(|it| tables.terminals.get(it).facts.known & unsettled != 0)
    }

    /// Adds to `wanted` the terminals that could have followed `gap`. At the end of the text the gap
    /// may yet grow, which mends most conditions.
    fn add_still_wanted(
        &mut self,
        lexing: &Lexing<'_>,
        gap: Gap,
        last_facts: Option<Facts>,
        wanted: &mut PatternSet,
    ) {
        let (tables, possible) = (lexing.tables, &mut self.scanner.wanted);
        let facts = gap.facts(lexing.text);
        let lasting =
            facts.only(Fact::TIGHT.bit() & !facts.values | Fact::LINE_END.bit() & facts.values);
        if gap.extent.end as usize == lexing.text.len() {
            possible.copy_from(&self.own);
            for fact in Fact::among(lasting.known).filter(|_| tables.shape.has_conditions) {
                let FactTest { if_true, if_false, .. } = tables.fact_tests.get(fact);
                let ruled_out = if fact == Fact::TIGHT { if_true } else { if_false };
                possible.remove_all(tables.list(ruled_out));
            }
        }
        wanted.insert_all(&*possible);
        if last_facts.is_some_and(|facts| facts.and(lasting).is_some()) {
            wanted.insert(tables.shape.end_token());
        }
    }

    /// Tells whether a token of indentation comes in `gap`, and adds its terminals to `matches`. If
    /// none comes, it gives each of `own_matches` the layout after it.
    fn add_indentation(
        &mut self,
        lexing: &mut Lexing<'_>,
        from: Position,
        gap: Gap,
        matches: &mut Vec<Match>,
    ) -> Result<bool, Limit> {
        let Lexing { tables, text, ref mut budget } = *lexing;
        if !tables.shape.has_indentation {
            return Ok(false);
        }
        let mut layout = from.layout;
        let Some(due) = self.blocks.due(text, &mut layout, gap.lines(text), budget)? else {
            let role = self.own_matches.iter().map(|it| tables.terminals.get(it.token).role).max();
            let layout = layout.after(role.unwrap_or(Role::NONE));
            self.own_matches.iter_mut().for_each(|it| it.after.layout = layout);
            return Ok(false);
        };
        self.obstacle = Some(due);
        if !(self.setting.is_open && due.is_for_end()) {
            let terminals = due.terminals(tables).filter(|&it| self.scanner.wanted.contains(it));
            let (start, after) = (gap.extent.end, Position { layout: due.taken, ..from });
            matches.extend(terminals.map(|token| Match { start, after, token }));
        }
        Ok(true)
    }

    /// Adds the terminals that would come if the text ended where `request` starts.
    pub fn add_cut(&mut self, text: Content<'_>, request: &mut Request<'_>) -> Result<(), Limit> {
        let Request { tables, from, ref wanted, ref mut matches, ref mut budget } = *request;
        let lexing = &mut Lexing { tables, text, budget };
        let (start, mut layout) = (from.at, from.layout);
        // The tokens of indentation that the real gap has given must be those of an empty one.
        let has_conditions = |it| tables.terminals.get(it).facts != Facts::NONE;
        if layout.given > 0
            && !layout.is_cut
            && (self.blocks.has_opened(from) || tables.layout_terminals.iter().any(has_conditions))
        {
            return Ok(());
        }
        let gap = self.empty_gap(text, start);
        let lines = Lines { is_last: true, line: None, ..gap.lines(text) };
        let due = match tables.shape.has_indentation {
            true => self.blocks.due(text, &mut layout, lines, lexing.budget)?,
            false => None,
        };
        let after = due
            .map_or(from, |due| Position { layout: Layout { is_cut: true, ..due.taken }, ..from });
        let of_indentation = due.into_iter().flat_map(|due| due.terminals(tables));
        let terminals = of_indentation.map(|it| (it, tables.terminals.get(it).facts));
        let end = (tables.shape.end_token(), tables.entries.get(self.setting.entry).last_facts);
        for (token, facts) in terminals.chain(due.is_none().then_some(end)) {
            let lookaheads = facts.only(!Facts::AT_CUT.known);
            if wanted.contains(token)
                && facts.and(Facts::AT_CUT).is_some()
                && self.conditions.all_hold(lexing, gap, lookaheads)?
            {
                matches.push(Match { start, after, token });
            }
        }
        Ok(())
    }
}

/// Keeps only the longest of the `matches` that start at one place.
fn keep_longest(matches: &mut Vec<Match>) {
    let mut longest: Option<Extent> = None;
    matches.reverse();
    matches.retain(|found| {
        let known = longest.filter(|it| it.start == found.start).unwrap_or(found.extent());
        longest = Some(known);
        known.end == found.after.at
    });
    matches.reverse();
}
