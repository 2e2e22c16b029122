//! Going back to a place where a verdict was stuck, to try other tokens from there.
//!
//! Such a parse is a stack with a chart on top. The chart only grows, so going back cuts it short.
//! If its stretch ends meanwhile, it is shelved and the next stretch gets another. The stack is
//! overwritten, so a bookmark has a copy of the frames. Only the frames that have changed are copied
//! either way, so neither costs more than the parse has.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::Engine;
use super::stretch::{Ending, Stretch};
use crate::chart::{Context, ReaderMark, SetId};
use crate::lexer::{PatternSet, Position};
use crate::stack::Frame;
use crate::tables::{LrStateId, SymbolId};
use crate::util::{Kept, Limit, Reusable};

/// So many tokens after a bookmark stay on the chart, since most trials end sooner.
const TOKENS_ON_CHART: usize = 2;

/// The two bookmarks of a parse.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Bookmark {
    /// The parse never goes back further. Setting it, or going back to it, spoils the other.
    Base,
    Latest,
}

#[derive(Default)]
struct Snapshot {
    frames: Vec<Frame>,
    /// How many of those the stack still has.
    shared_frames: usize,
    state: LrStateId,
    position: Position,
    has_broken_off: bool,
    /// How many stretches were shelved before its own.
    shelved: usize,
    reader: ReaderMark,
}

#[derive(Default)]
pub(super) struct Bookmarks {
    snapshots: [Snapshot; 2],
    /// The stretches that bookmarks point into, oldest first, and those that can be used again.
    #[allow(clippy::vec_box, reason = "the engine holds its stretch in a box")]
    shelf: Vec<Box<Kept<Stretch>>>,
    #[allow(clippy::vec_box, reason = "the engine holds its stretch in a box")]
    spare: Vec<Box<Kept<Stretch>>>,
}

impl Engine<'_> {
    /// Sets `bookmark` where the chart is stuck.
    pub fn set(&mut self, bookmark: Bookmark) -> Result<(), Limit> {
        debug_assert!(self.pending == Some(Ending::Stuck) && !self.is_behind);
        self.note_changed_frames();
        let Bookmarks { snapshots, shelf, spare } = &mut **self.bookmarks.get_or_insert_default();
        if bookmark == Bookmark::Base {
            spare.append(shelf);
        }
        let stretch = self.stretch.get_or_insert_default();
        stretch.is_bookmarked = true;
        let Snapshot { mut frames, shared_frames, .. } =
            core::mem::take(&mut snapshots[bookmark as usize]);
        frames.truncate(shared_frames);
        // A trial may overwrite the notes that these frames guard.
        let changed = self.stack.live()[shared_frames..].iter();
        self.budget.extend(&mut frames, changed.map(|&it| Frame { guards_notes: false, ..it }))?;
        snapshots[bookmark as usize] = Snapshot {
            shared_frames: frames.len(),
            frames,
            state: self.state,
            position: self.position.moved_to(self.stack.end),
            has_broken_off: self.has_broken_off,
            shelved: shelf.len(),
            reader: stretch.reader.mark(),
        };
        Ok(())
    }

    /// Undoes all that the parse has done since `bookmark` was set.
    pub fn go_back(&mut self, bookmark: Bookmark) {
        self.note_changed_frames();
        let Bookmarks { snapshots, shelf, spare } = &mut **self.bookmarks.get_or_insert_default();
        let kept = snapshots[bookmark as usize].shared_frames;
        snapshots.iter_mut().for_each(|it| it.shared_frames = it.shared_frames.min(kept));
        let snapshot = &mut snapshots[bookmark as usize];
        let depth = snapshot.frames.len();
        self.stack.frames_mut()[kept..depth].copy_from_slice(&snapshot.frames[kept..]);
        (self.stack.depth, self.stack.end, snapshot.shared_frames) =
            (depth, snapshot.position.at, depth);
        (self.state, self.position, self.before_reductions) =
            (snapshot.state, snapshot.position, None);
        (self.has_broken_off, self.accepted_at) = (snapshot.has_broken_off, None);
        (self.pending, self.is_behind) = (Some(Ending::Stuck), false);

        while shelf.len() > snapshot.shelved {
            spare.extend(core::mem::replace(&mut *self.stretch, shelf.pop()));
        }
        let stretch = self.stretch.get_or_insert_default();
        stretch.reader.go_back(&snapshot.reader);
        stretch.sets_with_several_ends.retain(|&set| set <= snapshot.reader.set);
        stretch.pause = TOKENS_ON_CHART;
        stretch.next_choice = stretch.reader.chart.lexemes.len() + TOKENS_ON_CHART;
        stretch.next_scout = stretch.next_scout.max(stretch.next_choice);
    }

    /// Goes back to an earlier `set` of a chart that keeps all items, and drops the later ones.
    pub fn go_back_to_set(&mut self, set: SetId) {
        let reader = &mut self.stretch.get_or_insert_default().reader;
        let mut mark = reader.mark();
        (mark.set, mark.position) = (set, reader.positions[usize::from(set)]);
        reader.go_back(&mark);
    }

    /// The tokens that could follow `token` after `set`, in a chart that keeps all items.
    pub fn expected_after(&mut self, set: SetId, token: SymbolId) -> Result<PatternSet, Limit> {
        let context = Context { tables: self.tables, frames: self.stack.live() };
        let chart = &mut self.stretch.get_or_insert_default().reader.chart;
        chart.expected_after(context, set, token, &mut self.budget)
    }

    /// Forgets that the text has ended inside a token.
    pub fn forget_break(&mut self) {
        self.has_broken_off = false;
        self.stretch.get_or_insert_default().reader.has_broken_off = false;
    }

    /// Leaves the stretch to the bookmark that points into it, and takes another.
    #[cold]
    pub(super) fn shelve_stretch(&mut self) {
        let Bookmarks { shelf, spare, .. } = &mut **self.bookmarks.get_or_insert_default();
        let mut next = spare.pop();
        next.iter_mut().for_each(|stretch| stretch.reset());
        shelf.extend(core::mem::replace(&mut *self.stretch, next));
    }

    fn note_changed_frames(&mut self) {
        self.stack.mark_seen_by_chart();
        let unchanged = core::mem::replace(&mut self.stack.never_changed, usize::MAX);
        for snapshot in &mut self.bookmarks.get_or_insert_default().snapshots {
            snapshot.shared_frames = snapshot.shared_frames.min(unchanged);
        }
    }
}
