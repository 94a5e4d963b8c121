//! Finds the sheet that holds the table, and joins its cells into records.

use std::collections::{BTreeMap, HashMap, HashSet};

use calamine::Dimensions;

use crate::{
    Problem, Schema,
    body::Body,
    header::Search,
    problem::quoted,
    record::{Cell, Format, Record, Stored},
};

/// Takes a cell and its row, counted from 0, and returns whether it wants more.
pub(super) type TakeCell<'a> = &'a mut dyn FnMut(u32, Cell<'static>) -> Result<bool, Problem>;

pub(super) trait Workbook {
    fn visible_sheets(&self) -> Vec<String>;
    fn counts_from_1904(&self) -> bool;
    fn merged_cells(&mut self, sheet: &str) -> Result<Vec<Dimensions>, Problem>;
    /// Scripts save formulas without their results, and such a cell must not pass for an empty one.
    fn bare_formulas(&mut self, sheet: &str) -> Result<HashSet<(u32, u32)>, Problem>;
    /// Row by row.
    fn cells(&mut self, sheet: &str, take: TakeCell) -> Result<(), Problem>;
}

pub(super) fn read(workbook: &mut dyn Workbook, schema: &Schema) -> Result<Body, Problem> {
    let sheets = workbook.visible_sheets();
    let (mut found, mut nearest) = (None::<(&String, Body)>, Search::new(schema));
    for sheet in &sheets {
        let merged = workbook.merged_cells(sheet)?;
        let mut search = Search::new(schema);
        records(workbook, sheet, &merged, &HashSet::new(), |record| Ok(search.consider(record)))?;
        if !search.is_complete() {
            if search.score() > nearest.score() {
                nearest = search;
            }
            continue;
        }
        let mut body = Body::new(search.finish()?, Format::Workbook { counts_from_1904: workbook.counts_from_1904() });
        let bare_formulas = workbook.bare_formulas(sheet)?;
        records(workbook, sheet, &merged, &bare_formulas, |record| {
            if record.number > body.header.row {
                body.push(record)?;
            }
            Ok(true)
        })?;
        match &found {
            Some(_) if body.is_blank() => {}
            Some((first, other)) if !other.is_blank() => {
                let (first, second) = (quoted(first), quoted(sheet));
                return Err(Problem::of_file(format!(
                    "The sheets {first} and {second} both hold such a table. Hide or delete the one that is not to be read."
                )));
            }
            _ => found = Some((sheet, body)),
        }
    }
    let Some((sheet, mut body)) = found else { return Err(nearest.finish().err().unwrap_or_else(damaged)) };
    if sheets.len() > 1 {
        body.notes.insert(0, format!("The sheet {} was read.", quoted(sheet)));
    }
    Ok(body)
}

pub(super) fn damaged() -> Problem {
    Problem::of_file("The workbook is damaged or was cut off. Save it again, as .xlsx or CSV.")
}

fn records(
    workbook: &mut dyn Workbook,
    sheet: &str,
    merged: &[Dimensions],
    bare_formulas: &HashSet<(u32, u32)>,
    mut take: impl FnMut(&Record) -> Result<bool, Problem>,
) -> Result<(), Problem> {
    let (mut record, mut merges, mut wants_more) = (Record::default(), Merges::new(merged), true);
    let mut finish = |record: &mut Record<'static>| {
        merges.fill(record);
        let wants_more = record.cells.is_empty() || take(record)?;
        record.cells.clear();
        Ok::<_, Problem>(wants_more)
    };
    workbook.cells(sheet, &mut |row, mut cell| {
        if cell.text.is_empty() {
            if !bare_formulas.contains(&(row, cell.position as u32)) {
                return Ok(true);
            }
            cell.stored = Stored::AsBareFormula;
        }
        let number = row.checked_add(1).filter(|number| *number >= record.number).ok_or_else(damaged)?;
        if number > record.number {
            wants_more = finish(&mut record)?;
            record.number = number;
        }
        record.cells.push(cell);
        Ok(wants_more)
    })?;
    if wants_more {
        finish(&mut record)?;
    }
    Ok(())
}

/// A cell that is merged down over several rows is stored in the first alone, and meant for all.
struct Merges {
    /// From the row and column where one starts, to its last row.
    last_rows: HashMap<(u32, usize), u32>,
    open: BTreeMap<usize, (u32, Cell<'static>)>,
}

impl Merges {
    const MAX_OPEN: usize = 100;

    fn new(merged: &[Dimensions]) -> Self {
        let tall = merged.iter().filter(|range| range.end.0 > range.start.0);
        let last_rows = tall.map(|range| ((range.start.0, range.start.1 as usize), range.end.0)).collect();
        Self { last_rows, open: BTreeMap::new() }
    }

    fn fill(&mut self, record: &mut Record<'static>) {
        let Some(row) = record.number.checked_sub(1) else { return };
        self.open.retain(|_, (last_row, _)| *last_row >= row);
        for cell in &record.cells {
            if let Some(last_row) =
                self.last_rows.get(&(row, cell.position)).filter(|_| self.open.len() < Self::MAX_OPEN)
            {
                self.open.insert(cell.position, (*last_row, cell.clone()));
            }
        }
        record.cells.extend(self.open.values().map(|(_, cell)| cell.clone()));
        record.cells.sort_by_key(|cell| cell.position);
        record.cells.dedup_by_key(|cell| cell.position);
    }
}
