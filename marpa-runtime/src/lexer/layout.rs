//! Indentation: which of `@newline`, `@indent` and `@dedent` come in a gap.
//!
//! ```text
//! if a:           @newline @indent      the open blocks are "" and "  "
//!   if b:         @newline @indent      "", "  " and "    "
//!     c           @newline @dedent @dedent
//! d               @newline
//! ```
//!
//! All that depends on earlier tokens is in one small [`Layout`]. The open blocks are a list whose
//! cells never change, so any machine can go back to an earlier layout by copying it.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use super::Position;
use crate::tables::{Role, SymbolId, Tables, ids};
use crate::util::{Budget, Content, Limit, Offset};

ids! {
    /// One more than an index into `Blocks::cells`. The outermost block is 0.
    BlockId(u32);
}

/// Where the lexer stands with respect to indentation.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Layout {
    /// How many tokens of indentation this gap has had.
    pub(super) given: u32,
    /// How many brackets are open.
    pub(super) brackets: u32,
    /// The innermost open block.
    pub(super) block: BlockId,
    /// Whether a token of indentation has come for a line end, which the gap must then hold.
    pub(super) must_end_line: bool,
    /// Whether it has come only because the text ends.
    pub(super) follows_end: bool,
    /// Whether the text is taken to end here, for a prefix.
    pub(super) is_cut: bool,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Block {
    /// Where its indentation stands in the text.
    start: Offset,
    end: Offset,
    outer: BlockId,
    /// Whether recovery has made it one that closes without a `@dedent`.
    is_silent: bool,
}

#[derive(Default)]
pub(crate) struct Blocks {
    cells: Vec<Block>,
    /// Equal cells are one, so that two readings of a text can reach the same layout.
    known: BTreeMap<Block, BlockId>,
}

/// A gap, as far as indentation goes.
#[derive(Clone, Copy)]
pub(super) struct Lines {
    /// Where the line of the next token starts, if it does so in the gap.
    pub line: Option<Offset>,
    /// Where the gap ends.
    pub end: Offset,
    pub is_first: bool,
    pub is_last: bool,
}

/// What comes before the next token of the text.
#[derive(Clone, Copy)]
pub(crate) struct Due {
    /// It is none if the indentation is wrong, which no parser takes.
    pub role: Role,
    /// How messages name it.
    pub name: &'static str,
    /// The layout once the parser has taken it.
    pub taken: Layout,
    /// The gap that it stands in.
    lines: Lines,
}

impl Due {
    /// The terminals that it can be, whatever they ask of their gap.
    pub fn terminals(self, tables: &Tables<'_>) -> impl Iterator<Item = SymbolId> {
        tables.layout_terminals.iter().filter(move |&it| tables.terminals.get(it).role == self.role)
    }

    /// Whether it is a `@newline` for a line end in the text.
    pub fn is_line_end(self) -> bool {
        self.role == Role::NEWLINE && self.lines.line.is_some()
    }

    /// Whether it comes only because the text ends.
    pub fn is_for_end(self) -> bool {
        self.lines.is_last && !self.is_line_end()
    }
}

impl Layout {
    pub(crate) const START: Self = Self {
        given: 0,
        brackets: 0,
        block: BlockId(0),
        must_end_line: false,
        follows_end: false,
        is_cut: false,
    };

    /// The layout of a gap in which no token of indentation comes.
    pub(super) const IGNORED: Self = Self { given: Self::DONE, ..Self::START };

    /// The value of `given` after which a gap has nothing more.
    const DONE: u32 = u32::MAX;

    /// The layout after a token of the text.
    pub(crate) fn after(self, role: Role) -> Self {
        Self { given: 0, must_end_line: false, ..self.after_bracket(role) }
    }

    fn after_bracket(self, role: Role) -> Self {
        let brackets = self.brackets + u32::from(role == Role::OPENS);
        Self { brackets: brackets.saturating_sub(u32::from(role == Role::CLOSES)), ..self }
    }

    /// The layout after text that recovery leaves out. A line that it empties ends only once.
    pub(crate) fn after_skipped_text(self) -> Self {
        Self { given: u32::from(self.given > 0), must_end_line: false, ..self }
    }

    /// This layout, as far into a gap as `other` is.
    pub(crate) fn in_gap_of(self, other: Self) -> Self {
        Self { given: other.given, must_end_line: other.must_end_line, ..self }
    }
}

impl Blocks {
    /// The next token of indentation in a gap, if there is one.
    #[inline(always)]
    pub(super) fn due(
        &mut self,
        text: Content<'_>,
        layout: &mut Layout,
        lines: Lines,
        budget: &mut Budget,
    ) -> Result<Option<Due>, Limit> {
        let is_in_line = lines.line.is_none() && !lines.is_last;
        if is_in_line
            || layout.brackets > 0
            || layout.given == Layout::DONE
            || lines.is_first && lines.is_last
        {
            return Ok(None);
        }
        self.due_between_lines(text, layout, lines, budget)
    }

    fn due_between_lines(
        &mut self,
        text: Content<'_>,
        layout: &mut Layout,
        lines: Lines,
        budget: &mut Budget,
    ) -> Result<Option<Due>, Limit> {
        let given = layout.given + 1;
        let due = |role, name, block| {
            let taken = Layout {
                given,
                block,
                must_end_line: !lines.is_first,
                follows_end: lines.is_last && lines.line.is_none(),
                ..Layout::START
            };
            Some(Due { role, name, taken, lines })
        };
        if layout.given == 0 && !lines.is_first {
            return Ok(due(Role::NEWLINE, "@newline", layout.block));
        }
        let line = Self::block_of(text, lines, layout.block);
        let own = indentation(text, line);
        loop {
            let open = self.get(layout.block);
            if own == indentation(text, open) && (!lines.is_last || layout.block == BlockId(0)) {
                return Ok(None);
            }
            if own.starts_with(indentation(text, open)) && !lines.is_last {
                return Ok(match lines.is_first {
                    true => due(Role::NONE, "indentation on the first line", layout.block),
                    false => due(Role::INDENT, "@indent", self.add(line, budget)?),
                });
            }
            if layout.given == 1 && !self.is_open(text, own, open.outer, budget)? {
                return Ok(due(Role::NONE, "indentation that matches no open block", layout.block));
            }
            if !open.is_silent {
                return Ok(due(Role::DEDENT, "@dedent", open.outer));
            }
            layout.block = open.outer;
        }
    }

    /// The layout after recovery has left out `due`.
    pub fn without(
        &mut self,
        text: Content<'_>,
        layout: Layout,
        due: Due,
        budget: &mut Budget,
    ) -> Result<Layout, Limit> {
        if due.role == Role::DEDENT {
            return Ok(due.taken);
        }
        if due.role == Role::NEWLINE {
            return Ok(Layout { given: Layout::DONE, ..layout });
        }
        let block = Block { is_silent: true, ..Self::block_of(text, due.lines, layout.block) };
        Ok(Layout { block: self.add(block, budget)?, ..due.taken })
    }

    /// The layout after recovery has inserted a token.
    pub fn with_inserted(
        &mut self,
        layout: Layout,
        role: Role,
        budget: &mut Budget,
    ) -> Result<Layout, Limit> {
        let open = self.get(layout.block);
        let block = match role {
            Role::INDENT => Block { outer: layout.block, is_silent: false, ..open },
            Role::DEDENT if layout.block != BlockId(0) => Block { is_silent: true, ..open },
            _ => return Ok(layout.after_bracket(role)),
        };
        Ok(Layout { block: self.add(block, budget)?, ..layout })
    }

    /// Whether a block has opened in the gap at `position`.
    pub(super) fn has_opened(&self, position: Position) -> bool {
        self.get(position.layout.block).start > position.at
    }

    /// The block that the line after a gap would open.
    fn block_of(text: Content<'_>, lines: Lines, outer: BlockId) -> Block {
        let start = lines.line.filter(|_| !lines.is_last).unwrap_or(lines.end);
        let line = &text.as_bytes()[start as usize..lines.end as usize];
        let length = line.iter().take_while(|byte| matches!(byte, b' ' | b'\t')).count();
        Block { start, end: start + length as Offset, outer, is_silent: false }
    }

    /// Whether `block`, or one around it, has the indentation `own`.
    fn is_open(
        &self,
        text: Content<'_>,
        own: &[u8],
        mut block: BlockId,
        budget: &mut Budget,
    ) -> Result<bool, Limit> {
        while indentation(text, self.get(block)) != own {
            if block == BlockId(0) {
                return Ok(false);
            }
            budget.spend(1)?;
            block = self.get(block).outer;
        }
        Ok(true)
    }

    fn get(&self, block: BlockId) -> Block {
        usize::from(block).checked_sub(1).map_or(Block::default(), |index| self.cells[index])
    }

    fn add(&mut self, block: Block, budget: &mut Budget) -> Result<BlockId, Limit> {
        if let Some(&known) = self.known.get(&block) {
            return Ok(known);
        }
        budget.charge_memory(2 * size_of::<(Block, BlockId)>() as u64)?;
        let id = BlockId(budget.push(&mut self.cells, block)? + 1);
        self.known.insert(block, id);
        Ok(id)
    }
}

fn indentation(text: Content<'_>, block: Block) -> &[u8] {
    &text.as_bytes()[block.start as usize..block.end as usize]
}
