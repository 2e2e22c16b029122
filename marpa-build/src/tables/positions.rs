//! The tables from which the runtime works out the transitions of the automaton over Earley sets.

use marpa_runtime::__private::{
    ClassId, ColumnId, Continuation, FirstStep, Position, PositionDetail, Prediction, Sections,
    Shape,
};

use super::writer::Writer;
use crate::automata::Positions;
use crate::automata::lexer::{Lexer, Outcome};
use crate::lower::chaf::Chaf;

pub fn write_positions(chaf: &Chaf, all: &Positions, writer: &mut Writer) {
    let mut predicted = all.components.map(|_| Vec::new());
    let mut left_recursions = chaf.bnf.symbols.map(|_| Vec::new());
    let mut last = chaf.bnf.symbols.map(|_| Vec::new());
    for (id, position) in all.positions.iter() {
        let component = all.component_of[position.lhs];
        match position.is_first {
            true if all.component_of[position.symbol] == component => {
                left_recursions[position.symbol].push(id)
            }
            true => predicted[component].push(id),
            false => {}
        }
        last[position.lhs].extend(position.is_last.then_some(id));
        let next = writer.list(position.next.iter().copied());
        let detail = PositionDetail {
            previous: writer.list(position.previous.iter().copied()),
            is_first: position.is_first,
            continues_list: position.continues_list,
            is_left_recursion: position.is_left_recursion,
            preference: position.preference,
            variants: writer.list(position.variants.iter().copied()),
            variant_bit: position.variant_bit,
        };
        let sections = &mut writer.sections;
        sections.position_symbols.push(position.symbol);
        sections.positions.push(Position { lhs: position.lhs, next, is_last: position.is_last });
        sections.position_details.push(detail);
    }
    let predicted = predicted.map(|positions| writer.list(positions.iter().copied()));

    for (symbol, &component) in all.component_of.iter() {
        let members = &all.components[component];
        let continuation = Continuation {
            left_recursions: writer.list(left_recursions[symbol].iter().copied()),
            is_alone: members.len() == 1,
        };
        let last = writer.list(last[symbol].iter().copied());
        let sections = &mut writer.sections;
        sections
            .predictions
            .push(Prediction { component: members[0], positions: predicted[component] });
        sections.continuations.push(continuation);

        sections.last_positions.push(last);
    }
    for (entry, &[start_mark, end_mark]) in writer.sections.entries.iter_mut().zip(&all.marks) {
        (entry.start_mark, entry.end_mark) = (start_mark, end_mark);
    }
}

/// Gives a column to each class that the lexer can guess. Other classes share that of the unknown
/// class, and so are left to the exact scan.
pub fn write_columns(lexer: &Lexer, shape: Shape, sections: &mut Sections) {
    let mut columns = lexer.classes.map(|_| ColumnId(0));
    let guessed = lexer.outcomes.values().filter_map(|&outcome| match outcome {
        Outcome::Class(class) if class != shape.unknown_class() => Some(class),
        _ => None,
    });
    sections.column_classes.push(shape.unknown_class());
    for class in [shape.end_class()].into_iter().chain(guessed) {
        if let (ColumnId(0), Ok(column)) =
            (columns[class], sections.column_classes.len().try_into())
        {
            columns[class] = ColumnId(column);
            sections.column_classes.push(class);
        }
    }
    debug_assert_eq!(columns[shape.end_class()], ColumnId::END);
    let column_of_byte = |&FirstStep(step): &FirstStep| match step.checked_sub(FirstStep::SETTLED) {
        Some(class) if step != FirstStep::BLANK => columns[ClassId(class)],
        _ => ColumnId(0),
    };
    sections.whole_byte_columns = sections.first_steps.iter().map(column_of_byte).collect();
    sections.class_columns = columns.into_values().collect();
}
