//! What the first rows show of a column whose header leaves doubt.

use std::collections::{BTreeMap, BTreeSet};

use super::{Field, Header, key};
use crate::{
    Kind, Problem, Schema, Status,
    problem::{listed, quoted},
    record::Record,
    schema::ByPrefix,
    text::unguarded,
};

#[derive(Default)]
pub(super) struct Samples {
    /// The positions that hold a status.
    statuses: BTreeSet<usize>,
    /// The positions that hold a value with one of the schema's prefixes, each with the rank of its best.
    prefixed: BTreeMap<usize, usize>,
}

impl Samples {
    pub fn add(&mut self, record: &Record, schema: &Schema) {
        let prefixes = schema.by_prefix.as_ref().map_or(&[][..], |it| &it.prefixes);
        for cell in record.filled() {
            if Status::read(cell.trimmed()).is_some() {
                self.statuses.insert(cell.position);
            }
            if let Some(rank) = prefixes.iter().position(|prefix| unguarded(cell.trimmed()).starts_with(prefix)) {
                self.prefixed.entry(cell.position).and_modify(|best| *best = rank.min(*best)).or_insert(rank);
            }
        }
    }

    pub fn correct(&self, header: &mut Header, schema: &Schema) -> Result<(), Problem> {
        // In a list of buyers, `State` is as likely part of an address.
        header.ignore(|field| {
            let is_a_guess = field.column.kind == Kind::Status && !schema.is_named(field.column);
            is_a_guess && key(&field.title) == "state" && !self.statuses.contains(&field.position)
        });
        match &schema.by_prefix {
            Some(wanted) if !schema.is_named(wanted.column) => self.find_by_prefix(header, wanted),
            _ => Ok(()),
        }
    }

    fn find_by_prefix(&self, header: &mut Header, wanted: &ByPrefix) -> Result<(), Problem> {
        let rank = |position: &usize| self.prefixed.get(position);
        if header.fields.iter().any(|field| rank(&field.position).is_some()) {
            return Ok(());
        }
        let Some(best) = header.ignored.iter().filter_map(|(position, _)| rank(position)).min() else { return Ok(()) };
        let found: Vec<_> = header.ignored.extract_if(.., |(position, _)| rank(position) == Some(best)).collect();
        let column = wanted.column;
        let [(position, title)] = &found[..] else {
            let titles = listed(found.iter().map(|(_, title)| quoted(title)));
            let cause = format!("Several columns could be the {}: {titles}. Name the one to read.", column.name);
            return Err(Problem::of_row(header.row, cause));
        };
        header.ignore(|field| field.column.name == column.name);
        header.fields.push(Field { column, title: title.clone(), position: *position, twins: Vec::new() });
        Ok(())
    }
}
