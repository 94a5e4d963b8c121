//! What the first rows show of a column whose header leaves doubt.

use std::collections::{BTreeMap, BTreeSet};

use super::{Field, Header, MAX_TITLE_BYTES, key};
use crate::{
    Column, Kind, Problem, Schema, Status,
    layouts::IS_ACTIVE,
    problem::{listed, quoted},
    record::Record,
    text::unguarded,
    values::is_an_answer,
};

#[derive(Default)]
pub(super) struct Samples {
    /// The positions that hold a status.
    statuses: BTreeSet<usize>,
    /// Those that hold a yes or a no.
    answers: BTreeSet<usize>,
    /// The positions that hold a value with one of the schema's prefixes, each with its best.
    prefixed: BTreeMap<usize, Likeness>,
}

/// Lower is better.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Likeness {
    /// Stripe's ids start like Paddle's, which have no capitals.
    differs_in_case: bool,
    rank: usize,
}

impl Likeness {
    fn of(text: &str, prefixes: &[&str]) -> Option<Self> {
        let rank = prefixes.iter().position(|prefix| text.starts_with(prefix))?;
        let has_capitals = |text: &str| text.contains(|it: char| it.is_ascii_uppercase());
        Some(Self { differs_in_case: has_capitals(text) && !has_capitals(prefixes[rank]), rank })
    }
}

impl Samples {
    pub fn add(&mut self, record: &Record, schema: &Schema) {
        let prefixes = schema.by_prefix.as_ref().map_or(&[][..], |it| &it.prefixes);
        for cell in record.filled().filter(|cell| cell.text.len() <= MAX_TITLE_BYTES) {
            let (text, position) = (cell.trimmed(), cell.position);
            self.statuses.extend(Status::read(text).map(|_| position));
            self.answers.extend(is_an_answer(text).then_some(position));
            if let Some(likeness) = Likeness::of(unguarded(text), prefixes) {
                self.prefixed.entry(position).and_modify(|best| *best = likeness.min(*best)).or_insert(likeness);
            }
        }
    }

    pub fn correct(&self, header: &mut Header, schema: &Schema) -> Result<(), Problem> {
        header.ignore(|field| !schema.is_named(field.column) && self.contradict(field));
        match &schema.by_prefix {
            Some(wanted) if !schema.is_named(wanted.column) => self.find_by_prefix(header, wanted.column, schema),
            _ => Ok(()),
        }
    }

    /// In a list of buyers, `State` is as likely part of an address, and `Paid` an amount or a date.
    fn contradict(&self, field: &Field) -> bool {
        let title = key(&field.title);
        match field.column.kind {
            Kind::Status => title.ends_with("state") && !self.statuses.contains(&field.position),
            Kind::YesNo => {
                field.column.name == IS_ACTIVE.name && title == "paid" && !self.answers.contains(&field.position)
            }
            _ => false,
        }
    }

    fn find_by_prefix(&self, header: &mut Header, column: &'static Column, schema: &Schema) -> Result<(), Problem> {
        let likeness = |position: &usize| self.prefixed.get(position);
        let Some(best) = header.ignored.iter().filter_map(|(position, _)| likeness(position)).min() else {
            return Ok(());
        };
        let is_as_good = |it: &Likeness| it.differs_in_case <= best.differs_in_case;
        if header.fields.iter().any(|field| likeness(&field.position).is_some_and(is_as_good)) {
            return Ok(());
        }
        let found: Vec<_> = header.ignored.extract_if(.., |(position, _)| likeness(position) == Some(best)).collect();
        if found.len() > 1 && schema.required().flatten().any(|required| required.name == column.name) {
            let titles = listed(found.iter().map(|(_, title)| quoted(title)));
            let cause = format!("Several columns could be the {}: {titles}. Name the one to read.", column.name);
            return Err(Problem::of_row(header.row, cause));
        }
        header.ignore(|field| field.column.name == column.name);
        header.fields.extend(found.into_iter().map(|(position, title)| Field {
            column,
            title,
            position,
            twins: Vec::new(),
        }));
        Ok(())
    }
}
