//! Opens Excel's two formats, and writes their cells as text.

use std::{
    collections::HashSet,
    io::{
        Cursor, Read, {self},
    },
};

use calamine::{
    Data, DataRef, Dimensions, ExcelDateTime, Reader, Sheet, SheetType, SheetVisible, Style, Xls, XlsError, Xlsx,
};
use chrono::{NaiveDate, NaiveTime, TimeDelta};
use zip::ZipArchive;

use super::{
    not_a_table,
    workbook::{TakeCell, Workbook, damaged},
};
use crate::{
    MAX_BYTES, Problem,
    record::{Cell, Stored},
};

/// calamine keeps 32 bytes for each cell of an `.xls` up to its last, filled or not.
const MAX_XLS_CELLS: usize = 2_000_000;

pub(super) fn open_xlsx(bytes: &[u8]) -> Result<impl Workbook, Problem> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(|_| damaged())?;
    let has = |name: &str| archive.index_for_name(name).is_some();
    if has("content.xml") {
        return Err(not_a_table("an OpenDocument file, such as .ods"));
    } else if has("Index/Document.iwa") || has("Index.zip") {
        return Err(not_a_table("in Numbers' own format"));
    } else if has("xl/workbook.bin") {
        return Err(not_a_table("a binary workbook (.xlsb)"));
    } else if !has("xl/workbook.xml") && !has("_rels/.rels") {
        return Err(Problem::of_file("The file is a ZIP archive. Unpack it, and use the table inside."));
    }

    let too_large = || {
        Problem::of_file(format!(
            "The workbook unpacks to more than {} MB. Save the sheet as CSV, which is smaller.",
            MAX_BYTES >> 20
        ))
    };
    let mut room = MAX_BYTES as u64;
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(|_| damaged())?;
        // The size that a part states may be untrue, so it is also counted.
        let size = if part.size() > room {
            part.size()
        } else {
            io::copy(&mut part.take(room + 1), &mut io::sink()).map_err(|_| damaged())?
        };
        room = room.checked_sub(size).ok_or_else(too_large)?;
    }
    Xlsx::new(Cursor::new(bytes)).map_err(|_| damaged())
}

pub(super) fn open_xls(bytes: &[u8]) -> Result<impl Workbook, Problem> {
    let locked = || Problem::of_file("The workbook has a password. Save a copy without one.");
    let mut container = cfb::CompoundFile::open(Cursor::new(bytes)).map_err(|_| damaged())?;
    if container.exists("EncryptedPackage") {
        return Err(locked());
    }
    let mut records = Vec::new();
    let stream = container.open_stream("Workbook").or_else(|_| container.open_stream("Book"));
    stream.and_then(|stream| stream.take(MAX_BYTES as u64).read_to_end(&mut records)).map_err(|_| damaged())?;
    if xls_area(&records) > MAX_XLS_CELLS {
        return Err(Problem::of_file(
            "The workbook spans more than 2 million cells, too many for .xls. Save it as .xlsx or CSV.",
        ));
    }
    Xls::new(Cursor::new(bytes)).map_err(|error| if matches!(error, XlsError::Password) { locked() } else { damaged() })
}

/// The rows times the columns of every sheet. A record is its type, its length and, for a cell, its row and column.
fn xls_area(mut records: &[u8]) -> usize {
    const NEW_SHEET: usize = 0x809;
    const RUN_OF_NUMBERS: usize = 0xbd;
    const CELLS: [usize; 8] = [0x6, 0xd6, 0xfd, 0x203, 0x204, 0x205, 0x27e, RUN_OF_NUMBERS];
    let word = |bytes: &[u8], at: usize| Some(usize::from(u16::from_le_bytes(*bytes.get(at..)?.first_chunk()?)));
    let (mut area, mut rows, mut columns) = (0, 0, 0);
    while let (Some(kind), Some(length)) = (word(records, 0), word(records, 2)) {
        if kind == NEW_SHEET {
            (area, rows, columns) = (area + rows * columns, 0, 0);
        } else if let (true, Some(row), Some(column)) = (CELLS.contains(&kind), word(records, 4), word(records, 6)) {
            let width = if kind == RUN_OF_NUMBERS { length / 6 } else { 1 };
            (rows, columns) = (rows.max(row + 1), columns.max(column + width));
        }
        records = records.get(4 + length..).unwrap_or_default();
    }
    area + rows * columns
}

impl Workbook for Xlsx<Cursor<&[u8]>> {
    fn visible_sheets(&self) -> Vec<String> {
        visible(self.sheets_metadata())
    }

    fn counts_from_1904(&self) -> bool {
        self.has_1904_epoch()
    }

    fn merged_cells(&mut self, sheet: &str) -> Result<Vec<Dimensions>, Problem> {
        self.merge_cells_by_sheet_name(sheet).map_err(|_| damaged())
    }

    fn bare_formulas(&mut self, sheet: &str) -> Result<HashSet<(u32, u32)>, Problem> {
        let (mut reader, mut found) = (self.worksheet_cells_reader(sheet).map_err(|_| damaged())?, HashSet::new());
        while let Some(cell) = reader.next_cell_with_formula_metadata().map_err(|_| damaged())? {
            if cell.formula.is_some() && cell.value == DataRef::Empty {
                found.insert(cell.pos);
            }
        }
        Ok(found)
    }

    fn cells(&mut self, sheet: &str, take: TakeCell) -> Result<(), Problem> {
        let mut reader = self.worksheet_cells_reader(sheet).map_err(|_| damaged())?;
        let least_digits: Vec<_> = reader.styles().iter().map(least_digits).collect();
        while let Some((found, style)) = reader.next_cell_with_style_id().map_err(|_| damaged())? {
            let (row, column) = found.get_position();
            let digits = least_digits.get(style).copied().unwrap_or(0);
            if !take(row, cell(column, found.get_value().clone().into(), digits))? {
                break;
            }
        }
        Ok(())
    }
}

impl Workbook for Xls<Cursor<&[u8]>> {
    fn visible_sheets(&self) -> Vec<String> {
        visible(self.sheets_metadata())
    }

    fn counts_from_1904(&self) -> bool {
        self.has_1904_epoch()
    }

    fn merged_cells(&mut self, sheet: &str) -> Result<Vec<Dimensions>, Problem> {
        self.merge_cells_by_sheet_name(sheet).map_err(|_| damaged())
    }

    fn bare_formulas(&mut self, _: &str) -> Result<HashSet<(u32, u32)>, Problem> {
        Ok(HashSet::new())
    }

    fn cells(&mut self, sheet: &str, take: TakeCell) -> Result<(), Problem> {
        let range = self.worksheet_range(sheet).map_err(|_| damaged())?;
        let (top, left) = range.start().unwrap_or_default();
        for (row, column, value) in range.used_cells() {
            if !take(top + row as u32, cell(left + column as u32, value.clone(), 0))? {
                break;
            }
        }
        Ok(())
    }
}

fn visible(sheets: &[Sheet]) -> Vec<String> {
    let shown =
        sheets.iter().filter(|sheet| sheet.typ == SheetType::WorkSheet && sheet.visible == SheetVisible::Visible);
    shown.map(|sheet| sheet.name.clone()).collect()
}

/// The format `00000` shows 123 as `00123`, which is how people keep an id's leading zeros.
fn least_digits(style: &Style) -> usize {
    let code = style.number_format.as_ref().map_or("", |format| &format.format_code);
    if code.len() <= 40 && code.bytes().all(|byte| byte == b'0') { code.len() } else { 0 }
}

fn cell(column: u32, value: Data, least_digits: usize) -> Cell<'static> {
    let (text, stored) = match value {
        Data::String(text) => (text, Stored::Plainly),
        // As the spreadsheet shows it: the digits past the 15th are gone.
        Data::Float(number) if number.abs() >= 1e15 => (format!("{number:.14E}").replace('E', "E+"), Stored::Plainly),
        Data::Float(number) => (format!("{number:0least_digits$}"), Stored::Plainly),
        Data::DateTime(date) if date.is_datetime() => {
            (iso_date(date).unwrap_or_else(|| date.to_string()), Stored::AsDate)
        }
        Data::DateTimeIso(text) => (
            text.trim_end_matches('Z').trim_end_matches(".000").trim_end_matches("T00:00:00").to_owned(),
            Stored::AsDate,
        ),
        other => (other.to_string(), Stored::Plainly),
    };
    Cell { position: column as usize, text: text.into(), stored }
}

/// Midnight is a bare date, as a workbook stores the two alike.
fn iso_date(date: ExcelDateTime) -> Option<String> {
    let (year, month, day, hour, minute, second, milli) =
        (0.0..2_958_466.0).contains(&date.as_f64()).then(|| date.to_ymd_hms_milli())?;
    let day = NaiveDate::from_ymd_opt(year.into(), month.into(), day.into())?;
    // The fraction of a day that is stored may fall just short of the second that is shown.
    let seconds = i64::from(hour) * 3600 + i64::from(minute) * 60 + i64::from(second) + i64::from(milli >= 500);
    let time = day.and_time(NaiveTime::MIN) + TimeDelta::seconds(seconds);
    Some(if time.time() == NaiveTime::MIN { time.date().to_string() } else { time.to_string() })
}
