//! Files as people bring them, and what must be read from each.

mod dates;
mod encodings;
mod headers;
mod limits;
mod properties;
mod shapes;
mod values;
mod workbooks;
mod xlsx;

use chrono::DateTime;
use paidup_tables::{Column, Kind, Layout, Row, Table, layouts::*};

/// One column of each kind.
const LAYOUT: Layout =
    Layout { required: &[&[ORG_ID, EMAIL]], optional: &[QUANTITY, ACTIVE, ENDS_AT, REASON], rare: &[] };

#[derive(Debug)]
struct Read {
    /// Each as its number and its values, such as `2 acme|3|yes`, in the layout's order and for the file's columns.
    rows: Vec<String>,
    notes: String,
}

fn try_read(file: impl AsRef<[u8]>) -> Result<Read, Vec<String>> {
    let mut rows = Vec::new();
    let table = Table::read(file.as_ref().to_vec(), &LAYOUT).map_err(|problem| vec![problem.to_string()])?;
    let outcome = table.check(
        |_| false,
        |row| {
            let columns = LAYOUT.required[0].iter().chain(LAYOUT.optional).filter(|column| row.has(column));
            let values: Vec<_> = columns.map(|column| shown(row, column).unwrap_or_default()).collect();
            rows.push(format!("{} {}", row.number(), values.join("|")));
            Ok(())
        },
    );
    match outcome {
        Ok(summary) => Ok(Read { rows, notes: summary.notes.join("\n") }),
        Err(problems) => Err(problems.listed.iter().map(ToString::to_string).collect()),
    }
}

fn shown(row: &Row, column: &Column) -> Option<String> {
    Some(match column.kind {
        Kind::Id | Kind::Account | Kind::Text | Kind::Email => row.text(column)?.to_owned(),
        Kind::Whole => row.whole(column)?.to_string(),
        Kind::Status => row.status(column)?.name().to_owned(),
        Kind::YesNo | Kind::Flag | Kind::Recurrence => if row.yes_no(column)? { "yes" } else { "no" }.to_owned(),
        Kind::End => DateTime::from_timestamp_micros(row.end(column)?).unwrap().naive_utc().to_string(),
    })
}

#[track_caller]
fn read(file: impl AsRef<[u8]>) -> Read {
    try_read(file).unwrap()
}

#[track_caller]
fn rows(file: impl AsRef<[u8]>) -> Vec<String> {
    read(file).rows
}

/// Each problem must hold the words given for it.
#[track_caller]
fn assert_refused(file: impl AsRef<[u8]>, expected: &[&str]) {
    let problems = try_read(file).unwrap_err();
    let fits = problems.iter().zip(expected).all(|(problem, words)| problem.contains(words));
    assert!(fits && problems.len() == expected.len(), "expected {expected:?}, got {problems:#?}");
}

/// A CSV file with these cells under `title`, beside an org.
fn column(title: &str, cells: &[&str]) -> String {
    let lines = cells.iter().map(|cell| format!("acme,\"{}\"\n", cell.replace('"', "\"\"")));
    format!("org_id,{title}\n{}", lines.collect::<String>())
}

#[track_caller]
fn values(title: &str, cells: &[&str]) -> Vec<String> {
    rows(column(title, cells)).iter().map(|row| row.split_once('|').unwrap().1.to_owned()).collect()
}
