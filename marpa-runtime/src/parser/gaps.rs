//! What a parse must settle first if the grammar's gaps differ: how the input ends, and who decides
//! where readings disagree.

use super::Parser;
use crate::engine::{Halt, NoTree};
use crate::lexer::{Input, Lexer, Plan, Setting, Text};
use crate::tables::{EntryId, Facts, Tables};
use crate::util::{Content, Limit, Limits, Offset, check_length};

impl<'t> Parser<'t> {
    /// Readies `input`, and returns the parser for it.
    #[inline(always)]
    pub(crate) fn begin<'i>(self, input: &mut impl Input<'i>) -> Self {
        if !self.needs_setting() {
            return self;
        }
        let parser = input.text().map_or(self, |text| self.for_ending_of(text));
        parser.restart(input);
        parser
    }

    #[inline(always)]
    fn needs_setting(self) -> bool {
        self.tables.shape.has_gaps || self.entry().takes_mark
    }

    pub(super) fn restart<'i>(self, input: &mut impl Input<'i>) {
        if self.needs_setting() {
            let planner = self.tables.linked.planner.map(|plan| (plan, self.limits));
            input.begin(Setting { planner, ..self.setting() });
        }
    }

    /// The setting for a lexer that follows the reading that skips less.
    pub(crate) fn setting(self) -> Setting {
        Setting {
            entry: self.cut_ending.unwrap_or(self.entry),
            planner: None,
            is_open: false,
            takes_mark: self.entry().takes_mark,
        }
    }

    /// This ending of the entry point `whole`, for a prefix that is known to have it.
    pub(crate) fn for_cut(self, whole: Self) -> Self {
        // The rest of the text is gone, so the lexer is given an ending that looks for none.
        let holds_alone = |parser: &Self| {
            let facts = parser.entry().last_facts;
            facts.and(Facts::AT_CUT).is_some() && facts.values & !Facts::AT_CUT.known == 0
        };
        let seen = whole.endings().find(holds_alone).unwrap_or(self);
        let parser = Self { cut_ending: Some(seen.entry), ..self };
        // The stack has no states for an ending that only a prefix can have.
        if self.entry().is_for_prefix { parser.chart_only() } else { parser }
    }

    /// This parser, and one for each other way in which its input can end.
    pub(crate) fn endings(self) -> impl Iterator<Item = Self> {
        let others = self.tables.list(self.entry().other_endings).iter();
        [self].into_iter().chain(others.map(move |entry| Self { entry, ..self }))
    }

    /// The parser whose last gap is that of `text`. Only a parse finds the last token, so each is
    /// tried, but few grammars have more than one. If all fail, it is the one that gets furthest.
    pub(crate) fn for_ending_of(self, text: Content<'_>) -> Self {
        let whole = || self.endings().filter(|parser| !parser.entry().is_for_prefix);
        if self.cut_ending.is_some() || whole().nth(1).is_none() || check_length(text).is_err() {
            return self;
        }
        let mut best = (0, self);
        for parser in whole() {
            let mut input = Text::new(text);
            parser.restart(&mut input);
            match parser.first_error(input) {
                Some(at) if at > best.0 => best = (at, parser),
                Some(_) => {}
                None => return parser,
            }
        }
        best.1
    }

    /// The place where the input is rejected, if it is.
    fn first_error(self, mut input: Text<'_>) -> Option<Offset> {
        match self.engine(input.start()).run(&mut input, &mut NoTree) {
            Ok(()) => None,
            Err(Halt::Syntax(rejection)) => Some(rejection.at),
            Err(_) => Some(0),
        }
    }
}

pub(crate) fn plan<'a>(
    tables: &'a Tables<'a>,
    entry: EntryId,
    limits: Limits,
    text: Content<'a>,
) -> Result<Plan, Limit> {
    let parser = Parser::new(tables, entry.0).with_limits(limits);
    // If always reading gets to the end, nothing can beat it.
    let input = Text::with_setting(tables, text, parser.setting());
    match tables.shape.overlaps || parser.first_error(input).is_some() {
        true => parser.plan(text),
        false => Ok(Plan::default()),
    }
}
